"""The adjustment for a vehicle with more than 6,200 miles: 40 CFR 600.006(g)(3)."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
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
_READINGS = (FEWEST_MILES, *range(6210, MOST_MILES + 1, 10))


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

    rising = _READINGS[::-1] if rule is _economy else _READINGS
    first = bisect_left(rising, reported, key=lambda miles: span(miles)[1])
    last = bisect_right(rising, reported, key=lambda miles: span(miles)[0])
    fitting = sorted(rising[first:last])
    return f"{fitting[0]:,} to {fitting[-1]:,} miles" if fitting else ""
