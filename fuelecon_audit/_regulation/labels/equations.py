"""The values that a label prints: 40 CFR 600.210-12 and 600.311-12."""

from __future__ import annotations

from decimal import Decimal as D

import attrs

from ..._model.equations import equation
from ..._model.formulas import Fixed, Formula, apply
from ..._model.fuels import Metering
from ..._model.numbers import TENTH
from ..measures import MPG, TEN_THOUSANDTH, Rate, combined_emission, combined_mpg


@equation("40 CFR 600.210-12(a)", symbol="Label", unit="", step="1")
def _label(value: D) -> D:
    """The label's whole number"""
    return value


def on_label(value: Formula, paragraph: str = "") -> Formula:
    """`paragraph` is that of 600.311-12, for a value that 600.210 does not round."""
    citation = f"40 CFR 600.311-12{paragraph}" if paragraph else _label.citation
    return apply(_label, value, unit=value.unit, citation=citation)


@equation("40 CFR 600.311-12(c)", symbol="Consumption", unit="gal/100 mi", step="0.1")
def gallons_per_100mi(label_combined: D) -> D:
    """Fuel consumption rate"""
    return 100 / label_combined


@equation("40 CFR 600.208-12", symbol="Average", unit="")
def as_averaged(value: D) -> D:
    """The average. Where a level has only one value, that is its average"""
    return value


@equation("40 CFR 600.210-12(c)(2)(iii)", symbol="CO_2", unit="g/mi")
def no_tailpipe() -> D:
    """CO2 of a vehicle that has no tailpipe emissions"""
    return D(0)


@equation("40 CFR 600.115-11", symbol="CO_2", unit="g/mi", step="0.1")
def scaled_co2(factor: D, tested: D) -> D:
    """2-cycle CO2, adjusted by a fixed factor"""
    return tested / factor


@equation("40 CFR 600.210-12(d)(3)", symbol="factor", unit="ratio")
def ratio(adjusted: D, tested: D) -> D:
    """Adjusted fuel economy as a share of the tested one"""
    return adjusted / tested


@equation("40 CFR 600.210-12(a)(3)", symbol="", unit="")
def _second_fuel(tested: D, adjusted_gasoline: D, tested_gasoline: D) -> D:
    """The alternative fuel's value, adjusted as the conventional fuel's was"""
    return tested * adjusted_gasoline / tested_gasoline


def second_fuel(rate: Rate, *inputs: Formula) -> Formula:
    step = TEN_THOUSANDTH if rate is MPG else TENTH
    return apply(_second_fuel, *inputs, symbol=f"{rate.symbol} alt", unit=rate.unit, step=step)


@equation("40 CFR 600.311-12(c)", symbol="Consumption", unit="")
def _per_100_miles(per_gallon: D, mpge: D) -> D:
    """Consumption rate"""
    return 100 * per_gallon / mpge


@equation("40 CFR 600.210-12(c)(1)", symbol="Economy", unit="")
def _miles_per_unit(mpge: D, per_gallon: D) -> D:
    """Miles per unit of fuel"""
    return mpge / per_gallon


def per_gallon(metering: Metering) -> Formula:
    return Fixed(number=metering.per_gallon, symbol=f"{metering.unit} per gallon")


def consumption(metering: Metering, mpge: Formula) -> Formula:
    rule = attrs.evolve(_per_100_miles, unconfirmed=metering.unconfirmed)
    return apply(rule, per_gallon(metering), mpge, unit=f"{metering.unit}/100 mi")


def miles_per_unit(metering: Metering, mpge: Formula, step: D | None) -> Formula:
    rule = attrs.evolve(_miles_per_unit, unconfirmed=metering.unconfirmed)
    return apply(rule, mpge, per_gallon(metering), unit=f"mi/{metering.unit}", step=step)


combined_kwh = attrs.evolve(
    combined_emission, title="Combined consumption", citation=combined_mpg.citation, step=None
)


@equation("40 CFR 600.311-12(j)", symbol="Range", unit="mi", step="1")
def tank_range(economy: D, capacity: D) -> D:
    """Range on a full tank"""
    return economy * capacity


@equation("40 CFR 600.210-12(d)(3)", symbol="Range", unit="mi")
def adjusted_range(factor: D, tested: D) -> D:
    """Adjusted range"""
    return factor * tested


@equation("40 CFR 600.311-12(j)", symbol="Range", unit="mi")
def combined_range(city: D, highway: D) -> D:
    """Combined range"""
    return D("0.55") * city + D("0.45") * highway


@equation("40 CFR 600.311-12(j)(4)", symbol="Range", unit="mi", step="10")
def total_range(electric: D, on_fuel: D) -> D:
    """Range on a full battery and a full tank"""
    return electric + on_fuel


def is_near(printed: D, computed: D) -> bool:
    """Within a quarter. No label of EPA's Guides was lowered by more."""
    return min(printed, computed) >= D("0.75") * max(printed, computed)


@equation("40 CFR 600.210-12(a)(2)", symbol="CO_2", unit="g/mi", step="1")
def implied_co2(a: D, fe: D) -> D:
    """CO2 that the fuel economy implies"""
    return a / fe


@equation("40 CFR 600.210-12(a)", symbol="CO_2", unit="g/mi", step="1")
def raised_co2(co2: D, calculated_mpg: D, lowered_mpg: D) -> D:
    """CO2, raised in step with a fuel economy that was lowered"""
    return co2 * calculated_mpg / lowered_mpg
