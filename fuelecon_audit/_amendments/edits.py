"""How one record differs from what the reviewer saw, as far as digests can show it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from .._model.revisions import RecordKey, Seen
from .._model.rows import Row
from .records import Records, digest, digest_of

# Naming a test's batch supplies its fuel's properties. Any other text may move a record.
_SUPPLYING = "fuel_batch"


class Edit:
    def __init__(self, key: RecordKey, before: Sequence[Seen], records: Records) -> None:
        self.key, self.before, self.after = key, tuple(before), records.seen.get(key, ())
        self.rows = records.rows.get(key, ())
        self.gone = [each for each in before if each not in self.after]
        """The earlier rows that are no longer there as they were."""
        self.came = [row for row in self.rows if records.seen_of(row) not in before]

    @property
    def verb(self) -> str:
        if not self.rows:
            return "removed"
        return "changed" if self.before else "added"

    @property
    def digest(self) -> str:
        return digest(each.digest for each in self.after)

    @property
    def links(self) -> set[str]:
        """Those of the records that it names, or did."""
        return {link for each in (*self.before, *self.after) for link in each.links.split()}

    @cached_property
    def only_adds(self) -> bool:
        """Every cell that was usable is as it was."""
        return len(self.after) >= len(self.before) and all(map(self._filled_in, self.gone))

    def _filled_in(self, earlier: Seen) -> Row | None:
        columns = earlier.columns.split()
        return next((row for row in self.came if digest_of(row, columns) == earlier.digest), None)

    @property
    def only_supplies(self) -> bool:
        """It adds numbers, and moves no record from one average to another."""
        if not self.only_adds:
            return False
        for earlier in self.gone:
            row, had = self._filled_in(earlier), {*earlier.columns.split(), _SUPPLYING}
            assert row is not None
            columns = {name for each in self.after for name in each.columns.split()} - had
            if any(isinstance(row.get(name), str | bool) for name in columns):
                return False
        return True

    @property
    def only_remeasures(self) -> bool:
        """The same cells are filled in, and only numbers or dates differ."""
        shapes = (sorted(each[1:] for each in rows) for rows in (self.before, self.after))
        return next(shapes) == next(shapes)

    @property
    def takes_away(self) -> bool:
        """A row or a cell is gone, and could come back with another value."""
        had, has = (
            {name for each in rows for name in each.columns.split()}
            for rows in (self.before, self.after)
        )
        return len(self.after) < len(self.before) or not had <= has
