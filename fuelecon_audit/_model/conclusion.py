"""What an audit concludes: its outcome, its problems, its claims, and what it still needs."""

from __future__ import annotations

from enum import StrEnum

import attrs

from .checks import Check
from .rows import Cell


class Outcome(StrEnum):
    """How far the submission has been proved."""

    NEEDS_ACTION = "needs_action"
    INCOMPLETE = "incomplete"
    VERIFIED = "verified"
    CALCULATED = "calculated"


@attrs.frozen
class Root:
    """What is to be corrected. The product's own outputs read it; it is no part of the API."""

    cell: Cell | None
    """None when one mistake was made in several records."""
    cure: str
    """A sentence that says what to do."""


@attrs.frozen(eq=False)
class Problem:
    """One thing to correct, with every finding that follows from it."""

    number: int
    title: str
    checks: tuple[Check, ...] = attrs.field(repr=False)
    """They begin with the root."""
    root: Root = attrs.field(repr=False)

    @property
    def accepted(self) -> bool:
        return all(check.accepted for check in self.checks)


@attrs.frozen(eq=False)
class Need:
    """One thing to supply, with the values that it would unlock."""

    number: int
    what: str
    checks: tuple[Check, ...]


@attrs.frozen
class Premise:
    """Something that the conclusion takes as given, or news that it must not leave out."""

    message: str
    is_news: bool = False


@attrs.frozen(kw_only=True, eq=False)
class Conclusion:
    outcome: Outcome
    problems: tuple[Problem, ...]
    claims: dict[Check, int]
    """The largest effect first, each with its number. One that is a finding has its problem's."""
    needs: tuple[Need, ...]
    values: int
    """How many were reported."""
    unverified: int
    """How many of those were only screened, or not checked, and have not been accepted."""

    @property
    def open_problems(self) -> list[Problem]:
        return [problem for problem in self.problems if not problem.accepted]

    @property
    def plain_claims(self) -> list[Check]:
        """Those that are within their limits, and so are not problems."""
        in_problems = {problem.number for problem in self.problems}
        return [check for check, number in self.claims.items() if number not in in_problems]

    @property
    def open_claims(self) -> list[Check]:
        return [check for check in self.plain_claims if not check.accepted]

    @property
    def numbers(self) -> dict[Check, int]:
        """The number of the item that each check belongs to."""
        items: list[Problem | Need] = [*self.needs, *self.problems]
        return self.claims | {check: item.number for item in items for check in item.checks}
