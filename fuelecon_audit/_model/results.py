"""What an audit finds. Every output renders these records and calculates nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from .formulas import NOWHERE, Formula, Scope
from .fuels import Approval, Range
from .ledger import Account
from .numbers import ZERO, percent
from .quantities import Quantity
from .rows import Obstacle, Row, Source
from .rules import Codes


class Status(StrEnum):
    """The verdicts, gravest first."""

    DISCREPANCY = "discrepancy"
    INVALID = "invalid"
    IMPLAUSIBLE = "implausible"
    WITHIN_ROUNDING = "within_rounding"
    PERMITTED = "permitted"
    MATCH = "match"
    PLAUSIBLE = "plausible"
    COMPUTED = "computed"
    NOT_CHECKED = "not_checked"


GRAVITY = {status: rank for rank, status in enumerate(Status)}
FLAGGED = frozenset({Status.DISCREPANCY, Status.INVALID, Status.IMPLAUSIBLE})
FLAGGED_WHEN_STRICT = FLAGGED | {Status.WITHIN_ROUNDING, Status.NOT_CHECKED}


@attrs.frozen(kw_only=True, eq=False)
class Basis:
    """What a verdict rests on. Rows of one case share one record."""

    citation: str | None = None
    edition: str | None = None
    plugin: str | None = None
    fuel: str | None = None
    unit: str | None = None
    unconfirmed: tuple[str, ...] = ()
    model_year: int | None = None
    """Where it decides which text of a section is cited."""
    caveat: str = ""
    """Sentences that every check on this basis repeats."""


@attrs.frozen
class Disposition:
    """A reviewer's decision on a finding, as the values stood when it was made."""

    id: str
    quantity: str
    reported: Decimal | None
    recomputed: Decimal | None
    decision: str
    reason: str
    reviewer: str
    quoted: str = ""
    """The bad cells that the finding quoted, which have no number to lapse by."""
    response: str = ""
    """What the manufacturer said."""


@attrs.frozen(kw_only=True)
class Earlier:
    """A value as an earlier audit left it."""

    id: str
    quantity: str
    status: str
    reported: Decimal | None = None
    recomputed: Decimal | None = None
    manufacturer: str | None = None
    state: str = ""
    """`open` for a finding, or what had become of one before. Blank if it was not questioned."""
    disposition: Disposition | None = None


@attrs.frozen(kw_only=True)
class Progress:
    """What has become of a finding since the earlier audit."""

    id: str
    quantity: str
    state: str
    """`new`, `open`, `corrected` or `withdrawn`."""
    message: str
    earlier: Earlier | None = None
    disposition: Disposition | None = None

    @property
    def needs_action(self) -> bool:
        accepted = self.disposition is not None and self.disposition.decision == "accepted"
        return self.state != "corrected" and not accepted


@attrs.frozen
class Impact:
    """What correcting a value would do to the labels that rest on it."""

    changes_label: bool | None
    """None when the effect could not be worked out."""
    message: str


@attrs.frozen
class Neighbourhood:
    """A test's fuel factor among those of the tests around it, in order, itself included."""

    factors: tuple[tuple[str, Decimal], ...]
    low: Decimal
    high: Decimal


class Trail(NamedTuple):
    """How a check came about. The product's own outputs read it; it is no part of the API."""

    quantity: Quantity
    row: Row
    formula: Formula | None = None
    scope: Scope = NOWHERE
    finding: str = ""
    """The message, without the effect on a label or the caveats of the basis."""
    obstacles: tuple[Obstacle, ...] = ()
    """Those that the finding names."""
    reason: str = ""
    """Why it is not verified, in words that other checks with the same reason share."""


@attrs.frozen(eq=False)
class Check:
    """The verdict on one quantity of one record."""

    id: str
    trail: Trail = attrs.field(repr=False)
    status: Status
    basis: Basis = attrs.field(repr=False)
    reported: Decimal | None = None
    recomputed: Decimal | None = None
    code: str | None = None
    low: Decimal | None = None
    high: Decimal | None = None
    causes: tuple[str, ...] = ()
    impact: Impact | None = None
    neighbourhood: Neighbourhood | None = attrs.field(default=None, repr=False)
    disposition: Disposition | None = None
    quantity: str = attrs.field(init=False)

    @quantity.default
    def _name(self) -> str:
        return self.trail.quantity.name

    @property
    def message(self) -> str:
        parts = (self.trail.finding, self.impact and self.impact.message, self.basis.caveat)
        return " ".join(part for part in parts if part)

    @property
    def source(self) -> Source:
        """Its row, with the column where a cell of that row is at fault."""
        row, obstacles = self.trail.row, self.trail.obstacles
        cell = obstacles[0].source if obstacles else None
        return cell if cell and row.holds(cell) else row.source()

    @property
    def manufacturer(self) -> str | None:
        name: str | None = self.trail.row.get("manufacturer")
        return name

    @property
    def cycle(self) -> str | None:
        name: str | None = self.trail.row.get("cycle")
        return name

    @property
    def _expected(self) -> Decimal | None:
        """What the reported value is measured from: the result, or a screen's nearer end."""
        if self.recomputed is not None or self.reported is None:
            return self.recomputed
        if self.low is None or self.high is None:
            return None
        return min(max(self.reported, self.low), self.high)

    @property
    def direction(self) -> str | None:
        """`higher` or `lower`: where the reported value lies. None when it does not differ."""
        reported, expected = self.reported, self._expected
        if reported is None or expected is None or reported == expected:
            return None
        if self.status in (Status.MATCH, Status.PLAUSIBLE):
            return None
        return "higher" if reported > expected else "lower"

    @property
    def difference_percent(self) -> Decimal | None:
        if self.direction is None or self.reported is None or not self._expected:
            return None
        return percent(self.reported, self._expected)

    @property
    def favours_manufacturer(self) -> bool | None:
        """None when there is no difference, or the quantity has no better side."""
        favored = self.trail.quantity.measure.favored
        if self.direction is None or not favored:
            return None
        return (self.direction == "higher") == (favored > 0)

    @property
    def accepted(self) -> bool:
        return self.disposition is not None and self.disposition.decision == "accepted"


def reworded(check: Check, finding: str, **changes: Any) -> Check:
    return attrs.evolve(check, trail=check.trail._replace(finding=finding), **changes)


def importance(check: Check) -> tuple[object, ...]:
    """Sorts first what changes a label, then what favors the manufacturer, then by size."""
    return (
        check.accepted,
        check.status not in FLAGGED,
        not (check.impact and check.impact.changes_label),
        not check.favours_manufacturer,
        GRAVITY[check.status],
        -abs(check.difference_percent or ZERO),
    )


@attrs.frozen
class Notice:
    """A remark that is not a verdict."""

    code: str
    message: str


class General(Notice):
    """A notice about a public file as a whole, which holds no one manufacturer's data."""

    __slots__ = ()


class Aside(Notice):
    """A notice that stays off page one, whatever its code."""

    __slots__ = ()


@attrs.frozen
class InputFile:
    name: str
    sha256: str


@attrs.frozen(kw_only=True)
class PluginInfo:
    name: str
    version: str
    distribution: str
    third_party: bool
    fuels: tuple[str, ...] = ()
    hooks: tuple[str, ...] = ()
    approvals: Mapping[str, Approval] = attrs.field(factory=dict)
    error: str | None = None


class ChainLink(NamedTuple):
    depth: int
    """0 for the label, and one more for each level of averaging beneath it."""
    level: str
    name: str
    share: Decimal | None
    city: Decimal | None
    highway: Decimal | None


class Chain(NamedTuple):
    """How a model type's label follows from its tests: each link after those that it averages."""

    model_type: str
    links: tuple[ChainLink, ...]


class Chains(NamedTuple):
    shown: tuple[Chain, ...]
    total: int


@attrs.frozen(kw_only=True)
class Options:
    """Everything besides the input that decides an audit's results."""

    edition: str | None = None
    strict: bool = False
    third_party: bool = True
    use: Mapping[str, str] = attrs.field(factory=dict)
    decisions: tuple[Disposition, ...] = ()
    manufacturers: tuple[str, ...] = ()
    previous: tuple[Earlier, ...] | None = None


@attrs.frozen(kw_only=True, eq=False)
class Context:
    """What lies behind a result. The product's own outputs read it; it is no part of the API."""

    options: Options
    codes: Codes
    contents: tuple[str, ...]
    """What each table holds, such as "19 tests"."""
    ledger: tuple[Account, ...]
    screens: Mapping[str, tuple[Range, ...]]
    exhibits: tuple[object, ...]
    """Records that topics give the reports besides checks and notices, such as a `Chain`."""
    files: tuple[tuple[Path | None, bytes], ...]
    private: tuple[str, ...] = ()
    """The files that hold rows from outside the scope, and that are not public."""


@attrs.frozen(kw_only=True, eq=False)
class Result:
    """The outcome of an audit."""

    checks: tuple[Check, ...] = attrs.field(repr=False)
    notices: tuple[Notice, ...] = attrs.field(repr=False)
    inputs: tuple[InputFile, ...]
    plugins: tuple[PluginInfo, ...] = attrs.field(repr=False)
    context: Context = attrs.field(repr=False)
    history: tuple[Progress, ...] | None = attrs.field(default=None, repr=False)
    """Each finding of this audit or of the previous one, if one was given."""
    summary: Mapping[str, int] = attrs.field(init=False)
    """How many checks have each status."""

    @summary.default
    def _count(self) -> Mapping[str, int]:
        counts = Counter([check.status for check in self.checks])
        return {status.value: counts[status] for status in Status if counts[status]}

    @cached_property
    def findings(self) -> tuple[Check, ...]:
        """The checks that fail the audit or would without a disposition, most important first."""
        flagged = FLAGGED_WHEN_STRICT if self.context.options.strict else FLAGGED
        return tuple(sorted([c for c in self.checks if c.status in flagged], key=importance))

    @property
    def exit_status(self) -> int:
        """0: nothing needs action. 1: something does. 2: nothing at all could be checked."""
        if self.summary.keys() <= {Status.NOT_CHECKED}:
            return 2
        pending = any(each.needs_action for each in self.history or ())
        return int(pending or any(not check.accepted for check in self.findings))

    def find(self, id: str, quantity: str | None = None) -> list[Check]:
        """The checks of the record with this id or, failing that, of those whose ids contain it."""
        checks = [c for c in self.checks if quantity in (None, c.quantity, c.trail.quantity.title)]
        part = id.casefold()
        rules: tuple[Callable[[str], bool], ...] = (
            lambda name: name == id,
            # A test's phases, a vehicle's configurations, or the Guide's rows for a carline.
            lambda name: name.startswith((f"{id}/", f"{id} [")),
            lambda name: part in name.casefold(),
        )
        return next(filter(None, ([c for c in checks if fits(c.id)] for fits in rules)), [])
