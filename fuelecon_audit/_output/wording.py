"""Words that every output uses for the same things."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from .._model import rules
from .._model.checks import Check, Notice, Status, name_of
from .._model.conclusion import Conclusion, Outcome, Premise
from .._model.history import Progress
from .._model.items import Item, Kind, Problem, SettledItem, Unanswered
from .._model.keys import Key
from .._model.ledger import Account
from .._model.numbers import plain
from .._model.results import Result
from .._model.text import amount, counted, listed

_MOST_REMARKS = 2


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
        c.accepted and not (c.claim or c.trail.amended or c.trail.compared) for c in result.checks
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
    counts = Counter(
        entry.state if entry.needs_action or entry.state == "corrected" else "accepted"
        for entry in result.history
    )
    order = ("corrected", "accepted", "open", "new", "withdrawn")
    states = [f"{counts[state]:,} {state}" for state in order if counts[state]]
    return f"Findings since the earlier audit: {listed(states) or 'none'}. {closure(result)}"


def closure(result: Result) -> str:
    """Return whether the case can be closed, which it can exactly when no item is open."""
    if still_open := result.context.conclusion.open_items:
        numbers = listed(map(str, sorted(item.number for item in still_open)), most=8)
        subject = f"item {numbers} is" if len(still_open) == 1 else f"items {numbers} are"
        return f"The case stays open until {subject} settled or accepted."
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
    return any(check.impact and check.impact.changes_label for check in problem.checks)


def premises(result: Result) -> list[str]:
    """Return what the conclusion takes as given, and the news that goes with it."""
    found = dict.fromkeys(each for each in result.context.exhibits if isinstance(each, Premise))
    news = [each.message for each in found if each.is_news]
    bases = Counter(check.basis for check in result.checks)
    replaced = dict.fromkeys(basis.later_law for basis in bases if basis.later_law)
    given = [each.message for each in found if not each.is_news]
    if count := sum(count for basis, count in bases.items() if basis.unconfirmed):
        values = counted(count, "value rests", "values rest")
        news.insert(0, f"{values} on an equation whose published form we could not confirm.")
    return [*news, *replaced, *given]


def in_a_line(check: Check) -> str:
    """Return a finding that follows from another, in as few words as say what it is."""
    unit = check.basis.unit or check.trail.quantity.unit
    if check.reported is None or check.recomputed is None:
        return f"{subject(check)}: {LOOKS[check.status].label.lower()}"
    reported, recomputed = amount(check.reported, unit), amount(check.recomputed, unit)
    verb = "becomes" if check.trail.revised else "should be"
    return f"{subject(check)}: {reported} {verb} {recomputed}"


def effect_of(problem: Problem) -> str:
    """Return what correcting it does to a label or a tax, if anything."""
    if revised := problem.checks[0].trail.revised:
        return revised.effect
    impacts = (check.impact for check in problem.checks)
    return next((each.on_labels for each in impacts if each and each.changes_label), "")


def in_short(item: Item) -> str:
    """Return what follows an item's title in a list."""
    if isinstance(item, SettledItem):
        return f"{item.how}."
    if isinstance(item, Problem):
        # Nothing is asked of a value that was accepted.
        if item.accepted:
            return ""
        if item.condition:
            return f"{item.checks[0].trail.finding} {item.root.cure}"
        return effect_of(item) or item.root.cure
    if isinstance(item, Unanswered):
        return item.entries[0].message
    if item.kind is Kind.GAP:
        return _what_it_unlocks(item)
    check = item.checks[0]
    return check.trail.claim.effect if check.trail.claim else check.trail.finding


def _what_it_unlocks(gap: Item) -> str:
    checks = [check for check in gap.checks if gap.accepted or not check.accepted]
    if not checks:
        return ""
    whose = f" of {gap.manufacturer}" if gap.manufacturer else ""
    if gap.condition:
        names = listed(dict.fromkeys(map(name_of, checks)), most=20)
        reason = f" {checks[0].trail.finding}" if len(checks) == 1 else ""
        return f"That is for {names}{whose}.{reason}"
    records = listed(dict.fromkeys(map(name_of, checks)), most=3)
    sentence = f"That is for {counted(len(checks), 'value')}{whose}: {records}."
    # A fleet's own values come after those of its model types, and say the most.
    remarks = [check.trail.doubt.remark for check in checks if check.trail.doubt.remark]
    return " ".join([sentence, *remarks[-_MOST_REMARKS:]])


def as_sentence(item: Item) -> str:
    """Return its title with a full stop. A gap's is a request, and has one already."""
    return item.title if item.kind is Kind.GAP else f"{item.title}."


class Section(NamedTuple):
    name: str
    heading: str
    items: list[Item]


def sections(conclusion: Conclusion) -> list[Section]:
    """Return every item, under the headings and in the order that all outputs use."""
    settled = [item for item in conclusion.items if isinstance(item, SettledItem)]
    every = (
        Section("problems", "Problems", [*conclusion.problems]),
        Section("unanswered", "Problems that went away uncorrected", [*conclusion.unanswered]),
        Section("amendments", "Amendments", conclusion.of_kind(Kind.AMENDMENT)),
        Section("claims", "Claims", conclusion.of_kind(Kind.CLAIM)),
        Section("gaps", "Not verified", conclusion.of_kind(Kind.GAP)),
        Section("retests", "Confirmatory tests", conclusion.of_kind(Kind.CONFIRMATION)),
        Section("settled", "Settled", sorted(settled, key=lambda item: item.number)),
    )
    return [section for section in every if section.items]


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


def decision_of(decided: Check | Progress | Item) -> str:
    decision = decided.disposition
    if decision is None:
        return ""
    who = f" by {decision.reviewer}" if decision.reviewer else ""
    text = (
        decision.decision.capitalize() + who + (f": {decision.reason}" if decision.reason else ".")
    )
    if decision.response:
        text = f"{text.removesuffix('.')}. The manufacturer's response: {decision.response}"
    return " ".join(text.splitlines())


def names_by_key(result: Result) -> dict[Key, str]:
    """Return the name of each value's record, where its id is not fit to print."""
    return {check.key: check.printed_name for check in result.checks if check.printed_name}
