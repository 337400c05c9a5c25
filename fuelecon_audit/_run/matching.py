"""Finding the check that a decision or an earlier result is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar

import attrs

from .._model.checks import Check, Disposition
from .._model.results import Earlier, Options
from .._model.text import printable
from .._review.subjects import bare_id, subject_of
from .._run.scope import Scope
from .._submission.identity import Identity

Stored = TypeVar("Stored", Disposition, Earlier)


def in_scope(
    options: Options, checks: Sequence[Check], scope: Scope, identity: Identity
) -> Options:
    """Return the options with this audit's ids, and without what is about other manufacturers."""
    if not (options.decisions or options.previous):
        return attrs.evolve(options, manufacturers=scope.names)
    finder = _Finder(checks, scope, identity)
    decisions = {subject_of(each): each for each in finder.own(options.decisions)}
    return attrs.evolve(
        options,
        manufacturers=scope.names,
        decisions=tuple(decisions.values()),
        previous=options.previous and tuple(finder.own(options.previous)),
    )


class _Finder:
    def __init__(self, checks: Sequence[Check], scope: Scope, identity: Identity) -> None:
        self._scope, self._identity = scope, identity
        self._checks: dict[tuple[str, str], list[Check]] = defaultdict(list)
        for check in checks:
            for id in {check.id, bare_id(check.id, check.manufacturer)}:
                self._checks[printable(id), check.quantity].append(check)

    def own(self, records: Sequence[Stored]) -> list[Stored]:
        found = []
        for record in records:
            owner = self._owner(record)
            check = self._check(record, owner)
            if self._scope.names and not self._is_own(record, owner, check):
                continue
            if check:
                found.append(attrs.evolve(record, id=check.id))
            elif owner and self._checks.get(subject_of(record)):
                # Its record is gone, and another manufacturer has one of the same id.
                found.append(attrs.evolve(record, id=f"{record.id} ({owner})"))
            else:
                found.append(record)
        return found

    def _owner(self, record: Stored) -> str | None:
        """Return the manufacturer of this submission that it names, in a field or in its id."""
        makers = self._identity.makers
        in_id = (name for name in makers.names if bare_id(record.id, name) != record.id)
        if record.manufacturer is None and record.id.endswith(")"):
            return next(in_id, None)
        return makers.named(record.manufacturer)

    def _check(self, record: Stored, owner: str | None) -> Check | None:
        id = printable(bare_id(record.id, owner))
        checks = self._checks.get((id, record.quantity), [])
        checks = [check for check in checks if owner is None or check.manufacturer in (owner, None)]
        if len(checks) > 1:
            checks = [check for check in checks if check.reported == record.reported]
        return checks[0] if len(checks) == 1 else None

    def _is_own(self, record: Stored, owner: str | None, check: Check | None) -> bool:
        scope = self._scope
        if not record.quantity:  # something to be supplied, which holds nobody's figures
            return True
        if owner or record.manufacturer:
            return owner in scope.names
        if not scope.has_strangers:
            return True
        # With other figures, it is either a decision that has lapsed or one about a stranger.
        shared = self._identity.is_anothers(record.id.partition("/")[0], scope.names)
        return check is not None and (check.reported == record.reported or not shared)
