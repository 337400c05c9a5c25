"""The derived 5-cycle method: 40 CFR 600.210-12(a)(2)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import Fixed, Formula, apply, blocked, missing
from ..._model.fuels import Fuel
from ..measures import CITY, HIGHWAY, TEN_THOUSANDTH, Side

# From this model year on: the intercept and the slope. The later set is that of (a)(2)(iii). The
# earlier one, and the year of the change, are from EPA's Guides.
COEFFICIENTS = {
    2008: {CITY: ("0.003259", "1.1805"), HIGHWAY: ("0.001376", "1.3466")},
    2017: {CITY: ("0.004091", "1.1601"), HIGHWAY: ("0.003191", "1.2945")},
}

BEFORE_FIVE_CYCLES = "The 5-cycle methods begin with model year 2008."


@equation("40 CFR 600.210-12(a)(2)", symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def _derived_mpg(intercept: D, slope: D, tested: D) -> D:
    """Derived 5-cycle fuel economy"""
    return 1 / (intercept + slope / tested)


@equation("40 CFR 600.210-12(a)(2)", symbol="CO_2", unit="g/mi", step="0.1")
def _derived_co2(intercept: D, slope: D, tested: D, a: D) -> D:
    """Derived 5-cycle CO2"""
    return intercept * a + slope * tested


def coefficients_from(model_year: int | None) -> int:
    """Return the first year of the coefficients that are in force, or 0 before there were any."""
    return max((y for y in COEFFICIENTS if model_year is None or y <= model_year), default=0)


def derived(
    side: Side, model_year: int | None, tested: Formula, a: Formula | None = None
) -> Formula:
    """The derived 5-cycle mpg or, given the fuel's grams of CO2 per gallon, the derived CO2."""
    first_year = coefficients_from(model_year)
    if not first_year:
        return blocked(rules.NO_EQUATION, BEFORE_FIVE_CYCLES)
    note = "" if model_year else "With no model_year, the current coefficients are used."
    intercept, slope = COEFFICIENTS[first_year][side]
    constants = (
        Fixed(number=D(intercept), symbol="Intercept", note=note),
        Fixed(number=D(slope), symbol="Slope"),
    )
    if a is None:
        return apply(_derived_mpg, *constants, tested, symbol=f"{side.name.title()} FE")
    return apply(_derived_co2, *constants, tested, a, symbol=f"{side.name.title()} CO_2")


@equation("40 CFR 600.115-11", symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def scaled(factor: D, tested: D) -> D:
    """2-cycle fuel economy, adjusted by a fixed factor"""
    return factor * tested


def co2_per_gallon(fuel: Fuel | None) -> Formula:
    """The constant A."""
    if fuel is None:
        return missing("fuel")
    if fuel.co2_per_gallon is None:
        problem = f"EPA sets the grams of CO2 per gallon of {fuel.name} case by case."
        return blocked(rules.NO_EQUATION, problem)
    return Fixed(number=fuel.co2_per_gallon, symbol="A", unit="g/gal")
