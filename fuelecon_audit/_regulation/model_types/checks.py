"""Each row's share of its model type's sales, and tested vehicles that no row names."""

from __future__ import annotations

from collections.abc import Iterator

from ..._engine.topics import Audit
from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.numbers import plain, round_to
from ..._model.quantities import Quantity
from ..._model.results import Basis, Check, Notice, Status, Trail
from ..._model.text import listed
from ..five_cycle.vehicles import Vehicles
from ..measures import TEN_THOUSANDTH
from . import codes
from .sales import SalesTree, sales_of
from .table import name_of

SALES_FRACTION = Quantity("sales_fraction", "share of the model type's sales")
_BASIS = Basis(citation="40 CFR 600.208-12(b)(2)")


def check(audit: Audit) -> Iterator[Check]:
    tree = audit[SalesTree]
    totals = {name: sales_of(node.rows) for name, node in tree.model_types.items()}
    for row in audit.submission.rows("sales"):
        if fault := tree.faults.get(row):
            yield obstructed(name_of(row), SALES_FRACTION, row, [fault])
            continue
        total = totals[row.values["model_type"]]
        share = round_to(row.values["sales"] / (total or 1), TEN_THOUSANDTH)
        finding = f"Its share of the model type's {total:,} projected sales is {plain(share)}."
        trail = Trail(SALES_FRACTION, row, finding=finding)
        yield Check(name_of(row), trail, Status.COMPUTED, _BASIS, None, share, rules.COMPUTED)


def unaveraged(audit: Audit) -> Iterator[Notice]:
    """Tested vehicles, and tests that name no vehicle. A dual-fuel vehicle counts as one."""
    tree, vehicles = audit[SalesTree], audit[Vehicles]
    if not tree.model_types:
        return
    named = {
        (vehicle.name, vehicle.configuration, vehicle.manufacturer)
        for node in tree.model_types.values()
        for vehicle in node.all_vehicles()
    }
    names = [
        v.id for v in vehicles.vehicles if (v.name, v.configuration, v.manufacturer) not in named
    ]
    names += [f"the vehicle of test {test.id}" for test in vehicles.unplaced]
    if names:
        yield Notice(
            codes.NOT_AVERAGED,
            f"No row of sales names {listed(names)}, so their tests count in no average. "
            "Add any that belong to a submitted model type.",
        )
