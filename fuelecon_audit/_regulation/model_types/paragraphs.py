"""What 40 CFR 600.206 to 600.209 prescribe at each level: which mean, and how it is rounded.

At every level, fuel economy is averaged harmonically and emissions arithmetically, as each `Rate`
says. A single value stands for the level above it: 600.206-12(a)(1), 600.207-12(a)(1),
600.208-12(a)(4)(i) and 600.209-12(a)(4)(i).
"""

from __future__ import annotations

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ..._model.numbers import ONE, TENTH
from ..measures import CO2, CREE, MPG, OPTIONAL_CREE, TEN_THOUSANDTH
from .series import Series


class Mean(Enum):
    OF_TESTS = auto()
    """The accepted values, each with the same weight."""
    BY_SALES = auto()
    """The values of the level beneath, each weighted by its sales fraction."""
    OF_CITY_AND_HIGHWAY = auto()
    """The level's own two values, weighted 0.55 and 0.45."""


class Paragraph(NamedTuple):
    citation: str
    mean: Mean
    step: Decimal | None
    """What the result is rounded to."""
    usual_step: Decimal | None = None
    """What it may also be rounded to, where another paragraph differs."""


def paragraph_for(level: str, series: Series) -> Paragraph:
    return _BY_LEVEL[level](series)


def _subconfiguration(series: Series) -> Paragraph:
    if series.side is None:
        return _combined(series)
    if series.is_five_cycle:
        return Paragraph("600.207-12(a)(2)(ii)", Mean.OF_TESTS, _step(series))
    return Paragraph("600.206-12(a)(2)(ii)", Mean.OF_TESTS, _step(series))


def _configuration(series: Series) -> Paragraph:
    if series.side is None:
        return _combined(series)
    if series.is_five_cycle and series.rate is CO2:
        return Paragraph("600.207-12(a)(2)(iv)", Mean.BY_SALES, _step(series))
    if series.is_five_cycle:
        return Paragraph("600.207-12(a)(2)(iii)", Mean.BY_SALES, _step(series))
    return Paragraph("600.206-12(a)(2)(iii)", Mean.BY_SALES, _step(series))


def _combined(series: Series) -> Paragraph:
    """City and highway are combined in the configuration. Higher levels average the result."""
    if series.rate is MPG:
        return Paragraph("600.206-12(a)(3)(i)", Mean.OF_CITY_AND_HIGHWAY, _step(series))
    return Paragraph("600.206-12(a)(3)(ii)", Mean.OF_CITY_AND_HIGHWAY, _step(series))


def _base_level(series: Series) -> Paragraph:
    if series.is_five_cycle:
        return Paragraph("600.209-12(a)", Mean.BY_SALES, _step(series))  # (a)(4)(ii) and (iii)
    return Paragraph("600.208-12(a)(4)", Mean.BY_SALES, _step(series))  # (a)(4)(ii)


def _model_type(series: Series) -> Paragraph:
    """Paragraph (b)(3) of each section is for the city, and (b)(4) repeats it for the others."""
    citation = "600.209-12(b)" if series.is_five_cycle else "600.208-12(b)"
    if series.rate in (CREE, OPTIONAL_CREE):
        return Paragraph(citation, Mean.BY_SALES, ONE)  # 600.208-12(b)(3)(ii)
    if series.rate is CO2:
        # 600.208-12(b)(3)(iii) rounds it to the gram. 600.209-12(b)(3)(ii) rounds it to a tenth,
        # and 600.210-12(a)(2) asks for tenths of the other too.
        return Paragraph(citation, Mean.BY_SALES, TENTH, usual_step=ONE)
    return Paragraph(citation, Mean.BY_SALES, _step(series))  # (b)(3)(i)


def _step(series: Series) -> Decimal | None:
    """These paragraphs round fuel economy to 0.0001 mpg, and emissions to 0.1 g/mi."""
    if series.rate.of_test:
        return None  # such as a range, which they do not speak of
    return TEN_THOUSANDTH if series.rate is MPG else TENTH


_BY_LEVEL = {
    "subconfiguration": _subconfiguration,
    "configuration": _configuration,
    "base_level": _base_level,
    "model_type": _model_type,
}
