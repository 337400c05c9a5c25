"""A value that was given in a unit other than the regulation's."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from .._model.formulas import Interval
from .._model.numbers import last_digit
from .._submission.units import KM_PER_MILE
from .band import Band

_LITERS_PER_GALLON, _LITERS_PER_IMPERIAL_GALLON = Decimal("3.785411784"), Decimal("4.54609")
# Among widely spread numbers, or for a value near the right one, some unit would fit by chance.
_WIDEST_RATIO, _LEAST_GAP = Decimal("1.1"), Decimal("0.125")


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


def other_units(reported: Decimal, ends: Interval, unit: str) -> dict[str, list[str]]:
    """Return each unit in which a value between these ends is the reported one, as a cause."""
    low, high = sorted(ends)
    gap = abs(reported - (low + high) / 2)
    if low <= 0 or high > _WIDEST_RATIO * low or gap < _LEAST_GAP * low:
        return {}
    found: dict[str, list[str]] = {}
    for other in OTHER_UNITS.get(unit, ()):
        least, most = sorted(map(other.convert, ends))
        if reported in Band.between((least, most), last_digit(reported)):
            found.setdefault(other.cause, []).extend(filter(None, [other.name]))
    return found
