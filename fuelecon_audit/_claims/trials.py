"""What each claim changes: withhold it, and judge again the records that read it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from .. import _topics
from .._engine.explanation import verdicts_only
from .._engine.reliance import ClaimCell, Claims, watching
from .._engine.topics import Audit, Reader
from .._model.checks import FLAGGED, Change, Check, name_of
from .._regulation.emission_tests.excerpts import Excerpts
from .._regulation.emission_tests.record import EmissionTest

_MOST_TRIED_SINGLY = 12
"""A fleet may read a claim of each of its model types. A trial for each would take the square of
the time, so its own values are tried without all of a column's claims at once."""


class Effect(NamedTuple):
    """What changes without a claim, and without `others` more that were withheld with it."""

    changes: list[Change]
    others: int = 0


def find_effects(audit: Audit, claims: Collection[ClaimCell]) -> dict[ClaimCell, list[Effect]]:
    """Return the effects of each claim that has any. The topics must have run, while watched."""
    with verdicts_only():
        with watching(claims):
            excerpts = audit[Excerpts]
            for test in excerpts.claims:
                audit.watch(partial(_checks_of_test, excerpts, test))
        return _Trials(audit.readers, claims).effects()


def _checks_of_test(excerpts: Excerpts, test: EmissionTest) -> list[Check]:
    excerpt = excerpts.of(test)
    found = (each for topic in _topics.OF_SINGLE_TESTS for each in topic.check(excerpt))
    checks = (each for each in found if isinstance(each, Check))
    own = {(row.table, row.number) for row in excerpts.own_rows(test)}
    return [c for c in checks if (c.trail.row.table, c.trail.row.number) in own]


class _Trials:
    def __init__(self, readers: Sequence[Reader], claims: Collection[ClaimCell]) -> None:
        self._claims = claims
        self._effects: dict[ClaimCell, list[Effect]] = defaultdict(list)
        self._readers: dict[ClaimCell, list[Reader]] = defaultdict(list)
        self._crowds: dict[tuple[Reader, str], list[ClaimCell]] = {}
        """Where one record reads too many claims of one column to be tried without each."""
        for reader in readers:
            columns: dict[str, list[ClaimCell]] = defaultdict(list)
            for cell in reader.claims:
                self._readers[cell].append(reader)
                columns[cell.column].append(cell)
            for column, cells in columns.items():
                if len(cells) > _MOST_TRIED_SINGLY:
                    self._crowds[reader, column] = cells

    def effects(self) -> dict[ClaimCell, list[Effect]]:
        for cell in self._claims:
            readers = (r for r in self._readers[cell] if (r, cell.column) not in self._crowds)
            self._credit([cell], self._without([cell], readers))
        with_an_effect = set(self._effects)
        for (reader, _), cells in self._crowds.items():
            if crowd := with_an_effect.intersection(cells):
                self._credit(crowd, self._without(crowd, [reader]))
        self._together([cell for cell in self._claims if cell not in with_an_effect])
        return self._effects

    def _together(self, cells: Sequence[ClaimCell]) -> None:
        """Try together the claims that change nothing alone.

        Either of two may be enough, and rounding may hide each of many. Only those that are
        needed for a change are credited with it.
        """
        while cells and self._without(cells):
            needed = self._needed(cells, [])
            self._credit(needed, self._without(needed))
            cells = [cell for cell in cells if cell not in needed]

    def _needed(self, cells: Sequence[ClaimCell], also: Sequence[ClaimCell]) -> list[ClaimCell]:
        """Return as few of `cells` as change a result when withheld with `also`, by halving."""
        if len(cells) == 1:
            return list(cells)
        first, second = cells[: len(cells) // 2], cells[len(cells) // 2 :]
        for half in (first, second):
            if self._without([*half, *also]):
                return self._needed(half, also)
        of_first = self._needed(first, [*second, *also])
        return of_first + self._needed(second, [*of_first, *also])

    def _credit(self, cells: Collection[ClaimCell], changes: list[Change]) -> None:
        if changes:
            for cell in cells:
                self._effects[cell].append(Effect(changes, len(cells) - 1))

    def _without(
        self, cells: Collection[ClaimCell], readers: Iterable[Reader] | None = None
    ) -> list[Change]:
        """Return what changes for these readers, or else for all that read any of the cells."""
        if readers is None:
            readers = dict.fromkeys(reader for cell in cells for reader in self._readers[cell])
        withheld: Claims = frozenset(cells)
        with watching(self._claims, withheld):
            changes = {each.key: each for reader in readers for each in _changes(reader)}
        return list(changes.values())


def _changes(reader: Reader) -> Iterator[Change]:
    claimed = {check.key: check for check in reader.checks if not check.claim}
    for check in reader.again():
        if not isinstance(check, Check) or check.claim:
            continue
        if change := _change(claimed.pop(check.key, None), check):
            yield change
    # These values exist only with the claim.
    for check in claimed.values():
        if not check.trail.quantity.cross_check and (change := _change(check, None)):
            yield change


def _change(claimed: Check | None, unclaimed: Check | None) -> Change | None:
    def result(check: Check | None) -> object:
        if check is None or check.recomputed is not None:
            return check and check.recomputed
        return None if check.low is None else (check.low, check.high)

    def fails(check: Check | None) -> bool:
        return check is not None and (check.status in FLAGGED or check.trail.condition is not None)

    cures = fails(unclaimed) and not fails(claimed)
    either = claimed or unclaimed
    if either is None or (result(claimed) == result(unclaimed) and not cures):
        return None
    with_it, without = (check.recomputed if check else None for check in (claimed, unclaimed))
    return Change(either.key, name_of(either), either.trail.quantity, with_it, without, cures)
