"""What a cell's number format says about its number."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..._model.numbers import plain
from ..._model.text import key
from .. import units
from ..numbers import stored
from ..sheets import Formatted

PERCENT, UNIT, PADDED, PLACES = "percent", "unit", "padded", "places"
# The formats that every workbook has without declaring them, and that have a meaning here.
BUILT_IN = {2: "0.00", 4: "#,##0.00", 9: "0%", 10: "0.00%", 39: "#,##0.00", 40: "#,##0.00"}


class Meaning(NamedTuple):
    kind: str
    digits: int = 0
    unit: str = ""


@lru_cache(maxsize=1024)
def meaning_of(number_format: str) -> Meaning | None:
    # Without its quoted text, colors, conditions, and the marks that only pad or fill.
    bare = re.sub(r'"[^"]*"|\\.|\[[^]]*]|[_*].', "", number_format)
    if "%" in bare:
        return Meaning(PERCENT)
    # The letters of a format such as 0.0 "g/km", but not those of a date's or a color's.
    unit = key("".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', number_format))))
    if unit in units.BY_KEY and unit != "%":
        return Meaning(UNIT, unit=units.BY_KEY[unit].name)
    if re.fullmatch("00+", number_format):
        return Meaning(PADDED, len(number_format))
    places = re.search(r"(?:^|;)[ #,0?]*\.(0+)[ #?]*(?:;|$)", bare)
    return Meaning(PLACES, len(places[1])) if places else None


def formatted(value: float, meaning: Meaning) -> Formatted | float:
    number = stored(value)
    if not number.is_finite() or abs(number.adjusted()) > 20:
        return value
    if meaning.kind == PERCENT:
        return Formatted(number, f"{plain(number.scaleb(2))}%")
    if meaning.kind == UNIT:
        return Formatted(number, f"{plain(number)} {meaning.unit}")
    if meaning.kind == PADDED:
        return Formatted(number, plain(number).zfill(meaning.digits))
    return Formatted(number, max(plain(number), f"{number:.{meaning.digits}f}", key=len))
