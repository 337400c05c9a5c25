"""The fuel of a label that does not name one."""

from __future__ import annotations

from ..._host.registry import Registry
from ..._model.fuels import Fuel
from ..._model.rows import Row
from .quantities import PRINTED, PRINTED_CO2


def likeliest_fuel(row: Row, registry: Registry) -> Fuel | None:
    """Return the one that its mpg and CO2 come nearest to."""
    if "fuel" in row.values:
        return None
    products = [
        mpg * co2
        for side in PRINTED
        if (mpg := row.get(PRINTED[side].column)) and (co2 := row.get(PRINTED_CO2[side].column))
    ]
    fuels = {o.fuel: o.fuel.co2_per_gallon for o in registry.owners if not o.plugins[0].third_party}
    known = {fuel: grams for fuel, grams in fuels.items() if grams and not fuel.label_fuel}
    return min(known, key=lambda fuel: abs(known[fuel] - products[0])) if products else None
