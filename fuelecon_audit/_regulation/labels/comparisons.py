"""What lets a buyer compare vehicles: cost, saving and ratings, by 40 CFR 600.311-12(d) to (f)."""

from __future__ import annotations

from ..._model.formulas import Formula, apply
from ..._model.fuels import Fuel
from ..measures import MPG
from ..prices.announced import Announced
from ..prices.equations import (
    annual_cost,
    co2_rating,
    economy_rating,
    five_year_saving,
)
from .energy import economy_as_sold, printed_mpg
from .equations import on_label
from .label import Label
from .plug_in import composite, label_co2, plug_in_cost, price_of


def cost_of(label: Label) -> Formula:
    if label.battery:
        return plug_in_cost(label.battery)
    usual = label.conventional
    miles = label.audit.everyone[Announced].miles(label.model_year)
    return apply(annual_cost, price_of(usual), economy_as_sold(usual), miles)


def saving_of(label: Label) -> Formula:
    usual = label if label.battery else label.conventional
    cost = usual.as_printed("reported_annual_cost", cost_of(usual), "Annual cost")
    return apply(
        five_year_saving, label.audit.everyone[Announced].average_cost(label.model_year), cost
    )


def economy_rating_of(label: Label) -> Formula:
    mpg = printed_mpg(label.conventional)
    if label.battery:
        formula = on_label(composite(label, None, MPG))
        mpg = _on_either_row(label, "reported_composite_combined", formula, "Composite")
    return apply(economy_rating, mpg, *label.audit.everyone[Announced].edges(label.model_year))


def ghg_rating_of(label: Label) -> Formula:
    if has_one_rating(label.fuel) and not label.battery:
        return economy_rating_of(label)
    co2 = _on_either_row(label, "reported_label_combined_co2", label_co2(label, None), "CO_2")
    return apply(co2_rating, co2, *label.audit.everyone[Announced].edges(label.model_year))


def has_one_rating(fuel: Fuel | None) -> bool:
    """The bins are in the reference fuel's mpg, so its CO2 needs no rating of its own."""
    return fuel is not None and fuel.reference


def _on_either_row(label: Label, column: str, formula: Formula, symbol: str) -> Formula:
    """A plug-in's composites may stand on its conventional fuel's row alone."""
    if label.battery and column in label.conventional.row.values:
        label = label.conventional
    return label.as_printed(column, formula, symbol)
