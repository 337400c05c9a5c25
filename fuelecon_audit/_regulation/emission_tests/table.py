"""The `tests` table: its columns, other than those that fuels declare."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import attrs

from ..._model.columns import EMITTED, POLLUTANTS, Column, claimed, companions, text
from ..._model.editions import EDITIONS
from ..._model.rows import Row, Table
from ..._model.text import counted
from ..._submission.headers import Layout, keyed_by, naming
from ..columns import (
    COMMENT,
    CONFIGURATION,
    DISTANCE,
    FUEL,
    MANUFACTURER,
    MODEL_YEAR,
    PHASE,
    TEST_ID,
    VEHICLE_ID,
    economy,
    reported,
)
from ..fuel_batches.table import FUEL_BATCH, SAMPLE_DATE
from .dynamometer import LOAD_COLUMNS
from .procedures import read_depleting_procedures
from .quantities import (
    COMBINED_CREE,
    COMBINED_MPG,
    OPT_CREE,
    TEST_CREE,
    TEST_MPG,
    TEST_RANGE,
    TEST_VALUES,
)

CYCLES = {
    "ftp": (
        "ftp75", "city", "urban", "udds", "ftp city", "cvs75",
        "CVS 75 and later (w/o can. load)",
        "Federal fuel 2-day exhaust (w/can load)", "Federal fuel 3-day exhaust",
        "California fuel 2-day exhaust (w/can load)", "California fuel 3-day exhaust",
    ),
    "hfet": ("hwfet", "hwfe", "hwy", "highway", "hfe"),
    "us06": (),
    "sc03": ("ac",),
    "cold_ftp": ("cold", "cold co", "ftp cold", "20f ftp", "ftp 20f", "ftp20", "cold temp ftp"),
}  # fmt: skip

TEST_GROUP = text("test_group", "The emission test group")
ORIGINATOR = attrs.evolve(
    text(
        "originator", "Who ran the test", "test originator",
        manufacturer=("mfr", "maker", "oem"), epa=("US EPA", "nvfel", "administrator"),
    ),
    selects=True,
)  # fmt: skip
REPORTED_MPG = reported(TEST_MPG, "fe", "fuel economy", "reported fe", "reported fuel economy")
BAG_MPG = tuple(
    economy(f"bag{n}_mpg", f"The mpg of phase {n}, if it has no row", f"fe bag {n}") for n in "1234"
)


_MAIN_COLUMNS = (
    TEST_ID,
    FUEL,
    MANUFACTURER,
    MODEL_YEAR,
    VEHICLE_ID,
    CONFIGURATION,
    Column("test_date", "When the test ran", kind="date", synonyms=("date",)),
    claimed(
        text("edition", "Pins the edition of 600.113", **dict.fromkeys(EDITIONS, ())),
        "another edition of the equations", "the basis for using that text in this model year",
    ),
    text("cycle", "The test cycle", "test cycle", "procedure", "test type", **CYCLES),
    PHASE,
    FUEL_BATCH,
    *POLLUTANTS.values(),
    REPORTED_MPG,
    reported(TEST_CREE, least=-500),  # net upstream CREE can be negative
    reported(OPT_CREE, "optional cree"),
    reported(TEST_RANGE),
    reported(COMBINED_MPG),
    reported(COMBINED_CREE),
    text("confirms", "The test that this one repeats", "confirms test", "original test"),
    claimed(ORIGINATOR, "a test by EPA", "EPA's report of the test", default="manufacturer"),
    claimed(
        Column(
            "epa_selected", "EPA chose this test to represent the vehicle, under 600.008(c)",
            kind="flag", synonyms=("selected by epa",),
        ),
        "selection by EPA", "EPA's notice that it selected this test, under 600.008(c)",
    ),
    Column(
        "odometer_mi", "The vehicle's mileage at the test, for 600.006(g)(3)", "mi",
        symbol="Miles", synonyms=("odometer", "mileage"), minimum=0, maximum=1_000_000, step=1,
        shared=True,
    ),
    TEST_GROUP,
    claimed(
        Column(
            "emission_data_vehicle", "Its N2O and CH4 serve the whole test group", kind="flag",
            synonyms=("edv",),
        ),
        "standing as the emission data vehicle", "the test group's application for certification",
    ),
    claimed(
        Column(
            "aged_components", "Aged parts were fitted, so no deterioration factor applies",
            kind="flag", selects=True, synonyms=("aged", "aged parts"),
        ),
        "aged components", "the record of how the components were aged, under 86.1823-08",
    ),
    DISTANCE,
    Column(
        "fuel_share", "A US06 phase's share of the test's fuel, for the split of (d)(2)",
        "fraction", symbol="share", minimum="0.01", maximum="0.99", usual_step="0.001",
    ),
)  # fmt: skip
_RARE_COLUMNS = (
    *LOAD_COLUMNS,
    SAMPLE_DATE,
    *BAG_MPG,
    *(c for each in POLLUTANTS.values() for c in companions(each)),
)
TEST_COLUMNS = (*_MAIN_COLUMNS, *_RARE_COLUMNS)


_USUAL = (
    "phase", "distance_mi", "nmog", "ch4",
    "test_id", "fuel", "manufacturer", "model_year", "vehicle_id", "configuration", "test_date",
    "cycle", "fuel_batch", "hc", "co", "co2", "reported_mpg", "reported_cree", "comment",
)  # fmt: skip


NAMES = naming(vehicle_id="vehicle", confirms="test", test_id="test", fuel_batch="batch")


def layouts(fuel_columns: Mapping[str, Column]) -> list[Layout]:
    taken = {column.name for column in (*TEST_COLUMNS, COMMENT)}
    added = [column for column in fuel_columns.values() if column.name not in taken]
    others = [c.name for c in (*TEST_COLUMNS, *added) if c not in (TEST_ID, FUEL)]
    return [
        Layout(
            "tests",
            (*_MAIN_COLUMNS, *added, *_RARE_COLUMNS, COMMENT),
            ("test_id", "fuel", ("co2", *others)),
            identify=keyed_by("test_id", "phase"),
            references=NAMES,
            describe=_describe,
            essential=True,
            takes=lambda column: column.name in EMITTED or column.name not in taken,
            usual=_USUAL,
            adapt_all=read_depleting_procedures,
        )
    ]


def _describe(rows: Sequence[Row]) -> str:
    if any("phase" in row.values for row in rows):
        return counted(len(rows), "test or phase", "tests and phases")
    return counted(len(rows), "test")


def is_calculator(table: Table) -> bool:
    """A table with no column for a reported value asks for values to be computed."""
    quantities = (*TEST_VALUES.values(), TEST_RANGE, COMBINED_MPG, COMBINED_CREE)
    return not any(quantity.column in table.headers for quantity in quantities)
