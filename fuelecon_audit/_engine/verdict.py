"""The verdict on one value. Tests, batches, vehicles and labels all come through here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from itertools import takewhile
from typing import Any

import attrs

from .._model import rules
from .._model.checks import Basis, Check, ShortTrail, Status, Trail, reworded
from .._model.formulas import Formula, Interval, ObstructedError, Scope, rounded_either_way
from .._model.numbers import (
    TENTH,
    brief,
    last_digit,
    percent,
    plain,
    plain_range,
    round_to,
    significant_digit,
)
from .._model.quantities import Quantity
from .._model.rows import Obstacle, Row
from .._model.text import listed, with_unit
from .binding import Plan
from .causes import (
    CAUSES,
    Candidate,
    Difference,
    IfFilled,
    about_blanks,
    consistent_with,
    find_causes,
    other_units,
)

Mistakes = Callable[[Any, Any], Iterable[Candidate | IfFilled]]
"""Given the scope and the quantity, what blank cells might hold, and then further causes."""

_MATCH = Status.MATCH
_explaining = ContextVar("explaining", default=True)


@contextmanager
def verdicts_only() -> Iterator[None]:
    """Spare the search for causes, which is most of the work, where nobody will read them."""
    token = _explaining.set(False)
    try:
        yield
    finally:
        _explaining.reset(token)


def is_explaining() -> bool:
    return _explaining.get()


def judge(
    id: str,
    quantity: Quantity,
    row: Row,
    plan: Plan,
    scope: Scope,
    reported: Decimal | Obstacle | None,
    mistakes: Mistakes | None = None,
) -> Check:
    formula = plan.formula
    trail = ShortTrail(quantity, row, formula, scope)
    try:
        value = formula.value(scope)
        if value == reported and not plan.assumed:
            # The reader's number is shared by every cell like it, so it costs nothing to keep.
            kept = reported if type(reported) is Decimal and value.same_quantum(reported) else value
            return Check(id, trail, _MATCH, plan.basis, kept, kept)
        if value <= 0 and quantity.measure.positive and plan.basis.plugin:
            problem = f"The plugin {plan.basis.plugin} gave {_amount(value, plan.basis)}."
            raise ObstructedError(Obstacle(rules.PLUGIN_FAILED, problem))
        if isinstance(reported, Obstacle):
            raise ObstructedError(reported)
        if plan.assumed:
            return _screen(id, trail, plan, reported)
        blank = Check(id, trail, _MATCH, plan.basis)
        if reported is None:
            shown = value if formula.step else Decimal(brief(value, 6))
            return reworded(
                blank,
                status=Status.COMPUTED,
                code=rules.COMPUTED,
                recomputed=shown,
                finding=f"Nothing was reported. The value is {_amount(shown, plan.basis)}.",
            )
        return _compare(blank, plan, scope, reported, mistakes)
    except ObstructedError as error:
        obstacles = [error.obstacle, *formula.obstacles(scope)]
    if isinstance(reported, Obstacle):
        return obstructed(id, quantity, row, [*obstacles, reported], plan.basis)
    check = obstructed(id, quantity, row, obstacles, plan.basis, reported)
    if reported is not None and check.code == rules.MISSING_INPUT:
        for other, reason in plan.permitted:
            if other.attempt(scope) == reported:
                return permit(attrs.evolve(check, trail=trail._replace(formula=other)), reason)
    return check


def obstructed(
    id: str,
    quantity: Quantity,
    row: Row,
    obstacles: Sequence[Obstacle],
    basis: Basis | None = None,
    reported: Decimal | None = None,
) -> Check:
    """`invalid` or `not_checked`, naming everything that is in the way."""
    obstacles = list(dict.fromkeys(obstacles))
    # A row that has no result, or is out of scope, is not at fault for its other cells.
    placeholders = [o for o in obstacles if o.code == rules.PLACEHOLDER]
    out_of_scope = [o for o in obstacles if o is row.unusable and not o.invalid]
    chosen = placeholders or out_of_scope or [o for o in obstacles if o.invalid]
    chosen = chosen or [o for o in obstacles if not o.missing] or obstacles
    first = chosen[0]
    if first.missing:
        names = list(dict.fromkeys(obstacle.missing for obstacle in chosen))
        message = reason = f"It needs {listed(names)}, which the submission does not give."
    else:
        message = " ".join(obstacle.message for obstacle in chosen)
        reason = " ".join(obstacle.problem for obstacle in chosen)
    if basis is None:
        basis = Basis()
    elif basis.caveat:
        basis = attrs.evolve(basis, caveat="", unconfirmed=())
    needs = tuple(dict.fromkeys(filter(None, (each.root.missing for each in chosen))))
    trail = Trail(
        quantity, row, finding=message, obstacles=tuple(chosen), reason=reason, needs=needs
    )
    status = Status.INVALID if first.invalid else Status.NOT_CHECKED
    return Check(id, trail, status, basis, reported, code=first.code)


def band(formula: Formula, scope: Scope, step: Decimal) -> Interval:
    """Every result that rounding can explain."""
    return rounded_either_way(formula.span(scope), step)


def _amount(value: Decimal, basis: Basis) -> str:
    return with_unit(plain(value), basis.unit)


def _screen(id: str, trail: Trail, plan: Plan, reported: Decimal | None) -> Check:
    if reported is None:
        obstacles = [Obstacle(rules.MISSING_INPUT, "", missing=name) for name in plan.assumed]
        return obstructed(id, trail.quantity, trail.row, obstacles, plan.basis)
    step = plan.formula.step or last_digit(reported)
    low, high = band(plan.formula, trail.scope, step)
    inside = low <= round_to(reported, step) <= high
    where = "within" if inside else "higher than" if reported > high else "lower than"
    causes = {} if inside else other_units(reported, (low, high), plan.basis.unit or "")
    cure = f"{listed(plan.assumed)} to have it recomputed."
    finding = (
        f"Reported {_amount(reported, plan.basis)} is {where} the {plain(low)} to {plain(high)} "
        "that our screening ranges give (ours, not EPA's). "
        f"{consistent_with(causes) + ' ' if causes else ''}This is a screen only: supply {cure}"
    )
    trail = trail._replace(finding=finding, reason=f"Supply {cure}", needs=plan.assumed)
    status = Status.PLAUSIBLE if inside else Status.IMPLAUSIBLE
    code = rules.PLAUSIBLE if inside else rules.OUT_OF_RANGE
    return Check(id, trail, status, plan.basis, reported, None, code, low, high, tuple(causes))


def permit(check: Check, reason: str) -> Check:
    assert check.reported is not None
    text = f"Reported {_amount(check.reported, check.basis)}"
    if check.recomputed is not None:
        text += f" is {check.direction} than the recomputed {plain(check.recomputed)}, and"
    finding = f"{text} is permitted: {reason}."
    return reworded(check, finding, status=Status.PERMITTED, code=rules.PERMITTED)


def _compare(
    blank: Check, plan: Plan, scope: Scope, reported: Decimal, mistakes: Mistakes | None
) -> Check:
    quantity, formula, digit = blank.trail.quantity, plan.formula, last_digit(reported)
    if kept := formula.step or formula.usual_step:
        digit = max(digit, min(significant_digit(reported), kept))  # further zeros are padding
    # Where the regulation prescribes no rounding, the reported digits are the ones compared.
    step = formula.step or min(digit, formula.usual_step or digit)
    value = round_to(formula.raw(scope), step)
    check = attrs.evolve(blank, reported=reported, recomputed=value)
    if value == reported:
        return check
    low, high = band(formula, scope, step)
    check = attrs.evolve(check, status=Status.DISCREPANCY, code=quantity.code, low=low, high=high)
    possible = not quantity.only or reported in quantity.only
    inside = possible and low <= round_to(reported, step) <= high
    # 21.9000 may be 21.9 in a wide column, but only 22 claims to be a whole number.
    coarse = min(last_digit(reported.normalize()), max(digit, TENTH), quantity.coarsest or step)
    if coarse > step and not inside:
        least, most = band(formula, scope, coarse)
        if inside := least <= reported <= most:
            check = attrs.evolve(check, low=min(low, reported), high=max(high, reported))
    for other, reason in plan.permitted:
        if (allowed := other.attempt(scope)) is not None:
            least, most = band(other, scope, max(step, coarse))
            if allowed == reported or (possible and not inside and least <= reported <= most):
                return permit(check, reason)
    otherwise = plan.roundings if possible and not inside else ()
    roundings = [cause for other, cause in otherwise if _may_give(other, scope, reported, step)]
    if roundings:
        inside, check = True, attrs.evolve(check, low=min(low, reported), high=max(high, reported))
    others: Iterable[Candidate | IfFilled] = mistakes(scope, quantity) if mistakes else ()
    causes: dict[str, list[str]] = {}
    is_unlawful = False
    if is_explaining():
        others = list(others)
        candidates = [each for each in others if isinstance(each, Candidate)]
        if coarse > step:
            candidates.append(Candidate("fewer-digits", round_to(formula.raw(scope), coarse)))
        candidates += (Candidate(cause, reported) for cause in roundings)
        d = Difference(formula, scope, reported, value, step, plan.basis.unit or quantity.unit)
        causes = find_causes(d, candidates, inside)
        # Only all of its digits can show that a value was reached in an unlawful way.
        exact = (each.cause for each in candidates if each.value == reported)
        is_unlawful = significant_digit(reported) < TENTH and any(CAUSES[c].decisive for c in exact)
    else:
        others = takewhile(lambda each: isinstance(each, IfFilled), others)
    inside = inside and not is_unlawful
    if inside:
        check = attrs.evolve(check, status=Status.WITHIN_ROUNDING, code=rules.WITHIN_ROUNDING)
    sentences = [difference(check) + _about_the_band(check, causes, possible)]
    if not inside and quantity.measure.favored:
        verb = "favors" if check.favours_manufacturer else "does not favor"
        sentences.append(f"The difference {verb} the manufacturer.")
    if causes:
        sentences.append(consistent_with(causes))
    blanks = [each for each in others if isinstance(each, IfFilled)]
    sentences += about_blanks(blanks, reported, value)
    unknown = tuple(dict.fromkeys(each.column for each in blanks if each.value == reported))
    if unknown and not inside:
        return _turns_on_a_blank(check, unknown, " ".join(about_blanks(blanks, reported, value)))
    return reworded(check, " ".join(sentences), causes=tuple(causes))


def _may_give(formula: Formula, scope: Scope, reported: Decimal, step: Decimal) -> bool:
    if formula.attempt(scope) is None:
        return False
    low, high = band(formula, scope, step)
    return low <= round_to(reported, step) <= high


def _turns_on_a_blank(check: Check, columns: tuple[str, ...], explanation: str) -> Check:
    """A value that is right for something that a blank cell could hold is not accused."""
    assert check.recomputed is not None
    obstacles = [Obstacle(rules.MISSING_INPUT, "", missing=name) for name in columns]
    trail = check.trail
    unchecked = obstructed(
        check.id, trail.quantity, trail.row, obstacles, check.basis, check.reported
    )
    as_it_is = f"As it stands, the value would be {_amount(check.recomputed, check.basis)}."
    return reworded(unchecked, f"{unchecked.trail.finding} {explanation} {as_it_is}")


def difference(check: Check) -> str:
    """The start of a sentence that sets the reported value beside the recomputed one."""
    reported, value = check.reported, check.recomputed
    assert reported is not None
    assert value is not None
    size = brief(abs(reported - value))
    if value:
        size += f" ({plain(abs(percent(reported, value)))}%)"
    amount = _amount(reported, check.basis)
    return f"Reported {amount} is {size} {check.direction} than the recomputed {plain(value)}"


def _about_the_band(check: Check, causes: Iterable[str], possible: bool) -> str:
    assert check.low is not None
    assert check.high is not None
    ends = f" (it allows {plain_range(check.low, check.high)})" if check.low != check.high else ""
    if check.status is Status.WITHIN_ROUNDING:
        return f", and rounding can explain that{ends}."
    if not possible:
        return ", and it is not one of the amounts that the regulation sets."
    if any(CAUSES[cause].of_rounding or CAUSES[cause].decisive for cause in causes):
        return f", which the regulation's own way of calculating cannot give{ends}."
    return f", and rounding cannot explain that{ends}."
