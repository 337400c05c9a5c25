"""What goes wrong in a laboratory's sheet. Each mistake says what it would have led to."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal as D

import attrs

from ..._engine.band import Band
from ..._engine.binding import IfFilled
from ..._engine.causes import Candidate
from ..._engine.what_if import within_its_own_steps
from ..._model.formulas import Applied, Cells, Fixed, Formula, ObstructedError, Scope
from ..._model.numbers import ZERO, last_digit, round_to
from .bags import Bag, Method
from .equations import net_concentration
from .table import GASES

_CUBIC_METERS = D("0.028316846592")  # in a cubic foot
# For each cell that may be blank: what a blank means, what else it could hold, and its limits.
_BLANKS = {
    "humidity": ("CO was taken as it was read", "a humidity", (D("0.0"), D("100.0"))),
    "ch4_response": ("it was taken as 1", "a response above 1", (D("1.000"), D("1.300"))),
}


def mistakes_in_mass(bag: Bag, gas: str, reported: D) -> Iterator[Candidate]:
    assert isinstance(bag.method, Method)
    formula, digit = bag.method.sheet.masses[gas], last_digit(reported)
    right = round_to(formula.value(bag.cells), digit)
    for cause, detail, wrong, cells in _wrong_ways(formula, bag.cells, gas):
        if (value := wrong.attempt(cells)) is None or round_to(value, digit) == right:
            continue
        # The laboratory's readings had more digits than ours, so a mistake has a band too.
        band = Band.of(wrong, cells, digit)
        shown = round_to(value, digit)
        if shown != reported and reported in band and right not in band:
            yield Candidate(cause, reported, detail, spread=band.size)
        else:
            yield Candidate(cause, shown, detail)


def blanks(bag: Bag, gas: str | None, reported: D) -> Iterator[IfFilled]:
    """Yield each blank cell that, filled in, could give this mass, or this dilution factor."""
    assert isinstance(bag.method, Method)
    for column, (meaning, content, ends) in _BLANKS.items():
        method = None if column in bag.row.values else bag.method.with_column(column)
        if isinstance(method, Method):
            formula = method.sheet.masses[gas] if gas else method.sheet.dilution
            filled = [_changed(bag.cells, {column: end}) for end in ends]
            if _lies_between(reported, formula, filled):
                yield IfFilled(column, meaning, content, reported)


def _lies_between(reported: D, formula: Formula, extremes: list[Cells]) -> bool:
    try:
        first, second = (Band.of(formula, cells, last_digit(reported)) for cells in extremes)
    except ObstructedError:
        return False
    return first != second and reported in first.reaching(second.low).reaching(second.high)


def _changed(cells: Cells, values: Mapping[str, object]) -> Cells:
    return Cells({**cells.values, **values})


def _wrong_ways(mass: Formula, cells: Cells, gas: str) -> Iterator[tuple[str, str, Formula, Cells]]:
    """Yield each cause, its detail, and the formula and the cells that it amounts to."""
    yield "background-left-in", "", _with_background(mass, cells, ZERO), cells
    yield "background-undiluted", "", _with_background(mass, cells, D(1)), cells
    if gas in GASES:
        exhaust, air = f"{gas}_exhaust", f"{gas}_air"
        exchanged = {exhaust: cells.values[air], air: cells.values[exhaust]}
        yield "bags-exchanged", "", mass, _changed(cells, exchanged)
    factors = {"the volume in cubic meters": (_CUBIC_METERS, 1 / _CUBIC_METERS)}
    if gas == "hc":
        factors["HC as propane, which is a third of its carbon"] = (1 / D(3), D(3))
    if gas == "co2":
        factors["CO2 in ppm"] = (D("1e-4"), D("1e4"))
        yield "density-of-the-examples", "", _scaled(mass, D("51.85") / D("51.81")), cells
    for detail, either_way in factors.items():
        yield from (("reading-in-wrong-unit", detail, _scaled(mass, f), cells) for f in either_way)


def _with_background(mass: Formula, cells: Cells, share: D) -> Formula:
    """Return the mass with this share of the air's reading taken off, in place of 1 - 1/DF."""
    wrong = attrs.evolve(net_concentration, function=lambda exhaust, air, _: exhaust - share * air)

    def change(node: Formula, scope: Scope) -> Formula:
        if isinstance(node, Applied) and node.equation is net_concentration:
            return attrs.evolve(node, equation=wrong)
        return node

    return within_its_own_steps(change).formula(mass, cells)


def _scaled(mass: Formula, factor: D) -> Formula:
    assert isinstance(mass, Applied)
    product = attrs.evolve(mass.equation, function=lambda first, second: first * second)
    return Applied(equation=product, inputs=(mass, Fixed(number=factor)), citation="")
