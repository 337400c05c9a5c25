"""Words that every output uses for the same things."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from .._model import rules
from .._model.checks import Check, Notice, Status, name_of
from .._model.conclusion import Conclusion, Need, Outcome, Premise, Problem
from .._model.ledger import Account
from .._model.numbers import plain
from .._model.results import Progress, Result
from .._model.text import amount, counted, listed
from .._regulation.emission_tests.codes import RETEST_DUE
from .._review.codes import UNQUESTIONED_CHANGE


class Look(NamedTuple):
    label: str
    mark: str
    """A shape for each status, so that none relies on color alone."""
    colour: str
    meaning: str


LOOKS = {
    Status.DISCREPANCY: Look("Discrepancy", "✖", "#b3261e", "The inputs cannot give the value"),
    Status.INVALID: Look("Invalid", "■", "#7b2d8b", "The row is wrong in itself"),
    Status.IMPLAUSIBLE: Look("Implausible", "▲", "#b45309", "Failed a screen; not proven wrong"),
    Status.WITHIN_ROUNDING: Look("Within rounding", "≈", "#1d6fa5", "Differs only by rounding"),
    Status.PERMITTED: Look("Permitted", "◆", "#0f766e", "Differs as the regulation allows"),
    Status.MATCH: Look("Match", "✔", "#2b7a3b", "Equals the regulation's result"),
    Status.PLAUSIBLE: Look("Plausible", "○", "#5d6e80", "Passed a screen; not verified"),
    Status.COMPUTED: Look("Computed", "=", "#4b5aa8", "Nothing was reported to compare"),
    Status.NOT_CHECKED: Look("Not checked", "?", "#6b6255", "Could not be checked"),
}


def headline(result: Result) -> str:
    """Return the outcome in a sentence. Every output begins with it."""
    conclusion = result.context.conclusion
    if result.exit_status == 2 and not conclusion.claims:
        if len(result.checks) == 1:
            return "The one value could not be checked."
        return f"None of the {len(result.checks):,} values could be checked."
    if conclusion.outcome is Outcome.NEEDS_ACTION:
        return _needs_action(result)
    if conclusion.outcome is Outcome.INCOMPLETE:
        start = "No problem remains open" if conclusion.problems else "No error was found"
        return f"{start}, but {' and '.join(_what_is_open(conclusion)) or 'nothing was verified'}."
    if conclusion.outcome is Outcome.CALCULATED:
        computed = counted(result.summary[Status.COMPUTED], "value")
        return f"Calculated {computed}. Nothing was reported to compare."
    accepted = sum(check.accepted and not check.claim for check in result.checks)
    tail = f", {accepted:,} of them by a reviewer's decision" if accepted else ""
    if conclusion.values == 1:
        return "The one reported value is " + ("accepted." if accepted else "verified.")
    return f"All {conclusion.values:,} values are verified{tail}."


def _needs_action(result: Result) -> str:
    problems = result.context.conclusion.open_problems
    if not problems:
        earlier = sum(entry.needs_action for entry in result.history or ())
        return f"{counted(earlier, 'earlier finding')} must be decided."
    return f"{counted(len(problems), 'problem')} {_needs(len(problems))} action."


def _needs(count: int) -> str:
    return "needs" if count == 1 else "need"


def _what_is_open(conclusion: Conclusion) -> list[str]:
    clauses, claims = [], len(conclusion.open_claims)
    if conclusion.unverified:
        values = counted(conclusion.values, "value")
        clauses.append(f"{conclusion.unverified:,} of {values} could not be verified")
    elif conclusion.needs:
        clauses.append("some numbers were not read")
    if claims:
        clauses.append(f"{counted(claims, 'claim')} {_needs(claims)} your confirmation")
    return clauses


def scope(result: Result) -> str:
    names = result.context.options.manufacturers
    return f"Only {listed(names)}. Other manufacturers' values are left out." if names else ""


def standing(result: Result) -> str:
    """Where the case stands, after a resubmission."""
    if result.history is None:
        return ""
    counts = Counter(
        entry.state if entry.needs_action or entry.state == "corrected" else "accepted"
        for entry in result.history
    )
    order = ("corrected", "accepted", "open", "new", "withdrawn")
    states = [f"{counts[state]:,} {state}" for state in order if counts[state]]
    sentence = f"Since the earlier audit: {listed(states) or 'no findings'}."
    if result.outcome is Outcome.NEEDS_ACTION:
        earlier = sum(e.needs_action and (e.held or e.state == "withdrawn") for e in result.history)
        counts_left = {"problem": len(result.context.conclusion.open_problems), "finding": earlier}
        pending = listed(counted(n, f"more {noun}") for noun, n in counts_left.items() if n)
        return f"{sentence} The case can be closed with {pending} corrected or accepted."
    if result.outcome is Outcome.INCOMPLETE:
        return (
            f"{sentence} The case can be closed once what is not verified is supplied or accepted."
        )
    loose_ends = []
    if changes := sum(notice.code == UNQUESTIONED_CHANGE for notice in result.notices):
        loose_ends.append(f"the {counted(changes, 'other change')} ({UNQUESTIONED_CHANGE})")
    if retests := len(retests_due(result)):
        due = counted(retests, "retest that is due", "retests that are due")
        loose_ends.append(f"the {due} ({RETEST_DUE})")
    caution = f", but first see {listed(loose_ends)}" if loose_ends else ""
    return f"{sentence} The case can be closed{caution}."


def retests_due(result: Result) -> list[Check]:
    return [check for check in result.checks if check.code == RETEST_DUE and not check.accepted]


def coverage(result: Result) -> str:
    """Return what follows the headline: how far its problems reach, and what else is open."""
    conclusion, sentences = result.context.conclusion, []
    if problems := conclusion.open_problems:
        findings = sum(not check.accepted for problem in problems for check in problem.checks)
        they = "It accounts" if len(problems) == 1 else "They account"
        sentence = f"{they} for {counted(findings, 'finding')}"
        if changing := sum(map(changes_a_label, problems)):
            which = "it" if len(problems) == 1 else f"{changing:,} of the problems"
            sentence += f", and correcting {which} changes a label or a tax"
        sentences.append(f"{sentence}.")
    if accepted := len(conclusion.problems) - len(problems):
        sentences.append(f"A reviewer accepted {counted(accepted, 'problem')}.")
    if conclusion.outcome is Outcome.NEEDS_ACTION and (clauses := _what_is_open(conclusion)):
        sentences.append(f"Also, {' and '.join(clauses)}.")
    if confirmed := sum(claim.accepted for claim in conclusion.claims):
        sentences.append(f"A reviewer accepted {counted(confirmed, 'claim')}.")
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
    return any(check.impact and check.impact.changes_label for check in problem.checks)


def premises(result: Result) -> list[str]:
    """Return what the conclusion takes as given, and the news that goes with it."""
    found = dict.fromkeys(each for each in result.context.exhibits if isinstance(each, Premise))
    return [each.message for each in sorted(found, key=lambda each: not each.is_news)]


def in_a_line(check: Check) -> str:
    """Return a finding that follows from another, in as few words as say what it is."""
    unit = check.basis.unit or check.trail.quantity.unit
    if check.reported is None or check.recomputed is None:
        return f"{subject(check)}: {LOOKS[check.status].label.lower()}"
    reported, recomputed = amount(check.reported, unit), amount(check.recomputed, unit)
    return f"{subject(check)}: {reported} should be {recomputed}"


def claimed(check: Check) -> str:
    """Return what is claimed, and by whom, without a full stop."""
    what, unit = check.trail.quantity.title, check.basis.unit
    return f"{name_of(check)}: {what}" + (
        f", {amount(check.reported, unit)}" if check.reported else ""
    )


def effect_of(problem: Problem) -> str:
    """Return what correcting it does to a label or a tax, if anything."""
    impacts = (check.impact for check in problem.checks)
    return next((each.summary for each in impacts if each and each.changes_label), "")


def unlocks(need: Need) -> str:
    """Return a sentence on how many values it is for, and whose they are."""
    records = listed(dict.fromkeys(map(name_of, need.checks)), most=3)
    return f"That is for {counted(len(need.checks), 'value')}, of {records}." if records else ""


def accounted(account: Account) -> str:
    """What became of a file's rows."""
    parts = [counted(account.records, "record"), counted(account.headers, "header row")]
    if account.repeats:
        parts.append(counted(account.repeats, "repeat"))
    if account.skipped:
        harmless = not any(part.holds_numbers for part in account.parts)
        parts.append(f"{account.skipped:,} skipped" + (" that hold no numbers" if harmless else ""))
    return f"{counted(account.rows, 'row')}: {listed(parts)}"


def alerts(result: Result) -> list[Notice]:
    """The notices that belong on page one, the most important first."""
    ranks = result.context.codes.alerts
    chosen = (n for n in result.notices if n.code in ranks)
    return sorted(chosen, key=lambda notice: ranks[notice.code])


def measured_from(check: Check) -> str:
    """How a screen's limits and its percentage arise, where the steps do not show that."""
    if check.status not in (Status.PLAUSIBLE, Status.IMPLAUSIBLE) or check.reported is None:
        return ""
    trail, sentences = check.trail, []
    if check.neighbourhood:
        low, high = plain(check.neighbourhood.low), plain(check.neighbourhood.high)
        sentences.append(f"The limits are the mpg that give fuel factors of {low} and {high}.")
    elif trail.formula and trail.formula.facts(trail.scope).assumed:
        sentences.append("The limits are the results at the two ends of each assumed range.")
    if (percent := check.difference_percent) is not None:
        end = check.high if check.direction == "higher" else check.low
        base = check.recomputed if check.recomputed is not None else end
        if base:
            sentences.append(
                f"It is off by ({plain(check.reported)} − {plain(base)}) / {plain(base)}, "
                f"or {plain(percent)}%."
            )
    return " ".join(sentences)


def subject(check: Check) -> str:
    return f"{name_of(check)}, {check.trail.quantity.title}"


def decision_of(check: Check | Progress) -> str:
    decision = check.disposition
    if decision is None:
        return ""
    who = f" by {decision.reviewer}" if decision.reviewer else ""
    text = (
        decision.decision.capitalize() + who + (f": {decision.reason}" if decision.reason else ".")
    )
    if decision.response:
        text = f"{text.removesuffix('.')}. The manufacturer's response: {decision.response}"
    return " ".join(text.splitlines())


def history_names(result: Result) -> dict[str, str]:
    """Return the name of each record whose id is not fit to print."""
    return {check.id: check.trail.name for check in result.checks if check.trail.name}
