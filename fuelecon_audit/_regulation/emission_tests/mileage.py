"""The adjustment for a vehicle with more than 6,200 miles: 40 CFR 600.006(g)(3)."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from decimal import Decimal as D

import attrs

from ..._engine.binding import reading
from ..._model.editions import in_force
from ..._model.equations import equation
from ..._model.formulas import Applied, Formula, Interval, Scope, apply
from ..._model.numbers import round_to
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..measures import MPG
from . import emissions

_PARAGRAPH = "600.006(g)(3)"
_CITATION = f"40 CFR {_PARAGRAPH}"
FEWEST_MILES, MOST_MILES = 6201, 10_000  # the most that a data vehicle may have: 600.007(b)(1)
_MOST_UNADJUSTED = D("6200.5")  # a reading is rounded to the mile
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


def needs_adjusting(odometer: D | Obstacle | None) -> bool | None:
    """Whether the paragraph applies at this reading. None when the cell cannot be used."""
    if isinstance(odometer, Obstacle):
        return None
    return odometer is not None and odometer > _MOST_UNADJUSTED


@attrs.define(eq=False, kw_only=True)
class _Adjusted(Applied):
    """Its own step cites the adjustment, and its result is cited by `result_citation`."""

    result_citation: str

    def cited(self, scope: Scope) -> str:
        return self.result_citation


def adjusted(tested: Formula, quantity: Quantity, example: Scope, edition: str) -> Formula:
    """Return the value at 4,000 miles, for tests like `example`. It is rounded as `tested` is."""
    applies = needs_adjusting(example.values.get("odometer_mi"))
    if applies is False:
        return tested
    # A reading that cannot be used stays in the formula, so that it stops the value.
    citation = in_force(tested.cited(example), edition, None)
    if applies:
        citation = f"{citation}, {_PARAGRAPH}" if citation else _CITATION
    rule = _economy if quantity.measure is MPG else _emission
    k = apply(mileage_factor, reading(emissions.COLUMNS["odometer_mi"]))
    return _Adjusted(
        equation=rule,
        inputs=(tested, k),
        symbol=rule.symbol,
        unit=rule.unit,
        step=tested.step,
        citation=rule.citation,
        result_citation=citation,
    )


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
