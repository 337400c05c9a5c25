"""Words that every output uses for the same things."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from .._model import rules
from .._model.checks import Aside, Check, Notice, Status
from .._model.ledger import Account
from .._model.numbers import plain
from .._model.results import Progress, Result
from .._model.text import counted, listed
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
_LOOSE_ENDS = {
    UNQUESTIONED_CHANGE: ("other change", "other changes"),
    RETEST_DUE: ("retest that is due", "retests that are due"),
}


def headline(result: Result) -> str:
    """The outcome in a sentence."""
    findings = result.findings
    open_findings = [check for check in findings if not check.accepted]
    accepted = len(findings) - len(open_findings)
    total = counted(len(result.checks), "value")
    if result.exit_status == 2:
        return f"None of the {total} could be checked."
    withdrawn = sum(e.state == "withdrawn" and e.needs_action for e in result.history or ())
    if withdrawn and not open_findings:
        return f"{counted(withdrawn, 'withdrawn finding')} must be decided, among {total}."
    if not open_findings:
        tail = f"; a reviewer accepted {counted(accepted, 'finding')}" if accepted else ""
        return f"Nothing needs action among {total}{tail}."
    verb = "needs" if len(open_findings) == 1 else "need"
    sentence = f"{len(open_findings):,} of {total} {verb} action"
    if changing := sum(bool(c.impact and c.impact.changes_label) for c in open_findings):
        sentence += f", and correcting {changing:,} of them changes a label"
    return sentence + (f"; a reviewer accepted {accepted:,} more." if accepted else ".")


def scope(result: Result) -> str:
    names = result.context.options.manufacturers
    return f"Only {listed(names)}. Other manufacturers' values are left out." if names else ""


def standing(result: Result) -> str:
    """Where the case stands, after a resubmission."""
    if result.history is None:
        return ""
    counts = Counter(entry.state for entry in result.history)
    states = [f"{counts[s]:,} {s}" for s in ("corrected", "open", "new", "withdrawn") if counts[s]]
    sentence = f"Since the earlier audit: {listed(states) or 'no findings'}."
    if result.exit_status:
        pending = counted(sum(entry.needs_action for entry in result.history), "more finding")
        return f"{sentence} The case can be closed with {pending} corrected or accepted."
    if counts.keys() - {"corrected"}:
        sentence += " Those that were not corrected are accepted."
    noticed = Counter(notice.code for notice in result.notices)
    loose_ends = [
        f"the {counted(noticed[code], *nouns)} ({code})"
        for code, nouns in _LOOSE_ENDS.items()
        if noticed[code]
    ]
    caution = f", but first see {listed(loose_ends)}" if loose_ends else ""
    return f"{sentence} The case can be closed{caution}."


def coverage(result: Result) -> str:
    """How much of the submission the outcome does not speak for."""
    screened, unchecked = (result.summary.get(s, 0) for s in (Status.PLAUSIBLE, Status.NOT_CHECKED))
    counts = ((screened, "only passed a screen"), (unchecked, "could not be checked"))
    parts = [f"{count:,} {words}" for count, words in counts if count]
    sentences = [f"Not verified: {listed(parts)}."] if parts else []
    if unknown := sum(notice.code == rules.UNKNOWN_COLUMN for notice in result.notices):
        sentences.append(f"Not read: {counted(unknown, 'unknown column')}, named under Notices.")
    return " ".join(sentences)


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
    chosen = (n for n in result.notices if n.code in ranks and not isinstance(n, Aside))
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
    return f"{check.id}, {check.trail.quantity.title}"


def decision_of(check: Check | Progress) -> str:
    decision = check.disposition
    if decision is None:
        return ""
    who = f" by {decision.reviewer}" if decision.reviewer else ""
    text = (
        decision.decision.capitalize() + who + (f": {decision.reason}" if decision.reason else ".")
    )
    if decision.response:
        return f"{text.removesuffix('.')}. The manufacturer's response: {decision.response}"
    return text
