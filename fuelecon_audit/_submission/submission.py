"""Joining the tables of all files into one submission, with each record once."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain

import attrs

from .._model import rules
from .._model.checks import Notice
from .._model.ledger import Account
from .._model.rows import Obstacle, Row, Source
from .._model.text import counted, key, listed, quoted
from ..errors import InputError
from .files import File, sheets_of
from .headers import Layout
from .recognition import Recognizer
from .records import from_records
from .routing import HELP_SHEET, SheetRouter
from .sheets import Sheet

_MEMORY = "(memory)"
_TABLE_FORMATS = (".csv", ".tsv", ".json", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


@attrs.define
class Submission:
    tables: dict[str, list[Row]] = attrs.field(factory=dict)
    remarks: dict[str, list[Notice]] = attrs.field(factory=dict)
    """On how each file was read, by its name."""
    ledger: list[Account] = attrs.field(factory=list)
    _headers: dict[str, set[str]] = attrs.field(factory=dict, init=False)

    @property
    def notices(self) -> list[Notice]:
        return list(dict.fromkeys(chain.from_iterable(self.remarks.values())))

    def has(self, kind: str, *columns: str) -> bool:
        """Whether any table of this kind has one of these columns, so that it is worth a look."""
        if kind not in self._headers:
            tables = {row.table for row in self.rows(kind)}
            self._headers[kind] = {name for table in tables for name in table.headers}
        return not self._headers[kind].isdisjoint(columns)

    def rows(self, kind: str) -> list[Row]:
        return self.tables.get(kind, [])

    def all_rows(self) -> Iterator[Row]:
        return chain.from_iterable(self.tables.values())


def read_submission(
    files: Sequence[File],
    in_memory: Mapping[str, Iterable[Mapping[str, object]]],
    layouts: Sequence[Layout],
) -> Submission:
    reader = _Reader(layouts)
    for file in files:
        reader.add_file(file)
    if in_memory:
        reader.add(_MEMORY, [from_records(_MEMORY, name, rows) for name, rows in in_memory.items()])
    submission = reader.submission
    if not any(submission.tables.values()):
        names = listed(file.name for file in files) or "The submission"
        raise InputError(f"{names}: there are no rows to audit. Fill in the table.")
    return submission


def routed(
    sheets: Iterable[Sheet], recognizer: Recognizer, account: Account, notices: list[Notice]
) -> Iterator[tuple[Sheet, SheetRouter]]:
    """Each sheet of one file, after it has been read."""
    for sheet in sheets:
        yield sheet, SheetRouter(sheet, recognizer, account, notices).read()


class _Reader:
    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.submission, self._recognizer = Submission(), Recognizer(layouts)
        self._seen: dict[str, dict[Hashable, Row]] = defaultdict(dict)

    def add_file(self, file: File) -> None:
        """A folder may hold a cover letter too, but a table that cannot be read stops the audit."""
        try:
            sheets = sheets_of(file, self._recognizer.knows, self._remarks(file.name))
            self.add(file.name, sheets, must_hold_table=not file.enclosed)
        except InputError:
            if not file.enclosed or file.name.lower().endswith(_TABLE_FORMATS):
                raise
            account = Account(file.name)
            reason = "it cannot be read as a table. If it holds data, save it as .xlsx or CSV"
            account.skip_unread(Source(file.name), reason)
            self.submission.ledger.append(account)

    def add(self, name: str, sheets: Iterable[Sheet], must_hold_table: bool = True) -> None:
        account, notices = Account(name), self._remarks(name)
        read = list(routed(sheets, self._recognizer, account, notices))
        tables = [table for _, router in read for table in router.tables]
        self._refuse_what_was_meant(read, {table.layout.kind for table in tables})
        if must_hold_table and not tables:
            raise InputError(
                f"{name}: it holds no table that this program knows. Give a CSV, workbook or JSON "
                "file with a row of column headers; `fuelecon-audit template` writes one."
            )
        repeats: Counter[Source] = Counter()
        for table in tables:
            repeated = self._merge(table.layout, table.rows, notices)
            repeats[Source(name, table.table.sheet)] += repeated
            account.records += len(table.rows) - repeated
        account.repeats = repeats.total()
        for place, count in (+repeats).items():
            message = f"{counted(count, 'row')} with the id of an earlier row"
            notices.append(
                Notice(rules.REPEATS, f"{place} has {message}; each id is checked once.")
            )
        for part in account.parts:
            if part.rows and (part.holds_numbers or part.source.sheet != HELP_SHEET):
                notices.append(Notice(rules.SKIPPED, f"{part.place} was skipped: {part.reason}."))
        self.submission.ledger.append(account)

    def _remarks(self, name: str) -> list[Notice]:
        return self.submission.remarks.setdefault(name, [])

    def _refuse_what_was_meant(
        self, read: Iterable[tuple[Sheet, SheetRouter]], kinds: Collection[str]
    ) -> None:
        """An audit without the one table that a file was plainly meant to hold is of no use."""
        for sheet, router in read:
            place = Source(sheet.file, sheet.name)
            for table in router.tables:
                if table.layout.refusal:
                    raise InputError(f"{place}: {table.layout.refusal}")
            named = any(sheet.name == layout.kind for layout in self._recognizer.layouts)
            for header in () if router.tables else router.unreadable:
                if (
                    not kinds
                    or named
                    or (header.layout.essential and header.layout.kind not in kinds)
                ):
                    raise InputError(f"{place}: {header.problem}.")

    def _merge(self, layout: Layout, rows: list[Row], notices: list[Notice]) -> int:
        """Returns how many of the rows repeat a record."""
        kept = self.submission.tables.setdefault(layout.kind, [])
        before, seen, identify = len(kept), self._seen[layout.kind], layout.identify
        for row in rows:
            identity = identify and identify(row)
            first = row if identity is None else seen.setdefault(identity, row)
            while first is not row and _differ(first, row, layout.apart):
                identity = (identity, "next")
                first = seen.setdefault(identity, row)
            if first is row:
                kept.append(row)
            else:
                if layout.on_repeat and first.table is row.table:
                    notices.append(layout.on_repeat(first, row))
                _absorb(first, row, layout.may_differ.union(layout.apart))
        return len(rows) - (len(kept) - before)


def _differ(first: Row, second: Row, columns: Iterable[str]) -> bool:
    pairs = ((first.get(name), second.get(name)) for name in columns)
    return any(one and other and key(str(one)) != key(str(other)) for one, other in pairs)


def _absorb(first: Row, repeat: Row, may_differ: frozenset[str]) -> None:
    """Add a repeated row's cells to the first, and mark invalid those on which the two disagree."""
    if not repeat.table.headers.keys() <= first.table.headers.keys():
        first.table = attrs.evolve(first.table, headers=repeat.table.headers | first.table.headers)
    first.unusable = first.unusable or repeat.unusable
    for name, value in repeat.values.items():
        earlier = first.values.get(name)
        if isinstance(earlier, Obstacle) and earlier.invalid:
            continue
        if earlier is None or (isinstance(value, Obstacle) and value.invalid):
            first.values[name] = value
            first.faults += (value,) if isinstance(value, Obstacle) else ()
        elif _shown(earlier) != _shown(value) and name not in may_differ:
            first.mark_invalid(
                name,
                rules.CONFLICT,
                f"it is {quoted(_shown(earlier))} here and {quoted(_shown(value))} for the same id "
                f"in {repeat.source()}. Correct one, or give them different ids.",
            )


def _shown(value: object) -> object:
    return "a placeholder" if isinstance(value, Obstacle) else value
