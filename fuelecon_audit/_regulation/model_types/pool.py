"""The tested vehicles that a model type's values rest on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import islice

from ..._engine.reliance import remembered, remembered_property
from ..._engine.topics import Audit
from ..._model.fuels import Fuel
from ..._model.rows import Obstacle
from ..emission_tests.confirmatory import Confirmations
from ..emission_tests.record import EmissionTest
from ..five_cycle.alternatives import MOST_OMITTED, allowances, worth_omitting
from ..five_cycle.choices import LawfulChoices
from ..five_cycle.vehicle import Vehicle
from .sales import Node
from .table import LEVELS


class Pool:
    """Model types with the same base levels and fuel share one, so that nothing is found twice."""

    def __init__(self, nodes: Sequence[Node], fuel: Fuel | None) -> None:
        self._nodes = nodes
        named = (vehicle for node in nodes for vehicle in node.vehicles)
        self.vehicles = tuple(dict.fromkeys(v for v in named if is_on(v, fuel)))
        self.tests = [test for vehicle in self.vehicles for test in vehicle.tests]
        self.model_year = next(filter(None, (v.model_year for v in self.vehicles)), None)

    @cached_property
    def fuels(self) -> tuple[Fuel | None, ...]:
        return tuple(dict.fromkeys(vehicle.fuel for vehicle in self.vehicles))

    @cached_property
    def unknown_fuel(self) -> Obstacle | None:
        return next(filter(None, (test.unknown_fuel for test in self.tests)), None)

    @remembered_property
    def samplings(self) -> list[str]:
        """Each vehicle's fullest way, and then the others that any of them allows."""
        return ["", *dict.fromkeys(way for each in self.vehicles for way in each.samplings[1:])]

    @cached_property
    def omissions(self) -> tuple[Sequence[EmissionTest], list[Node]]:
        """The tests and the configurations to try leaving out."""
        tests = worth_omitting(self.tests)
        tried = set(tests)
        nodes = (each for node in self._nodes for each in node.descendants())
        lower = (each for each in nodes if each.level in LEVELS[2:] and each.path[-1])
        chosen = (
            node
            for node in lower
            if not node.vehicles or any(not tried.isdisjoint(v.tests) for v in node.vehicles)
        )
        return tests, list(islice(chosen, MOST_OMITTED))


class Pools:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._pool, self.allowances = cache(Pool), remembered(self._allowances)

    def of(self, node: Node, fuel: Fuel | None) -> Pool:
        nodes = node.children.values() if node.level == "model_type" else (node,)
        return self._pool(tuple(nodes), fuel)

    def _allowances(self, pool: Pool, year: int | None) -> list[tuple[LawfulChoices, str]]:
        """Return each other way in which a pool may be averaged, with the reason."""
        return list(allowances(pool.vehicles, year, self._audit[Confirmations]))


def is_on(vehicle: Vehicle, fuel: Fuel | None) -> bool:
    return fuel is None or vehicle.fuel in (None, fuel)
