"""A row of a submission, where it stands, and what may be wrong with it."""

from __future__ import annotations

from typing import Any, NamedTuple

import attrs

from . import rules
from .text import clipped, column_letter


@attrs.frozen
class Source:
    """A place in the input. Rows count from 1 as a spreadsheet shows them; in JSON, as listed."""

    file: str
    sheet: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        parts = (("", self.file), ("sheet ", self.sheet), ("row ", self.row))
        place = ", ".join(f"{label}{value}" for label, value in parts if value is not None)
        return f"{place}, column {self.column}" if self.column else place


@attrs.frozen
class Obstacle:
    """Why a value cannot be had. It stands where the value would, so it costs only its users."""

    code: str
    problem: str
    source: Source | None = None
    missing: str = ""
    """The column that would remove it, when it is only that an input is missing."""
    cell: object = attrs.field(default=None, eq=False)
    """What the cell held: its number, or else its text."""
    because: Obstacle | None = attrs.field(default=None, eq=False)
    """The fault in another record that this one follows from."""

    @property
    def root(self) -> Obstacle:
        return self.because.root if self.because else self

    @property
    def invalid(self) -> bool:
        return self.code in rules.INVALIDATING

    @property
    def message(self) -> str:
        return f"{self.source}: {self.problem}" if self.source else self.problem


@attrs.define(eq=False)
class Table:
    kind: str
    file: str
    sheet: str | None
    headers: dict[str, str]
    """Each known column's name, and how a person finds it: `D (CO2 g/mi)`."""
    published: bool = False
    rows: dict[str, int] | None = None
    """Where a record is a column of the sheet: the row that holds each of its cells."""
    header_rows: tuple[int, ...] = ()


@attrs.define(eq=False)
class Row:
    """The cells that are not blank. One that cannot be used holds an `Obstacle`."""

    table: Table
    number: int
    values: dict[str, Any]
    faults: tuple[Obstacle, ...] = ()
    """Every obstacle in `values`."""
    unusable: Obstacle | None = None
    """Why nothing on the row can be checked."""
    owner: str | None = None
    """Its manufacturer, whether or not it states one."""

    def source(self, column: str | None = None) -> Source:
        table = self.table
        if table.rows:
            row = table.rows.get(column or "", min(table.rows.values()))
            return Source(table.file, table.sheet, row, column_letter(self.number - 1))
        header = column and table.headers.get(column, clipped(column))
        return Source(table.file, table.sheet, self.number, header)

    def holds(self, cell: Source) -> bool:
        own = self.source()
        if self.table.rows:
            return attrs.evolve(cell, row=own.row) == own
        return attrs.evolve(cell, column=None) == own

    def get(self, name: str) -> Any:
        """The value, or None when it is blank or unusable."""
        value = self.values.get(name)
        return None if type(value) is Obstacle else value

    def lacks(self, name: str) -> Obstacle | None:
        """What is wrong, if a cell that must be filled in is blank or unusable."""
        if name not in self.values:
            return Obstacle(rules.BAD_CELL, f"{name} is blank. Fill it in.", self.source(name))
        return self.fault(name)

    def fault(self, name: str) -> Obstacle | None:
        """What is wrong, if a cell that may be blank is unusable."""
        value = self.values.get(name)
        return value if isinstance(value, Obstacle) else None

    def mark_invalid(self, name: str, code: str, problem: str, cell: object = None) -> Obstacle:
        """Mark a cell as unusable. `cell` is what it held, if the row does not have that yet."""
        if cell is None and self.get(name) is not None:
            cell = str(self.values[name])
        fault = self.values[name] = Obstacle(code, problem, self.source(name), cell=cell)
        self.faults += (fault,)
        return fault


class Cell(NamedTuple):
    row: Row
    column: str

    @property
    def value(self) -> Any:
        """The value, or None when it is blank or unusable."""
        return self.row.get(self.column)

    @property
    def source(self) -> Source:
        return self.row.source(self.column)
