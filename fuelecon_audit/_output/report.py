"""What the PDF and the HTML page say, as data for their templates."""

from __future__ import annotations

import datetime
import hashlib
import os
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from .._model.checks import Check, Notice, Status
from .._model.editions import EDITIONS
from .._model.results import PluginInfo, Result
from .._model.rules import Rule
from .._model.text import listed
from .._model.version import __version__
from .._regulation.emission_tests.quantities import CONFIRMATION, PHASES
from .._regulation.fleets.exhibit import FleetExhibit
from .._regulation.labels.chains import MOST_CHAINS, Chain, Chains
from .._regulation.model_types.checks import SALES_FRACTION
from ..errors import OutputError
from . import wording
from .explanation import has_working
from .json_results import json_pieces

T = TypeVar("T")

MOST_FINDINGS = 2000
MOST_WORKED = 50
MOST_ROWS = 100
_ON_PAGE_ONE = 7
_MOST_SCREENS = 3


class Cover(NamedTuple):
    title: str | None
    reviewer: str | None
    case: str | None
    marking: str | None


class Capped(Generic[T]):
    """The start of a list, and how many were left out, which the page must then say."""

    def __init__(self, items: Iterable[T], most: int, total: int = 0) -> None:
        everything = list(items)
        self.shown, self.total = everything[:most], total or len(everything)
        self.left_out = self.total - len(self.shown)


class Reason(NamedTuple):
    """Checks that were screened, or not checked, for one reason."""

    status: Status
    rule: Rule
    scopes: list[str]
    detail: str
    checks: list[Check]


class Report:
    version = __version__
    in_full = 150
    """How many findings the PDF gives with their whole message."""

    def __init__(self, result: Result, cover: Cover) -> None:
        self.result, self.cover, self.options = result, cover, result.context.options
        self.title = cover.title or "Fuel economy audit"
        self.created = _now()
        self.headline, self.coverage = wording.headline(result), wording.coverage(result)
        self.scope, self.standing = wording.scope(result), wording.standing(result)
        self.history = Capped(result.history or (), MOST_FINDINGS)
        self.findings = Capped(result.findings, MOST_FINDINGS)
        room = _ON_PAGE_ONE - len(self.alerts.shown)
        self.leading = list(islice(self.alike, room))
        self.numbers = {check: number for number, check in enumerate(self.findings.shown, 1)}

    @cached_property
    def alike(self) -> dict[Check, list[Check]]:
        """Each open finding, with any others that come from the same bad cell."""
        groups: dict[object, list[Check]] = defaultdict(list)
        for check in self.findings.shown:
            if not check.accepted:
                invalid = check.status is Status.INVALID and check.trail.obstacles
                groups[invalid or check].append(check)
        return {checks[0]: checks for checks in groups.values()}

    @cached_property
    def results(self) -> bytes:
        return "".join(json_pieces(self.result)).encode()

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.results).hexdigest()

    def _having(self, *statuses: Status) -> list[Check]:
        return [check for check in self.result.checks if check.status in statuses]

    @cached_property
    def submitters(self) -> str:
        names = Counter(filter(None, (check.manufacturer for check in self.result.checks)))
        return listed((name for name, _ in names.most_common()), most=4) or "Not stated"

    @cached_property
    def contents(self) -> str:
        text = listed(self.result.context.contents)
        years = sorted(filter(None, {c.trail.row.get("model_year") for c in self.result.checks}))
        if years[1:]:
            return f"{text}; model years {years[0]} to {years[-1]}"
        return f"{text}; model year {years[0]}" if years else text

    @cached_property
    def alerts(self) -> Capped[Notice]:
        return Capped(wording.alerts(self.result), 3)

    @cached_property
    def notices(self) -> Capped[Notice]:
        return Capped(
            dict.fromkeys([*wording.alerts(self.result), *self.result.notices]), MOST_ROWS
        )

    @cached_property
    def worked(self) -> Capped[Check]:
        """One specimen of each third-party equation, each discrepancy, and the worst screens."""
        theirs = {plugin.name for plugin in self.result.plugins if plugin.third_party}
        specimens: dict[object, Check] = {}
        for check in self.result.checks if theirs else ():
            if (
                check.basis.plugin in theirs
                and check.trail.formula
                and check.recomputed is not None
            ):
                specimens.setdefault((check.basis.fuel, check.quantity), check)
        wrong = [
            c for c in self.result.findings if c.status is Status.DISCREPANCY and c.trail.formula
        ]
        screened = [c for c in self.result.findings if c.status is Status.IMPLAUSIBLE]
        chosen = dict.fromkeys([*specimens.values(), *wrong, *screened[:_MOST_SCREENS]])
        return Capped(filter(has_working, chosen), MOST_WORKED)

    @cached_property
    def neighbourhoods(self) -> Capped[Check]:
        return Capped((check for check in self.findings.shown if check.neighbourhood), 12)

    @cached_property
    def chains(self) -> Capped[Chain]:
        every = self.exhibits(Chains)
        shown = (chain for chains in every for chain in chains.shown)
        return Capped(shown, MOST_CHAINS, sum(chains.total for chains in every))

    @cached_property
    def fleets(self) -> Capped[FleetExhibit]:
        return Capped(self.exhibits(FleetExhibit), 12)

    def exhibits(self, kind: type[T]) -> list[T]:
        return [each for each in self.result.context.exhibits if isinstance(each, kind)]

    @cached_property
    def minor(self) -> Capped[Check]:
        statuses = [Status.PERMITTED]
        if not self.options.strict:
            statuses.append(Status.WITHIN_ROUNDING)
        return Capped(self._having(*statuses), len(self.result.checks))

    @cached_property
    def minor_counts(self) -> list[tuple[Status, Counter[str]]]:
        """For each status, how many values of each quantity have it."""
        counts: dict[Status, Counter[str]] = defaultdict(Counter)
        for check in self.minor.shown:
            counts[check.status][check.trail.quantity.title] += 1
        return list(counts.items())

    @cached_property
    def confirmations(self) -> Capped[Check]:
        checks = (c for c in self._having(Status.COMPUTED) if c.trail.quantity is CONFIRMATION)
        return Capped(sorted(checks, key=lambda check: check.code or ""), MOST_ROWS)

    @cached_property
    def computed(self) -> Capped[Check]:
        checks = [c for c in self._having(Status.COMPUTED) if c.trail.quantity is not CONFIRMATION]
        checks.sort(key=lambda check: check.trail.quantity is SALES_FRACTION)
        # They are the point of an audit that reported nothing, and an aside in any other.
        return Capped(checks, 12 if any(c.reported for c in self.result.checks) else MOST_ROWS)

    @cached_property
    def reasons(self) -> Capped[Reason]:
        groups: dict[tuple[Status, str, str], list[Check]] = defaultdict(list)
        for check in self._having(Status.PLAUSIBLE, Status.NOT_CHECKED):
            groups[check.status, check.code or "", check.trail.reason].append(check)
        reasons = [
            Reason(status, self.result.context.codes.rules[code], _scopes(checks), detail, checks)
            for (status, code, detail), checks in groups.items()
        ]
        return Capped(sorted(reasons, key=lambda r: (r.status, -len(r.checks))), MOST_ROWS)

    @cached_property
    def citations(self) -> dict[tuple[str, str], Counter[str]]:
        """For each plugin and edition, how many checks applied each rule. The host's come last."""
        uses: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for check in self.result.checks:
            basis = check.basis
            if basis.citation and check.status is not Status.NOT_CHECKED:
                uses[basis.plugin or "", basis.edition or ""][basis.citation] += 1
        return {each: uses[each] for each in sorted(uses, key=lambda each: (not each[0], each))}

    @cached_property
    def editions(self) -> dict[str, str]:
        used = {edition for _, edition in self.citations}
        return {name: text for name, text in EDITIONS.items() if name in used}

    @cached_property
    def unconfirmed(self) -> list[tuple[str, int]]:
        doubts = Counter(doubt for check in self.result.checks for doubt in check.basis.unconfirmed)
        return sorted(doubts.items())

    @cached_property
    def plugins(self) -> list[PluginInfo]:
        """Those that answered, and every third party's."""
        used = {check.basis.plugin for check in self.result.checks}
        return [p for p in self.result.plugins if p.name in used or p.third_party or p.error]

    @cached_property
    def screens(self) -> dict[str, str]:
        """Our own ranges, for each fuel whose values were screened."""
        checks = self._having(Status.PLAUSIBLE, Status.IMPLAUSIBLE)
        screened = {check.basis.fuel for check in checks if check.quantity != PHASES.name}
        return {
            fuel: "; ".join(f"{each.name} {each.low} to {each.high}" for each in ranges)
            for fuel, ranges in self.result.context.screens.items()
            if fuel in screened and ranges
        }

    @cached_property
    def codes(self) -> list[Rule]:
        codes = {check.code for check in self.findings.shown}
        return [rule for code, rule in self.result.context.codes.rules.items() if code in codes]


def _scopes(checks: Iterable[Check]) -> list[str]:
    """Each fuel and quantity among them, the commonest first."""
    names = Counter(f"{c.basis.fuel or ''} {c.trail.quantity.title}".strip() for c in checks)
    return [name for name, _ in names.most_common()]


def _now() -> datetime.datetime:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return (
            datetime.datetime.fromtimestamp(int(epoch), datetime.UTC)
            if epoch
            else datetime.datetime.now(datetime.UTC)
        )
    except (ValueError, OverflowError, OSError):
        raise OutputError(
            "SOURCE_DATE_EPOCH is not a number of seconds. Correct or unset it."
        ) from None
