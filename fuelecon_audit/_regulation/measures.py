"""Fuel economy and emissions, and how each is averaged: 600.206 to 600.210."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal as D
from typing import Any, NamedTuple

import attrs

from .._model.equations import Equation, equation
from .._model.formulas import Formula, apply
from .._model.quantities import Measure
from .._model.text import clipped

TEN_THOUSANDTH = D("0.0001")


@equation("40 CFR 600.206-12(a)(2)", symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def harmonic_mean(*values: D) -> D:
    """Harmonic mean"""
    return D(len(values)) / sum(1 / value for value in values)


@equation("40 CFR 600.206-12(a)(2)", symbol="e", unit="g/mi", step="0.1")
def arithmetic_mean(*values: D) -> D:
    """Arithmetic mean"""
    return sum(values) / D(len(values))


@equation("40 CFR 600.208-12", symbol="FE", unit="mpg")
def harmonic_by_sales(*shares_and_values: D) -> D:
    """Harmonic mean, weighted by sales"""
    return D(1) / sum(share / value for share, value in pairs_of(shares_and_values))


@equation("40 CFR 600.208-12", symbol="e", unit="g/mi")
def arithmetic_by_sales(*shares_and_values: D) -> D:
    """Arithmetic mean, weighted by sales"""
    return sum((share * value for share, value in pairs_of(shares_and_values)), D(0))


def pairs_of(values: Sequence[D]) -> zip[tuple[D, D]]:
    return zip(values[::2], values[1::2], strict=True)


@equation("40 CFR 600.210-12(c)", symbol="Combined FE", unit="mpg", step=TEN_THOUSANDTH)
def combined_mpg(city: D, highway: D) -> D:
    """Combined fuel economy"""
    return 1 / (D("0.55") / city + D("0.45") / highway)


@equation("40 CFR 600.113-12(g)(4)", symbol="Combined", unit="g/mi", step="0.1")
def combined_emission(city: D, highway: D) -> D:
    """Combined emissions"""
    return D("0.55") * city + D("0.45") * highway


# What a careless spreadsheet uses in place of each harmonic mean.
ARITHMETIC = {
    harmonic_mean: arithmetic_mean,
    harmonic_by_sales: arithmetic_by_sales,
    combined_mpg: combined_emission,
}


@attrs.frozen(eq=False, kw_only=True)
class Rate(Measure):
    """Miles per gallon, which average harmonically, or grams per mile, which do not."""

    name: str
    title: str
    symbol: str
    mean: Equation = arithmetic_mean
    by_sales: Equation = arithmetic_by_sales
    combined: Equation = combined_emission
    of_test: Callable[[Any], Formula] | None = None
    """For a rate that the regulation does not round as it is averaged: a test's value."""


MPG = Rate(
    unit="mpg", favored=1, positive=True, name="mpg", title="mpg", symbol="FE",
    mean=harmonic_mean, by_sales=harmonic_by_sales, combined=combined_mpg,
)  # fmt: skip
CO2 = Rate(unit="g/mi", favored=-1, name="co2", title="CO2", symbol="CO_2")
CREE = Rate(unit="g/mi", favored=-1, name="cree", title="CREE", symbol="CREE")
OPTIONAL_CREE = attrs.evolve(CREE, name="opt_cree", title="Opt-CREE")
"""CREE with N2O and CH4, which a fleet may elect to average."""
RATES = (MPG, CO2, CREE)
MILES = Measure("mi", 1)


class Side(NamedTuple):
    """A label's city or highway value, and the cycle that is its 2-cycle counterpart."""

    name: str
    cycle: str

    @property
    def opposite(self) -> Side:
        return HIGHWAY if self is CITY else CITY


CITY, HIGHWAY = SIDES = Side("city", "ftp"), Side("highway", "hfet")


def mean(rule: Equation, inputs: Sequence[Formula], of: str, **changes: Any) -> Formula:
    """Apply one of the means, saying in its title what is being averaged."""
    return apply(titled(rule, of, rising=True), *inputs, **changes)


def titled(rule: Equation, of: str, **changes: Any) -> Equation:
    return attrs.evolve(rule, title=f"{rule.title}: {of}", **changes)


def subscripted(symbol: str, name: str) -> str:
    """A symbol for one record's value. The name is the user's, so it may hold braces."""
    return f"{symbol}_{{{clipped(name, 24).replace('{', '(').replace('}', ')')}}}"
