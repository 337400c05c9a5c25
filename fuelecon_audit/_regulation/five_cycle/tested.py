"""One test's value, or one phase's, as averages and the 5-cycle equations take it."""

from __future__ import annotations

import attrs

from ..._engine.explanation import verdicts_only
from ..._engine.onward import Judged
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Status
from ..._model.formulas import Applied, AsReported, Figure, Formula, Settled, blocked
from ..._model.numbers import ONE, TENTH
from ..._model.quantities import Quantity
from ..._model.rows import Cell
from ..emission_tests.emissions import is_measured
from ..emission_tests.phases import phase_mpg
from ..emission_tests.quantities import LABEL_CO2, OPT_CREE, TEST_CREE, TEST_MPG
from ..emission_tests.record import EmissionTest
from ..measures import CO2, CREE, MPG, OPTIONAL_CREE, Rate, subscripted, titled
from .carryover import Carryover, carried_over

_OF_A_TEST = {MPG: TEST_MPG, CO2: LABEL_CO2, CREE: TEST_CREE, OPTIONAL_CREE: OPT_CREE}


def tested_value(
    test: EmissionTest, phase: str | None, rate: Rate, for_bags: bool, carryover: Carryover | None
) -> Formula | None:
    """Return None if the test has no such phase."""
    if test.unknown_fuel:
        problem = f"It rests on test {test.id}, whose fuel no working plugin handles."
        return blocked(rules.RESTS_ON_UNKNOWN, problem)
    if rate.of_test:
        symbol = subscripted(rate.symbol, test.id)
        return Figure(formula=rate.of_test(test), scope=test, symbol=symbol, unit=rate.unit)
    if carryover and carryover[0] == test.fuel and rate in (CREE, OPTIONAL_CREE):
        formula = carried_over(test.plan(_OF_A_TEST[rate]).formula, test, carryover[1])
        symbol = subscripted(rate.symbol, test.id)
        return Settled(formula=formula, scope=test, symbol=symbol, unit=rate.unit)
    if phase is None:
        return _of_part(test, rate, for_bags)
    if phase in test.phases:
        return _of_part(test.phases[phase], rate, for_bags)
    return _of_listed_bag(test, phase) if rate is MPG else None


def _of_listed_bag(test: EmissionTest, phase: str) -> Formula | None:
    """A bag that has only a column on its test's row has no inputs to be recomputed from."""
    listed, name = phase_mpg(test, phase).get(phase), f"{test.id}/{phase}"
    return listed and AsReported(
        formula=listed,
        symbol=subscripted(MPG.symbol, name),
        unit=MPG.unit,
        step=TENTH,
        reference=f"test {name}",
    )


def _of_part(part: EmissionTest, rate: Rate, for_bags: bool) -> Formula:
    quantity = _OF_A_TEST[rate]
    formula, reference = part.plan(quantity).formula, f"test {part.id}"
    if rate is CO2 and isinstance(formula, Applied):
        # No check of the test shows this step, so the working must not stop short of it.
        formula = attrs.evolve(formula, equation=titled(formula.equation, reference))
        reference = ""
    name = f"the {rate.name} of test {part.id}"
    judged = Judged(Cell(part.row, quantity.column), formula, part, _status(part, quantity), name)
    if judged.status is Status.NOT_CHECKED:
        return judged.unknown
    # 600.113 rounds the mpg of a test that burns fuel. 600.116 does not say so of energy use.
    burned = is_measured("co2", part.values, part.links)
    return judged.onward(
        "carried-from-test",
        exact=burned and not for_bags and rate is not CO2 and judged.status is not Status.PLAUSIBLE,
        symbol=subscripted(rate.symbol, part.id),
        unit=rate.unit,
        step=TENTH if for_bags or rate is MPG else ONE,
        reference=reference,
    )


def _status(part: EmissionTest, quantity: Quantity) -> Status:
    """Return as much of the verdict as decides what goes onward. Most tests need no band for it."""
    plan, reported, recomputed = (
        part.plan(quantity),
        part.reported(quantity),
        part.recomputed(quantity),
    )
    if recomputed is None:
        spoiled = any(obstacle.invalid for obstacle in plan.formula.obstacles(part))
        if spoiled:
            return Status.INVALID
        return Status.NOT_CHECKED if reported is None else Status.PLAUSIBLE
    if reported in (None, recomputed):
        return Status.MATCH
    with verdicts_only():
        return judge(part.id, quantity, part.row, plan, part, reported).status
