"""Finding a column that repeats its neighbor, such as a highway value that is the combined one."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from .._model.checks import Check
from .._model.formulas import Reading

_SIDE = re.compile(r"(city|highway|combined|ftp|hfet|two_cycle)_?")
_MOST_NODES = 30


class Repetition(NamedTuple):
    """Two columns of one measure, on different cycles, that hold the same number."""

    first: str
    second: str


def repetition_in(check: Check) -> Repetition | None:
    """Return the pair of equal cells that the finding is about, or is calculated from."""
    trail = check.trail
    values = {**trail.row.values, **trail.scope.values}
    for column in _columns(check):
        stem, value = _stem(column), values.get(column)
        for other, cell in values.items() if value and column.startswith("reported_") else ():
            if other != column and cell == value and _stem(other) == stem:
                return Repetition(*sorted((column, other)))
    return None


def _stem(column: str) -> str:
    return _SIDE.sub("", column).strip("_")


def _columns(check: Check) -> Iterable[str]:
    trail = check.trail
    yield trail.quantity.column
    if trail.formula and trail.row.table.published:
        for node, scope in islice(trail.formula.walk(trail.scope), _MOST_NODES):
            cell = node.cell(scope) if isinstance(node, Reading) else None
            if cell and cell.row.number == trail.row.number:
                yield cell.column
