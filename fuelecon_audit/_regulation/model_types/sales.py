"""The sales table as a tree: base levels, configurations and subconfigurations."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal

import attrs

from ..._engine.topics import Audit
from ..._model import rules
from ..._model.numbers import ZERO
from ..._model.rows import Obstacle, Row
from ..._model.text import quoted
from ..emission_tests.record import EmissionTest
from ..five_cycle.vehicle import Vehicle
from ..five_cycle.vehicles import Vehicles
from .table import LEVELS, STATED

Path = tuple[str, ...]


@attrs.define(eq=False)
class Node:
    """A model type, or what `path` leads to: a base level, a configuration, a subconfiguration."""

    level: str
    path: Path
    rows: list[Row] = attrs.field(factory=list)
    children: dict[str, Node] = attrs.field(factory=dict)
    vehicles: list[Vehicle] = attrs.field(factory=list)

    @property
    def name(self) -> str:
        return "/".join(filter(None, self.path))

    def descendants(self) -> Iterable[Node]:
        yield self
        for child in self.children.values():
            yield from child.descendants()

    def all_vehicles(self) -> list[Vehicle]:
        return list(dict.fromkeys(v for node in self.descendants() for v in node.vehicles))

    def tests(self) -> list[EmissionTest]:
        return [test for vehicle in self.all_vehicles() for test in vehicle.tests]

    def weights(self) -> dict[Node, Decimal]:
        """Each child's sales. A base level serves many model types; each counts only its own."""
        own = set(self.rows)
        return {
            child: sales_of(row for row in child.rows if row in own)
            for child in self.children.values()
        }


def sales_of(rows: Iterable[Row]) -> Decimal:
    return sum((row.get("sales") or ZERO for row in rows), ZERO)


class SalesTree:
    def __init__(self, audit: Audit) -> None:
        rows, vehicles = audit.submission.rows("sales"), audit[Vehicles]
        self.model_types: dict[str, Node] = {}
        self._root = Node("", ())
        self.faults: dict[Row, Obstacle] = {}
        for row in rows:
            tested = self._tested(row, vehicles)
            if fault := _fault(row):
                self.faults[row] = fault
            node = self._root
            for level in LEVELS[1:]:
                name = row.get(level) or ""
                node = node.children.setdefault(name, Node(level, (*node.path, name)))
                node.rows.append(row)
            node.vehicles += [vehicle for vehicle in tested if vehicle not in node.vehicles]
            name, base = row.get("model_type") or "", node.path[0]
            model_type = self.model_types.setdefault(name, Node(LEVELS[0], (name,)))
            model_type.rows.append(row)
            model_type.children[base] = self._root.children[base]

    def find(self, row: Row) -> Node | None:
        """What a row of `labels` is about: the lowest level that it names."""
        path = [row.get(level) or "" for level in LEVELS[1:]]
        while path and not path[-1]:
            path.pop()
        if not path:
            return self.model_types.get(row.get("model_type"))
        node: Node | None = self._root
        for name in path:
            node = node.children.get(name) if node else None
        return node

    def _tested(self, row: Row, vehicles: Vehicles) -> list[Vehicle]:
        tested = []
        for name in filter(None, map(str.strip, (row.get("vehicle_id") or "").split(";"))):
            maker = row.get("manufacturer")
            found = vehicles.find(name, row.get("configuration"), maker) or vehicles.find(
                name, None, maker
            )
            if not found and "/" in name:
                vehicle_id, _, configuration = name.rpartition("/")
                found = vehicles.find(vehicle_id, configuration, maker)
            if len({(vehicle.configuration, vehicle.manufacturer) for vehicle in found}) == 1:
                tested.append(found[0])
                continue
            problem = (
                f"the vehicle {quoted(name)} is ambiguous. Write ID/CONFIGURATION, or its maker."
                if found
                else f"the vehicle {quoted(name)} has no tests and no five_cycle row. Add them, "
                "or separate several vehicles with semicolons."
            )
            row.mark_invalid("vehicle_id", rules.BAD_REFERENCE, problem)
        for name in STATED if tested else ():
            if name in row.values:
                row.mark_invalid(
                    name, rules.CONFLICT, "the row names a vehicle, whose tests are used instead."
                )
        return tested


def _fault(row: Row) -> Obstacle | None:
    optional = [name for name in ("subconfiguration", "vehicle_id") if name in row.values]
    faults = map(row.lacks, (*LEVELS[:3], "sales", *optional))
    return row.unusable or next(filter(None, faults), None)
