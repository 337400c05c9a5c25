"""The columns of a table that were not read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from .._model import rules
from .._model.checks import Notice
from .._model.columns import Column, Reported
from .._model.ledger import Account
from .._model.rows import Source
from .._model.text import column_letter, key, listed, quoted
from .headers import Heading
from .recognition import NOT_USED, Header, filled, holds_numbers, nearest_column
from .sheets import Line, Sheet
from .tables import Numbered

# What a laboratory records beside its results. A column so named hides no value to audit.
_NO_RESULT = re.compile(
    r"temp|humid|baro|pressure|time|hour|date|speed|cell|site|dyno|power|torque|displace|cylinder"
    r"|gear|axle|tire|soak|octane|nox|#"
    r"|(^|[\W_])(id|no|num|number|row|run|seq|index|code|rev|hp|vin|pm)($|[\W_])",
    re.IGNORECASE,
)


class UnknownColumns:
    """Each gets a notice. One that may hide a value to audit is entered in the ledger too."""

    def __init__(
        self, sheet: Sheet, header: Header, headings: Sequence[Heading], sample: Iterable[Line]
    ) -> None:
        self._sheet, self._header, self._headings = sheet, header, headings
        self._named = {at: text for at, text in enumerate(header.texts) if text}
        self._hints: dict[int, Column | None] = {}
        if not header.layout.published:
            columns = enumerate(zip_longest(*sample, fillvalue=""))
            used = {at for at, cells in columns if at not in self._named and filled(cells)}
            read = {each.position for each in headings}
            read |= {at for at, text in self._named.items() if text == NOT_USED}
            for at in sorted((self._named.keys() | used) - read):
                self._hints[at] = nearest_column(self._named.get(at, ""), header.layout)
        self._suspects = {
            at
            for at, hint in self._hints.items()
            if isinstance(hint, Reported)
            or "report" in key(self._named.get(at, ""))
            or at in sheet.nested
        }
        self._doubtful = {at for at in self._hints if _may_be_a_result(self._named.get(at, ""))}
        self._hiding: set[int] = set()

    def watch(self, lines: Iterable[Numbered]) -> Iterable[Numbered]:
        return map(self._look, lines) if self._suspects or self._doubtful else lines

    def _look(self, line: Numbered) -> Numbered:
        unsettled = (self._suspects | self._doubtful) - self._hiding
        self._hiding |= {at for at in unsettled if holds_numbers(line[1][at : at + 1])}
        return line

    def settle(self, account: Account) -> Iterator[Notice]:
        sheet, kind = self._sheet, self._header.layout.kind
        for name, count in Counter(heading.column.name for heading in self._headings).items():
            if count > 1:
                labels = listed(h.label for h in self._headings if h.column.name == name)
                place = Source(sheet.file, sheet.name)
                yield Notice(rules.READING, f"{place}: the columns {labels} all give {name}.")
        for at, hint in self._hints.items():
            place = Source(sheet.file, sheet.name, column=column_letter(at))
            if sheet.transposed:
                place = Source(sheet.file, sheet.name, at + 1)
            if at in self._hiding - self._suspects:
                account.unknown_columns.append((place, self._named.get(at, "")))
            if at not in self._named:
                yield Notice(rules.UNKNOWN_COLUMN, f"{place} has no header, and was not used.")
                continue
            problem = f"{quoted(self._named[at])} is not a column of {kind}"
            question = f" Did you mean {hint.name}?" if hint else ""
            yield Notice(rules.UNKNOWN_COLUMN, f"{place}: {problem}, and was not used.{question}")
            if at in self._hiding & self._suspects:
                cure = f"Name it {hint.name if hint else 'as one'} to have it audited, or remove it"
                account.skip_unread(place, f"{problem}. {cure}")


def _may_be_a_result(header: str) -> bool:
    return not _NO_RESULT.search(header)
