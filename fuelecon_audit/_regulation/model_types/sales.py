"""The sales table as a tree: base levels, configurations and below."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

import attrs

from ..._engine.topics import Audit
from ..._model import rules
from ..._model.formulas import Cells
from ..._model.fuels import Fuel
from ..._model.numbers import ONE, ZERO
from ..._model.rows import Obstacle, Row
from ..._model.text import NearMisses, quoted
from ..columns import cars_or_trucks, stated_fuel
from ..five_cycle.vehicle import Vehicle
from ..five_cycle.vehicles import Vehicles
from .table import LEVELS, STATED, vehicles_named

Path = tuple[str, ...]


@attrs.define(eq=False)
class Node:
    """A model type, or what `path` leads to: a base level, a configuration, a subconfiguration."""

    level: str
    path: Path
    rows: list[Row] = attrs.field(factory=list)
    children: dict[str, Node] = attrs.field(factory=dict)
    vehicles: dict[Vehicle, None] = attrs.field(factory=dict)
    """Those that its own rows name."""
    parent: Node | None = None
    superseded: dict[Row, dict[str, Obstacle]] = attrs.field(factory=dict)
    """For a subconfiguration: the values that its rows state though they name a tested vehicle."""

    @property
    def name(self) -> str:
        return "/".join(filter(None, self.path))

    def cells_of(self, row: Row) -> Cells:
        """Return what one of its rows states, as far as that may be used."""
        return Cells({**row.values, **self.superseded.get(row, {})}, row=row)

    def descendants(self) -> Iterator[Node]:
        yield self
        for child in self.children.values():
            yield from child.descendants()

    def lineage(self) -> Iterator[Node]:
        """Itself, and each level that it is averaged into, up to its base level."""
        yield self
        if self.parent:
            yield from self.parent.lineage()


def sales_of(rows: Iterable[Row]) -> Decimal:
    return sum((row.get("sales") or ZERO for row in rows), ZERO)


class SalesTree:
    def __init__(self, audit: Audit) -> None:
        rows, vehicles = audit.submission.rows("sales"), audit[Vehicles]
        self.implied = _implied_by_labels(audit.submission.rows("labels"), rows, vehicles)
        """Rows that stand in for those of sales, where a label says whose tests it averages."""
        rows = [*rows, *self.implied]
        self.faults: dict[Row, Obstacle] = {}
        """Why a row cannot be averaged."""
        self.refusals: list[Obstacle] = []
        """Each cell that names an unknown vehicle, or that a vehicle's tests supersede."""
        self.model_types: dict[str, Node] = {}
        self.holding: dict[object, list[Node]] = defaultdict(list)
        """For each test and phase, the subconfigurations in which it counts."""
        self.fuels = {row: stated_fuel(row, audit.registry) for row in rows}
        self.base_levels: dict[str, Node] = {}
        self.built_as: dict[str, set[str]] = defaultdict(set)
        """Whether `production` has each model type as a car, as a truck, or as both."""
        for row in audit.submission.rows("production"):
            if kind := cars_or_trucks(row.get("category")):
                self.built_as[row.get("model_type")].add(kind)
        for row in rows:
            self._add(row, *_tested(row, vehicles, self.fuels[row]))
        self.near = NearMisses([*self.model_types, *self.base_levels])

    def rows(self, node: Node, fuel: Fuel | None) -> list[Row]:
        return [row for row in node.rows if fuel is None or self.fuels[row] in (None, fuel)]

    def weights(self, node: Node, fuel: Fuel | None, fleet: str = "") -> dict[Node, Decimal]:
        """Each child's vehicles. A base level serves many model types; each counts only its own."""
        if not node.children:
            return {}
        below = LEVELS[LEVELS.index(node.level) + 1]
        weights: dict[Node, Decimal] = defaultdict(Decimal)
        for row in self.rows(node, fuel):
            weights[node.children[row.get(below) or ""]] += self.count(row, fleet)
        return weights

    def count(self, row: Row, fleet: str = "") -> Decimal:
        """Return its projected sales or, for a fleet of cars or of trucks, its production there.

        600.510-12(b)(2)(i) and (ii) average the two apart, and by what was actually built.
        """
        if fleet and self._kind_of(row) not in (None, fleet):
            return ZERO
        column = "actual_production" if fleet and "actual_production" in row.values else "sales"
        return row.get(column) or ZERO

    def kinds_served_by(self, test: object) -> set[str | None]:
        """Return whether a test counts for cars or for trucks. None is a row that does not say."""
        return {self._kind_of(row) for node in self.holding.get(test, ()) for row in node.rows}

    def _kind_of(self, row: Row) -> str | None:
        built_as = self.built_as.get(row.get("model_type"), set())
        return next(iter(built_as)) if len(built_as) == 1 else cars_or_trucks(row.get("category"))

    def find(self, model_type: str | None, path: Sequence[str] = ()) -> Node | None:
        """Return what a row of another table is about: the level at `path`, or its model type."""
        if not path:
            return self.model_types.get(model_type or "")
        node = self.base_levels.get(path[0])
        for name in path[1:]:
            node = node and node.children.get(name)
        return node

    def _add(self, row: Row, vehicles: list[Vehicle], unknown: list[Obstacle]) -> None:
        self.refusals += unknown
        if fault := _fault(row, unknown):
            self.faults[row] = fault
        node = base = _own(self.base_levels, LEVELS[1], row)
        for level in LEVELS[2:]:
            name = row.get(level) or ""
            if name not in node.children:
                node.children[name] = Node(level, (*node.path, name), parent=node)
            node = node.children[name]
        if vehicles and (superseded := _superseded(row)):
            node.superseded[row] = superseded
            self.refusals += superseded.values()
        for vehicle in (each for each in vehicles if each not in node.vehicles):
            for part in (part for test in vehicle.tests for part in test.with_phases):
                self.holding[part].append(node)
        model_type = _own(self.model_types, LEVELS[0], row)
        model_type.children[base.path[0]] = base
        for each in (model_type, *node.lineage()):
            each.rows.append(row)
            each.vehicles |= dict.fromkeys(vehicles)


def _implied_by_labels(
    labels: Sequence[Row], sales: Sequence[Row], vehicles: Vehicles
) -> list[Row]:
    """A label needs no sales if it names its vehicle, or if there is one label and one vehicle."""
    sold = {row.get("model_type") for row in sales}
    own = [row for row in labels if not (row.unusable or row.get("base_level"))]
    own = [row for row in own if row.get("model_type") and row.get("model_type") not in sold]
    named = {row.get("model_type"): row for row in own if "vehicle_id" in row.values}
    if named or sales or len({row.get("model_type") for row in labels}) != 1 or not own:
        return [_as_sales(row, row.values["vehicle_id"]) for row in named.values()]
    tested = {(each.name, each.configuration) for each in vehicles.vehicles}
    is_alone = len(tested) == 1 and not vehicles.unplaced
    return [_as_sales(own[0], tested.pop()[0])] if is_alone else []


def _as_sales(label: Row, vehicles: object) -> Row:
    name = label.values["model_type"]
    values = dict.fromkeys(LEVELS[:3], name) | {"sales": ONE, "vehicle_id": vehicles}
    return attrs.evolve(label, values=values, faults=())


def _own(nodes: dict[str, Node], level: str, row: Row) -> Node:
    """Return the row's model type or base level."""
    name = row.get(level) or ""
    if name not in nodes:
        nodes[name] = Node(level, (name,))
    return nodes[name]


def _tested(
    row: Row, vehicles: Vehicles, fuel: Fuel | None
) -> tuple[list[Vehicle], list[Obstacle]]:
    """Return the vehicles that a row names, and a fault for each name that is not one vehicle's."""
    tested, unknown = [], []
    for name in vehicles_named(row):
        found = vehicles.find(name, row.get("configuration")) or vehicles.find(name)
        if not found and "/" in name:
            vehicle_id, _, configuration = name.rpartition("/")
            found = vehicles.find(vehicle_id, configuration)
        if len({vehicle.configuration for vehicle in found}) == 1:
            tested += [each for each in found if fuel is None or each.fuel in (None, fuel)]
            continue
        problem = "is ambiguous. Write ID/CONFIGURATION."
        if not found:
            cure = " Add them, or separate several vehicles with semicolons."
            problem = f"has no tests and no five_cycle row.{vehicles.near.sentence(name) or cure}"
        problem = f"the vehicle {quoted(name)} {problem}"
        unknown.append(row.refusal("vehicle_id", rules.BAD_REFERENCE, problem))
    return tested, unknown


def _superseded(row: Row) -> dict[str, Obstacle]:
    problem = "the row names a vehicle, whose tests are used instead."
    stated = (name for name in STATED if name in row.values)
    return {name: row.refusal(name, rules.CONFLICT, problem) for name in stated}


def _fault(row: Row, unknown_vehicles: Sequence[Obstacle]) -> Obstacle | None:
    faults = (
        row.unusable,
        *map(row.lacks, (*LEVELS[:3], "sales")),
        *map(row.fault, ("subconfiguration", "vehicle_id")),
        *unknown_vehicles,
        row.fault("fuel"),
    )
    return next(filter(None, faults), None)
