"""The records whose values may rest on one that was edited."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from .._model.revisions import RecordKey, SeenRecords
from .edits import Edit
from .flow import EVERY, FLOWS

_Feed = tuple[str | None, str, str]
"""A manufacturer, a table, and the link that its records have, or `EVERY`."""


class Dependents:
    def __init__(self, seen: SeenRecords) -> None:
        self._seen = seen
        self._of_table: dict[tuple[str | None, str], list[RecordKey]] = defaultdict(list)
        for key in seen:
            self._of_table[key[:2]].append(key)
        self._by_link = cache(self._index)

    def _index(self, manufacturer: str | None, table: str) -> dict[str, list[RecordKey]]:
        """Only the tables that an edit reaches are indexed."""
        keys = self._of_table[manufacturer, table]
        found: dict[str, list[RecordKey]] = defaultdict(list, {EVERY: keys})
        for key in keys:
            for row in self._seen[key]:
                for link in row.links.split():
                    found[link].append(key)
        return found

    def _having(self, feed: _Feed) -> Sequence[RecordKey]:
        manufacturer, table, link = feed
        return self._by_link(manufacturer, table).get(link, ())

    def directly(self, edit: Edit) -> set[RecordKey]:
        feeds = _feeds(edit.key, edit.links)
        return {key for feed in feeds for key in self._having(feed)}

    def of(self, edit: Edit) -> set[RecordKey]:
        """Return the record itself, and all that it feeds, however indirectly."""
        found, followed = {edit.key}, set[_Feed]()
        pending = list(_feeds(edit.key, edit.links))
        while pending:
            if (feed := pending.pop()) in followed:
                continue
            followed.add(feed)
            for key in self._having(feed):
                if key not in found:
                    found.add(key)
                    links = [link for row in self._seen[key] for link in row.links.split()]
                    pending += _feeds(key, links)
        return found


def _feeds(key: RecordKey, links: Iterable[str]) -> Iterator[_Feed]:
    for table, kind in FLOWS[key.table].feeds:
        if kind == EVERY:
            yield key.manufacturer, table, EVERY
        else:
            own = (link for link in links if link.startswith(f"{kind}:"))
            yield from ((key.manufacturer, table, link) for link in own)
