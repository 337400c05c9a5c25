"""The columns of a table that were not read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from .._model import rules
from .._model.columns import Reported
from .._model.ledger import Account
from .._model.notices import Notice
from .._model.rows import Source
from .._model.text import column_letter, key, listed, quoted
from .cells import as_text
from .headers import Heading
from .mapping import NOT_USED
from .recognition import Header, filled, holds_numbers, may_be_a_value, nearest_column
from .sheets import Sheet
from .tables import Numbered

# What pandas, R and readr call the row numbers that they wrote, once they have read them back.
_UNNAMED = re.compile(r"|Unnamed: \d+(\.\d+)?|X(\.\d+)?|\.\.\.\d+").fullmatch


class UnknownColumns:
    """Each gets a notice. One that holds numbers is entered in the ledger too."""

    def __init__(self, sheet: Sheet, header: Header, headings: Sequence[Heading]) -> None:
        self._sheet, self._header = sheet, header
        self._headings = [each for each in headings if not each.guessed]
        self._misspelled = {
            h.position for h in headings if h.guessed and h.column.name != "comment"
        }
        """Each stands for an input, so even a date or a word in it is missed."""
        self._named = {at: text for at, text in enumerate(header.texts) if text}
        read = {each.position for each in self._headings}
        ignored = {at for at, text in self._named.items() if text == NOT_USED}
        self._unread = [at for at in range(len(header.texts)) if at not in read | ignored]
        self._filled: set[int] = set()
        self._hiding = {at for at in self._unread if holds_numbers([header.texts[at]])}
        self._counters: dict[int, Sequence[int]] = {
            at: (0, 1) for at in self._unread if _UNNAMED(header.texts[at])
        }
        """For each column that has so far only numbered the rows, what may come next."""

    def watch(self, lines: Iterable[Numbered]) -> Iterable[Numbered]:
        if self._header.layout.published:
            return lines
        if self._unread:
            return map(self.look, lines)
        width = len(self._header.texts)
        return (self.look(line) if len(line[1]) > width else line for line in lines)

    def look(self, line: Numbered) -> Numbered:
        cells, width = line[1], len(self._header.texts)
        for at in (*self._unread, *range(width, len(cells))):
            if at >= len(cells) or at in self._hiding or not filled([cells[at]]):
                continue
            self._filled.add(at)
            if at >= width and self._sheet.separator:
                continue  # the whole row is invalid, since its cells may have shifted
            text = as_text(cells[at]).removesuffix(".0")
            if text in map(str, self._counters.get(at, ())):
                self._counters[at] = (int(text) + 1,)
            elif at in self._misspelled or text.isdecimal() or may_be_a_value(cells[at]):
                self._hiding.add(at)
        return line

    def settle(self, account: Account) -> Iterator[Notice]:
        sheet = self._sheet
        for name, count in Counter(heading.column.name for heading in self._headings).items():
            if count > 1:
                labels = listed(h.label for h in self._headings if h.column.name == name)
                place = Source(sheet.file, sheet.name)
                yield Notice(rules.READING, f"{place}: the columns {labels} all give {name}.")
        if not self._header.layout.published:
            for at in sorted(self._filled | (self._named.keys() & self._unread)):
                yield Notice(rules.UNKNOWN_COLUMN, self._enter(at, account))

    def _enter(self, at: int, account: Account) -> str:
        """Enter the column in the ledger if it holds numbers, and return what to say of it."""
        sheet, layout, header = self._sheet, self._header.layout, self._named.get(at, "")
        place = Source(sheet.file, sheet.name, column=column_letter(at))
        if sheet.transposed:
            place = Source(sheet.file, sheet.name, at + 1)
        hint = nearest_column(header, layout)
        problem = f"{quoted(header)} is not a column of {layout.kind}"
        if at not in self._hiding:
            if len(self._counters.get(at, ())) == 1:
                return f"{place} only numbers the rows, and was not used."
        # Both ways hold up the outcome. Released reports list these as skipped, with their cure.
        elif isinstance(hint, Reported) or "report" in key(header) or at in sheet.nested:
            cure = f"Name it {hint.name if hint else 'as one'} to have it audited, or remove it"
            account.skip_unread(place, f"{problem}. {cure}")
        else:
            account.unknown_columns.append((place, header))
        if not header:
            return f"{place} has no header, and was not used."
        question = f" Did you mean {hint.name}?" if hint else ""
        return f"{place}: {problem}, and was not used.{question}"
