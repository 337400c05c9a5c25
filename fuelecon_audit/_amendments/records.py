"""The digest of each record's inputs, which is the same however its file was saved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from hashlib import blake2b
from itertools import starmap
from operator import itemgetter
from typing import NamedTuple
from zlib import crc32

from .._engine.topics import Audit
from .._model.revisions import RecordKey, RowsByRecord, Seen, SeenGroup, SeenRecords, by_record
from .._model.rows import Obstacle, Row
from .._submission.headers import Layout
from .flow import FLOWS, name_of_record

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
        self._names = {layout.kind: layout.names for layout in layouts if not layout.published}
        self._texts = _Texts()

    def _tables(self) -> Iterator[tuple[str | None, str, list[Row]]]:
        for audit in self._audits:
            for table in FLOWS:
                rows = filter(self._may_be_named, audit.submission.rows(table))
                yield audit.manufacturer, table, list(rows)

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
                parts = map(name_of_record, alike), self._digests(alike, shape), self._links(alike)
                yield SeenGroup(manufacturer, table, shape.names, list(zip(*parts, strict=True)))

    @cached_property
    def seen(self) -> SeenRecords:
        return by_record(self.groups())

    def seen_in(self, records: RowsByRecord) -> SeenRecords:
        return {key: tuple(sorted(map(self.seen_of, rows))) for key, rows in records.items()}

    def seen_of(self, row: Row) -> Seen:
        shape = _shape_of(row)
        return Seen(self._digests([row], shape)[0], shape.names, self._links([row])[0])

    def digest_of(self, row: Row, columns: str) -> str:
        """Return the digest that the row would have with only these of its cells."""
        shape = _shape(tuple(columns.split()))
        has_them = set(shape.columns) <= set(inputs_of(row))
        return self._digests([row], shape)[0] if has_them else ""

    def _links(self, rows: Sequence[Row]) -> list[str]:
        named_in = self._names[rows[0].table.kind]
        return [" ".join(starmap(_link, named_in(row))) for row in rows]

    def _digests(self, alike: Sequence[Row], shape: _Shape) -> list[str]:
        """They are worked out column by column, since a table may have half a million rows."""
        cells = [row.values for row in alike]
        numbers, words = [[shape.names] * len(cells)], [[""] * len(cells)]
        for name in shape.columns:
            column = list(map(itemgetter(name), cells))
            if isinstance(column[0], str):
                words.append(column)
            else:
                numbers.append(list(map(self._texts.__getitem__, column)))
        # A spreadsheet drops trailing zeros, which say something only in a standard.
        numbers += ([str(each[name]) for each in cells] for name in shape.standards)
        halves = (map(digest, zip(*columns, strict=True)) for columns in (numbers, words))
        return list(map("".join, zip(*halves, strict=True)))


def _alike(rows: Iterable[Row]) -> Iterator[tuple[_Shape, list[Row]]]:
    """Group those whose cells are in the same columns, and of the same types."""
    groups: dict[tuple[object, ...], list[Row]] = defaultdict(list)
    for row in rows:
        values = row.values
        groups[*values, *map(type, values.values())].append(row)
    for alike in groups.values():
        for start in range(0, len(alike), _ROWS_PER_GROUP):
            yield _shape_of(alike[0]), alike[start : start + _ROWS_PER_GROUP]


class _Texts(dict[object, str]):
    """Each number or date as it is digested. Equal ones have one text, however they were typed."""

    def __missing__(self, value: object) -> str:
        text = str(Decimal(value).normalize() if isinstance(value, Decimal | int) else value)
        self[value] = text
        return text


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
    return blake2b("\0".join(parts).encode(errors="replace"), digest_size=8).hexdigest()


def _link(kind: str, name: str) -> str:
    return f"{kind}:{crc32(name.encode(errors='replace')):x}"
