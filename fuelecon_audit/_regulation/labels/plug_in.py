"""A plug-in hybrid's label, from its tests on each of its fuels: 40 CFR 600.116-12(c)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Blocked, Formula, apply, blocked
from ..._model.rows import Obstacle
from ..charge_depletion.phases import Depletions
from ..charge_depletion.utility import LABEL_CURVE
from ..measures import CO2, SIDES, Rate, Side
from ..prices.announced import Announced
from .adjusted import adjusted, adjustment
from .economy import lowered_by, unrounded_mpg
from .energy import (
    driving_range,
    revised_kwh,
    tested_range,
)
from .equations import on_label, per_gallon, total_range
from .label import Label
from .modes import Cycle, Modes, blended_gallons, composite_co2, composite_mpg
from .quantities import ELECTRIC_RANGE, RANGE

NOT_A_PLUG_IN = blocked(
    rules.NO_EQUATION,
    "Only a plug-in hybrid has it. Name a vehicle that has tests on both fuels in the sales table.",
)
_NO_PHASES = blocked(
    rules.MISSING_INPUT, "A plug-in hybrid's value needs rows of depleting_phases to be recomputed."
)
_NO_PHASES_OR_RANGE = blocked(
    rules.MISSING_INPUT,
    "A plug-in hybrid's value needs rows of depleting_phases to be recomputed, or the range of its "
    "charge-depleting tests (tested_range_mi) to be screened.",
)
_THOUSANDTH = D("0.001")


@equation("40 CFR 600.115-11", symbol="Adjusted", unit="")
def _adjusted(weighted: D, factor: D) -> D:
    """The weighted phases, adjusted"""
    return weighted / factor


def has_phases(battery: Label) -> bool:
    return battery.audit[Depletions].cover(battery.pool.tests)


def _without_phases(battery: Label) -> Formula:
    has_range = all(tested_range(battery, side).attempt() for side in SIDES)
    return _NO_PHASES if has_range else _NO_PHASES_OR_RANGE


def utility_factor(label: Label, side: Side | None) -> Formula:
    if label.battery is None:
        return NOT_A_PLUG_IN
    return apply(LABEL_CURVE, tested_range(label.battery, side), step=_THOUSANDTH)


def composite(label: Label, side: Side | None, rate: Rate) -> Formula:
    """600.210-12(c)(1)(iv)(C) and (c)(2)(iv)(C): both modes, weighted by utility factors."""
    battery = label.battery
    if battery is None:
        return NOT_A_PLUG_IN
    if not has_phases(battery):
        return _without_phases(battery)
    if side is None:
        sides = (composite(label, each, rate) for each in SIDES)
        return apply(rate.combined, *sides, citation="40 CFR 600.210-12(c)")
    factor = adjustment(battery, side)
    if (number := factor.attempt()) is None:
        return factor
    sums = label.audit[Depletions].weighted(LABEL_CURVE, number, side, label.choices.utility_table)
    utility = battery.two_cycle(side, sums.utility)
    if rate is CO2:
        depleting = apply(_adjusted, battery.two_cycle(side, sums.co2), factor)
        return apply(composite_co2, depleting, utility, adjusted(label.conventional, side, CO2))
    gallons = battery.two_cycle(side, sums.gallons)
    if share := lowered_by(battery, side):
        gallons = apply(_adjusted, gallons, share)
    depleting = apply(_adjusted, gallons, factor)
    return apply(composite_mpg, depleting, utility, unrounded_mpg(label.conventional, side))


def label_co2(label: Label, side: Side | None) -> Formula:
    """A plug-in hybrid's is the composite of its modes."""
    if label.battery:
        return on_label(composite(label, side, CO2))
    return on_label(adjusted(label, side, CO2))


def modes_of(battery: Label) -> Modes:
    assert battery.fuel is not None
    assert battery.fuel.metering is not None
    cycles, engine = {}, battery.conventional
    for side in SIDES:
        mpge, kwh = unrounded_mpg(battery, side), revised_kwh(battery, side)
        cycles[side] = Cycle(
            utility_factor(battery, side),
            mpge,
            kwh,
            apply(blended_gallons, mpge, kwh, per_gallon(battery.fuel.metering)),
            adjusted(battery, side, CO2),
            unrounded_mpg(engine, side),
            adjusted(engine, side, CO2),
        )
    return Modes(cycles, NOWHERE)


def electric_range(label: Label) -> Formula:
    return driving_range(label.battery, None) if label.battery else NOT_A_PLUG_IN


def overall_range(label: Label) -> Formula:
    """600.311-12(j)(4): the printed range on the battery, and the printed range on a tank."""
    if label.battery is None:
        return NOT_A_PLUG_IN
    battery, engine = label.battery, label.conventional
    if battery.printed.reported(RANGE[None]) is not None:
        electric = battery.printed.onward(RANGE[None], electric_range(label))
    else:
        electric = engine.printed.onward(ELECTRIC_RANGE, electric_range(label))
    on_fuel = engine.printed.onward(RANGE[None], driving_range(engine, None))
    return apply(total_range, electric, on_fuel)


def plug_in_cost(battery: Label) -> Formula:
    exact = modes_of(battery).cost(*prices_of(battery))
    return exact if has_phases(battery) or exact.attempt() is None else _without_phases(battery)


def prices_of(battery: Label) -> tuple[Formula, Formula, Formula]:
    """Return the prices of a kWh and of a gallon, and the miles in a year."""
    miles = battery.audit.everyone[Announced].miles(battery.model_year)
    return price_of(battery), price_of(battery.conventional), miles


def price_of(label: Label) -> Formula:
    if isinstance(fault := label.row.values.get("fuel_grade"), Obstacle):
        return Blocked(obstacle=fault)
    grade = label.row.get("fuel_grade") if label.conventional is label else None
    return label.audit.everyone[Announced].price(label.model_year, label.fuel, grade)
