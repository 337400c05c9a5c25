"""Each test's mpg, CREE and Opt-CREE."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs

from ..._engine.binding import Plan, make_plan
from ..._engine.rulings import permit
from ..._engine.screens import Screen, screened
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Check, Status, Trail, reworded
from ..._model.formulas import Applied, Blocked, Fixed, Formula
from ..._model.numbers import ZERO, plain
from ..._model.quantities import Quantity
from ..._model.text import listed
from .blank_year import BlankYear
from .mistakes import MistakesInTests
from .quantities import OPT_CREE, TEST_CREE, TEST_MPG, TEST_RANGE, TEST_VALUES
from .record import EmissionTest


def check_values(
    tests: Sequence[EmissionTest], blank_year: BlankYear, mistakes: MistakesInTests
) -> Iterator[Check]:
    table, wanted = None, list[Quantity]()
    for test in tests:
        row, values = test.row, test.values
        if row.table is not table:
            table = row.table
            wanted = [each for each in TEST_VALUES.values() if each.column in table.headers]
            wanted = wanted or [TEST_MPG, TEST_CREE]
        for quantity in wanted:
            reported = values.get(quantity.column)
            plan = (
                test.plan(quantity) if "model_year" in values else blank_year.plan(test, quantity)
            )
            check = judge(test.id, quantity, row, plan, test, reported, mistakes)
            if check.code == rules.MISSING_INPUT and check.reported is not None:
                yield screened(check, [_without_the_missing(check, test)])
            elif plan.assumed and check.reported is not None:
                yield _by_another_equation(check, plan, test) or check
            elif reported is not None or check.status is not Status.NOT_CHECKED:
                yield check
            # Opt-CREE is an option. Left blank beside other values, it was simply not taken.
            elif quantity is not OPT_CREE or not any(other.column in values for other in wanted):
                yield _with_what_is_permitted(check, test)
        if (miles := values.get(TEST_RANGE.column)) is not None:
            yield judge(test.id, TEST_RANGE, row, test.plan(TEST_RANGE), test, miles)


def _by_another_equation(check: Check, plan: Plan, test: EmissionTest) -> Check | None:
    """A lawful equation that needs none of the blank inputs proves more than a screen does."""
    for other, reason in plan.permitted:
        own = make_plan(other, test, fuel=plan.basis.fuel, plugin=plan.basis.plugin)
        if not own.assumed and other.attempt(test) == check.reported:
            trail = Trail(check.trail.quantity, test.row, other, test)
            return permit(Check(test.id, trail, check.status, own.basis, check.reported), reason)
    return None


def _with_what_is_permitted(check: Check, test: EmissionTest) -> Check:
    """An electric vehicle's CREE may be zero, which needs none of the inputs that are missing."""
    for other, reason in test.plan(check.trail.quantity).permitted:
        if check.code == rules.MISSING_INPUT and (value := other.attempt(test)) is not None:
            hint = f"A reported {plain(value)} would be permitted: {reason}."
            return reworded(check, f"{check.trail.finding} {hint}")
    return check


def _without_the_missing(check: Check, test: EmissionTest) -> Screen | None:
    """A pollutant that is blank can only add to the CREE, and only take from the mpg."""
    absent = check.trail.doubt.needs
    if "co2" in absent or not all(name in test.pollutants for name in absent):
        return None
    estimate = _as_zero(test.plan(check.trail.quantity).formula)
    what = f"it would have with no {listed(name.upper() for name in absent)} at all"
    if check.trail.quantity.measure.favored > 0:
        return Screen(estimate, test, what, below=None, weak=True)
    return Screen(estimate, test, what, above=None, weak=True)


def _as_zero(node: Formula) -> Formula:
    if isinstance(node, Blocked) and node.obstacle.missing:
        return Fixed(number=ZERO, symbol=node.obstacle.missing.upper(), note="Blanks count as 0.")
    if isinstance(node, Applied):
        return attrs.evolve(node, inputs=tuple(map(_as_zero, node.inputs)))
    return node
