"""EPA's Test Car List, in its coded layout and its later ones. Its rows are tests."""

from __future__ import annotations

from decimal import Decimal

import attrs

from .._engine.topics import Topic
from .._model import rules
from .._model.columns import POLLUTANTS, Column
from .._model.rows import Obstacle, Row
from .._regulation.columns import CONFIGURATION, MANUFACTURER, MODEL_YEAR, VEHICLE_ID
from .._regulation.emission_tests.codes import ANALYTICALLY_DERIVED, PROCEDURE_NOT_COVERED
from .._regulation.emission_tests.table import BAG_MPG, ORIGINATOR, REPORTED_MPG, TEST_ID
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


_ANALYTICAL_PURPOSE = 32  # how the coded layout marks a value that was derived, not measured


def _code(name: str, *headers: str) -> Column:
    return Column(name, "", synonyms=headers)


_TEST_CAR_LIST = (
    named(TEST_ID, "Test Number", "TST_NUM_ID"),
    _code("fuel_code", "Test Fuel Type Cd", "VEH_FL_TYP_CD"),
    named(MANUFACTURER, "Vehicle Manufacturer Name", "VI_MFR_NM"),
    named(MODEL_YEAR, "MDLYR_DT"),
    named(VEHICLE_ID, "Test Vehicle ID", "OV_ID"),
    named(CONFIGURATION, "Test Veh Configuration #", "VC_CNFG_NUM"),
    named(ORIGINATOR, "Test Originator"),
    _code("procedure", "Test Procedure Cd", "TST_PRC_CD"),
    _code("purpose", "TST_PRPS_CD"),
    Column("analytical", "", kind="flag", synonyms=("Analytically Derived FE?",)),
    named(POLLUTANTS["hc"], "THC", "CMYT_HC_FE_MSR"),
    named(POLLUTANTS["co"], "CMYT_CO_FE_MSR"),
    named(POLLUTANTS["co2"], "CMYT_CO2_FE_MSR", placeholders=NO_RESULT[:2]),
    named(POLLUTANTS["ch4"]),
    attrs.evolve(
        named(REPORTED_MPG, placeholders=NO_RESULT),
        name="rnd_adj_fe",
        synonyms=("GT_RND_ADJ_QTY",),
    ),
    *(named(bag, *bag.synonyms, placeholders=NO_RESULT) for bag in BAG_MPG),
)


def _adapt_test(row: Row) -> None:
    values, headers = row.values, row.table.headers
    for ours, theirs in (("reported_mpg", "rnd_adj_fe"), ("fuel", "fuel_code")):
        headers[ours] = headers[theirs]
        if theirs in values:
            values[ours] = values.pop(theirs)
    if name := row.get("test_id"):
        values["test_id"] = name.removesuffix(".0")  # the old layout's ids are numbers
    if isinstance(code := row.get("fuel"), Decimal):
        values["fuel"] = str(int(code))
    procedure = values.pop("procedure", None)
    purpose, analytical = values.pop("purpose", None), values.pop("analytical", None)
    if cycle := _CYCLES.get(procedure):
        values["cycle"] = cycle
    if isinstance(analytical, Obstacle):
        row.unusable = analytical
    elif analytical or purpose == _ANALYTICAL_PURPOSE:
        problem = "The list marks this value as analytically derived from another test."
        row.unusable = Obstacle(ANALYTICALLY_DERIVED, problem)
    elif isinstance(procedure, Decimal) and procedure not in _CYCLES:
        problem = f"Test procedure {int(procedure)} is not one of the five that 600.113 covers."
        row.unusable = Obstacle(PROCEDURE_NOT_COVERED, problem)
    elif "reported_mpg" not in values:
        row.unusable = Obstacle(rules.PLACEHOLDER, "The list gives no fuel economy for this test.")


_LAYOUT = Layout(
    "tests",
    _TEST_CAR_LIST,
    ("test_id", "rnd_adj_fe", "fuel_code"),
    keys=("test_id", "phase"),
    essential=True,
    published=True,
    # EPA lists a carried-over test again in each later year, and its maker may have been renamed.
    may_differ=frozenset({"model_year", "manufacturer"}),
    adapt=_adapt_test,
)
TOPIC = Topic(tables=lambda fuel_columns: [_LAYOUT])
