"""What is said of one value that is a finding: its title, the fact, and what to do."""

from __future__ import annotations

from typing import NamedTuple

from .._model.checks import Check, Status, is_lowered, name_of
from .._model.formulas import Reading
from .._model.numbers import plain_range
from .._model.rows import Cell
from .._model.rules import OURS
from .._model.text import listed, with_unit
from .._model.titles import Titles
from .._regulation.labels.codes import CONDITION_UNMET
from .._regulation.labels.lowering import what_must_follow
from .checks import figure

_FROM_A_LABORATORY = ("tests", "bags", "five_cycle", "depleting_phases")
_PUBLISHED = {"guide": "The Fuel Economy Guide", "tests": "EPA's Test Car List"}


class Statement(NamedTuple):
    title: str
    fact: str
    """For the manufacturer, so it holds no guess at a cause."""
    request: str
    """In the imperative."""


def of_value(check: Check, titles: Titles) -> Statement:
    title, fact, request = _of_value(check, titles)
    return Statement(f"{name_of(check)}: {title}", fact, request)


def _of_value(check: Check, titles: Titles) -> Statement:
    trail, quantity = check.trail, check.trail.quantity
    reported, recomputed = figure(check, check.reported), figure(check, check.recomputed)
    value = (
        f"the {quantity.title} of {beside_its_title(check, reported)}"
        if reported
        else f"the {quantity.title}"
    )
    if condition := trail.condition:
        return Statement(condition.fails, titles.within(trail.finding), condition.request)
    if claim := trail.claim:
        fact = f"{claim.limit} {claim.effect} {_concerns(check)}"
        title = f"the claim of {quantity.title} is beyond its limit"
        return Statement(title, fact, f"Correct it, or send {claim.document}.")

    fact = _comparison(check) or titles.within(trail.finding)
    if lowering := trail.kinship.lowering:
        mpg = lowering.lowered[0]
        fact = (
            f"We calculate {mpg.recomputed} {lowering.unit} for the {mpg.trail.quantity.title}, "
            f"and 40 CFR 600.210-12(a) allows {mpg.reported} only if the {lowering.counterpart} is "
            f"raised too. {_given(check)} as the {quantity.title}, and the lower value calls for "
            f"{recomputed}."
        )
        request = f"Raise it to {recomputed}, or tell us that you did not lower the label."
        return Statement(f"the {what_must_follow(lowering)}", fact, request)
    if check.code == CONDITION_UNMET and reported:
        title = (
            f"the {quantity.title} was raised to {reported}, so its mpg must be lowered to match"
        )
        request = f"Lower the mpg to match, or correct the {quantity.title} to {recomputed}."
        return Statement(title, fact, request)
    if is_lowered(check):
        request = (
            "Confirm that you chose this value, as 40 CFR 600.210-12(a) allows, or send the one "
            "that you meant."
        )
        return Statement(f"{value} is less favorable than we calculate", fact, request)
    if is_stricter(check):
        request = "Send your calculation of it, and correct any footprint or count that is wrong."
        return Statement(f"{value} is stricter than its inputs give", fact, request)
    if inputs := listed(titles.of(cell.column) for cell in disagreeing_inputs(check)):
        fact = f"{_given(check)}, and we calculate {recomputed} from its {inputs}{under(check)}."
        request = f"Correct whichever is wrong, the {quantity.title} or what it is calculated from."
        return Statement(f"{value} does not agree with its {inputs}", fact, request)
    if reported and quantity.fails:
        request = "Correct whichever is wrong, and send the laboratory's record of the test."
        return Statement(f"its {reported} {quantity.fails}", fact, request)
    if check.status is Status.IMPLAUSIBLE:
        request = "Correct it, or send the data that it was calculated from."
        return Statement(f"{value} is not plausible", fact, request)
    if not recomputed or (not reported and quantity.cross_check):
        title = f"the {quantity.title} does not meet the regulation"
        return Statement(title, fact, "Correct it, or explain why it is allowed.")
    if not reported:
        fact = f"None is reported, and we calculate {recomputed}{under(check)}."
        request = f"Report {recomputed}, or state why none is due."
        return Statement(f"the {quantity.title} of {recomputed} is left out", fact, request)
    request = f"Correct it to {recomputed}. {if_an_input_is_wrong(check)}"
    return Statement(f"{value} should be {recomputed}", fact, request)


def if_an_input_is_wrong(check: Check) -> str:
    if check.trail.row.table.kind in _FROM_A_LABORATORY:
        return "If a measurement was recorded wrongly, send the laboratory's record of the test."
    return "If an input was recorded wrongly, send the original record of it."


def is_stricter(check: Check) -> bool:
    """Nobody is asked to take an easier standard."""
    return check.trail.quantity.is_standard and check.favours_manufacturer is False


def has_one_answer(check: Check) -> bool:
    """Whether all that there is to ask is that it be corrected to the recomputed value."""
    trail = check.trail
    if check.status is not Status.DISCREPANCY or None in (check.reported, check.recomputed):
        return False
    is_special = (
        check.code == CONDITION_UNMET
        or trail.condition
        or trail.claim
        or trail.revised
        or trail.quantity.fails
    )
    return not (is_special or is_lowered(check) or is_stricter(check) or disagreeing_inputs(check))


def disagreeing_inputs(check: Check) -> list[Cell]:
    """Return the cells that are as likely to be wrong as the value that they do not give."""
    formula, has_both = check.trail.formula, None not in (check.reported, check.recomputed)
    if not (check.trail.quantity.is_dimension and formula and has_both):
        return []
    read = (
        node.cell(scope)
        for node, scope in formula.walk(check.trail.scope)
        if isinstance(node, Reading)
    )
    return [cell for cell in dict.fromkeys(read) if cell and cell != check.trail.cell]


def beside_its_title(check: Check, figure: str) -> str:
    """A title such as "kWh per 100 miles" says the unit itself."""
    says_the_unit = " per " in check.trail.quantity.title
    return figure.removesuffix(f" {check.basis.unit}") if says_the_unit else figure


def expected(check: Check) -> str:
    """Return the recomputed value, or else a screen's limits."""
    low, high = check.low, check.high
    if check.recomputed is not None or low is None or high is None:
        return figure(check, check.recomputed)
    if check.direction == "higher" and not low:
        return f"at most {figure(check, high)}"
    if low == high or check.basis.unit == "dollars":
        return " to ".join(dict.fromkeys(figure(check, end) for end in (low, high)))
    return with_unit(plain_range(low, high), check.basis.unit)


def citation_of(check: Check) -> str:
    return "" if check.basis.citation in (None, OURS) else str(check.basis.citation)


def under(check: Check) -> str:
    return f" under {citation}" if (citation := citation_of(check)) else ""


def who_gives(check: Check) -> str:
    table = check.trail.row.table
    if table.published:
        return _PUBLISHED.get(table.kind, "EPA's published file") + " gives"
    return "You reported"


def _given(check: Check) -> str:
    return f"{who_gives(check)} {figure(check, check.reported)}"


def _comparison(check: Check) -> str:
    if check.reported is None or not expected(check):
        return ""
    if check.recomputed is not None:
        return f"{_given(check)}, and we calculate {expected(check)}{under(check)}."
    limits = f"{_given(check)}, and we expect {expected(check)}"
    if check.neighbourhood:
        return f"{limits}, from the tests around it."
    if check.basis.screen and not check.basis.inferred:
        return f"{limits}. That is what {check.basis.screen}. {_concerns(check)}".strip()
    return f"{limits}. {_concerns(check)}".strip()


def _concerns(check: Check) -> str:
    return f"This concerns {citation}." if (citation := citation_of(check)) else ""
