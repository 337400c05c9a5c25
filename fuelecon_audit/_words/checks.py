"""What is said of a check's status, in a list or beside its working."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from .._model.checks import Check, Status, name_of
from .._model.keys import Key
from .._model.numbers import plain
from .._model.results import Result
from .._model.text import amount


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


def subject(check: Check) -> str:
    return f"{name_of(check)}, {check.trail.quantity.title}"


def unit_of(check: Check) -> str:
    return check.basis.unit or check.trail.quantity.unit


def figure(check: Check, value: Decimal | None) -> str:
    """Return a value of the check's quantity, with its unit."""
    return "" if value is None else amount(value, unit_of(check))


def in_a_line(check: Check) -> str:
    """Return a finding that follows from another, in as few words as say what it is."""
    if check.reported is None or check.recomputed is None:
        return f"{subject(check)}: {LOOKS[check.status].label.lower()}"
    reported, recomputed = figure(check, check.reported), figure(check, check.recomputed)
    verb = "becomes" if check.trail.revised else "should be"
    return f"{subject(check)}: {reported} {verb} {recomputed}"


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


def names_by_key(result: Result) -> dict[Key, str]:
    """Return the name of each value's record, where its id is not fit to print."""
    return {check.key: check.printed_name for check in result.checks if check.printed_name}
