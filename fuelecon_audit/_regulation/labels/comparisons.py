"""What lets a buyer compare vehicles: cost, saving and ratings, by 40 CFR 600.311-12(d) to (f)."""

from __future__ import annotations

from ..._model.checks import Status
from ..._model.formulas import Formula, apply
from ..._model.fuels import Fuel
from ..._model.quantities import Quantity
from ..measures import MPG, SIDES, combined_emission
from ..prices.announced import Announced
from ..prices.equations import (
    annual_cost,
    co2_rating,
    economy_rating,
    five_year_saving,
)
from .economy import printed_mpg
from .energy import miles_per_unit_of_fuel
from .equations import on_label
from .label import Label
from .plug_in import composite, label_co2, plug_in_cost, price_of
from .quantities import COMPOSITE, COST, PRINTED_CO2


def cost_of(label: Label) -> Formula:
    """600.311-12(e). A dual-fuel vehicle's is on its conventional fuel."""
    if label.battery:
        return plug_in_cost(label.battery)
    priced = label.conventional
    miles = _announced(label).miles(label.model_year)
    return apply(annual_cost, price_of(priced), miles_per_unit_of_fuel(priced), miles)


def saving_of(label: Label) -> Formula:
    """600.311-12(f)."""
    priced = label if label.battery else label.conventional
    cost = priced.printed.onward(COST, cost_of(priced))
    return apply(five_year_saving, _announced(label).average_cost(label.model_year), cost)


def economy_rating_of(label: Label) -> Formula:
    """600.311-12(d)(1). A plug-in hybrid is rated by its composite."""
    if label.battery:
        mpg = _on_either_row(label, COMPOSITE[None], on_label(composite(label, None, MPG)))
    else:
        mpg = printed_mpg(label.conventional)
    return apply(economy_rating, mpg, *_announced(label).edges(label.model_year))


def ghg_rating_of(label: Label) -> Formula:
    """600.311-12(d)(2)."""
    if has_one_rating(label.fuel) and not label.battery:
        return economy_rating_of(label)
    co2 = _on_either_row(label, PRINTED_CO2[None], _combined_co2(label))
    return apply(co2_rating, co2, *_announced(label).edges(label.model_year))


def _combined_co2(label: Label) -> Formula:
    """A combined CO2 that is left out or wrong follows a side's that was raised: 600.210-12(a)."""
    printed = label.printed
    is_open = printed.status(PRINTED_CO2[None]) in (Status.COMPUTED, Status.DISCREPANCY)
    if is_open and any(printed.status(PRINTED_CO2[side]) is Status.PERMITTED for side in SIDES):
        sides = (printed.onward(PRINTED_CO2[s], label_co2(label, s), exact=False) for s in SIDES)
        return on_label(apply(combined_emission, *sides))
    return label_co2(label, None)


def has_one_rating(fuel: Fuel | None) -> bool:
    """The bins are in the reference fuel's mpg, so its CO2 needs no rating of its own."""
    return fuel is not None and fuel.reference


def _announced(label: Label) -> Announced:
    return label.audit.everyone[Announced]


def _on_either_row(label: Label, quantity: Quantity, formula: Formula) -> Formula:
    """A plug-in's composites may stand on its conventional fuel's row alone."""
    if label.battery and quantity.column in label.conventional.row.values:
        label = label.conventional
    return label.printed.onward(quantity, formula)
