"""How one record differs from what the reviewer saw, as far as digests can show it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from .._model.revisions import RecordKey, Seen
from .._model.rows import Cell, Row
from .records import Records, digest, inputs_of

# Naming a test's batch supplies its fuel's properties. Any other text may move a record.
_SUPPLYING = "fuel_batch"


class Edit:
    def __init__(self, key: RecordKey, before: Sequence[Seen], records: Records) -> None:
        self.key, self.before, self.after = key, tuple(before), records.seen.get(key, ())
        self._records = records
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
        digests = {self._records.digest_of(row, earlier.columns): row for row in self.came}
        return digests.get(earlier.digest)

    @property
    def _filled(self) -> Iterator[Cell]:
        """Yield the cells that were blank or unusable, in rows that are otherwise the same."""
        for earlier in self.gone:
            if row := self._filled_in(earlier):
                had = earlier.columns.split()
                yield from (Cell(row, name) for name in inputs_of(row) if name not in had)

    @property
    def only_supplies(self) -> bool:
        """It adds numbers, and moves no record from one average to another."""
        texts = {cell.column for cell in self._filled if isinstance(cell.value, str | bool)}
        return self.only_adds and texts <= {_SUPPLYING}

    @property
    def only_claims(self) -> bool:
        """A new claim is an item already."""
        if len(self.after) != len(self.before) or not self.only_adds:
            return False
        columns = (cell.row.table.columns.get(cell.column) for cell in self._filled)
        return all(column and column.claim for column in columns)

    @property
    def only_remeasures(self) -> bool:
        """The same cells are filled in, and only numbers or dates differ."""
        return self._keeps(lambda row: (row.columns, row.words))

    @property
    def keeps_its_numbers(self) -> bool:
        return self._keeps(lambda row: (row.columns, row.numbers))

    @property
    def keeps_its_links(self) -> bool:
        return self._keeps(lambda row: (row.columns, row.links))

    def _keeps(self, part: Callable[[Seen], tuple[str, str]]) -> bool:
        return sorted(map(part, self.before)) == sorted(map(part, self.after))

    @property
    def takes_away(self) -> bool:
        """A row or a cell is gone, and could come back with another value."""
        had, has = (
            {name for each in rows for name in each.columns.split()}
            for rows in (self.before, self.after)
        )
        return len(self.after) < len(self.before) or not had <= has
