"""A row of a submission, where it stands, and what may be wrong with it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from . import rules
from .columns import Column
from .text import clipped, column_letter

# mypy refuses any change to such a class. One that was really frozen would take twice as long to
# make, and an audit makes half a million rows.
if TYPE_CHECKING:
    from attrs import frozen as _read_only
else:
    from attrs import define as _read_only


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
    refused: Cell | None = attrs.field(default=None, eq=False, repr=False)
    """The cell, where a topic found it at fault. Its row still holds what was read."""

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
    conventions: frozenset[str] = frozenset()
    """Those of its layout."""
    columns: dict[str, Column] = attrs.field(factory=dict, repr=False)
    """What each of its headers was read as, by name."""
    is_ours: bool = attrs.field(default=False, kw_only=True)
    """It is the reviewer's own data, and no part of the submission."""


@_read_only(eq=False)
class Row:
    """The cells that are not blank. One that could not be read holds an `Obstacle`.

    Topics share it, so it never changes. A fault that one of them finds is a `refusal`.
    """

    table: Table
    number: int
    values: Mapping[str, Any]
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

    def cell(self, column: str) -> Cell:
        """Return the cell in which this column's value stands."""
        return Cell(self, column)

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

    def refusal(self, name: str, code: str, problem: str) -> Obstacle:
        """Return a fault in one of its cells, for the record of the topic that found it."""
        value = self.get(name)
        content = None if value is None else str(value)
        return Obstacle(code, problem, self.source(name), cell=content, refused=Cell(self, name))

    def cell_of(self, fault: Obstacle) -> Cell | None:
        """Return the cell that has this fault, if it is one of this row's."""
        if fault.refused and fault.refused.row is self:
            return fault.refused
        # Reading renames columns and joins rows, so its own faults are known by where they stand.
        return next((Cell(self, name) for name, cell in self.values.items() if cell is fault), None)


@_read_only(eq=False)
class JoinedRow(Row):
    """A record that takes some of its cells from other rows."""

    origins: Mapping[str, Row] = attrs.field(kw_only=True)
    """For each such column, the row that holds it."""

    def cell(self, column: str) -> Cell:
        return self.origins[column].cell(column) if column in self.origins else Cell(self, column)


class DraftRow(Row):
    """A row while it is being read. Only reading knows it by this type, and so may change it."""

    __slots__ = ()
    table: Table
    values: dict[str, Any]
    faults: tuple[Obstacle, ...]
    unusable: Obstacle | None
    owner: str | None

    def mark_invalid(self, name: str, code: str, problem: str, cell: object = None) -> None:
        """Mark a cell as unusable. `cell` is what it held, if the row does not have that yet."""
        if cell is None and self.get(name) is not None:
            cell = str(self.values[name])
        fault = self.values[name] = Obstacle(code, problem, self.source(name), cell=cell)
        self.faults += (fault,)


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
