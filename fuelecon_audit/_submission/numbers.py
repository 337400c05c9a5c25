"""Numbers as people type them: decimal commas, thousands separators, exponents."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from decimal import Context, Decimal

# A sign, digits with their marks, an exponent, and whatever follows, which should be a unit.
_NUMBER = re.compile(r"([-+]?)(?:\$ ?)?((?:[0-9]|[.,](?=[0-9]))(?:[0-9.,]|[ '](?=[0-9]{3}))*)"
                     r"([eE][-+]?[0-9]+)?\s*(.*)", re.DOTALL)  # fmt: skip
_WITH_MARK = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+)(?:\.([0-9]*))?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:[. '][0-9]{3})+)(?:,([0-9]+))?"),
}
_NEGATIVE = re.compile(r"\$? ?\( ?(\$? ?[0-9][0-9.,]*) ?\)|(\$?[0-9][0-9.,]*)-").fullmatch
_DOUBLE = Context(prec=15)


def folded(text: str) -> str:
    """With full-width digits and odd spaces made plain. A superscript stays what it is."""
    if text.isascii():
        return text
    return "".join(
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
        for char in text
    )


def stored(value: float) -> Decimal:
    """A workbook's number. A float holds 15 digits, and the rest is not data."""
    return Decimal(f"{value:.15g}")


def readings(text: str) -> tuple[dict[str, Decimal], str]:
    """The number under each decimal mark that fits the text, and the unit typed after it."""
    text = folded(text).replace("−", "-").replace("’", "'")
    # Parentheses or a minus at the end, as ledgers have it, and a minus after the dollar sign.
    negative = _NEGATIVE(text := text.strip())
    text = f"-{negative[1] or negative[2]}" if negative else text.replace("$-", "-$")
    parts = _NUMBER.fullmatch(text)
    if not parts or len(parts[3] or "") > 6:
        return {}, ""
    sign, digits, exponent, unit = parts.groups("")
    found = {}
    for mark, pattern in _WITH_MARK.items():
        if match := pattern.fullmatch(digits):
            whole = re.sub(r"\D", "", match[1]) or "0"
            found[mark] = Decimal(f"{sign}{whole}.{match[2] or ''}{exponent}")
    if exponent and len(found) == 2:  # nobody groups the thousands of 1,847E+04
        found = {min(found, key=lambda mark: abs(found[mark])): min(found.values(), key=abs)}
    return found, unit


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """The marks that some cell can only be using as its decimal mark."""
    marks: set[str] = set()
    for cell in set(cells):
        if isinstance(cell, str) and len(cell) < 40 and ("," in cell or "." not in marks):
            found, _ = readings(cell)
            if len(found) == 1:
                marks |= found.keys()
    return marks


def unpadded(number: Decimal) -> Decimal:
    """14.2 for 14.2000000. The regulation keeps no more than four decimals, so zeros fill those."""
    if number.is_finite() and -99 < int(number.as_tuple().exponent) < -4:
        return Decimal(f"{number.normalize():f}")
    return number


def without_noise(number: Decimal) -> Decimal:
    """27.9 for 27.900000000000002: a float holds 15 digits, and the rest is not data."""
    if number.is_finite() and abs(number.adjusted()) < 99 and len(number.as_tuple().digits) > 15:
        return Decimal(format(_DOUBLE.normalize(number), "f"))
    return number
