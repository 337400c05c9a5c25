"""The CREE that a model type counts at in its fleet's average: 40 CFR 600.510-12(j)(2)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..._model.formulas import Formula, apply, missing
from ..._model.fuels import Fuel
from ..columns import is_battery
from ..measures import CREE
from ..model_types.series import Series
from .equations import cree_on_two_fuels
from .model_types import FleetModelType
from .plug_ins import plug_in_cree, rests_on_utility_factor
from .shares import HALF, natural_gas_utility, weighting_factor

_LAST_YEAR_OF_INCENTIVES = 2015


@equation("40 CFR 600.510-12(j)(2)(ii)(A), (iii)(A)", symbol="CREE", unit="g/mi")
def _discounted(cree: D) -> D:
    """CREE of an alternative fuel, through model year 2015"""
    return D("0.15") * cree


@equation("40 CFR 600.510-12(j)(2)(ii)(A), (iii)(A)", symbol="CREE", unit="g/mi")
def _discounted_but_for_the_gases(with_gases: D, without: D) -> D:
    """The same, but N2O and CH4 count in full"""
    return D("0.15") * without + (with_gases - without)


def cree_term(model_type: FleetModelType) -> Formula:
    """Return the value that multiplies the model type's production, to 1 g/mi."""
    fuel, second = model_type.fuel, model_type.second_fuel
    if is_battery(second):
        return model_type.as_term(
            CREE, plug_in_cree(model_type), rests_on_utility_factor(model_type)
        )
    if second:
        return dual_fuel_term(model_type, _share(model_type, second))
    if fuel and fuel.fleet_class:
        return model_type.as_term(CREE, _on_alternative_fuel(model_type, fuel))
    return on_first_fuel(model_type)


def on_first_fuel(model_type: FleetModelType) -> Formula:
    """(j)(2)(i): a model type on gasoline or diesel counts at its own CREE."""
    return model_type.value(CREE, model_type.fuel)


def _on_alternative_fuel(model_type: FleetModelType, fuel: Fuel) -> Formula:
    """(j)(2)(ii) and (iii): CREE on alcohol or natural gas is multiplied by 0.15 through 2015."""
    cree = model_type.value(CREE, fuel)
    if not fuel.fleet_class or fuel.no_tailpipe or model_type.year > _LAST_YEAR_OF_INCENTIVES:
        return cree
    if not model_type.elections.averages_n2o_and_ch4:
        return apply(_discounted, cree)
    if model_type.node is None:
        return missing(f"the tests of {model_type.id}, to tell its N2O and CH4 from the rest")
    carbon = model_type.averages.of(model_type.node, Series(None, CREE, fuel))
    return apply(_discounted_but_for_the_gases, cree, carbon)


def dual_fuel_term(model_type: FleetModelType, share: Formula) -> Formula:
    """(j)(2)(iv) to (vii), given the share of driving that counts on the second fuel."""
    assert model_type.second_fuel is not None
    on_gasoline = on_first_fuel(model_type)
    if share.attempt() == 0:
        return model_type.as_term(CREE, on_gasoline)
    on_second = _on_alternative_fuel(model_type, model_type.second_fuel)
    return model_type.as_term(CREE, apply(cree_on_two_fuels, share, on_second, on_gasoline))


def _share(model_type: FleetModelType, second: Fuel) -> Formula:
    """Return the share of driving that counts on the second fuel."""
    if second.fleet_class and model_type.year <= _LAST_YEAR_OF_INCENTIVES:
        return HALF  # (j)(2)(iv) and (v)
    if second.fleet_class == "gaseous":
        return natural_gas_utility(model_type)  # (j)(2)(vii)
    return weighting_factor(model_type)  # (j)(2)(vi)


def decrease_is_capped(model_type: FleetModelType) -> bool:
    """(i): the cap is on alcohol and natural gas dual-fuel vehicles, through model year 2015."""
    second = model_type.second_fuel
    has_incentive = bool(second and second.fleet_class)
    return has_incentive and 0 < model_type.year <= _LAST_YEAR_OF_INCENTIVES  # 0 is no year
