"""A footprint, and the targets that it sets: 40 CFR 86.1818-12, and 49 CFR 531.5 and 533.5."""

from __future__ import annotations

from decimal import ROUND_HALF_EVEN
from decimal import Decimal as D
from functools import cache
from typing import NamedTuple

import attrs

from ..._engine.binding import reading
from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import (
    NOWHERE,
    Blocked,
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
from ..._model.law import Law, Text
from ..._model.numbers import TENTH, round_to
from ..._model.rows import Obstacle, Row
from ..measures import MPG, Rate
from . import coefficients as dated
from .table import COEFFICIENTS, DIMENSIONS
from .texts import STANDARDS, awaiting, follows_replaced

_HUNDREDTH = D("0.01")
_FIRST_YEAR = min(dated.CAR_MPG)
SMALL_MAKER = 5000
DELAYED = "a small manufacturer may meet the targets of {} instead (86.1818-12(g)(5))"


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
    if footprint <= low:
        return least
    if footprint > high:
        return most
    return min(a * footprint + b, most)


def measured(row: Row, rounds_tracks: bool = True, ties: str = ROUND_HALF_EVEN) -> Formula:
    """Return the footprint from its dimensions, whose prescribed rounding leaves no doubt."""
    lengths: list[Formula] = []
    for column in DIMENSIONS:
        if column.name not in row.values:
            return missing(column.name)
        cell = reading(column)
        if not rounds_tracks and column is not DIMENSIONS[0]:
            cell = attrs.evolve(cell, step=None)
        lengths.append(_exact(cell, Cells.of(row)))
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
    """Return the footprint from the dimensions, or else as stated, or else as reported."""
    if is_measured(row):
        return _exact(measured(row))
    for name in ("footprint", "reported_footprint"):
        if name in row.values:
            cell = Reading(name=name, symbol="Footprint", unit="ft2", step=TENTH)
            return _exact(cell, Cells.of(row))
    begun = any(column.name in row.values for column in DIMENSIONS)
    return measured(row) if begun else missing("footprint")


def _constants(row: dated.Coefficients, names: str) -> list[Formula]:
    return [_constant(name, str(row[name])) for name in names.split()]


@cache
def _constant(symbol: str, digits: str) -> Formula:
    """Thousands of model types share each one."""
    return Fixed(number=D(digits), symbol=symbol)


def exchanged_limits(curve: Row) -> Obstacle | None:
    """Return the fault of a row of `target_curves` whose limits are the wrong way around."""
    a, b = curve.get("a"), curve.get("b")
    if a and b and a < b:
        problem = "a is the highest target, so it cannot be below b. Exchange them."
        return curve.refusal("a", rules.CONFLICT, problem)
    return None


def _given(row: Row, name: str) -> Formula:
    fault = row.lacks("model_year") or row.lacks("category") or row.unusable or row.lacks(name)
    if fault is None and name == "a":
        fault = exchanged_limits(row)
    if fault:
        return Blocked(obstacle=fault)
    return _exact(Reading(name=name, symbol=name), Cells.of(row))


class Curves(NamedTuple):
    """The two target curves of one category in one model year."""

    year: int
    is_truck: bool
    law: Law
    given: Row | None = None
    """The row of `target_curves` that replaces the curve for fuel economy."""

    def displaced_by(self, rate: Rate) -> Text | None:
        """Return the text that has replaced or repealed our curve, unless another is given."""
        if rate is MPG and self.given:
            return None
        return self.law.displacing(STANDARDS[rate], self.year)

    @property
    def former(self) -> Curves:
        """Those of the text for fuel economy that was replaced."""
        later = self.displaced_by(MPG)
        return self._replace(law=self.law.without(later)) if later else self

    def target(self, rate: Rate, footprint: Formula) -> Formula:
        return self._mpg(footprint) if rate is MPG else self._co2(footprint)

    def _mpg(self, footprint: Formula) -> Formula:
        """49 CFR 531.5(c) for cars, and 533.5(a) for trucks."""
        year = self.year
        if self.given:
            citation = "49 CFR 533.5(a)" if self.is_truck else _target_mpg.citation
            constants = (_given(self.given, column.name) for column in COEFFICIENTS)
            return apply(_target_mpg, footprint, *constants, citation=citation)
        if later := self.displaced_by(MPG):
            return awaiting(
                f"the target curves of {later.citation}",
                "This program lacks them, and takes them from a table named target_curves.",
            )
        if year not in dated.CAR_MPG:
            return self._none
        if not self.is_truck:
            return apply(_target_mpg, footprint, *_constants(dated.CAR_MPG[year], "a b c d"))

        def curve(coefficients: dated.Coefficients) -> Formula:
            constants = _constants(coefficients, "a b c d")
            return apply(_target_mpg, footprint, *constants, citation=_higher.citation)

        if year in dated.TRUCK_MPG_FLOOR:
            return apply(_higher, curve(dated.TRUCK_MPG[year]), curve(dated.TRUCK_MPG_FLOOR[year]))
        return curve(dated.TRUCK_MPG[year])

    def _co2(self, footprint: Formula) -> Formula:
        """40 CFR 86.1818-12(c)(2) for cars, and (c)(3) for trucks."""
        if self.year < _FIRST_YEAR:
            return self._none
        table = dated.TRUCK_CO2 if self.is_truck else dated.CAR_CO2
        line = ends = table[min(self.year, max(table))]
        upper = dated.TRUCK_CO2_UPPER.get(self.year) if self.is_truck else None
        if upper and (footprint.attempt() or 0) > upper["above"]:
            line = upper
        constants = (*_constants(ends, "low high least most"), *_constants(line, "a b"))
        return apply(_target_co2, footprint, *constants)

    @property
    def minimum(self) -> Formula | None:
        """49 CFR 531.5(d): the least that the standard of domestic cars may be."""
        if self.given:
            return _given(self.given, "minimum") if "minimum" in self.given.values else None
        if self.displaced_by(MPG) or self.year not in dated.CAR_MPG:
            return None
        return Fixed(number=dated.CAR_MPG[self.year]["minimum"], symbol="Minimum")

    def later_law(self, rate: Rate) -> str:
        """Return what to say of a value that follows from a curve which has been replaced."""
        return "" if rate is MPG and self.given else follows_replaced(STANDARDS[rate], self.year)

    @property
    def _none(self) -> Formula:
        return blocked(rules.NO_EQUATION, f"We have no target for model year {self.year}.")
