"""Each row's share of its model type's sales, and tested vehicles that no row names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..._engine.conditions import reports_a_value
from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Basis, Check, Status, Trail
from ..._model.conclusion import Premise
from ..._model.fuels import Fuel
from ..._model.notices import Notice
from ..._model.numbers import plain, round_to
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..._model.text import listed
from ..emission_tests.record import EmissionTest
from ..five_cycle.vehicles import Vehicles
from ..measures import TEN_THOUSANDTH
from . import codes
from .assignments import assignments
from .sales import SalesTree, sales_of
from .table import STATED, name_of

SALES_FRACTION = Quantity("sales_fraction", "share of the model type's sales")
_BASIS = Basis(citation="40 CFR 600.208-12(b)(2)")


def check(audit: Audit) -> Iterator[Check | Notice | Premise | Obstacle]:
    tree = audit[SalesTree]
    yield from tree.refusals
    rows = audit.submission.rows("sales")
    if stated := [row for row in rows if not row.values.keys().isdisjoint(STATED)]:
        names = listed(dict.fromkeys(str(row.get("model_type")) for row in stated), most=4)
        yield Premise(
            f"The fuel economy that the sales table states for {names} was taken as given."
        )
    if _anything_rests_on_sales(audit):
        yield from assignments(tree)
    model_types = {row: node for node in tree.model_types.values() for row in node.rows}
    total_of = cache(lambda node, fuel: sales_of(tree.rows(node, fuel)))
    for row in rows:
        if fault := tree.faults.get(row):
            yield obstructed(name_of(row), SALES_FRACTION, row, [fault])
            continue
        total = total_of(model_types[row], tree.fuels[row])
        share = round_to(row.values["sales"] / (total or 1), TEN_THOUSANDTH)
        finding = f"Its share of the model type's {total:,} projected sales is {plain(share)}."
        trail = Trail(SALES_FRACTION, row, finding=finding)
        yield Check(name_of(row), trail, Status.COMPUTED, _BASIS, None, share, rules.COMPUTED)


def _anything_rests_on_sales(audit: Audit) -> bool:
    rows = (row for kind in ("labels", "fleets") for row in audit.submission.rows(kind))
    return any(map(reports_a_value, rows))


class LeftOut(NamedTuple):
    """A tested vehicle that no row of sales names, or a test that names no vehicle."""

    name: str
    fuel: Fuel | None
    tests: Sequence[EmissionTest]


def left_out(audit: Audit) -> list[LeftOut]:
    """A dual-fuel vehicle counts as one."""
    tree, vehicles = audit[SalesTree], audit[Vehicles]
    nodes = (node for base_level in tree.base_levels.values() for node in base_level.descendants())
    # A vehicle on a row with no sales counts for as little as one on no row.
    sold = (node for node in nodes if not node.children and not all(map(_is_unsold, node.rows)))
    named = {(each.name, each.configuration) for node in sold for each in node.vehicles}
    unnamed = (v for v in vehicles.vehicles if (v.name, v.configuration) not in named)
    found = [LeftOut(vehicle.id, vehicle.fuel, vehicle.tests) for vehicle in unnamed]
    for test in vehicles.unplaced:
        owner = audit.registry.owner(test.fuel or "")
        fuel = audit.registry.for_label(owner.fuel) if owner else None
        found.append(LeftOut(f"the vehicle of test {test.id}", fuel, [test]))
    return found


def _is_unsold(row: Row) -> bool:
    return row.get("sales") == 0 and not row.get("actual_production")


def unaveraged(audit: Audit) -> Iterator[Notice]:
    if audit[SalesTree].model_types and (names := [each.name for each in left_out(audit)]):
        yield Notice(
            codes.NOT_AVERAGED,
            f"No row of sales names {listed(names)}, so their tests count in no average. "
            "Add any that belong to a submitted model type.",
        )
