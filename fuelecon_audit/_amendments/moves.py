"""How each value differs from the last that the reviewer saw, and whom that favors."""

from __future__ import annotations

from typing import NamedTuple

from .._model.checks import FLAGGED, Check, Status
from .._model.history import Earlier
from .._model.revisions import RecordKey
from .flow import FLOWS, name_of_record

_FINDINGS = (Status.DISCREPANCY, Status.IMPLAUSIBLE)


class Move(NamedTuple):
    before: Earlier | None
    now: Check | None
    was_an_item: bool = False
    """It was a condition that was not met, or a retest that was due."""
    returns: bool = False
    """The round before this one could not recompute it, and `before` is from an earlier one."""

    @property
    def record(self) -> RecordKey:
        if self.now and self.now.key.table in FLOWS:
            row = self.now.trail.row
            return RecordKey(row.owner, row.table.kind, name_of_record(row))
        value = self.now or self.before
        assert value is not None
        return RecordKey(*value.key[:3])

    @property
    def favor(self) -> int:
        """Above zero if the recomputed value moved in the manufacturer's favor."""
        before, now = self.before, self.now
        if not (before and now) or before.recomputed is None or now.recomputed is None:
            return 0
        return int(now.recomputed.compare(before.recomputed)) * now.trail.quantity.measure.favored

    @property
    def is_cure(self) -> bool:
        """A finding went away, and not because the value that we had calculated is now reported."""
        before, now = self.before, self.now
        if before is None:
            return False
        if now is None:
            return self.was_an_item
        if before.status not in _FINDINGS or now.status in (*FLAGGED, Status.NOT_CHECKED):
            return False
        if before.recomputed is None or now.recomputed is None:
            return before.reported == now.reported
        return before.recomputed not in (now.reported, now.recomputed) or now.reported is None

    @property
    def beats_what_was_reported(self) -> bool:
        """It could not be recomputed before, and comes out better than the reviewer was told."""
        before, now = self.before, self.now
        if not (before and now) or before.recomputed is not None or before.reported is None:
            return False
        if now.recomputed is None or now.trail.row.table.kind != "tests":
            return False
        fits = now.reported == before.reported and now.status not in FLAGGED
        gain = (now.recomputed - before.reported) * now.trail.quantity.measure.favored
        return gain > 0 and not fits

    @property
    def is_unlocked(self) -> bool:
        """It could not be recomputed or judged before, and now it can."""
        if self.now is None:
            return self.was_an_item
        was_unknown = self.before is not None and self.before.recomputed is None
        return (was_unknown or self.returns) and self.now.recomputed is not None

    @property
    def is_lost(self) -> bool:
        was_known = self.before is not None and self.before.recomputed is not None
        return was_known and (self.now is None or self.now.recomputed is None)


def has_a_better_side(check: Check) -> bool:
    return check.recomputed is not None and bool(check.trail.quantity.measure.favored)
