"""What is said of an audit as a whole: its outcome, where its case stands, and its background."""

from __future__ import annotations

from collections import Counter
from operator import attrgetter

from .._model import rules
from .._model.checks import Status
from .._model.conclusion import Conclusion, Outcome, Premise
from .._model.history import Progress
from .._model.items import Kind, Problem
from .._model.ledger import Account
from .._model.notices import Notice
from .._model.quantities import Stake
from .._model.results import Result
from .._model.text import counted, listed
from .items import items_named


def headline(result: Result) -> str:
    """Return the outcome, and any text that was pinned. Every output begins with it."""
    edition = result.context.options.edition
    pinned = f"This audit is pinned to the text of {edition}. " if edition else ""
    return pinned + _outcome(result)


def _outcome(result: Result) -> str:
    conclusion = result.context.conclusion
    if result.exit_status == 2 and result.checks and not conclusion.of_kind(Kind.CLAIM):
        if len(result.checks) == 1:
            return "The one value could not be checked."
        return f"None of the {len(result.checks):,} values could be checked."
    if conclusion.outcome is Outcome.NEEDS_ACTION:
        return _needs_action(conclusion)
    if not result.checks:
        return "There is nothing to check."
    if conclusion.outcome is Outcome.INCOMPLETE:
        start = (
            "No problem remains open" if conclusion.of_kind(Kind.PROBLEM) else "No error was found"
        )
        return f"{start}, but {listed(_what_is_open(conclusion))}."
    if conclusion.outcome is Outcome.CALCULATED:
        computed = counted(result.summary[Status.COMPUTED], "value")
        return f"Calculated {computed}. Nothing was reported to compare."
    accepted = sum(
        c.accepted and not (c.claim or c.trail.amended or c.trail.compared)
        for c in result.checks
        if c.disposition
    )
    if conclusion.values == 1:
        return "The one reported value is " + ("accepted." if accepted else "verified.")
    if accepted:
        by_decision = f"A reviewer accepted {accepted:,} of them."
        return f"All {conclusion.values:,} values are verified or accepted. {by_decision}"
    return f"All {conclusion.values:,} values are verified."


def _needs_action(conclusion: Conclusion) -> str:
    kinds = Counter(item.kind for item in conclusion.open_items if item.needs_action)
    nouns = {kind: kind if kind is Kind.PROBLEM else f"rejected {kind}" for kind in kinds}
    counts = listed(counted(count, nouns[kind]) for kind, count in kinds.items())
    return f"{counts} {_needs(kinds.total())} action."


def _needs(count: int) -> str:
    return "needs" if count == 1 else "need"


def _what_is_open(conclusion: Conclusion) -> list[str]:
    """Return a clause for each kind of open item that is not a reason for action."""
    clauses, gaps = [], conclusion.open_of_kind(Kind.GAP)
    conditions = sum(gap.condition is not None for gap in gaps)
    if conclusion.unverified:
        values = counted(conclusion.values, "value")
        clauses.append(f"{conclusion.unverified:,} of {values} could not be verified")
    elif len(gaps) > conditions:
        clauses.append(
            "some numbers were not read" if conclusion.values else "nothing was verified"
        )
    if conditions:
        clauses.append(f"{counted(conditions, 'condition')} of the law could not be checked")
    if claims := sum(not item.needs_action for item in conclusion.open_of_kind(Kind.CLAIM)):
        clauses.append(f"{counted(claims, 'claim')} {_needs(claims)} your confirmation")
    amendments = conclusion.open_of_kind(Kind.AMENDMENT)
    if count := sum(not item.needs_action for item in amendments):
        clauses.append(f"{counted(count, 'amendment')} {_needs(count)} your acceptance")
    if waiting := sum(item.is_open for item in conclusion.comparisons):
        clauses.append(f"{counted(waiting, 'comparison')} {_needs(waiting)} an official result")
    if retests := len(conclusion.open_of_kind(Kind.CONFIRMATION)) - waiting:
        clauses.append(counted(retests, "retest is due", "retests are due"))
    return clauses


def scope(result: Result) -> str:
    names = result.context.options.manufacturers
    return f"Only {listed(names)}. Other manufacturers' values are left out." if names else ""


def standing(result: Result) -> str:
    """Where the case stands, after a resubmission."""
    if result.history is None:
        return ""
    counts = Counter(state_of(entry, result) for entry in result.history)
    order = ("corrected", "amended", "accepted", "open", "new", "withdrawn")
    states = [f"{counts[state]:,} {state}" for state in order if counts[state]]
    return f"Findings since the earlier audit: {listed(states) or 'none'}. {closure(result)}"


def state_of(entry: Progress, result: Result) -> str:
    """Return the one word for a finding, in the history and in its summary."""
    if entry.state == "corrected":
        return "amended" if entry.key in result.context.options.changes.cured else "corrected"
    return entry.state if entry.needs_action else "accepted"


def closure(result: Result) -> str:
    """Return whether the case can be closed, which it can exactly when no item is open."""
    if still_open := result.context.conclusion.open_items:
        verb = "is" if len(still_open) == 1 else "are"
        return f"The case stays open until {items_named(still_open, 8)} {verb} settled or accepted."
    return "The case can be closed."


def coverage(result: Result) -> str:
    """Return what follows the headline: how far its problems reach, and what else is open."""
    conclusion, sentences = result.context.conclusion, []
    if problems := conclusion.open_of_kind(Kind.PROBLEM):
        findings = sum(not each.accepted for problem in problems for each in problem.subjects)
        they = "It accounts" if len(problems) == 1 else "They account"
        if len(problems) < sum(item.needs_action for item in conclusion.open_items):
            they = counted(len(problems), "problem accounts", "problems account")
        sentence = f"{they} for {counted(findings, 'finding')}"
        if changing := sum(map(changes_a_label, conclusion.open_problems)):
            which = "it" if len(problems) == 1 else f"{changing:,} of the problems"
            sentence += f", and correcting {which} changes a label or a tax"
        sentences.append(f"{sentence}.")
    if accepted := sum(item.accepted for item in conclusion.of_kind(Kind.PROBLEM)):
        sentences.append(f"A reviewer accepted {counted(accepted, 'problem')}.")
    if conclusion.outcome is Outcome.NEEDS_ACTION and (clauses := _what_is_open(conclusion)):
        sentences.append(f"Also, {listed(clauses)}.")
    if confirmed := sum(claim.accepted for claim in conclusion.of_kind(Kind.CLAIM)):
        sentences.append(f"A reviewer accepted {counted(confirmed, 'claim')}.")
    if amended := sum(each.accepted for each in conclusion.of_kind(Kind.AMENDMENT)):
        sentences.append(f"A reviewer accepted {counted(amended, 'amendment')}.")
    if conclusion.outcome is Outcome.CALCULATED and Status.NOT_CHECKED in result.summary:
        sentences.append(f"{result.summary[Status.NOT_CHECKED]:,} more could not be calculated.")
    if unknown := sum(notice.code == rules.UNKNOWN_COLUMN for notice in result.notices):
        sentences.append(f"Not read: {counted(unknown, 'unknown column')}, named under Notices.")
    return " ".join(sentences)


def is_calculation(result: Result) -> bool:
    """Return whether nothing was reported, so that the values are what the user came for."""
    results = (c for c in result.checks if not (c.claim or c.trail.quantity.cross_check))
    return Status.COMPUTED in result.summary and all(c.reported is None for c in results)


def changes_a_label(problem: Problem) -> bool:
    if problem.checks[0].trail.revised:
        return any(check.trail.quantity.stake <= Stake.TAX for check in problem.checks)
    return any(check.impact and check.impact.changes_label for check in problem.checks)


def premises(result: Result) -> list[str]:
    """Return what the conclusion takes as given, and the news that goes with it."""
    found = dict.fromkeys(each for each in result.context.exhibits if isinstance(each, Premise))
    news = [each.message for each in found if each.is_news]
    # A value that was only calculated bears on no conclusion, unless nothing was reported.
    bearing = [check for check in result.checks if check.reported is not None] or result.checks
    bases = Counter(map(attrgetter("basis"), bearing))
    replaced = dict.fromkeys(basis.later_law for basis in bases if basis.later_law)
    given = [
        each.message
        for each in found
        if not each.is_news and (not each.about or any(c.quantity in each.about for c in bearing))
    ]
    if count := sum(count for basis, count in bases.items() if basis.unconfirmed):
        values = counted(count, "value rests", "values rest")
        news.insert(0, f"{values} on an equation whose published form we could not confirm.")
    return [*news, *replaced, *given]


def accounted(account: Account) -> str:
    """What became of a file's rows."""
    parts = [counted(account.records, "record"), counted(account.headers, "header row")]
    if account.repeats:
        parts.append(counted(account.repeats, "repeat"))
    if account.superseded:
        parts.append(f"{account.superseded:,} replaced or withdrawn in a later round")
    if skipped := account.skipped - account.superseded:
        harmless = not any(part.holds_numbers for part in account.parts)
        parts.append(f"{skipped:,} skipped" + (" that hold no numbers" if harmless else ""))
    return f"{counted(account.rows, 'row')}: {listed(parts)}"


def alerts(result: Result) -> list[Notice]:
    """The notices that belong on page one, the most important first."""
    ranks = result.context.codes.alerts
    chosen = (n for n in result.notices if n.code in ranks)
    return sorted(chosen, key=lambda notice: ranks[notice.code])
