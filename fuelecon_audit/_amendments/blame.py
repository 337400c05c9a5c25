"""Which edits an improvement is put down to.

The earlier inputs may not be at hand, so no edit can be tried alone. Where several could have
improved a value, each is an amendment.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from .._model.checks import FLAGGED, Check, Status
from .._model.quantities import Stake
from .._model.revisions import RecordKey
from .edits import Edit
from .flow import FLOWS
from .moves import Move, has_a_better_side, replacements
from .reach import Reach
from .records import Records


class Blame(NamedTuple):
    gains: list[Move]
    """With any, the edit is an amendment."""
    reached: list[Move]
    """All that moved, and may rest on it."""


class Weighing:
    """`fresh` are the edits of this round, and `standing` those of earlier ones."""

    def __init__(
        self,
        fresh: Sequence[Edit],
        standing: Sequence[Edit],
        moves: Iterable[Move],
        checks: Iterable[Check],
        records: Records,
    ) -> None:
        self._fresh, self._standing, self._reach = fresh, standing, Reach(records.seen)
        self._edited = {edit.key for edit in fresh}
        self._added = {edit.key for edit in fresh if edit.verb == "added"}
        self._moves: dict[RecordKey, list[Move]] = defaultdict(list)
        for move in moves:
            self._moves[move.record].append(move)
        unseen = {
            move.now
            for own in self._moves.values()
            for move in own
            if move.before is None or move.is_unlocked
        }
        self._rows = records.rows
        self._comparable = {c.trail.row for c in checks if has_a_better_side(c) and c not in unseen}
        """The rows that have a result in both rounds."""

    def blames(self) -> dict[RecordKey, Blame]:
        replaced = self._replaced()
        found, supplied, suspects = {}, set[Move](), []
        for edit in (*self._fresh, *self._standing):
            reached = self._reached(edit, self._reach.of(edit))
            if edit.key not in self._edited:
                gains = [move for move in reached if move.returns and move.favor > 0]
            elif edit.only_claims or self._is_what_was_wanting(edit, reached):
                gains = []
                supplied.update(reached)
            else:
                gains = _gains(edit, self._deciding(edit) if self._is_gated(edit) else reached)
                suspects.append(edit)
            gains += replaced.get(edit.key, ())
            found[edit.key] = Blame(gains or self._unseen_results(edit, reached), reached)
        explained = supplied.union(*(each.reached for each in found.values() if each.gains))
        self._blame_the_rest(explained, suspects, found)
        return found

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
        own = self._moves.get(edit.key, ())
        is_evidence = edit.verb == "added" and any(
            move.now and has_a_better_side(move.now) for move in own
        )
        return edit.only_supplies and not is_evidence and any(m.is_unlocked for m in reached)

    def _through(self, edit: Edit) -> set[RecordKey]:
        return {edit.key} if edit.key.table == "tests" else self._reach.directly(edit)

    def _is_gated(self, edit: Edit) -> bool:
        """Return whether its tests' own values show all that it did."""
        may_be = FLOWS[edit.key.table].acts_through_tests and edit.only_remeasures
        rows = (row for key in self._through(edit) for row in self._rows[key])
        return may_be and all(row in self._comparable for row in rows)

    def _deciding(self, edit: Edit) -> list[Move]:
        return self._reached(edit, {edit.key, *self._through(edit)})

    def _replaced(self) -> dict[RecordKey, list[Move]]:
        """A record that gives way to a better one under another name has been changed."""
        gone: dict[tuple[object, ...], list[Move]] = defaultdict(list)
        new: dict[tuple[object, ...], list[Check]] = defaultdict(list)
        for edit in (*self._fresh, *self._standing):
            for move in self._moves.get(edit.key, ()):
                if edit.verb == "removed" and move.is_lost:
                    gone[edit.key[:2]].append(move)
                elif edit.key in self._added and move.now:
                    new[edit.key[:2]].append(move.now)
        found: dict[RecordKey, list[Move]] = defaultdict(list)
        for table, moves in gone.items():
            for move in replacements(moves, new[table]):
                found[move._replace(now=None).record].append(move)
        return found

    def _unseen_results(self, edit: Edit, reached: Sequence[Move]) -> list[Move]:
        """A new label has no earlier value, so nothing shows what a test that is gone did to it."""
        if edit.key.table != "tests" or edit.only_adds or edit.only_remeasures:
            return []
        new = (m for m in reached if m.before is None and m.record in self._added)
        return [m for m in new if m.now and m.now.trail.quantity.stake is not Stake.OTHER]

    def _blame_the_rest(
        self, explained: set[Move], suspects: Sequence[Edit], found: dict[RecordKey, Blame]
    ) -> None:
        """Records also meet in ways that no name shows, such as in a test group."""
        rest: dict[str | None, list[Move]] = defaultdict(list)
        for record, moves in self._moves.items():
            rest[record.manufacturer] += (m for m in moves if m not in explained and _is_sure(m))
        for manufacturer, moves in rest.items():
            own = [edit for edit in suspects if moves and edit.key.manufacturer == manufacturer]
            near = [edit for edit in own if not set(moves).isdisjoint(found[edit.key].reached)]
            for edit in near or own:
                blame = found[edit.key]
                is_loss = self._is_gated(edit) and any(m.favor < 0 for m in self._deciding(edit))
                gains = [m for m in moves if m.favor > 0 or not (edit.only_adds or is_loss)]
                if gains and not blame.gains:
                    found[edit.key] = Blame(gains, [*blame.reached, *gains])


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
        return [move for move in cures if move.now is None and _was_broken(move)]
    return cures


def _was_broken(move: Move) -> bool:
    """A condition, unlike a value, is met or is not, so no loss elsewhere pays for it."""
    return move.before is not None and move.before.status != Status.NOT_CHECKED
