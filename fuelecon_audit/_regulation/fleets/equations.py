"""A fleet's averages, standards and credits."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ...errors import ImpossibleInputError
from ..measures import TEN_THOUSANDTH, pairs_of


@equation("40 CFR 600.510-12(c)(2)", symbol="FE", unit="mpg")
def harmonic_by_production(*counts_and_values: D) -> D:
    """Harmonic mean, weighted by production"""
    return sum(counts_and_values[::2]) / sum(
        (n / mpg for n, mpg in pairs_of(counts_and_values)), D(0)
    )


@equation("40 CFR 600.510-12(j)", symbol="CREE", unit="g/mi")
def arithmetic_by_production(*counts_and_values: D) -> D:
    """Arithmetic mean, weighted by production"""
    return sum((n * g for n, g in pairs_of(counts_and_values)), D(0)) / sum(counts_and_values[::2])


@equation("40 CFR 600.510-12(h)", symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def capped_mpg(credited: D, on_gasoline: D, most: D) -> D:
    """The average, with no more than the greatest gain from dual-fuel vehicles"""
    return min(credited, on_gasoline + most)


@equation(
    "40 CFR 600.510-12(i)", symbol="Decrease", unit="g/mi", step="0.1",
    unconfirmed="the form of the limit on dual-fuel vehicles' CREE",
)  # fmt: skip
def greatest_decrease(on_gasoline: D, most: D) -> D:
    """The greatest decrease from dual-fuel vehicles"""
    return 8887 / (8887 / on_gasoline - most) - on_gasoline


@equation("40 CFR 600.510-12(i)", symbol="CREE", unit="g/mi")
def capped_cree(credited: D, on_gasoline: D, decrease: D) -> D:
    """The average, with no more than that decrease"""
    return max(credited, on_gasoline - decrease)


@equation(
    "40 CFR 600.510-12(c)(1)(ii)", symbol="CAFE", unit="mpg",
    unconfirmed="the form of the fuel consumption improvement values",
)  # fmt: skip
def improved(mpg: D, megagrams: D, lifetime: D, production: D) -> D:
    """The average, with air conditioning, off-cycle and pickup credits"""
    saved = megagrams * 1000000 / (lifetime * production * 8887)
    if 2 * saved > 1 / mpg:
        raise ImpossibleInputError("The credits are more than half of all that the fleet emits.")
    return 1 / (1 / mpg - saved)


@equation("40 CFR 600.510-12(a)", symbol="Average", unit="")
def fleet_value(value: D) -> D:
    """The fleet's value, rounded"""
    return value


@equation("49 CFR 531.5(d)", symbol="Standard", unit="mpg", step="0.1")
def with_minimum(standard: D, minimum: D) -> D:
    """The standard, and no less than the minimum for domestic cars"""
    return max(standard, minimum)


@equation("49 CFR 536.4", symbol="Credits", unit="credits", step="1")
def cafe_credits(average: D, standard: D, production: D) -> D:
    """CAFE credits, or a shortfall"""
    return (average - standard) * 10 * production


@equation("40 CFR 86.1865-12(k)(4)", symbol="Credits", unit="megagrams", step="1")
def co2_credits(standard: D, average: D, production: D, lifetime: D) -> D:
    """CO2 credits, or debits"""
    return (standard - average) * production * lifetime / 1000000


@equation("40 CFR 86.1865-12(k)(5)", symbol="Credits", unit="megagrams", step="1")
def summed(*megagrams: D) -> D:
    """Credits together"""
    return sum(megagrams, D(0))


@equation("40 CFR 600.510-12(e)", symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def with_incentive(side: D, counted: D, combined: D) -> D:
    """A city or highway value, raised as its model type's combined value was"""
    return side * counted / combined
