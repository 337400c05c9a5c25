"""The records that a set of files holds, read as an audit would read them, and not audited."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import attrs

from .._model.ledger import Account, Skipped
from .._model.rows import DraftRow, Row, Source
from .._model.superseded import Superseded
from ..errors import InputError
from .files import File
from .headers import Layout
from .identity import Identity
from .intake import FileReader
from .merging import Merger
from .recognition import Recognizer
from .superseding import numbers_of, sheet_of


@attrs.frozen(eq=False)
class Record:
    layout: Layout
    row: DraftRow
    """With its owner, and with the cells of any rows that repeat it."""
    rows: list[Row]
    """That row, and then those."""
    owners: frozenset[str]
    """Its manufacturer, or all whose it may be. Empty if the files do not say."""


@attrs.frozen(eq=False)
class Unread:
    """What may be data on a sheet, or in a whole file, and is in no record."""

    place: Source
    reason: str
    numbers: tuple[int, ...] = ()
    """Those of its rows, unless they cannot be counted."""
    transposed: bool = False
    stops_audit: bool = False


@attrs.frozen
class LiveRecords:
    files: Sequence[File]
    records: Sequence[Record]
    unread: Sequence[Unread]
    empty_tables: Sequence[Layout]
    """Those that have a header and no row."""


def read_live(
    files: Sequence[File], recognizer: Recognizer, superseded: Sequence[Superseded] = ()
) -> LiveRecords:
    """What would stop an audit does not stop this. It is among the `unread`."""
    reader, unread = FileReader(recognizer, superseded), list[Unread]()
    for file in files:
        try:
            reader.add_file(file)
        except InputError as error:
            unread.append(Unread(Source(file.name), error.in_the_app, stops_audit=True))
    for account in reader.ledger.values():
        unread += _unread_in(account, reader.refusals)
    empty = [layout for layout, rows in reader.tables if not rows]
    return LiveRecords(files, _records(reader), unread, empty)


def _records(reader: FileReader) -> list[Record]:
    candidates, merger = Identity(reader.tables).candidates, Merger()
    records: dict[Row, Record] = {}
    for layout, rows in reader.tables:
        for row in rows:
            first = merger.first_of(layout, row)
            if first is row:
                owners = frozenset([row.owner]) if row.owner else candidates.get(row, frozenset())
                records[row] = Record(layout, row, [], owners)
            records[first].rows.append(row)
    return list(records.values())


def _unread_in(account: Account, refusals: Mapping[Source, str]) -> Iterator[Unread]:
    """A column that was not read is no part of this, since it goes with its table's records."""
    by_sheet: dict[Source, list[Skipped]] = {}
    for part in account.parts:
        place = sheet_of(part.source)
        if (part.holds_numbers or place in refusals) and (part.rows or part.source == place):
            by_sheet.setdefault(place, []).append(part)
    for place, parts in by_sheet.items():
        yield Unread(
            place,
            f"{parts[0].place}: {parts[0].reason}.",
            tuple(number for part in parts for number in numbers_of(part)),
            transposed=parts[0].rows > 0 and parts[0].source.row is None,
            stops_audit=place in refusals,
        )
