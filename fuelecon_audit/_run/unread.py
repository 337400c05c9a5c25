"""A check for each file, column, row or cell that was not used, which a decision can settle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import attrs

from .._engine.rulings import obstructed
from .._engine.topics import Audit
from .._model import rules
from .._model.checks import Check, Status
from .._model.ledger import Account
from .._model.notices import Notice
from .._model.quantities import Quantity
from .._model.rows import Obstacle, Row, Source, Table
from .._model.text import counted, quoted
from .row_filter import RowFilter

TABLE = Quantity("table", "skipped data")
COLUMN = Quantity("column", "unread column", since="0.4.0")
CELL = Quantity("cell", "unusable cell", since="0.4.0")
ROWS = Quantity("rows", "unclaimed data", since="0.4.0")


def unread_parts(ledger: Iterable[Account]) -> Iterator[Check]:
    for account in ledger:
        for part in account.parts:
            if part.holds_numbers:
                obstacle = Obstacle(rules.NOT_READ, f"It was not audited: {part.reason}.")
                yield obstructed(part.place, TABLE, _row_at(part.source), [obstacle])
        for place, header in account.unknown_columns:
            name = f"The column {quoted(header)}" if header else "A column with no header"
            cure = "Rename or remove it, or map it with --columns" if header else "Give it one"
            obstacle = Obstacle(rules.NOT_READ, f"{name} holds data that was not read. {cure}.")
            # The header is in the id, so that a decision does not pass to another column.
            id = f"{place} ({header})" if header else str(place)
            yield obstructed(id, COLUMN, _row_at(place), [obstacle])


def unowned_rows(chosen: RowFilter) -> Iterator[Check]:
    """They may be a stranger's, so nothing is said of them but their number."""
    if count := sum(not row.table.published for row in chosen.unowned()):
        rows = f"{counted(count, 'row')} of no clear manufacturer"
        problem = f"{rows} could not be included. Fill in the manufacturer, or audit the whole."
        obstacle = Obstacle(rules.UNOWNED, problem)
        yield obstructed(rows, ROWS, _row_at(Source("The submission")), [obstacle])


def unusable_cells(
    audits: Sequence[Audit], chosen: RowFilter, checks: Sequence[Check]
) -> tuple[list[Check], list[Notice]]:
    """Return what is said of the bad cells that no check has named.

    No value rests on them, but a date or an odometer that cannot be read hides a condition.
    Nobody can correct a cell of EPA's own files, so those get only a notice.
    """
    faults = dict(_faults(audits, chosen))
    named = {each for check in checks for each in check.trail.doubt.obstacles} if faults else ()
    gaps, notices = [], []
    for fault, row in faults.items():
        # A vehicle that burns nothing has no CO2, and its equations do not ask for any.
        harmless = fault.code in (rules.PLACEHOLDER, rules.NOT_READ) or fault.cell == 0
        if harmless or fault in named:
            continue
        if row.table.published:
            notices.append(Notice(rules.UNUSED_BAD_CELL, fault.message))
        elif row.unusable not in named:
            place = fault.source or row.source()
            check = obstructed(str(place), CELL, _row_at(place, row.owner), [fault])
            gaps.append(attrs.evolve(check, status=Status.NOT_CHECKED, code=rules.CELL_NOT_READ))
    return gaps, notices


def _faults(audits: Sequence[Audit], chosen: RowFilter) -> Iterator[tuple[Obstacle, Row]]:
    """Those that reading found, and then those that topics found."""
    for audit in audits:
        for row in audit.submission.all_rows():
            if row.faults and chosen.holds(row):
                yield from ((fault, row) for fault in row.faults)
        for fault in audit.faults:
            place = fault.source or Source("The submission")
            row = fault.refused.row if fault.refused else _row_at(place, audit.manufacturer)
            if chosen.holds(row):
                yield fault, row


def _row_at(place: Source, owner: str | None = None) -> Row:
    return Row(Table("", place.file, place.sheet, {}), place.row or 1, {}, owner=owner)
