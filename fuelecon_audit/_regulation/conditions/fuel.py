"""The test fuel: its specification and its samples."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import attrs

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model.checks import FLAGGED, Check, OutOfRange, Status
from ..._model.fuels import Range, Specification
from ..._model.notices import Notice
from ..._model.numbers import ZERO, Below, brief, plain
from ..._model.rows import Cell
from ..._model.text import counted, listed
from ..emission_tests.record import EmissionTest
from ..fuel_batches.batches import FuelBatches
from ..fuel_batches.properties import Batch
from .quantities import (
    ANOTHER_FUEL,
    OFF_SPECIFICATION,
    OWN_SPECIFICATION,
    SAMPLE,
    TWO_ANALYSES,
    UNUSUAL,
)
from .relied import Relied

_FIRST_YEAR_OF_SPECIFICATIONS = 2008  # that of 600.107-08. Earlier fuels held far more sulfur


def check(audit: Audit) -> Iterator[Check | Notice]:
    batches, relied = audit[FuelBatches], audit[Relied]
    found = [
        (each, batch)
        for batch in batches.batches
        for each in _of_a_batch(batch, _tests_on(batch, batches))
        if each
    ]
    found += _with_two_analyses(batches)
    # A listed property that is far from its range has a finding of its own.
    accused = {c.trail.cell for c in audit.checks if c.status in FLAGGED} if found else set()
    for each, batch in found:
        if each.trail.cell not in accused:
            yield where_it_matters(each, relied.on_any(_tests_on(batch, batches)))


def _tests_on(batch: Batch, batches: FuelBatches) -> list[EmissionTest]:
    users = batches.uses.get(batch, ())
    return [test for test in users if isinstance(test, EmissionTest) and not test.phase]


class _Outside(NamedTuple):
    value: Decimal
    limits: Range

    @property
    def is_far(self) -> bool:
        """By more than the range is wide. The carbon in E10 is that far from the carbon in E0."""
        low, high = self.limits.low, self.limits.high
        return not low - (high - low) <= self.value <= high + (high - low)

    @property
    def record(self) -> OutOfRange:
        return OutOfRange(self.limits.name, self.value, self.limits.low, self.limits.high)

    def __str__(self) -> str:
        name, low, high = self.limits.name, plain(self.limits.low), plain(self.limits.high)
        return f"{name} is {brief(self.value)}, not {low} to {high}"


def _outside(batch: Batch, ranges: Iterable[Range]) -> list[_Outside]:
    """A property that is not stated may still be determined from the analysis."""
    found = []
    for each in ranges:
        value = batch.cells.values.get(each.name)
        if value is None and (plan := batch.properties.determined.get(each.name)):
            value = None if plan.assumed else plan.formula.attempt(batch.cells)
        if not isinstance(value, Decimal):
            continue
        # Below a limit of detection, it may be anything down to zero.
        least = ZERO if isinstance(value, Below) else value
        if value < each.low or least > each.high:
            found.append(_Outside(value, each))
    return found


def _unusual(batch: Batch) -> Check | None:
    fuel = batch.owner.fuel
    if not (unusual := _outside(batch, fuel.screens)):
        return None
    finding = (
        f"The fuel is outside our usual ranges for {fuel.name.replace('_', ' ')} "
        f"(ours, not EPA's): {'; '.join(map(str, unusual))}."
    )
    far = next((each for each in unusual if each.is_far), None)
    cell = Cell(batch.row, (far or unusual[0]).limits.name)
    others = [each.value for each in unusual if each.limits.name != cell.column]
    outside = [each.record for each in unusual]
    if far:
        return unmet(ANOTHER_FUEL, batch.id, cell, finding, Status.IMPLAUSIBLE, others, outside)
    return unmet(UNUSUAL, batch.id, cell, finding, about=others, outside=outside)


def _of_a_batch(batch: Batch, tests: Sequence[EmissionTest]) -> list[Check | None]:
    if tests and batch.id == batch.row.get("test_id"):
        # It has no name, so it goes by one of its tests, and the order of rows must not choose.
        first = min(tests, key=lambda test: test.id)
        batch = attrs.evolve(batch, id=first.id, row=first.row)
    return [_unusual(batch), _off_specification(batch, tests), _not_sampled(batch, tests)]


def _off_specification(batch: Batch, tests: Sequence[EmissionTest]) -> Check | None:
    """It need meet only one of the specifications that serve the cycles of its tests."""
    years = (test.get("model_year") for test in tests)
    if tests and all(year and year < _FIRST_YEAR_OF_SPECIFICATIONS for year in years):
        return None
    fitting = [each for each in batch.owner.fuel.specifications if _serves(each, batch, tests)]
    failures = []
    for specification in fitting:
        if specification.ranges is not None:
            if not (failed := _outside(batch, specification.ranges)):
                return None
            failures.append((specification.citation, failed))
    if not failures:
        return None
    citation, failed = min(failures, key=lambda each: len(each[1]))
    finding = f"The fuel is outside the specification of {citation}: {'; '.join(map(str, failed))}."
    cell = Cell(batch.row, failed[0].limits.name)
    others = (each.value for each in failed[1:])
    outside = [each.record for each in failed]
    if any(each.ranges is None for each in fitting):
        finding += " A fuel of this name has its own, which we do not hold."
        return unmet(OWN_SPECIFICATION, batch.id, cell, finding, about=others, outside=outside)
    return unmet(OFF_SPECIFICATION, batch.id, cell, finding, Status.DISCREPANCY, others, outside)


def _serves(specification: Specification, batch: Batch, tests: Sequence[EmissionTest]) -> bool:
    names, cycles = specification.names, specification.cycles
    if names and not batch.fuel_as_written.startswith(names):
        return False
    return not cycles or (bool(tests) and all(test.get("cycle") in cycles for test in tests))


def _not_sampled(batch: Batch, tests: Sequence[EmissionTest]) -> Check | None:
    sampled = batch.cells.values.get("sample_date")
    if not batch.owner.fuel.resampled_monthly or not isinstance(sampled, datetime.date):
        return None
    dates = {test.id: date for test in tests if (date := test.get("test_date"))}
    a_month_on = (sampled.year * 12 + sampled.month + 1, sampled.day)
    early = [name for name, date in dates.items() if date < sampled]
    late = [name for name, d in dates.items() if (d.year * 12 + d.month, d.day) > a_month_on]
    sentences = [
        f"{counted(len(names), 'test')} ran {when} the batch was sampled on {sampled}: "
        f"{listed(sorted(names))}."
        for when, names in (("before", early), ("more than a month after", late))
        if names
    ]
    if not sentences:
        return None
    cell, about = Cell(batch.row, "sample_date"), [counted(len(early + late), "test")]
    return unmet(SAMPLE, batch.id, cell, " ".join(sentences), about=about)


def _with_two_analyses(batches: FuelBatches) -> Iterator[tuple[Check, Batch]]:
    for name, column, first, other in batches.rival_properties():
        finding = (
            f"Its {column} is {other.row.get(column)} for one test and {first.row.get(column)} for "
            "another. Each test was recomputed with its own."
        )
        yield unmet(TWO_ANALYSES, name, Cell(other.row, column), finding), other
