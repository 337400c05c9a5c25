"""From a model type's averages to its label's unrounded values: 40 CFR 600.210-12."""

from __future__ import annotations

from ..._engine.onward import reported_in
from ..._engine.reliance import has_claim
from ..._model import rules
from ..._model.formulas import (
    AsReported,
    Blocked,
    Cells,
    Fixed,
    Formula,
    Reading,
    apply,
    blocked,
    missing,
)
from ..._model.rows import Cell, Obstacle
from ..five_cycle.derived import BEFORE_FIVE_CYCLES, COEFFICIENTS, co2_per_gallon, scaled
from ..measures import CO2, MPG, SIDES, TEN_THOUSANDTH, Rate, Side, combined_mpg
from ..model_types.series import Series
from .equations import no_tailpipe, ratio, scaled_co2, second_fuel
from .label import Label
from .quantities import PRINTED, PRINTED_CO2, UNROUNDED

VEHICLE_SPECIFIC = "40 CFR 600.210-12(a)(1)"


def adjusted(label: Label, side: Side | None, rate: Rate) -> Formula:
    """Return the city, highway or combined value on the label's own fuel, before its rounding."""
    if rate is CO2 and label.fuel and label.fuel.no_tailpipe and label.partner is None:
        return apply(no_tailpipe)  # (a)(4) and (5)
    if side is None:
        return _combined(label, rate)
    for name in ("method", "model_year"):
        if isinstance(fault := label.row.values.get(name), Obstacle):
            return Blocked(obstacle=fault)
    if factor := factor_of(label):
        return _by_factor(label, side, rate, factor)
    if label.is_second_fuel:
        return _on_second_fuel(label, side, rate)
    if label.method is None:
        return missing("method")
    if label.model_year and label.model_year < min(COEFFICIENTS):
        return blocked(rules.NO_EQUATION, BEFORE_FIVE_CYCLES)
    if is_vehicle_specific(label, side):
        return _vehicle_specific(label, side, rate)
    return _derived(label, side, rate)


def _vehicle_specific(label: Label, side: Side, rate: Rate) -> Formula:
    """600.210-12(a)(1): the model type's own 5-cycle value, which 600.209-12(b) gives."""
    return label.averages.of(label.node, series_of(label, side, rate))


def _derived(label: Label, side: Side, rate: Rate) -> Formula:
    """600.210-12(a)(2): the model type's FTP or HFET value, in the derived equation."""
    a = co2_per_gallon(label.fuel) if rate is CO2 else None
    year = label.mistake.coefficients or label.choices.year_of_coefficients(label.model_year)
    return label.choices.derived(side, year, label.two_cycle(side, rate), a)


def _on_second_fuel(label: Label, side: Side, rate: Rate) -> Formula:
    """600.210-12(a)(3)(i): the tested value, adjusted in the same ratio as the gasoline's was."""
    gasoline = label.conventional
    return second_fuel(
        rate,
        label.two_cycle(side, rate),
        adjusted(gasoline, side, rate),
        gasoline.two_cycle(side, rate),
    )


def _combined(label: Label, rate: Rate) -> Formula:
    """600.210-12(c): the unrounded city and highway values, weighted 0.55 and 0.45."""
    city, highway = (marked(label, side, rate) for side in SIDES)
    rule = label.mistake.averaged(rate.combined)
    return apply(rule, city, highway, citation=combined_mpg.citation)


def marked(label: Label, side: Side | None, rate: Rate) -> Formula:
    """Return the adjusted value, marked with the finest cell in which the row reports it."""
    quantities = (UNROUNDED[side], PRINTED[side]) if rate is MPG else (PRINTED_CO2[side],)
    column = next((q.column for q in quantities if q.column in label.row.values), "")
    return reported_in(Cell(label.row, column), adjusted(label, side, rate))


def _by_factor(label: Label, side: Side, rate: Rate, factor: Formula) -> Formula:
    """600.210-12(d)(3)(ii) and (iii): mpg is multiplied by the factor, and CO2 is divided by it."""
    rule, tested = scaled if rate is MPG else scaled_co2, label.two_cycle(side, rate)
    if has_claim(label.row, "adjustment_factor"):
        return apply(rule, factor, tested, citation="40 CFR 600.210-12(d)(3)(iii)")
    return apply(rule, factor, tested)


def factor_of(label: Label) -> Formula | None:
    """Return what multiplies the 2-cycle values, or None if that is not how they are adjusted."""
    fuel = label.fuel
    if fuel is None or fuel.label_factor is None:
        return _no_factor(label) if label.method == "two_cycle" else None
    if has_claim(label.row, "adjustment_factor"):
        cell = Reading(name="adjustment_factor", usual_step=TEN_THOUSANDTH)
        scope = Cells.of(label.row)
        return AsReported(formula=cell, scope=scope, symbol="factor", reference=cell.name)
    # For a battery or a fuel cell, "derived" usually means the factor too.
    implied = fuel.metering and label.method == "derived" and not label.choices.derived_equation
    if implied or label.method == "two_cycle":
        return Fixed(number=fuel.label_factor, symbol="factor")
    return None


def _no_factor(label: Label) -> Formula:
    if label.fuel is None:
        return missing("fuel")
    problem = f"two_cycle is not a method for {label.fuel.name}. Name a 5-cycle method."
    return Blocked(obstacle=Obstacle(rules.CONFLICT, problem, label.row.source("method")))


def is_vehicle_specific(label: Label, side: Side) -> bool:
    if factor_of(label) or label.is_second_fuel:
        return False
    return not label.choices.is_derived(side, label.method or "derived")


def series_of(label: Label, side: Side, rate: Rate = MPG) -> Series:
    """Return what is averaged for this side of the label."""
    method = label.method if is_vehicle_specific(label, side) else None
    return Series(side, rate, label.fuel, method or "")


def adjustment(label: Label, side: Side) -> Formula:
    """Return the adjusted mpg as a share of the tested one."""
    return factor_of(label) or apply(ratio, adjusted(label, side, MPG), label.two_cycle(side, MPG))
