"""A value that was given in a unit other than the regulation's."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from .._submission.units import KM_PER_MILE

_LITERS_PER_GALLON, _LITERS_PER_IMPERIAL_GALLON = Decimal("3.785411784"), Decimal("4.54609")


class OtherUnit(NamedTuple):
    cause: str
    name: str
    convert: Callable[[Decimal], Decimal]
    """From the regulation's unit to this one."""


def _km_per_liter(mpg: Decimal) -> Decimal:
    return mpg * KM_PER_MILE / _LITERS_PER_GALLON


OTHER_UNITS = {
    "mpg": (
        OtherUnit("kilometers", "km per gallon", lambda mpg: mpg * KM_PER_MILE),
        OtherUnit("kilometers", "km per liter", _km_per_liter),
        OtherUnit("consumption-for-economy", "gallons per 100 miles", lambda mpg: 100 / mpg),
        OtherUnit(
            "consumption-for-economy", "liters per 100 km", lambda mpg: 100 / _km_per_liter(mpg)
        ),
        OtherUnit(
            "imperial-gallons",
            "",
            lambda mpg: mpg * _LITERS_PER_IMPERIAL_GALLON / _LITERS_PER_GALLON,
        ),
    ),
    "mi": (OtherUnit("kilometers", "", lambda miles: miles * KM_PER_MILE),),
    "g/mi": (OtherUnit("kilometers", "g/km", lambda grams: grams / KM_PER_MILE),),
    "kWh/100 mi": (OtherUnit("kilometers", "kWh per 100 km", lambda kwh: kwh / KM_PER_MILE),),
}
