"""Batches of fuel: stated properties against the analysis, the specification, and sample dates."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import attrs

from .._calculation.batches import Batch
from .._calculation.supply import FuelBatches
from .._calculation.trials import EmissionTest
from .._model import rules
from .._model.fuels import Range
from .._model.numbers import ZERO, brief, plain
from .._model.results import Basis, Check, Notice, Status
from .._model.rows import Obstacle
from .._model.text import counted, listed
from .verdict import Terms, judge, obstructed

_FAR = Decimal("0.1")


def check_batches(fuel_batches: FuelBatches) -> Iterator[Check]:
    for name, (row, batch) in fuel_batches.listed.items():
        if isinstance(batch, Obstacle):
            yield obstructed(name, "properties", row, [batch])
            continue
        checks = [*_determined(batch), *_only_stated(batch)]
        yield from checks or [_nothing_to_check(batch)]
    for batch in fuel_batches.inline:
        yield from _determined(batch)


def _determined(batch: Batch) -> Iterator[Check]:
    for name, plan in batch.properties.determined.items():
        stated = batch.cells.values.get(name)
        terms = Terms(rules.PROPERTY_DIFFERS, coarsest=10 * (plan.formula.usual_step or ZERO))
        yield judge(batch.id, name, batch.row, plan, batch.cells, stated, terms)


def _only_stated(batch: Batch) -> Iterator[Check]:
    """With no analysis, a stated property can only be set against its usual range."""
    fuel = batch.owner.fuel
    basis = Basis(fuel=fuel.name, plugin=batch.owner.plugins[0].name)
    screens = {screen.name: screen for screen in fuel.screens}
    for name in batch.properties.stated:
        value, screen = batch.cells.values[name], screens.get(name)
        if name in batch.properties.determined:
            continue
        if isinstance(value, Obstacle):
            yield obstructed(batch.id, name, batch.row, [value], basis)
        elif screen:
            yield _screen(batch, value, screen, basis)


def _screen(batch: Batch, value: Decimal, screen: Range, basis: Basis) -> Check:
    """A fuel a little outside the usual range is possible, so only a far one is implausible."""
    if screen.low <= value <= screen.high:
        status, code, where = Status.PLAUSIBLE, rules.PLAUSIBLE, "within"
    elif screen.low * (1 - _FAR) <= value <= screen.high * (1 + _FAR):
        status, code, where = Status.NOT_CHECKED, rules.RESTS_ON_UNKNOWN, "a little outside"
    else:
        status, code, where = Status.IMPLAUSIBLE, rules.OUT_OF_RANGE, "far outside"
    finding = (
        f"The stated {brief(value)} is {where} our usual range, {plain(screen.low)} to "
        f"{plain(screen.high)} (ours, not EPA's). Tests use it as stated; it is not verified."
    )
    check = Check(
        batch.id, screen.name, status, batch.row, basis, value, code=code, finding=finding
    )
    return attrs.evolve(check, low=screen.low, high=screen.high)


def _nothing_to_check(batch: Batch) -> Check:
    problem = "The batch has no complete analysis, so its properties are taken as stated."
    basis = Basis(fuel=batch.owner.fuel.name, plugin=batch.owner.plugins[0].name)
    obstacle = Obstacle(rules.RESTS_ON_UNKNOWN, problem)
    return obstructed(batch.id, "properties", batch.row, [obstacle], basis)


def batch_notices(batches: Iterable[Batch], tests: Sequence[EmissionTest]) -> Iterator[Notice]:
    uses: dict[Batch | None, list[EmissionTest]] = {}
    for test in tests:
        uses.setdefault(test.batch, []).append(test)
    for batch in batches:
        whole = [test for test in uses.get(batch, ()) if not test.phase]
        yield from _off_specification(batch, whole)
        yield from _sampling(batch, whole)


def _outside(values: Mapping[str, Any], ranges: Iterable[Range]) -> list[str]:
    return [
        f"{each.name} is {brief(value)}, not {plain(each.low)} to {plain(each.high)}"
        for each in ranges
        if isinstance(value := values.get(each.name), Decimal)
        and not each.low <= value <= each.high
    ]


def _off_specification(batch: Batch, tests: Sequence[EmissionTest]) -> Iterator[Notice]:
    fuel, values = batch.owner.fuel, batch.cells.values
    if unusual := _outside(values, fuel.screens):
        yield Notice(
            rules.OFF_SPECIFICATION,
            f"The fuel of {batch.id} is outside our usual ranges for {fuel.name} "
            f"(ours, not EPA's): {'; '.join(unusual)}.",
        )
    failures = []
    for specification in fuel.specifications:
        cycles = specification.cycles
        if not cycles or (tests and all(test.get("cycle") in cycles for test in tests)):
            if not (failed := _outside(values, specification.ranges)):
                return
            failures.append((len(failed), specification.citation, failed))
    if failures:
        _, citation, failed = min(failures)
        yield Notice(
            rules.OFF_SPECIFICATION,
            f"The fuel of {batch.id} is outside the test fuel specification of {citation}: "
            f"{'; '.join(failed)}.",
        )


def _sampling(batch: Batch, tests: Sequence[EmissionTest]) -> Iterator[Notice]:
    sampled = batch.cells.values.get("sample_date")
    if not batch.owner.fuel.resampled_monthly or not isinstance(sampled, datetime.date):
        return
    dated = [(test.id, date) for test in tests if (date := test.get("test_date"))]
    a_month_on = (sampled.year * 12 + sampled.month + 1, sampled.day)
    for when, late in (
        ("before", [name for name, date in dated if date < sampled]),
        (
            "more than a month after",
            [name for name, d in dated if (d.year * 12 + d.month, d.day) > a_month_on],
        ),
    ):
        if late:
            yield Notice(
                rules.SAMPLE_DATE,
                f"{counted(len(late), 'test')} ran {when} the batch {batch.id} was sampled on "
                f"{sampled}: {listed(late)}.",
            )
