"""A footprint, and the targets that it sets: 40 CFR 86.1818-12, and 49 CFR 531.5 and 533.5."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import ROUND_HALF_EVEN
from decimal import Decimal as D

import attrs

from ..._engine.binding import reading
from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import (
    NOWHERE,
    Cells,
    Fixed,
    Formula,
    Reading,
    Scope,
    Settled,
    apply,
    blocked,
    missing,
)
from ..._model.numbers import TENTH, round_to
from ..._model.rows import Row
from . import coefficients as dated
from .table import DIMENSIONS

_HUNDREDTH = D("0.01")
_FIRST_YEAR = min(dated.CAR_MPG)


@equation("40 CFR 86.1803-01", symbol="Track", unit="in", step="0.1")
def _mean_track(front: D, rear: D) -> D:
    """Average track width"""
    return (front + rear) / 2


@equation("40 CFR 86.1803-01", symbol="Footprint", unit="ft2", step="0.1")
def _footprint(track: D, wheelbase: D) -> D:
    """Footprint"""
    return track * wheelbase / 144


@equation("49 CFR 531.5(c)", symbol="Target", unit="mpg", step=_HUNDREDTH)
def _target_mpg(footprint: D, a: D, b: D, c: D, d: D) -> D:
    """Fuel economy target: 1 / (c f + d), and between b and a"""
    return 1 / min(max(c * footprint + d, 1 / a), 1 / b)


@equation(
    "49 CFR 533.5(a)", symbol="Target", unit="mpg", step=_HUNDREDTH,
    unconfirmed="the form of the trucks' second curve",
)  # fmt: skip
def _higher(first: D, second: D) -> D:
    """The higher of the two curves"""
    return max(first, second)


@equation("40 CFR 86.1818-12(c)", symbol="Target", unit="g/mi", step="0.1")
def _target_co2(footprint: D, low: D, high: D, least: D, most: D, a: D, b: D) -> D:
    """CO2 target: a f + b, or the least or the most beyond the line's ends"""
    return least if footprint <= low else most if footprint > high else min(a * footprint + b, most)


def measured(row: Row, rounds_tracks: bool = True, ties: str = ROUND_HALF_EVEN) -> Formula:
    """From its dimensions. Their rounding is prescribed, so none of them is in doubt."""
    lengths: list[Formula] = []
    for column in DIMENSIONS:
        if column.name not in row.values:
            return missing(column.name)
        cell = reading(column)
        if not rounds_tracks and column is not DIMENSIONS[0]:
            cell = attrs.evolve(cell, step=None)
        lengths.append(_exact(cell, Cells(row.values)))
    wheelbase, *tracks = lengths
    track: Formula = apply(_mean_track, *tracks)
    if ties != ROUND_HALF_EVEN and track.attempt():
        track = Fixed(number=round_to(track.raw(NOWHERE), TENTH, ties))
    return apply(_footprint, _exact(track), wheelbase)


def _exact(formula: Formula, scope: Scope = NOWHERE) -> Formula:
    return Settled(formula=formula, scope=scope, symbol=formula.symbol, unit=formula.unit)


def is_measured(row: Row) -> bool:
    return all(column.name in row.values for column in DIMENSIONS)


def footprint_of(row: Row) -> Formula:
    """From the dimensions, or else as stated, or else as reported."""
    if is_measured(row):
        return _exact(measured(row))
    for name in ("footprint", "reported_footprint"):
        if name in row.values:
            cell = Reading(name=name, symbol="Footprint", unit="ft2", step=TENTH)
            return _exact(cell, Cells(row.values))
    begun = any(column.name in row.values for column in DIMENSIONS)
    return measured(row) if begun else missing("footprint")


def _constants(row: dated.Coefficients, names: str) -> list[Formula]:
    return [Fixed(number=row[name], symbol=name) for name in names.split()]


def _no_target(year: int) -> Formula:
    return blocked(rules.NO_EQUATION, f"We have no target for model year {year}.")


def target_mpg(footprint: Formula, year: int, truck: bool) -> Formula:
    if year not in dated.CAR_MPG:
        return _no_target(year)
    citation = _higher.citation if truck else _target_mpg.citation

    def curve(table: Mapping[int, dated.Coefficients]) -> Formula:
        return apply(_target_mpg, footprint, *_constants(table[year], "a b c d"), citation=citation)

    if truck and year in dated.TRUCK_MPG_FLOOR:
        return apply(_higher, curve(dated.TRUCK_MPG), curve(dated.TRUCK_MPG_FLOOR))
    return curve(dated.TRUCK_MPG if truck else dated.CAR_MPG)


def target_co2(footprint: Formula, year: int, truck: bool) -> Formula:
    if year < _FIRST_YEAR:
        return _no_target(year)
    line = row = (dated.TRUCK_CO2 if truck else dated.CAR_CO2)[min(year, max(dated.CAR_CO2))]
    upper = dated.TRUCK_CO2_UPPER.get(year) if truck else None
    if upper and (footprint.attempt() or 0) > upper["above"]:
        line = upper
    ends = _constants(row, "low high least most")
    return apply(_target_co2, footprint, *ends, *_constants(line, "a b"))
