"""Applying a reviewer's decisions to the values that they were made on, and to their items."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from .._model.checks import Check, Disposition, by_key
from .._model.history import Earlier
from .._model.items import Problem
from .._model.keys import Key
from .._model.notices import Notice
from .._model.numbers import plain_or
from .._model.results import Options
from .._model.text import counted
from .._submission.numbers import without_noise
from . import codes


class Decisions:
    """The decision that stands on each check, and a notice for each that does not apply."""

    def __init__(self, options: Options, checks: Sequence[Check]) -> None:
        self._flagged = options.flagged
        self._before: Mapping[Key, Earlier] = {each.key: each for each in options.previous or ()}
        self.given = {decision.key: decision for decision in options.decisions}
        self.standing: dict[Check, Disposition] = {}
        self.notices: list[Notice] = []
        quantities = {key.quantity for key in self.given}
        decided = by_key(checks, quantities)
        for key, decision in self.given.items():
            check = decided.get(key)
            why_not = self._why_it_does_not_apply(decision, check)
            if check and not why_not:
                self.standing[check] = decision
            elif not (self._is_no_longer_a_finding(key, check) or _was_supplied(decision, check)):
                self._remark(decision, why_not)

    def spread_over(self, problems: Iterable[Problem]) -> None:
        """A decision on the first check of a problem is the decision on all of it."""
        for problem in problems:
            root, *followers = problem.checks
            decision = self.standing.get(root)
            if decision is None or decision.carried:
                continue
            # A table of decisions on the earlier round may be given only with this one.
            may_be_from_before = self._is_as_before(root)
            unseen = 0
            for check in followers:
                own = self.standing.get(check)
                if own and not own.carried:
                    continue
                if may_be_from_before and not self._is_as_before(check):
                    unseen += own is None
                else:
                    self.standing[check] = inherited(decision, check)
            if unseen and decision.accepts:
                findings = counted(unseen, "finding")
                self._remark(decision, f"does not cover {findings} that its problem has gained")

    def _why_it_does_not_apply(self, decision: Disposition, check: Check | None) -> str:
        if check is None:
            whose = f" of {decision.manufacturer}" if decision.manufacturer else ""
            return f"matches no check{whose}"
        if change := next(_changes(decision, check), None):
            return f"has lapsed: {change}"
        if check.code is None:
            return "matches no finding: the value agrees"
        before = self._before.get(check.key)
        if decision.carried and before and check.status in self._flagged and not before.state:
            return "has lapsed: the value was not a finding then, and is one now"
        return ""

    def _is_no_longer_a_finding(self, key: Key, check: Check | None) -> bool:
        """The history then keeps the decision."""
        before = self._before.get(key)
        return bool(before and before.state) and not (check and check.status in self._flagged)

    def _is_as_before(self, check: Check) -> bool:
        before = self._before.get(check.key)
        if before is None or before.state != "open":
            return False
        return (before.reported, before.recomputed) == (check.reported, check.recomputed)

    def _remark(self, decision: Disposition, what: str) -> None:
        message = f"The decision on {decision.id}, {decision.quantity} {what}."
        self.notices.append(Notice(codes.DISPOSITION_UNUSED, message))


def _was_supplied(decision: Disposition, check: Check | None) -> bool:
    """A gap that was accepted may still be filled, and its decision is then just not needed."""
    return decision.carried and check is not None and check.code is None


def inherited(decision: Disposition, value: Check | Earlier) -> Disposition:
    """Return the decision as one on this value, which lapses when this value changes."""
    return attrs.evolve(
        decision,
        id=value.id,
        quantity=value.quantity,
        key=value.key,
        reported=value.reported,
        recomputed=value.recomputed,
        quoted=" ".join(value.trail.contents) if isinstance(value, Check) else "",
        inherited=True,
    )


def _changes(decision: Disposition, check: Check) -> Iterator[str]:
    """Yield what is no longer as it was when the decision was made."""
    pairs = [("reported", decision.reported, check.reported)]
    if decision.recomputed is not None or decision.saw_no_result:
        pairs.append(("recomputed", decision.recomputed, check.recomputed))
    for name, then, now in pairs:
        if (then and without_noise(then)) != (now and without_noise(now)):
            yield f"the {name} value was {plain_or(then)} and is now {plain_or(now)}"
    contents = check.trail.contents
    if decision.quoted and not all(content in decision.quoted for content in contents):
        yield f"it was about {decision.quoted}, and is now about {' '.join(contents)}"
