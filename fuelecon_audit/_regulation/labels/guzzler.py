"""The equations of the gas guzzler value and its tax: 40 CFR 600.513-08."""

from __future__ import annotations

from decimal import Decimal as D

import attrs

from ..._model.equations import equation
from ..._model.formulas import Fixed, Formula, apply
from ..measures import TEN_THOUSANDTH

# The lowest mpg of each bracket, and its tax in dollars: (b)(2).
_BRACKETS = (
    ("22.5", 0), ("21.5", 1000), ("20.5", 1300), ("19.5", 1700), ("18.5", 2100), ("17.5", 2600),
    ("16.5", 3000), ("15.5", 3700), ("14.5", 4500), ("13.5", 5400), ("12.5", 6400), ("0", 7700),
)  # fmt: skip

FIRST_YEAR_OF_THE_CONSTANT = 1986
"""600.513-81 gave c another value for each earlier model year."""
FIRST_YEAR_OF_THE_BRACKETS = 1991

TAXES = frozenset(D(tax) for _, tax in _BRACKETS)


def predates_the_brackets(model_year: int | None) -> bool:
    return model_year is not None and model_year < FIRST_YEAR_OF_THE_BRACKETS


@equation("40 CFR 600.513-08(a)(2)", symbol="a", unit="ratio", step=TEN_THOUSANDTH)
def highway_over_city(highway: D, city: D) -> D:
    """Highway over city fuel economy"""
    return highway / city


@equation("40 CFR 600.513-08(a)(2)", symbol="IW", unit="mpg")
def weight_credit(sf3: D, fe3: D, sf4: D, fe4: D) -> D:
    """Inertia weight adjustment, which is never less than 0"""
    return max(D("0.0092917") * sf3 * fe3 - D("0.0035123") * sf4 * fe4, D(0))


@equation("40 CFR 600.513-08(a)(2)", symbol="FE_{adj}", unit="mpg", step="0.1")
def _guzzler_mpg(fe: D, a: D, iw: D, c: D) -> D:
    """Fuel economy for the gas guzzler tax"""
    above = D("0.55") * a * c + D("0.45") * c + D("0.5556") * a + D("0.4487")
    return fe * (above / (D("0.55") * a + D("0.45"))) + iw


def for_test_procedure(combined: Formula, a: Formula, credit: Formula) -> Formula:
    """A fleet of cars has the same adjustment, with another constant: 600.510-12(e)."""
    rule = attrs.evolve(_guzzler_mpg, title="The average, adjusted for changes in test procedure")
    c = Fixed(number=D("0.0014"), symbol="c")
    return apply(rule, combined, a, credit, c, step=None, citation="40 CFR 600.510-12(e)")


def guzzler_mpg(combined: Formula, city: Formula, highway: Formula, credit: Formula) -> Formula:
    ratio = apply(highway_over_city, highway, city)
    return apply(_guzzler_mpg, combined, ratio, credit, Fixed(number=D("0.0013"), symbol="c"))


@equation("40 CFR 600.513-08(b)(2)", symbol="Tax", unit="dollars", step="1")
def guzzler_tax(mpg: D) -> D:
    """Gas guzzler tax, whose brackets begin at 12.5 mpg and at each whole mpg above"""
    return next(D(tax) for lowest, tax in _BRACKETS if mpg >= D(lowest))
