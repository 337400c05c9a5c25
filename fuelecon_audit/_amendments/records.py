"""The digest of each record's inputs, which is the same however its file was saved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from hashlib import blake2b
from zlib import crc32

from .._engine.topics import Audit
from .._model.numbers import Below
from .._model.revisions import RecordKey, RowsByRecord, Seen, SeenRecords
from .._model.rows import Obstacle, Row
from .._submission.headers import Layout
from .flow import FLOWS, name_of_record

_NO_INPUTS = ("manufacturer", "comment")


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

    @cached_property
    def rows(self) -> RowsByRecord:
        found: dict[RecordKey, list[Row]] = defaultdict(list)
        for audit in self._audits:
            for table in FLOWS:
                for row in filter(self._may_be_named, audit.submission.rows(table)):
                    found[RecordKey(audit.manufacturer, table, name_of_record(row))].append(row)
        return dict(found)

    @cached_property
    def seen(self) -> SeenRecords:
        return self.seen_in(self.rows)

    def seen_in(self, records: RowsByRecord) -> SeenRecords:
        return {key: tuple(sorted(map(self.seen_of, rows))) for key, rows in records.items()}

    def seen_of(self, row: Row) -> Seen:
        values, columns = row.values, inputs_of(row)
        links = [_link(*name) for name in self._names[row.table.kind](row)]
        texts = [values[name] for name in columns if isinstance(values[name], str | bool)]
        links.append(_link("text", str(texts)))
        return Seen(digest_of(row, columns), " ".join(columns), " ".join(links))


def inputs_of(row: Row) -> list[str]:
    """Return the names of its usable cells, without the values that it reports."""
    names = _inputs_among(tuple(row.values))
    if row.faults:
        return [name for name in names if not isinstance(row.values[name], Obstacle)]
    return names


@lru_cache(maxsize=1024)
def _inputs_among(names: tuple[str, ...]) -> list[str]:
    return sorted(n for n in names if not n.startswith("reported_") and n not in _NO_INPUTS)


def digest_of(row: Row, columns: Iterable[str]) -> str:
    values = row.values
    return digest([f"{name}={as_text(name, values.get(name))}" for name in columns])


def digest(parts: Iterable[str]) -> str:
    return blake2b("\0".join(parts).encode(errors="replace"), digest_size=10).hexdigest()


def as_text(column: str, value: object) -> str:
    """A spreadsheet drops trailing zeros, which say something only in a standard."""
    if not isinstance(value, Decimal) or column.endswith("_standard"):
        return str(value)
    return f"<{value.normalize()}" if type(value) is Below else str(value.normalize())


@lru_cache(maxsize=4096)
def _link(kind: str, name: str) -> str:
    return f"{kind}:{crc32(name.encode(errors='replace')):x}"
