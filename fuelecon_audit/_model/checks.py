"""A verdict on one value. Every output renders these, and calculates nothing."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from .compared import Compared
from .formulas import NOWHERE, Formula, Scope
from .keys import Key
from .numbers import ZERO, percent
from .quantities import Condition, Quantity, Stake
from .rows import Cell, Obstacle, Row, Source
from .text import printable, quoted

# As for a row: mypy refuses any change to it, and it is made faster than one that is really frozen.
if TYPE_CHECKING:
    from attrs import frozen as _read_only
else:
    from attrs import define as _read_only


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
    inferred: tuple[str, ...] = ()
    """What we inferred, because the file does not state it: phrases such as "the fuel price"."""
    model_year: int | None = None
    """Where it decides which text of a section is cited."""
    screen: str = ""
    """What gives a screen's estimate, such as "its mpg implies"."""
    caveat: str = ""
    """Sentences that every check on this basis repeats."""
    later_law: str = ""
    """The one of them, if any, which says that the text which was applied has been replaced."""


NO_BASIS = Basis()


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
    """What the finding's cells held, each in quotes, where it has no number to lapse by."""
    response: str = ""
    """What the manufacturer said."""
    manufacturer: str | None = None
    key: Key = attrs.field(kw_only=True)
    carried: bool = attrs.field(default=False, kw_only=True)
    """It comes from the earlier audit, so it covers nothing that the reviewer had not seen then."""
    saw_no_result: bool = attrs.field(default=False, kw_only=True)
    """Its blank `recomputed` is what the reviewer saw, and was not just left out of a table."""
    inherited: bool = attrs.field(default=False, kw_only=True)
    """It was made on the first check of this one's problem."""

    @key.default
    def _as_named(self) -> Key:
        return Key(self.manufacturer, "", self.id, self.quantity)

    @property
    def accepts(self) -> bool:
        return self.decision == "accepted"


@attrs.frozen
class Impact:
    """What correcting a value would do to the labels that rest on it."""

    changes_label: bool | None
    """None when the effect could not be worked out."""
    on_labels: str = ""
    """With the tax. It is all that a report's first page has room for."""
    on_fleets: str = ""
    stake: Stake = Stake.OTHER

    @property
    def message(self) -> str:
        return f"{self.on_labels} {self.on_fleets}".strip()


@attrs.frozen
class Neighbourhood:
    """A test's fuel factor among those of the tests around it, in order, itself included."""

    factors: tuple[tuple[str, Decimal], ...]
    low: Decimal
    high: Decimal


class Change(NamedTuple):
    """What one result is with a claim, and without it."""

    key: Key
    name: str
    quantity: Quantity
    claimed: Decimal | None
    unclaimed: Decimal | None
    cures: bool
    """It passes with the claim, and is a finding without."""

    @property
    def rank(self) -> tuple[Stake, Decimal]:
        """Sorts the largest effect first."""
        if self.claimed is None or self.unclaimed is None:
            return self.quantity.stake, ZERO
        larger = max(abs(self.claimed), abs(self.unclaimed))
        return self.quantity.stake, -abs(self.claimed - self.unclaimed) / (larger or 1)


class Claim(NamedTuple):
    """A cell that changes what the law requires, and that no arithmetic can prove."""

    content: str
    document: str
    """What would support it."""
    effect: str
    """Sentences that give the results with it and without."""
    limit: str = ""
    """Sentences that set it beside what the law allows."""
    rank: tuple[Stake, Decimal] = (Stake.OTHER, ZERO)
    cured: frozenset[Key] = frozenset()
    """The values that pass only with it."""


class Doubt(NamedTuple):
    """Why a value was only screened, or could not be judged at all."""

    reason: str = ""
    """In words that other checks with the same reason share."""
    needs: tuple[str, ...] = ()
    """The inputs that would let it be recomputed."""
    obstacles: tuple[Obstacle, ...] = ()
    """Those that the finding names."""
    neighbourhood: Neighbourhood | None = None
    """The tests around it, where it is unlike them."""
    remark: str = ""
    """What can be said of the value all the same."""


class Lowering(NamedTuple):
    """A lawful lowering of a label's mpg, which the value that was judged did not follow."""

    lowered: tuple[Check, ...]
    """The nearest to that value is first."""
    unit: str
    """Theirs, as the label prints it: mpg, or MPGe."""
    counterpart: str
    """What must rise with it: CO2, or consumption."""


class Kinship(NamedTuple):
    """What ties a difference to other findings, where no formula shows it."""

    repeats: Hashable = None
    """A manufacturer's findings that have the same value here are one problem."""
    turns_on: str = ""
    """The column of its row whose finding, if there is one, this one follows from."""
    lowering: Lowering | None = None


class OutOfRange(NamedTuple):
    """A number that a condition doubts, and the limits that it was held to."""

    name: str
    """Its column or, for a result, its quantity."""
    value: Decimal
    low: Decimal
    high: Decimal


class Unmet(NamedTuple):
    """A condition of the law that is broken, or that the submission does not show to be met."""

    content: str
    """What is at fault. A decision lapses when it changes."""
    outside: tuple[OutOfRange, ...] = ()


class Amended(NamedTuple):
    """Evidence that changed after the reviewer saw it, in the manufacturer's favor."""

    content: str
    """The record's digest. A decision lapses when it changes."""
    title: str
    cured: frozenset[tuple[str, str, str]]
    """The keys, without their manufacturer, of the findings that went away only by it."""


class Revised(NamedTuple):
    """A value that was right on the data as submitted, and is not on the official results."""

    vehicle: str
    effect: str
    """Sentences on all that this vehicle's results revise, and on replacing its labels."""


_NO_DOUBT, _NO_KINSHIP = Doubt(), Kinship()


@_read_only(eq=False, weakref_slot=False)
class Trail:
    """How a check came about. The product's own outputs read it; it is no part of the API.

    An audit may have millions of matches, so what only one kind of verdict needs is in `detail`.
    """

    quantity: Quantity
    row: Row
    formula: Formula | None = None
    scope: Scope = NOWHERE
    finding: str = ""
    """The message, without the effect on a label or the caveats of the basis."""
    detail: Doubt | Kinship | Claim | Unmet | Amended | Compared | Revised | None = None

    @property
    def doubt(self) -> Doubt:
        return self.detail if type(self.detail) is Doubt else _NO_DOUBT

    @property
    def kinship(self) -> Kinship:
        return self.detail if type(self.detail) is Kinship else _NO_KINSHIP

    @property
    def claim(self) -> Claim | None:
        return self.detail if type(self.detail) is Claim else None

    @property
    def amended(self) -> Amended | None:
        return self.detail if type(self.detail) is Amended else None

    @property
    def compared(self) -> Compared | None:
        return self.detail if type(self.detail) is Compared else None

    @property
    def revised(self) -> Revised | None:
        return self.detail if type(self.detail) is Revised else None

    @property
    def condition(self) -> Condition | None:
        return self.quantity if isinstance(self.quantity, Condition) else None

    @property
    def cell(self) -> Cell:
        """Where the value that was judged stands."""
        own = self.scope.row
        holds = own is not None and self.quantity.column in self.scope.values
        return (own if own and holds else self.row).cell(self.quantity.column)

    @property
    def contents(self) -> tuple[str, ...]:
        """What each cell that is at fault holds. A decision lapses when one of them changes."""
        if isinstance(self.detail, Claim | Unmet | Amended):
            return (printable(quoted(self.detail.content)),)
        faulty = (o for o in self.doubt.obstacles if o.invalid and o.source and o.source.column)
        return tuple(printable(quoted("" if o.cell is None else o.cell)) for o in faulty)


@attrs.frozen(eq=False, weakref_slot=False)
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
    disposition: Disposition | None = None
    record: str = attrs.field(default="", repr=False)
    """The record's own name, where more was added to the id to tell it from another's."""
    printed_name: str = attrs.field(default="", repr=False)
    """What a document calls the record, where its id is not fit to print."""

    @property
    def key(self) -> Key:
        row = self.trail.row
        return Key(row.owner, row.table.kind, self.record or self.id, self.trail.quantity.name)

    @property
    def quantity(self) -> str:
        return self.trail.quantity.name

    @property
    def message(self) -> str:
        parts = (self.trail.finding, self.impact and self.impact.message, self.basis.caveat)
        return " ".join(part for part in parts if part)

    @property
    def source(self) -> Source:
        """Its row, with the column where a cell of that row is at fault."""
        row, obstacles = self.trail.row, self.trail.doubt.obstacles
        cell = obstacles[0].source if obstacles else None
        return cell if cell and row.holds(cell) else row.source()

    @property
    def neighbourhood(self) -> Neighbourhood | None:
        return self.trail.doubt.neighbourhood

    @property
    def manufacturer(self) -> str | None:
        return self.trail.row.owner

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
        if self.direction is None or not favored or self.trail.revised:
            return None
        return (self.direction == "higher") == (favored > 0)

    @property
    def claim(self) -> bool:
        """Whether it is about an approval, an exemption, a credit or an election."""
        return self.trail.claim is not None

    @property
    def accepted(self) -> bool:
        return self.disposition is not None and self.disposition.accepts


_Unfrozen = attrs.make_class(
    "_Unfrozen",
    {each.name: attrs.field(default=each.default) for each in attrs.fields(Check)},
    slots=True, weakref_slot=False, eq=False, repr=False,
)  # fmt: skip
_MATCH = Status.MATCH


def matching(id: str, trail: Trail, basis: Basis, reported: Decimal, recomputed: Decimal) -> Check:
    """Return the check of a value that agrees, of which an audit may have millions.

    A frozen class takes three times as long to fill in, so this one is frozen once it is full.
    """
    check: Check = _Unfrozen(id, trail, _MATCH, basis, reported, recomputed)
    check.__class__ = Check
    return check


def reworded(check: Check, finding: str, **changes: Any) -> Check:
    old = check.trail
    trail = Trail(old.quantity, old.row, old.formula, old.scope, finding, old.detail)
    return attrs.evolve(check, trail=trail, **changes)


def detailed(check: Check, detail: Doubt | Kinship) -> Check:
    return attrs.evolve(check, trail=attrs.evolve(check.trail, detail=detail))


def named(check: Check, name: str) -> Check:
    return check if name == check.id else attrs.evolve(check, printed_name=name)


def name_of(check: Check) -> str:
    return check.printed_name or check.id


def by_key(checks: Iterable[Check], quantities: Collection[str]) -> dict[Key, Check]:
    """Return only those of some quantities, since an audit may have millions."""
    if not quantities:
        return {}
    return {check.key: check for check in checks if check.trail.quantity.name in quantities}


def stake_of(check: Check) -> Stake:
    if check.trail.claim:
        return check.trail.claim.rank[0]
    return check.impact.stake if check.impact else check.trail.quantity.stake


def importance(check: Check) -> tuple[object, ...]:
    """Sorts first what changes a label, then what favors the manufacturer, then by size."""
    return check.accepted, *weight(check)


def weight(check: Check) -> tuple[object, ...]:
    """As `importance`, whatever a reviewer has decided."""
    return (
        check.status not in FLAGGED,
        not (check.impact and check.impact.changes_label),
        not check.favours_manufacturer,
        GRAVITY[check.status],
        -abs(check.difference_percent or ZERO),
    )


def is_lowered(check: Check) -> bool:
    """Whether it is a worse whole number, which a label may lawfully show."""
    is_whole = check.reported is not None and check.reported == check.reported.to_integral()
    return check.trail.quantity.voluntary and is_whole and check.favours_manufacturer is False
