"""The widest limits on a range or a plug-in's CO2 that no tested value supports.

Passing one shows nothing, so the value stays `not_checked`. The limits are ours.
"""

from __future__ import annotations

from decimal import Decimal as D

from ..._engine.screens import Screen
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Figure, Fixed, Formula, apply
from ..._model.numbers import ONE
from ..._model.quantities import Quantity
from ..charge_depletion.utility import LABEL_CURVE
from ..columns import is_battery
from ..five_cycle.derived import co2_per_gallon
from ..measures import Side
from .printed import PrintedLabel
from .quantities import ELECTRIC_RANGE, PRINTED, TOTAL_RANGE

# No light vehicle has had more. The first is of AC energy, in kWh, and so includes charging losses.
_LARGEST_BATTERY, _LARGEST_TANK = D(280), D(50)
_LONGEST_ON_A_CHARGE, _LONGEST_OF_A_PLUG_IN = D(620), D(200)


@equation("40 CFR 600.311-12(j)", symbol="Range", unit="mi", step="1")
def _on_the_largest_battery(mpge: D, kwh: D, farthest: D) -> D:
    """Range on the largest battery, at this MPGe"""
    return min(mpge * kwh / D("33.705"), farthest)


@equation("40 CFR 600.311-12(j)", symbol="Range", unit="mi", step="1")
def _on_the_largest_tank(mpg: D, gallons: D, electric: D) -> D:
    """Range on the largest tank, at this mpg"""
    return mpg * gallons + electric


@equation("40 CFR 600.116-12(c)(3)", symbol="CO_2", unit="g/mi", step="1")
def _while_sustaining(utility: D, per_gallon: D, mpg: D) -> D:
    """CO2 of the driving that the battery does not cover"""
    return (1 - utility) * per_gallon / mpg


def longest_range(label: PrintedLabel, quantity: Quantity, side: Side | None) -> Screen | None:
    farthest = _LONGEST_OF_A_PLUG_IN if label.is_plug_in else _LONGEST_ON_A_CHARGE
    if quantity is ELECTRIC_RANGE:
        estimate: Formula = Fixed(number=_LONGEST_OF_A_PLUG_IN, step=ONE)
        return Screen(estimate, NOWHERE, "any plug-in hybrid has had", None, weak=True)
    mpg = _mpg(label, side) or _mpg(label, None)
    if mpg is None:
        return None
    if is_battery(label.fuel) and quantity is not TOTAL_RANGE:
        limits = (
            Fixed(number=_LARGEST_BATTERY, symbol="kWh"),
            Fixed(number=farthest, symbol="Most"),
        )
        estimate, what = apply(_on_the_largest_battery, mpg, *limits), "battery"
    else:
        electric = Fixed(number=farthest if quantity is TOTAL_RANGE else D(0), symbol="Electric")
        tank = Fixed(number=_LARGEST_TANK, symbol="Gallons")
        estimate, what = apply(_on_the_largest_tank, mpg, tank, electric), "tank"
    return Screen(estimate, label.cells, f"the largest {what} would give", None, weak=True)


def least_co2(label: PrintedLabel, side: Side | None) -> Screen | None:
    """A plug-in hybrid burns fuel on the share of its driving that its battery does not cover."""
    mpg = _mpg(label, side)
    if mpg is None or label.fuel is None or not label.fuel.conventional:
        return None
    miles = label.unquestioned(ELECTRIC_RANGE) or Fixed(
        number=_LONGEST_OF_A_PLUG_IN, symbol="Range"
    )
    estimate = apply(_while_sustaining, apply(LABEL_CURVE, miles), co2_per_gallon(label.fuel), mpg)
    # A range that was lowered keeps the utility factor that it had.
    return Screen(estimate, label.cells, "its engine alone emits", D("0.4"), None, weak=True)


def _mpg(label: PrintedLabel, side: Side | None) -> Formula | None:
    """Return the printed mpg or, if that is missing or in question, the one that its tests give."""
    printed = label.unquestioned(PRINTED[side])
    if printed or label.from_tests is None:
        return printed
    tested = Figure(formula=label.from_tests(PRINTED[side]), symbol=PRINTED[side].title)
    return tested if tested.attempt() else None
