"""An audit as a whole: its options, its result, and what became of earlier findings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from pkgutil import resolve_name

import attrs

from .checks import FLAGGED, FLAGGED_WHEN_STRICT, Check, Disposition, Status, importance
from .conclusion import Conclusion, Outcome
from .copies import Copies
from .fuels import Approval, Range
from .history import Earlier, EarlierItem, NumberedItem, Progress
from .items import Item, Problem
from .law import Law, law_for
from .leads import Leads, Load
from .ledger import Account
from .notices import Notice
from .revisions import Changes, EarlierRound, SeenGroup
from .rules import Codes
from .superseded import Superseded
from .titles import Titles
from .version import __version__, release

_NOTEBOOK = "fuelecon_audit._output.notebook"
_EXIT_STATUSES = {Outcome.NEEDS_ACTION: 1, Outcome.INCOMPLETE: 3}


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
    previous_items: tuple[EarlierItem, ...] = ()
    numbered: tuple[NumberedItem, ...] = ()
    previous_loads: tuple[Load, ...] = attrs.field(default=(), repr=False)
    """Those of the earlier audit. They give leads, and decide nothing."""
    earlier: EarlierRound | None = attrs.field(default=None, repr=False)
    """What this round is compared with. A stored report has only the `changes` that were found."""
    changes: Changes = attrs.field(factory=Changes)
    columns: Mapping[str, str] = attrs.field(factory=dict)
    """For each of a laboratory's own headers, one of ours."""
    superseded: tuple[Superseded, ...] = ()
    """The rows of the files that a later round of their case replaced or withdrew."""
    confirmatory: int = 0
    """How many of the inputs, which come first, are the reviewer's own."""
    version: str = __version__
    """A stored report is repeated as the version that wrote it would have."""

    @property
    def law(self) -> Law:
        return law_for(self.edition, self.version)

    @property
    def decisions_change_values(self) -> bool:
        """A rejected claim and an official result do. A stored report may be from before that."""
        return release(self.version) >= (0, 4, 0)

    @property
    def flagged(self) -> frozenset[Status]:
        """The statuses of a finding."""
        return FLAGGED_WHEN_STRICT if self.strict else FLAGGED


@attrs.frozen(kw_only=True, eq=False)
class Context:
    """What lies behind a result. The product's own outputs read it; it is no part of the API."""

    options: Options
    conclusion: Conclusion
    leads: Callable[[], Leads]
    loads: tuple[Load, ...]
    records: Callable[[], Iterable[SeenGroup]]
    """Gives the digests that the next round is compared by."""
    codes: Codes
    contents: tuple[str, ...]
    """What each table holds, such as "19 tests"."""
    ledger: tuple[Account, ...]
    screens: Mapping[str, tuple[Range, ...]]
    exhibits: tuple[object, ...]
    """Records that topics give the reports besides checks and notices, such as a `Chain`."""
    files: tuple[bytes, ...]
    """The content of each of the result's inputs."""
    paths: tuple[Path, ...]
    """Of all that was read, in scope or not. No output may replace one."""
    fuel_names: Mapping[str, str]
    """Each fuel's name, by the key of each of its spellings and codes."""
    titles: Titles
    """What each of the fuels' columns holds, in words."""
    copies: Callable[[], Copies]
    """Gives the submitted sheets, as they may go back to the manufacturer."""
    private: tuple[str, ...] = ()
    """The files that hold rows from outside the scope, and that are not public."""


@attrs.frozen(kw_only=True, eq=False)
class Result:
    """All that an audit found."""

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

    @property
    def outcome(self) -> Outcome:
        """`needs_action`, `incomplete`, `verified` or `calculated`."""
        return self.context.conclusion.outcome

    @cached_property
    def items(self) -> tuple[Item, ...]:
        """All that wants a person's attention, or did in an earlier round, by number."""
        return tuple(sorted(self.context.conclusion.items, key=lambda item: item.number))

    @property
    def problems(self) -> tuple[Problem, ...]:
        """The findings, grouped by what is to be corrected. The most important come first."""
        return self.context.conclusion.problems

    @cached_property
    def findings(self) -> tuple[Check, ...]:
        """The checks that fail the audit or would without a disposition, most important first."""
        flagged = self.context.options.flagged
        return tuple(sorted([c for c in self.checks if c.status in flagged], key=importance))

    @property
    def exit_status(self) -> int:
        """0: no item is open. 1: one needs action. 2: nothing could be checked. 3: incomplete."""
        if self.summary.keys() <= {Status.NOT_CHECKED}:
            return 2
        return _EXIT_STATUSES.get(self.outcome, 0)

    def to_records(self) -> list[dict[str, object]]:
        """One flat dict for each check, ready for `pandas.DataFrame`."""
        records: list[dict[str, object]] = resolve_name(f"{_NOTEBOOK}:records")(self)
        return records

    def _repr_html_(self) -> str:
        return str(resolve_name(f"{_NOTEBOOK}:as_html")(self))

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


def as_used(plugin: PluginInfo, checks: Sequence[Check]) -> PluginInfo:
    """An approval that no row used may be another manufacturer's, and is nobody's business here."""
    if not plugin.approvals:
        return plugin
    used = {check.basis.fuel for check in checks if check.basis.plugin == plugin.name}
    approvals = {fuel: each for fuel, each in plugin.approvals.items() if fuel in used}
    return attrs.evolve(plugin, approvals=approvals)
