"""Screens for model type values that are stated without tests. The limits are ours."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

import attrs

from ..._engine.rulings import obstructed
from ..._engine.screens import Screen, screened
from ..._model import rules
from ..._model.checks import Check, Status
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Fixed, ObstructedError, apply
from ..._model.fuels import Fuel
from ..._model.rows import Obstacle
from ..columns import is_battery
from ..measures import CREE, MPG, Rate
from .electric import highest_mpge
from .model_types import FleetModelType

# CREE may lie farther above than below, because it is deteriorated and the mpg is not.
_BELOW, _ABOVE = D("0.07"), D("0.1")
# A gallon of alcohol, or its equivalent of a gas, gives from 4,000 to 7,600 g of CO2.
_ALTERNATIVE_GALLON, _ALTERNATIVE_SPREAD = D(5800), D("0.31")
_UNTESTED = Obstacle(rules.MISSING_INPUT, "Its tests were not submitted.")
_LOWEST_MPGE = D(40)


@equation("40 CFR 600.510-12(b)(2)", symbol="CREE", unit="g/mi", step="1")
def _implied_cree(per_gallon: D, mpg: D) -> D:
    """CREE that the fuel economy implies"""
    return per_gallon / mpg


def implausible_values(member: FleetModelType) -> Iterator[Check]:
    """Yield only what fails. The conclusion says that the rest were taken as given."""
    if member.fault:
        return
    for fuel in filter(None, (member.fuel, member.second_fuel)):
        rate = MPG if is_battery(fuel) else CREE
        if member.is_stated(rate, fuel):
            screens = _of_mpge(member) if rate is MPG else [_of_cree(member, fuel)]
            yield from _failing(member, rate, fuel, screens)


def _failing(
    member: FleetModelType, rate: Rate, fuel: Fuel, screens: list[Screen | None]
) -> Iterator[Check]:
    quantity = member.quantity(rate, fuel)
    value = member.row.get(quantity.column)
    if value is None or not any(screen and _is_outside(screen, value) for screen in screens):
        return
    newer = attrs.evolve(quantity, since="0.3.0")
    check = screened(obstructed(member.id, newer, member.row, [_UNTESTED], None, value), screens)
    if check.status is Status.IMPLAUSIBLE:
        yield check


def _is_outside(screen: Screen, value: D) -> bool:
    """A quick look, which spares nearly every row the making of a check."""
    try:
        estimate = screen.estimate.raw(NOWHERE)
    except ObstructedError:
        return False
    return value not in screen.band((estimate, estimate), value)


def _of_mpge(member: FleetModelType) -> list[Screen | None]:
    highest, lowest = (Fixed(number=end) for end in (highest_mpge(member), _LOWEST_MPGE))
    what = (
        "any vehicle has. It may already hold the petroleum equivalency factor, which it must not"
    )
    return [
        Screen(highest, NOWHERE, what, below=None),
        Screen(lowest, NOWHERE, "any vehicle has", above=None),
    ]


def _of_cree(member: FleetModelType, fuel: Fuel) -> Screen | None:
    mpg, what = member.value(MPG, fuel), f"its mpg implies on {fuel.name.replace('_', ' ')}"
    if fuel.conventional and fuel.co2_per_gallon:
        estimate = apply(_implied_cree, Fixed(number=fuel.co2_per_gallon, symbol="A"), mpg)
        # A blank fuel may hide a diesel, whose gallon has 15% more carbon.
        is_assumed = "fuel" not in member.row.values and member.node is None
        return Screen(estimate, NOWHERE, what, _BELOW, 2 * _ABOVE if is_assumed else _ABOVE)
    if fuel.fleet_class and not fuel.no_tailpipe:
        estimate = apply(_implied_cree, Fixed(number=_ALTERNATIVE_GALLON, symbol="A"), mpg)
        return Screen(estimate, NOWHERE, what, _ALTERNATIVE_SPREAD, _ALTERNATIVE_SPREAD)
    return None
