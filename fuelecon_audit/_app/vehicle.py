"""The form for one vehicle, built from the columns that its fuel's plugin declares."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal

import attrs

from .. import chemistry
from .._api.fuel_inputs import inputs_for, inputs_of
from .._host.registry import Owner, Registry
from .._model.columns import Column
from .._model.fuels import Fuel
from .._model.quantities import Quantity
from .._model.rows import Cell
from .._model.text import capitalized, with_unit
from .._regulation.columns import FUEL, MODEL_YEAR, VEHICLE_ID
from .._regulation.emission_tests.quantities import TEST_CREE, TEST_MPG, TEST_RANGE
from .._regulation.emission_tests.table import CYCLES
from .._regulation.labels.quantities import GALLONS, KG, KWH, MILES_PER_KG, PRINTED, RANGE
from .._regulation.measures import SIDES
from .._submission import units
from .._topics import own_layouts

Tables = dict[str, list[dict[str, str]]]

MOST_TESTS = 12
CYCLE_NAMES = {cycle: cycle.upper().replace("COLD_", "Cold ") for cycle in CYCLES}
_AS_ON_A_LABEL = "kWh/100 mi"


@attrs.frozen
class Field:
    name: str
    """As the browser sends it. It starts with the fuel, unless all fuels share it."""
    title: str
    column: Column
    text: str
    unit: str = ""

    @property
    def label(self) -> str:
        has_unit = self.unit not in ("", "ratio")
        return f"{self.title} ({self.unit})" if has_unit else self.title

    @property
    def header(self) -> str:
        """As in a submission, it tells the audit of a unit that is not the column's own."""
        is_converted = self._in_its_unit(Decimal(1)) != 1
        return f"{self.column.name} ({self.unit})" if is_converted else self.column.name

    def _in_its_unit(self, number: Decimal) -> Decimal:
        convert = units.conversion(self.column.unit, self.unit) if self.unit else None
        return convert(number) if convert else number

    def amount(self, number: Decimal) -> str:
        """Return a number of its column, such as a limit, in the unit that the field asks for."""
        return with_unit(f"{Decimal(self._in_its_unit(number)).normalize():,f}", self.unit)


@attrs.frozen
class TypedTest:
    number: int
    cycle: Field
    measured: list[Field]
    reported: list[Field]
    sources: Mapping[str, Field]
    """For each of its results, the measurement that all but decides it."""

    @property
    def fields(self) -> list[Field]:
        return [self.cycle, *self.measured, *self.reported]

    @property
    def is_filled(self) -> bool:
        return any(field.text for field in (*self.measured, *self.reported))


class VehicleForm:
    """`typed` holds the fields of every fuel. Only those of the chosen one are read."""

    def __init__(self, registry: Registry, typed: Mapping[str, str]) -> None:
        self._typed = typed
        self.fuels = [owner.fuel.name for owner in registry.owners]
        usual = next(owner for owner in registry.owners if owner.fuel.reference)
        owner = registry.owner(typed.get("fuel", "")) or usual
        self.fuel = owner.fuel
        self.fuel_field = Field("fuel", "Fuel", FUEL, self.fuel.name)
        self.year = Field("model_year", "Model year", MODEL_YEAR, self._text("model_year"))
        self.name = Field("vehicle", "Name", VEHICLE_ID, self._text("vehicle"))

        layouts = {layout.kind: layout.columns for layout in own_layouts(registry)}
        of_tests = {column.name: column for column in (*layouts["tests"], *self.fuel.columns)}
        needed = _inputs(owner)
        inputs = [column for name, column in of_tests.items() if name in needed]
        self.properties = [self._field(column) for column in inputs if column.batch]
        measured = [column for column in inputs if not column.batch]
        sources = _sources(owner, measured)
        self.count_name = f"{self.fuel.name}-tests"
        self.tests = [self._test(n, of_tests, measured, sources) for n in self._numbers()]

        of_labels = {column.name: column for column in layouts["labels"]}
        self.tank = []
        if (metering := self.fuel.metering) and not metering.is_energy:
            capacity = attrs.evolve(of_labels["tank_capacity"], unit=metering.unit)
            self.tank = [self._field(capacity, title="Usable fuel in the tank")]
        self.label = [self._reported(each, of_labels) for each in _on_the_label(self.fuel)]

    def _text(self, name: str) -> str:
        return self._typed.get(name, "").strip()

    def _numbers(self) -> range:
        written = self._text(self.count_name)
        count = int(written) if written.isdecimal() and len(written) < 4 else len(SIDES)
        if self._text("do") == "add":
            count += 1
        return range(1, min(max(count, 1), MOST_TESTS) + 1)

    def _field(self, column: Column, suffix: str = "", title: str = "") -> Field:
        name = f"{self.fuel.name}-{column.name}{suffix}"
        is_energy = column.name == chemistry.ENERGY.name
        unit = _AS_ON_A_LABEL if is_energy else self.unit_for(column.unit)
        return Field(name, title or column.help, column, self._text(name), unit)

    def _reported(self, of: Quantity, columns: Mapping[str, Column], suffix: str = "") -> Field:
        return self._field(columns[of.column], suffix, f"Reported {title_of(of)}")

    def _test(
        self,
        number: int,
        columns: Mapping[str, Column],
        measured: list[Column],
        sources: Mapping[str, str],
    ) -> TypedTest:
        suffix = f"-{number}"
        cycle = self._field(columns["cycle"], suffix, "Cycle")
        if cycle.text not in CYCLE_NAMES:
            cycle = attrs.evolve(cycle, text="ftp" if number % 2 else "hfet")
        fields = {column.name: self._field(column, suffix) for column in measured}
        if miles := sources.get(TEST_RANGE.name):
            fields[miles] = attrs.evolve(fields[miles], title="Range on this cycle")
        results = [TEST_MPG] if self.fuel.no_tailpipe else [TEST_MPG, TEST_CREE]
        return TypedTest(
            number,
            cycle,
            list(fields.values()),
            [self._reported(each, columns, suffix) for each in results],
            {result: fields[name] for result, name in sources.items()},
        )

    def unit_for(self, unit: str | None) -> str:
        return "MPGe" if unit == "mpg" and self.fuel.metering else unit or ""

    @property
    def fields(self) -> list[Field]:
        """In the order of the page."""
        of_tests = (field for test in self.tests for field in test.fields)
        shared = (self.fuel_field, self.year, self.name)
        return [*shared, *self.properties, *of_tests, *self.tank, *self.label]

    @property
    def of_other_fuels(self) -> dict[str, str]:
        """What the page must hand back, so that it is there when its fuel is chosen again."""
        prefixes = tuple(f"{fuel}-" for fuel in self.fuels if fuel != self.fuel.name)
        return {name: text for name, text in self._typed.items() if name.startswith(prefixes)}

    @property
    def submitted(self) -> list[TypedTest]:
        """An empty test is left out. If all are empty, the audit is to say what the first needs."""
        return [test for test in self.tests if test.is_filled] or self.tests[:1]

    def tables(self, vehicle: str = "") -> Tables:
        """Return the submission that the form stands for. All of its ids start with `vehicle`."""
        name = vehicle or "The vehicle"
        shared = {"model_year": self.year.text, "vehicle_id": name}
        tests = [
            {"test_id": f"{vehicle} Test {test.number}".strip(), "fuel": self.fuel.name}
            | shared
            | _cells([*test.fields, *self.properties])
            for test in self.submitted
        ]
        label = _cells([*self.tank, *self.label])
        has_both = {side.cycle for side in SIDES} <= {test["cycle"] for test in tests}
        if not (has_both or any(field.text for field in self.label)):
            return {"tests": tests}
        method = "two_cycle" if self.fuel.label_factor else "derived"
        return {
            "tests": tests,
            "labels": [{"model_type": name, **shared, "method": method} | label],
        }

    def test_at(self, cell: Cell) -> TypedTest | None:
        return self.submitted[cell.row.number - 1] if cell.row.table.kind == "tests" else None

    def field_at(self, cell: Cell) -> Field | None:
        """Return the field that a cell of `tables` came from."""
        test = self.test_at(cell)
        own = [*test.fields, *self.properties] if test else [*self.tank, *self.label]
        fields = (*own, self.fuel_field, self.year)
        return next((field for field in fields if field.column.name == cell.column), None)


def title_of(quantity: Quantity) -> str:
    """Return it in words that do not repeat its unit."""
    for side, each in KWH.items():
        if each.name == quantity.name:
            return f"{side.name if side else 'combined'} consumption"
    return "fuel consumption" if quantity.name == KG.name else quantity.title


def fuel_title(name: str) -> str:
    """A name of three characters or fewer is an abbreviation."""
    return name.upper() if len(name) <= 3 else capitalized(name.replace("_", " "))


def _cells(fields: Iterable[Field]) -> dict[str, str]:
    return {field.header: field.text for field in fields}


def _inputs(owner: Owner) -> set[str]:
    """With no tailpipe, a CREE is only for the fleet, and nothing on the label rests on it."""
    if owner.fuel.no_tailpipe:
        return inputs_for(owner, TEST_MPG) | inputs_for(owner, TEST_RANGE)
    return inputs_of(owner)


def _sources(owner: Owner, measured: list[Column]) -> dict[str, str]:
    """Nearly all of a fuel's carbon leaves as CO2, so no other pollutant moves an mpg far."""
    sources = {}
    for result in (TEST_MPG, TEST_RANGE):
        inputs = inputs_for(owner, result)
        if names := [column.name for column in measured if column.name in inputs]:
            sources[result.name] = "co2" if "co2" in names else names[0]
    return sources


def _on_the_label(fuel: Fuel) -> list[Quantity]:
    if fuel.metering is None:
        return [*PRINTED.values(), GALLONS]
    if fuel.metering.is_energy:
        return [*PRINTED.values(), *KWH.values(), *RANGE.values()]
    return [*PRINTED.values(), MILES_PER_KG[None], KG, RANGE[None]]
