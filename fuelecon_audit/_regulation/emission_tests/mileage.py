"""The adjustment for a vehicle with more than 6,200 miles: 40 CFR 600.006(g)(3)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._engine.binding import reading
from ..._model.equations import equation
from ..._model.formulas import Formula, Interval, apply
from ..._model.numbers import round_to
from ..._model.quantities import Quantity
from ..measures import MPG
from . import emissions

_CITATION = "40 CFR 600.006(g)(3)"
FEWEST_MILES, MOST_MILES = 6201, 10_000  # the most that a data vehicle may have: 600.007(b)(1)


@equation(_CITATION, symbol="k", unit="ratio")
def mileage_factor(miles: D) -> D:
    """Factor for mileage, which is 1 up to 6,200 miles"""
    return D("0.979") + D("0.00000525") * miles if miles >= FEWEST_MILES else D(1)


@equation(_CITATION, symbol="FE_{4000}", unit="mpg")
def _economy(tested: D, k: D) -> D:
    """Fuel economy, adjusted to 4,000 miles"""
    return tested / k


@equation(_CITATION, symbol="e_{4000}", unit="g/mi")
def _emission(tested: D, k: D) -> D:
    """Emissions, adjusted to 4,000 miles"""
    return tested * k


def adjusted(tested: Formula, quantity: Quantity) -> Formula:
    """It is rounded as the tested value is."""
    k = apply(mileage_factor, reading(emissions.COLUMNS["odometer_mi"]))
    return apply(_economy if quantity.measure is MPG else _emission, tested, k, step=tested.step)


def miles_that_fit(reported: D, tested: Interval, quantity: Quantity, step: D) -> str:
    """The readings that give the reported value from one in this range, or "" if none does."""
    rule = _economy if quantity.measure is MPG else _emission

    def span(miles: int) -> list[D]:
        k = mileage_factor.function(D(miles))
        return [round_to(rule.function(end, k), step) for end in tested]

    ends = [*span(FEWEST_MILES), *span(MOST_MILES)]
    if not min(ends) <= reported <= max(ends):
        return ""
    readings = (FEWEST_MILES, *range(FEWEST_MILES + 9, MOST_MILES + 1, 10))
    fitting = [miles for miles in readings if span(miles)[0] <= reported <= span(miles)[1]]
    return f"{fitting[0]:,} to {fitting[-1]:,} miles" if fitting else ""
