"""From the rows of `tests` to tests that know how to calculate themselves."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache, partial
from operator import attrgetter

from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model.editions import default_edition
from ..._model.fuels import Case
from ..._model.rows import Obstacle, Row, Table
from ..._model.text import key
from ..bags.checks import weighed_bags
from ..fuel_batches.batches import FuelBatches
from . import blank_odometer, emissions
from .emission_data import link_emission_data_vehicles, share_factors
from .from_bags import link_bags, phases_only_in
from .mileage import needs_adjusting
from .phases import group, link_phases, measurement_columns
from .planning import Calculation
from .record import EmissionTest

# A fault in one of these leaves it unknown which record or which equation is meant.
_DECISIVE = ("test_id", "phase", "fuel", "model_year", "edition")


def all_tests(audit: Audit) -> list[EmissionTest]:
    fuel_batches = audit[FuelBatches]
    measurements = cache(partial(measurement_columns, audit.registry))
    rows, bags = audit.submission.rows("tests"), audit[weighed_bags]
    rows = [*rows, *phases_only_in(bags, rows)] if bags else rows
    has = partial(audit.submission.has, "tests")
    has_phases = bool(bags) or has("phase")
    phase_rows = _phase_rows(rows) if has_phases else {}
    tests = _tests(rows, phase_rows, lambda own: measurements(_fuel(own, fuel_batches)))
    if has("confirms"):
        _inherit_from_originals(tests)
    owners, pollutants_of = [], cache(attrgetter("fuel.pollutants"))
    for test in tests:
        owners.append(owner := _owner(test, fuel_batches))
        if type(owner) is Owner:
            test.pollutants = pollutants_of(owner)
            if batch := fuel_batches.batch_for(test, owner):
                test.batch, test.links = batch, batch.links
    if bags:
        link_bags(tests, bags)
    if has_phases:
        for test in tests:
            if test.phases:
                link_phases(test)
    pollutants = {name for each in audit.registry.owners for name in pollutants_of(each)}
    if has(*(column for name in pollutants for column in emissions.factors_of(name))):
        share_factors(tests)
    if has("emission_data_vehicle"):
        link_emission_data_vehicles(tests)
    calculation_of = audit.everyone[Calculations].of
    for test, owner in zip(tests, owners, strict=True):
        test.calculation = calculation_of(test, owner) if isinstance(owner, Owner) else owner
    if has(blank_odometer.COLUMN):
        for test in list(blank_odometer.lacking_a_reading(tests)):
            _without_a_reading(test, calculation_of)
    return tests


def _without_a_reading(
    test: EmissionTest, calculation_of: Callable[[EmissionTest, Owner], Calculation]
) -> None:
    for part in test.with_phases:
        if isinstance(part.calculation, Calculation):
            part.values = {**part.values, blank_odometer.COLUMN: blank_odometer.NO_READING}
            part.calculation = calculation_of(part, part.calculation.owner)


def _phase_rows(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """By the id of their test."""
    found: dict[str, list[Row]] = {}
    for row in rows:
        if "phase" in row.values and row.get("phase") and row.get("test_id"):
            found.setdefault(row.values["test_id"], []).append(row)
    return found


def _tests(
    rows: Sequence[Row],
    phase_rows: Mapping[str, list[Row]],
    measurements: Callable[[list[Row]], Collection[str]],
) -> list[EmissionTest]:
    """In the order of the rows, but with each test's phases straight after it."""
    wholes = {row.get("test_id") for row in rows if "phase" not in row.values} if phase_rows else ()
    tests: list[EmissionTest] = []
    for row in rows:
        values = row.values
        test_id = values.get("test_id")
        if type(test_id) is not str:
            tests.append(EmissionTest(str(row.source()), row, values))
        elif "phase" not in values:
            whole = EmissionTest(test_id, row, values)
            tests += (
                group(
                    test_id, whole, phase_rows[test_id], measurements([row, *phase_rows[test_id]])
                )
                if test_id in phase_rows
                else [whole]
            )
        elif isinstance(values["phase"], Obstacle):
            tests.append(EmissionTest(f"{test_id}/row {row.number}", row, values))
        elif test_id not in wholes and row is phase_rows[test_id][0]:
            tests += group(test_id, None, phase_rows[test_id], measurements(phase_rows[test_id]))
    return tests


def _fuel(rows: list[Row], fuel_batches: FuelBatches) -> str | None:
    named = (row.get("fuel") or fuel_batches.fuel_of(row.get("fuel_batch")) for row in rows)
    return next(filter(None, named), None)


def _inherit_from_originals(tests: list[EmissionTest]) -> None:
    """A confirmatory test is of the same vehicle and cycle as the test that it repeats."""
    repeats = [test for test in tests if "confirms" in test.values]
    by_id = {test.id: test for test in tests} if repeats else {}
    for test in repeats:
        if original := by_id.get(test.get("confirms")):
            names = ("vehicle_id", "configuration", "cycle")
            inherited = {name: original.values[name] for name in names if original.get(name)}
            test.values = inherited | {**test.values}


def _owner(test: EmissionTest, fuel_batches: FuelBatches) -> Owner | Obstacle:
    row, values = test.row, test.values
    if unusable := row.unusable or test.conflict:
        return unusable
    if row.faults or values is not row.values:
        for name in _DECISIVE:
            if isinstance(fault := values.get(name), Obstacle):
                return fault
    if "fuel" not in values and (fuel := fuel_batches.fuel_of(test.get("fuel_batch"))):
        test.values = values = {**values, "fuel": fuel}
    if "test_id" not in values or "fuel" not in values:
        blank = row.lacks("test_id") or row.lacks("fuel")
        assert blank is not None
        return blank
    return fuel_batches.owner_of(values["fuel"])


def _selecting(table: Table, owner: Owner) -> tuple[str, ...]:
    columns = (*owner.fuel.columns, *emissions.COLUMNS.values())
    return tuple({c.name: None for c in columns if c.selects and c.name in table.headers})


class Calculations:
    """Tests that a plugin could not tell apart share one calculation."""

    def __init__(self, audit: Audit) -> None:
        self._edition, self._selecting = audit.options.edition, cache(_selecting)
        self._known: dict[object, Calculation] = {}

    def of(self, test: EmissionTest, owner: Owner) -> Calculation:
        values, batch, get = test.values, test.batch, test.values.get
        selecting = self._selecting(test.row.table, owner)
        identity = (
            values["fuel"],
            tuple(values),
            batch and batch.properties,
            (batch is not None and test.links is batch.links) or tuple(test.links),
            get("model_year"),
            get("edition"),
            get("cycle"),
            test.phase,
            "odometer_mi" in values and needs_adjusting(values["odometer_mi"]),
            # By their text, because a standard of 0.070 is not one of 0.07.
            selecting and tuple([repr(get(name)) for name in selecting]),
        )
        calculation = self._known.get(identity)
        if calculation is None:
            calculation = self._known[identity] = self._new(test, owner, selecting)
        return calculation

    def _new(self, test: EmissionTest, owner: Owner, selecting: tuple[str, ...]) -> Calculation:
        values, properties = test.values, test.batch.properties if test.batch else None
        pinned = self._edition or test.get("edition")
        choices = {name: test.get(name) for name in selecting if test.get(name) is not None}
        pollutants = {
            name for name in test.pollutants if emissions.is_measured(name, values, test.links)
        }
        case = Case(
            fuel=owner.fuel.name,
            fuel_as_written=key(values["fuel"]),
            edition=pinned or default_edition(test.get("model_year")),
            model_year=test.get("model_year"),
            cycle=test.get("cycle"),
            phase=test.phase,
            given=frozenset({*values, *pollutants, *(properties.given if properties else ())}),
            choices={**(properties.choices if properties else {}), **choices},
        )
        return Calculation(owner, case, bool(pinned), test)
