"""Saying that a Guide's model year cannot be read, and where it probably stands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from ..._model.notices import Notice
from ..._model.rows import Row, Source, Table
from ..._model.text import column_letter, column_position, counted
from . import codes

_COST = "Values that turn on the year are not checked."


def undated(rows: Iterable[Row]) -> Iterator[Notice]:
    """Yield a notice for each sheet with such vehicles. A vehicle's second row needs no year."""
    lacking = Counter(
        row.table
        for row in rows
        if row.get("model_year") is None and (row.get("index") or "index" not in row.table.headers)
    )
    for table, count in lacking.items():
        place = Source(table.file, table.sheet)
        if "model_year" in table.headers:
            message = f"{place}: the model year of {counted(count, 'row')} cannot be read. {_COST}"
        else:
            message = f"{place}: no column is headed Model Year. {_COST} {_advice(table)}"
        yield Notice(codes.NO_YEAR, message)


def _advice(table: Table) -> str:
    """Every Guide has the year just before the manufacturer."""
    if position := column_position(table.headers.get("manufacturer", "")):
        letter = column_letter(position - 1)
        return f"Column {letter} is probably the year. If it is, give it that header."
    return "Add that column."
