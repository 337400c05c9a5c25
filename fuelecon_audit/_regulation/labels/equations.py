"""The values that a label prints: 40 CFR 600.210-12 and 600.311-12."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ..._model.formulas import Formula, apply


@equation("40 CFR 600.210-12(a)", symbol="Label", unit="", step="1")
def _label(value: D) -> D:
    """The label's whole number"""
    return value


def on_label(value: Formula) -> Formula:
    return apply(_label, value, unit=value.unit)


@equation("40 CFR 600.311-12(c)", symbol="Consumption", unit="gal/100 mi", step="0.1")
def gallons_per_100mi(label_combined: D) -> D:
    """Fuel consumption rate"""
    return 100 / label_combined


@equation("40 CFR 600.208-12", symbol="Average", unit="")
def as_averaged(value: D) -> D:
    """The average. Where a level has only one value, that is its average"""
    return value
