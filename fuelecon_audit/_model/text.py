"""Names as people write them, and phrases that messages share."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property, lru_cache

_PURE_NUMBERS = {"ratio", "fraction", "mass fraction", "vol fraction"}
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


def clipped(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def quoted(text: object) -> str:
    return f'"{clipped(str(text))}"'


def listed(items: Iterable[str], conjunction: str = "and", most: int = 12) -> str:
    """`a, b and c`. A long list ends by counting what it leaves out."""
    names = list(items)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if names[1:] else "".join(names)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def nearest(name: str, names: Iterable[str]) -> str | None:
    import difflib

    by_key = {key(known): known for known in names}
    found = difflib.get_close_matches(key(name)[:80], by_key, n=1, cutoff=0.6)
    return by_key[found[0]] if found else None


def suggestion(name: str, names: Iterable[str]) -> str:
    """A question that offers the nearest of `names`, or nothing when none is near."""
    return f" Did you mean {found}?" if (found := nearest(name, names)) else ""


def with_unit(number: str, unit: str | None) -> str:
    """A pure number has no unit to say."""
    return f"{number} {unit}" if unit and unit not in _PURE_NUMBERS else number


def column_letter(position: int) -> str:
    above, letter = divmod(position, 26)
    return (column_letter(above - 1) if above else "") + chr(ord("A") + letter)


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
