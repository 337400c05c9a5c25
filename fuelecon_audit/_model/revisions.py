"""What became of the records between two rounds. One whose change improves a result is amended."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import attrs

from .history import Earlier
from .keys import Key
from .rows import Row

AMENDMENT = "amendment"
"""The quantity of an amendment's check."""


class RecordKey(NamedTuple):
    """Rows that share a name are one record, such as a model type's several footprints."""

    manufacturer: str | None
    table: str
    name: str


class Seen(NamedTuple):
    """All that results keep of a row's inputs. None of its values can be read from it."""

    digest: str
    """Its first half is of the numbers and dates, and its second of the words."""
    columns: str
    """The names of those that were filled in and usable."""
    links: str
    """A checksum of each record that it names."""

    @property
    def numbers(self) -> str:
        return self.digest[: len(self.digest) // 2]

    @property
    def words(self) -> str:
        return self.digest[len(self.digest) // 2 :]


SeenRecords = Mapping[RecordKey, tuple[Seen, ...]]
RowsByRecord = Mapping[RecordKey, Sequence[Row]]


class SeenGroup(NamedTuple):
    """Rows that have the same columns, as results list them."""

    manufacturer: str | None
    table: str
    columns: str
    rows: Sequence[tuple[str, str, str]]
    """Each is its record's name, its digest and its links."""


def by_record(groups: Iterable[SeenGroup]) -> SeenRecords:
    found: dict[RecordKey, tuple[Seen, ...]] = {}
    for manufacturer, table, columns, rows in groups:
        for name, digest, links in rows:
            key, seen = RecordKey(manufacturer, table, name), Seen(digest, columns, links)
            found[key] = tuple(sorted((*found[key], seen))) if key in found else (seen,)
    return found


StoredValue = tuple[str | None, str, str, str, str, str | None, str | None]
"""A check's key, status, reported value and recomputed value, as results hold them. Most are the
same in the next round, and are never parsed."""


@attrs.frozen(kw_only=True)
class Revision:
    """A record that is not as the reviewer first saw it."""

    key: RecordKey
    before: tuple[Seen, ...]
    digest: str
    """Of the record as it is now. A decision lapses when it changes."""
    verb: str
    """`changed`, `added` or `removed`."""
    what: str
    """Sentences that give the old and the new cells, where the earlier files were at hand."""
    effect: str = ""
    """Sentences that say which results it improves. Only an amendment has any."""
    cures: tuple[tuple[str, str, str], ...] = ()
    """The table, the record and the quantity of each finding that went away only by it."""
    is_fresh: bool = True
    """It changed in this round."""
    is_followed: bool = False
    """Later rounds compare the record with `before`, and not with this round."""


@attrs.frozen(kw_only=True)
class Changes:
    """What the comparison with the earlier round found, and hands on to the next."""

    revisions: tuple[Revision, ...] = ()
    lost: tuple[Earlier, ...] = ()
    """Values that were once recomputed, and are not now. They may come back better."""
    added: tuple[RecordKey, ...] = ()
    """The records that came after the first round. One may later take another's place."""
    uncovered: tuple[str, ...] = ()
    """The manufacturers that the earlier audit had left out."""
    leaves_out: bool = False
    """An earlier audit had a manufacturer that this one has not."""

    @cached_property
    def cured(self) -> frozenset[Key]:
        """The findings that went away only by an amendment."""
        cures = ((each.key.manufacturer, key) for each in self.revisions for key in each.cures)
        return frozenset(Key(manufacturer, *key) for manufacturer, key in cures)


@attrs.frozen(kw_only=True, eq=False)
class EarlierRound:
    values: Mapping[StoredValue, str]
    """Each with its id. Claims and amendments are no values."""
    records: SeenRecords | None
    """None in the results of releases before 0.4.0."""
    changes: Changes
    manufacturers: frozenset[str | None]
    is_partial: bool
    """It may have left out some manufacturer."""
    submissions: Sequence[Callable[[], RowsByRecord]] = ()
    """Each reads the files of one earlier round, the latest first, where they are at hand."""
