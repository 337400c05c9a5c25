"""Weighting the phases of a charge-depleting test by their utility factors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal as D
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from ..._engine.binding import reading
from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check
from ..._model.equations import Equation, equation
from ..._model.formulas import Cells, Figure, Fixed, Formula, Settled, apply, missing, resting_on
from ..._model.fuels import Metering
from ..._model.numbers import ZERO, brief, plain
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..._model.text import NearMisses, quoted
from ..columns import is_battery
from ..emission_tests.assembly import all_tests
from ..emission_tests.planning import Calculation
from ..emission_tests.quantities import LABEL_CO2, TEST_CONSUMPTION, TEST_RANGE
from ..emission_tests.record import EmissionTest
from ..measures import Rate, Side, arithmetic_by_sales
from .table import MEASURED
from .utility import from_table

_CITATION = "40 CFR 600.116-12(c)"
_UNREAD = "the weighting of phases, which is in SAE J1711"
# A test ends with the cycle in which the battery runs out, or with the one after.
_LONGEST_CYCLE = D(11)
_ENERGY_APART = D("0.15")
PHASES = Quantity("depleting_phases", "charge-depleting phases")


@equation(_CITATION, symbol="d", unit="mi")
def _distance(factor: D, *miles: D) -> D:
    """Adjusted distance to the end of a phase"""
    return factor * sum(miles)


@equation(_CITATION, symbol="UF_i", unit="fraction")
def _sequential(end: D, start: D) -> D:
    """A phase's utility factor"""
    return end - start


@equation(_CITATION, symbol="FC_i", unit="gal/mi")
def _gallons_per_mile(kwh: D, per_gallon: D, gallons: D, miles: D) -> D:
    """A phase's energy and fuel, in gallons equivalent"""
    return (kwh / per_gallon + gallons) / miles


@equation(_CITATION, symbol="Sum", unit="", unconfirmed=_UNREAD)
def _weighted(*factors_and_values: D) -> D:
    """The phases, weighted by their utility factors"""
    return arithmetic_by_sales.function(*factors_and_values)


class Weighted(NamedTuple):
    """Sums over a test's phases. Each averages like CO2, and a composite is linear in them."""

    utility: Rate
    gallons: Rate
    co2: Rate


class _Sums(NamedTuple):
    utility: Formula
    gallons: Formula
    co2: Formula


class _Weighting(NamedTuple):
    curve: Equation
    factor: D
    side: Side
    table: str

    def utility_after(self, phases: Sequence[Row]) -> Formula:
        """Return the cumulative utility factor at the end of these phases."""
        if not phases:
            return Fixed(number=ZERO, symbol="UF_0")
        driven = sum((row.values["distance_mi"] for row in phases), ZERO)
        if self.table and (printed := from_table(self.table, self.side, driven)):
            return printed
        miles = (_cell(row, "distance_mi") for row in phases)
        distance = apply(_distance, Fixed(number=self.factor, symbol="factor"), *miles)
        return Settled(formula=apply(self.curve, distance), symbol="UF")


class Depletions:
    """The rows of `depleting_phases`, by their test."""

    def __init__(self, audit: Audit) -> None:
        self._rows: dict[str, list[Row]] = defaultdict(list)
        for row in audit.submission.rows("depleting_phases"):
            self._rows[row.get("test_id") or str(row.source())].append(row)
        self._tests = {test.id: test for test in audit[all_tests]} if self._rows else {}
        self.weighted = cache(self._weighted)

    def cover(self, tests: Iterable[EmissionTest]) -> bool:
        return any(test.id in self._rows for test in tests)

    def checks(self) -> Iterator[Check]:
        near = NearMisses(self._tests)
        for name, rows in self._rows.items():
            fault = _fault(rows)
            if not (name in self._tests and _metering(self._tests[name])):
                problem = f"no test on electricity is named {quoted(name)}.{near.sentence(name)}"
                fault = Obstacle(rules.BAD_REFERENCE, problem, rows[0].source("test_id"))
            if fault := fault or _at_odds(rows, self._tests[name]):
                yield obstructed(name, PHASES, rows[0], [fault])

    def _weighted(self, curve: Equation, factor: D, side: Side, table: str = "") -> Weighted:
        """`factor` adjusts the distances, and `table` names a column of the printed tables."""
        sums = cache(partial(self._sums, _Weighting(curve, factor, side, table)))

        def rate(
            name: str, symbol: str, unit: str, of_test: Callable[[EmissionTest], Formula]
        ) -> Rate:
            return Rate(unit=unit, name=name, title=name, symbol=symbol, of_test=of_test)

        return Weighted(
            utility=rate("utility factor", "UF", "fraction", lambda test: sums(test).utility),
            gallons=rate("weighted consumption", "FC", "gal/mi", lambda test: sums(test).gallons),
            co2=rate("weighted CO2", "CO_2", "g/mi", lambda test: sums(test).co2),
        )

    def _sums(self, weighting: _Weighting, test: EmissionTest) -> _Sums:
        """Return one test's phases, each weighted by the share of driving that it stands for."""
        rows, metering = self._rows.get(test.id), _metering(test)
        if not rows or not metering:
            return _Sums(*[missing(f"rows of depleting_phases for test {test.id}")] * 3)
        if fault := _fault(rows) or _at_odds(rows, test):
            return _Sums(*[resting_on("phases that cannot be used", fault)] * 3)
        rows = sorted(rows, key=lambda row: row.values["depleting_phase"])
        cumulative = [weighting.utility_after(rows[:count]) for count in range(len(rows) + 1)]
        gallons, co2 = list[Formula](), list[Formula]()
        for row, (start, end) in zip(rows, pairwise(cumulative), strict=True):
            share = Figure(formula=apply(_sequential, end, start), symbol="UF_i")
            gallons += [share, _consumption(row, metering)]
            co2 += [share, _cell(row, "co2")]
        return _Sums(cumulative[-1], apply(_weighted, *gallons), apply(_weighted, *co2))


def _consumption(phase: Row, metering: Metering) -> Formula:
    per_gallon = Fixed(number=metering.per_gallon, symbol="kWh per gallon")
    energy, burned, miles = (_cell(phase, name) for name in ("ac_kwh", "gallons", "distance_mi"))
    return apply(_gallons_per_mile, energy, per_gallon, burned, miles)


def _metering(test: EmissionTest) -> Metering | None:
    known = test.calculation if isinstance(test.calculation, Calculation) else None
    return known.owner.fuel.metering if known and is_battery(known.owner.fuel) else None


def _cell(row: Row, name: str) -> Formula:
    cell = reading(MEASURED[name])
    if not row.get(name):
        return Fixed(number=ZERO, symbol=cell.symbol)
    return Figure(formula=cell, scope=Cells.of(row), symbol=cell.symbol, unit=cell.unit)


def _fault(rows: Sequence[Row]) -> Obstacle | None:
    """Return the first cell that is lacking or bad, or a gap in the phases' numbers."""
    for row in rows:
        burned = ("gallons", "co2") if row.get("gallons") or row.get("co2") else ()
        needed = map(row.lacks, ("test_id", "depleting_phase", "distance_mi", "ac_kwh", *burned))
        if fault := row.unusable or next(filter(None, (*row.faults, *needed)), None):
            return fault
    numbers = {int(row.values["depleting_phase"]) for row in rows}
    if absent := set(range(1, max(numbers))) - numbers:
        problem = f"the test has no phase {min(absent)}. Add it."
        return Obstacle(rules.BAD_REFERENCE, problem, rows[0].source("depleting_phase"))
    return None


def _at_odds(rows: Sequence[Row], test: EmissionTest) -> Obstacle | None:
    """Return why the phases are plainly not those of the test that its own row describes."""
    miles, kwh, grams = (
        sum((row.get(name) or ZERO for row in rows), ZERO)
        for name in ("distance_mi", "ac_kwh", "co2")
    )
    reach, rate = test.recomputed(TEST_RANGE), test.recomputed(TEST_CONSUMPTION)
    expected = reach * rate / 100 if reach and rate else None
    if reach and not -_LONGEST_CYCLE <= miles - reach <= 2 * _LONGEST_CYCLE:
        problem = f"the phases cover {plain(miles)} miles, and the test's range is {brief(reach)}."
    elif expected and abs(kwh - expected) > _ENERGY_APART * expected:
        problem = f"the phases use {plain(kwh)} kWh, and the test {brief(expected)}."
    elif not grams and test.recomputed(LABEL_CO2) != 0:
        problem = "the phases burn no fuel, and the test does."
    else:
        return None
    return Obstacle(rules.CONFLICT, f"{problem} Correct one of them.", rows[0].source())
