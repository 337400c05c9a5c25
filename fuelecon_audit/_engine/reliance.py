"""Which results rely on which claims.

A rule reads a claim through `stands`, which records that it did, and which says no while that
claim is withheld. So only what read a claim has to be worked out again without it. For the same
reason, a value that may rest on a claim is kept by `remembered`, and never by `functools.cache`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar

import attrs

from .._model.rows import Row, Table

P = ParamSpec("P")
T = TypeVar("T")


class ClaimCell(NamedTuple):
    """Where a claim stands. A copy of its row has the same place, and so makes the same claim."""

    table: Table
    number: int
    column: str

    @classmethod
    def of(cls, row: Row, column: str) -> ClaimCell:
        return cls(row.table, row.number, column)


Claims = frozenset[ClaimCell]
NO_CLAIMS: Claims = frozenset()


@attrs.define
class _Watch:
    claims: Collection[ClaimCell]
    withheld: Claims
    read: set[ClaimCell] = attrs.field(factory=set)
    """By the calculation that is under way."""
    without: dict[Hashable, tuple[Any, Claims]] = attrs.field(factory=dict)
    """The remembered values that hold only while these claims are withheld."""


_watch: ContextVar[_Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching(claims: Collection[ClaimCell], withheld: Claims = NO_CLAIMS) -> Iterator[None]:
    """Record the reading of these claims. The `withheld` ones read as blank cells."""
    token = _watch.set(_Watch(claims, withheld) if claims else None)
    try:
        yield
    finally:
        _watch.reset(token)


def watched() -> Collection[ClaimCell]:
    watch = _watch.get()
    return watch.claims if watch else NO_CLAIMS


def stands(row: Row, column: str) -> bool:
    """Return whether a rule may go by this cell. It should ask only where the answer matters."""
    watch = _watch.get()
    if watch is None or (cell := ClaimCell.of(row, column)) not in watch.claims:
        return True
    watch.read.add(cell)
    return cell not in watch.withheld


def has_claim(row: Row, column: str) -> bool:
    """Return whether the cell is filled in, though it may be unusable."""
    return column in row.values and stands(row, column)


def claim_in(row: Row, column: str) -> Any:
    """Return what the cell claims, or None when it is blank, unusable or withheld."""
    return row.get(column) if has_claim(row, column) else None


def recording(calculate: Callable[[], T]) -> tuple[T, Claims]:
    """Return the result, with the claims that were read for it."""
    watch = _watch.get()
    if watch is None:
        return calculate(), NO_CLAIMS
    outer, watch.read = watch.read, set()
    try:
        return calculate(), frozenset(watch.read) or NO_CLAIMS
    finally:
        watch.read = outer


class Memory:
    """Values that are worked out once, and once more while a claim that they read is withheld."""

    __slots__ = ("_known",)

    def __init__(self) -> None:
        self._known: dict[Hashable, tuple[Any, Claims]] = {}

    def recall(self, key: Hashable, calculate: Callable[[], T]) -> T:
        watch, entry = _watch.get(), self._known.get(key)
        if watch and (entry is None or not watch.withheld.isdisjoint(entry[1])):
            entry = watch.without.get((self, key))
        if entry is None:
            entry = recording(calculate)
            if watch and not watch.withheld.isdisjoint(entry[1]):
                watch.without[self, key] = entry
            else:
                self._known[key] = entry
        value: T = entry[0]
        if watch:
            watch.read |= entry[1]
        return value


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Return the function with a `Memory`, by its positional arguments."""
    memory = Memory()

    def recall(*args: P.args, **kwargs: P.kwargs) -> T:
        assert not kwargs
        return memory.recall(args, lambda: function(*args, **kwargs))

    return recall


class remembered_property(Generic[T]):
    """A property that is kept in its instance's `Memory`."""

    def __init__(self, getter: Callable[[Any], T]) -> None:
        self._getter = getter

    def __get__(self, instance: object, owner: type | None = None) -> T:
        memory: Memory | None = vars(instance).get("_memory")
        if memory is None:
            memory = vars(instance)["_memory"] = Memory()
        return memory.recall(self, lambda: self._getter(instance))
