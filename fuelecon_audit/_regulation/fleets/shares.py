"""The share of a dual-fuel vehicle's driving that counts on its second fuel."""

from __future__ import annotations

from decimal import Decimal as D

from ..._engine.reliance import claim_in, has_claim
from ..._model.formulas import AsReported, Cells, Fixed, Formula, Reading, Settled
from ..._model.numbers import ZERO
from . import coefficients as dated
from .model_types import FleetModelType

HALF = Fixed(number=D("0.5"), symbol="Share")
LAST_YEAR_OF_THE_CONDITION = 2020


def stated_share(model_type: FleetModelType) -> Formula | None:
    if not has_claim(model_type.row, "alt_share"):
        return None
    cell = Settled(formula=Reading(name="alt_share"), scope=Cells.of(model_type.row))
    return AsReported(
        formula=cell, symbol="Share", reference=f"the share of driving of {model_type.id}"
    )


def weighting_factor(model_type: FleetModelType) -> Formula:
    """Return F, which is 0.00 unless EPA approves another value under 600.510-12(k)."""
    return stated_share(model_type) or Fixed(number=ZERO, symbol="F")


def natural_gas_utility(model_type: FleetModelType) -> Formula:
    """Return UF, by 600.510-12(c)(2)(vii) and (j)(2)(vii). With no range, it is 0.5."""
    if stated := stated_share(model_type):
        return stated
    miles = claim_in(model_type.row, "alt_range")
    if miles is None:
        return HALF
    return HALF if is_held_to_half(model_type) else Fixed(number=tabulated(miles), symbol="UF")


def tabulated(miles: D) -> D:
    """(vii)(A): the range is rounded to the nearest 10 miles, and the table ends at 300."""
    tens = min(max(round(miles / 10), 1), len(dated.NATURAL_GAS_UTILITY))
    return D(dated.NATURAL_GAS_UTILITY[tens - 1]) / 1000


def is_held_to_half(model_type: FleetModelType) -> bool:
    """(vii)(B): through 2020, it has 0.5 without twice the range on gas as on gasoline."""
    on_gas = claim_in(model_type.row, "alt_range")
    on_gasoline = model_type.labeled_range(model_type.fuel)
    if model_type.year > LAST_YEAR_OF_THE_CONDITION or on_gas is None:
        return False
    if on_gasoline is None:
        # The table gives less than half only up to 20 miles, which is twice no tank of gasoline.
        return tabulated(on_gas) < HALF.number
    return bool(on_gas < 2 * on_gasoline)


def may_count_by_its_tank(model_type: FleetModelType) -> bool:
    """From 2021 the table needs no more than the range, which its label's capacity gives."""
    second = model_type.second_fuel
    if second is None or second.fleet_class != "gaseous":
        return False
    is_free = model_type.year > LAST_YEAR_OF_THE_CONDITION
    return is_free and model_type.two_cycle_range(second) is not None


def share_by_its_tank(model_type: FleetModelType) -> Formula:
    miles = model_type.two_cycle_range(model_type.second_fuel)
    return HALF if miles is None else Fixed(number=tabulated(miles), symbol="UF")


def may_count_half(model_type: FleetModelType) -> bool:
    """From 2021 it is the manufacturer's choice. Before, it is what a short range leaves."""
    second = model_type.second_fuel
    if second is None or second.fleet_class != "gaseous":
        return False
    share = natural_gas_utility(model_type).attempt()
    is_free = model_type.year > LAST_YEAR_OF_THE_CONDITION
    return share is not None and share != HALF.number and (is_free or share > HALF.number)
