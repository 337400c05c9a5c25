"""EPA's Test Car List, in its coded layout and its later ones. Its rows are tests."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from decimal import Decimal

import attrs

from .._engine.topics import Topic
from .._model import rules
from .._model.columns import POLLUTANTS, Column, text
from .._model.rows import DraftRow, Obstacle
from .._regulation.columns import (
    CONFIGURATION,
    MANUFACTURER,
    MODEL_YEAR,
    PLACEHOLDERS,
    TEST_ID,
    VEHICLE_ID,
)
from .._regulation.emission_tests.codes import ANALYTICALLY_DERIVED, PROCEDURE_NOT_COVERED
from .._regulation.emission_tests.dynamometer import SET, TARGET, TEST_WEIGHT
from .._regulation.emission_tests.listed import AS_EPA_LISTS
from .._regulation.emission_tests.table import (
    BAG_MPG,
    NAMES,
    ORIGINATOR,
    REPORTED_MPG,
    TEST_GROUP,
)
from .._submission.headers import Layout
from .columns import NO_RESULT, named

# `Test Category` calls the cold test an FTP, so the cycle comes from the procedure code.
_CYCLES = {
    **dict.fromkeys((2, 21, 25, 31, 35), "ftp"),
    3: "hfet",
    11: "cold_ftp",
    90: "us06",
    95: "sc03",
    52: "ftp_50f",  # the 50 F test, which has the same equation and no part in the label
}


_WHOSE = ("manufacturer", "maker_code", "division", "carline")
_WITHOUT_EXHAUST = ("50", "62")
_DEPLETING = (77, 81, 83, 84, 85, 86)
_ANALYTICAL_PURPOSE = 32  # how the coded layout marks a value that was derived, not measured


_MPG = attrs.evolve(named(REPORTED_MPG, placeholders=NO_RESULT), name="rnd_adj_fe")
_CO2 = named(POLLUTANTS["co2"], placeholders=(Decimal(0), *PLACEHOLDERS))
# Each column, with its header from 2010 on and its header in the coded layout of 2008-09.
_COLUMNS: tuple[tuple[Column, str, str], ...] = (
    (TEST_ID, "Test Number", "TST_NUM_ID"),
    (Column("fuel_code", ""), "Test Fuel Type Cd", "VEH_FL_TYP_CD"),
    (MANUFACTURER, "Vehicle Manufacturer Name", "VI_MFR_NM"),
    (text("maker_code", ""), "Veh Mfr Code", "Veh Mfr Code"),
    (text("division", ""), "Represented Test Veh Make", "Represented Test Veh Make"),
    (text("carline", ""), "Represented Test Veh Model", "Represented Test Veh Model"),
    (TEST_GROUP, "Actual Tested Testgroup", "EF_ID"),
    (MODEL_YEAR, "Model Year", "MDLYR_DT"),
    (VEHICLE_ID, "Test Vehicle ID", "OV_ID"),
    (CONFIGURATION, "Test Veh Configuration #", "VC_CNFG_NUM"),
    (ORIGINATOR, "Test Originator", "Test Originator"),
    (Column("procedure", ""), "Test Procedure Cd", "TST_PRC_CD"),
    (Column("purpose", ""), "TST_PRPS_CD", "TST_PRPS_CD"),
    (Column("analytical", "", kind="flag"), "Analytically Derived FE?", "Analytically Derived FE?"),
    (POLLUTANTS["hc"], "THC", "CMYT_HC_FE_MSR"),
    (POLLUTANTS["co"], "CO", "CMYT_CO_FE_MSR"),
    (_CO2, "CO2", "CMYT_CO2_FE_MSR"),
    (POLLUTANTS["ch4"], "CH4", "CH4"),
    (_MPG, "RND_ADJ_FE", "GT_RND_ADJ_QTY"),
    *((named(bag, placeholders=NO_RESULT), bag.synonyms[0], bag.synonyms[0]) for bag in BAG_MPG),
    (TEST_WEIGHT, "Equivalent Test Weight", "VC_DSN_ETW_MSR"),
    *(
        (column, column.synonyms[0], f"TPF_{code}_TRK_{column.symbol}_MSR")
        for code, columns in (("DYN", TARGET), ("EDYN", SET))
        for column in columns
    ),
)


def _adapt_test(row: DraftRow) -> None:
    values, headers = row.values, row.table.headers
    for ours, theirs in (("reported_mpg", "rnd_adj_fe"), ("fuel", "fuel_code")):
        headers[ours] = headers[theirs]
        if theirs in values:
            values[ours] = values.pop(theirs)
    if name := row.get("test_id"):
        values["test_id"] = name.removesuffix(".0")  # the old layout's ids are numbers
    if isinstance(code := row.get("fuel"), Decimal):
        values["fuel"] = str(int(code))
    if values.get("maker_code") == "EPA" and (group := row.get("test_group")):
        # A test group's name is the model year's letter and then its manufacturer's code.
        values["maker_code"] = group[1:4]
    procedure = values.pop("procedure", None)
    purpose, analytical = values.pop("purpose", None), values.pop("analytical", None)
    if cycle := _CYCLES.get(procedure):
        values["cycle"] = cycle
    if isinstance(analytical, Obstacle):
        row.unusable = analytical
    elif analytical or purpose == _ANALYTICAL_PURPOSE:
        problem = "The list marks this value as analytically derived from another test."
        row.unusable = Obstacle(ANALYTICALLY_DERIVED, problem)
    elif values.get("fuel") in _WITHOUT_EXHAUST or (procedure in _DEPLETING and not row.get("co2")):
        problem = "The list gives no energy use or range, so this test holds nothing to recompute."
        row.unusable = Obstacle(PROCEDURE_NOT_COVERED, problem)
    elif isinstance(procedure, Decimal) and procedure not in _CYCLES:
        problem = f"Test procedure {int(procedure)} is not one of the five that 600.113 covers."
        row.unusable = Obstacle(PROCEDURE_NOT_COVERED, problem)
    elif "reported_mpg" not in values:
        row.unusable = Obstacle(rules.PLACEHOLDER, "The list gives no fuel economy for this test.")


def _identify(row: DraftRow) -> Hashable:
    """Without test numbers, a test is told by all that its row says, and named by the row."""
    if "test_id" in row.table.headers:
        number: Hashable = row.values.get("test_id")
        return number
    said = tuple((name, row.get(name)) for name in row.values)
    row.values["test_id"] = f"row {row.number}"
    return said


def _layout(columns: Iterable[Column]) -> Layout:
    return Layout(
        "tests",
        tuple(columns),
        ("rnd_adj_fe", "fuel_code"),
        identify=_identify,
        references=NAMES,
        essential=True,
        published=True,
        conventions=frozenset({AS_EPA_LISTS}),
        # EPA lists a carried-over test again in each later year, and its maker may be renamed.
        # It also lists some tests twice, with two settings of the dynamometer.
        may_differ=frozenset(
            {"model_year", "test_id", "test_group", *_WHOSE, *(column.name for column in SET)}
        ),
        adapt=_adapt_test,
    )


_LAYOUTS = (
    _layout(attrs.evolve(column, synonyms=(later,)) for column, later, _ in _COLUMNS),
    _layout(attrs.evolve(column, synonyms=(coded,)) for column, _, coded in _COLUMNS),
)
TOPIC = Topic(tables=lambda fuel_columns: _LAYOUTS)
