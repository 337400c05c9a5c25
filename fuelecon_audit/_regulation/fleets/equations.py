"""The equations that both programs use, for a model type or for its fleet."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..measures import pairs_of


@equation(
    "40 CFR 600.510-12(c)(2)", symbol="FE", unit="mpg",
    unconfirmed="the form of the dual-fuel equations, which are printed as images",
)  # fmt: skip
def mpg_on_two_fuels(share: D, second: D, conventional: D) -> D:
    """Fuel economy on two fuels"""
    return 1 / (share / second + (1 - share) / conventional)


@equation("40 CFR 600.510-12(j)(2)", symbol="CREE", unit="g/mi")
def cree_on_two_fuels(share: D, second: D, conventional: D) -> D:
    """CREE on two fuels"""
    return share * second + (1 - share) * conventional


@equation("40 CFR 600.510-12(c)(2)", symbol="FE", unit="mpg")
def harmonic_by_production(*counts_and_values: D) -> D:
    """Harmonic mean, weighted by production"""
    terms = (n / mpg for n, mpg in pairs_of(counts_and_values))
    return sum(counts_and_values[::2]) / sum(terms, D(0))


@equation("40 CFR 600.510-12(j)", symbol="CREE", unit="g/mi")
def arithmetic_by_production(*counts_and_values: D) -> D:
    """Arithmetic mean, weighted by production"""
    terms = (n * grams for n, grams in pairs_of(counts_and_values))
    return sum(terms, D(0)) / sum(counts_and_values[::2])


@equation("40 CFR 600.510-12(a)", symbol="Average", unit="")
def fleet_value(value: D) -> D:
    """The fleet's value, rounded"""
    return value


@equation("40 CFR 86.1865-12(k)(5)", symbol="Credits", unit="megagrams", step="1")
def summed(*megagrams: D) -> D:
    """Credits together"""
    return sum(megagrams, D(0))
