"""A fleet's two standards, and the credits that it earns against them."""

from __future__ import annotations

from decimal import Decimal as D

from ..._engine.reliance import claim_in
from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import Formula, apply, blocked
from ..columns import DOMESTIC
from ..measures import CREE, MPG
from .equations import summed
from .fleet import Fleet, Terms, rounded
from .table import CREDITS
from .targets import Curves


@equation("49 CFR 531.5(d)", symbol="Standard", unit="mpg", step="0.1")
def _with_minimum(standard: D, minimum: D) -> D:
    """The standard, and no less than the minimum for domestic cars"""
    return max(standard, minimum)


@equation("49 CFR 536.4", symbol="Credits", unit="credits", step="1")
def _cafe_credits(average: D, standard: D, production: D) -> D:
    """CAFE credits, or a shortfall"""
    return (average - standard) * 10 * production


@equation("40 CFR 86.1865-12(k)(4)", symbol="Credits", unit="megagrams", step="1")
def _co2_credits(standard: D, average: D, production: D, lifetime: D) -> D:
    """CO2 credits, or debits"""
    return (standard - average) * production * lifetime / 1000000


def cafe_standard(fleet: Fleet) -> Formula:
    """49 CFR 531.5(c) and (d), and 533.5(a): the harmonic mean of the targets."""
    if approved := fleet.stated("approved_cafe_standard"):
        return rounded(approved[0], MPG, citation=_cited_for(fleet))
    return _of_targets(fleet, fleet.curves, lambda member: member.footprint.target(MPG))


def former_cafe_standard(fleet: Fleet) -> Formula:
    curves = fleet.curves.former
    return _of_targets(fleet, curves, lambda member: curves.target(MPG, member.footprint.area))


def _of_targets(fleet: Fleet, curves: Curves, target: Terms) -> Formula:
    targets = fleet.mean(MPG, "targets", target)
    is_domestic = all(member.row.get("category") == DOMESTIC for member in fleet.members)
    if is_domestic and (minimum := curves.minimum):
        return apply(_with_minimum, targets, minimum)
    return rounded(targets, MPG, citation=_cited_for(fleet), symbol="Standard")


def _cited_for(fleet: Fleet) -> str:
    return "49 CFR 533.5(a)" if fleet.is_truck else "49 CFR 531.5(c)"


def co2_standard(fleet: Fleet) -> Formula:
    """40 CFR 86.1818-12(c)(4): the arithmetic mean of the targets."""
    citation = "40 CFR 86.1818-12(c)"
    if approved := fleet.stated("approved_co2_standard"):
        return rounded(approved[0], CREE, citation=citation)
    targets = fleet.mean(CREE, "targets", lambda member: member.footprint.target(CREE))
    return rounded(targets, CREE, citation=citation, symbol="Standard")


def co2_standard_of(year: int, fleet: Fleet) -> Formula:
    """86.1818-12(g)(5)(i): the standard that the targets of another year give this fleet."""
    curves = fleet.curves._replace(year=year)
    targets = fleet.mean(CREE, "targets", lambda member: curves.target(CREE, member.footprint.area))
    return rounded(targets, CREE, citation="40 CFR 86.1818-12(g)(5)", symbol="Standard")


def cafe_credits(fleet: Fleet, average: Formula, standard: Formula) -> Formula:
    return apply(_cafe_credits, average, standard, fleet.production(MPG))


def co2_credits(fleet: Fleet, average: Formula, standard: Formula) -> Formula:
    return apply(_co2_credits, standard, average, fleet.production(CREE), fleet.lifetime_miles)


def total_credits(fleet: Fleet, from_the_average: Formula) -> Formula:
    """86.1865-12(k)(5): the credits from the average, and all those that are stated."""
    for column, title in CREDITS.items():
        amounts = [amount for row in fleet.rows if (amount := claim_in(row, column))]
        if len(set(amounts)) < len(amounts):
            problem = (
                f"Both rows of cars give {amounts[0]:,} megagrams of {title.lower()}, which may be "
                "one amount or two. Give the amount for all cars on one row."
            )
            return blocked(rules.RESTS_ON_UNKNOWN, problem)
    return apply(summed, from_the_average, *fleet.stated(*CREDITS))
