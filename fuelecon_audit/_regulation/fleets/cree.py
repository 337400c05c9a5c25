"""A fleet's average carbon-related exhaust emissions: 40 CFR 600.510-12(i) and (j)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import Figure, Formula, apply, blocked
from ..._model.numbers import ONE
from ..measures import CREE
from .cree_terms import decrease_is_capped, on_first_fuel
from .fleet import Fleet, Terms, greatest_gain, rounded

_FIRST_YEAR = 2012


@equation(
    "40 CFR 600.510-12(i)", symbol="Decrease", unit="g/mi", step="0.1",
    unconfirmed="the form of the limit on dual-fuel vehicles' CREE",
)  # fmt: skip
def _greatest_decrease(on_gasoline: D, most: D) -> D:
    """The greatest decrease from dual-fuel vehicles"""
    return 8887 / (8887 / on_gasoline - most) - on_gasoline


@equation("40 CFR 600.510-12(i)", symbol="CREE", unit="g/mi")
def _capped(credited: D, on_gasoline: D, decrease: D) -> D:
    """The average, with no more than that decrease"""
    return max(credited, on_gasoline - decrease)


def average_cree(fleet: Fleet, terms: Terms) -> Formula:
    """(j): the mean of the model types' values, weighted by their production."""
    if fleet.year < _FIRST_YEAR:
        return blocked(rules.NO_EQUATION, f"Fleet CREE begins with model year {_FIRST_YEAR}.")
    average = fleet.mean(CREE, CREE.title, terms)
    if any(decrease_is_capped(member) for member in fleet.members):
        average = _within_the_cap(fleet, terms, average)
    return rounded(average, CREE)


def _within_the_cap(fleet: Fleet, terms: Terms, average: Formula) -> Formula:
    """(i): the average may lie only so far below that of the same fleet on gasoline."""
    on_gasoline = fleet.mean(
        CREE,
        "without the dual-fuel credit",
        lambda member: on_first_fuel(member) if decrease_is_capped(member) else terms(member),
    )
    whole = Figure(formula=on_gasoline, symbol="FltAvg", step=ONE)
    decrease = apply(_greatest_decrease, whole, greatest_gain(fleet))
    return apply(_capped, average, on_gasoline, decrease)
