"""The columns that several tables have, and what their cells mean."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from itertools import product

from .._host.registry import Registry
from .._model.columns import Column, Reported, text
from .._model.fuels import Fuel
from .._model.quantities import Quantity
from .._model.rows import Row
from .._submission.submission import Draft
from .measures import MPG

PLACEHOLDERS = tuple(
    map(Decimal, ("999", "999.9", "999.99", "9999", "9999.9", "9999.99", "9999.9999999", "10000"))
)


def economy(name: str, help: str, *synonyms: str, kind: type[Column] = Column) -> Column:
    return kind(
        name, help, "mpg", synonyms=synonyms, minimum="0.1", maximum=5000, placeholders=PLACEHOLDERS
    )


def reported(quantity: Quantity, *synonyms: str, least: int = 0) -> Column:
    """The column of the manufacturer's value, which may also go by the quantity's own name."""
    name, help = quantity.column, f"The manufacturer's {quantity.title}"
    names = (quantity.name, *synonyms)
    if quantity.measure is MPG:
        return economy(name, help, *names, kind=Reported)
    return Reported(name, help, quantity.unit, synonyms=names, minimum=least, maximum=99999)


FUEL = text("fuel", "The fuel's name, everyday name or EPA code", "fuel type", "test fuel")
MANUFACTURER = text("manufacturer", "Who submits it", "mfr", "maker", "make", "manufacturer name")
MODEL_YEAR = Column("model_year", "Chooses the edition", kind="year", synonyms=("my", "year"))
VEHICLE_ID = text("vehicle_id", "Names the test vehicle", "vehicle", "veh id", "test vehicle id")
CONFIGURATION = text("configuration", "The vehicle configuration", "config", "configuration no")
COMMENT = text("comment", "Free text, which is not used", "comments", "note", "notes", "remarks")
DOMESTIC, IMPORTED, CARS, TRUCKS = "domestic_car", "import_car", "passenger_car", "light_truck"
CATEGORY = text(
    "category", "The compliance category; passenger_car is domestic and imported together",
    "compliance category",
    domestic_car=("domestic", "DP", "DC", "domestic passenger car"),
    import_car=(
        "import", "imported", "imported car", "IP", "IC", "import passenger car",
        "imported passenger car",
    ),
    passenger_car=("car", "PV", "PC", "passenger vehicle", "passenger automobile"),
    light_truck=("truck", "LT", "LDT", "light-duty truck"),
)  # fmt: skip
CATEGORY_NAMES = {
    DOMESTIC: "domestic cars", IMPORTED: "imported cars", CARS: "cars", TRUCKS: "light trucks"
}  # fmt: skip


def cars_or_trucks(category: str | None) -> str | None:
    """Return which of the two kinds a category is of."""
    return category and (TRUCKS if category == TRUCKS else CARS)


def stated_fuel(row: Row, registry: Registry, column: str = "fuel") -> Fuel | None:
    """Return the fuel of a label that a cell names."""
    name = row.get(column)
    owner = None if name is None else registry.owner(name)
    return registry.for_label(owner.fuel) if owner else None


def is_metered(fuel: Fuel | None) -> bool:
    return fuel is not None and fuel.metering is not None


def is_battery(fuel: Fuel | None) -> bool:
    return bool(fuel and fuel.metering and fuel.metering.is_energy)


def known_fuels_in(kind: str, *columns: str) -> Callable[[Draft, Registry], None]:
    """Return a topic's `settle`, by which a fuel that no plugin knows is an unusable cell."""

    def settle(draft: Draft, registry: Registry) -> None:
        for row, column in product(draft.get(kind, ()), columns):
            name = row.get(column)
            if name is not None and registry.owner(name) is None:
                why = registry.why_unknown(name)
                row.mark_invalid(column, why.code, why.problem)

    return settle


_PHASES: dict[str, tuple[str, ...]] = {
    **{n: (f"bag {n}", f"phase {n}") for n in "1234"},
    "1+2": ("bag 1+2", "bags 1+2", "1 and 2"),
    "3+4": ("bag 3+4", "bags 3+4", "3 and 4"),
    "city": ("us06 city",),
    "highway": ("hwy", "us06 highway"),
    "": ("weighted", "composite", "whole", "total", "all"),
}

TEST_ID = text("test_id", "Names the test", "test", "test number", "test no", "test num", "id")
PHASE = text("phase", "Blank for the whole test", "bag", **_PHASES)
DISTANCE = Column(
    "distance_mi", "Distance driven", "mi", symbol="D", synonyms=("distance", "miles"),
    minimum="0.1", maximum=100, usual_step="0.001",
)  # fmt: skip
