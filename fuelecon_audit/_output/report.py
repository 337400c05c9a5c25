"""What the PDF and the HTML page say, as data for their templates."""

from __future__ import annotations

import datetime
import hashlib
import os
from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple, TypeVar

from .._model.checks import Check, Status, name_of
from .._model.editions import EDITIONS
from .._model.history import Progress
from .._model.items import Item, Kind
from .._model.keys import Key
from .._model.leads import Leads
from .._model.notices import Notice
from .._model.results import PluginInfo, Result, as_used
from .._model.rules import Rule
from .._model.text import listed
from .._model.version import __version__
from .._regulation.emission_tests.quantities import CONFIRMATION, PHASES
from .._regulation.fleets.exhibit import FleetExhibit
from .._regulation.labels.chains import MOST_CHAINS, Chain, Chains
from .._regulation.model_types.checks import SALES_FRACTION
from .._store.case_state import CaseState
from .._store.json_results import json_pieces
from .._words import outcome
from .._words.checks import names_by_key
from .._words.items import Section, sections
from ..errors import OutputError
from .capped import Capped
from .case_history import Event, events
from .correlation import correlations
from .explanation import has_working
from .load_chart import LoadChart, load_chart

T = TypeVar("T")

MOST_FINDINGS = 2000
MOST_WORKED = 25
MOST_ROWS = 100
_MOST_EVENTS = 1000
_FEW_VALUES = 2
_MOST_SCREENS = 3
_ROOM_FOR_ITEMS, _LEAST_ROOM = 10, 2


class Cover(NamedTuple):
    title: str | None
    reviewer: str | None
    case: str | None
    marking: str | None


class Reason(NamedTuple):
    """Values that were screened, or not checked, for one reason."""

    text: str
    checks: list[Check]
    items: list[int]
    """The gaps that they make up. There is none if nothing that was reported rests on them."""

    @property
    def scopes(self) -> list[str]:
        """Each fuel and quantity among them, the commonest first."""
        names = Counter(
            f"{check.basis.fuel or ''} {check.trail.quantity.title}".strip().replace("_", " ")
            for check in self.checks
        )
        return [name for name, _ in names.most_common()]


class Report:
    version = __version__
    in_full = 150
    """How many problems the PDF gives with their whole message."""

    def __init__(self, result: Result, cover: Cover) -> None:
        self.result, self.cover, self.options = result, cover, result.context.options
        self.conclusion = conclusion = result.context.conclusion
        self.is_calculation = outcome.is_calculation(result) and not conclusion.problems
        usual = "Fuel economy calculation" if self.is_calculation else "Fuel economy audit"
        self.title = cover.title or usual
        self.created = _now()
        self.headline, self.coverage = outcome.headline(result), outcome.coverage(result)
        self.scope, self.standing = outcome.scope(result), outcome.standing(result)
        self.history = Capped(result.history or (), MOST_FINDINGS)
        self.findings = Capped(result.findings, MOST_FINDINGS)
        self.problems = Capped(conclusion.problems, MOST_FINDINGS)
        self.claims = Capped(conclusion.of_kind(Kind.CLAIM), MOST_FINDINGS)
        self.amendments = Capped(conclusion.of_kind(Kind.AMENDMENT), MOST_FINDINGS)
        self.comparisons = Capped(conclusion.comparisons, MOST_ROWS)
        self.correlations = correlations(conclusion.comparisons)
        self.sections = sections(conclusion)

    @cached_property
    def names(self) -> dict[Key, str]:
        return names_by_key(self.result)

    @cached_property
    def leads(self) -> Leads:
        return self.result.context.leads()

    @cached_property
    def premises(self) -> list[str]:
        return outcome.premises(self.result)

    @cached_property
    def model_years(self) -> list[int]:
        return sorted(filter(None, {c.trail.row.get("model_year") for c in self.result.checks}))

    @cached_property
    def by_manufacturer(self) -> list[tuple[str, int, int]]:
        """Each one that has open problems, with their number and that of their findings."""
        problems: dict[str, list[int]] = defaultdict(list)
        for problem in self.conclusion.open_problems:
            problems[problem.checks[0].manufacturer or ""].append(len(problem.checks))
        counts = ((name, len(sizes), sum(sizes)) for name, sizes in problems.items())
        return sorted(counts, key=lambda each: (-each[1], each[0]))

    @cached_property
    def calculated(self) -> Capped[tuple[str, list[Check]]]:
        """Each record with its computed values, those of fleets and labels first."""
        records: dict[str, list[Check]] = defaultdict(list)
        for check in sorted(self._having(Status.COMPUTED), key=lambda c: c.trail.quantity.stake):
            if check.recomputed is not None and check.trail.quantity is not SALES_FRACTION:
                records[name_of(check)].append(check)
        return Capped(records.items(), MOST_ROWS)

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
        text, years = listed(self.result.context.contents), self.model_years
        if len(years) > 1:
            return f"{text}; model years {years[0]} to {years[-1]}"
        return f"{text}; model year {years[0]}" if years else text

    @cached_property
    def alerts(self) -> Capped[Notice]:
        return Capped(outcome.alerts(self.result), 3)

    @cached_property
    def notices(self) -> Capped[Notice]:
        return Capped(
            dict.fromkeys([*outcome.alerts(self.result), *self.result.notices]), MOST_ROWS
        )

    @cached_property
    def worked(self) -> Capped[Check]:
        """The root of each problem, and one specimen of each third-party equation."""
        theirs = {plugin.name for plugin in self.result.plugins if plugin.third_party}
        specimens: dict[object, Check] = {}
        for check in self.result.checks:
            if (
                check.basis.plugin in theirs
                and check.trail.formula
                and check.recomputed is not None
            ):
                specimens.setdefault((check.basis.fuel, check.quantity), check)
        roots = [problem.checks[0] for problem in self.conclusion.problems]
        wrong = [check for check in roots if check.status is Status.DISCREPANCY]
        screened = [check for check in roots if check.status is Status.IMPLAUSIBLE]
        chosen = dict.fromkeys([*specimens.values(), *wrong, *screened[:_MOST_SCREENS]])
        return Capped(filter(has_working, chosen), MOST_WORKED)

    @cached_property
    def specimens(self) -> list[Check]:
        """Those of the worked calculations that belong to no problem."""
        if self.is_calculation:
            values = [check for _, checks in self.calculated.shown for check in checks]
            return list(filter(has_working, values)) if len(values) <= _FEW_VALUES else []
        roots = {problem.checks[0] for problem in self.conclusion.problems}
        return [check for check in self.worked.shown if check not in roots]

    @cached_property
    def neighbourhoods(self) -> Capped[Check]:
        return Capped((check for check in self.findings.shown if check.neighbourhood), 12)

    @cached_property
    def chains(self) -> Capped[Chain]:
        every = self.exhibits(Chains)
        shown = (chain for chains in every for chain in chains.shown)
        return Capped(shown, MOST_CHAINS, sum(chains.total for chains in every))

    @cached_property
    def all_fleets(self) -> list[FleetExhibit]:
        return self.exhibits(FleetExhibit)

    @cached_property
    def fleets(self) -> Capped[FleetExhibit]:
        return Capped(self.all_fleets, 12)

    @cached_property
    def first_page(self) -> list[tuple[Section, list[Item]]]:
        """Each section that has open items, with as many of them as there is room for."""
        waiting = [(each, [i for i in each.items if i.is_open]) for each in self.sections]
        waiting = [(section, items) for section, items in waiting if items]
        room = _ROOM_FOR_ITEMS // max(len(waiting), 1)
        return [(section, items[: max(room, _LEAST_ROOM)]) for section, items in waiting]

    @property
    def has_more_items(self) -> bool:
        """Whether the first page leaves any out."""
        return sum(len(items) for _, items in self.first_page) < len(self.conclusion.items)

    def number_of(self, entry: Progress) -> int | None:
        """Return that of the item which it is part of or, once corrected, was."""
        item = None if entry.state == "corrected" else self.conclusion.item_of.get(entry.key)
        numbered = item or entry.earlier
        return numbered.number if numbered else None

    @cached_property
    def load_chart(self) -> LoadChart | None:
        return load_chart(self.result.context.loads)

    @cached_property
    def case_history(self) -> Capped[Event]:
        """The latest, if there are too many."""
        return Capped(self.events[-_MOST_EVENTS:], _MOST_EVENTS, len(self.events))

    @cached_property
    def events(self) -> list[Event]:
        """Only the audit of a case has any."""
        return [e for case in self.exhibits(CaseState) for e in events(case.entries, self.result)]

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
        retests = (check for check in checks if not check.trail.compared)
        return Capped(sorted(retests, key=lambda check: check.code or ""), MOST_ROWS)

    @cached_property
    def computed(self) -> Capped[Check]:
        checks = [c for c in self._having(Status.COMPUTED) if c.trail.quantity is not CONFIRMATION]
        checks.sort(key=lambda check: check.trail.quantity is SALES_FRACTION)
        return Capped(checks, 12)

    @cached_property
    def reasons(self) -> Capped[Reason]:
        """A gap's title is its reason, so that the two always have the same count."""
        found: dict[tuple[bool, str], Reason] = {}
        for gap in self.conclusion.of_kind(Kind.GAP):
            reason = found.setdefault((False, gap.title), Reason(gap.title, [], []))
            reason.checks.extend(gap.checks)
            reason.items.append(gap.number)
        for check in self._having(Status.NOT_CHECKED):
            if check.key not in self.conclusion.item_of:
                text = check.trail.doubt.reason or check.trail.finding
                found.setdefault((True, text), Reason(text, [], [])).checks.append(check)
        reasons = (reason for reason in found.values() if reason.checks)
        return Capped(sorted(reasons, key=lambda r: (not r.items, -len(r.checks))), MOST_ROWS)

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
        shown = (p for p in self.result.plugins if p.name in used or p.third_party or p.error)
        return [as_used(plugin, self.result.checks) for plugin in shown]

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


def _now() -> datetime.datetime:
    """In local time, so that a letter that is written in the evening has that day's date."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return (
            datetime.datetime.fromtimestamp(int(epoch), datetime.UTC)
            if epoch
            else datetime.datetime.now(datetime.UTC)
        ).astimezone()
    except (ValueError, OverflowError, OSError):
        raise OutputError(
            "SOURCE_DATE_EPOCH is not a number of seconds. Correct or unset it."
        ) from None
