"""How each value of a label is calculated."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..._engine.onward import reported_in
from ..._model.checks import Check
from ..._model.formulas import Cells, Formula, Reading, Settled, apply
from ..._model.quantities import Quantity
from ..._model.rows import Cell
from ..measures import CREE, MPG, SIDES, Rate, Side, combined_emission
from ..model_types.series import Series
from . import quantities as q
from .adjusted import adjusted
from .comparisons import cost_of, economy_rating_of, ghg_rating_of, saving_of
from .energy import driving_range, gallons_consumed, kg_per_100mi, kwh_per_100mi, miles_per_kg
from .equations import as_averaged, on_label, raised_co2
from .label import Label
from .plug_in import composite, electric_range, label_co2, overall_range, utility_factor
from .tax import guzzler_value, tax_of


def _average(label: Label, side: Side | None, rate: Rate) -> Formula:
    average = label.averages.of(label.node, Series(side, rate, label.fuel))
    citation = getattr(average, "citation", "")
    return apply(as_averaged, average, unit=rate.unit, step=average.step, citation=citation)


def _printed(label: Label, side: Side | None) -> Formula:
    unrounded = adjusted(label, side, MPG)
    return on_label(reported_in(Cell(label.row, q.UNROUNDED[side].column), unrounded))


def _composite(label: Label, side: Side | None) -> Formula:
    return on_label(composite(label, side, MPG))


_BY_SIDE: tuple[tuple[q.BySide, Callable[..., Formula]], ...] = (
    (q.TESTED, partial(_average, rate=MPG)),
    (q.TESTED_CREE, partial(_average, rate=CREE)),
    (q.UNROUNDED, partial(adjusted, rate=MPG)),
    (q.PRINTED, _printed),
    (q.PRINTED_CO2, label_co2),
    (q.KWH, kwh_per_100mi),
    (q.MILES_PER_KG, miles_per_kg),
    (q.RANGE, driving_range),
    (q.UTILITY, utility_factor),
    (q.COMPOSITE, _composite),
)
_FORMULAS: dict[Quantity, Callable[[Label], Formula]] = {
    **{own[side]: partial(value, side=side) for own, value in _BY_SIDE for side in own},
    q.GALLONS: gallons_consumed,
    q.GUZZLER_MPG: guzzler_value,
    q.GUZZLER_TAX: tax_of,
    q.KG: kg_per_100mi,
    q.ELECTRIC_RANGE: electric_range,
    q.TOTAL_RANGE: overall_range,
    q.COST: cost_of,
    q.SAVING: saving_of,
    q.ECONOMY_RATING: economy_rating_of,
    q.GHG_RATING: ghg_rating_of,
}
OPPOSITE = {own[side]: own[side.opposite] for own, _ in _BY_SIDE for side in SIDES}
"""For a city value the highway one, with which it is easily exchanged, and the reverse."""


def formula_of(label: Label, quantity: Quantity) -> Formula:
    return _FORMULAS[quantity](label)


def co2_in_step(label: Label, side: Side | None, lowered_side: Side | None, mpg: Check) -> Formula:
    """Return a side's CO2, or the combined one, as raised with this mpg that was lowered."""

    def exact(quantity: Quantity) -> Formula:
        formula = formula_of(label, quantity)
        return Settled(formula=formula, symbol=quantity.title, unit=quantity.unit)

    if side is not lowered_side:
        sides = (
            co2_in_step(label, each, each, mpg)
            if each is lowered_side
            else exact(q.PRINTED_CO2[each])
            for each in SIDES
        )
        return on_label(apply(combined_emission, *sides))
    cell = Reading(name=mpg.trail.quantity.column)
    lowered = Settled(formula=cell, scope=Cells.of(label.row), symbol="lowered mpg", unit="mpg")
    return apply(raised_co2, exact(q.PRINTED_CO2[side]), exact(q.UNROUNDED[side]), lowered)
