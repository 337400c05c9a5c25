"""Telling a name that was corrected from a record that was pointed elsewhere."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from .._model.revisions import RecordKey, SeenRecords
from .edits import Edit

_Users = dict[tuple[str | None, str], set[str]]
"""For each manufacturer and link, the tables that have it."""


class Names:
    def __init__(self, before: SeenRecords, now: SeenRecords) -> None:
        self._before, self._now = before, now

    def had(self, key: RecordKey) -> bool:
        return key in self._before

    @cached_property
    def _users(self) -> tuple[_Users, _Users]:
        return _users_in(self._before), _users_in(self._now)

    def only_renames(self, edit: Edit) -> bool:
        """Return whether a name changed everywhere at once, or had named nothing."""
        old, new = (
            {link for row in rows for link in row.links.split()}
            for rows in (edit.before, edit.after)
        )
        if old == new or not edit.keeps_its_numbers:
            return False
        (then, now), (owner, table, _) = self._users, edit.key
        is_everywhere = not any((owner, link) in now for link in old - new) and not any(
            (owner, link) in then for link in new - old
        )
        # A vehicle's tests need no other table to name it.
        references = [link for link in old - new if table != "tests" or link.startswith("batch")]
        named_nothing = all(then.get((owner, link), {table}) == {table} for link in references)
        return is_everywhere or (bool(references) and named_nothing)


def _users_in(records: SeenRecords) -> _Users:
    found: _Users = defaultdict(set)
    for (owner, table, _), rows in records.items():
        for row in rows:
            for link in row.links.split():
                found[owner, link].add(table)
    return dict(found)
