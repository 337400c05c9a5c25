"""Names as people write them, and phrases that messages share."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property, lru_cache

_PURE_NUMBERS = {"credits", "ratio", "fraction", "mass fraction", "vol fraction"}
_UNPRINTABLE = {"Cc", "Cf", "Cs", "Co", "Cn", "Zl", "Zp"}


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A name without its case, spacing, punctuation or subscripts: `CO₂ ` gives `co2`."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", name).casefold())


def printable(text: str) -> str:
    """The text with control and direction characters spelled out, so that they do nothing."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in _UNPRINTABLE else char for char in text
    )


def printable_lines(text: str) -> str:
    """As `printable`, for a place that can show a line break."""
    return "\n".join(map(printable, text.split("\n")))


def clipped(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def capitalized(text: str) -> str:
    """Only the first letter changes, so that CO2 and a model's name stay as they are."""
    return text[:1].upper() + text[1:]


def uncapitalized(text: str) -> str:
    """An abbreviation keeps its capitals."""
    is_abbreviation = text[1:2].isupper() or text[1:2].isdigit()
    return text if is_abbreviation else text[:1].lower() + text[1:]


def sentences_of(text: str) -> list[str]:
    return re.split(r'(?<=[.?]) +(?=[A-Z"])', text.strip())


def first_sentence(text: str) -> str:
    return sentences_of(text)[0]


def quoted(text: object) -> str:
    return f'"{clipped(str(text))}"'


def listed(items: Iterable[str], conjunction: str = "and", most: int = 12) -> str:
    """`a, b and c`. A long list ends by counting what it leaves out."""
    names = list(items)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    return (
        f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
    )


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def nearest(name: str, names: Iterable[str]) -> str | None:
    import difflib

    by_key = {key(known): known for known in names}
    found = difflib.get_close_matches(key(name)[:80], by_key, n=1, cutoff=0.6)
    return by_key[found[0]] if found else None


def one_slip_apart(typed: str, name: str) -> bool:
    """Return whether one letter was added, dropped or changed, or two were transposed."""
    if len(typed) < 4 or typed[0] != name[0] or abs(len(typed) - len(name)) > 1:
        return False
    differing = (n for n, pair in enumerate(zip(typed, name, strict=False)) if pair[0] != pair[1])
    at = next(differing, min(len(typed), len(name)))
    rest, other = typed[at:], name[at:]
    if rest[:1].isdigit() and other[:1].isdigit():
        return False  # bag 5 is no slip for bag 4
    transposed = rest[:2] == other[1::-1] and rest[2:] == other[2:]
    return transposed or rest[1:] in (other, other[1:]) or rest == other[1:]


def suggestion(name: str, names: Iterable[str]) -> str:
    """A question that offers the nearest of `names`, or nothing when none is near."""
    return f" Did you mean {found}?" if (found := nearest(name, names)) else ""


def with_unit(number: str, unit: str | None) -> str:
    """A pure number has no unit to say."""
    return f"{number} {unit}" if unit and unit not in _PURE_NUMBERS else number


def amount(number: Decimal, unit: str | None) -> str:
    """Return it as a person writes it: `$1,700`, `42,958 megagrams`, `26.8 mpg`."""
    if unit == "%":
        return f"{number:f}%"
    if unit == "dollars":
        return f"{'-' if number < 0 else ''}${abs(number):,f}"
    return with_unit(f"{number if number else abs(number):,f}", unit)


def long_date(day: datetime.date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def column_letter(position: int) -> str:
    above, letter = divmod(position, 26)
    return (column_letter(above - 1) if above else "") + chr(ord("A") + letter)


def column_position(label: str) -> int:
    """The reverse of `column_letter`, for a label such as `D (CO2)`. Without a letter, it is 0."""
    letters, position = re.match(r"[A-Z]{1,3}\b", label), 0
    for letter in letters[0] if letters else "A":
        position = position * 26 + ord(letter) - ord("A") + 1
    return position - 1


def loose(name: str) -> str:
    """A name without its case, spacing, punctuation or leading zeros."""
    with_points = re.sub(r"(?<=[0-9])\.(?=[0-9])", "point", name)  # 2.0 is not 20
    return key(re.sub(r"(?<![0-9])(?<!point)0+(?=[0-9])", "", with_points))


class NearMisses:
    """Finds the name that another misses only by case, spacing or leading zeros."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = names

    @cached_property
    def _by_loose_name(self) -> dict[str, str]:
        return {loose(name): name for name in self._names}

    def sentence(self, name: str) -> str:
        other = self._by_loose_name.get(loose(name))
        if other is None or other == name:
            return ""
        return f" It differs from {quoted(other)} only by case, spacing or leading zeros."
