"""A laboratory's own headers, and the table that says which of our columns each one is."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from .._model.columns import Column, Prose, text
from .._model.ledger import Account
from .._model.text import key, quoted, suggestion
from .._submission import units
from .._submission.files import File, sheets_of
from .._submission.headers import Layout
from .._submission.intake import routed
from .._submission.recognition import NOT_USED, Recognizer, is_figure, texts_of
from ..errors import InputError

IGNORE = "ignore"
LAYOUT = Layout(
    "columns",
    (
        Prose("header", "The header as your file has it", kind="text"),
        text("column", f"The column that it is, or {IGNORE}"),
        text("unit", "Optional: the unit of its numbers"),
    ),
    ("header", "column"),
)
_ROWS_SEARCHED = 30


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
        unit = row.get("unit") or unit_in(header)
        ours = _ours(row.values["column"], unit, columns, str(row.source()))
        if found.setdefault(key(header), (header, ours))[1] != ours:
            raise InputError(f"{row.source()}: an earlier row has {quoted(header)} too. Keep one.")
    return dict(found.values())


def unit_in(header: str) -> str:
    """Return the unit that it states in brackets, if that is one that we know."""
    bracketed = re.findall(r"[(\[]([^()\[\]]+)[)\]]", header)
    return next((units.BY_KEY[key(b)].name for b in bracketed if key(b) in units.BY_KEY), "")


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


class UnknownHeader(NamedTuple):
    text: str
    file: str
    example: str


def unknown_headers(files: Sequence[File], layouts: Sequence[Layout]) -> list[UnknownHeader]:
    """Return those of every sheet, even of one that is not recognized as a table."""
    recognizer = Recognizer(layouts)
    found: dict[str, UnknownHeader] = {}
    for file in files:
        with suppress(InputError):
            for sheet in sheets_of(file, recognizer.knows, []):
                top = [texts_of(cells) for cells in islice(sheet.rows, _ROWS_SEARCHED)]
                for header, example in _unknown(top, recognizer):
                    found.setdefault(key(header), UnknownHeader(header, file.name, example))
    return list(found.values())


def _unknown(rows: list[list[str]], recognizer: Recognizer) -> Iterator[tuple[str, str]]:
    """The header is taken to be the row with the most words, if figures stand beneath it."""

    def words(at: int) -> int:
        return sum(bool(cell) and not is_figure(cell) for cell in rows[at])

    at = max(range(len(rows)), key=words, default=0)
    below = next((row for row in rows[at + 1 :] if any(map(is_figure, row))), None)
    header = recognizer.header(rows[at]) if below else None
    if below and not (header and header.layout.published):
        for cell, example in zip(rows[at], [*below, *[""] * len(rows[at])], strict=False):
            if key(cell) and not recognizer.knows(cell):
                yield cell, example
