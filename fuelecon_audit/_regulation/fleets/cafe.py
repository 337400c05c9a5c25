"""A fleet's average fuel economy: 40 CFR 600.510-12(c), (e) and (h)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..._model.formulas import Formula, apply
from ...errors import ImpossibleInputError
from ..measures import MPG, TEN_THOUSANDTH
from .adjustment import adjusted_for_test_procedure
from .equations import summed
from .fleet import Fleet, Terms, greatest_gain, rounded
from .mpg_terms import gain_is_capped, on_first_fuel
from .table import ECONOMY_CREDITS

FIRST_YEAR_OF_CREDITS = 2017


@equation("40 CFR 600.510-12(h)", symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def _capped(credited: D, on_gasoline: D, most: D) -> D:
    """The average, with no more than the greatest gain from dual-fuel vehicles"""
    return min(credited, on_gasoline + most)


@equation(
    "40 CFR 600.510-12(c)(1)(ii)", symbol="CAFE", unit="mpg",
    unconfirmed="the form of the fuel consumption improvement values",
)  # fmt: skip
def _improved(mpg: D, megagrams: D, lifetime: D, production: D) -> D:
    """The average, with air conditioning, off-cycle and pickup credits"""
    saved = megagrams * 1000000 / (lifetime * production * 8887)  # FCIV, (c)(3)
    if 2 * saved > 1 / mpg:
        raise ImpossibleInputError("The credits are more than half of all that the fleet emits.")
    return 1 / (1 / mpg - saved)


def cafe(fleet: Fleet, terms: Terms) -> Formula:
    """(c)(1). A fleet of cars is adjusted, by (e), before its credits are applied."""
    average = _within_the_cap(fleet, terms)
    if not fleet.is_truck:
        average = adjusted_for_test_procedure(fleet, terms, average)
    return rounded(_with_credits(fleet, average), MPG)


def unadjusted_cafe(fleet: Fleet, terms: Terms) -> Formula:
    """Return the CAFE without the adjustment of (e)."""
    return rounded(_with_credits(fleet, _within_the_cap(fleet, terms)), MPG)


def _within_the_cap(fleet: Fleet, terms: Terms) -> Formula:
    """(h): the average of (c)(2), which may gain only so much over the same fleet on gasoline."""
    average = fleet.mean(MPG, MPG.title, terms, step=TEN_THOUSANDTH)
    if not any(gain_is_capped(member) for member in fleet.members):
        return average
    on_gasoline = fleet.mean(
        MPG,
        "without the dual-fuel credit",
        lambda member: on_first_fuel(member) if gain_is_capped(member) else terms(member),
        step=TEN_THOUSANDTH,
    )
    return apply(_capped, average, on_gasoline, greatest_gain(fleet))


def _with_credits(fleet: Fleet, average: Formula) -> Formula:
    """(c)(1)(ii): from 2017, air conditioning, off-cycle and pickup credits raise the average."""
    if fleet.year < FIRST_YEAR_OF_CREDITS or not (credits := fleet.stated(*ECONOMY_CREDITS)):
        return average
    total = apply(summed, *credits)
    return apply(_improved, average, total, fleet.lifetime_miles, fleet.production(MPG))
