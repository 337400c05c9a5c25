"""Sorting tests and `five_cycle` rows into vehicles."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from ..._engine.topics import Audit
from ..._host.registry import Registry
from ..._model import rules
from ..._model.rows import Obstacle, Row
from ..._model.text import NearMisses, loose, quoted
from ..columns import stated_fuel
from ..emission_tests.assembly import all_tests
from ..emission_tests.excerpts import Excerpts
from ..emission_tests.planning import Calculation
from ..emission_tests.record import EmissionTest
from .pairing import Pairing
from .vehicle import Vehicle


class Vehicles:
    """Each is an id, a configuration and the fuel of a label."""

    def __init__(self, audit: Audit) -> None:
        self._tests, self._registry = audit[all_tests], audit.registry
        self._audit, self._excerpts = audit, audit[Excerpts]
        self._rows = audit.submission.rows("five_cycle")

    @cached_property
    def vehicles(self) -> list[Vehicle]:
        return [vehicle for group in self._by_name.values() for vehicle in group]

    @cached_property
    def of_test(self) -> dict[EmissionTest, Vehicle]:
        return {test: vehicle for vehicle in self.vehicles for test in vehicle.tests}

    @cached_property
    def near(self) -> NearMisses:
        return NearMisses(self._by_name)

    @cached_property
    def of_test_group(self) -> dict[object, list[Vehicle]]:
        found: dict[object, list[Vehicle]] = defaultdict(list)
        for vehicle in self.vehicles:
            if group := vehicle.get("test_group"):
                found[loose(str(group))].append(vehicle)
        return found

    @property
    def unplaced(self) -> list[EmissionTest]:
        """Whole tests that name no vehicle."""
        return [t for t in self._tests if not t.phase and t.get("vehicle_id") is None]

    def find(self, name: str, configuration: str | None = None) -> list[Vehicle]:
        return _matching(self._by_name.get(name, []), configuration)

    @property
    def pairing(self) -> Pairing:
        return self._sorted[1]

    @property
    def _by_name(self) -> dict[str, list[Vehicle]]:
        return self._sorted[0]

    @cached_property
    def _sorted(self) -> tuple[dict[str, list[Vehicle]], Pairing]:
        named: dict[str, list[EmissionTest]] = {}
        for test in self._tests:
            name, unusable = test.get("vehicle_id"), test.unusable
            if name is not None and not test.phase and (unusable is None or unusable.invalid):
                named.setdefault(name, []).append(test)
        by_name = {
            name: _sort_into_vehicles(name, group, self._registry) for name, group in named.items()
        }
        near = NearMisses(list(by_name))
        for row in self._rows:
            self._attach(row, by_name, near)
        strays = [t for t in self._tests if t.row.faults and t.row.fault("vehicle_id")]
        for group in by_name.values():
            _assign_ids(group)
            for vehicle in group:
                vehicle.strays, vehicle.current = strays, self._excerpts.current
        return by_name, Pairing(self._audit, [each for group in by_name.values() for each in group])

    def _attach(self, row: Row, by_name: dict[str, list[Vehicle]], near: NearMisses) -> None:
        name = row.get("vehicle_id") or str(row.source())
        fuel = stated_fuel(row, self._registry)
        configuration = row.get("configuration")
        group = by_name.setdefault(name, [])
        fitting = [
            vehicle
            for vehicle in _matching(group, configuration)
            if vehicle.row is None and fuel in (None, vehicle.fuel)
        ]
        if len({vehicle.configuration for vehicle in fitting}) == 1:
            fitting[0].row = row
        else:
            misspelled = _misspelled(row, name, group, near)
            group.append(Vehicle(name, configuration, fuel, row=row, misspelled=misspelled))


def _misspelled(row: Row, name: str, group: Sequence[Vehicle], near: NearMisses) -> Obstacle | None:
    """Return the fault of a row that joins no tested vehicle, if it nearly names one."""
    tested = [vehicle for vehicle in group if vehicle.tests]
    configurations = NearMisses(filter(None, (each.configuration for each in tested)))
    misses = {
        "vehicle_id": "" if tested else near.sentence(name),
        "configuration": configurations.sentence(row.get("configuration") or ""),
    }
    for column, miss in misses.items():
        if miss:
            problem = f"no test has {quoted(row.get(column))}.{miss} Spell them alike."
            return Obstacle(rules.BAD_REFERENCE, problem, row.source(column))
    return None


def _sort_into_vehicles(
    name: str, tests: Sequence[EmissionTest], registry: Registry
) -> list[Vehicle]:
    """A blank or bad cell does not make another vehicle: leaving its test out would hide it."""

    configurations = [test.get("configuration") for test in tests]
    if len(stated := set(configurations) - {None}) == 1:
        configurations = [stated.pop()] * len(tests)

    fuels = [
        registry.for_label(t.calculation.owner.fuel)
        if isinstance(t.calculation, Calculation)
        else None
        for t in tests
    ]
    # A dual-fuel vehicle's label is for its conventional fuel, so that one comes first.
    kinds = sorted(dict.fromkeys(filter(None, fuels)), key=lambda fuel: not fuel.conventional)
    found: dict[object, Vehicle] = {}
    for test, configuration, own in zip(tests, configurations, fuels, strict=True):
        fuel = own or next(iter(kinds), None)
        vehicle = Vehicle(name, configuration, fuel)
        found.setdefault((configuration, fuel), vehicle).tests.append(test)
    return sorted(found.values(), key=lambda each: kinds.index(each.fuel) if each.fuel else 0)


def _matching(vehicles: Sequence[Vehicle], configuration: str | None) -> list[Vehicle]:
    same = [v for v in vehicles if v.configuration == configuration]
    return same or [v for v in vehicles if None in (configuration, v.configuration)]


def _assign_ids(group: list[Vehicle]) -> None:
    """The vehicle's id alone where that is enough, and otherwise as much more as it takes."""
    several = len({vehicle.configuration for vehicle in group}) > 1
    uses: Counter[str] = Counter()
    for vehicle in group:
        vehicle.id = vehicle.name
        if several and vehicle.configuration:
            vehicle.id += f"/{vehicle.configuration}"
        uses[vehicle.id] += 1
        if uses[vehicle.id] > 1 and vehicle.fuel:
            vehicle.id += f" ({vehicle.fuel.name})"
