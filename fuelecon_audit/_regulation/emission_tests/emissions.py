"""A pollutant as an equation takes it: measured, deteriorated, then rounded. 600.113-12(g)."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from decimal import Decimal as D
from functools import cache

import attrs

from ..._engine.binding import reading
from ..._model.columns import POLLUTANTS, Column, companions
from ..._model.equations import Equation, equation
from ..._model.formulas import Formula, Link, apply, missing
from ..._model.fuels import Emission, Rounding
from ..._model.numbers import ONE, last_digit
from ...errors import ImpossibleInputError
from .table import TEST_COLUMNS
from .weighting import per_mile

COLUMNS = {column.name: column for column in TEST_COLUMNS}

_DETERIORATION = "40 CFR 600.113-12(g)(2)(ii), 86.1823-08(f)"


def column_of(pollutant: str) -> Column:
    """The host's, or one that stands for a plugin's own."""
    return POLLUTANTS.get(pollutant) or Column(pollutant, "", "g/mi", symbol=pollutant.upper())


@cache
def companion(pollutant: str, ending: str) -> Column:
    return next(c for c in companions(column_of(pollutant)) if c.name == f"{pollutant}_{ending}")


def default_rounding(emission: Emission) -> Rounding:
    """CO2 to the gram; the rest to one place more than their standard has (86.1837-01(a))."""
    if emission.pollutant == "co2":
        return Rounding(step=ONE)
    if emission.standard is not None:
        return Rounding(step=last_digit(emission.standard) / 10)
    return Rounding(usual_step="0.01" if emission.pollutant == "co" else "0.001")


@equation(_DETERIORATION, symbol="", unit="g/mi")
def _added(measured: D, factor: D) -> D:
    """Additive deterioration, which is never less than 0"""
    return measured + max(factor, D(0))


@equation(_DETERIORATION, symbol="", unit="g/mi")
def _multiplied(measured: D, factor: D) -> D:
    """Multiplicative deterioration, which is never less than 1"""
    return measured * max(factor, D(1))


@cache
def _either(pollutant: str) -> Equation:
    @equation(_DETERIORATION, symbol="", unit="g/mi")
    def either(measured: D, additive: D, multiplicative: D) -> D:
        """Deterioration"""
        if additive > 0 and multiplicative > 1:
            raise ImpossibleInputError(
                f"Both {pollutant}_df_add and {pollutant}_df_mult hold a factor. "
                "Keep the one that applies."
            )
        return _added.function(_multiplied.function(measured, multiplicative), additive)

    return either


@equation("40 CFR 600.113-12(g)", symbol="", unit="g/mi")
def _recorded(value: D) -> D:
    """Rounding for use"""
    return value


def is_measured(pollutant: str, cells: Collection[str], links: Collection[str]) -> bool:
    return any(name in cells or name in links for name in (pollutant, f"{pollutant}_g"))


def measured(pollutant: str, cells: Mapping[str, object], links: Collection[str]) -> Formula | None:
    """In g/mi and unrounded: as given, or from its phases, or from its mass."""
    if pollutant in cells:
        return _in_its_column(pollutant)
    if pollutant in links:
        column = column_of(pollutant)
        return Link(name=pollutant, symbol=column.symbol, unit=column.unit)
    return from_mass(pollutant, cells, links)


@cache
def _in_its_column(pollutant: str) -> Formula:
    """The neighbor screen asks for this for every test."""
    usual = default_rounding(Emission(pollutant))
    return attrs.evolve(reading(column_of(pollutant)), usual_step=usual.step or usual.usual_step)


def grams(pollutant: str, cells: Collection[str], links: Collection[str]) -> Formula | None:
    """As given, or from its bags."""
    column = companion(pollutant, "g")
    if column.name in cells:
        return reading(column)
    if column.name in links:
        return Link(name=column.name, symbol=column.symbol, unit=column.unit)
    return None


def from_mass(
    pollutant: str, cells: Mapping[str, object], links: Collection[str]
) -> Formula | None:
    if (mass := grams(pollutant, cells, links)) is None:
        return None
    if cells.get("cycle") in ("ftp", "cold_ftp") and "phase" not in cells:
        return missing("each phase's grams (an FTP's total cannot be weighted)")
    distance = reading(COLUMNS["distance_mi"]) if "distance_mi" in cells else missing("distance_mi")
    return apply(per_mile, mass, distance, name=pollutant, symbol=column_of(pollutant).symbol)


def factors_of(pollutant: str) -> tuple[str, str]:
    """The columns of its additive and its multiplicative deterioration factor."""
    return f"{pollutant}_df_add", f"{pollutant}_df_mult"


def deteriorated(
    pollutant: str, source: Formula, cells: Collection[str], stand_ins: Mapping[str, str]
) -> Formula | None:
    """Return the pollutant at full life, or None if it has no factor and none may stand in."""
    from_nmhc = pollutant == "nmog" and "nmog" not in cells and "nmog_g" not in cells
    stand_in = "nmhc" if from_nmhc else stand_ins.get(pollutant, pollutant)
    for owner in (pollutant, stand_in):
        additive, multiplicative = companion(owner, "df_add"), companion(owner, "df_mult")
        given = [column for column in (additive, multiplicative) if column.name in cells]
        if not given:
            continue
        if len(given) == 2:
            rule = _either(owner)
        else:
            rule = _added if given == [additive] else _multiplied
        return apply(rule, source, *map(reading, given), symbol=f"{source.symbol} at full life")
    return None


def rounded(pollutant: str, source: Formula, rounding: Rounding) -> Formula:
    if source.step is not None:
        source = apply(_recorded, source, symbol=source.symbol)
    return attrs.evolve(source, name=pollutant, step=rounding.step, usual_step=rounding.usual_step)
