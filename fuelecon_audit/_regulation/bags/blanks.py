"""The blank cells of a bag that, filled in, could give what it reports."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

from ..._engine.band import Band
from ..._engine.binding import IfFilled
from ..._model.formulas import Cells, Formula, ObstructedError
from ..._model.numbers import last_digit
from ..._model.quantities import Quantity
from .bags import Bag
from .calculation import Calculation


def blanks(bag: Bag, quantity: Quantity) -> Iterator[IfFilled]:
    """Yield each blank that could give the reported value, by either method."""
    assert isinstance(bag.calculation, Calculation)
    reported = bag.row.get(quantity.column)
    own = bag.calculation.formulas[quantity.name]
    if reported in Band.of(own, bag.cells, last_digit(reported)):
        return  # it needs no excuse
    known = {each.column: each for method in bag.calculation.methods for each in method.blanks()}
    for column, meaning, content, low, high in known.values():
        if bag.row.get(column) is not None:
            continue
        calculation = bag.calculation.with_column(column)
        if isinstance(calculation, Calculation):
            filled = [Cells({**bag.cells.values, column: end}) for end in (low, high)]
            formulas = (sheet.formulas[quantity.name] for sheet in calculation.sheets)
            if any(_lies_between(reported, formula, filled) for formula in formulas):
                yield IfFilled(column, meaning, content, reported)


def _lies_between(reported: D, formula: Formula, extremes: list[Cells]) -> bool:
    if len({formula.attempt(cells) for cells in extremes}) == 1:
        return False
    try:
        first, second = (Band.of(formula, cells, last_digit(reported)) for cells in extremes)
    except ObstructedError:
        return False
    return first != second and reported in first.reaching(second.low).reaching(second.high)
