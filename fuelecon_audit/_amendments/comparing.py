"""Finding each record that is not as the reviewer saw it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

import attrs

from .._model.checks import FLAGGED, Check
from .._model.revisions import EarlierRound, RecordKey, Revision, RowsByRecord, Seen, SeenRecords
from .._model.rows import Row
from .blame import Blame, Weighing
from .edits import Edit
from .flow import FLOWS
from .moves import Move
from .names import Names
from .records import Records
from .wording import effect_of, what_changed

Respell = Callable[[RecordKey], RecordKey | None]
"""Gives an earlier record's key in this audit, or None if its manufacturer is no part of it."""

T = TypeVar("T")

_UNKNOWN = (Seen("", "", ""),)


class RecordComparison:
    def __init__(self, earlier: EarlierRound, records: Records, respell: Respell) -> None:
        self._records, self._respell = records, respell
        self._submissions = earlier.submissions
        self._read: dict[int, RowsByRecord] = {}
        self._last: SeenRecords | None = None
        if earlier.records is not None:
            self._last = self._own(earlier.records)
        elif rows := next(filter(None, map(self._submission, range(len(self._submissions)))), None):
            self._last = records.seen_in(rows)
        followed = {each.key: each for each in earlier.changes.revisions if each.is_followed}
        self._followed = self._own(followed)
        self._added_before = self._own(dict.fromkeys(earlier.changes.added))

    def _own(self, by_key: Mapping[RecordKey, T]) -> dict[RecordKey, T]:
        return {own: each for key, each in by_key.items() if (own := self._respell(key))}

    @cached_property
    def added(self) -> list[RecordKey]:
        """The records that the first round did not have."""
        now = self._records.seen
        new = () if self._last is None else now.keys() - self._last.keys()
        return sorted({*new, *(key for key in self._added_before if key in now)}, key=_in_order)

    def revisions(self, moves: Sequence[Move], checks: Sequence[Check]) -> Iterator[Revision]:
        last = self._inferred(moves) if self._last is None else self._last
        now = self._records.seen
        differing = {key for key, _ in last.items() ^ now.items()}
        edits = []
        for key in sorted(differing | self._followed.keys(), key=_in_order):
            before = self._followed[key].before if key in self._followed else last.get(key, ())
            if before != now.get(key, ()):
                edits.append(Edit(key, before, self._records))
        if not edits:
            return
        fresh = [edit for edit in edits if edit.key in differing]
        standing = [edit for edit in edits if edit.key not in differing]
        weighing = Weighing(moves, checks, self._records, Names(last, now))
        blames = weighing.blames(fresh, standing, self.added)
        shares = Counter(m for each in blames.values() if each.gains for m in set(each.reached))
        has_lost = {move.record.manufacturer for move in moves if move.is_lost}
        for edit in edits:
            blame = blames[edit.key]
            is_shared = any(shares[move] > 1 for move in blame.reached if move.favor)
            revision = self._revision(edit, edit.key in differing, blame, is_shared)
            # What it does may show only when the values that are missing come back.
            is_hidden = edit.key.manufacturer in has_lost and not edit.only_adds
            is_followed = bool(revision.effect) or edit.takes_away or is_hidden or blame.is_untried
            yield attrs.evolve(revision, is_followed=is_followed)

    def _revision(self, edit: Edit, is_fresh: bool, blame: Blame, is_shared: bool) -> Revision:
        earlier = self._followed.get(edit.key)
        effect, cures = (earlier.effect, earlier.cures) if earlier else ("", ())
        if effect and is_fresh:
            effect = "It was amended before, and has changed again."
        if blame.amends:
            effect = effect_of(blame, is_shared)
            cured = (m.before for m in blame.reached if m.is_cure and m.before)
            own = (each.key[1:] for each in cured if each.status in FLAGGED)
            cures = tuple(dict.fromkeys((*cures, *own)))
        what = earlier.what if earlier and not is_fresh else what_changed(edit, self._rows(edit))
        return Revision(
            key=edit.key,
            before=edit.before,
            digest=edit.digest,
            verb=edit.verb,
            what=what,
            effect=effect,
            cures=cures,
            is_fresh=is_fresh,
        )

    def _rows(self, edit: Edit) -> list[Row]:
        """Return the rows that are gone, from the latest round that had each."""
        found: dict[Seen, Row] = {}
        for at in range(len(self._submissions)):
            if len(found) == len(edit.gone):
                break
            rows = self._submission(at).get(edit.key, ())
            found |= {seen: r for r in rows if (seen := self._records.seen_of(r)) in edit.gone}
        return list(found.values())

    def _submission(self, at: int) -> RowsByRecord:
        if at not in self._read:
            self._read[at] = self._own(self._submissions[at]())
        return self._read[at]

    def _inferred(self, moves: Sequence[Move]) -> dict[RecordKey, tuple[Seen, ...]]:
        """Results before 0.4.0 have no digests, so only a record's own values show an edit."""
        edited = {move.record for move in moves if move.favor > 0}
        tests = {key for key in edited if key.table == "tests"}
        return {**self._records.seen, **dict.fromkeys(tests, _UNKNOWN)}


def _in_order(key: RecordKey) -> tuple[object, ...]:
    return key.manufacturer or "", list(FLOWS).index(key.table), key.name
