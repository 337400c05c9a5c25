"""One manufacturer's records, table by table, or everyone's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import attrs

from .._model.checks import Notice
from .._model.rows import DraftRow, Row

Draft = Mapping[str, Sequence[DraftRow]]
"""One manufacturer's tables, by kind, before reading has ended."""


@attrs.frozen(eq=False)
class Submission:
    tables: Mapping[str, Sequence[Row]]
    notices: Sequence[Notice] = ()
    """On how its rows were joined."""
    repeats: Mapping[Row, Sequence[Row]] = attrs.field(factory=dict)
    """In everyone's: for a record of EPA's files, the later rows that list it again."""
    _headers: dict[str, set[str]] = attrs.field(factory=dict, init=False)

    def has(self, kind: str, *columns: str) -> bool:
        """Whether any table of this kind has one of these columns, so that it is worth a look."""
        if kind not in self._headers:
            tables = {row.table for row in self.rows(kind)}
            self._headers[kind] = {name for table in tables for name in table.headers}
        return not self._headers[kind].isdisjoint(columns)

    def rows(self, kind: str) -> Sequence[Row]:
        return self.tables.get(kind, ())

    def all_rows(self) -> Iterator[Row]:
        return chain.from_iterable(self.tables.values())
