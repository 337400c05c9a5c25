"""EPA's published layouts: the Test Car List, old and new, and the Fuel Economy Guide."""

from __future__ import annotations

import re
from decimal import Decimal

import attrs

from .._model import rules
from .._model.columns import POLLUTANTS, Column
from .._model.rows import Obstacle, Row
from .._model.text import key, quoted
from . import schema
from .headers import Layout
from .schema import reported, text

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
_NO_RESULT = tuple(map(Decimal, ("0", "999", "1000", "9999.9999999")))
_OTHER_GUIDE_SHEETS = re.compile(r"(?i)(?<![a-z])(ph|fc)?ev|fcv")


def _named(column: Column, *headers: str, placeholders: tuple[Decimal, ...] = ()) -> Column:
    return attrs.evolve(column, synonyms=headers, placeholders=placeholders)


def _code(name: str, *headers: str) -> Column:
    return Column(name, "", synonyms=headers)


_TEST_CAR_LIST = (
    _named(schema.TEST_ID, "Test Number", "TST_NUM_ID"),
    _code("fuel_code", "Test Fuel Type Cd", "VEH_FL_TYP_CD"),
    _named(schema.MANUFACTURER, "Vehicle Manufacturer Name", "VI_MFR_NM"),
    _named(schema.MODEL_YEAR, "MDLYR_DT"),
    _named(schema.VEHICLE_ID, "Test Vehicle ID", "OV_ID"),
    _named(schema.CONFIGURATION, "Test Veh Configuration #", "VC_CNFG_NUM"),
    _named(schema.ORIGINATOR, "Test Originator"),
    _code("procedure", "Test Procedure Cd", "TST_PRC_CD"),
    _code("purpose", "TST_PRPS_CD"),
    Column("analytical", "", kind="flag", synonyms=("Analytically Derived FE?",)),
    _named(POLLUTANTS["hc"], "THC", "CMYT_HC_FE_MSR"),
    _named(POLLUTANTS["co"], "CMYT_CO_FE_MSR"),
    _named(POLLUTANTS["co2"], "CMYT_CO2_FE_MSR", placeholders=_NO_RESULT[:2]),
    _named(POLLUTANTS["ch4"]),
    attrs.evolve(
        _named(schema.REPORTED_MPG, placeholders=_NO_RESULT),
        name="rnd_adj_fe",
        synonyms=("GT_RND_ADJ_QTY",),
    ),
    *(_named(bag, *bag.synonyms, placeholders=_NO_RESULT) for bag in schema.BAG_MPG),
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
        row.unusable = Obstacle(rules.ANALYTICALLY_DERIVED, problem)
    elif isinstance(procedure, Decimal) and procedure not in _CYCLES:
        problem = f"Test procedure {int(procedure)} is not one of the five that 600.113 covers."
        row.unusable = Obstacle(rules.PROCEDURE_NOT_COVERED, problem)
    elif "reported_mpg" not in values:
        row.unusable = Obstacle(rules.PLACEHOLDER, "The list gives no fuel economy for this test.")


def _guide_number(column: Column, header: str) -> Column:
    return _named(column, f"{header} - Conventional Fuel", placeholders=_NO_RESULT)


_SIDES = {"city": "City", "highway": "Hwy", "combined": "Comb"}
_GUIDE = (
    text("carline", ""),
    text("maker_code", "", "Verify Mfr Cd"),
    text("index", "", "Index (Model Type Index)"),
    text("approach", "", "Calc Approach Desc"),
    text("fuel_unit", "", "Fuel Unit - Conventional Fuel"),
    _named(schema.MANUFACTURER, "Mfr Name"),
    _named(schema.MODEL_YEAR, "Model Yr"),
    _guide_number(attrs.evolve(reported("ftp_mpg"), name="ftp_mpg"), "City Unadj FE"),
    _guide_number(attrs.evolve(reported("hfet_mpg"), name="hfet_mpg"), "Hwy Unadj FE"),
    _guide_number(reported("two_cycle_mpg"), "Comb Unadj FE"),
    *(_guide_number(reported(f"{s}_mpg"), f"{h} Unrd Adj FE") for s, h in _SIDES.items()),
    *(_guide_number(reported(f"label_{s}"), f"{h} FE (Guide)") for s, h in _SIDES.items()),
    _named(reported("label_city_co2"), "City CO2 Rounded Adjusted"),
    _named(reported("label_highway_co2"), "Hwy CO2 Rounded Adjusted"),
    _named(
        reported("label_combined_co2"),
        "Comb CO2 Rounded Adjusted (as shown on FE Label)",
        "Comb CO2 Rounded Adjusted",
    ),
)


def _adapt_guide_row(row: Row) -> None:
    approach = (row.get("approach") or "").lower()
    if approach:
        derived = "derived" if "derived" in approach else "full"
        row.values["method"] = "modified" if "modified" in approach else derived
    for name, value in list(row.values.items()):
        if isinstance(value, Decimal) and value == int(value):
            row.values[name] = Decimal(
                int(value)
            )  # a whole number has a meaning here, however saved
        # The Guide's own mark for a value that a recall or a modification replaced.
        if isinstance(value, Obstacle) and value.problem.startswith(quoted("Mod")):
            row.faults = tuple(fault for fault in row.faults if fault is not value)
            row.mark_invalid(name, rules.PLACEHOLDER, '"Mod" stands in place of a number.')
    if key(row.get("fuel_unit") or "mpg") != "mpg":
        problem = "The row is not in miles per gallon, so 600.210-12(a)(2) does not give it."
        row.unusable = Obstacle(rules.NO_EQUATION, problem)


def is_other_guide_sheet(name: str | None) -> bool:
    """The electric, plug-in and fuel cell sheets are laid out for people, not as one table."""
    return bool(name and _OTHER_GUIDE_SHEETS.search(name))


LAYOUTS = (
    Layout("tests", _TEST_CAR_LIST, ("test_id", "rnd_adj_fe", "fuel_code"), True, _adapt_test),
    Layout("guide", _GUIDE, ("carline", "ftp_mpg", "approach"), True, _adapt_guide_row),
)
