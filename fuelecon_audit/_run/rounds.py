"""Setting this round's checks and records beside those of the earlier one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

import attrs

from .._amendments.comparing import RecordComparison
from .._amendments.moves import Move
from .._amendments.records import Records
from .._model.checks import Check
from .._model.history import Earlier
from .._model.keys import Key
from .._model.numbers import exact_or_none, plain
from .._model.results import Options
from .._model.revisions import Changes, EarlierRound, RecordKey, StoredValue
from .._model.text import listed
from .._regulation.emission_tests.quantities import CONFIRMATION
from .._submission.identity import Identity
from .._topics import is_condition
from ..errors import InputError
from .matching import Matcher
from .row_filter import RowFilter


class Rounds:
    """A manufacturer is compared only with what the earlier audit had of that manufacturer."""

    def __init__(
        self, earlier: EarlierRound, records: Records, chosen: RowFilter, identity: Identity
    ) -> None:
        self._earlier, self._chosen, self._identity = earlier, chosen, identity
        self._owner = cache(self._find_owner)
        self._uncovered = self._find_uncovered()
        self._comparison = RecordComparison(earlier, records, self._respelled)

    def _find_owner(self, name: str | None) -> tuple[str | None] | None:
        """Return who an earlier manufacturer is here, if anyone. A blank is the only one."""
        owners, makers = self._chosen.parts, self._identity.makers
        if name is None or not makers.names:
            if None in owners:
                return (None,) if name is None or len(self._earlier.manufacturers) == 1 else None
            return (makers.names[0],) if len(makers.names) == 1 else None
        return (own,) if (own := makers.named(name)) and own in owners else None

    def _respelled(self, key: RecordKey) -> RecordKey | None:
        owner = self._owner(key.manufacturer)
        if owner is None:
            return None
        return key if owner[0] == key.manufacturer else key._replace(manufacturer=owner[0])

    def _find_uncovered(self) -> tuple[str, ...]:
        earlier, makers = self._earlier, self._identity.makers
        covered = {owner[0] for name in earlier.manufacturers if (owner := self._owner(name))}
        others = [name for name in self._chosen.parts if name and name not in covered]
        is_submitted = (
            any(map(makers.named, earlier.manufacturers)) or None in earlier.manufacturers
        )
        if others and not covered and (earlier.is_partial or not is_submitted):
            fault = f"The earlier audit did not cover {listed(others, 'or', most=4)}."
            raise InputError(
                f"{fault} Give --previous an audit of the same manufacturer, or leave it out.",
                in_the_app=f"{fault} Take this round back, and start a case for those files.",
            )
        still = (makers.named(name) for name in earlier.changes.uncovered)
        uncovered = {*(others if earlier.is_partial else ()), *filter(None, still)}
        return tuple(sorted(name for name in uncovered if name in self._chosen.parts))

    def compared(self, options: Options, checks: Sequence[Check]) -> Options:
        """Return the options with the changes, and with each earlier value that is not the same."""
        earlier, now = self._earlier, {_as_stored(c): c for c in checks if not c.trail.claim}
        differing = [_as_earlier(v, id) for v, id in earlier.values.items() if v not in now]
        new = [check for value, check in now.items() if value not in earlier.values]
        notable = options.previous or ()
        moves = list(self._moves(differing, new, notable, checks))
        changes = Changes(
            revisions=tuple(self._comparison.revisions(moves, checks)),
            lost=tuple(move.before for move in moves if move.before and move.is_lost),
            added=tuple(self._comparison.added),
            uncovered=self._uncovered,
            leaves_out=not options.manufacturers and self._leaves_out,
        )
        known = {(each.id, each.quantity) for each in notable}
        others = (each for each in differing if (each.id, each.quantity) not in known)
        return attrs.evolve(options, previous=(*notable, *others), changes=changes)

    @property
    def _leaves_out(self) -> bool:
        names = self._earlier.manufacturers
        return self._earlier.changes.leaves_out or any(n and not self._owner(n) for n in names)

    def _moves(
        self,
        differing: Sequence[Earlier],
        new: Sequence[Check],
        notable: Sequence[Earlier],
        checks: Sequence[Check],
    ) -> Iterator[Move]:
        lost = self._earlier.changes.lost
        matcher = Matcher(checks, self._chosen, self._identity)
        numbered = {(each.id, each.quantity) for each in notable if each.number}
        by_key = {check.key: check for check in new}
        moves: dict[Key, Move] = {}
        for stored, before in zip(differing, matcher.earlier(differing), strict=True):
            if before:
                is_asked = is_condition(before.quantity) or before.quantity == CONFIRMATION.name
                was_an_item = is_asked and (stored.id, stored.quantity) in numbered
                moves[before.key] = Move(before, by_key.get(before.key), was_an_item)
        for before in filter(None, matcher.earlier(lost)):
            moves[before.key] = Move(before, by_key.get(before.key), returns=True)
        yield from moves.values()
        yield from (Move(None, check) for key, check in by_key.items() if key not in moves)


def _as_stored(check: Check) -> StoredValue:
    row, reported, recomputed = check.trail.row, check.reported, check.recomputed
    return (
        row.owner,
        row.table.kind,
        check.record or check.id,
        check.trail.quantity.name,
        check.status,
        None if reported is None else plain(reported),
        None if recomputed is None else plain(recomputed),
    )


def _as_earlier(stored: StoredValue, id: str) -> Earlier:
    manufacturer, table, record, quantity, status, reported, recomputed = stored
    return Earlier(
        id=id,
        quantity=quantity,
        key=Key(manufacturer, table, record, quantity),
        status=status,
        reported=exact_or_none(reported),
        recomputed=exact_or_none(recomputed),
    )
