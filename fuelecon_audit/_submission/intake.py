"""Reading all files, and sorting their rows by manufacturer, with each record once."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

import attrs

from .._model import rules
from .._model.ledger import Account, Skipped
from .._model.notices import Notice
from .._model.rows import DraftRow, Row, Source
from .._model.superseded import Superseded
from .._model.text import counted, listed
from ..errors import InputError
from .documents import NoTableError
from .files import File, sheets_of
from .headers import Layout
from .identity import Identity, Rows
from .merging import Merger
from .recognition import Recognizer
from .records import from_records
from .routing import SheetRouter
from .sheets import Sheet
from .submission import Draft, Submission
from .superseding import WITHDRAWN, drop_superseded

MEMORY = "(memory)"
_TABLE_FORMATS = (".csv", ".tsv", ".json", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")

_NO_TABLE = "it holds no table that this program knows."
_GIVE_A_TABLE = "Give a CSV, workbook or JSON file with a row of column headers"

Remarks = dict[Source, list[Notice]]
"""Notices on how each file, and each of its sheets, was read."""
_Tables = dict[str, list[DraftRow]]


@attrs.frozen
class Intake:
    everyone: Submission
    parts: Mapping[str | None, Submission]
    """Each manufacturer's. Rows that are no one's make a part of their own."""
    drafts: Mapping[str | None, Draft]
    """The same rows, for what topics must settle before reading ends."""
    identity: Identity
    ledger: Sequence[Account]
    remarks: Remarks
    owners: Mapping[Source, Collection[str | None]]
    """Whose rows each sheet holds, apart from those that are every manufacturer's."""
    tables: Sequence[Rows]
    """As they were read, with the rows that repeat others."""


def read_files(
    files: Sequence[File],
    in_memory: Mapping[str, Iterable[Mapping[str, object]]],
    recognizer: Recognizer,
    superseded: Iterable[Superseded] = (),
) -> Intake:
    reader = FileReader(recognizer, superseded)
    for file in files:
        reader.add_file(file)
        reader.refuse_unreadable_sheets()
    if in_memory:
        reader.add(MEMORY, [from_records(MEMORY, name, rows) for name, rows in in_memory.items()])
        reader.refuse_unreadable_sheets()
    if not any(rows for _, rows in reader.tables):
        names = listed(file.name for file in files) or "The submission"
        parts = (part for account in reader.ledger.values() for part in account.parts)
        if any(part.holds_numbers and part.rows for part in parts):
            raise _no_table(f"{names}: {_NO_TABLE}")
        if reader.documents:
            raise reader.documents[0]
        raise InputError(f"{names}: there are no rows to audit. Fill in the table.")
    return _Sorter(reader).intake()


def routed(
    sheets: Iterable[Sheet], recognizer: Recognizer, account: Account, remarks: Remarks
) -> Iterator[tuple[Sheet, SheetRouter]]:
    """Each sheet of one file, after it has been read."""
    for sheet in sheets:
        notices = remarks.setdefault(Source(sheet.file, sheet.name), [])
        yield sheet, SheetRouter(sheet, recognizer, account, notices).read()


class FileReader:
    """Gathers the tables of one file after another, without their superseded rows."""

    def __init__(self, recognizer: Recognizer, superseded: Iterable[Superseded]) -> None:
        self._recognizer = recognizer
        self._superseded = {each.place: each for each in superseded}
        self.tables: list[Rows] = []
        self.ledger: dict[str, Account] = {}
        self.remarks: Remarks = {}
        self.documents: list[NoTableError] = []
        self.refusals: dict[Source, str] = {}
        """The sheets that stop an audit, in files whose other sheets could be read."""

    def refuse_unreadable_sheets(self) -> None:
        for refusal in self.refusals.values():
            raise InputError(refusal)

    def add_file(self, file: File) -> None:
        """A folder may hold a cover letter too, but a table that cannot be read stops the audit."""
        try:
            notices = self.remarks.setdefault(Source(file.name), [])
            sheets = sheets_of(file, self._recognizer.knows, notices)
            self.add(file.name, sheets, must_hold_table=not file.enclosed)
        except InputError as error:
            gone = self._superseded.get(Source(file.name))
            if gone and gone.whole:
                part = Skipped(gone.place, None, 0, WITHDRAWN, False, superseded=True)
                self.ledger[file.name] = Account(file.name, parts=[part])
                return
            is_named = isinstance(error, NoTableError)
            if not file.enclosed or (file.name.lower().endswith(_TABLE_FORMATS) and not is_named):
                raise
            reason = "it cannot be read as a table. If it holds data, save it as .xlsx or CSV"
            if isinstance(error, NoTableError):
                reason = error.reason
                self.documents.append(error)
            # Nobody can tell that it holds no data, so it is a gap until a reviewer has looked.
            account = self.ledger[file.name] = Account(file.name)
            account.skip_unread(Source(file.name), reason)

    def add(self, name: str, sheets: Iterable[Sheet], must_hold_table: bool = True) -> None:
        account, self._recognizer.nearest = Account(name), None
        read = list(routed(sheets, self._recognizer, account, self.remarks))
        for sheet, router in read:
            if gone := self._superseded.get(Source(sheet.file, sheet.name)):
                drop_superseded(gone, router.tables, account)
                if gone.whole:
                    self.remarks[gone.place].clear()
                    router.unreadable.clear()
        tables = [table for _, router in read for table in router.tables]
        refused = [table for table in tables if table.layout.refusal]
        tables = [table for table in tables if not table.layout.refusal]
        for each in refused:
            if not tables:
                raise InputError(f"{Source(name, each.table.sheet)}: {each.layout.refusal}")
            reason = "it holds results or decisions. To apply them, use --dispositions"
            account.skip(((row.source(), False) for row in each.rows), reason)
        self._refuse_what_was_meant(read, {table.layout.kind for table in tables})
        if must_hold_table and not tables:
            nearest = self._recognizer.nearest
            hint = f" At best, {nearest.problem}." if nearest else ""
            raise _no_table(f"{name}: {_NO_TABLE}{hint}")
        self.tables += ((table.layout, table.rows) for table in tables)
        self.ledger[name] = account

    def _refuse_what_was_meant(
        self, read: Iterable[tuple[Sheet, SheetRouter]], kinds: Collection[str]
    ) -> None:
        """An audit without the one table that a file was plainly meant to hold is of no use."""
        for sheet, router in read:
            if router.tables:
                continue
            place = Source(sheet.file, sheet.name)
            named = any(sheet.name == layout.kind for layout in self._recognizer.layouts)
            for header in router.unreadable:
                only_one = header.layout.essential and header.layout.kind not in kinds
                if not kinds:
                    raise InputError(f"{place}: {header.problem}.")
                if named or only_one:
                    self.refusals.setdefault(place, f"{place}: {header.problem}.")


class _Sorter:
    def __init__(self, reader: FileReader) -> None:
        self._reader, self._identity = reader, Identity(reader.tables)
        self._merger = Merger()
        self._drafts: dict[str | None, _Tables] = defaultdict(dict)
        self._listed_again: dict[Row, list[Row]] = {}
        self._owners: dict[Source, set[str | None]] = defaultdict(set)
        self._repeats: Counter[Source] = Counter()

    def intake(self) -> Intake:
        reader = self._reader
        everyones: _Tables = {}
        common: _Tables = {}
        for layout, rows in filter(lambda table: table[1], reader.tables):
            records = self._records(layout, rows)
            everyones.setdefault(layout.kind, []).extend(records)
            if layout.common:
                common.setdefault(layout.kind, []).extend(records)
            else:
                self._share_out(layout.kind, records)
        owners = sorted(self._drafts, key=lambda owner: owner or "") or [None]
        drafts = {owner: self._drafts[owner] | common for owner in owners}
        for place, count in (+self._repeats).items():
            repeats = f"{counted(count, 'row')} with the id of an earlier row"
            notice = Notice(rules.REPEATS, f"{place} has {repeats}; each id is checked once.")
            reader.remarks[place].append(notice)
        ledger = list(reader.ledger.values())
        return Intake(
            Submission(everyones, repeats=self._listed_again),
            {owner: Submission(draft) for owner, draft in drafts.items()},
            drafts,
            self._identity,
            ledger,
            reader.remarks,
            self._owners,
            reader.tables,
        )

    def _records(self, layout: Layout, rows: list[DraftRow]) -> list[DraftRow]:
        """Return the rows that repeat no earlier one, and enter them all in the ledger."""
        table, records = rows[0].table, []
        place = Source(table.file, table.sheet)
        for row in rows:
            first = self._merger.first_of(layout, row)
            if first is row:
                records.append(row)
                continue
            if layout.published or first.table is row.table:
                self._listed_again.setdefault(first, []).append(row)
            if doubt := self._identity.candidates.get(row):
                self._identity.candidates[first] = doubt | self._identity.candidates.get(
                    first, doubt
                )
        self._owners[place] |= set() if layout.common else {row.owner for row in rows}
        account = self._reader.ledger[table.file]
        account.records += len(records)
        account.repeats += len(rows) - len(records)
        self._repeats[place] += len(rows) - len(records)
        return records

    def _share_out(self, kind: str, records: list[DraftRow]) -> None:
        by_owner: dict[str | None, list[DraftRow]] = defaultdict(list)
        candidates = self._identity.candidates
        for row in records:
            for owner in candidates.get(row, (row.owner,)):
                by_owner[owner].append(row)
        for owner, rows in by_owner.items():
            self._drafts[owner].setdefault(kind, []).extend(rows)


def _no_table(fault: str) -> InputError:
    told = f"{fault} {_GIVE_A_TABLE}"
    return InputError(
        f"{told}; `fuelecon-audit template` writes one, and --columns reads headers of your own.",
        in_the_app=f"{told}; the list of cases has a blank one, and Headers lets you use your own.",
    )
