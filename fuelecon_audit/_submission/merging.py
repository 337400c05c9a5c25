"""Joining the rows that repeat a record, so that each manufacturer has each record once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

import attrs

from .._model import rules
from .._model.rows import DraftRow, Obstacle, Row
from .._model.text import key, quoted
from .headers import Layout


class Merger:
    def __init__(self) -> None:
        self._seen: dict[tuple[str, str | None], dict[Hashable, DraftRow]] = defaultdict(dict)
        self._published: dict[str, dict[Hashable, DraftRow]] = defaultdict(dict)

    def first_of(self, layout: Layout, row: DraftRow) -> DraftRow:
        """Return the row itself if it is a new record, or else the one that it was joined to."""
        identity = layout.identify(row) if layout.identify else None
        if identity is None:
            return row
        owner = row.owner
        if layout.published:
            # EPA numbers all manufacturers' tests in one series, and may rename one between years.
            owner = self._published[layout.kind].setdefault(identity, row).owner
        seen = self._seen[layout.kind, owner]
        first = seen.setdefault(identity, row)
        while first is not row and (
            _differ(first, row, layout.apart) or _is_revised(first, row, layout)
        ):
            identity = (identity, "next")
            first = seen.setdefault(identity, row)
        if first is not row:
            _absorb(first, row, layout.may_differ.union(layout.apart))
        return first


def _differ(first: Row, second: Row, columns: Iterable[str]) -> bool:
    pairs = ((first.get(name), second.get(name)) for name in columns)
    return any(one and other and key(str(one)) != key(str(other)) for one, other in pairs)


def _is_revised(first: Row, later: Row, layout: Layout) -> bool:
    """EPA may list a test again in another year with other figures. Each is then audited."""
    if not layout.published or first.get("model_year") == later.get("model_year"):
        return False
    shared = (first.values.keys() & later.values.keys()) - layout.may_differ
    return any(_shown(first.values[name]) != _shown(later.values[name]) for name in shared)


def _absorb(first: DraftRow, repeat: Row, may_differ: frozenset[str]) -> None:
    """Add a repeated row's cells to the first, and mark invalid those on which the two disagree."""
    if not repeat.table.headers.keys() <= first.table.headers.keys():
        headers = repeat.table.headers | first.table.headers
        columns = repeat.table.columns | first.table.columns
        first.table = attrs.evolve(first.table, headers=headers, columns=columns)
    first.unusable = first.unusable or repeat.unusable
    for name, value in repeat.values.items():
        earlier = first.values.get(name)
        if isinstance(earlier, Obstacle) and earlier.invalid:
            continue
        if earlier is None or (isinstance(value, Obstacle) and value.invalid):
            first.values[name] = value
            if isinstance(value, Obstacle):
                first.faults += (value,)
        elif _shown(earlier) != _shown(value) and name not in may_differ:
            first.mark_invalid(
                name,
                rules.CONFLICT,
                f"it is {quoted(_shown(earlier))} here and {quoted(_shown(value))} for the same id "
                f"in {repeat.source()}. Correct one, or give them different ids.",
            )


def _shown(value: object) -> object:
    return "a placeholder" if isinstance(value, Obstacle) else value
