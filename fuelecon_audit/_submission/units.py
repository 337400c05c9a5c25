"""Units in headers and cells. One that cannot be converted is refused, never ignored."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Context, Decimal
from typing import NamedTuple

from .._model.numbers import Converted, last_digit, plain, significant_digit
from .._model.text import key

Conversion = Callable[[Decimal], Decimal]

KM_PER_MILE = Decimal("1.609344")
_NEWTONS_PER_POUND = "4.4482216152605"
_SHARES = ("share by mass", "share by volume", "share by moles")
_TIDY = Context(prec=15)


class Unit(NamedTuple):
    name: str
    measures: str
    times: Decimal
    per: Decimal
    spellings: tuple[str, ...]
    zero: int = 0


def _unit(name: str, measures: str, size: object = 1, *spellings: str, per: object = 1) -> Unit:
    return Unit(name, measures, Decimal(str(size)), Decimal(str(per)), spellings)


UNITS = (
    _unit("g/mi", "emission", 1, "g/mile", "grams/mile", "grams per mile", "grams/mi", "gpm"),
    _unit("mg/mi", "emission", "0.001", "mg/mile"),
    _unit("g/km", "emission", KM_PER_MILE),
    _unit("mg/km", "emission", KM_PER_MILE, per=1000),
    _unit("g", "mass", 1, "grams"),
    _unit("mg", "mass", "0.001"),
    _unit("kg", "mass", 1000),
    _unit("mi", "distance", 1, "miles", "mile"),
    _unit("km", "distance", per=KM_PER_MILE),
    _unit("Btu/lb", "heat", "0.002326", "Btu/lbm"),
    _unit("MJ/kg", "heat"),
    _unit("kJ/kg", "heat", "0.001", "J/g"),
    _unit("°F", "temperature", 1, "deg F", "degrees F", "Fahrenheit"),
    _unit("°C", "temperature", "1.8", "deg C", "degrees C", "Celsius")._replace(zero=32),
    _unit("mpg", "economy", 1, "mi/gal", "miles per gallon", "miles/gallon", "MPGe", "US mpg"),
    _unit("Wh/mi", "energy", 1, "Wh/mile"),
    _unit("Wh/km", "energy", KM_PER_MILE),
    _unit("kWh/mi", "energy", 1000),
    _unit("kWh/100 mi", "energy", 10, "kWh/100 miles"),
    _unit("kWh/100 km", "energy", KM_PER_MILE, per="0.1"),
    _unit("in", "length", "25.4", "inches", "inch"),
    _unit("mm", "length"),
    _unit("ft2", "area", "0.09290304", "sq ft", "square feet"),
    _unit("m2", "area"),
    _unit("Wh", "charge", 1, "watt hours"),
    _unit("kWh", "charge", 1000, "kilowatt hours", "kW-hr"),
    _unit("g/ft3", "density", 1, "g/scf", "g/cu ft"),
    _unit("kg/m3", "density", "28.316846592"),
    _unit("ft3", "volume", "0.028316846592", "cu ft", "scf", "cubic feet", "ft3/rev"),
    _unit("m3", "volume", 1, "cubic meters"),
    _unit("mm Hg", "pressure", 1, "torr"),
    _unit("in Hg", "pressure", "25.4"),
    _unit("kPa", "pressure", 760, per="101.325"),
    _unit("lb", "weight", 1, "lbs", "pounds"),
    _unit("lbf", "force", _NEWTONS_PER_POUND),
    _unit("N", "force", 1, "newtons"),
    _unit("lbf/mph", "force at a speed", _NEWTONS_PER_POUND, "lb/mph", per=KM_PER_MILE),
    _unit("N/(km/h)", "force at a speed", 1, "N/kph"),
    _unit("lbf/mph2", "drag", _NEWTONS_PER_POUND, "lb/mph2", per=KM_PER_MILE**2),
    _unit("N/(km/h)2", "drag", 1, "N/kph2"),
    _unit("ratio", "ratio", 1, "60/60 F", "60F/60F", "dimensionless", "unitless"),
    _unit("dollars", "money", 1, "USD", "US dollars"),
    _unit("megagrams", "credit", 1, "metric tons", "tonnes"),
    # A share by mass is not one by volume, but a bare share is whichever the column wants.
    _unit("fraction", "share", 1, "0-1"),
    _unit("%", "share", "0.01", "percent", "pct"),
    _unit("ppm", "share", "0.000001", "ppmC", "ppmv"),
    _unit("mass fraction", "share by mass", 1, "weight fraction", "g/g", "kg/kg"),
    _unit("mass %", "share by mass", "0.01", "wt %", "% mass", "% wt", "weight %", "% m/m"),
    _unit("mg/kg", "share by mass", "0.000001", "ppmw"),
    _unit("vol fraction", "share by volume", 1, "volume fraction"),
    _unit("vol %", "share by volume", "0.01", "% vol", "volume %", "% v/v", "vol pct"),
    _unit("mol %", "share by moles", "0.01", "mole %", "% mol", "mole percent", "mol pct"),
)
BY_KEY = {key(spelling): unit for unit in UNITS for spelling in (unit.name, *unit.spellings)}


# A price is for the unit that its fuel is sold by, and a cost is for the years that its name says.
_MONEY = re.compile(
    r"(?i)(?:US ?)?(?:\$|USD|dollars)? ?(?:/|per) ?(?:gal|gallon|gge|kwh|kg|yr|year)\.?"
).fullmatch
_COUNTS = frozenset({"units", "vehicles", "cars", "count", "each", "number", "no", "qty"})


def same(written: str, wanted: str) -> bool:
    if not wanted:
        return not key(written) or key(written) in _COUNTS
    if wanted == "dollars" and _MONEY(written):
        return True
    if (written, wanted) == ("Mg", "megagrams"):  # only its capital tells it from mg
        return True
    unit = BY_KEY.get(key(written))
    return key(written) == key(wanted) or (unit is not None and unit == BY_KEY.get(key(wanted)))


def conversion(written: str, wanted: str) -> Conversion | None:
    """None when a value in `written` cannot be expressed in `wanted`."""
    if same(written, wanted):
        return _unchanged
    source, target = BY_KEY.get(key(written)), BY_KEY.get(key(wanted))
    if source is None or target is None:
        return None
    kinds = sorted((source.measures, target.measures))
    if kinds[0] != kinds[1] and not (kinds[0] == "share" and kinds[1] in _SHARES):
        return None
    above, below = source.times * target.per, source.per * target.times
    if above == below:
        return _unchanged

    def convert(value: Decimal) -> Decimal:
        offset = source.zero - target.zero
        result = Converted(_TIDY.plus((value * above + offset) / below))
        result.digit = last_digit(value) * above / below
        result.significant = significant_digit(value) * above / below
        result.typed = f"{plain(value)} {source.name}"
        return result

    return convert


def _unchanged(value: Decimal) -> Decimal:
    return value
