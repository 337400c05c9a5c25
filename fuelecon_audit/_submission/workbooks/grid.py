"""A sheet's values, and laying over them what the format adds."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import cache, partial
from typing import Any

from .. import limits
from ..sheets import Across, Merge, Spanning, Unreadable
from .formats import Meaning, formatted

ShowPlaces = Callable[[Collection[int] | None], None]

UNSAVED = Unreadable(
    "the formula has no saved result. Open the workbook, let it calculate, and save it."
)


class Details:
    """What one format holds besides its values."""

    unseen = ""
    """What we would see in an .xlsx file, and do not see in this one."""

    def cells_at_least(self, sheet: str) -> int:
        """Return 0 where that is not known before the sheet is loaded."""
        return 0

    def of_sheet(self, sheet: str) -> Callable[[Grid], ShowPlaces | None]:
        """Do what needs no values, and return what lays the details over them."""
        return partial(self.apply, sheet)

    def apply(self, sheet: str, grid: Grid) -> ShowPlaces | None:
        raise NotImplementedError


class Grid:
    """Rows and columns count from 0."""

    def __init__(self, rows: list[list[Any]]) -> None:
        self.rows = rows
        self.merges: list[Merge] = []
        self.hidden_rows: set[int] = set()

    def get(self, row: int, column: int) -> Any:
        inside = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if inside else ""

    def put(self, row: int, column: int, cell: object) -> None:
        if not 0 <= row <= limits.ROWS or column > limits.WORKBOOK_COLUMNS:
            raise IndexError("no workbook has such a cell")
        self.rows += ([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = cell

    def has_number_in(self, column: int) -> bool:
        return any(
            type(cells[column]) in (float, int) for cells in self.rows if column < len(cells)
        )

    def show(self, row: int, column: int, meaning: Meaning) -> None:
        if type(value := self.get(row, column)) in (float, int):
            self.put(row, column, formatted(value, meaning))

    def spell_out_booleans(self) -> None:
        """True equals 1, so it would pass for a number."""
        for cells in self.rows:
            if bool in map(type, cells):
                cells[:] = [str(cell).upper() if type(cell) is bool else cell for cell in cells]

    def spread(self, merges: Iterable[Merge]) -> None:
        """Give each merged cell's value to the rows and the columns that it covers."""
        filled = cache(lambda row: any(cell != "" for cell in self.rows[row]))
        for (top, left), (bottom, right) in merges:
            if (value := self.get(top, left)) == "":
                continue
            if isinstance(value, str):
                across = Across()
                across.text = value
                for column in range(left + 1, min(right + 1, len(self.rows[top]))):
                    if self.get(top, column) == "":
                        self.put(top, column, across)
            # A row with nothing of its own is only the lower part of a tall one.
            for row in filter(filled, range(top, min(bottom + 1, len(self.rows)))):
                if bottom > top:
                    self.put(row, left, Spanning(value))
