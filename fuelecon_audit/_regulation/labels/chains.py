"""A model type's chain from its tests to its label, for the report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ..._model.checks import FLAGGED, Check
from ..columns import is_battery
from ..measures import CITY, HIGHWAY, SIDES
from ..model_types.pool import is_on
from ..model_types.sales import Node
from ..model_types.table import LEVELS
from .adjusted import factor_of, series_of
from .formulas import formula_of
from .label import Label
from .quantities import COMPOSITE, KWH, PRINTED, RANGE, UNROUNDED, UTILITY, BySide

MOST_CHAINS, _MOST_LINKS = 12, 80


class ChainLink(NamedTuple):
    depth: int
    """0 for the label, and one more for each level of averaging beneath it."""
    level: str
    name: str
    share: Decimal | None
    city: Decimal | None
    highway: Decimal | None


class Chain(NamedTuple):
    """How a model type's label follows from its tests: each link after those that it averages."""

    model_type: str
    links: tuple[ChainLink, ...]


class Chains(NamedTuple):
    shown: tuple[Chain, ...]
    total: int


def chains_of(labels: Iterable[Label], checks: Iterable[Check]) -> Iterator[Chains]:
    """Those of labels that a finding concerns come first."""
    chosen = [label for label in labels if label.node.level == "model_type"]
    flagged = {check.id for check in checks if check.status in FLAGGED}
    wrong = cache(lambda pool: any(test.id in flagged for test in pool.tests))
    chosen.sort(key=lambda label: not (label.id in flagged or wrong(label.pool)))
    yield Chains(tuple(map(_chain, chosen[:MOST_CHAINS])), len(chosen))


def _chain(label: Label) -> Chain:
    links = list(_averaged(label, label.node, None))
    if label.partner and label.partner.row.values.get("model_type") is None:
        links[:0] = [*_averaged(label.partner, label.node, None), _adjusted(label.partner)]
    if len(links) > _MOST_LINKS:
        rest = ChainLink(
            1, "not shown", f"{len(links) - _MOST_LINKS:,} more lines", None, None, None
        )
        links[_MOST_LINKS - 1 : -1] = [rest]
    return Chain(label.id, (*links, *_printed(label)))


def _averaged(label: Label, node: Node, share: Decimal | None) -> Iterator[ChainLink]:
    city, highway = (series_of(label, side) for side in SIDES)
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
    yield _adjusted(label)
    yield _link("label", "recomputed", PRINTED, label)
    reported = (label.row.get(PRINTED[side].column) for side in SIDES)
    yield ChainLink(0, "label", "reported", None, *reported)
    further = [("consumption", "kWh per 100 miles", KWH), ("range", "miles", RANGE)]
    if label.battery and label.conventional is label:
        further += [("utility factor", "of the range", UTILITY), ("composite", "MPGe", COMPOSITE)]
    elif label.battery or not is_battery(label.fuel):
        return
    links = (_link(*each, label) for each in further)
    yield from (link for link in links if link.city or link.highway)


def _adjusted(label: Label) -> ChainLink:
    how = f"{label.method or 'no'} method"
    if factor := factor_of(label):
        how = f"times {factor.attempt()}"
    elif label.is_second_fuel:
        how = "adjusted as the conventional fuel is"
    if label.fuel and (label.partner or not label.fuel.conventional):
        how = f"{label.fuel.name}, {how}"
    return _link("5-cycle value", how, UNROUNDED, label)


def _link(level: str, name: str, quantities: BySide, label: Label) -> ChainLink:
    values = (formula_of(label, quantities[side]).attempt() for side in SIDES)
    return ChainLink(0, level, name, None, *values)
