"""A test and its bags: the grams that it takes from them, or is checked against."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs

from ..._engine.binding import make_plan, reading
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Check, reworded
from ..._model.formulas import Figure, Formula, apply, missing
from ..._model.numbers import last_digit, plain
from ..._model.rows import Obstacle, Row
from ..bags.checks import Weighed
from ..columns import DISTANCE
from . import emissions
from .phase_checks import gravest
from .phases import phase_name
from .quantities import AGAINST_BAGS
from .record import EmissionTest
from .weighting import per_mile


def phases_only_in(bags: Sequence[Weighed], rows: Sequence[Row]) -> list[Row]:
    """Return a row of `tests` for each phase of a listed test that only its bags tell of."""
    cycles: dict[str, str | None] = {}
    for row in rows:
        cycles[row.get("test_id")] = cycles.get(row.get("test_id")) or row.get("cycle")

    def place(row: Row) -> tuple[str, str | None]:
        return row.get("test_id"), phase_name(cycles.get(row.get("test_id")), row.get("phase"))

    listed = set(map(place, rows))
    own = (each.bag.row for each in bags if each.bag.row.get("test_id") in cycles)
    return [
        Row(
            row.table,
            row.number,
            {name: row.values[name] for name in _OF_A_PHASE if name in row.values},
            owner=row.owner,
        )
        for row in own
        if row.get("phase") and place(row) not in listed
    ]


_OF_A_PHASE = ("test_id", "phase", "distance_mi")


def _pairs(
    tests: Sequence[EmissionTest], bags: Sequence[Weighed]
) -> Iterator[tuple[EmissionTest, Weighed]]:
    wholes = {test.id: test for test in tests if not test.phase}
    for each in bags:
        row = each.bag.row
        if (test := wholes.get(row.get("test_id"))) and not row.fault("phase"):
            phase = phase_name(test.get("cycle"), row.get("phase"))
            if part := test.phases.get(phase) if phase else test:
                yield part, each


def link_bags(tests: Sequence[EmissionTest], bags: Sequence[Weighed]) -> None:
    """Give each test or phase the distance and the grams that it does not state."""
    for test, (bag, _, masses) in _pairs(tests, bags):
        if "distance_mi" in bag.row.values and "distance_mi" not in test.values:
            test.values = {**test.values, "distance_mi": bag.row.values["distance_mi"]}
        _compare_distances(test, bag.row)
        lacking = (gas for gas in masses if {gas, f"{gas}_g"}.isdisjoint(test.values))
        test.links = {**test.links, **{f"{gas}_g": masses[gas] for gas in lacking}}


def _compare_distances(test: EmissionTest, bag: Row) -> None:
    own, other = test.get("distance_mi"), bag.get("distance_mi")
    if own and other and abs(own - other) > max(last_digit(own), last_digit(other)) / 2:
        problem = (
            f"it differs from the {plain(own)} in {test.row.source('distance_mi')}. Correct one."
        )
        fault = bag.refusal("distance_mi", rules.CONFLICT, problem)
        test.values = {**test.values, "distance_mi": fault}


def disputed_distances(tests: Sequence[EmissionTest]) -> Iterator[Obstacle]:
    """Yield the fault of each bag whose distance is not that of its test."""
    for test in tests:
        distance = test.values.get("distance_mi")
        if isinstance(distance, Obstacle) and distance.refused:
            yield distance


def check_against_bags(tests: Sequence[EmissionTest], bags: Sequence[Weighed]) -> Iterator[Check]:
    """Yield one verdict for each test or phase that states emissions of its own."""
    for test, (_, _, masses) in _pairs(tests, bags):
        checks = [
            _against(test, gas, column, mass)
            for gas, mass in sorted(masses.items(), key=lambda item: item[0] != "co2")
            for column in (f"{gas}_g", gas)
            if test.get(column) is not None and not mass.facts(test).obstacles
        ]
        if checks and not test.unusable:
            yield gravest(checks)


def _against(test: EmissionTest, gas: str, column: str, mass: Formula) -> Check:
    formula: Formula = Figure(formula=mass, symbol=mass.symbol, unit="g")
    if column == gas:
        miles = reading(DISTANCE) if "distance_mi" in test.values else missing("distance_mi")
        formula = apply(per_mile, mass, miles, symbol=emissions.column_of(gas).symbol)
    quantity, plan = (
        attrs.evolve(AGAINST_BAGS, column=column),
        make_plan(formula, test, fuel=test.fuel),
    )
    check = judge(test.id, quantity, test.row, plan, test, test.values[column])
    return reworded(check, check.trail.finding and f"{gas.upper()}: {check.trail.finding}")
