"""Everything that a row of `labels` can report, in the order of its calculation."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ..._model.formulas import Figure, Fixed, Formula, apply
from ..._model.numbers import ONE
from ..._model.quantities import Calculated, Measure
from ..five_cycle.codes import LABEL_DIFFERS
from ..measures import CITY, CO2, CREE, HIGHWAY, MPG, Rate, Side
from .equations import as_averaged, gallons_per_100mi, on_label
from .guzzler import TAXES, guzzler_value, tax_of
from .label import Label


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
    return on_label(label.five_cycle(side, rate))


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
TESTED = {CITY: FTP_MPG, HIGHWAY: HFET_MPG}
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

LABEL_VALUES = (
    FTP_MPG, HFET_MPG, TWO_CYCLE_MPG, *_CREE_AVERAGES, *UNROUNDED.values(), *PRINTED.values(),
    *PRINTED_CO2.values(), GALLONS, GUZZLER_MPG, GUZZLER_TAX,
)  # fmt: skip
