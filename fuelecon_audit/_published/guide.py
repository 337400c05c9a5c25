"""The layout of EPA's Fuel Economy Guide."""

from __future__ import annotations

import re
from decimal import Decimal

from .._engine.topics import Topic
from .._model import rules
from .._model.columns import Column, text
from .._model.rows import Obstacle, Row
from .._model.text import key
from .._regulation.columns import MANUFACTURER, MODEL_YEAR, reported
from .._regulation.labels.quantities import (
    FTP_MPG,
    HFET_MPG,
    PRINTED,
    PRINTED_CO2,
    TWO_CYCLE_MPG,
    UNROUNDED,
)
from .._regulation.measures import CITY, HIGHWAY
from .._submission.headers import Layout, counting
from .columns import NO_RESULT, named
from .guide_checks import check_guide

_OTHER_GUIDE_SHEETS = re.compile(r"(?i)(?<![a-z])(ph|fc)?ev|fcv")


def _guide_number(column: Column, header: str) -> Column:
    return named(column, f"{header} - Conventional Fuel", placeholders=NO_RESULT)


_SIDES = {CITY: "City", HIGHWAY: "Hwy", None: "Comb"}
_GUIDE = (
    text("carline", "", "Carline"),
    text("maker_code", "", "Verify Mfr Cd"),
    text("index", "", "Index (Model Type Index)"),
    text("approach", "", "Calc Approach Desc"),
    text("fuel_usage", "", "Fuel Usage - Conventional Fuel"),
    text("fuel_unit", "", "Fuel Unit - Conventional Fuel"),
    named(MANUFACTURER, "Mfr Name"),
    named(MODEL_YEAR, "Model Yr"),
    _guide_number(reported(FTP_MPG), "City Unadj FE"),
    _guide_number(reported(HFET_MPG), "Hwy Unadj FE"),
    _guide_number(reported(TWO_CYCLE_MPG), "Comb Unadj FE"),
    *(_guide_number(reported(UNROUNDED[s]), f"{h} Unrd Adj FE") for s, h in _SIDES.items()),
    *(_guide_number(reported(PRINTED[s]), f"{h} FE (Guide)") for s, h in _SIDES.items()),
    named(reported(PRINTED_CO2[CITY]), "City CO2 Rounded Adjusted"),
    named(reported(PRINTED_CO2[HIGHWAY]), "Hwy CO2 Rounded Adjusted"),
    named(
        reported(PRINTED_CO2[None]),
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
        if isinstance(value, Obstacle) and value.cell == "Mod":
            row.faults = tuple(fault for fault in row.faults if fault is not value)
            row.mark_invalid(name, rules.PLACEHOLDER, '"Mod" stands in place of a number.')
    if key(row.get("fuel_unit") or "mpg") != "mpg":
        problem = "The row is not in miles per gallon, so 600.210-12(a)(2) does not give it."
        row.unusable = Obstacle(rules.NO_EQUATION, problem)


def _skips_sheet(name: str) -> str:
    """The electric, plug-in and fuel cell sheets are laid out for people, not as one table."""
    why = "only the Guide's sheet of conventional vehicles is audited"
    return why if _OTHER_GUIDE_SHEETS.search(name) else ""


_LAYOUT = Layout(
    "guide",
    _GUIDE,
    ("carline", FTP_MPG.column, "approach"),
    describe=counting("model type"),
    published=True,
    adapt=_adapt_guide_row,
    skips_sheet=_skips_sheet,
)
TOPIC = Topic(tables=lambda fuel_columns: [_LAYOUT], check=check_guide)
