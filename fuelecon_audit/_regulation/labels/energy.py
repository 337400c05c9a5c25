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
from ..measures import CITY, HIGHWAY, MPG, SIDES, Rate, Side, combined_emission
from .equations import (
    adjusted_range,
    combined_range,
    consumption,
    gallons_per_100mi,
    miles_per_unit,
    on_label,
    tank_range,
)
from .label import Label

_RANGE = Rate(
    "mi", name="range", title="range", symbol="Range",
    of_test=lambda test: test.plan(TEST_RANGE).formula,
)  # fmt: skip
_ENERGY = Rate(
    "kWh/100 mi", name="consumption", title="consumption", symbol="EC",
    of_test=lambda test: test.plan(TEST_CONSUMPTION).formula,
)  # fmt: skip
_PRINTED = {CITY: "city", HIGHWAY: "highway", None: "combined"}


@equation("40 CFR 600.311-12(c)(2)(ii)", symbol="EC", unit="kWh/100 mi")
def _adjusted_energy(tested: D, factor: D) -> D:
    """Adjusted energy use while depleting"""
    return tested / factor


@equation("40 CFR 600.210-12(a)", symbol="EC", unit="kWh/100 mi")
def _revised(energy: D, mpge: D, lowered: D) -> D:
    """Energy use, revised with a fuel economy that was lowered"""
    return energy * mpge / lowered


def printed_mpg(label: Label, side: Side | None = None) -> Formula:
    name = _PRINTED[side]
    formula = on_label(label.five_cycle(side, MPG))
    return label.as_printed(f"reported_label_{name}", formula, f"{name.title()} label")


def unrounded_mpg(label: Label, side: Side | None = None) -> Formula:
    """Before the label's rounding. A lowered label may have been anything that rounds to it."""
    formula, printed = label.five_cycle(side, MPG), printed_mpg(label, side)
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
        return apply(combined_emission, *sides, unit=_ENERGY.unit, step=None)
    return apply(_adjusted_energy, battery.two_cycle(side, _ENERGY), battery.adjustment(side))


def kwh_per_100mi(label: Label, side: Side | None) -> Formula:
    if battery := label.battery:
        energy, mpge = depleting_kwh(battery, side), unrounded_mpg(battery, side)
        if isinstance(mpge, Fixed):
            energy = apply(_revised, energy, battery.five_cycle(side, MPG), mpge)
        return on_label(energy, "(c)(2)")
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
    if metering.unit == "kg":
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
    return apply(adjusted_range, label.adjustment(side), label.two_cycle(side, _RANGE))


def driving_range(label: Label, side: Side | None) -> Formula:
    """On its own fuel. A side has one only where the tests give it."""
    tank = "tank_capacity" in label.row.values and not is_battery(label.fuel)
    if side or (label.fuel and label.fuel.metering and not tank):
        return on_label(tested_range(label.battery or label, side), "(j)")
    if not tank:
        return missing("tank_capacity")
    cell = Reading(name="tank_capacity", usual_step=TENTH)
    capacity = Figure(formula=cell, scope=Cells(label.row.values), symbol="Capacity")
    return apply(tank_range, economy_as_sold(label), capacity)
