"""A label's consumption in kWh or kg, and its range: 40 CFR 600.311-12(c) and (j)."""

from __future__ import annotations

from decimal import Decimal as D

import attrs

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import (
    AsReported,
    Cells,
    Figure,
    Fixed,
    Formula,
    Reading,
    apply,
    blocked,
    missing,
)
from ..._model.numbers import ONE, TENTH, round_to
from ..charge_depletion.phases import is_battery
from ..emission_tests.quantities import TEST_CONSUMPTION, TEST_RANGE
from ..measures import CITY, HIGHWAY, MPG, SIDES, Rate, Side, combined_mpg
from .equations import (
    adjusted_range,
    combined_kwh,
    combined_range,
    consumption,
    gallons_per_100mi,
    miles_per_unit,
    on_label,
    ratio,
    tank_range,
)
from .label import Label

TESTED_MILES = Rate(
    unit="mi", name="range", title="range", symbol="Range",
    of_test=lambda test: test.plan(TEST_RANGE).formula,
)  # fmt: skip
TESTED_ENERGY = Rate(
    unit="kWh/100 mi", name="consumption", title="consumption", symbol="EC",
    of_test=lambda test: test.plan(TEST_CONSUMPTION).formula,
)  # fmt: skip
_PRINTED = {CITY: "city", HIGHWAY: "highway", None: "combined"}


@equation("40 CFR 600.311-12(c)(2)(ii)", symbol="EC", unit="kWh/100 mi")
def _adjusted_energy(tested: D, factor: D) -> D:
    """Adjusted energy use while depleting"""
    return tested / factor


@equation("40 CFR 600.210-12(a)", symbol="EC", unit="kWh/100 mi")
def _revised(energy: D, share: D) -> D:
    """Energy use, revised with a fuel economy that was lowered"""
    return energy / share


def _following(label: Label, side: Side | None) -> Formula:
    """A combined value that the row leaves out follows a side that was lowered."""
    if side is None and "reported_label_combined" not in label.row.values:
        sides = [unrounded_mpg(label, each) for each in SIDES]
        if any(isinstance(each, Fixed) for each in sides):
            return apply(combined_mpg, *sides)
    return label.five_cycle(side, MPG)


def lowered_by(label: Label, side: Side | None) -> Formula | None:
    """The printed mpg as a share of the calculated one, if it was lowered."""
    mpg, own = unrounded_mpg(label, side), label.five_cycle(side, MPG)
    return apply(ratio, mpg, own) if mpg.attempt() != own.attempt() and own.attempt() else None


def printed_mpg(label: Label, side: Side | None = None) -> Formula:
    name = _PRINTED[side]
    formula = on_label(_following(label, side))
    return label.as_printed(f"reported_label_{name}", formula, f"{name.title()} label")


def unrounded_mpg(label: Label, side: Side | None = None) -> Formula:
    """Before the label's rounding. A lowered label may have been anything that rounds to it."""
    formula, printed = _following(label, side), printed_mpg(label, side)
    value, shown = formula.attempt(), printed.attempt()
    if shown is None or (value is not None and shown >= round_to(value, ONE)):
        return formula
    near = Fixed(number=shown, within=(shown - D("0.5"), shown + D("0.5")), symbol=printed.symbol)
    return attrs.evolve(printed, formula=near) if isinstance(printed, AsReported) else near


def _only_for(unit: str) -> Formula:
    return blocked(rules.NO_EQUATION, f"Only a vehicle whose fuel is measured in {unit} has it.")


def depleting_kwh(battery: Label, side: Side | None) -> Formula:
    """A plug-in's MPGe counts the fuel that it blends in, so its energy is averaged by itself."""
    if side is None:
        sides = (depleting_kwh(battery, each) for each in SIDES)
        return apply(combined_kwh, *sides, unit=TESTED_ENERGY.unit)
    return apply(_adjusted_energy, battery.two_cycle(side, TESTED_ENERGY), battery.adjustment(side))


def revised_kwh(battery: Label, side: Side | None) -> Formula:
    energy, share = depleting_kwh(battery, side), lowered_by(battery, side)
    return apply(_revised, energy, share) if share else energy


def kwh_per_100mi(label: Label, side: Side | None) -> Formula:
    if battery := label.battery:
        return on_label(revised_kwh(battery, side), "(c)(2)")
    if label.fuel and label.fuel.metering and is_battery(label.fuel):
        return on_label(consumption(label.fuel.metering, unrounded_mpg(label, side)), "(c)(3)")
    return _only_for("kWh")


def miles_per_kg(label: Label, side: Side | None) -> Formula:
    if label.fuel and label.fuel.metering and label.fuel.metering.unit == "kg":
        return miles_per_unit(label.fuel.metering, unrounded_mpg(label, side), ONE)
    return _only_for("kg")


def economy_as_sold(label: Label) -> Formula:
    """The combined miles for each unit that the fuel is sold by."""
    metering = label.fuel and label.fuel.metering
    if not metering:
        return printed_mpg(label)
    miles = miles_per_unit(metering, unrounded_mpg(label), metering.step)
    if metering.step == ONE and "reported_miles_per_kg" in label.row.values:
        return label.as_printed("reported_miles_per_kg", miles, "Miles per kg")
    return miles


def kg_per_100mi(label: Label) -> Formula:
    if not (label.fuel and label.fuel.metering and label.fuel.metering.unit == "kg"):
        return _only_for("kg")
    return apply(gallons_per_100mi, economy_as_sold(label), unit="kg/100 mi", step=ONE)


def tested_range(label: Label, side: Side | None) -> Formula:
    """From the tests, adjusted and not yet rounded."""
    if side is None:
        return apply(combined_range, *(tested_range(label, each) for each in SIDES))
    return apply(adjusted_range, label.adjustment(side), label.two_cycle(side, TESTED_MILES))


def _side_range(label: Label, side: Side) -> Formula:
    formula, printed = tested_range(label, side), label.row.get(f"reported_{side.name}_range")
    if printed and (miles := formula.attempt()) and printed < round_to(miles, ONE):
        near = (printed - D("0.5"), printed + D("0.5"))
        return Fixed(number=printed, within=near, symbol=f"{side.name.title()} range, lowered")
    return formula


def driving_range(label: Label, side: Side | None) -> Formula:
    """On its own fuel. A side has one only where the tests give it."""
    tank = "tank_capacity" in label.row.values and not is_battery(label.fuel)
    if side or (label.fuel and label.fuel.metering and not tank):
        own = label.battery or label
        if side is None:
            return on_label(apply(combined_range, *(_side_range(own, s) for s in SIDES)), "(j)")
        return on_label(tested_range(own, side), "(j)")
    if not tank:
        return missing("tank_capacity")
    cell = Reading(name="tank_capacity", usual_step=TENTH)
    capacity = Figure(formula=cell, scope=Cells(label.row.values), symbol="Capacity")
    return apply(tank_range, economy_as_sold(label), capacity)
