"""A vehicle's values: its FTP and HFET combined, and its 5-cycle city and highway values."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

import attrs

from ..._engine.binding import IfFilled, UnlawfulWay, make_plan
from ..._engine.causes import Candidate
from ..._engine.explanation import verdicts_only
from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Check, Status, reworded
from ..._model.formulas import NOWHERE, Formula
from ..._model.notices import Notice
from ..._model.numbers import TENTH, round_to
from ..._model.quantities import Calculated
from ..._model.rows import Obstacle, Row
from ..emission_tests.assembly import all_tests
from ..emission_tests.confirmatory import Confirmations
from ..emission_tests.record import EmissionTest
from ..emission_tests.table import CYCLES, is_calculator
from .alternatives import (
    allowances,
    averaging_mistakes,
    best_way,
    blank_year,
    each_test_omitted,
    five_cycle_mistakes,
    worth_omitting,
)
from .choices import USUAL_WAY, LawfulChoices
from .litmus import Litmus
from .mistakes import Mistake
from .quantities import (
    CITY_MPG,
    FIVE_CYCLE_VALUES,
    HIGHWAY_MPG,
    STATED_INPUTS,
    TWO_CYCLE_VALUES,
    ByMethod,
)
from .table import METHOD
from .vehicle import Vehicle
from .vehicles import Vehicles

_SIDES = [CITY_MPG, HIGHWAY_MPG]


def check(audit: Audit) -> Iterator[Check | Notice]:
    tests, vehicles = audit[all_tests], audit[Vehicles]
    tables = {test.row.table for test in tests}
    columns = {quantity.column for quantity in TWO_CYCLE_VALUES}
    if any(is_calculator(table) or not columns.isdisjoint(table.headers) for table in tables):
        for vehicle in vehicles.vehicles:
            yield from audit.judged(_VehicleAudit(vehicle, audit).combined)
        for test in tests:
            if test not in vehicles.of_test:
                yield from _without_vehicle(test)
    if audit.submission.has("tests", "phase", "bag1_mpg") or audit.submission.rows("five_cycle"):
        for vehicle in vehicles.vehicles:
            yield from audit.judged(_VehicleAudit(vehicle, audit).five_cycles)


def _without_vehicle(test: EmissionTest) -> Iterator[Check]:
    problem = "It belongs on a whole test's row, with a vehicle_id to pair the two cycles."
    for quantity in TWO_CYCLE_VALUES:
        if quantity.column in test.values:
            obstacles = [Obstacle(rules.MISSING_INPUT, problem)]
            yield obstructed(test.id, quantity, test.row, obstacles, None, test.reported(quantity))


@attrs.frozen
class _VehicleAudit:
    vehicle: Vehicle
    audit: Audit

    def combined(self) -> Iterator[Check]:
        for quantity in TWO_CYCLE_VALUES:
            column = quantity.column
            rows = [test.row for test in self.vehicle.tests]
            stated = {row.values[column]: row for row in rows if column in row.values}
            asked = [row for row in rows if column in row.table.headers or is_calculator(row.table)]
            if not asked:
                continue
            reported, row = next(iter(stated.items()), (None, asked[0]))
            if len(stated) > 1:
                problem = f"the vehicle's rows give different values of {column}. Keep one."
                reported = Obstacle(rules.CONFLICT, problem, row.source(column))
            # Appendix II gives the combined mpg to 0.1; 600.206 carries it to 0.0001.
            finer = isinstance(reported, Decimal) and reported != round_to(reported, TENTH)
            check = self._judge(quantity if finer else _to_a_tenth(quantity), row, reported)
            if stated or check.status is Status.COMPUTED:
                yield check

    def five_cycles(self) -> Iterator[Check | Notice]:
        row = self.vehicle.row
        return self._submitted(row) if row else self._unsubmitted()

    def _unsubmitted(self) -> Iterator[Check | Notice]:
        """With no row in `five_cycle`, compute whatever its tests are enough for."""
        vehicle = self.vehicle
        if not vehicle.has_run(["us06"]):
            return
        row, methods = vehicle.tests[0].row, [("modified", [HIGHWAY_MPG])]
        if vehicle.has_run(CYCLES):
            methods.insert(0, ("full", _SIDES))
        for method, quantities in methods:
            by_method = ByMethod(vehicle, method, USUAL_WAY)
            if all(quantity.formula(by_method).attempt() for quantity in quantities):
                for check in (self._judge(quantity, row, None, method) for quantity in quantities):
                    finding = f"{check.trail.finding} It is by the {method} 5-cycle method."
                    yield reworded(check, finding)
                yield from self._litmus(row, None)
                return

    def _submitted(self, row: Row) -> Iterator[Check | Notice]:
        vehicle, values = self.vehicle, row.values
        quantities = [q for q in FIVE_CYCLE_VALUES if q.column in row.table.headers] or _SIDES
        unusable = row.unusable or vehicle.misspelled
        cells = (unusable, row.lacks("vehicle_id"), *map(values.get, ("method", "model_year")))
        if faults := [cell for cell in cells if isinstance(cell, Obstacle)]:
            wanted = [q for q in quantities if q.column in values] or quantities[:2]
            yield from (
                obstructed(vehicle.id, quantity, row, faults, None, row.get(quantity.column))
                for quantity in wanted
            )
            return
        method = row.get("method") or "full"

        def judge_all(way: str) -> list[Check]:
            return [self._judge(q, row, values.get(q.column), method, way) for q in quantities]

        with verdicts_only():
            best = best_way(vehicle.samplings, judge_all)
        for quantity, check in zip(quantities, judge_all(best), strict=True):
            if (
                quantity in (*_SIDES, quantities[0])
                or check.recomputed
                or quantity.column in values
            ):
                yield check
        yield from self._litmus(row, row.get("method"))
        if vehicle.tests:
            yield from self._stated_beside_tests(row)

    def _stated_beside_tests(self, row: Row) -> Iterator[Check]:
        from_tests = ByMethod(self.vehicle, "", USUAL_WAY)
        for quantity in STATED_INPUTS:
            stated = row.get(quantity.column)
            if stated and quantity.formula(from_tests).attempt() is not None:
                yield self._judge(quantity, row, stated)

    def _litmus(self, row: Row, method: str | None) -> Iterator[Check | Notice]:
        vehicle, litmus = self.vehicle, self.audit[Litmus]
        if method is None and not litmus.of_vehicle(vehicle, vehicle.model_year):
            return
        found = litmus.check(vehicle.id, row, (vehicle,), vehicle.fuel, method, vehicle.model_year)
        # A label that rests on the vehicle raises the same question for itself.
        has_labels = bool(self.audit.submission.rows("labels"))
        yield from (each for each in found if isinstance(each, Check) or not has_labels)

    def _judge(
        self,
        quantity: Calculated[ByMethod],
        row: Row,
        reported: Decimal | Obstacle | None,
        method: str = "",
        sampling: str = "",
    ) -> Check:
        vehicle = self.vehicle
        usual = LawfulChoices(sampling=sampling) if sampling else USUAL_WAY

        def lawful(choices: LawfulChoices) -> Formula:
            return quantity.formula(ByMethod(vehicle, method, choices))

        def value(mistake: Mistake) -> Formula:
            return quantity.formula(ByMethod(vehicle, method, usual, mistake))

        def blanks(_: object) -> Iterator[IfFilled]:
            if vehicle.model_year is None:
                yield from blank_year(value, self.audit.model_years)
            if "method" in row.values:
                return
            for other in METHOD.choices:
                result = quantity.formula(ByMethod(vehicle, other, usual)).attempt()
                yield IfFilled("method", f"the {method} method was applied", other, result)

        def unlawful() -> Iterator[UnlawfulWay]:
            if quantity.opposite:
                for way in vehicle.samplings:
                    yield UnlawfulWay(lawful(LawfulChoices(sampling=way)), "methods-mixed", way)

        def mistakes(*_: object) -> Iterator[Candidate]:
            if quantity.opposite:
                yield from five_cycle_mistakes(value)
                swapped = quantity.opposite(ByMethod(vehicle, method, usual))
                yield Candidate("cycles-swapped", swapped.attempt())
            yield from averaging_mistakes(value)
            yield from each_test_omitted(value, worth_omitting(vehicle.tests))

        others = (
            allowances([vehicle], vehicle.model_year, self.audit[Confirmations]) if reported else ()
        )
        permitted = ((lawful(attrs.evolve(other, sampling=sampling)), why) for other, why in others)
        plan = make_plan(
            lawful(usual), NOWHERE, permitted, fuel=vehicle.fuel_name, model_year=vehicle.model_year
        )
        plan = attrs.evolve(plan, unlawful=unlawful, blanks=blanks)
        return judge(vehicle.id, quantity, row, plan, NOWHERE, reported, mistakes)


def _to_a_tenth(quantity: Calculated[ByMethod]) -> Calculated[ByMethod]:
    return attrs.evolve(quantity, formula=lambda by: attrs.evolve(quantity.formula(by), step=TENTH))
