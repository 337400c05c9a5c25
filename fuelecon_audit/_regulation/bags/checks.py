"""Each bag's volume, dilution factor and masses, and the masses that go onward to its test."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs

from ..._engine.binding import Plan
from ..._engine.causes import Candidate
from ..._engine.explanation import Mistakes
from ..._engine.onward import Judged
from ..._engine.topics import Audit
from ..._engine.verdict import judge
from ..._model.checks import Check, Status
from ..._model.formulas import Formula, resting_on
from ..._model.quantities import Quantity
from ..._model.rows import Cell, Obstacle
from .bags import Bag, Method, all_bags
from .mistakes import blanks, mistakes_in_mass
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
    return [
        _weighed(bag, bag.method) if isinstance(bag.method, Method) else _stopped(bag, bag.method)
        for bag in audit[all_bags]
    ]


def _judged(bag: Bag, quantity: Quantity, plan: Plan, mistakes: Mistakes | None = None) -> Check:
    reported = bag.row.values.get(quantity.column)
    return judge(bag.id, quantity, bag.row, plan, bag.cells, reported, mistakes)


def _weighed(bag: Bag, method: Method) -> Weighed:
    sheet, row = method.sheet, bag.row
    checks = [_judged(bag, VMIX, bag.plan(sheet.pumped))] if sheet.pumped else []
    dilution = _plan_with_blanks(bag, DILUTION_FACTOR, sheet.dilution, None)
    checks.append(_judged(bag, DILUTION_FACTOR, dilution))
    masses = {}
    for gas, quantity in MASSES.items():
        if sheet.has_read(gas) or quantity.column in row.values:
            check = _mass(bag, gas, sheet.masses[gas])
            checks.append(check)
            name = f"the {quantity.title} of {bag.id}"
            cell = Cell(row, quantity.column)
            judged = Judged(cell, sheet.masses[gas], bag.cells, check.status, name)
            masses[gas] = _onward(judged, check)
    return Weighed(bag, checks, masses)


def _mass(bag: Bag, gas: str, formula: Formula) -> Check:
    def mistakes(cells: object, quantity: Quantity) -> Iterator[Candidate]:
        return mistakes_in_mass(bag, gas, bag.row.get(quantity.column))

    return _judged(bag, MASSES[gas], _plan_with_blanks(bag, MASSES[gas], formula, gas), mistakes)


def _plan_with_blanks(bag: Bag, quantity: Quantity, formula: Formula, gas: str | None) -> Plan:
    reported = bag.row.get(quantity.column)
    return attrs.evolve(bag.plan(formula), blanks=lambda cells: blanks(bag, gas, reported))


def _onward(judged: Judged, check: Check) -> Formula:
    """The section rounds nothing, so the doubt in the readings goes onward with the mass."""
    if check.status is Status.NOT_CHECKED and check.reported is not None:
        judged = judged._replace(formula=judged.unknown)  # so that it is taken as reported
    return judged.onward(exact=False, symbol=judged.formula.symbol or "m", unit="g")


def _stopped(bag: Bag, obstacle: Obstacle) -> Weighed:
    """Nothing can be calculated, and each value that is reported says why."""
    row = bag.row
    reported = [q for q in (DILUTION_FACTOR, *MASSES.values()) if q.column in row.values]
    checks = [_judged(bag, quantity, bag.no_plan) for quantity in reported or [MASSES["co2"]]]
    unknown = resting_on(f"the bags of {bag.id}", obstacle)
    masses: dict[str, Formula] = {}
    for gas, quantity in MASSES.items():
        if row.get(quantity.column) is not None and not obstacle.invalid:
            cell, name = Cell(row, quantity.column), f"the {quantity.title} of {bag.id}"
            judged = Judged(cell, unknown, bag.cells, Status.NOT_CHECKED, name)
            masses[gas] = judged.onward(exact=False, symbol="m", unit="g")
        elif f"{gas}_exhaust" in row.values:
            masses[gas] = unknown
    return Weighed(bag, checks, masses)
