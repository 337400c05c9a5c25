"""What goes wrong in a laboratory's sheet. Each mistake says what it would have led to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal as D

import attrs

from ..._engine.band import Band
from ..._engine.causes import Candidate
from ..._engine.what_if import within_its_own_steps
from ..._model.formulas import Applied, Cells, Fixed, Formula, Scope
from ..._model.numbers import ZERO, last_digit, round_to
from .bags import Bag
from .calculation import Calculation
from .equations import CUBIC_METERS, net_concentration
from .methods import Part86
from .table import GASES, MASSES

_Way = tuple[str, str, Formula, Cells]
"""A cause, its detail, and the formula and the cells that it amounts to."""


def mistakes_in_mass(bag: Bag, gas: str, reported: D) -> Iterable[Candidate]:
    """A laboratory may have made them in either method."""
    assert isinstance(bag.calculation, Calculation)
    found: list[Candidate] = []
    for method, sheet in zip(bag.calculation.methods, bag.calculation.sheets, strict=True):
        formula = sheet.formulas[MASSES[gas].name]
        if formula.attempt(bag.cells) is not None:
            ways = list(_wrong_ways(formula, bag.cells, gas))
            if gas == "co2" and isinstance(method, Part86):
                as_printed = _scaled(formula, D("51.85") / D("51.81"))
                ways.append(("density-of-the-examples", "", as_printed, bag.cells))
            found += _candidates(ways, formula.value(bag.cells), reported)
    # Where both methods lead to a value, the one that does so more exactly stands for it.
    closest: dict[object, Candidate] = {}
    for each in sorted(found, key=lambda each: each.spread):
        closest.setdefault((each.cause, each.detail, each.value), each)
    return closest.values()


def _candidates(ways: Iterable[_Way], mass: D, reported: D) -> Iterator[Candidate]:
    digit = last_digit(reported)
    right = round_to(mass, digit)
    for cause, detail, wrong, cells in ways:
        if (value := wrong.attempt(cells)) is None or round_to(value, digit) == right:
            continue
        # The laboratory's readings had more digits than ours, so a mistake has a band too.
        band = Band.of(wrong, cells, digit)
        shown = round_to(value, digit)
        if shown != reported and reported in band and right not in band:
            yield Candidate(cause, reported, detail, spread=band.size)
        else:
            yield Candidate(cause, shown, detail)


def _changed(cells: Cells, values: Mapping[str, object]) -> Cells:
    return Cells({**cells.values, **values})


def _wrong_ways(mass: Formula, cells: Cells, gas: str) -> Iterator[_Way]:
    yield "background-left-in", "", _with_background(mass, cells, ZERO), cells
    yield "background-undiluted", "", _with_background(mass, cells, D(1)), cells
    if gas in GASES:
        exhaust, air = f"{gas}_exhaust", f"{gas}_air"
        exchanged = {exhaust: cells.values[air], air: cells.values[exhaust]}
        yield "bags-exchanged", "", mass, _changed(cells, exchanged)
    factors = {"the volume in cubic meters": (CUBIC_METERS, 1 / CUBIC_METERS)}
    if gas == "hc":
        factors["HC as propane, which is a third of its carbon"] = (1 / D(3), D(3))
    if gas == "co2":
        factors["CO2 in ppm"] = (D("1e-4"), D("1e4"))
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
