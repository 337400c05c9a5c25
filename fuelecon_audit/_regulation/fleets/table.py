"""The `production` and `fleets` tables of the year-end report: 40 CFR 600.512-12."""

from __future__ import annotations

import attrs

from ..._model.columns import Column, Count, claimed, text
from ..._submission.headers import Layout, counting, keyed_by
from ..columns import CATEGORY, COMMENT, FUEL, MANUFACTURER, MODEL_YEAR, economy, reported
from ..measures import SIDES
from ..model_types.table import LEVEL_COLUMNS, LEVEL_NAMES, SALES
from .quantities import (
    CAFE,
    CAFE_CREDITS,
    CAFE_STANDARD,
    CO2_CREDITS,
    CO2_STANDARD,
    FLEET_CREE,
    OF_A_ROW,
    TOTAL_CREDITS,
)

_FLEET = (MANUFACTURER, attrs.evolve(MODEL_YEAR, help="Chooses the standards"), CATEGORY)


def _inches(name: str, help: str, symbol: str, *synonyms: str) -> Column:
    return Column(
        name,
        help,
        "in",
        symbol=symbol,
        synonyms=synonyms,
        minimum=30,
        maximum=250,
        step="0.1",
        shared=True,
    )


def _grams(name: str, help: str) -> Column:
    return Column(name, help, "g/mi", minimum=0, maximum=5000)


DIMENSIONS = (
    _inches("wheelbase_in", "The wheelbase", "Wheelbase", "wheelbase"),
    _inches("front_track_in", "The front track width", "Front", "front track"),
    _inches("rear_track_in", "The rear track width", "Rear", "rear track"),
)
BUILT = Count(
    "production", "Vehicles built in the model year",
    synonyms=("production volume", "volume", "units", "vehicles produced", "vehicles built"),
    minimum=0, maximum=100_000_000,
)  # fmt: skip
_USUAL = (
    *_FLEET,
    LEVEL_COLUMNS[0],
    BUILT,
    attrs.evolve(FUEL, help="Blank takes it from sales, or else is gasoline"),
    economy("two_cycle_mpg", "Combined 2-cycle mpg or MPGe; blank takes it from sales"),
    _grams("combined_cree", "Combined CREE; blank takes it from sales"),
    Column("footprint", "In place of the three dimensions", "ft2", minimum=10, maximum=200),
    *DIMENSIONS,
    *map(reported, OF_A_ROW),
)
_RARE = (
    *(economy(f"{s.cycle}_mpg", f"The {s.name} value, for a car's adjustment") for s in SIDES),
    *(column for column in SALES.columns if column.name in ("inertia_weight", "test_weight")),
    claimed(
        text("alt_fuel", "A dual-fuel or plug-in vehicle's second fuel; blank takes it from sales"),
        "a second fuel", "the tests on both fuels that qualify it under 600.510-12(g)",
    ),
    economy("alt_mpg", "Combined 2-cycle mpg or MPGe on the second fuel"),
    _grams("alt_cree", "Combined CREE on the second fuel"),
    claimed(
        Column("alt_share", "An approved F, or a utility factor", "fraction", minimum=0, maximum=1),
        "a share of driving on the second fuel",
        "EPA's approval of the share under 600.510-12(k), or the tested range that gives it",
    ),
    claimed(
        Column("alt_range", "2-cycle range on the second fuel", "mi", minimum=5, maximum=2000),
        "a range on the second fuel",
        "the calculation of its range on each fuel, under 600.510-12(c)(2)(vii)",
    ),
    claimed(
        text(
            "plug_in_method", "How 600.116-12(c)(2) counts it; blank is equal_shares",
            equal_shares=("50/50",), utility_factor=("UF",), not_dual_fuel=(),
        ),
        "a method of counting a plug-in hybrid",
        "the election, and the electric range that qualifies it under 600.116-12(c)(2)",
        default="equal_shares",
    ),
    claimed(
        Column("emergency_vehicle", "It is left out of the CO2 average and standard", kind="flag"),
        "exclusion as emergency vehicles",
        "evidence that they were built as emergency vehicles, as 86.1803-01 defines them",
    ),
)  # fmt: skip
_PLACE = (
    "model_year",
    "category",
    "footprint",
    *(column.name for column in DIMENSIONS),
    "reported_footprint",
    "fuel",
)


PRODUCTION_TABLE = Layout(
    "production",
    (*_USUAL, *_RARE, COMMENT),
    ("model_type", "production", "category"),
    identify=keyed_by("model_type", *_PLACE),
    correctable=_PLACE,
    references=LEVEL_NAMES,
    summed=True,
    usual=(*(column.name for column in _USUAL), "comment"),
    describe=counting("row of production", "rows of production"),
)

# Each is in megagrams. These three also raise CAFE, by 600.510-12(c)(3).
ECONOMY_CREDITS = {
    "ac_efficiency_credits": "Air conditioning efficiency credits",
    "off_cycle_credits": "Off-cycle credits",
    "pickup_credits": "Full-size pickup credits",
}
CREDITS = ECONOMY_CREDITS | {
    "ac_leakage_credits": "Air conditioning leakage credits",
    "other_credits": "Advanced technology credits, less N2O and CH4 debits",
}
_SECTIONS = {
    "ac_efficiency_credits": "86.1868-12",
    "off_cycle_credits": "86.1869-12, with EPA's approval of any that are not on its menu",
    "pickup_credits": "86.1870-12",
    "ac_leakage_credits": "86.1867-12",
    "other_credits": "86.1866-12 and 86.1818-12(f)(4)",
}
_MOST = 10**10
_LEAST = {"other_credits": -_MOST}
_VALUES = (
    *map(reported, (CAFE, CAFE_STANDARD, FLEET_CREE, CO2_STANDARD)),
    *(
        attrs.evolve(reported(each), minimum=-_MOST, maximum=_MOST)
        for each in (CAFE_CREDITS, CO2_CREDITS, TOTAL_CREDITS)
    ),
)
_INPUTS = (
    claimed(
        Column(
            "pef", "The petroleum equivalency factor, in Wh per gallon; needed from 2026",
            synonyms=("petroleum equivalency factor",), minimum=1000, maximum=200_000, shared=True,
        ),
        "a petroleum equivalency factor", "the text of 10 CFR 474.3 that sets it for this year",
    ),
    claimed(
        economy("approved_cafe_standard", "The manufacturer's own standard, under 49 CFR 531.5(e)"),
        "an approved fuel economy standard", "NHTSA's decision that sets it, under 49 CFR 531.5(e)",
    ),
    claimed(
        _grams("approved_co2_standard", "The manufacturer's own standard, under 86.1818-12(g)"),
        "an approved CO2 standard", "EPA's determination that sets it, under 86.1818-12(g)",
    ),
    claimed(
        Column("n2o_ch4_option", "N2O and CH4 are averaged with the CREE", kind="flag"),
        "the option to average N2O and CH4", "the election, under 86.1818-12(f)(2)",
    ),
    *(
        claimed(
            Column(name, title, "megagrams", minimum=_LEAST.get(name, 0), maximum=_MOST),
            title[0].lower() + title[1:], f"their calculation under {_SECTIONS[name]}", default=0,
        )
        for name, title in CREDITS.items()
    ),
)  # fmt: skip
FLEETS_TABLE = Layout(
    "fleets",
    (*_FLEET, *_VALUES, *_INPUTS, COMMENT),
    ("category", tuple(column.name for column in (*_VALUES, *_INPUTS))),
    identify=keyed_by("category", "model_year"),
    correctable=("model_year",),
    summed=True,
    describe=counting("fleet"),
)


COEFFICIENTS = (
    Column("a", "The highest target, at the smallest footprints", "mpg", minimum=10, maximum=200),
    Column("b", "The lowest target, at the largest footprints", "mpg", minimum=10, maximum=200),
    Column("c", "The slope, in gallons a mile for each square foot", minimum=0, maximum="0.01"),
    Column("d", "The intercept, in gallons a mile", minimum="-0.1", maximum="0.1"),
)
TARGET_CURVES = Layout(
    "target_curves",
    (
        attrs.evolve(MODEL_YEAR, help="The year whose curve it replaces"),
        attrs.evolve(CATEGORY, help="Either kind of car gives the curve of all cars"),
        *COEFFICIENTS,
        Column("minimum", "For domestic cars; blank is none", "mpg", minimum=10, maximum=200),
        COMMENT,
    ),
    ("model_year", "category", *(column.name for column in COEFFICIENTS)),
    identify=keyed_by("category", "model_year"),
    correctable=("model_year",),
    common=True,
    as_claim=claimed(
        Column("target_curves", "", kind="text"),
        "another fuel economy target curve", "the text of 49 CFR 531.5 or 533.5 that sets it",
    ),
    describe=counting("target curve"),
)  # fmt: skip
