"""Evidence that gives way to other evidence under another name has been changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from .._model.checks import Check
from .._model.numbers import ZERO
from .._model.revisions import RecordKey, SeenRecords
from .edits import Edit
from .flow import FLOWS
from .moves import Move


class Substitutes:
    """`added` are all records that came after the first round, each with its own results."""

    def __init__(self, added: Mapping[RecordKey, Sequence[Check]], seen: SeenRecords) -> None:
        self._added = added
        self._by_numbers: dict[tuple[object, ...], list[RecordKey]] = defaultdict(list)
        for key in added:
            self._by_numbers[*key[:2], *sorted(row.numbers for row in seen[key])].append(key)

    def of(
        self, removed: Mapping[Edit, Sequence[Move]]
    ) -> dict[RecordKey, tuple[list[Move], list[RecordKey]]]:
        """Return each that was not just renamed, with better values and records that have none."""
        found = {}
        replaced = [edit for edit in removed if not self._take_twin(edit)]
        others: dict[tuple[object, ...], list[RecordKey]] = defaultdict(list)
        for key in (key for keys in self._by_numbers.values() for key in keys):
            others[key[:2]].append(key)
        best = {table: self._best(keys) for table, keys in others.items()}
        for edit in replaced:
            lost = [move.before for move in removed[edit] if move.before and move.is_lost]
            moves = (
                Move(before, check)
                for before in lost
                for check in best.get(edit.key[:2], ())
                if check.quantity == before.quantity
            )
            # Its own cycle is not known, so it is set against the nearest that is better.
            better = sorted((m for m in moves if m.favor > 0), key=lambda m: _merit(m.now))
            unknown = [key for key in others[edit.key[:2]] if not (lost and self._added[key])]
            found[edit.key] = better[:1], unknown if FLOWS[edit.key.table].is_evidence else []
        return found

    def _take_twin(self, edit: Edit) -> bool:
        """A record that has the same numbers under another name was only renamed."""
        twins = self._by_numbers.get((*edit.key[:2], *sorted(row.numbers for row in edit.before)))
        return FLOWS[edit.key.table].is_evidence and bool(twins and twins.pop())

    def _best(self, keys: Sequence[RecordKey]) -> list[Check]:
        checks = sorted((check for key in keys for check in self._added[key]), key=_merit)
        return list({(check.quantity, check.cycle): check for check in checks}.values())


def _merit(check: Check | None) -> Decimal:
    assert check is not None
    return (check.recomputed or ZERO) * check.trail.quantity.measure.favored


def beats(new: Check, old: Check) -> bool:
    return (new.quantity, new.cycle) == (old.quantity, old.cycle) and _merit(new) > _merit(old)
