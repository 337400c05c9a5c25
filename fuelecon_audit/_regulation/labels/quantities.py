"""Everything that a label can report, in the order of its calculation."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..._model.numbers import ONE
from ..._model.quantities import Condition, Measure, Quantity, Stake
from ..five_cycle.codes import LABEL_DIFFERS
from ..measures import CITY, CO2, CREE, HIGHWAY, MILES, MPG, Side
from .codes import TAX_DUE, TOO_FEW_TESTS
from .guzzler import TAXES

BySide = dict[Side | None, Quantity]
"""The city and highway values, and under None the combined one."""

_value = partial(Quantity, code=LABEL_DIFFERS, stake=Stake.LABEL)
_average = partial(Quantity, code=LABEL_DIFFERS, coarsest=ONE)


def _by_side(name: str, title: str, measure: Measure, combined: str, **policy: Any) -> BySide:
    """`name` and `title` have a place for the side, which for the combined value is `combined`."""
    words = {CITY: CITY.name, HIGHWAY: HIGHWAY.name, None: combined}
    return {
        side: _value(name.format(word).strip("_"), title.format(word).strip(), measure, **policy)
        for side, word in words.items()
    }


FTP_MPG = _average("ftp_mpg", "FTP fuel economy", MPG)
HFET_MPG = _average("hfet_mpg", "HFET fuel economy", MPG)
TWO_CYCLE_MPG = _average("two_cycle_mpg", "2-cycle combined fuel economy", MPG)
TESTED: BySide = {CITY: FTP_MPG, HIGHWAY: HFET_MPG, None: TWO_CYCLE_MPG}
TESTED_CREE: BySide = {
    CITY: _average("ftp_cree", "FTP CREE", CREE),
    HIGHWAY: _average("hfet_cree", "HFET CREE", CREE),
    None: _average("combined_cree", "combined CREE", CREE),
}
UNROUNDED = _by_side("{}_mpg", "{} fuel economy", MPG, "combined", coarsest=ONE, voluntary=True)
PRINTED = _by_side("label_{}", "{} label", MPG, "combined", voluntary=True)
PRINTED_CO2 = _by_side("label_{}_co2", "{} label CO2", CO2, "combined", voluntary=True)

GALLONS = _value("gallons_per_100mi", "fuel consumption", Measure("gal/100 mi", -1))
GUZZLER_MPG = _value("guzzler_mpg", "gas guzzler fuel economy", MPG, stake=Stake.TAX)
GUZZLER_TAX = _value(
    "guzzler_tax", "gas guzzler tax", Measure("dollars", -1), only=TAXES, stake=Stake.TAX
)

KWH = _by_side(
    "{}_kwh_per_100mi", "{} kWh per 100 miles", Measure("kWh/100 mi", -1), "", voluntary=True
)
MILES_PER_KG = _by_side(
    "{}_miles_per_kg", "{} miles per kilogram", Measure("mi/kg", 1), "", voluntary=True
)
KG = _value("kg_per_100mi", "kilograms per 100 miles", Measure("kg/100 mi", -1))
RANGE = _by_side("{}_range", "{} range", MILES, "", voluntary=True)

ELECTRIC_RANGE = _value("electric_range", "electric range", MILES, voluntary=True)
TOTAL_RANGE = _value("total_range", "total range", MILES, voluntary=True)
UTILITY = _by_side("{}_utility_factor", "{} utility factor", Measure("fraction", 1), "")
COMPOSITE = _by_side("composite_{}", "{} composite MPGe", MPG, "combined", voluntary=True)
OF_PLUG_INS = (ELECTRIC_RANGE, TOTAL_RANGE, *UTILITY.values(), *COMPOSITE.values())

COST = _value("annual_cost", "annual fuel cost", GUZZLER_TAX.measure)
SAVING = _value("five_year_saving", "five-year saving", Measure("dollars", 1))
ECONOMY_RATING = _value("fe_rating", "fuel economy rating", Measure("", 1))
GHG_RATING = _value("ghg_rating", "greenhouse gas rating", Measure("", 1))
COMPARISONS = (COST, SAVING, ECONOMY_RATING, GHG_RATING)

COVERAGE = Quantity(
    "coverage", "test coverage", code=TOO_FEW_TESTS, column="vehicle_id",
    stake=Stake.LABEL, cross_check=True, since="0.3.0",
)  # fmt: skip

FROM_TESTS = (
    *TESTED.values(),
    *TESTED_CREE.values(),
    *UNROUNDED.values(),
    *PRINTED.values(),
    *PRINTED_CO2.values(),
)
"""These rest on no other reported value."""
FROM_PRINTED_MPG = (*KWH.values(), *MILES_PER_KG.values(), KG, RANGE[None], *COMPARISONS)
"""These can be checked even where the printed mpg cannot."""
LABEL_VALUES = (
    *FROM_TESTS, GALLONS, GUZZLER_MPG, GUZZLER_TAX, *KWH.values(), *MILES_PER_KG.values(), KG,
    *RANGE.values(), *OF_PLUG_INS, *COMPARISONS,
)  # fmt: skip
TAX_REPORTED = Condition(
    "tax_reported", "gas guzzler tax", code=TAX_DUE, citation="40 CFR 600.513-08",
    fails="a gas guzzler tax may be due, and none is reported",
    request="Report the gas guzzler tax, or say that the model type is a truck or is exempt.",
)  # fmt: skip
