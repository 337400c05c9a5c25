"""The `sales` table: a row is one subconfiguration in one model type."""

from __future__ import annotations

import attrs

from ..._model.columns import Column, Count, text
from ..._model.rows import Row
from ..._submission.headers import Layout, Reference, counting, keyed_by, naming
from ..columns import CATEGORY, COMMENT, CONFIGURATION, FUEL, MANUFACTURER, VEHICLE_ID, economy

LEVEL_COLUMNS = (
    text("model_type", "A car line with one basic engine and transmission class", "carline"),
    text("base_level", "One basic engine, inertia weight and transmission class"),
    attrs.evolve(CONFIGURATION, help="A vehicle configuration within the base level"),
    text("subconfiguration", "A test weight and road load within the configuration", "subconfig"),
)
LEVELS = tuple(column.name for column in LEVEL_COLUMNS)
LEVEL_NAMES = naming(model_type="model_type", base_level="base_level")
STATED = {
    "ftp_mpg": "FTP fuel economy",
    "hfet_mpg": "HFET fuel economy",
    "city_mpg": "city fuel economy",
    "highway_mpg": "highway fuel economy",
}
_SALES_COLUMNS = (
    *LEVEL_COLUMNS,
    Count(
        "sales", "Projected sales", synonyms=("projected sales", "volume"),
        minimum=0, maximum=100_000_000,
    ),
    Count(
        "actual_production", "Vehicles built, which the fleet uses in place of sales",
        minimum=0, maximum=100_000_000,
    ),
    attrs.evolve(CATEGORY, help="Car or truck, for the fleet; blank takes it from production"),
    attrs.evolve(VEHICLE_ID, help="The vehicles tested for it, if any, separated by semicolons"),
    *(
        economy(name, f"Its {title}, when its tests are not submitted")
        for name, title in STATED.items()
    ),
    Column("inertia_weight", "For the tax and the CAFE of cars", "lb", minimum=1000, maximum=20000,
           shared=True),
    Column(
        "test_weight", "Equivalent test weight, for the tax and the CAFE of cars", "lb",
        synonyms=("etw", "equivalent test weight"), minimum=1000, maximum=20000, shared=True,
    ),
    MANUFACTURER,
    attrs.evolve(FUEL, help="The fuel of the values on this row, where there are several"),
)  # fmt: skip


def vehicles_named(row: Row) -> list[str]:
    """Return each as it is written: ID, or ID/CONFIGURATION."""
    return _written(row.get("vehicle_id") or "")


def _written(cell: str) -> list[str]:
    return [name for part in cell.split(";") if (name := part.strip())]


def _vehicle_ids(cell: str) -> list[str]:
    written = _written(cell)
    return [*written, *(name.rpartition("/")[0] for name in written if "/" in name)]


SALES_NAMES = (Reference("vehicle_id", "vehicle", _vehicle_ids), *LEVEL_NAMES)

SALES = Layout(
    "sales",
    (*_SALES_COLUMNS, COMMENT),
    (*LEVELS[:3], "sales"),
    identify=keyed_by(*LEVELS),
    apart=("fuel",),
    references=SALES_NAMES,
    usual=(*LEVELS, "manufacturer", "sales", "vehicle_id", "inertia_weight", "comment"),
    describe=counting("sales projection"),
)


def name_of(row: Row) -> str:
    return "/".join(filter(None, map(row.get, LEVELS))) or str(row.source())
