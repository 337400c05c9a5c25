"""Finding which findings follow from which, by asking their formulas."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from heapq import nsmallest
from typing import NamedTuple

from .._engine.causes import CAUSES
from .._engine.what_if import Reach, WhatIf, carrying, replacing
from .._model.checks import FLAGGED, Check, Status, weight
from .._model.rows import Cell, Obstacle
from .._published.guide.vehicles import part_of, place_in_calculation, vehicle_of
from .slips import Slip, find_slips, passes_under

_MOST_TRIED_ALONE = 3


class SameColumn(NamedTuple):
    """Records of one of EPA's files whose roots differ in the same column and direction.

    It says nothing of why they do.
    """

    records: int
    """The group begins with this many roots."""


class SameCause(NamedTuple):
    """One mistake in a calculation gives every root."""

    name: str


class SameValue(NamedTuple):
    """One wrong value stands in several records."""

    records: int


Reason = Obstacle | Slip | SameColumn | SameCause | SameValue


class Group(NamedTuple):
    """Findings that are one problem. They begin with the root."""

    checks: list[Check]
    why: Reason | None = None
    """None for one wrong value."""


def group_by_root(findings: Sequence[Check], checks: Sequence[Check]) -> list[Group]:
    """`findings` are in order of importance, and `checks` are all of the audit's."""
    vehicles = _by_vehicle([each for each in findings if _is_a_vehicles_own(each)])
    others = [each for each in findings if not _is_a_vehicles_own(each)]
    obstructed = [each for each in others if _fault(each)]
    judged = [each for each in others if not _fault(each)]
    followers = _followers(judged)
    groups = [Group([root, *followers[root]]) for root in judged if root in followers]
    groups = _join_by_cause(_join_by_input(groups, checks))
    return [*_by_fault(obstructed), *_join_by_column([*groups, *vehicles])]


def _is_a_vehicles_own(check: Check) -> bool:
    """Whether it is of the Guide, and not held up by what many lack or share, such as a price."""
    if vehicle_of(check) is None:
        return False
    fault, table = _fault(check), check.trail.row.table
    if fault is None or not fault.invalid:
        return fault is None
    return not fault.source or (fault.source.file, fault.source.sheet) == (table.file, table.sheet)


def _by_vehicle(findings: Sequence[Check]) -> list[Group]:
    """A vehicle of the Guide is one problem, whose root is its earliest wrong value."""

    def order(check: Check) -> tuple[object, ...]:
        return check.status not in FLAGGED, place_in_calculation(check), check.reported or 0

    vehicles: dict[object, list[Check]] = defaultdict(list)
    for check in sorted(findings, key=order):
        vehicles[check.manufacturer, vehicle_of(check)].append(check)
    return [Group(own, _fault(own[0])) for own in vehicles.values()]


def _join_by_column(groups: Sequence[Group]) -> list[Group]:
    """In EPA's files, a manufacturer's roots in one column and one direction are one problem."""
    alike: dict[object, list[Group]] = defaultdict(list)
    for group in groups:
        root = group.checks[0]
        if group.why or not _goes_by_column(root):
            alike[root].append(group)
        else:
            column = (root.trail.row.table.kind, part_of(root), root.quantity)
            alike[root.manufacturer, column, root.direction, root.status in FLAGGED].append(group)
    return [
        _joined(sorted(same, key=_by_name), SameColumn(len(same))) if len(same) > 1 else same[0]
        for same in alike.values()
    ]


def _goes_by_column(root: Check) -> bool:
    """A value that is set against other records, or against a condition, has words of its own."""
    trail = root.trail
    is_a_difference = root.direction is not None and not (trail.condition or trail.kinship.repeats)
    return vehicle_of(root) is not None or (trail.row.table.published and is_a_difference)


def _by_name(group: Group) -> tuple[object, ...]:
    root = group.checks[0]
    return vehicle_of(root) or root.key.record, root.reported or 0


def _fault(check: Check) -> Obstacle | None:
    """Return the cell, or the lack of one, that kept it from being judged."""
    is_obstructed = check.status in (Status.INVALID, Status.NOT_CHECKED)
    obstacles = check.trail.doubt.obstacles
    return obstacles[0].root if is_obstructed and obstacles else None


def _by_fault(checks: Sequence[Check]) -> list[Group]:
    groups: dict[object, Group] = {}
    for check in checks:
        fault = _fault(check)
        assert fault is not None
        # An impossible row has no one cell, and is not the same fault as another row like it.
        place = check.trail.row if fault.invalid and not fault.source else check.manufacturer
        key = check.trail.doubt.needs or fault
        groups.setdefault((key, place), Group([], fault)).checks.append(check)
    for members, why in groups.values():
        if cell := why.source if isinstance(why, Obstacle) else None:
            members.sort(key=lambda check: not check.trail.row.holds(cell))
    return list(groups.values())


def _followers(findings: Sequence[Check]) -> dict[Check, list[Check]]:
    """Return each root, with the findings that only carry its wrong value forward."""
    wrong = _WrongValues(findings)
    leader = {check: found for check in findings if (found := wrong.followed_by(check))}
    followers: dict[Check, list[Check]] = {}
    for check in findings:
        path = [check]
        while path[-1] in leader and leader[path[-1]] not in path:
            path.append(leader[path[-1]])
        # Two values may each explain the other. The first to be met is then the root.
        leader.pop(path[-1], None)
        followers.setdefault(path[-1], [])
        if check is not path[-1]:
            followers[path[-1]].append(check)
    return followers


class _WrongValues:
    def __init__(self, findings: Sequence[Check]) -> None:
        values = (each for each in findings if not each.trail.condition)
        with_numbers = (each for each in values if isinstance(each.trail.cell.value, Decimal))
        self._by_cell = {check.trail.cell: check for check in with_numbers}
        # A lowered mpg is no finding, so what stayed behind it joins the value that had to rise.
        self._answering = {
            mpg: check
            for check in findings
            if (lowering := check.trail.kinship.lowering)
            for mpg in lowering.lowered
        }
        self._by_cell |= {mpg.trail.cell: mpg for mpg in self._answering}
        self._reach = Reach(self._by_cell)
        self._all_carried = carrying(self._by_cell, self._reach)
        self._largest, self._alone = cache(self._find_largest), cache(self._find_what_ifs)

    def followed_by(self, check: Check) -> Check | None:
        """Return the finding whose value, carried forward or put right, gives this one's."""
        # An mpg that looks lowered may only carry a wrong value forward.
        lowering = check.trail.kinship.lowering
        found = (lowering and self._source_of(lowering.lowered[0])) or self._source_of(check)
        return self._answering.get(found, found) if found else None

    def _source_of(self, check: Check) -> Check | None:
        trail = check.trail
        turns_on = trail.kinship.turns_on
        if turns_on and (other := self._by_cell.get(Cell(trail.row, turns_on))):
            return other
        if trail.formula is None or check.reported is None:
            return None
        cells = self._reach.of(trail.formula, trail.scope)
        largest = [cell for cell in self._largest(cells) if cell != trail.cell] if cells else []
        for cell in largest:
            if any(passes_under(what_if, check) for what_if in self._alone(cell)):
                return self._by_cell[cell]
        # It may carry several forward. They stay problems of their own, and it joins the first.
        if len(largest) > 1 and trail.cell not in cells and passes_under(self._all_carried, check):
            return self._by_cell[largest[0]]
        return None

    def _find_largest(self, cells: frozenset[Cell]) -> list[Cell]:
        def order(cell: Cell) -> tuple[object, ...]:
            check = self._by_cell[cell]
            return weight(check), check.id, check.quantity

        return nsmallest(_MOST_TRIED_ALONE, cells, key=order)

    def _find_what_ifs(self, cell: Cell) -> list[WhatIf]:
        right = self._by_cell[cell].recomputed
        corrected = [] if right is None else [replacing({cell: right}, self._reach)]
        return [carrying([cell], self._reach), *corrected]


def _joined(groups: Sequence[Group], why: Reason) -> Group:
    roots = [group.checks[0] for group in groups]
    return Group([*roots, *(check for group in groups for check in group.checks[1:])], why)


def _join_by_input(groups: Sequence[Group], checks: Sequence[Check]) -> list[Group]:
    by_root = {group.checks[0]: group for group in groups}
    joined = []
    for slip, roots in find_slips(list(by_root), checks):
        joined.append(_joined([by_root.pop(root) for root in roots], slip))
    return [*joined, *by_root.values()]


def _join_by_cause(groups: Sequence[Group]) -> list[Group]:
    """One mistake in a manufacturer's spreadsheet is one problem, however many rows it is in."""
    alike: dict[tuple[str | None, object], list[Group]] = defaultdict(list)
    for group in groups:
        root = group.checks[0]
        cause = next((name for name in root.causes if CAUSES[name].systematic), None)
        if group.why:  # it has been explained already, and stays alone
            alike[None, root].append(group)
        elif cause:
            alike[cause, root.manufacturer].append(group)
        elif _goes_by_column(root):
            alike[None, root].append(group)
        else:
            alike[None, (_likeness(root), root.manufacturer)].append(group)
    joined = []
    for (cause, _), same in alike.items():
        why = SameCause(cause) if cause else SameValue(len(same))
        joined.append(_joined(same, why) if len(same) > 1 else same[0])
    return joined


def _likeness(check: Check) -> object:
    """EPA's files repeat one vehicle's figures for each name that it is sold under."""
    if check.trail.row.table.published and check.reported is not None:
        figures = (check.quantity, check.reported, check.recomputed, check.low, check.high)
        return check.trail.kinship.repeats or figures
    return check.trail.kinship.repeats or check
