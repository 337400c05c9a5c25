"""Decimal arithmetic: the context, the one rounding function, and how numbers are written."""

from __future__ import annotations

import decimal
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Decimal
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")

CONTEXT = decimal.Context(
    prec=34,
    rounding=ROUND_HALF_EVEN,
    traps=[decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow],
)
ZERO = Decimal(0)
ONE = Decimal(1)
TENTH = Decimal("0.1")

# An exact tie reached through a repeating quotient, such as 0.868 / 0.273 x 0.273, comes out a
# hair to one side. Dropping the last digits of the context puts it back on the tie.
_settle = decimal.Context(prec=26, rounding=ROUND_HALF_EVEN, traps=CONTEXT.traps).plus
_multiply, _quantize = CONTEXT.multiply, CONTEXT.quantize
_PLACES = {step: step for step in (ONE.scaleb(-places) for places in range(10))}


def round_to(value: Decimal, step: Decimal, ties: str = ROUND_HALF_EVEN) -> Decimal:
    """Round to the nearest multiple of `step`, half to even: 40 CFR 1065.20(e)."""
    if (place := _PLACES.get(step)) is not None:
        if ties is ROUND_HALF_EVEN:
            return _quantize(_settle(value), place)
        return _settle(value).quantize(place, ties, CONTEXT)
    return _multiply(round_to(CONTEXT.divide(value, step), ONE, ties), step)


def isolated(function: Callable[..., T], /, *arguments: object, **keywords: object) -> T:
    """Call a plugin's code on a copy of the context, so that a change to it reaches nobody else."""
    with decimal.localcontext(CONTEXT):
        return function(*arguments, **keywords)


class Converted(Decimal):
    """A number submitted in another unit. It keeps what was typed, and so how precise it is."""

    __slots__ = ("digit", "significant", "typed")
    digit: Decimal
    significant: Decimal
    typed: str


class Below(Converted):
    """A laboratory's `<0.001`: anything from zero to the limit.

    It is calculated with as the limit, the end that never favors the manufacturer.
    """

    __slots__ = ()

    @classmethod
    def of(cls, limit: Decimal) -> Below:
        below = cls(limit)
        below.digit, below.significant = last_digit(limit), significant_digit(limit)
        below.typed = f"<{limit.typed if isinstance(limit, Converted) else plain(limit)}"
        return below


def last_digit(value: Decimal) -> Decimal:
    """What one unit in the last written place is worth: 0.01 for 1.59."""
    if isinstance(value, Converted):
        return value.digit
    if "E" in (text := str(value)):
        return _unit_at(max(-int(value.as_tuple().exponent), 0))
    return _unit_at(len(text.partition(".")[2]))


@lru_cache(maxsize=64)
def _unit_at(decimal_place: int) -> Decimal:
    return ONE.scaleb(-decimal_place, CONTEXT)


def significant_digit(value: Decimal) -> Decimal:
    """As `last_digit`, without trailing zeros: 0.1 for 1.500."""
    if isinstance(value, Converted):
        return value.significant
    return last_digit(value.normalize(CONTEXT))


def plain(value: Decimal) -> str:
    """Every digit, with no exponent and no minus on a zero."""
    text = str(value)
    return text if value and "E" not in text else format(value if value else abs(value), "f")


def plain_or(value: Decimal | None, absent: str = "blank") -> str:
    return absent if value is None else plain(value)


def plain_range(low: Decimal, high: Decimal) -> str:
    """`3.58 to 3.62`, or one number if the ends are written alike."""
    return " to ".join(dict.fromkeys((plain(low), plain(high))))


def brief(value: Decimal, digits: int = 7) -> str:
    """As `plain`, but a long tail is cut to `digits` significant figures."""
    if len(value.as_tuple().digits) > digits:
        value = decimal.Context(prec=digits).normalize(value)
    return plain(value)


def percent(value: Decimal, base: Decimal) -> Decimal:
    """How far `value` lies from `base`, as a percentage of it, to 0.01."""
    hundredfold = _multiply(CONTEXT.subtract(value, base), 100)
    return round_to(CONTEXT.divide(hundredfold, base.copy_abs()), Decimal("0.01"))


def exact(value: Decimal | str | int) -> Decimal:
    """A number that a plugin declares. Floats are refused: 0.1 is not one tenth."""
    if isinstance(value, float):
        raise TypeError(f'{value!r} is a float; write it as text, "{value!r}"')
    try:
        return Decimal(value)
    except decimal.InvalidOperation:
        raise ValueError(f"{value!r} is not a number") from None


def exact_or_none(value: Decimal | str | int | None) -> Decimal | None:
    return None if value is None else exact(value)
