"""Finding each row of `labels` its model type, its fuel, and the same model type's other fuel."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import attrs

from ..._engine.topics import Audit
from ..._model import rules
from ..._model.fuels import Fuel
from ..._model.rows import Obstacle, Row
from ..._model.text import quoted
from ..columns import is_battery, stated_fuel
from ..model_types.pool import Pools
from ..model_types.sales import Node, SalesTree
from ..model_types.table import LEVELS, name_of, vehicles_named
from .label import Label
from .quantities import GALLONS, GUZZLER_MPG, GUZZLER_TAX, OF_PLUG_INS, PRINTED, PRINTED_CO2

_OF_MODEL_TYPES = (*PRINTED.values(), *PRINTED_CO2.values(), GALLONS, GUZZLER_MPG, GUZZLER_TAX)


_SHARED = ("model_year", "method", "adjustment_factor", "fuel_grade", "tank_capacity")
_NO_SALES = Obstacle(rules.MISSING_INPUT, "", missing="a sales table or the label's vehicle_id")


class Labels:
    def __init__(self, audit: Audit) -> None:
        self._audit, self._tree = audit, audit[SalesTree]
        self.fuels_of = cache(self._find_fuels)
        self.unplaced: dict[Label, Obstacle] = {}
        """The labels that have no place in the sales table, each with the reason."""
        self.all = list(map(self._label, audit.submission.rows("labels")))
        self.placed = [label for label in self.all if label not in self.unplaced]
        _name_apart(self.placed)
        self.of_node: dict[Node, list[Label]] = defaultdict(list)
        for label in self.placed:
            self.of_node[label.node].append(label)
        for label in self.all:
            label.partner = self._partner(label, self.of_node[label.node])

    def copies_with_siblings(self, label: Label) -> dict[Label, Label]:
        """Return it and the other labels of its model type, as they were before any verdict."""
        siblings = self.of_node.get(label.node) or [label]
        copies = {own: Label(own.id, own.row, own.node, own.fuel, own.audit) for own in siblings}
        for copy in copies.values():
            copy.partner = self._partner(copy, list(copies.values()))
        return copies

    def _label(self, row: Row) -> Label:
        fuel = stated_fuel(row, self._audit.registry)
        node = self._place(row)
        if isinstance(node, Node):
            usual = next(iter(self.fuels_of(node)), None)
            return Label(node.name, row, node, fuel or usual, self._audit)
        name = name_of(row)
        label = Label(name, row, Node("model_type", (name,)), fuel, self._audit)
        self.unplaced[label] = node
        return label

    def _place(self, row: Row) -> Node | Obstacle:
        if fault := row.unusable or ("fuel" in row.values and row.lacks("fuel")):
            return fault
        if not self._tree.model_types:
            return _NO_SALES
        path = _path(row)
        if node := self._tree.find(row.get("model_type"), path):
            return self._vehicle_at_odds(row, node) or node
        if not self._audit.submission.rows("sales"):
            return _NO_SALES
        name = "/".join(path) or row.get("model_type") or name_of(row)
        whose = f" for {row.get('manufacturer')}" if row.get("manufacturer") else ""
        cure = self._tree.near.sentence(name) or " Add it there, or correct the name."
        problem = f"{quoted(name)} is not in the sales table{whose}.{cure}"
        return Obstacle(rules.BAD_REFERENCE, problem, row.source())

    def _vehicle_at_odds(self, row: Row, node: Node) -> Obstacle | None:
        """Return what is wrong with the vehicle that a label names, or that it is taken to mean."""
        sold = node.rows[0]
        if sold.table is row.table and (fault := self._tree.faults.get(sold)):
            return fault
        known = {name for vehicle in node.vehicles for name in (vehicle.id, vehicle.name)}
        for name in vehicles_named(row):
            if name not in known and name.rpartition("/")[0] not in known:
                problem = f"{node.name} rests on other vehicles than {quoted(name)}. Correct one."
                return Obstacle(rules.CONFLICT, problem, row.source("vehicle_id"), cell=name)
        return None

    def _find_fuels(self, node: Node) -> list[Fuel]:
        """Return its own vehicles' fuels or else its base levels', a conventional one first."""
        fuels = [*(v.fuel for v in node.vehicles), *(self._tree.fuels[row] for row in node.rows)]
        if not any(fuels):
            fuels = list(self._audit[Pools].of(node, None).fuels)
        return sorted(dict.fromkeys(filter(None, fuels)), key=lambda fuel: not fuel.conventional)

    def _partner(self, label: Label, siblings: Sequence[Label]) -> Label | None:
        """Return the same model type on its other fuel, or None if it has only one."""
        fuel = self._other_fuel(label, siblings)
        if fuel is None:
            return None
        if sibling := next((each for each in siblings if each.fuel is fuel), None):
            return sibling
        # The other fuel has no row, so this one describes both.
        values = {name: label.row.values[name] for name in _SHARED if name in label.row.values}
        if is_battery(fuel):
            values["method"] = "two_cycle"
        return Label(
            label.id, attrs.evolve(label.row, values=values), label.node, fuel, self._audit
        )

    def _other_fuel(self, label: Label, siblings: Sequence[Label]) -> Fuel | None:
        """A conventional fuel's label needs only a battery, and any other a conventional fuel."""
        fuels = [*self.fuels_of(label.node), *(each.fuel for each in siblings if each.fuel)]
        if label.row.get("plug_in") or any(each.column in label.row.values for each in OF_PLUG_INS):
            installed = (owner.fuel for owner in self._audit.registry.owners)
            fuels += sorted(installed, key=lambda fuel: not fuel.reference)
        if label.fuel is None or label.fuel.conventional:
            return next(filter(is_battery, fuels), None)
        return next((fuel for fuel in fuels if fuel.conventional), None)


def _path(row: Row) -> list[str]:
    """Return the level that a row names, or nothing for a model type. A base level has no label."""
    path = [row.get(level) or "" for level in LEVELS[1:]]
    while path and not path[-1]:
        path.pop()
    has_label = any(quantity.column in row.values for quantity in _OF_MODEL_TYPES)
    return [] if len(path) == 1 and has_label and row.get("model_type") else path


def _name_apart(labels: Sequence[Label]) -> None:
    """A label goes by its node's name. One on a second fuel adds that fuel's."""
    seen: set[Node] = set()
    for label in sorted(labels, key=lambda each: not (each.fuel and each.fuel.conventional)):
        if label.node in seen and label.fuel:
            label.id += f" ({label.fuel.name})"
        seen.add(label.node)
