"""The fuel economy that a model type counts at in its CAFE: 40 CFR 600.510-12(c)(2)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..._model.formulas import Formula, apply
from ..._model.fuels import Fuel
from ..columns import is_battery
from ..measures import MPG
from .electric import petroleum_equivalent
from .equations import mpg_on_two_fuels
from .model_types import FleetModelType
from .plug_ins import plug_in_mpg, rests_on_utility_factor
from .shares import natural_gas_utility, weighting_factor


@equation("40 CFR 600.510-12(c)(2)(ii), (iii)", symbol="FE", unit="mpg")
def _per_gallon_of_petroleum(mpg: D) -> D:
    """Miles per gallon of petroleum"""
    return mpg / D("0.15")


@equation("40 CFR 600.510-12(c)(2)(iv), (vi)", symbol="FE", unit="mpg")
def _harmonic_average(conventional: D, alternative: D) -> D:
    """Fuel economy with half of the driving on each fuel"""
    return 2 / (1 / conventional + 1 / alternative)


def mpg_term(model_type: FleetModelType, pef: Formula) -> Formula:
    """Return the value that divides the model type's production, to 0.1 mpg."""
    fuel, second = model_type.fuel, model_type.second_fuel
    if is_battery(second):
        return plug_in_term(model_type, plug_in_mpg(model_type, pef))
    if second and second.fleet_class == "gaseous":
        return natural_gas_term(model_type, natural_gas_utility(model_type))
    if second:
        return model_type.as_term(MPG, _alcohol_dual_fuel(model_type, second))
    if is_battery(fuel):
        return model_type.as_term(
            MPG, petroleum_equivalent(model_type, fuel, pef), model_type.is_stated(MPG, fuel)
        )
    if fuel and fuel.fleet_class:
        return model_type.as_term(MPG, _on_alternative_fuel(model_type, fuel))
    return on_first_fuel(model_type)


def on_first_fuel(model_type: FleetModelType) -> Formula:
    """(c)(2)(i): a model type on gasoline or diesel counts at its own fuel economy."""
    return model_type.value(MPG, model_type.fuel)


def _on_alternative_fuel(model_type: FleetModelType, fuel: Fuel | None) -> Formula:
    """(c)(2)(ii) and (iii): fuel economy on alcohol or natural gas is divided by 0.15."""
    mpg = model_type.value(MPG, fuel)
    return apply(_per_gallon_of_petroleum, mpg) if fuel and fuel.fleet_class else mpg


def _alcohol_dual_fuel(model_type: FleetModelType, alcohol: Fuel) -> Formula:
    """600.510-12(c)(2)(iv) through model year 2019, and 600.510-12(c)(2)(v) after it."""
    on_gasoline, on_alcohol = on_first_fuel(model_type), _on_alternative_fuel(model_type, alcohol)
    if alcohol.fleet_class and model_type.year <= 2019:
        return apply(_harmonic_average, on_gasoline, on_alcohol)
    factor = weighting_factor(model_type)
    if factor.attempt() == 0:
        return on_gasoline
    return apply(mpg_on_two_fuels, factor, on_alcohol, on_gasoline)


def natural_gas_term(model_type: FleetModelType, utility: Formula) -> Formula:
    """(c)(2)(vi) through model year 2016, and (vii) after it."""
    on_gasoline = on_first_fuel(model_type)
    on_natural_gas = _on_alternative_fuel(model_type, model_type.second_fuel)
    if model_type.year <= 2016:
        return model_type.as_term(MPG, apply(_harmonic_average, on_gasoline, on_natural_gas))
    return model_type.as_term(MPG, apply(mpg_on_two_fuels, utility, on_natural_gas, on_gasoline))


def gain_is_capped(model_type: FleetModelType) -> bool:
    """(h): the cap is on alcohol through model year 2019, and on natural gas through 2015.

    (h)(1) names only alcohol. We follow the opening of (h), which names both.
    """
    second = model_type.second_fuel
    last_year = {"alcohol": 2019, "gaseous": 2015}.get(second.fleet_class if second else "", 0)
    return 0 < model_type.year <= last_year


def plug_in_term(model_type: FleetModelType, mpg: Formula) -> Formula:
    return model_type.as_term(
        MPG,
        mpg,
        in_doubt=rests_on_utility_factor(model_type)
        or model_type.is_stated(MPG, model_type.second_fuel),
    )
