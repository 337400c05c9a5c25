"""Everything that a row of `labels` can report, in the order of its calculation."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ..._model.formulas import Figure, Fixed, Formula, apply
from ..._model.numbers import ONE
from ..._model.quantities import Calculated, Measure
from ..five_cycle.codes import LABEL_DIFFERS
from ..measures import CITY, CO2, CREE, HIGHWAY, MILES, MPG, Rate, Side
from .comparisons import cost_of, economy_rating_of, ghg_rating_of, saving_of
from .energy import driving_range, kg_per_100mi, kwh_per_100mi, miles_per_kg
from .equations import as_averaged, gallons_per_100mi, on_label
from .guzzler import TAXES, guzzler_value, tax_of
from .label import Label
from .plug_in import composite, electric_range, label_co2, overall_range, utility_factor


def _sided(
    name: str,
    title: str,
    side: Side | None,
    rate: Rate,
    value: Callable[[Label, Side | None, Rate], Formula],
    **policy: Any,
) -> Calculated[Label]:
    opposite = side and side.opposite
    return Calculated(
        name,
        title,
        rate,
        code=LABEL_DIFFERS,
        formula=lambda label: value(label, side, rate),
        opposite=(lambda label: value(label, opposite, rate)) if opposite else None,
        **policy,
    )


def _rounded(label: Label, side: Side | None, rate: Rate) -> Formula:
    return label_co2(label, side) if rate is CO2 else on_label(label.five_cycle(side, rate))


def _average(label: Label, side: Side | None, rate: Rate) -> Formula:
    average = label.two_cycle(side, rate)
    return apply(
        as_averaged,
        average,
        unit=rate.unit,
        step=average.step,
        citation=getattr(average, "citation", ""),
    )


_two_cycle = partial(_sided, value=_average, coarsest=ONE)
_unrounded = partial(_sided, value=Label.five_cycle, coarsest=ONE, voluntary=True)
_printed = partial(_sided, value=_rounded, voluntary=True)

FTP_MPG = _two_cycle("ftp_mpg", "FTP fuel economy", CITY, MPG)
HFET_MPG = _two_cycle("hfet_mpg", "HFET fuel economy", HIGHWAY, MPG)
TWO_CYCLE_MPG = _two_cycle("two_cycle_mpg", "2-cycle combined fuel economy", None, MPG)
_CREE_AVERAGES = (
    _two_cycle("ftp_cree", "FTP CREE", CITY, CREE),
    _two_cycle("hfet_cree", "HFET CREE", HIGHWAY, CREE),
    _two_cycle("combined_cree", "combined CREE", None, CREE),
)
# By side. None is the combined value.
UNROUNDED = {
    CITY: _unrounded("city_mpg", "city fuel economy", CITY, MPG),
    HIGHWAY: _unrounded("highway_mpg", "highway fuel economy", HIGHWAY, MPG),
    None: _unrounded("combined_mpg", "combined fuel economy", None, MPG),
}
TESTED = {CITY: FTP_MPG, HIGHWAY: HFET_MPG, None: TWO_CYCLE_MPG}
PRINTED = {
    CITY: _printed("label_city", "city label", CITY, MPG),
    HIGHWAY: _printed("label_highway", "highway label", HIGHWAY, MPG),
    None: _printed("label_combined", "combined label", None, MPG),
}
PRINTED_CO2 = {
    CITY: _printed("label_city_co2", "city label CO2", CITY, CO2),
    HIGHWAY: _printed("label_highway_co2", "highway label CO2", HIGHWAY, CO2),
    None: _printed("label_combined_co2", "combined label CO2", None, CO2),
}


def _combined_as_printed(label: Label) -> Formula:
    """The combined label, or the lower one that the manufacturer chose to print."""
    label = label.conventional if label.battery else label
    formula = PRINTED[None].formula(label)
    computed, printed = formula.attempt(), label.row.get(PRINTED[None].column)
    if computed is None or printed is None or printed >= computed:
        return Figure(formula=formula, symbol="Combined label", unit="mpg", step=ONE)
    return Fixed(number=printed, symbol="Combined label", note="The label was lowered.")


GALLONS = Calculated[Label](
    "gallons_per_100mi",
    "gallons per 100 miles",
    Measure("gal/100 mi", -1),
    code=LABEL_DIFFERS,
    formula=lambda label: apply(gallons_per_100mi, _combined_as_printed(label)),
)
GUZZLER_MPG = Calculated[Label](
    "guzzler_mpg", "gas guzzler fuel economy", MPG, code=LABEL_DIFFERS, formula=guzzler_value
)
GUZZLER_TAX = Calculated[Label](
    "guzzler_tax",
    "gas guzzler tax",
    Measure("dollars", -1),
    code=LABEL_DIFFERS,
    only=TAXES,
    formula=tax_of,
)


def _value(
    name: str, title: str, measure: Measure, formula: Callable[[Label], Formula], **policy: Any
) -> Calculated[Label]:
    return Calculated(name, title, measure, code=LABEL_DIFFERS, formula=formula, **policy)


def _by_side(
    name: str,
    title: str,
    measure: Measure,
    formula: Callable[[Label, Side | None], Formula],
    combined: str = "",
    **policy: Any,
) -> dict[Side | None, Calculated[Label]]:
    """`name` and `title` have a place for the side, which for the combined value is `combined`."""
    words = {CITY: CITY.name, HIGHWAY: HIGHWAY.name, None: combined}

    def of(side: Side | None) -> Calculated[Label]:
        names = name.format(words[side]).strip("_"), title.format(words[side]).strip()
        return _value(*names, measure, lambda label: formula(label, side), **policy)

    return {side: of(side) for side in words}


KWH = _by_side(
    "{}_kwh_per_100mi", "{} kWh per 100 miles", Measure("kWh/100 mi", -1), kwh_per_100mi,
    voluntary=True,
)  # fmt: skip
MILES_PER_KG = _by_side(
    "{}_miles_per_kg", "{} miles per kilogram", Measure("mi/kg", 1), miles_per_kg, voluntary=True
)
KG = _value("kg_per_100mi", "kilograms per 100 miles", Measure("kg/100 mi", -1), kg_per_100mi)
RANGE = _by_side("{}_range", "{} range", MILES, driving_range, voluntary=True)
ELECTRIC_RANGE = _value("electric_range", "electric range", MILES, electric_range, voluntary=True)
TOTAL_RANGE = _value("total_range", "total range", MILES, overall_range, voluntary=True)
UTILITY = _by_side("{}_utility_factor", "{} utility factor", Measure("fraction", 1), utility_factor)
COMPOSITE = _by_side(
    "composite_{}", "{} composite MPGe", MPG,
    lambda label, side: on_label(composite(label, side, MPG)), "combined", voluntary=True,
)  # fmt: skip
OF_PLUG_INS = (ELECTRIC_RANGE, TOTAL_RANGE, *UTILITY.values(), *COMPOSITE.values())

_RATING = Measure("", 1)
COST = _value("annual_cost", "annual fuel cost", GUZZLER_TAX.measure, cost_of)
SAVING = _value("five_year_saving", "five-year saving", Measure("dollars", 1), saving_of)
ECONOMY_RATING = _value("fe_rating", "fuel economy rating", _RATING, economy_rating_of)
GHG_RATING = _value("ghg_rating", "greenhouse gas rating", _RATING, ghg_rating_of)
COMPARISONS = (COST, SAVING, ECONOMY_RATING, GHG_RATING)

# These follow from the printed mpg, so they can be checked even where it cannot.
DEPENDENT = (*KWH.values(), *MILES_PER_KG.values(), KG, RANGE[None], *COMPARISONS)

LABEL_VALUES = (
    FTP_MPG, HFET_MPG, TWO_CYCLE_MPG, *_CREE_AVERAGES, *UNROUNDED.values(), *PRINTED.values(),
    *PRINTED_CO2.values(), GALLONS, GUZZLER_MPG, GUZZLER_TAX, *KWH.values(),
    *MILES_PER_KG.values(), KG, *RANGE.values(), *OF_PLUG_INS, *COMPARISONS,
)  # fmt: skip
