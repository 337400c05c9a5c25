"""A vehicle's values: its FTP and HFET combined, and its 5-cycle city and highway values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import product

import attrs

from .._calculation import label_equations as eq
from .._calculation.binding import make_plan
from .._calculation.garage import Vehicles
from .._calculation.trials import EmissionTest
from .._calculation.vehicles import SYMBOLS, TWO_CYCLE, Choices, Vehicle
from .._model import rules
from .._model.formulas import NOWHERE, Formula, apply, missing
from .._model.numbers import ONE, TENTH, round_to
from .._model.results import Check, Notice, Status
from .._model.rows import Obstacle, Row
from .._submission.schema import FIVE_CYCLE_INPUTS, FIVE_CYCLE_QUANTITIES
from .alternatives import allowances, carried_from_tests, each_test_omitted, five_cycle_mistakes
from .causes import Candidate
from .confirmatory import Confirmations
from .litmus import check_method
from .values import is_calculator
from .verdict import Terms, judge, obstructed

_COMBINED = {"combined_mpg": eq.combined_mpg, "combined_cree": eq.combined_emission}
_SIDES = ["city_mpg", "highway_mpg"]
_WORST_FIRST = (Status.NOT_CHECKED, Status.DISCREPANCY, Status.WITHIN_ROUNDING)


def check_vehicles(
    vehicles: Vehicles,
    tests: Sequence[EmissionTest],
    rows: Sequence[Row],
    confirmations: Confirmations,
) -> Iterator[Check | Notice]:
    tables = {test.row.table for test in tests}
    columns = {f"reported_{quantity}" for quantity in _COMBINED}
    if any(is_calculator(table) or not columns.isdisjoint(table.headers) for table in tables):
        for vehicle in vehicles.vehicles:
            yield from _VehicleAudit(vehicle, confirmations).combined()
        for test in tests:
            if test not in vehicles.of_test:
                yield from _without_vehicle(test)
    if rows or any(not {"phase", "bag1_mpg"}.isdisjoint(table.headers) for table in tables):
        for vehicle in vehicles.vehicles:
            audit = _VehicleAudit(vehicle, confirmations)
            yield from audit.submitted(vehicle.row) if vehicle.row else audit.unsubmitted()


def _without_vehicle(test: EmissionTest) -> Iterator[Check]:
    problem = "It belongs on a whole test's row, with a vehicle_id to pair the two cycles."
    for quantity in _COMBINED:
        if f"reported_{quantity}" in test.values:
            obstacles = [Obstacle(rules.MISSING_INPUT, problem)]
            yield obstructed(test.id, quantity, test.row, obstacles, None, test.reported(quantity))


@attrs.frozen
class _VehicleAudit:
    vehicle: Vehicle
    confirmations: Confirmations

    def combined(self) -> Iterator[Check]:
        for quantity in _COMBINED:
            column = f"reported_{quantity}"
            rows = [test.row for test in self.vehicle.tests]
            stated = {row.values[column]: row for row in rows if column in row.values}
            asked = [row for row in rows if column in row.table.headers or is_calculator(row.table)]
            if not asked:
                continue
            reported, row = next(iter(stated.items()), (None, asked[0]))
            if len(stated) > 1:
                problem = f"the vehicle's rows give different values of {column}. Keep one."
                reported = Obstacle(rules.CONFLICT, problem, row.source(column))
            check = self._combined(quantity, row, reported)
            if stated or check.status is Status.COMPUTED:
                yield check

    def unsubmitted(self) -> Iterator[Check]:
        """With no row in `five_cycle`, compute whatever its tests are enough for."""
        vehicle = self.vehicle
        if not any(test.get("cycle") == "us06" for test in vehicle.tests):
            return
        row = vehicle.tests[0].row
        for method, quantities in (("full", _SIDES), ("modified", _SIDES[1:])):
            checks = [self._five_cycle(q, row, None, method, Choices()) for q in quantities]
            if all(check.status is Status.COMPUTED for check in checks):
                for check in checks:
                    finding = f"{check._finding} It is by the {method} 5-cycle method."
                    yield attrs.evolve(check, finding=finding)
                allowed = check_method(vehicle.id, row, [vehicle], None, vehicle.model_year)
                yield from [allowed] if isinstance(allowed, Check) else []
                return

    def submitted(self, row: Row) -> Iterator[Check | Notice]:
        vehicle = self.vehicle
        quantities = [q for q in FIVE_CYCLE_QUANTITIES if f"reported_{q}" in row.table.headers]
        quantities = quantities or _SIDES
        cells = (
            row.unusable,
            row.lacks("vehicle_id"),
            *map(row.values.get, ("method", "model_year")),
        )
        if faults := [cell for cell in cells if isinstance(cell, Obstacle)]:
            wanted = [q for q in quantities if row.reported(q) is not None] or quantities[:2]
            yield from (obstructed(vehicle.id, quantity, row, faults) for quantity in wanted)
            return
        method = row.get("method") or "full"
        # Either way of taking four bags is permitted, but all of a vehicle's values must share one.
        attempts = [
            [
                self._five_cycle(q, row, row.reported(q), method, Choices(sampling=way))
                for q in quantities
            ]
            for way in vehicle.samplings
        ]
        best = min(
            attempts, key=lambda checks: [sum(c.status is s for c in checks) for s in _WORST_FIRST]
        )
        for check in best:
            wanted_anyway = check.quantity in (*_SIDES, quantities[0])
            if wanted_anyway or check.recomputed or row.reported(check.quantity) is not None:
                yield check
        if found := check_method(vehicle.id, row, [vehicle], row.get("method"), vehicle.model_year):
            yield found
        for name, measure in product(FIVE_CYCLE_INPUTS if vehicle.tests else (), SYMBOLS):
            if row.get(f"{name}_{measure}") is not None:
                yield from self._stated_input(row, name, measure)

    def _stated_input(self, row: Row, name: str, measure: str) -> Iterator[Check]:
        """An input on the row stands in for the vehicle's tests, so it must agree with them."""
        column = f"{name}_{measure}"

        def value(choices: Choices) -> Formula:
            choices = attrs.evolve(choices, tests_only=True)
            return self.vehicle.value(name, measure, choices, for_bags=True) or missing(column)

        if value(Choices()).attempt() is not None:
            coarsest = TENTH if measure == "mpg" else ONE
            yield self._judge(column, row, row.values[column], value, Choices(), coarsest)

    def _combined(self, quantity: str, row: Row, reported: Decimal | Obstacle | None) -> Check:
        rule, measure = _COMBINED[quantity], quantity.removeprefix("combined_")
        # Appendix II gives the combined mpg to 0.1; 600.206 carries it to 0.0001.
        finer = isinstance(reported, Decimal) and reported != round_to(reported, TENTH)

        def value(choices: Choices) -> Formula:
            sides = (
                self.vehicle.value(cycle, measure, choices, for_bags=False)
                or missing(f"a test on the {cycle.upper()} cycle")
                for cycle in TWO_CYCLE.values()
            )
            return apply(rule, *sides, step=rule.step if finer else TENTH)

        return self._judge(quantity, row, reported, value, Choices(), TENTH)

    def _five_cycle(
        self,
        quantity: str,
        row: Row,
        reported: Decimal | Obstacle | None,
        method: str,
        choices: Choices,
    ) -> Check:
        side, measure = quantity.split("_")

        def value(choices: Choices, side: str = side) -> Formula:
            return self.vehicle.five_cycle(side, measure, method, choices)

        def mistakes() -> Iterator[Candidate]:
            yield from five_cycle_mistakes(value)
            other_side = "highway" if side == "city" else "city"
            yield Candidate("cycles-swapped", value(choices, other_side).attempt())
            for way in self.vehicle.samplings:
                yield Candidate("methods-mixed", value(Choices(sampling=way)).attempt(), way)

        return self._judge(quantity, row, reported, value, choices, ONE, mistakes)

    def _judge(
        self,
        quantity: str,
        row: Row,
        reported: Decimal | Obstacle | None,
        value: Callable[[Choices], Formula],
        choices: Choices,
        coarsest: Decimal,
        more: Callable[[], Iterator[Candidate]] = lambda: iter(()),
    ) -> Check:
        vehicle = self.vehicle

        def mistakes(scope: object, quantity: str) -> Iterator[Candidate]:
            yield from more()
            yield from each_test_omitted(value, vehicle.tests, choices)
            yield carried_from_tests(value, vehicle.tests, choices)

        others = allowances([vehicle], vehicle.model_year, self.confirmations) if reported else ()
        permitted = [
            (value(attrs.evolve(other, sampling=choices.sampling)), why) for other, why in others
        ]
        plan = make_plan(value(choices), NOWHERE, permitted, fuel=vehicle.fuel_name)
        terms = Terms(rules.LABEL_DIFFERS, mistakes, coarsest)
        return judge(vehicle.id, quantity, row, plan, NOWHERE, reported, terms)
