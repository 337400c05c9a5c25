"""Moving superseded rows from a sheet's tables to the ledger, before any has an owner."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from .._model.ledger import Account, Skipped
from .._model.rows import Source
from .._model.superseded import Superseded
from .._model.text import column_position
from .tables import TableReader

REPLACED = "a later round replaced it"
WITHDRAWN = "it was withdrawn in a later round"


def drop_superseded(gone: Superseded, tables: Iterable[TableReader], account: Account) -> None:
    """`tables` are those of the sheet, and `account` is that of its file."""
    drop_unread(gone, account)
    replaced = set(gone.replaced)

    def why(number: int) -> str:
        if number in replaced:
            return REPLACED
        return WITHDRAWN if gone.whole or number in gone.numbers else ""

    for table in tables:
        live = []
        for reason, run in groupby(table.rows, key=lambda row: why(row.number)):
            rows = list(run)
            if reason:
                first, last = rows[0].source(), rows[-1].source()
                part = Skipped(first, last.row, len(rows), reason, False, superseded=True)
                account.parts.append(part)
            else:
                live += rows
        table.rows = live


def drop_unread(gone: Superseded, account: Account) -> None:
    """What could not be read is no gap once it is withdrawn, or its sheet has no record left."""
    for part in account.parts:
        is_gone = gone.whole or not gone.numbers.isdisjoint(numbers_of(part))
        if is_gone and part.source.sheet == gone.sheet:
            part.reason, part.holds_numbers, part.superseded = WITHDRAWN, False, True
    if gone.whole:
        account.unknown_columns = [
            (place, header)
            for place, header in account.unknown_columns
            if place.sheet != gone.sheet
        ]


def numbers_of(part: Skipped) -> range:
    """Return the numbers of its rows, or of its columns where records are columns."""
    source = part.source
    if not part.rows:
        return range(0)
    if source.row is None:
        first = column_position(source.column or "A") + 1
        return range(first, first + part.rows)
    return range(source.row, (part.last_row or source.row) + 1)


def sheet_of(source: Source) -> Source:
    return Source(source.file, source.sheet)
