"""A laboratory's own headers, and the table that says which of our columns each one is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .._model.columns import Column, Prose, text
from .._model.ledger import Account
from .._model.text import key, quoted, suggestion
from .._submission import units
from .._submission.files import File, sheets_of
from .._submission.headers import Layout
from .._submission.intake import routed
from .._submission.mapping import NOT_USED
from .._submission.recognition import Recognizer
from ..errors import InputError

IGNORE = "ignore"
LAYOUT = Layout(
    "columns",
    (
        Prose("header", "The header as your file has it", kind="text"),
        text("column", f"The column that it is, or {IGNORE}"),
        text("unit", "Optional: the unit of its numbers, in place of what the file says"),
    ),
    ("header", "column"),
)


def read_own_headers(file: File, layouts: Sequence[Layout]) -> dict[str, str]:
    """Return each header, with one of ours that means the same."""
    recognizer = Recognizer([LAYOUT])
    sheets = routed(sheets_of(file, recognizer.knows, []), recognizer, Account(file.name), {})
    tables = [table for _, router in sheets for table in router.tables]
    if not tables:
        raise InputError(f"{file.name}: give a table with the columns header, column and unit.")
    columns = {key(column.name): column for layout in layouts for column in layout.columns}
    found: dict[str, tuple[str, str]] = {}
    for row in (row for table in tables for row in table.rows if row.get("column")):
        if fault := row.lacks("header"):
            raise InputError(fault.message)
        header = row.values["header"]
        unit = row.get("unit") or ""
        ours = _ours(row.values["column"], unit, columns, str(row.source()))
        if found.setdefault(key(header), (header, ours))[1] != ours:
            raise InputError(f"{row.source()}: an earlier row has {quoted(header)} too. Keep one.")
    return dict(found.values())


def _ours(name: str, unit: str, columns: Mapping[str, Column], place: str) -> str:
    if key(name) == IGNORE:
        return NOT_USED
    column = columns.get(key(name))
    if column is None:
        hint = suggestion(name, (each.name for each in columns.values()))
        raise InputError(f"{place}: no table has the column {quoted(name)}.{hint}")
    if unit and column.kind == "number" and not units.conversion(unit, column.unit):
        wanted = column.unit or "a plain number"
        raise InputError(f"{place}: {quoted(unit)} cannot be converted to {wanted}. Correct it.")
    return f"{column.name} ({unit})" if unit and column.kind == "number" else column.name
