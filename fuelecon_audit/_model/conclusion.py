"""What an audit concludes: its items, and the outcome that follows from them."""

from __future__ import annotations

from enum import StrEnum
from functools import cached_property

import attrs

from .checks import Trail
from .items import ComparisonItem, Item, Kind, Problem, SettledItem, Unanswered
from .keys import Key


class Outcome(StrEnum):
    """How far the submission has been proved."""

    NEEDS_ACTION = "needs_action"
    INCOMPLETE = "incomplete"
    VERIFIED = "verified"
    CALCULATED = "calculated"


@attrs.frozen
class Premise:
    """Something that the conclusion takes as given, or news that it must not leave out."""

    message: str
    is_news: bool = False
    about: frozenset[str] = frozenset()
    """The quantities that rest on it, if only some do. Without any of them, it is not said."""


@attrs.frozen(kw_only=True, eq=False)
class Conclusion:
    items: tuple[Item, ...]
    """Kind by kind, and the most important of each kind first."""
    values: int
    """How many were reported."""

    @cached_property
    def outcome(self) -> Outcome:
        if any(item.needs_action for item in self.open_items):
            return Outcome.NEEDS_ACTION
        if self.open_items:
            return Outcome.INCOMPLETE
        return Outcome.VERIFIED if self.values else Outcome.CALCULATED

    @cached_property
    def open_items(self) -> list[Item]:
        """A case can be closed exactly when there are none."""
        return [item for item in self.items if item.is_open]

    def of_kind(self, kind: Kind) -> list[Item]:
        """Return those that are open or accepted."""
        current = (item for item in self.items if not isinstance(item, SettledItem))
        return [item for item in current if item.kind is kind]

    def open_of_kind(self, kind: Kind) -> list[Item]:
        return [item for item in self.open_items if item.kind is kind]

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        """Those that have findings in this audit."""
        return tuple(item for item in self.items if isinstance(item, Problem))

    @property
    def open_problems(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.is_open]

    @property
    def comparisons(self) -> list[ComparisonItem]:
        found = (item for item in self.items if isinstance(item, ComparisonItem))
        return sorted(found, key=lambda item: item.number)

    @property
    def unanswered(self) -> list[Unanswered]:
        return [item for item in self.items if isinstance(item, Unanswered)]

    def curing(self, item: Unanswered) -> list[Item]:
        """Return the open amendments and claims by which alone its values pass."""
        keys = {entry.key for entry in item.entries if entry.held}

        def cures(trail: Trail) -> bool:
            if trail.amended:
                return any(key[1:] in trail.amended.cured for key in keys)
            return trail.claim is not None and not keys.isdisjoint(trail.claim.cured)

        own = (each for each in self.open_items if each.manufacturer == item.manufacturer)
        return [each for each in own if each.checks and cures(each.checks[0].trail)]

    @cached_property
    def unverified(self) -> int:
        """How many values were only screened, or not checked, and have not been accepted."""
        checks = (check for gap in self.open_of_kind(Kind.GAP) for check in gap.checks)
        return sum(not (check.accepted or check.trail.condition) for check in checks)

    @cached_property
    def item_of(self) -> dict[Key, Item]:
        """The open or accepted item that each value is part of."""
        current = (item for item in self.items if not isinstance(item, SettledItem))
        return {each.key: item for item in current for each in item.subjects}
