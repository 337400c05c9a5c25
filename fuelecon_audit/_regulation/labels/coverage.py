"""The least test data that a label may rest on: 40 CFR 600.010(c)(1)(ii)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from ..._engine.reliance import claim_in
from ..._engine.topics import Audit
from ..._model.checks import Basis, Check, Status, Trail
from ..._model.numbers import ZERO
from ..five_cycle.litmus import Litmus
from ..measures import MPG, SIDES
from ..model_types.sales import Node, SalesTree, sales_of
from ..model_types.series import Series
from .label import Label
from .quantities import COVERAGE

_BASIS = Basis(citation="40 CFR 600.010(c)(1)(ii)")


def check_coverage(labels: Iterable[Label], audit: Audit) -> Iterator[Check]:
    """Yield one check for each base level under a label, where it has a choice of what to test."""
    above: dict[Node, dict[object, Label]] = defaultdict(dict)
    for label in labels:
        if label.node.level == "model_type" and label.conventional is label:
            for base_level in label.node.children.values():
                above[base_level].setdefault((label.fuel, label.method), label)
    for base_level, kinds in above.items():
        yield from audit.judged(partial(_strictest, list(kinds.values()), base_level))


def _strictest(labels: Iterable[Label], base_level: Node) -> list[Check]:
    checks = [check for label in labels if (check := _check(label, base_level))]
    failed = [check for check in checks if check.status is not Status.MATCH]
    return failed[:1] or checks[-1:]


def _check(label: Label, base_level: Node) -> Check | None:
    every = [sub for each in base_level.children.values() for sub in each.children.values()]
    two_cycles = [Series(side, MPG, label.fuel) for side in SIDES]
    # With no data at all, or a faulty row, the label says that it could not be checked.
    if len(every) < 2 or not all(label.averages.of(base_level, s).attempt() for s in two_cycles):
        return None
    best = [sub for each in _best_selling(label, base_level) for sub in _best_selling(label, each)]
    lacking = ""
    if not any(_has(label, sub, two_cycles) for sub in best):
        lacking = "FTP and HFET"  # (A)
    elif _needs_five_cycles(label):
        five_cycles = [Series(side, MPG, label.fuel, "full") for side in SIDES]
        if not any(_has(label, sub, five_cycles) for sub in best):
            lacking = "US06, SC03 and cold FTP"  # (B)
    row, name = best[0].rows[0], "/".join(filter(None, best[0].path[1:]))
    seller = (
        f"Its best seller is {name}, with {sales_of(best[0].rows):,} of "
        f"{sales_of(base_level.rows):,} projected sales"
    )
    if not lacking:
        trail = Trail(COVERAGE, row, finding=f"{seller}, and it was tested.")
        return Check(base_level.name, trail, Status.MATCH, _BASIS)
    finding = f"{seller}. A label needs {lacking} data from it, and there are none."
    trail = Trail(COVERAGE, row, finding=finding)
    return Check(base_level.name, trail, Status.DISCREPANCY, _BASIS, code=COVERAGE.code)


def _best_selling(label: Label, node: Node) -> list[Node]:
    """Return the child with the highest projected sales, or all that tie for it."""
    sales = label.audit[SalesTree].weights(node, label.fuel)
    most = max(sales.values(), default=ZERO)
    return sorted((child for child in sales if sales[child] == most), key=lambda each: each.path)


def _has(label: Label, node: Node, series: Iterable[Series]) -> bool:
    return all(label.averages.tested(node, each) for each in series)


def _needs_five_cycles(label: Label) -> bool:
    """They are required where the litmus test of 600.115 allows no other method."""
    if label.method != "full" or claim_in(label.row, "litmus_exempt"):
        return False
    group = label.row.get("test_group")
    result = label.audit[Litmus].binding(label.pool.vehicles, group, label.model_year)
    return result is not None and result.allowed == ("full",)
