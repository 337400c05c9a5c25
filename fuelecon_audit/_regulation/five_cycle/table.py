"""The `five_cycle` table: a row is one vehicle."""

from __future__ import annotations

from collections.abc import Iterator

from ..._model.columns import Column, claimed, text
from ..._submission.headers import Layout, counting, keyed_by, naming
from ..columns import (
    COMMENT,
    CONFIGURATION,
    FUEL,
    MANUFACTURER,
    MODEL_YEAR,
    VEHICLE_ID,
    economy,
    reported,
)
from ..emission_tests.table import TEST_GROUP
from ..measures import CO2, CREE, MPG
from .inputs import INPUTS
from .quantities import CITY_MPG, FIVE_CYCLE_VALUES, HIGHWAY_MPG

METHOD = text(
    "method", "The 5-cycle method; modified has a derived city value too", "calc approach",
    full=("vehicle specific", "vehicle specific 5-cycle", "5-cycle", "full 5-cycle"),
    modified=("modified 5-cycle", "modified highway"), derived=("derived 5-cycle",),
    derived_city=("derived city, full highway", "derived city vehicle specific highway", "mixed"),
)  # fmt: skip
LITMUS_EXEMPT = claimed(
    Column("litmus_exempt", "600.115 exempts the vehicle", kind="flag"),
    "exemption from the litmus test",
    "evidence that the vehicle is of a kind that 600.115-11 exempts",
)


def _columns() -> Iterator[Column]:
    yield from (VEHICLE_ID, CONFIGURATION, MANUFACTURER, MODEL_YEAR, FUEL, METHOD, LITMUS_EXEMPT)
    yield TEST_GROUP
    for name, each in INPUTS.items():
        yield economy(each.column(MPG), f"Fuel economy of {name}; blank takes it from the tests")
    yield from map(reported, FIVE_CYCLE_VALUES)
    for rate in (CO2, CREE):
        for name, each in INPUTS.items():
            help = f"{rate.title} of {name}; blank takes it from the tests"
            yield Column(each.column(rate), help, "g/mi", minimum=1, maximum=5000)


_COLUMNS = tuple(_columns())
FIVE_CYCLE = Layout(
    "five_cycle",
    (*_COLUMNS, COMMENT),
    ("vehicle_id", ("method", *(column.name for column in _COLUMNS if column.kind == "number"))),
    identify=keyed_by("vehicle_id", "configuration", "fuel"),
    correctable=("fuel",),
    references=naming(vehicle_id="vehicle"),
    usual=(
        "vehicle_id",
        "configuration",
        "manufacturer",
        "model_year",
        "method",
        *(each.column(MPG) for each in INPUTS.values() if each.phase not in ("4", "1+2", "3+4")),
        CITY_MPG.column,
        HIGHWAY_MPG.column,
        "comment",
    ),
    describe=counting("vehicle with 5-cycle values", "vehicles with 5-cycle values"),
)
