"""Giving each check an id that no other of its quantity has, and a key that no other has."""

from __future__ import annotations

from collections import Counter, defaultdict

import attrs

from .._model.checks import Check
from .._model.keys import Key


def with_manufacturer(name: str, manufacturer: str | None) -> str:
    """Return the id of a record whose name another manufacturer also uses."""
    return f"{name} ({manufacturer})" if manufacturer else name


def tell_manufacturers_apart(checks: list[Check]) -> list[Check]:
    """Where several use one id, each one's name is added to it."""
    owners: dict[tuple[str, str], set[str | None]] = defaultdict(set)
    for check in checks:
        owners[check.id, check.trail.row.table.kind].add(check.manufacturer)

    def told_apart(check: Check) -> Check:
        if len(owners[check.id, check.trail.row.table.kind]) == 1:
            return check
        id = with_manufacturer(check.id, check.manufacturer)
        return attrs.evolve(check, id=id, record=check.record or check.id)

    return list(map(told_apart, checks))


def number_repeated_ids(checks: list[Check]) -> list[Check]:
    """Two rows of the Guide can share a name, and so can a vehicle and a model type.

    The vehicle and the model type are in different tables, so their keys need no number.
    """
    ids: dict[str, list[str]] = defaultdict(list)
    for check in checks:
        ids[check.trail.quantity.name].append(check.id)
    repeating = {quantity for quantity, own in ids.items() if len(set(own)) < len(own)}
    if not repeating:
        return checks
    unique_id, unique_record = _Numbering(), _Numbering()

    def numbered(check: Check) -> Check:
        key = check.key
        id, record = unique_id(Key(None, "", check.id, key.quantity)), records[check]
        if (id, record) == (check.id, key.record):
            return check
        return attrs.evolve(check, id=id, record=record)

    # An id follows the file's order, as people count. A key must be the same in any order.
    repeated = [check for check in checks if check.quantity in repeating]
    records = {check: unique_record(check.key) for check in sorted(repeated, key=_by_its_cells)}
    return [numbered(check) if check in records else check for check in checks]


def _by_its_cells(check: Check) -> list[tuple[str, str]]:
    row = check.trail.row
    inputs = (name for name in sorted(row.values) if not name.startswith("reported_"))
    return [] if row.table.published else [(name, str(row.get(name))) for name in inputs]


class _Numbering:
    """Gives a record's name, with (2) after it the second time that its key is asked for."""

    def __init__(self) -> None:
        self._taken: set[Key] = set()
        self._repeats: Counter[Key] = Counter()

    def __call__(self, key: Key) -> str:
        free = key
        while free in self._taken:
            self._repeats[key] += 1
            free = key._replace(record=f"{key.record} ({self._repeats[key] + 1})")
        self._taken.add(free)
        return free.record
