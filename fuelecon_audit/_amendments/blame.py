"""Which edits an improvement is put down to.

The earlier inputs may not be at hand, so no edit can be tried alone. Where several could have
improved a value, each is an amendment. So is one whose effect has nothing to be compared with.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import attrs

from .._model.checks import FLAGGED, Check, Status
from .._model.quantities import Stake
from .._model.revisions import RecordKey
from .._model.rows import Row
from .dependents import Dependents
from .edits import Edit
from .flow import FLOWS
from .moves import Move, has_a_better_side
from .names import Names
from .records import Records
from .substitutes import Substitutes, beats

_PUBLIC = ("labels", "production", "fleets")


@attrs.define
class Blame:
    reached: list[Move]
    """All that moved, and may rest on the edit."""
    gains: list[Move] = attrs.field(factory=list)
    substitutes: list[RecordKey] = attrs.field(factory=list)
    """New records that may stand in its place, and that cannot be compared with it."""
    is_untried: bool = False
    """No label or fleet rests on it yet, so its effect may show in a later round."""

    @property
    def amends(self) -> bool:
        return bool(self.gains or self.substitutes)


class Weighing:
    def __init__(
        self, moves: Iterable[Move], checks: Iterable[Check], records: Records, names: Names
    ) -> None:
        self._records, self._names, self._dependents = records, names, Dependents(records.seen)
        self._moves: dict[RecordKey, list[Move]] = defaultdict(list)
        self._unseen: set[Check | None] = set()
        for move in moves:
            self._moves[move.record].append(move)
            if move.before is None or move.is_unlocked:
                self._unseen.add(move.now)
        self._results: dict[Row, list[Check]] = defaultdict(list)
        for check in filter(has_a_better_side, checks):
            self._results[check.trail.row].append(check)
        self._edited: Collection[RecordKey] = ()

    def blames(
        self, fresh: Sequence[Edit], standing: Sequence[Edit], added: Collection[RecordKey]
    ) -> dict[RecordKey, Blame]:
        """`standing` are the edits of earlier rounds, and `added` the records that any added."""
        self._edited = {edit.key for edit in fresh}
        found, supplied, suspects = {}, set[Move](), []
        removed = {e: self._moves.get(e.key, ()) for e in (*fresh, *standing) if not e.rows}
        results = {key: self._results_of(key) for key in added} if removed else {}
        replaced = Substitutes(results, self._records.seen).of(removed)
        for edit in (*fresh, *standing):
            reach = self._dependents.of(edit)
            blame = found[edit.key] = Blame(self._reached(edit, reach))
            if edit.key not in self._edited:
                blame.gains = [move for move in blame.reached if move.returns and move.favor > 0]
            elif edit.only_claims or self._is_what_was_wanting(edit, blame.reached):
                blame.gains = [move for move in blame.reached if move.beats_what_was_reported]
                supplied.update(blame.reached)
            else:
                deciding = self._of_its_tests(edit) if self._is_gated(edit) else blame.reached
                blame.gains = _gains(edit, deciding)
                suspects.append(edit)
            is_renamed = edit in removed and edit.key not in replaced
            if not (blame.gains or is_renamed) and self._may_hide_a_gain(edit):
                blame.gains = list(filter(_is_first_seen, blame.reached))
                public = (key for key in reach if key.table in _PUBLIC)
                blame.is_untried = not any(map(self._is_comparable, public))
        for key, (better, unknown) in replaced.items():
            found[key].gains += better
            found[key].substitutes = unknown
        explained = supplied.union(*(each.reached for each in found.values() if each.gains))
        self._blame_the_rest(explained, suspects, found)
        return found

    def _results_of(self, key: RecordKey) -> list[Check]:
        rows = self._records.rows.get(key, ())
        return [check for row in rows for check in self._results.get(row, ())]

    def _is_comparable(self, key: RecordKey) -> bool:
        """Return whether it has a result in both rounds."""
        return any(check not in self._unseen for check in self._results_of(key))

    def _reached(self, edit: Edit, records: Collection[RecordKey]) -> list[Move]:
        """What moved on an edited neighbor, such as the vehicle's other test, is that one's own."""
        others = (
            key
            for key in sorted(self._moves.keys() & records, key=lambda key: key[1:])
            if key == edit.key or key.table != edit.key.table or key not in self._edited
        )
        return [move for key in others for move in self._moves[key]]

    def _is_what_was_wanting(self, edit: Edit, reached: Sequence[Move]) -> bool:
        """Filling a blank is a correction, where a value could not be had without it.

        A new test is no such thing. It is evidence that the reviewer has not seen.
        """
        is_new_evidence = not edit.before and self._results_of(edit.key)
        return edit.only_supplies and not is_new_evidence and any(m.is_unlocked for m in reached)

    def _its_tests(self, edit: Edit) -> set[RecordKey]:
        return {edit.key} if edit.key.table == "tests" else self._dependents.directly(edit)

    def _of_its_tests(self, edit: Edit) -> list[Move]:
        return self._reached(edit, {edit.key, *self._its_tests(edit)})

    def _is_gated(self, edit: Edit) -> bool:
        """Return whether its tests' own values show all that it did."""
        may_be = FLOWS[edit.key.table].acts_through_tests and edit.only_remeasures
        return may_be and all(map(self._is_comparable, self._its_tests(edit)))

    def _may_hide_a_gain(self, edit: Edit) -> bool:
        """Return whether it could have improved a label or a fleet that has no earlier value."""
        if not FLOWS[edit.key.table].is_evidence:
            return False
        if edit.only_adds:
            return edit.key in self._edited and not edit.before and self._beats_a_neighbor(edit)
        return not (self._is_gated(edit) or self._names.only_renames(edit) or self._is_mended(edit))

    def _is_mended(self, edit: Edit) -> bool:
        """Return whether a word of it, such as its fuel, had kept its own values from being had."""
        keeps_the_rest = edit.keeps_its_numbers and edit.keeps_its_links
        is_unlocked = any(move.is_unlocked for move in self._moves.get(edit.key, ()))
        return keeps_the_rest and is_unlocked and not self._is_comparable(edit.key)

    def _beats_a_neighbor(self, edit: Edit) -> bool:
        """Return whether it is a better test of a vehicle that had one on that cycle."""
        neighbors = (key for key in self._dependents.directly(edit) if key.table == edit.key.table)
        others = [c for key in neighbors if self._names.had(key) for c in self._results_of(key)]
        return any(beats(new, old) for new in self._results_of(edit.key) for old in others)

    def _blame_the_rest(
        self, explained: set[Move], suspects: Sequence[Edit], found: dict[RecordKey, Blame]
    ) -> None:
        """Records also meet in ways that no name shows, such as in a test group."""
        rest: dict[str | None, list[Move]] = defaultdict(list)
        for record, moves in self._moves.items():
            rest[record.manufacturer] += (m for m in moves if m not in explained and _is_sure(m))
        for manufacturer, moves in rest.items():
            if not moves:
                continue
            own = [edit for edit in suspects if edit.key.manufacturer == manufacturer]
            near = [edit for edit in own if not set(moves).isdisjoint(found[edit.key].reached)]
            for edit in near or own:
                blame = found[edit.key]
                if not blame.gains:
                    blame.gains = [m for m in moves if m.favor or self._may_have_cured(edit, m)]
                    blame.reached += blame.gains

    def _may_have_cured(self, edit: Edit, cure: Move) -> bool:
        is_loss = self._is_gated(edit) and any(m.favor < 0 for m in self._of_its_tests(edit))
        return not edit.only_adds and (not is_loss or _mends_a_condition(cure))


def _is_first_seen(move: Move) -> bool:
    """Return whether it is a value of a label or a fleet that no earlier round had."""
    if move.now is None or (move.before and move.before.recomputed is not None):
        return False
    return has_a_better_side(move.now) and move.now.trail.quantity.stake is not Stake.OTHER


def _is_sure(move: Move) -> bool:
    """A gap may have been filled by any new row, so only a finding counts away from its record."""
    was_a_finding = move.before is not None and move.before.status in FLAGGED
    return move.favor > 0 or (move.is_cure and was_a_finding and move.favor == 0)


def _gains(edit: Edit, moves: Sequence[Move]) -> list[Move]:
    """A finding that is cured by adding something, or at a loss, is no gain."""
    if better := [move for move in moves if move.favor > 0]:
        return better
    if edit.only_adds:
        return []
    cures = [move for move in moves if move.is_cure and (_is_sure(move) or move.record == edit.key)]
    if any(move.favor < 0 for move in moves):
        return list(filter(_mends_a_condition, cures))
    return cures


def _mends_a_condition(cure: Move) -> bool:
    """A condition, unlike a value, is met or is not, so no loss elsewhere pays for it."""
    was_broken = cure.before is not None and cure.before.status != Status.NOT_CHECKED
    now = cure.now
    return was_broken and (now is None or (now.reported is None and now.recomputed is None))
