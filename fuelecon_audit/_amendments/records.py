"""The digest of each record's inputs, which is the same however its file was saved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache, cached_property, lru_cache
from hashlib import blake2b
from itertools import islice, repeat
from operator import add, itemgetter
from typing import Any, NamedTuple
from zlib import crc32

from .._engine.topics import Audit
from .._model.numbers import CONTEXT
from .._model.revisions import RecordKey, RowsByRecord, Seen, SeenGroup, SeenRecords, by_record
from .._model.rows import Obstacle, Row
from .._submission.headers import Layout, Reference
from .flow import FLOWS, NO_NAME, name_of_record

_NO_INPUTS = ("manufacturer", "comment")
_ROWS_PER_GROUP = 2000  # so that the results can be written a piece at a time


class Records:
    """Those of one round. `may_be_named` is false of a row that may be a stranger's."""

    def __init__(
        self,
        audits: Sequence[Audit],
        layouts: Iterable[Layout],
        may_be_named: Callable[[Row], bool],
    ) -> None:
        self._audits, self._may_be_named = audits, may_be_named
        self._references = {each.kind: each.references for each in layouts if not each.published}

    def _tables(self) -> Iterator[tuple[str | None, str, Iterator[Row]]]:
        for audit in self._audits:
            for table in FLOWS:
                rows = filter(self._may_be_named, audit.submission.rows(table))
                yield audit.manufacturer, table, rows

    @cached_property
    def rows(self) -> RowsByRecord:
        found: dict[RecordKey, list[Row]] = defaultdict(list)
        for manufacturer, table, rows in self._tables():
            for row in rows:
                found[RecordKey(manufacturer, table, name_of_record(row))].append(row)
        return dict(found)

    def groups(self) -> Iterator[SeenGroup]:
        """Yield them as the results keep them."""
        for manufacturer, table, rows in self._tables():
            for shape, alike in _alike(rows):
                block = _Block(alike, shape)
                parts = block.names(), block.digests(), block.links(self._references[table])
                yield SeenGroup(manufacturer, table, shape.names, list(zip(*parts, strict=True)))

    @cached_property
    def seen(self) -> SeenRecords:
        return by_record(self.groups())

    def seen_in(self, records: RowsByRecord) -> SeenRecords:
        return {key: tuple(sorted(map(self.seen_of, rows))) for key, rows in records.items()}

    def seen_of(self, row: Row) -> Seen:
        shape = _shape_of(row)
        block, references = _Block([row], shape), self._references[row.table.kind]
        return Seen(next(block.digests()), shape.names, next(block.links(references)))

    def digest_of(self, row: Row, columns: str) -> str:
        """Return the digest that the row would have with only these of its cells."""
        shape = _shape(tuple(columns.split()))
        has_them = set(shape.columns) <= set(inputs_of(row))
        return next(_Block([row], shape).digests()) if has_them else ""


class _Block:
    """Rows of one shape, worked out column by column, since a table may have half a million."""

    def __init__(self, rows: Sequence[Row], shape: _Shape) -> None:
        self._shape, self._count = shape, len(rows)
        self._named_by = FLOWS[rows[0].table.kind].named_by
        cells = [row.values for row in rows]
        self._columns = {name: list(map(itemgetter(name), cells)) for name in shape.columns}

    def names(self) -> Iterator[str]:
        """Yield what `name_of_record` gives."""
        parts = [map(str, self._columns[name]) for name in self._named_by if name in self._columns]
        return map("/".join, zip(*parts, strict=True)) if parts else repeat(NO_NAME, self._count)

    def digests(self) -> Iterator[str]:
        numbers: list[Iterable[str]] = [repeat(self._shape.names, self._count)]
        words: list[Iterable[str]] = [repeat("", self._count)]
        for name, column in self._columns.items():
            if not isinstance(column[0], str):
                numbers.append(_as_digested(column))
            elif name not in self._named_by:  # its key has that one, and the rest often repeat
                words.append(column)
        # A spreadsheet drops trailing zeros, which say something only in a standard.
        numbers += (map(str, self._columns[name]) for name in self._shape.standards)
        of_numbers = map(digest, zip(*numbers, strict=True))
        return map(add, of_numbers, map(cache(digest), zip(*words, strict=True)))

    def links(self, references: Iterable[Reference]) -> Iterator[str]:
        parts = [
            _links(r, self._columns[r.column]) for r in references if r.column in self._columns
        ]
        return map(" ".join, zip(*parts, strict=True)) if parts else repeat("", self._count)


def _as_digested(column: Sequence[Any]) -> Iterator[str]:
    """Equal numbers have one text, however they were typed."""
    if isinstance(column[0], Decimal):
        return map(CONTEXT.to_sci_string, map(CONTEXT.normalize, column))
    return map(str, column)


def _links(reference: Reference, cells: Sequence[str]) -> list[str]:
    _, kind, split = reference
    if split:
        return [" ".join(_links(Reference("", kind), split(cell))) for cell in cells]
    return [f"{kind}:{crc32(name.encode('utf-8', 'replace'))}" for name in cells]


def _alike(rows: Iterator[Row]) -> Iterator[tuple[_Shape, list[Row]]]:
    """Group those of one table that have usable cells in the same columns."""
    while some := list(islice(rows, _ROWS_PER_GROUP)):
        groups: dict[tuple[object, ...], list[Row]] = defaultdict(list)
        for row in some:
            groups[row.table, _shape_of(row) if row.faults else tuple(row.values)].append(row)
        yield from ((_shape_of(alike[0]), alike) for alike in groups.values())


class _Shape(NamedTuple):
    columns: tuple[str, ...]
    names: str
    standards: tuple[str, ...]


@lru_cache(maxsize=1024)
def _shape(filled: tuple[str, ...]) -> _Shape:
    columns = sorted(n for n in filled if not n.startswith("reported_") and n not in _NO_INPUTS)
    standards = (name for name in columns if name.endswith("_standard"))
    return _Shape(tuple(columns), " ".join(columns) or " ", tuple(standards))


def _shape_of(row: Row) -> _Shape:
    if row.faults:
        return _shape(tuple(n for n, cell in row.values.items() if not isinstance(cell, Obstacle)))
    return _shape(tuple(row.values))


def inputs_of(row: Row) -> tuple[str, ...]:
    """Return the names of its usable cells, without the values that it reports."""
    return _shape_of(row).columns


def digest(parts: Iterable[str]) -> str:
    return blake2b("\0".join(parts).encode("utf-8", "replace"), digest_size=8).hexdigest()
