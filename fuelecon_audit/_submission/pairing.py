"""Finding, for each record that is sent again, the earlier one that it replaces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal

from .._model.rows import DraftRow, Obstacle
from .._model.text import key
from .live import Record

Pair = tuple[Record, Record]
"""An earlier record, and the one that replaces it."""
Owners = Callable[[Record], frozenset[str]]
"""A record's manufacturers, spelled alike in both rounds."""

# Another fuel or year makes another record, so these are corrected only where one was blank.
_ONLY_FILLED_IN = frozenset({"fuel", "fuel_grade", "model_year"})
_MOST_COMPARED = 40_000


def pair_records(earlier: Iterable[Record], sent: Iterable[Record], owners: Owners) -> list[Pair]:
    """Where it is unclear which record is meant, none is replaced, and the reviewer is asked."""
    namesakes: dict[Hashable, tuple[list[Record], list[Record]]] = defaultdict(lambda: ([], []))
    for side, records in enumerate((earlier, sent)):
        for record in records:
            namesakes[table_of(record), _name(record)][side].append(record)
    pairs: list[Pair] = []
    for old, new in namesakes.values():
        same = list(_with_the_same_key(old, new, owners))
        taken = {record for pair in same for record in pair}
        old_left, new_left = ([each for each in side if each not in taken] for side in (old, new))
        pairs += (*same, *_corrected(old_left, new_left, owners))
    return pairs


def table_of(record: Record) -> tuple[str, bool]:
    """EPA's list of tests is not the manufacturer's table, and neither replaces the other."""
    return record.layout.kind, record.layout.published


def cells_of(record: Record) -> dict[str, Hashable]:
    """Return its cells in a form that depends on neither the file nor how its owner is spelled."""
    return {
        name: ("unusable", str(value.cell)) if isinstance(value, Obstacle) else value
        for name, value in record.row.values.items()
        if name != "manufacturer"
    }


def _name(record: Record) -> Hashable:
    """Return its key, less what may be corrected. With no key, it is known by all that it says."""
    layout, row = record.layout, record.row
    naming = {name: cell for name, cell in row.values.items() if name not in layout.correctable}
    name = layout.identify(DraftRow(row.table, row.number, naming)) if layout.identify else None
    parts = name if isinstance(name, tuple) else (name,)
    if not any(parts) or any(isinstance(part, Obstacle) for part in parts):
        return frozenset(cells_of(record).items())
    return name


def _description(record: Record) -> dict[str, str | Decimal | int | None]:
    """Return the rest of its key."""
    names = (*record.layout.correctable, *record.layout.apart)
    values = {name: record.row.get(name) for name in names}
    return {name: key(each) if isinstance(each, str) else each for name, each in values.items()}


def _with_the_same_key(
    old: Sequence[Record], new: Sequence[Record], owners: Owners
) -> Iterator[Pair]:
    def whole_key(record: Record) -> Hashable:
        return owners(record), *_description(record).values()

    waiting: dict[Hashable, list[Record]] = defaultdict(list)
    for record in reversed(old):
        waiting[whole_key(record)].append(record)
    for record in new:
        if found := waiting.get(whole_key(record)):
            yield found.pop(), record


def _corrected(old: Sequence[Record], new: Sequence[Record], owners: Owners) -> Iterator[Pair]:
    """Pair those that are each other's one nearest, until no such two are left."""
    if len(old) * len(new) > _MOST_COMPARED:
        return
    distances: dict[Pair, int] = {}
    for record in new:
        possible = [each for each in old if _may_correct(each, record, owners)]
        # How alike the cells are is no evidence of whose record it is.
        if len({owners(each) for each in possible} - {frozenset()}) <= 1:
            distances |= {(each, record): _distance(each, record) for each in possible}
    while found := _nearest_to_each_other(distances):
        yield from found
        taken = {record for pair in found for record in pair}
        distances = {pair: each for pair, each in distances.items() if taken.isdisjoint(pair)}


def _may_correct(old: Record, new: Record, owners: Owners) -> bool:
    if owners(old) and owners(new) and owners(old).isdisjoint(owners(new)):
        return False
    before, after = _description(old), _description(new)
    stated = (name for name in _ONLY_FILLED_IN if before.get(name) and after.get(name))
    return all(before[name] == after[name] for name in stated)


def _distance(old: Record, new: Record) -> int:
    """Return how many cells differ."""
    return len({name for name, _ in cells_of(old).items() ^ cells_of(new).items()})


def _nearest_to_each_other(distances: dict[Pair, int]) -> list[Pair]:
    nearest: dict[Record, list[Pair]] = {}
    for pair in sorted(distances, key=distances.__getitem__):
        for record in pair:
            found = nearest.setdefault(record, [])
            if not found or distances[found[0]] == distances[pair]:
                found.append(pair)
    return [pair for pair in distances if nearest[pair[0]] == nearest[pair[1]] == [pair]]
