"""The share of a dual-fuel vehicle's driving that counts on its second fuel."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.formulas import AsReported, Cells, Fixed, Formula, Reading, Settled
from ..._model.numbers import ZERO
from . import coefficients as dated
from .model_types import FleetModelType

HALF = Fixed(number=D("0.5"), symbol="Share")


def stated_share(model_type: FleetModelType) -> Formula | None:
    if "alt_share" not in model_type.row.values:
        return None
    cell = Settled(formula=Reading(name="alt_share"), scope=Cells.of(model_type.row))
    return AsReported(formula=cell, symbol="Share", reference=f"alt_share of {model_type.id}")


def weighting_factor(model_type: FleetModelType) -> Formula:
    """Return F, which is 0.00 unless EPA approves another value under 600.510-12(k)."""
    return stated_share(model_type) or Fixed(number=ZERO, symbol="F")


def natural_gas_utility(model_type: FleetModelType) -> Formula:
    """Return UF from the table that 600.510-12(c)(2)(vii)(A) and (j)(2)(vii)(A) both print."""
    if stated := stated_share(model_type):
        return stated
    miles = model_type.row.get("alt_range")
    if miles is None:
        return HALF
    # The range is rounded to the nearest 10 miles, and the table ends at 300.
    tens = min(max(round(miles / 10), 1), len(dated.NATURAL_GAS_UTILITY))
    return Fixed(number=D(dated.NATURAL_GAS_UTILITY[tens - 1]) / 1000, symbol="UF")
