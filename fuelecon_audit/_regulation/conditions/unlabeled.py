"""A poorer vehicle that is left out of a fleet, where no label would show that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..._engine.claims import unusual
from ..._engine.topics import Audit
from ..._model.checks import Check
from ..._model.numbers import TENTH, round_to
from ..._model.quantities import Stake
from ..._model.rows import Cell
from ..labels.selection import ALIKE
from ..measures import MPG, SIDES
from ..model_types.checks import LeftOut, left_out
from .relied import Relied


def check(audit: Audit) -> Iterator[Check]:
    members = audit[Relied].members
    if not members:
        return
    counted: dict[object, list[tuple[Decimal, str]]] = defaultdict(list)
    for member in members:
        if mpg := member.value(MPG, member.fuel).attempt():
            counted[member.fuel].append((mpg, member.id))
    questioned = {check.trail.row for check in audit.checks if check.claim}
    for vehicle in left_out(audit):
        rows = [test.row for test in vehicle.tests]
        if questioned.isdisjoint(rows) and not any(row.table.published for row in rows):
            yield from _if_poorer(vehicle, counted[vehicle.fuel])


def _poorest(vehicle: LeftOut, cycle: str) -> Decimal | None:
    own = (test.mpg for test in vehicle.tests if test.get("cycle") == cycle)
    return min(filter(None, own), default=None)


def _if_poorer(vehicle: LeftOut, counted: Sequence[tuple[Decimal, str]]) -> Iterator[Check]:
    city, highway = (_poorest(vehicle, side.cycle) for side in SIDES)
    if city is None or highway is None:
        return
    own = round_to(MPG.combined.function(city, highway), TENTH)
    # A model type that is stated at this vehicle's own value accounts for it.
    nearest = min((each for each in counted if each[0] >= own), default=None)
    if nearest and ALIKE * nearest[0] < own < nearest[0]:
        effect = (
            f"Its tests count in no fleet. Their {own} mpg is below the {nearest[0]} of "
            f"{nearest[1]}, which would be lower if the vehicle belongs there."
        )
        document = "the model type that the vehicle belongs to, and its row of sales"
        cell = Cell(min(vehicle.tests, key=lambda test: test.id).row, "vehicle_id")
        yield unusual(
            vehicle.name, cell, "exclusion from every fleet", effect, document, Stake.FLEET
        )
