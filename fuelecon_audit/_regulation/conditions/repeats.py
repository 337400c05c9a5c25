"""Tests that repeat one another: the retest rule of 40 CFR 600.008(b)(3)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ..._engine.conditions import unmet
from ..._engine.topics import Audit
from ..._engine.what_if import Reach, replacing
from ..._model.checks import Check
from ..._model.numbers import ZERO, last_digit, percent, plain, round_to
from ..._model.rows import Cell
from ..emission_tests.confirmatory import RETEST_AT, Confirmations
from ..emission_tests.quantities import TEST_MPG
from ..emission_tests.record import EmissionTest
from ..five_cycle.choices import USUAL_WAY
from ..five_cycle.pairing import compares_tests
from ..five_cycle.vehicle import Vehicle
from ..five_cycle.vehicles import Vehicles
from ..measures import SIDES
from ..road_load.coefficients import target_of
from .quantities import PAIRED
from .relied import Relied


def check(audit: Audit) -> Iterator[Check]:
    if audit.submission.has("tests", "confirms"):
        later = [c for c in audit.checks if not isinstance(c.trail.scope, EmissionTest)]
        pairs = audit[Vehicles].pairing.comparisons if compares_tests(audit) else ()
        compared = {test for _, comparison in pairs for test in comparison.tests}
        yield from audit[Confirmations].checks(partial(_lowest_is_used, later), compared)
    relied = audit[Relied]
    if not (relied.years or relied.of_vehicles):
        return
    for vehicle in audit[Vehicles].vehicles:
        if len(vehicle.tests) > 1 and any(map(relied.averages, vehicle.tests)):
            yield from audit.judged(partial(_unpaired, vehicle))


def _lowest_is_used(checks: Sequence[Check], tests: Sequence[EmissionTest]) -> bool:
    """Return whether values rest on these tests, and none is better than their lowest gives."""
    lowest = min(test.mpg or ZERO for test in tests)
    cells = {Cell(test.row, TEST_MPG.column): lowest for test in tests}
    reach = Reach(cells)
    with_the_lowest, is_used = replacing(cells, reach), False
    for check in checks:
        formula, scope, reported = check.trail.formula, check.trail.scope, check.reported
        if formula is None or reported is None or not reach.of(formula, scope):
            continue
        value = with_the_lowest.value(formula, scope)
        if value is None:
            return False
        gain = reported - round_to(value, last_digit(reported))
        if gain * check.trail.quantity.measure.favored > 0:
            return False
        is_used = True
    return is_used


def _unpaired(vehicle: Vehicle) -> Iterator[Check]:
    for side in (each for each in SIDES if each.cycle not in vehicle.comparisons):
        alike: dict[object, list[EmissionTest]] = defaultdict(list)
        for test in vehicle.representing(side.cycle, USUAL_WAY, for_bags=False):
            is_own = not (test.row.table.published or test.claim("originator") == "epa")
            if is_own and test.mpg and "confirms" not in test.values:
                # 600.007(b)(2): at another weight or road load, it counts as another vehicle.
                alike[test.get("model_year"), test.get("test_weight"), target_of(test)].append(test)
        for tests in alike.values():
            ranked = sorted(tests, key=lambda test: (test.mpg, test.id))
            low, high = ranked[0].mpg or ZERO, ranked[-1].mpg or ZERO
            if high - low >= RETEST_AT * low:
                finding = (
                    f"{ranked[-1].id} gave {plain(high)} mpg and {ranked[0].id} gave {plain(low)} "
                    f"on the same cycle, which are {percent(high, low)}% apart. If one confirms "
                    "the other, a retest is due."
                )
                cell = Cell(ranked[-1].row, "confirms")
                yield unmet(PAIRED, ranked[-1].id, cell, finding, about=(low, high))
