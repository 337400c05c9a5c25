"""A model type's chain from its tests to its label, for the report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal

from ..._model.results import Chain, ChainLink
from ..measures import CITY, HIGHWAY, SIDES
from ..model_types.sales import Node
from ..model_types.table import LEVELS
from .label import Label
from .quantities import PRINTED, UNROUNDED


def chains_of(labels: Iterable[Label]) -> Iterator[Chain]:
    for label in labels:
        if label.node.level == "model_type":
            yield Chain(label.node.name, (*_averaged(label, label.node, None), *_printed(label)))


def _averaged(label: Label, node: Node, share: Decimal | None) -> Iterator[ChainLink]:
    city, highway = (label.series(side) for side in SIDES)
    shares = label.averages.shares(node, city)
    for child in node.children.values():
        yield from _averaged(label, child, shares.get(child))
    for test in (test for vehicle in node.vehicles for test in vehicle.tests):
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
