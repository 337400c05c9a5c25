"""Each check's own id, and finding the check that a decision or an earlier result is about."""

from __future__ import annotations

from collections import Counter, defaultdict

import attrs

from .._model.checks import Check, Disposition
from .._model.results import Earlier, Progress
from .._model.text import printable


def subject_of(each: Check | Disposition | Earlier | Progress) -> tuple[str, str]:
    # Our workbook spells out the control characters in an id.
    return printable(each.id), each.quantity


def tell_manufacturers_apart(checks: list[Check]) -> None:
    """Where several use one id, each one's name is added to it. The list is revised in place."""
    owners: dict[tuple[str, str], set[str | None]] = defaultdict(set)
    for check in checks:
        owners[check.id, check.trail.row.table.kind].add(check.manufacturer)
    for index, check in enumerate(checks):
        if check.manufacturer and len(owners[check.id, check.trail.row.table.kind]) > 1:
            checks[index] = attrs.evolve(check, id=f"{check.id} ({check.manufacturer})")


def number_repeated_ids(checks: list[Check]) -> None:
    """Two rows of the Guide can share a name, and so can a vehicle and a model type."""
    ids: dict[str, list[str]] = defaultdict(list)
    for check in checks:
        ids[check.trail.quantity.name].append(check.id)
    repeating = {name for name, own in ids.items() if len(dict.fromkeys(own)) < len(own)}
    taken: set[tuple[str, str]] = set()
    repeats: Counter[tuple[str, str]] = Counter()
    for index, check in enumerate(checks if repeating else ()):
        name, quantity = check.id, check.quantity
        while (name, quantity) in taken:
            repeats[check.id, quantity] += 1
            name = f"{check.id} ({repeats[check.id, quantity] + 1})"
            checks[index] = attrs.evolve(check, id=name)
        if quantity in repeating:
            taken.add((name, quantity))


def bare_id(id: str, manufacturer: str | None) -> str:
    """Return the id as it is when its manufacturer is audited alone."""
    return id.removesuffix(f" ({manufacturer})")
