"""The CREE that a model type counts at in its fleet's average: 40 CFR 600.510-12(j)(2)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..._model.formulas import Figure, Formula, Settled, apply
from ..._model.fuels import Fuel
from ..._model.numbers import ONE
from ..charge_depletion.phases import is_battery
from ..measures import CREE, subscripted
from .equations import cree_on_two_fuels
from .model_types import FleetModelType
from .plug_ins import plug_in_cree, rests_on_utility_factor
from .shares import HALF, natural_gas_utility, weighting_factor

_LAST_YEAR_OF_INCENTIVES = 2015


@equation("40 CFR 600.510-12(j)(2)(ii)(A), (iii)(A)", symbol="CREE", unit="g/mi")
def _discounted(cree: D) -> D:
    """CREE of an alternative fuel, through model year 2015"""
    return D("0.15") * cree


def cree_term(model_type: FleetModelType) -> Formula:
    """Return the value that multiplies the model type's production, to 1 g/mi."""
    fuel, second = model_type.fuel, model_type.second_fuel
    if is_battery(second):
        return _rounded(model_type, plug_in_cree(model_type), rests_on_utility_factor(model_type))
    if second:
        return _rounded(model_type, _dual_fuel(model_type, second))
    if fuel and fuel.fleet_class:
        return _rounded(model_type, _on_alternative_fuel(model_type, fuel))
    return on_first_fuel(model_type)


def on_first_fuel(model_type: FleetModelType) -> Formula:
    """(j)(2)(i): a model type on gasoline or diesel counts at its own CREE."""
    return model_type.value(CREE, model_type.fuel)


def _on_alternative_fuel(model_type: FleetModelType, fuel: Fuel) -> Formula:
    """(j)(2)(ii) and (iii): CREE on alcohol or natural gas is multiplied by 0.15 through 2015."""
    cree = model_type.value(CREE, fuel)
    if fuel.fleet_class and not fuel.no_tailpipe and model_type.year <= _LAST_YEAR_OF_INCENTIVES:
        return apply(_discounted, cree)
    return cree


def _dual_fuel(model_type: FleetModelType, second: Fuel) -> Formula:
    share, on_gasoline = _share(model_type, second), on_first_fuel(model_type)
    if share.attempt() == 0:
        return on_gasoline
    return apply(cree_on_two_fuels, share, _on_alternative_fuel(model_type, second), on_gasoline)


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


def _rounded(model_type: FleetModelType, cree: Formula, in_doubt: bool = False) -> Formula:
    """Return it rounded, and from then on exact, unless it rests on an estimate (`in_doubt`)."""
    kind = Figure if in_doubt else Settled
    return kind(formula=cree, step=ONE, symbol=subscripted("CREE", model_type.id), unit=CREE.unit)
