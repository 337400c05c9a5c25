"""Fuel cost, saving and ratings: 40 CFR 600.311-12(d) to (f)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..._model.numbers import ONE, round_to

FIFTY = D(50)
GASOLINE_CO2 = D(8887)


@equation("40 CFR 600.311-12(e)(1)", symbol="Cost", unit="dollars", step=FIFTY)
def annual_cost(price: D, economy: D, miles: D) -> D:
    """Annual fuel cost"""
    return price * miles / economy


@equation("40 CFR 600.311-12(f)", symbol="Saving", unit="dollars", step=FIFTY)
def five_year_saving(average: D, cost: D) -> D:
    """Saving over five years"""
    return average - 5 * cost


@equation("40 CFR 600.311-12(d)", symbol="Rating", unit="", step="1")
def economy_rating(mpg: D, *lowest: D) -> D:
    """Rating: 1, and one more for each rating's lowest mpg that is reached"""
    return D(1 + sum(mpg >= edge for edge in lowest))


def highest_co2(lowest_mpg: D) -> D:
    """(d)(2) converts a rating's mpg at 8887 g a gallon. The Guides show that it is unrounded."""
    return round_to(GASOLINE_CO2 / (lowest_mpg - D("0.5")), ONE)


@equation("40 CFR 600.311-12(d)", symbol="Rating", unit="", step="1")
def co2_rating(co2: D, *lowest: D) -> D:
    """Rating: 1, and one more for each rating whose lowest mpg emits no less CO2 on gasoline"""
    return D(1 + sum(co2 <= highest_co2(edge) for edge in lowest))
