"""What follows from the official results: values that are revised, and labels to replace."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import attrs

from .._engine.topics import Audit
from .._model.checks import FLAGGED, Check, Doubt, Revised, Status, Trail
from .._model.keys import Key
from .._model.rows import Obstacle
from .._regulation.emission_tests import codes
from .._regulation.emission_tests.record import EmissionTest
from .._regulation.five_cycle.comparisons import Comparison, has_ours
from .._regulation.five_cycle.vehicles import Vehicles
from .._words.checks import figure
from . import wording
from .relabeling import relabeling
from .trials import Pairs, Trials


class Revisions:
    """One manufacturer's values on the official results, beside those on its data as submitted."""

    def __init__(self, audit: Audit, trials: Trials) -> None:
        self._trials = trials
        self._decided: dict[str, list[Comparison]] = defaultdict(list)
        for _, comparison in audit[Vehicles].pairing.comparisons:
            if comparison.accepted:
                self._decided[comparison.name].append(comparison)
        self._as_submitted = {name: self._undone(own) for name, own in self._decided.items()}
        self.effects = {name: self._effect(name) for name in self._decided}
        """For each vehicle that has official results, sentences on all that they revise."""

    def _undone(self, comparisons: Sequence[Comparison]) -> Pairs:
        return self._trials.supposing(cell for each in comparisons for cell in each.supposing(()))

    def _effect(self, vehicle: str) -> str:
        tests = (test for each in self._decided[vehicle] for test in _dating(each))
        dates = [test.get("test_date") for test in tests]
        pairs, completed = self._as_submitted[vehicle], max(dates) if all(dates) else None
        return " ".join([wording.revision(pairs), *relabeling(pairs, completed)])

    def revised(self, checks: Sequence[Check]) -> list[Check]:
        """Return them, with each that was right on the data as submitted worded as a revision."""
        if not self._decided:
            return list(checks)
        every = [comparison for own in self._decided.values() for comparison in own]
        submitted = {now.key: then for now, then in self._undone(every)}
        vehicles: dict[Key, list[str]] = defaultdict(list)
        for name, pairs in self._as_submitted.items():
            for now, then in pairs:
                # A fleet rests on every vehicle, and goes with one that moves it by itself.
                at = 0 if now.recomputed != then.recomputed else len(vehicles[now.key])
                vehicles[now.key].insert(at, name)
        found = []
        for check in checks:
            if check.key in submitted and vehicles[check.key] and not check.trail.condition:
                check = self._on_official_results(check, submitted[check.key], vehicles[check.key])
            found.append(check)
        return found

    def _on_official_results(self, check: Check, before: Check, vehicles: Sequence[str]) -> Check:
        is_rejected = any(
            o.root.code == codes.VEHICLE_REJECTED for o in check.trail.doubt.obstacles
        )
        if check.recomputed is None and before.recomputed is not None and not is_rejected:
            for name in vehicles:
                if any(has_ours(each.accepted) for each in self._decided[name]):
                    return _awaiting_us(check, name)
        if check.status in FLAGGED and before.status not in FLAGGED:
            return self._as_a_revision(check, vehicles[0])
        return check

    def _as_a_revision(self, check: Check, vehicle: str) -> Check:
        finding = check.trail.finding
        if check.recomputed is not None:
            finding = f"The official results of {vehicle} give {figure(check, check.recomputed)}."
            if check.reported is not None:
                finding += f" The reported {figure(check, check.reported)} was made without them."
        detail = Revised(vehicle, self.effects[vehicle])
        trail = attrs.evolve(check.trail, finding=finding, detail=detail)
        return attrs.evolve(check, trail=trail, causes=(), impact=None)


def _dating(comparison: Comparison) -> Sequence[EmissionTest]:
    """A row that the manufacturer sent dates nothing beside ours, unless it is official."""
    counted = [t for t in comparison.agency if t.row.table.is_ours or t in comparison.accepted]
    return counted or comparison.agency


def _awaiting_us(check: Check, vehicle: str) -> Check:
    problem = (
        f"The official tests of {vehicle} cannot be used, or lack their phases. Mend the "
        "confirmatory data."
    )
    doubt = Doubt(reason=problem, obstacles=(Obstacle(codes.OUR_DATA, problem),))
    trail = Trail(check.trail.quantity, check.trail.row, finding=problem, detail=doubt)
    unchecked = Check(
        check.id, trail, Status.NOT_CHECKED, check.basis, check.reported, code=codes.OUR_DATA
    )
    return attrs.evolve(unchecked, record=check.record, printed_name=check.printed_name)
