"""A model type's chain from its tests to its label, for the report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache

from ..._model.results import FLAGGED, Chain, ChainLink, Chains, Check
from ..measures import CITY, HIGHWAY, SIDES
from ..model_types.pool import is_on
from ..model_types.sales import Node
from ..model_types.table import LEVELS
from .label import Label
from .quantities import PRINTED, UNROUNDED

_MOST_CHAINS, _MOST_LINKS = 12, 80


def chains_of(labels: Iterable[Label], checks: Iterable[Check]) -> Iterator[Chains]:
    """Those of labels that a finding concerns come first."""
    flagged = {check.id for check in checks if check.status in FLAGGED}
    wrong = cache(lambda pool: any(test.id in flagged for test in pool.tests))
    chosen = [label for label in labels if label.node.level == "model_type"]
    chosen.sort(key=lambda label: not (label.id in flagged or wrong(label.pool)))
    yield Chains(tuple(map(_chain, chosen[:_MOST_CHAINS])), len(chosen))


def _chain(label: Label) -> Chain:
    links = list(_averaged(label, label.node, None))
    if len(links) > _MOST_LINKS:
        rest = ChainLink(
            1, "not shown", f"{len(links) - _MOST_LINKS:,} more lines", None, None, None
        )
        links[_MOST_LINKS - 1 : -1] = [rest]
    return Chain(label.id, (*links, *_printed(label)))


def _averaged(label: Label, node: Node, share: Decimal | None) -> Iterator[ChainLink]:
    city, highway = (label.series(side) for side in SIDES)
    shares = label.averages.shares(node, city) if node.children else {}
    for child in node.children.values():
        yield from _averaged(label, child, shares.get(child))
    vehicles = [v for v in node.vehicles if is_on(v, label.fuel)] if not node.children else []
    for test in (test for vehicle in vehicles for test in vehicle.tests):
        mpg, cycle = test.mpg, test.get("cycle")
        if cycle in (CITY.cycle, HIGHWAY.cycle) or highway.method:
            sides = (None, mpg) if cycle == "hfet" else (mpg, None)
            yield ChainLink(
                len(LEVELS),
                f"{(cycle or '').upper().replace('_', ' ')} test",
                test.id,
                None,
                *sides,
            )
    if node.path[-1]:
        values = [label.averages.of(node, series).attempt() for series in (city, highway)]
        yield ChainLink(
            LEVELS.index(node.level), node.level.replace("_", " "), node.path[-1], share, *values
        )


def _printed(label: Label) -> Iterator[ChainLink]:
    row, method = label.row, label.row.get("method") or "no"
    unrounded = [UNROUNDED[side].formula(label).attempt() for side in SIDES]
    rounded = [PRINTED[side].formula(label).attempt() for side in SIDES]
    yield ChainLink(0, "5-cycle value", f"{method} method", None, *unrounded)
    yield ChainLink(0, "label", "recomputed", None, *rounded)
    yield ChainLink(0, "label", "reported", None, *(row.get(PRINTED[s].column) for s in SIDES))
