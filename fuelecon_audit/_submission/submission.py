"""One manufacturer's records, table by table, or everyone's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import attrs

from .._model.rows import DraftRow, Row, Table

Draft = Mapping[str, Sequence[DraftRow]]
"""One manufacturer's tables, by kind, before reading has ended."""


@attrs.frozen(eq=False)
class Submission:
    tables: Mapping[str, Sequence[Row]]
    repeats: Mapping[Row, Sequence[Row]] = attrs.field(factory=dict)
    """In everyone's: the later rows that list a record again, in its table or in EPA's files."""
    _sources: dict[str, set[Table]] = attrs.field(factory=dict, init=False)

    def has(self, kind: str, *columns: str) -> bool:
        """Whether any table of this kind has one of these columns, so that it is worth a look."""
        return any(name in table.headers for table in self._tables_of(kind) for name in columns)

    def follows(self, kind: str, convention: str) -> bool:
        """Whether any table of this kind declares this convention."""
        return any(convention in table.conventions for table in self._tables_of(kind))

    def _tables_of(self, kind: str) -> set[Table]:
        if kind not in self._sources:
            self._sources[kind] = {row.table for row in self.rows(kind)}
        return self._sources[kind]

    def rows(self, kind: str) -> Sequence[Row]:
        return self.tables.get(kind, ())

    def all_rows(self) -> Iterator[Row]:
        return chain.from_iterable(self.tables.values())
