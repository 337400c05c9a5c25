"""A copy of a sheet that can lose some records, and still reads as it did in a workbook."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from typing import Any

import attrs

from .._model import rules
from .._model.copies import SheetCopy
from .._model.ledger import Account
from .._model.rows import Obstacle, Row, Source
from .carried_faults import unusable_cell, unusable_row
from .cells import DITTO, CellReader, as_text
from .numbers import readings
from .recognition import Recognizer
from .routing import SheetRouter
from .sheets import Merge, Sheet, Spanning
from .tables import TableReader
from .workbooks.grid import Grid


class CopiedSheet:
    """A line is a row or, where records are columns, a column. It has the reader's number."""

    def __init__(self, sheet: Sheet, recognizer: Recognizer) -> None:
        self._sheet = sheet = attrs.evolve(sheet, rows=list(sheet.rows))
        self._recognizer, self._removed = recognizer, set[int]()
        self.place, self.account = Source(sheet.file, sheet.name), Account(sheet.file)
        self.router = SheetRouter(sheet, recognizer, self.account, []).read()
        if sheet.show_places:
            sheet.show_places(None)
        self._original = Grid([list(cells) for cells in sheet.rows])
        self.grid = Grid([list(map(_with_its_digits, cells)) for cells in sheet.rows])

    @property
    def lines(self) -> range:
        rows, first = self.grid.rows, self._sheet.first_row
        count = max(map(len, rows)) if self.router.transposed else len(rows)
        return range(first, first + count)

    def line(self, number: int) -> list[Any]:
        return [self.grid.get(*self._at(number, at)) for at in self._positions(number)]

    def put(self, number: int, position: int, cell: object) -> None:
        self.grid.put(*self._at(number, position), cell)

    def remove(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            self._removed.add(number)
            for position in self._positions(number):
                if position + 1 not in self.router.not_turned:
                    self.put(number, position, "")

    def finished(self, name: str) -> SheetCopy:
        # EPA's files have no ditto marks, and one way to write a number or a date.
        tables = [table for table in self.router.tables if not table.layout.published]
        for table in tables:
            self._fill_in_dittos(table)
        merges = list(self._merges())
        again = self._read_again(merges) if tables else {}
        for table, reading in zip(self.router.tables, self.router.readings, strict=True):
            own = table.rows if table in tables else []
            for row in own:
                if row.number in again:
                    self._spell_out(table, row, again[row.number])
                if row.unusable and row.unusable.code == rules.BAD_ROW:
                    self._note_fault(row.number, len(reading.header.texts), row.unusable.problem)
        first = self._sheet.first_row
        return SheetCopy(
            place=self.place,
            name=name,
            rows=self.grid.rows,
            merges=merges,
            first_row=first,
            header_row=next((each.row - first for each in self.router.readings), 0),
            is_transposed=self.router.transposed,
            removed={number - first for number in self._removed},
        )

    def _at(self, number: int, position: int) -> tuple[int, int]:
        index = number - self._sheet.first_row
        return (position, index) if self.router.transposed else (index, position)

    def _positions(self, number: int) -> range:
        rows = self.grid.rows
        return range(len(rows if self.router.transposed else rows[number - self._sheet.first_row]))

    def _fill_in_dittos(self, table: TableReader) -> None:
        """One whose record above is gone would take another record's cell."""
        if not self._removed:
            return
        for position, reader in _columns(table):
            above, is_above_gone = "", False
            for row in table.rows:
                place = self._at(row.number, position)
                if reader[cell := self._original.get(*place)] is not DITTO:
                    above = cell
                elif is_above_gone and row.number not in self._removed and above != "":
                    self.grid.put(*place, _with_its_digits(above))
                is_above_gone = row.number in self._removed

    def _merges(self) -> Iterator[Merge]:
        """Yield each, from the first of its rows that remains. Only that row keeps the value."""
        grid = self.grid
        width = max(map(len, grid.rows), default=0)
        for (top, left), (bottom, right) in self._sheet.merges:
            covered = range(top, min(bottom + 1, len(grid.rows)))
            spanned = [row for row in covered if isinstance(grid.get(row, left), Spanning)]
            for row in spanned:
                grid.put(row, left, grid.get(row, left).value if row == spanned[0] else "")
            top = spanned[0] if spanned else top
            if grid.get(top, left) != "":
                corner = covered[-1], min(right, width - 1)
                if corner != (top, left):
                    yield (top, left), corner

    def _read_again(self, merges: Collection[Merge]) -> dict[int, Row]:
        """Return the records as a workbook with these cells would give them."""
        width = max(map(len, self.grid.rows))
        grid = Grid([[*cells, *[""] * (width - len(cells))] for cells in self.grid.rows])
        grid.spread(merges)
        sheet = Sheet(self._sheet.file, self._sheet.name, grid.rows, self._sheet.first_row)
        router = SheetRouter(sheet, self._recognizer, Account(sheet.file), []).read()
        return {row.number: row for table in router.tables for row in table.rows}

    def _spell_out(self, table: TableReader, row: Row, again: Row) -> None:
        """What 1.590 or 03/04/2024 means may have rested on the separator, or on a removed row."""
        if row.values == again.values:
            return
        for position, reader in _columns(table):
            meant, found = (each.values.get(reader.column.name) for each in (row, again))
            cell = self.grid.get(*self._at(row.number, position))
            if isinstance(meant, Obstacle):
                if not isinstance(found, Obstacle):
                    typed = as_text(self._original.get(*self._at(row.number, position)))
                    self.put(row.number, position, unusable_cell(typed, meant.problem))
            elif meant != found:
                meanings = (*readings(as_text(cell))[0].values(), meant)
                spellings = (float(each) if type(each) is Decimal else each for each in meanings)
                clear = (each for each in spellings if each is not None and reader[each] == meant)
                self.put(row.number, position, next(clear, cell))

    def _note_fault(self, number: int, width: int, problem: str) -> None:
        if number not in self._removed:
            after = [unusable_row(problem), *self.line(number)[width:]]
            for position, cell in enumerate(after, width):
                self.put(number, position, cell)


def _columns(table: TableReader) -> Iterator[tuple[int, CellReader]]:
    return zip((heading.position for heading in table.headings), table.readers, strict=True)


def _with_its_digits(cell: object) -> object:
    """A workbook's number has no trailing zeros, so one from JSON or from memory becomes text."""
    if isinstance(cell, Decimal) and cell.is_finite() and abs(cell.adjusted()) < 30:
        return f"{cell:f}"
    return cell
