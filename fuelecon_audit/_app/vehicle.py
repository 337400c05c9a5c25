"""The form for one vehicle, built from the columns that its fuel's plugin declares."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._api.templates import inputs_of
from .._host.registry import Registry
from .._model.columns import Column
from .._regulation.emission_tests.table import CYCLES
from .._regulation.labels.quantities import GALLONS, PRINTED
from .._topics import own_layouts

_MOST_TESTS = 12
_CYCLE_NAMES = {cycle: cycle.upper().replace("COLD_", "Cold ") for cycle in CYCLES}


class VehicleForm:
    """`typed` holds the fields: a column's name, with `-N` after it for the Nth test."""

    cycles = _CYCLE_NAMES

    def __init__(self, registry: Registry, typed: Mapping[str, str]) -> None:
        self.typed = {name: text.strip() for name, text in typed.items()}
        self.fuels = [owner.fuel.name for owner in registry.owners]
        usual = next(owner for owner in registry.owners if owner.fuel.reference)
        owner = registry.owner(typed.get("fuel", "")) or usual
        self.fuel, needed = owner.fuel, inputs_of(owner)
        layouts = {layout.kind: layout for layout in own_layouts(registry)}
        columns = {c.name: c for c in (*layouts["tests"].columns, *owner.fuel.columns)}
        inputs = [column for name, column in columns.items() if name in needed]
        self.properties = [column for column in inputs if column.batch]
        self.measured = [column for column in inputs if not column.batch]
        self.reported = [columns["reported_mpg"], columns["reported_cree"]]
        printed = {quantity.column for quantity in (*PRINTED.values(), GALLONS)}
        self.label = [column for column in layouts["labels"].columns if column.name in printed]
        count = int(typed["tests"]) if typed.get("tests", "").isdecimal() else 2
        self.tests = range(1, min(max(count + (typed.get("do") == "add"), 1), _MOST_TESTS) + 1)

    def cycle(self, number: int) -> str:
        return self.typed.get(f"cycle-{number}") or ("ftp" if number % 2 else "hfet")

    def _cells(self, columns: list[Column], suffix: str = "") -> dict[str, str]:
        return {column.name: self.typed.get(column.name + suffix, "") for column in columns}

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """Return the submission that the form stands for. An empty test is no part of it."""
        name = self.typed.get("vehicle") or "The vehicle"
        shared = {"model_year": self.typed.get("model_year", ""), "vehicle_id": name}
        tests = [
            {"test_id": f"Test {n}", "fuel": self.fuel.name, **shared, "cycle": self.cycle(n)}
            | self._cells(self.properties)
            | cells
            for n in self.tests
            if any((cells := self._cells([*self.measured, *self.reported], f"-{n}")).values())
        ]
        label = self._cells(self.label)
        has_both = {"ftp", "hfet"} <= {test["cycle"] for test in tests}
        if not (has_both or any(label.values())):
            return {"tests": tests}
        method = "two_cycle" if self.fuel.label_factor else "derived"
        return {
            "tests": tests,
            "labels": [{"model_type": name, **shared, "method": method} | label],
        }
