"""An item: one thing that wants a person's attention, with a number that lasts the whole case."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum

import attrs

from .checks import Check, Disposition
from .compared import Compared
from .history import Progress
from .quantities import Condition
from .rows import Cell


class Kind(StrEnum):
    PROBLEM = "problem"
    CLAIM = "claim"
    GAP = "gap"
    AMENDMENT = "amendment"
    CONFIRMATION = "confirmation"


class State(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"
    SETTLED = "settled"


@attrs.frozen(eq=False)
class Item:
    """One of any `Kind`. An item that was rejected is still open."""

    number: int
    title: str
    checks: tuple[Check, ...] = attrs.field(repr=False)
    kind: Kind = attrs.field(default=Kind.PROBLEM, kw_only=True)

    @property
    def subjects(self) -> Sequence[Check | Progress]:
        """The values that its decision is about."""
        return self.checks

    @property
    def manufacturer(self) -> str | None:
        return self.subjects[0].key.manufacturer if self.subjects else None

    @property
    def condition(self) -> Condition | None:
        """The condition of the law that it is about, if it is about one."""
        return self.checks[0].trail.condition if self.checks else None

    @property
    def state(self) -> State:
        is_accepted = self.subjects and all(each.accepted for each in self.subjects)
        return State.ACCEPTED if is_accepted else State.OPEN

    @property
    def accepted(self) -> bool:
        return self.state is State.ACCEPTED

    @property
    def is_open(self) -> bool:
        return self.state is State.OPEN

    @property
    def disposition(self) -> Disposition | None:
        """Its one decision. An acceptance of only a part of it is none."""
        made = (each.disposition for each in self.subjects if each.disposition)
        return next((each for each in made if each.accepts == self.accepted), None)

    @property
    def needs_action(self) -> bool:
        """Whether the submission cannot stand as it is."""
        if not self.is_open:
            return False
        if self.kind in (Kind.CLAIM, Kind.AMENDMENT):
            return self.disposition is not None and self.disposition.decision == "rejected"
        return self.kind is Kind.PROBLEM


@attrs.frozen(eq=False)
class ComparisonItem(Item):
    """A vehicle's tests on one cycle. Accepting any decides it, as does rejecting the vehicle."""

    @property
    def compared(self) -> Compared:
        assert self.checks[0].trail.compared is not None
        return self.checks[0].trail.compared

    @property
    def state(self) -> State:
        is_decided = self.compared.is_rejected or any(check.accepted for check in self.checks)
        return State.ACCEPTED if is_decided else State.OPEN


@attrs.frozen
class Root:
    """What is to be corrected. The product's own outputs read it; it is no part of the API."""

    cell: Cell | None
    """None when one mistake was made in several records."""
    fact: str
    cure: str
    """What to do, in the imperative."""
    guess: str = ""
    """What may have gone wrong. It is never sent to the manufacturer."""
    inputs: Sequence[Cell] = ()
    """Those that are as likely to be wrong as `cell` is."""
    alike: int | None = None
    """How many of its checks, which come first, differ in one column. The rest go with them."""

    @property
    def advice(self) -> str:
        return f"{self.guess} {self.cure}".strip()


@attrs.frozen(eq=False)
class Problem(Item):
    """One thing to correct, with every finding that follows from it. The root comes first."""

    root: Root = attrs.field(repr=False)


@attrs.frozen(eq=False)
class Unanswered(Item):
    """An earlier problem that was not corrected: its values are gone, or pass by something new.

    Its `checks` are those of its values that are still there.
    """

    entries: tuple[Progress, ...] = attrs.field(repr=False)

    @property
    def subjects(self) -> Sequence[Progress]:
        return self.entries


@attrs.frozen(eq=False)
class SettledItem(Item):
    """An item of an earlier round that wants nothing more."""

    how: str
    owner: str | None = attrs.field(repr=False)

    @property
    def manufacturer(self) -> str | None:
        return self.owner

    @property
    def state(self) -> State:
        return State.SETTLED

    @property
    def disposition(self) -> None:
        return None
