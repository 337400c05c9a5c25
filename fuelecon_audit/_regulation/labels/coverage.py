"""The least test data that a label may rest on: 40 CFR 600.010(c)(1)(ii) and (iii)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from ..._engine.reliance import claim_in
from ..._engine.topics import Audit
from ..._model.checks import Basis, Check, Status, Trail
from ..._model.numbers import ZERO
from ..._model.text import listed
from ..five_cycle.litmus import Litmus
from ..measures import HIGHWAY, MPG, SIDES, Side
from ..model_types.sales import Node, SalesTree, sales_of
from ..model_types.series import Series
from .adjusted import is_vehicle_specific, series_of
from .label import Label
from .quantities import COVERAGE

_BASIS = Basis(citation="40 CFR 600.010(c)(1)(ii)")
_OF_EACH = Basis(citation="40 CFR 600.010(c)(1)(iii)")


def check_coverage(labels: Iterable[Label], audit: Audit) -> Iterator[Check]:
    """Yield one check for each base level under a label, where it has a choice of what to test."""
    above: dict[Node, dict[object, Label]] = defaultdict(dict)
    for label in labels:
        if label.node.level == "model_type" and label.conventional is label:
            for base_level in label.node.children.values():
                above[base_level].setdefault(_kind(label), label)
    for base_level, kinds in above.items():
        yield from audit.judged(partial(_strictest, list(kinds.values()), base_level))


def _kind(label: Label) -> object:
    """Labels of one kind ask the same of a base level."""
    return label if label.row.get("subdivided") else (label.fuel, label.method)


def _strictest(labels: Iterable[Label], base_level: Node) -> list[Check]:
    checks = [check for label in labels if (check := _check(label, base_level))]
    if not checks:
        return []
    return [next((check for check in checks if check.status is not Status.MATCH), checks[-1])]


def _check(label: Label, base_level: Node) -> Check | None:
    every = [sub for each in base_level.children.values() for sub in each.children.values()]
    two_cycles = [Series(side, MPG, label.fuel) for side in SIDES]
    # With no data at all, or a faulty row, the label says that it could not be checked.
    if len(every) < 2 or not all(label.averages.of(base_level, s).attempt() for s in two_cycles):
        return None
    if label.row.get("subdivided"):
        return _of_each_subconfiguration(label, base_level, every)
    best = [sub for each in _best_selling(label, base_level) for sub in _best_selling(label, each)]
    # Where several tie for it, any one of them will do.
    lacking = min((_lacking(label, sub) for sub in best), key=bool)
    seller = (
        f"Its best seller is {_name(best[0])}, with {sales_of(best[0].rows):,} of "
        f"{sales_of(base_level.rows):,} projected sales"
    )
    if lacking:
        finding = f"{seller}. A label needs {lacking} data from it, and there are none."
        return _verdict(base_level, best[0], finding, is_met=False)
    return _verdict(base_level, best[0], f"{seller}, and it was tested.", is_met=True)


def _of_each_subconfiguration(label: Label, base_level: Node, every: Iterable[Node]) -> Check:
    """(iii): a model type that was split off from another needs data from each that it includes."""
    own_rows = set(label.node.rows)
    own = sorted((sub for sub in every if own_rows.intersection(sub.rows)), key=_name)
    untested = [sub for sub in own if _lacking(label, sub)]
    start = f"{label.id} is a subdivided model type, so each of its subconfigurations needs data"
    if not untested:
        return _verdict(base_level, own[0], f"{start}, and each has them.", True, _OF_EACH)
    names, lacking = listed(map(_name, untested)), _lacking(label, untested[0])
    finding = f"{start}. There are no {lacking} data from {names}."
    return _verdict(base_level, untested[0], finding, False, _OF_EACH)


def _verdict(
    base_level: Node, about: Node, finding: str, is_met: bool, basis: Basis = _BASIS
) -> Check:
    trail = Trail(COVERAGE, about.rows[0], finding=finding)
    if is_met:
        return Check(base_level.name, trail, Status.MATCH, basis)
    return Check(base_level.name, trail, Status.DISCREPANCY, basis, code=COVERAGE.code)


def _name(subconfiguration: Node) -> str:
    return "/".join(filter(None, subconfiguration.path[1:]))


def _lacking(label: Label, subconfiguration: Node) -> str:
    """Return the cycles that a label needs of it and that it lacks, or "" if it lacks none."""
    if not _has(label, subconfiguration, (Series(side, MPG, label.fuel) for side in SIDES)):
        return "FTP and HFET"  # (ii)(A)
    # (ii)(B): a side that may not be derived needs whatever its own method takes.
    sides = _not_derivable(label)
    if _has(label, subconfiguration, (series_of(label, side) for side in sides)):
        return ""
    return "US06" if label.method == "modified" else "US06, SC03 and cold FTP"


def _best_selling(label: Label, node: Node) -> list[Node]:
    """Return the child with the highest projected sales, or all that tie for it."""
    sales = label.audit[SalesTree].weights(node, label.fuel)
    most = max(sales.values(), default=ZERO)
    return sorted((child for child in sales if sales[child] == most), key=lambda each: each.path)


def _has(label: Label, node: Node, series: Iterable[Series]) -> bool:
    return all(label.averages.tested(node, each) for each in series)


def _not_derivable(label: Label) -> list[Side]:
    """Return the sides that are vehicle-specific because 600.115 allows them no other method."""
    own = [side for side in SIDES if label.method and is_vehicle_specific(label, side)]
    if not own or claim_in(label.row, "litmus_exempt"):
        return []
    group = label.row.get("test_group")
    result = label.audit[Litmus].binding(label.pool.vehicles, group, label.model_year)
    if result is None:
        # The modified method is only for a test group that fails the highway criterion.
        return [HIGHWAY] if label.method == "modified" else []
    if not result.city_passes:
        return own
    return [] if result.highway_passes else [side for side in own if side is HIGHWAY]
