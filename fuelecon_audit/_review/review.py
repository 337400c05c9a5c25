"""From the checks, the decisions and the earlier round to the items."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import attrs

from .._model.checks import Check, Status, name_of
from .._model.compared import Compared
from .._model.conclusion import Conclusion
from .._model.history import Progress
from .._model.items import ComparisonItem, Item, Kind, Problem
from .._model.ledger import Account
from .._model.notices import Notice
from .._model.results import Options
from .._model.rules import Codes
from .._model.text import amount
from .._model.titles import Titles
from .._regulation.emission_tests.codes import RETEST_DUE
from .dispositions import Decisions
from .gaps import NOTHING_TO_CHECK, condition_gaps, find_gaps, gap, is_reported, is_unverified
from .history import History
from .numbers import Numbers


class Evidence(NamedTuple):
    """What an audit found, before anybody has decided anything."""

    checks: Sequence[Check]
    problems: Sequence[Problem]
    """Unnumbered, the most important first."""
    ledger: Sequence[Account]
    codes: Codes
    titles: Titles


class Review(NamedTuple):
    checks: Sequence[Check]
    """Each with the decision that stands on it."""
    conclusion: Conclusion
    history: tuple[Progress, ...] | None
    notices: list[Notice]
    options: Options
    """With no more of the earlier audit than it takes to repeat this one."""


class Undecided:
    """The items as no decision can change them, so that each new decision costs little."""

    def __init__(self, evidence: Evidence, options: Options) -> None:
        self.evidence, self.history = evidence, History(options, evidence.checks)
        # Nearly all of a large audit's checks are plain matches: they have no code, a reported
        # value, and no `record`, which one of ours would have.
        others = [c for c in evidence.checks if c.code or c.reported is None or c.record]
        self.notable = [check for check in others if check.code]
        self.items = _undecided_items(evidence, self.notable, self.history)
        self.values = len(evidence.checks) - sum(not is_reported(check) for check in others)
        """How many the manufacturer answers for."""
        if not (self.values or any(check.status is Status.COMPUTED for check in self.notable)):
            self.items.append(gap(NOTHING_TO_CHECK))


def review(undecided: Undecided, options: Options, reserved: Sequence[Item] = ()) -> Review:
    """Return the review. An item that is also among the `reserved` ones has that one's number."""
    evidence, history = undecided.evidence, undecided.history
    decisions = Decisions(options, evidence.checks)
    decisions.spread_over(evidence.problems)
    decided = {
        check: attrs.evolve(check, disposition=decision)
        for check, decision in decisions.standing.items()
        # Accepting that a finding went away does not accept the value, should it come back.
        if check.key not in history.withdrawn
    }

    def with_decisions(checks: Sequence[Check]) -> Sequence[Check]:
        return [decided.get(check, check) for check in checks] if decided else checks

    checks = with_decisions(evidence.checks)
    items = [
        attrs.evolve(item, checks=tuple(with_decisions(item.checks))) for item in undecided.items
    ]
    unaccepted = [check for check in with_decisions(undecided.notable) if not check.accepted]
    former = history.of_former_findings(decisions.given, unaccepted)

    # Accepting a claim or an amendment can settle an unanswered item, so those are numbered last.
    numbers = Numbers(options, reserved)
    items = [numbers.numbered(item) for item in (*items, *history.unanswered(former, unaccepted))]
    # A decision moves an item to the end of its kind, and changes no number.
    items.sort(key=lambda item: (list(Kind).index(item.kind), item.accepted))
    settled = numbers.settled(items, checks)
    conclusion = Conclusion(items=(*items, *settled), values=undecided.values)
    if options.previous is None:
        return Review(checks, conclusion, None, decisions.notices, options)
    return Review(
        checks,
        conclusion,
        (*history.of_findings(checks), *former),
        [*history.notices(), *decisions.notices],
        attrs.evolve(options, previous=history.relevant),
    )


def _undecided_items(evidence: Evidence, notable: Sequence[Check], history: History) -> list[Item]:
    """Return them unnumbered. Each check is part of one item at most."""
    findings = {check for problem in evidence.problems for check in problem.checks}
    others = [check for check in notable if check not in findings]
    if history.withdrawn:
        others = [check for check in others if check.key not in history.withdrawn]
    return [
        *evidence.problems,
        *map(_claim, _largest_effect_first(others)),
        *find_gaps(filter(is_unverified, others), evidence.codes, evidence.titles),
        *condition_gaps(others),
        *(_amendment(check) for check in others if check.trail.amended),
        *_comparisons(others),
        *(_retest(check) for check in others if check.code == RETEST_DUE),
    ]


def _largest_effect_first(checks: Iterable[Check]) -> list[Check]:
    ranks = {check: check.trail.claim.rank for check in checks if check.trail.claim}
    return sorted(ranks, key=lambda check: (ranks[check], check.id, check.quantity))


def _claim(check: Check) -> Item:
    title = f"{name_of(check)}: {check.trail.quantity.title}"
    if check.reported:
        title += f", {amount(check.reported, check.basis.unit)}"
    return Item(0, title, (check,), kind=Kind.CLAIM)


def _amendment(check: Check) -> Item:
    assert check.trail.amended is not None
    return Item(0, f"{name_of(check)}: {check.trail.amended.title}", (check,), kind=Kind.AMENDMENT)


def _comparisons(checks: Iterable[Check]) -> Iterator[Item]:
    together: dict[Compared, list[Check]] = defaultdict(list)
    for check in checks:
        if compared := check.trail.compared:
            together[compared].append(check)
    for compared, own in together.items():
        title = f"{compared.title}: confirmatory {'tests' if len(compared.agency) > 1 else 'test'}"
        yield ComparisonItem(0, title, tuple(own), kind=Kind.CONFIRMATION)


def _retest(check: Check) -> Item:
    return Item(0, f"{name_of(check)}: a retest is due", (check,), kind=Kind.CONFIRMATION)
