"""Each bag's volume, dilution factor and masses, and the masses that go onward to its test."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import attrs

from ..._engine.causes import Candidate
from ..._engine.explanation import Mistakes
from ..._engine.onward import Judged
from ..._engine.topics import Audit
from ..._engine.verdict import judge
from ..._model.checks import Check, Status
from ..._model.formulas import Formula, resting_on
from ..._model.law import PART_1066
from ..._model.quantities import Quantity
from ..._model.rows import Cell, Obstacle
from .bags import Bag, all_bags
from .blanks import blanks
from .calculation import Calculation
from .methods import DENSITIES_86
from .mistakes import mistakes_in_mass
from .table import DILUTION_FACTOR, MASSES, VMIX


class Weighed(NamedTuple):
    """A bag, once it has been judged."""

    bag: Bag
    checks: list[Check]
    masses: dict[str, Formula]
    """The grams that its test takes, for each gas that was read."""


def check(audit: Audit) -> Iterator[Check]:
    return (check for each in audit[weighed_bags] for check in each.checks)


def weighed_bags(audit: Audit) -> list[Weighed]:
    gases = MASSES
    if PART_1066 not in audit.options.law.texts:
        gases = {gas: MASSES[gas] for gas in MASSES if gas in ("hc", "nmhc", *DENSITIES_86)}
    return [
        _weighed(bag, bag.calculation, gases)
        if isinstance(bag.calculation, Calculation)
        else _stopped(bag, bag.calculation, gases)
        for bag in audit[all_bags]
    ]


def _judged(bag: Bag, quantity: Quantity, mistakes: Mistakes | None = None) -> Check:
    reported = bag.row.values.get(quantity.column)
    plan = attrs.evolve(bag.plan(quantity), blanks=lambda cells: blanks(bag, quantity))
    return judge(bag.id, quantity, bag.row, plan, bag.cells, reported, mistakes)


def _weighed(bag: Bag, calculation: Calculation, gases: Mapping[str, Quantity]) -> Weighed:
    checks = [_judged(bag, q) for q in (VMIX, DILUTION_FACTOR) if q.name in calculation.formulas]
    masses = {}
    for gas, quantity in gases.items():
        if _has_read(bag, gas) or quantity.column in bag.row.values:
            check = _mass(bag, gas)
            checks.append(check)
            cell, name = Cell(bag.row, quantity.column), f"the {quantity.title} of {bag.id}"
            formula = calculation.formulas[quantity.name]
            judged = Judged(cell, formula, bag.cells, check.status, name)
            masses[gas] = _onward(judged, check, calculation.alternatives[quantity.name])
    return Weighed(bag, checks, masses)


def _has_read(bag: Bag, gas: str) -> bool:
    gases = ("hc", "ch4") if gas == "nmhc" else (gas,)
    return all(f"{each}_exhaust" in bag.row.values for each in gases)


def _mass(bag: Bag, gas: str) -> Check:
    def mistakes(cells: object, quantity: Quantity) -> Iterable[Candidate]:
        return mistakes_in_mass(bag, gas, bag.row.get(quantity.column))

    return _judged(bag, MASSES[gas], mistakes)


def _onward(judged: Judged, check: Check, alternatives: Mapping[str, Formula]) -> Formula:
    """Neither method rounds anything, so the doubt in the readings goes onward with the mass."""
    if check.status is Status.NOT_CHECKED and check.reported is not None:
        judged = judged._replace(formula=judged.unknown)  # so that it is taken as reported
    if check.status in (Status.NOT_CHECKED, Status.INVALID, Status.PERMITTED):
        alternatives = {}  # what goes onward is not calculated
    symbol = judged.formula.symbol or "m"
    return judged.onward(exact=False, symbol=symbol, unit="g", alternatives=alternatives)


def _stopped(bag: Bag, obstacle: Obstacle, gases: Mapping[str, Quantity]) -> Weighed:
    """Nothing can be calculated, and each value that is reported says why."""
    row = bag.row
    reported = [q for q in (DILUTION_FACTOR, *gases.values()) if q.column in row.values]
    checks = [_judged(bag, quantity) for quantity in reported or [MASSES["co2"]]]
    unknown = resting_on(f"the bags of {bag.id}", obstacle)
    masses: dict[str, Formula] = {}
    for gas, quantity in gases.items():
        if row.get(quantity.column) is not None and not obstacle.invalid:
            cell, name = Cell(row, quantity.column), f"the {quantity.title} of {bag.id}"
            judged = Judged(cell, unknown, bag.cells, Status.NOT_CHECKED, name)
            masses[gas] = judged.onward(exact=False, symbol="m", unit="g")
        elif f"{gas}_exhaust" in row.values:
            masses[gas] = unknown
    return Weighed(bag, checks, masses)
