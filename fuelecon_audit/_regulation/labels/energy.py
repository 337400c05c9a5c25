"""A label's consumption in kWh or kg, and its range: 40 CFR 600.311-12(c) and (j)."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import (
    Cells,
    Figure,
    Formula,
    Reading,
    apply,
    blocked,
    missing,
)
from ..._model.numbers import ONE, TENTH
from ..columns import is_battery, is_metered
from ..emission_tests.quantities import TEST_CONSUMPTION, TEST_RANGE
from ..measures import SIDES, Rate, Side
from .adjusted import adjustment
from .economy import lowered_by, printed_mpg, unrounded_mpg
from .equations import (
    adjusted_range,
    combined_kwh,
    combined_range,
    consumption,
    gallons_per_100mi,
    miles_per_unit,
    on_label,
    tank_range,
)
from .label import Label
from .quantities import MILES_PER_KG, RANGE

TESTED_MILES = Rate(
    unit="mi", name="range", title="range", symbol="Range",
    of_test=lambda test: test.plan(TEST_RANGE).formula,
)  # fmt: skip
TESTED_ENERGY = Rate(
    unit="kWh/100 mi", name="consumption", title="consumption", symbol="EC",
    of_test=lambda test: test.plan(TEST_CONSUMPTION).formula,
)  # fmt: skip


@equation("40 CFR 600.311-12(c)(2)(ii)", symbol="EC", unit="kWh/100 mi")
def _adjusted_energy(tested: D, factor: D) -> D:
    """Adjusted energy use while depleting"""
    return tested / factor


@equation("40 CFR 600.210-12(a)", symbol="EC", unit="kWh/100 mi")
def _revised(energy: D, share: D) -> D:
    """Energy use, revised with a fuel economy that was lowered"""
    return energy / share


def _only_for(unit: str) -> Formula:
    return blocked(rules.NO_EQUATION, f"Only a vehicle whose fuel is measured in {unit} has it.")


def depleting_kwh(battery: Label, side: Side | None) -> Formula:
    """A plug-in's MPGe counts the fuel that it blends in, so its energy is averaged by itself."""
    if side is None:
        sides = (depleting_kwh(battery, each) for each in SIDES)
        return apply(combined_kwh, *sides, unit=TESTED_ENERGY.unit)
    return apply(
        _adjusted_energy, battery.two_cycle(side, TESTED_ENERGY), adjustment(battery, side)
    )


def revised_kwh(battery: Label, side: Side | None) -> Formula:
    energy, share = depleting_kwh(battery, side), lowered_by(battery, side)
    return apply(_revised, energy, share) if share else energy


def kwh_per_100mi(label: Label, side: Side | None) -> Formula:
    """600.311-12(c)(2) for a plug-in hybrid, and (c)(3) for an electric vehicle."""
    if battery := label.battery:
        return on_label(revised_kwh(battery, side), "(c)(2)")
    metering = label.fuel and label.fuel.metering
    if not (metering and metering.is_energy):
        return _only_for("kWh")
    return on_label(consumption(metering, unrounded_mpg(label, side)), "(c)(3)")


def miles_per_kg(label: Label, side: Side | None) -> Formula:
    """600.210-12(c)(1)(v), for a fuel cell."""
    metering = label.fuel and label.fuel.metering
    if not metering or metering.is_energy:
        return _only_for("kg")
    return miles_per_unit(metering, unrounded_mpg(label, side), ONE)


def miles_per_unit_of_fuel(label: Label) -> Formula:
    """Return the combined miles for each gallon, kWh or kg."""
    metering = label.fuel and label.fuel.metering
    if not metering:
        return printed_mpg(label)
    miles = miles_per_unit(metering, unrounded_mpg(label), metering.step)
    # Only a whole number of miles is printed. A finer one is used before it is rounded.
    if metering.step == ONE and not metering.is_energy:
        return label.printed.onward(MILES_PER_KG[None], miles)
    return miles


def kg_per_100mi(label: Label) -> Formula:
    """600.311-12(c), for a fuel cell."""
    metering = label.fuel and label.fuel.metering
    if not metering or metering.is_energy:
        return _only_for("kg")
    return apply(gallons_per_100mi, miles_per_unit_of_fuel(label), unit="kg/100 mi", step=ONE)


def gallons_consumed(label: Label) -> Formula:
    """600.311-12(c)(1). A plug-in hybrid's are those that it burns while sustaining its charge."""
    return apply(gallons_per_100mi, printed_mpg(label.conventional if label.battery else label))


def tested_range(label: Label, side: Side | None) -> Formula:
    """Return the range that the tests give, adjusted and not yet rounded."""
    if side is None:
        return apply(combined_range, *(tested_range(label, each) for each in SIDES))
    return apply(adjusted_range, adjustment(label, side), label.two_cycle(side, TESTED_MILES))


def driving_range(label: Label, side: Side | None) -> Formula:
    """600.311-12(j), on the label's own fuel. A side has a range only where the tests give it."""
    has_tank = "tank_capacity" in label.row.values and not is_battery(label.fuel)
    if side or (is_metered(label.fuel) and not has_tank):
        return _range_on_a_charge(label.battery or label, side)
    if not has_tank:
        return missing("tank_capacity")
    cell = Reading(name="tank_capacity", usual_step=TENTH)
    capacity = Figure(formula=cell, scope=Cells.of(label.row), symbol="Capacity")
    return apply(tank_range, miles_per_unit_of_fuel(label), capacity)


def _range_on_a_charge(label: Label, side: Side | None) -> Formula:
    """The combined range follows a side's that was lowered."""
    if side:
        return on_label(tested_range(label, side), "(j)")
    sides = (
        label.printed.onward(RANGE[each], tested_range(label, each), exact=False) for each in SIDES
    )
    return on_label(apply(combined_range, *sides), "(j)")
