"""Finding the key of the value that a decision, or a value of an earlier audit, is about."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import attrs

from .._model.checks import Check, Disposition
from .._model.history import Earlier, EarlierItem
from .._model.keys import Key
from .._model.results import Options
from .._model.revisions import AMENDMENT
from .._model.text import printable
from .._submission.identity import Identity
from .ids import with_manufacturer
from .row_filter import RowFilter


def _later(before: Disposition | None, decision: Disposition) -> Disposition:
    """The later one counts. One that only repeats an earlier round's is no new decision."""
    said = ["decision", "reason", "reviewer", "response", "reported", "recomputed"]
    # A typed table does not say which change it accepted, so the earlier audit's word stands.
    if decision.quoted or decision.quantity != AMENDMENT:
        said.append("quoted")
    if before and all(getattr(before, name) == getattr(decision, name) for name in said):
        return before
    return decision


class Matcher:
    """It gives this audit's keys, and leaves out what is about other manufacturers."""

    def __init__(self, checks: Sequence[Check], chosen: RowFilter, identity: Identity) -> None:
        self._checks, self._chosen, self._identity = checks, chosen, identity
        self._named: dict[tuple[str, str], list[Check | Earlier]] = defaultdict(list)
        """Each value, under every id that we could have printed for it, and its quantity."""
        self._indexed: set[Check] = set()

    def with_earlier_values(self, options: Options) -> Options:
        """These go before the decisions, because a decision may be about a value that is gone."""
        chosen = self._chosen
        superseded = tuple(each for each in options.superseded if chosen.has_sheet(each.place))
        previous = options.previous and tuple(filter(None, self.earlier(options.previous)))
        numbers = {each.number for each in previous or ()}
        return attrs.evolve(
            options,
            manufacturers=chosen.names,
            superseded=superseded,
            previous=previous,
            previous_items=tuple(i for i in options.previous_items if self._is_own(i, numbers)),
        )

    def earlier(self, values: Sequence[Earlier]) -> list[Earlier | None]:
        """Return each with its key, or None in place of one that is another manufacturer's."""
        self._index(values)
        return list(map(self._earlier, values))

    def decisions(self, given: Sequence[Disposition]) -> tuple[Disposition, ...]:
        """Return one for each value."""
        self._index(given)
        found: dict[Key, Disposition] = {}
        for decision in filter(None, map(self._decision, given)):
            found[decision.key] = _later(found.get(decision.key), decision)
        return tuple(found.values())

    def _index(self, wanted: Iterable[Disposition | Earlier]) -> None:
        """Only the checks that these may be about are indexed, since there can be millions."""
        names = {name for each in wanted for name in (each.id, each.key.record)}
        if not names:
            return
        # An id may have been typed with its manufacturer after it, in brackets.
        names |= {name[: found.start()] for name in names for found in re.finditer(r" \(", name)}
        new = [
            check
            for check in self._checks
            if check.id in names or check.record in names or not check.id.isprintable()
            if check not in self._indexed
        ]
        self._indexed.update(new)
        self._add(new)

    def _add(self, values: Iterable[Check | Earlier]) -> None:
        for value in values:
            manufacturer, _, record, quantity = value.key
            for id in {value.id, record, with_manufacturer(record, manufacturer)}:
                # Our workbook spells out the control characters in an id.
                self._named[printable(id), quantity].append(value)

    def _earlier(self, value: Earlier) -> Earlier | None:
        key = self._spelled(value.key)
        now = self._find(key, value)
        if not (self._is_in_scope(key, value, now) and self._is_here(key.manufacturer)):
            return None
        if now:
            return attrs.evolve(value, id=now.id, key=now.key)
        others = self._named.get((printable(value.id), key.quantity), ())
        is_taken = any(other.id == value.id for other in others)
        id = with_manufacturer(value.id, key.manufacturer or key.table) if is_taken else value.id
        gone = attrs.evolve(value, id=id, key=key)
        self._add([gone])
        return gone

    def _decision(self, decision: Disposition) -> Disposition | None:
        key = self._spelled(decision.key)
        value = self._find(key, decision)
        if not self._is_in_scope(key, decision, value):
            return None
        if decision.carried and not self._is_here(key.manufacturer):
            return None
        if value:
            return attrs.evolve(decision, id=value.id, key=value.key)
        if key.manufacturer and not self._identity.makers.named(key.manufacturer):
            # What was said of another manufacturer has no place in these results.
            return attrs.evolve(decision, reason="", response="", quoted="")
        return decision

    def _is_own(self, item: EarlierItem, numbers_in_scope: set[int | None]) -> bool:
        if item.manufacturer:
            return self._is_chosen(item.manufacturer) and self._is_here(item.manufacturer)
        return not self._chosen.has_strangers or item.number in numbers_in_scope

    def _spelled(self, key: Key) -> Key:
        """Return it with its manufacturer's name as this audit spells it."""
        name = self._identity.makers.named(key.manufacturer)
        return key._replace(manufacturer=name) if name else key

    def _find(self, key: Key, stored: Disposition | Earlier) -> Check | Earlier | None:
        named = self._named.get((printable(key.record), key.quantity), ())
        found = [value for value in named if _may_be(key, value.key)]
        # A typed id, or one that an earlier release stored, comes with no table.
        if len(found) > 1:
            found = [value for value in found if value.key == key] or found
        if len(found) > 1:
            found = [value for value in found if value.id == stored.id] or found
        if len(found) > 1:
            found = [value for value in found if value.reported == stored.reported]
        return found[0] if len(found) == 1 else None

    def _is_chosen(self, manufacturer: str) -> bool:
        names = self._chosen.names
        return not names or self._identity.makers.named(manufacturer) in names

    def _is_here(self, manufacturer: str | None) -> bool:
        """The history of a manufacturer that has no rows now must not reach the others."""
        makers = self._identity.makers
        return not (manufacturer and makers.names) or makers.named(manufacturer) is not None

    def _is_in_scope(
        self, key: Key, stored: Disposition | Earlier, value: Check | Earlier | None
    ) -> bool:
        if key.manufacturer:
            return self._is_chosen(key.manufacturer)
        if not self._chosen.has_strangers:
            return True
        if not isinstance(value, Check):
            return value is not None
        # With other figures, it is either a decision that has lapsed or one about a stranger.
        name = value.trail.row.get("test_id") or value.key.record
        is_shared = self._identity.is_anothers(name, self._chosen.names)
        return value.reported == stored.reported or not is_shared


def _may_be(stored: Key, key: Key) -> bool:
    """A manufacturer or a table that is stated is never taken for another."""
    if stored.manufacturer and key.manufacturer and stored.manufacturer != key.manufacturer:
        return False
    if stored.table and key.table:
        return (stored.table, stored.record) == (key.table, key.record)
    return True
