"""Equivalent test weights and inertia weight classes: Table 1 of 40 CFR 1066.805."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal as D

import attrs

from ..._engine.binding import NEWEST_RULES, IfFilled, Plan, make_plan, reading
from ..._engine.rulings import permit
from ..._engine.topics import Audit
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Basis, Check, Doubt, Kinship, Status, Trail, detailed
from ..._model.equations import equation
from ..._model.formulas import Cells, Formula, Reading, Scope, Settled, apply
from ..._model.numbers import ONE
from ..._model.quantities import Quantity
from ..._model.rows import Row
from ..._model.text import amount
from ...errors import ImpossibleInputError
from ..columns import TRUCKS
from ..emission_tests.dynamometer import CURB_WEIGHT
from ..emission_tests.record import EmissionTest
from ..model_types.sales import SalesTree
from ..model_types.table import name_of
from .quantities import INERTIA_WEIGHT, TEST_WEIGHT, WRONG_WEIGHT

_CITATION = "40 CFR 1066.805"
_BASIS = Basis(citation=_CITATION, unit="lb")
TEST_WEIGHTS = (*range(1000, 4000, 125), *range(4000, 5500, 250), *range(5500, 14_001, 500))
CLASSES = (*range(1000, 3000, 250), *range(3000, 14_001, 500))
_ON_THE_TABLE = frozenset(map(D, TEST_WEIGHTS))
_HEAVIEST_CAR = D(5500)
# 86.129-00(f)(1) lifts that limit on single-roll dynamometers. Those came with the supplemental
# FTP, which was phased in for cars over model years 2000 to 2002.
_LAST_YEAR_OF_TWIN_ROLLS = 2001


@equation(_CITATION, symbol="ETW", unit="lb", step=ONE)
def equivalent_test_weight(curb: D) -> D:
    """The table's weight that is nearest to the curb weight plus 300 lb, or the lighter of two"""
    loaded = curb + 300
    if loaded > TEST_WEIGHTS[-1]:
        raise ImpossibleInputError(
            "The table of test weights ends at 14,000 lb. Check curb_weight."
        )
    return D(min(TEST_WEIGHTS, key=lambda weight: (abs(weight - loaded), weight)))


@equation("40 CFR 86.129-94(a)", symbol="ETW", unit="lb", step=ONE)
def _car_on_twin_rolls(test_weight: D) -> D:
    """A car's test weight before single-roll dynamometers, which is at most 5,500 lb"""
    return min(test_weight, _HEAVIEST_CAR)


@equation(_CITATION, symbol="IW", unit="lb", step=ONE)
def inertia_class(test_weight: D) -> D:
    """The inertia weight class that holds a test weight"""
    if test_weight in (3375, 3875):
        return test_weight + 125
    return D(max(each for each in CLASSES if each <= test_weight))


def _exactly(cell: Formula, scope: Scope) -> Formula:
    """A weight is a whole number of pounds, so it has no band."""
    return Settled(formula=cell, scope=scope, symbol=cell.symbol, unit="lb")


def check_test_weights(tests: Sequence[EmissionTest], audit: Audit) -> Iterator[Check]:
    for test in tests:
        weight = test.get("test_weight")
        if "curb_weight" in test.values:
            yield _from_curb_weight(test, audit)
        elif weight is not None and weight not in _ON_THE_TABLE:
            yield _off_the_table(test.id, TEST_WEIGHT, test.row, weight, test.get("vehicle_id"))
        elif weight is not None and not test.row.table.published:
            reason = (
                "It is one of the table's test weights. Supply curb_weight to have it recomputed."
            )
            trail = Trail(TEST_WEIGHT, test.row, finding=reason, detail=Doubt(reason))
            yield Check(test.id, trail, Status.PLAUSIBLE, _BASIS, weight, code=rules.PLAUSIBLE)


def _from_curb_weight(test: EmissionTest, audit: Audit) -> Check:
    formula = apply(equivalent_test_weight, _exactly(reading(CURB_WEIGHT), test))
    quantity = attrs.evolve(TEST_WEIGHT, only=_ON_THE_TABLE)
    weight = test.values.get("test_weight")
    plan = make_plan(formula, test)
    if weight == _HEAVIEST_CAR and audit[SalesTree].kinds_served_by(test) != {TRUCKS}:
        plan = _allowing_for_twin_rolls(plan, test, audit)
    check = judge(test.id, quantity, test.row, plan, test, weight)
    if check.direction == "higher" and weight in _ON_THE_TABLE:
        return permit(check, "a heavier test does not favor the manufacturer")
    if check.direction and (vehicle := test.get("vehicle_id")):
        return detailed(check, Kinship(repeats=(vehicle, check.reported, check.recomputed)))
    return check


def _allowing_for_twin_rolls(plan: Plan, test: EmissionTest, audit: Audit) -> Plan:
    """With no model year of its own, a test may be of any that another row gives."""
    limited, year = apply(_car_on_twin_rolls, plan.formula), test.get("model_year")
    if year is None:
        early = [each for each in audit.model_years if each <= _LAST_YEAR_OF_TWIN_ROLLS]
        filled = [IfFilled("model_year", NEWEST_RULES, y, limited.attempt(test)) for y in early]
        return attrs.evolve(plan, blanks=lambda scope: filled)
    if year > _LAST_YEAR_OF_TWIN_ROLLS:
        return plan
    reason = (
        "before single-roll dynamometers, 86.129-94(a) had a car over 5,750 lb tested at 5,500, "
        "and nothing shows that this is a truck"
    )
    return attrs.evolve(plan, permitted=[(limited, reason)])


def _off_the_table(
    name: str, quantity: Quantity, row: Row, weight: D, vehicle: str | None
) -> Check:
    allowed = CLASSES if quantity is INERTIA_WEIGHT else TEST_WEIGHTS
    nearest = min(allowed, key=lambda each: abs(each - weight))
    finding = (
        f"{amount(weight, 'lb')} is no {quantity.title} of the table in 1066.805. "
        f"The nearest is {nearest:,} lb."
    )
    trail = Trail(quantity, row, finding=finding, detail=Kinship(vehicle and (vehicle, weight)))
    return Check(name, trail, Status.IMPLAUSIBLE, _BASIS, weight, code=WRONG_WEIGHT)


def check_classes(audit: Audit) -> Iterator[Check]:
    """Yield the findings about the weights in `sales` and `production`, which sort vehicles."""
    for kind in ("sales", "production"):
        if audit.submission.has(kind, "inertia_weight", "test_weight"):
            rows = (row for row in audit.submission.rows(kind) if not row.unusable)
            yield from filter(None, map(_class_finding, rows))


def _class_finding(row: Row) -> Check | None:
    stated, weight = row.get("inertia_weight"), row.get("test_weight")
    if weight is not None and weight not in _ON_THE_TABLE:
        return _off_the_table(name_of(row), TEST_WEIGHT, row, weight, None)
    if stated is None or (weight is None and stated in CLASSES):
        return None
    if weight is None:
        return _off_the_table(name_of(row), INERTIA_WEIGHT, row, stated, None)
    cells = Cells.of(row)
    formula = apply(inertia_class, _exactly(Reading(name="test_weight", symbol="ETW"), cells))
    if formula.value(cells) == stated:
        return None
    quantity = attrs.evolve(INERTIA_WEIGHT, only=frozenset(map(D, CLASSES)))
    return judge(name_of(row), quantity, row, make_plan(formula, cells), cells, stated)
