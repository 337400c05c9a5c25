"""A blank odometer that the rest of the table puts in doubt: 40 CFR 600.006(g)(3).

A blank usually means that no adjustment is due. Where there is a sign that one is, the reading is
missing, so that the test's values are neither passed nor accused.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._engine.explanation import verdicts_only
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Check, Status
from ..._model.rows import Obstacle
from .mileage import miles_that_fit, needs_adjusting
from .quantities import TEST_VALUES
from .record import EmissionTest

COLUMN = "odometer_mi"
NO_READING = Obstacle(rules.MISSING_INPUT, "", missing=COLUMN)


def lacking_a_reading(tests: Sequence[EmissionTest]) -> Iterator[EmissionTest]:
    worn = {_vehicle(test) for test in tests if needs_adjusting(test.get(COLUMN))}
    for test in tests:
        is_blank = COLUMN in test.row.table.headers and COLUMN not in test.values
        if is_blank and not test.phase and (_vehicle(test) in worn or _seems_adjusted(test)):
            yield test


def _vehicle(test: EmissionTest) -> object:
    return test.get("vehicle_id") or test


def _seems_adjusted(test: EmissionTest) -> bool:
    """A reading would move all of its values, so one that is right as it stands rules that out."""
    checks = []
    for quantity in TEST_VALUES.values():
        reported = test.reported(quantity)
        if reported is None or (recomputed := test.recomputed(quantity)) is None:
            continue
        if reported == recomputed:
            return False
        with verdicts_only():
            checks.append(judge(test.id, quantity, test.row, test.plan(quantity), test, reported))
    return any(map(_fits_a_reading, checks))


def _fits_a_reading(check: Check) -> bool:
    formula, reported, value = check.trail.formula, check.reported, check.recomputed
    if check.status is not Status.DISCREPANCY or not (formula and formula.step):
        return False
    assert reported is not None
    assert value is not None
    return bool(miles_that_fit(reported, (value, value), check.trail.quantity, formula.step))
