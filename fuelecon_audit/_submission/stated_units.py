"""The unit that a laboratory's own header states, whether or not we know that unit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

from .._model.text import key
from . import units

# No column can be given in these. They are here so that they are not passed over as words.
_FOREIGN = frozenset(
    """l ltr liter liters litre litres gal gallon gallons kml kmpl kpl lpk gpk uk imp imperial hp ps
    kw mj kj kcal btu oz gram gramm μg ug ppb bar mbar hpa psi k kelvin cm m ft mph kmh""".split()  # noqa: SIM905
)
_LINKS = frozenset({"per", "pro", "je", "100"})
# Alone, each is as likely a word or a letter, as in "Coefficient C".
_DOUBTFUL = frozenset({"in", "n", "c", "f", "k", "m", "kw", "ps", "bar", "ratio", "fraction"})
_BRACKETS = re.compile(r"\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\)")
_QUOTIENT = re.compile(r"(?<![^\W_])([^\W\d_]+) ?/ ?(?:\d+ ?)?([^\W_]+)(?:/[^\W_]+)?")
_WORD = re.compile(r"%|[^\W\d_]+\d*|\d+")


def stated_unit(header: str, wanted: str = "") -> str:
    """Return it as we name it, or else as it is written. `wanted` is the column's own unit."""
    for square, plain in reversed(_BRACKETS.findall(header)):
        text: str = (square or plain).strip()
        is_footnote = text.isdecimal() or not key(text)
        if key(text) in units.BY_KEY or (wanted and units.same(text, wanted)):
            return _named(text)
        if unit := _among_words(text, wanted):
            return unit
        if square and not is_footnote:
            return text
    return _among_words(header, wanted)


def aside_in(header: str) -> str:
    """Return what stands in its brackets, which may be a unit in words that we do not know."""
    asides = (square or plain for square, plain in _BRACKETS.findall(header))
    return next((text for text in asides if any(map(str.isalpha, text))), "")


def quotients_in(text: str) -> list[re.Match[str]]:
    """Return each unit such as g/km or l/100 km, and not City/Highway."""
    return [each for each in _QUOTIENT.finditer(text) if any(map(_is_unit, each.groups()))]


def quotients_in_title(title: str) -> Iterator[tuple[str, str, bool]]:
    """Yield each, with the words since the last one, and whether it is a figure's own unit."""
    start = 0
    for found in quotients_in(title):
        before, start = title[start : found.start()], found.end()
        yield found[0], before, bool(re.search(r"[\s:=]\d[\d.,]*\s*$", before))


def _among_words(text: str, wanted: str) -> str:
    if quotients := quotients_in(text):
        return _named(quotients[-1][0])
    words = _WORD.findall(text)
    # Some units begin with a word that is none by itself, as "wt %" does.
    for start in range(max(len(words) - 3, 0), len(words) - 1):
        if key(ending := " ".join(words[start:])) in units.BY_KEY and not (
            start and _is_unit(words[start - 1])
        ):
            return _named(ending)
    grouped = groupby(words, lambda word: _is_unit(word) or key(word) in _LINKS)
    for run in reversed([list(run) for is_unit, run in grouped if is_unit]):
        written = " ".join(run[1:] if len(run) > 1 and key(run[0]) == "in" else run)
        is_doubtful = key(written) in _DOUBTFUL and not units.conversion(written, wanted)
        if any(map(_is_unit, run)) and not is_doubtful:
            return _named(written)
    return ""


def _is_unit(word: str) -> bool:
    return key(word) in units.BY_KEY or key(word) in _FOREIGN


def _named(written: str) -> str:
    unit = units.BY_KEY.get(key(written))
    return unit.name if unit and written != "Mg" else written
