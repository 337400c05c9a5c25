"""Faults that a marked workbook carries in words, because its cells cannot show them.

A row of a CSV may have had too many cells, or a cell was merged with one that is gone. Without the
words, copying would cure the fault.
"""

from __future__ import annotations

import re
from typing import Any

from .sheets import Unreadable

_OF_A_CELL, _OF_A_ROW = "(Unusable cell: ", "(Unusable row: "
_FAULT = re.compile(r"(\(Unusable (?:cell|row): )(.*)\)$", re.DOTALL).search


def unusable_cell(typed: str, problem: str) -> str:
    return f"{typed} {_OF_A_CELL}{problem})".strip()


def unusable_row(problem: str) -> str:
    """Return the cell that stands after the row's last column, and before any surplus cells."""
    fault = problem.partition(". ")[0]
    return f"{_OF_A_ROW}{fault}. Put its cells right, then delete this note and all after it.)"


def restore_faults(rows: list[list[Any]]) -> dict[int, str]:
    """Make each such cell unreadable. Return the problem of each such row, by its number."""
    unusable = {}
    for number, cells in enumerate(rows, 1):
        for at, cell in enumerate(cells):
            fault = _FAULT(cell) if type(cell) is str else None
            if fault and fault[1] == _OF_A_CELL:
                cells[at] = Unreadable(fault[2])
            elif fault:
                unusable[number] = fault[2]
                del cells[at:]
    return unusable
