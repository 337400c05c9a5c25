"""A reported value that differs: whether rounding or the regulation allows it, and its causes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from itertools import takewhile
from typing import Any

import attrs

from .._model import rules
from .._model.checks import Check, Status, reworded
from .._model.formulas import Formula, Scope
from .._model.numbers import (
    TENTH,
    last_digit,
    plain_range,
    round_to,
    significant_digit,
)
from .._model.quantities import Quantity
from .._model.rows import Obstacle
from .band import Band
from .binding import Plan
from .causes import (
    CAUSES,
    Candidate,
    Difference,
    IfFilled,
    about_blanks,
    consistent_with,
    find_causes,
)
from .rulings import difference, in_its_unit, obstructed, permit

Mistakes = Callable[[Any, Any], Iterable[Candidate | IfFilled]]
"""Given the scope and the quantity, what blank cells might hold, and then further causes."""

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


class Comparison:
    """A reported value beside the recomputed one, when the two are not plainly equal."""

    def __init__(self, blank: Check, plan: Plan, scope: Scope, reported: Decimal) -> None:
        self._plan, self._scope, self._reported = plan, scope, reported
        self._quantity, formula = blank.trail.quantity, plan.formula
        self._step, self._coarse = _digits_to_compare(formula, self._quantity, reported)
        self._value = round_to(formula.raw(scope), self._step)
        self._check = attrs.evolve(blank, reported=reported, recomputed=self._value)
        # A tax, for one, can only be an amount that the regulation sets.
        self._is_possible = not self._quantity.only or reported in self._quantity.only

    def verdict(self, mistakes: Mistakes | None) -> Check:
        plan, scope, reported, step = self._plan, self._scope, self._reported, self._step
        if self._value == reported:
            return self._check
        band = Band.of(plan.formula, scope, step)
        check = attrs.evolve(
            self._check,
            status=Status.DISCREPANCY,
            code=self._quantity.code,
            low=band.low,
            high=band.high,
        )
        inside = self._is_possible and reported in band
        if not inside and self._has_only_fewer_digits():
            inside, check = True, _reaching(check, reported)
        is_open = self._is_possible and not inside
        if reason := self._lawful_way(within_its_band=is_open):
            return permit(check, reason)
        others = plan.roundings if is_open else ()
        roundings = [cause for other, cause in others if _may_give(other, scope, reported, step)]
        if roundings:
            inside, check = True, _reaching(check, reported)
        guesses = mistakes(scope, self._quantity) if mistakes else ()
        return self._explained(check, inside, roundings, guesses)

    def _has_only_fewer_digits(self) -> bool:
        if self._coarse <= self._step:
            return False
        return self._reported in Band.of(self._plan.formula, self._scope, self._coarse)

    def _lawful_way(self, within_its_band: bool) -> str | None:
        """Return why another formula, which gives the reported value, is allowed."""
        for other, reason in self._plan.permitted:
            if (allowed := other.attempt(self._scope)) is not None:
                band = Band.of(other, self._scope, max(self._step, self._coarse))
                if allowed == self._reported or (within_its_band and self._reported in band):
                    return reason
        return None

    def _explained(
        self,
        check: Check,
        inside: bool,
        roundings: Sequence[str],
        guesses: Iterable[Candidate | IfFilled],
    ) -> Check:
        """Return the check with its causes and its message. A cause or a blank may change it."""
        reported, value = self._reported, self._value
        causes: dict[str, list[str]] = {}
        if is_explaining():
            guesses = list(guesses)
            candidates = self._candidates(guesses, roundings)
            unit = self._plan.basis.unit or self._quantity.unit
            d = Difference(self._plan.formula, self._scope, reported, value, self._step, unit)
            causes = find_causes(d, candidates, inside)
            inside = inside and not _is_unlawful(reported, candidates)
        else:
            guesses = takewhile(lambda each: isinstance(each, IfFilled), guesses)
        blanks = [each for each in guesses if isinstance(each, IfFilled)]
        on_blanks = list(about_blanks(blanks, reported, value))
        unknown = tuple(dict.fromkeys(each.column for each in blanks if each.value == reported))
        if inside:
            check = attrs.evolve(check, status=Status.WITHIN_ROUNDING, code=rules.WITHIN_ROUNDING)
        elif unknown:
            return _turns_on_a_blank(check, unknown, " ".join(on_blanks))
        sentences = [difference(check) + _about_the_band(check, causes, self._is_possible)]
        if not inside and self._quantity.measure.favored:
            verb = "favors" if check.favours_manufacturer else "does not favor"
            sentences.append(f"The difference {verb} the manufacturer.")
        if causes:
            sentences.append(consistent_with(causes))
        return reworded(check, " ".join([*sentences, *on_blanks]), causes=tuple(causes))

    def _candidates(
        self, guesses: Iterable[Candidate | IfFilled], roundings: Sequence[str]
    ) -> list[Candidate]:
        found = [each for each in guesses if isinstance(each, Candidate)]
        if self._coarse > self._step:
            shortened = round_to(self._plan.formula.raw(self._scope), self._coarse)
            found.append(Candidate("fewer-digits", shortened))
        return [*found, *(Candidate(cause, self._reported) for cause in roundings)]


def _digits_to_compare(
    formula: Formula, quantity: Quantity, reported: Decimal
) -> tuple[Decimal, Decimal]:
    """Return what the result is rounded to, and the coarsest that the reported value may be."""
    digit = last_digit(reported)
    if kept := formula.step or formula.usual_step:
        digit = max(digit, min(significant_digit(reported), kept))  # further zeros are padding
    # Where the regulation prescribes no rounding, the reported digits are the ones compared.
    step = formula.step or min(digit, formula.usual_step or digit)
    # 21.9000 may be 21.9 in a wide column, but only 22 claims to be a whole number.
    return step, min(last_digit(reported.normalize()), max(digit, TENTH), quantity.coarsest or step)


def _reaching(check: Check, reported: Decimal) -> Check:
    """Return it with its band widened to hold the reported value."""
    assert check.low is not None
    assert check.high is not None
    return attrs.evolve(check, low=min(check.low, reported), high=max(check.high, reported))


def _is_unlawful(reported: Decimal, candidates: Iterable[Candidate]) -> bool:
    """Only all of its digits can show that a value was reached in an unlawful way."""
    exact = (each.cause for each in candidates if each.value == reported)
    return significant_digit(reported) < TENTH and any(CAUSES[cause].decisive for cause in exact)


def _may_give(formula: Formula, scope: Scope, reported: Decimal, step: Decimal) -> bool:
    if formula.attempt(scope) is None:
        return False
    return reported in Band.of(formula, scope, step)


def _turns_on_a_blank(check: Check, columns: tuple[str, ...], explanation: str) -> Check:
    """A value that is right for something that a blank cell could hold is not accused."""
    assert check.recomputed is not None
    obstacles = [Obstacle(rules.MISSING_INPUT, "", missing=name) for name in columns]
    trail = check.trail
    unchecked = obstructed(
        check.id, trail.quantity, trail.row, obstacles, check.basis, check.reported
    )
    as_it_is = f"As it stands, the value would be {in_its_unit(check.recomputed, check.basis)}."
    return reworded(unchecked, f"{unchecked.trail.finding} {explanation} {as_it_is}")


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
