"""Batches of fuel: stated properties against the analysis, the specification, and sample dates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

import attrs

from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import Basis, Check, Doubt, Status, Trail
from ..._model.fuels import Range
from ..._model.notices import Notice
from ..._model.numbers import brief, plain
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..._model.titles import title
from . import codes
from .batches import FuelBatches, OnFuel
from .properties import Batch

_FAR = Decimal("0.1")
PROPERTIES = Quantity("properties", "fuel properties", cross_check=True)
_TAKEN_AS_STATED = "It is taken as stated. Supply the analysis of its batch to have it recomputed."


def check(audit: Audit) -> Iterator[Check | Notice | Obstacle]:
    fuel_batches = audit[FuelBatches]
    yield from fuel_batches.faults
    yield from _verdicts(fuel_batches)
    yield from fuel_batches.notices()


def _property(batch: Batch, name: str, usual_step: Decimal | None = None) -> Quantity:
    """A fuel's plugin declares its properties, and each goes by its column's name."""
    column = next((each for each in batch.owner.fuel.columns if each.name == name), None)
    return Quantity(
        name,
        title(column) if column else name,
        code=codes.PROPERTY_DIFFERS,
        coarsest=usual_step and 10 * usual_step,
        column=name,
        cross_check=True,
    )


def _verdicts(fuel_batches: FuelBatches) -> Iterator[Check]:
    for name, (row, batch) in fuel_batches.listed.items():
        if isinstance(batch, Obstacle):
            yield obstructed(name, PROPERTIES, row, [batch])
            continue
        checks = [*_determined(batch), *_only_stated(batch)]
        yield from checks or [_nothing_to_check(batch)]
    for batch in fuel_batches.inline:
        if batch.properties.determined:
            for own in _for_each_test(batch, fuel_batches.uses[batch]):
                yield from _determined(own)


def _for_each_test(batch: Batch, tests: Sequence[OnFuel]) -> list[Batch]:
    """Tests with the same properties share a batch. If it has no name, each answers for its own."""
    if all(test.id != batch.id for test in tests):
        return [batch]
    return [
        attrs.evolve(batch, id=test.id, row=test.row)
        for test in tests
        if not test.phase or test.id == batch.id
    ]


def _determined(batch: Batch) -> Iterator[Check]:
    for name, plan in batch.properties.determined.items():
        stated = batch.cells.values.get(name)
        quantity = _property(batch, name, plan.formula.usual_step)
        yield judge(batch.id, quantity, batch.row, plan, batch.cells, stated)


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
            yield obstructed(batch.id, _property(batch, name), batch.row, [value], basis)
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
    trail = Trail(
        _property(batch, screen.name), batch.row, finding=finding, detail=Doubt(_TAKEN_AS_STATED)
    )
    return Check(batch.id, trail, status, basis, value, code=code, low=screen.low, high=screen.high)


def _nothing_to_check(batch: Batch) -> Check:
    problem = "The batch has no complete analysis, so its properties are taken as stated."
    basis = Basis(fuel=batch.owner.fuel.name, plugin=batch.owner.plugins[0].name)
    obstacle = Obstacle(rules.RESTS_ON_UNKNOWN, problem)
    return obstructed(batch.id, PROPERTIES, batch.row, [obstacle], basis)
