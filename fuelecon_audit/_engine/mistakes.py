"""Mistakes that any value can suffer. Each says what would have been reported had it been made."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import lru_cache
from itertools import pairwise

import attrs

from .._model.checks import Status
from .._model.formulas import Fixed, Formula, ObstructedError, Scope
from .._model.numbers import TENTH, last_digit, plain, round_to, significant_digit
from .causes import CAUSES, Candidate
from .chance import WrongValues
from .difference import Difference, Ruling
from .other_units import other_units
from .what_if import AS_FILED, within_its_own_steps

_FINE = Decimal("0.01")
_FLOAT_NOISE = Decimal("1e-9")


def find_causes(d: Difference, ruling: Ruling, more: Iterable[Candidate]) -> dict[str, list[str]]:
    """Return each cause that gives the reported value, and not by chance, with its details."""
    candidates = _candidates(d, ruling, more)
    fitting = [each for each in candidates if each.value == d.reported]
    in_band = ruling.status is Status.WITHIN_ROUNDING

    # In the band, the status has already said that it is rounding. The cause only says which.
    def is_shown(each: Candidate) -> bool:
        return each.shown or (in_band and CAUSES[each.cause].of_rounding)

    if not all(map(is_shown, fitting)):
        guesses = [each for each in candidates if not each.shown]
        rare = WrongValues(d, ruling, _digit_reported(d)).beyond_chance(guesses, d.reported)
        fitting = [each for each in fitting if is_shown(each) or each.cause in rare]
    if in_band or not all(each.remote for each in fitting):
        fitting = [each for each in fitting if not each.remote]
    return {
        cause: list(dict.fromkeys(each.detail for each in same if each.detail))
        for cause in CAUSES
        if (same := [each for each in fitting if each.cause == cause])
    }


def _candidates(d: Difference, ruling: Ruling, more: Iterable[Candidate]) -> list[Candidate]:
    """A mistake that cannot be calculated is passed over. It is no fault in the value."""
    found = [Candidate(cause, d.reported, shown=True) for cause in ruling.roundings]
    for mistake in (_fewer_digits, _not_rounded, _rounded_half_up, _in_the_result):
        with suppress(ObstructedError):
            found.extend(mistake(d))
    shorter = _shortened_to(d)
    for others in (_carried(d), _unlawful(d, ruling), more):
        with suppress(ObstructedError):
            for each in others:
                if shorter and each.value is not None:
                    each = each._replace(value=round_to(each.value, shorter))
                found.append(each)
    return found


def _shortened_to(d: Difference) -> Decimal | None:
    """A value of four decimals may be reported to two or three.

    Any fewer would fit by chance, and so would a mistake that leaves those digits as they are.
    """
    digit = significant_digit(d.reported)
    may_be_short = d.step < digit <= _FINE and round_to(d.recomputed, digit) != d.reported
    return digit if may_be_short else None


def _digit_reported(d: Difference) -> Decimal:
    """Return how far apart the values lie that could have been reported in this cell."""
    if significant_digit(d.reported) < d.step:
        return significant_digit(d.reported)
    # A workbook drops the zero of 28.0, so a whole number may still be one of tenths.
    return _shortened_to(d) or max(d.step, min(last_digit(d.reported), TENTH))


def _unlawful(d: Difference, ruling: Ruling) -> Iterator[Candidate]:
    for way in ruling.unlawful or d.plan.unlawful():
        value = way.formula.attempt(d.scope)
        yield Candidate(way.cause, value, way.detail, shown=bool(ruling.unlawful))


def _carried(d: Difference) -> Iterator[Candidate]:
    """This is no guess: the wrong value that it would rest on stands in the submission."""
    if causes := d.formula.facts(d.scope).disputed:
        value = AS_FILED.value(d.formula, d.scope)
        yield from (Candidate(cause, value, shown=True) for cause in causes)


def _fewer_digits(d: Difference) -> Iterator[Candidate]:
    """This is no guess either: every digit that was reported is right."""
    for digit in (last_digit(d.reported), d.coarsest):
        if digit > d.step:
            yield Candidate("fewer-digits", round_to(d.formula.raw(d.scope), digit), shown=True)


def _not_rounded(d: Difference) -> Iterator[Candidate]:
    as_is = _to_reported_digits(d, d.formula)
    yield Candidate("result-not-rounded", as_is)
    for cause, names in (("co2", ("co2",)), ("inputs", ())):
        formula = _unrounded(d.formula, d.step, names)
        if formula.attempt(d.scope) == d.reported:
            yield Candidate(f"{cause}-not-rounded", d.reported)
            return
        if as_is != d.reported == _to_reported_digits(d, formula):
            yield Candidate(f"{cause}-not-rounded", d.reported)
            yield Candidate("result-not-rounded", d.reported)
            return


@lru_cache(maxsize=8)
def _unrounded(formula: Formula, step: Decimal, names: tuple[str, ...]) -> Formula:
    """Return it with these inputs, or all of them, used as they were submitted.

    Many tests share a formula, and no cell of theirs decides what becomes of it.
    """

    def change(node: Formula, scope: Scope) -> Formula:
        return attrs.evolve(node, step=None) if not names or node.name in names else node

    return attrs.evolve(within_its_own_steps(change).formula(formula), step=step)


def _to_reported_digits(d: Difference, formula: Formula) -> Decimal | None:
    """Return what a spreadsheet's unrounded result would be, to the digits that were reported."""
    digit = last_digit(d.reported)
    if digit >= d.step or formula.attempt(d.scope) is None:
        return None
    raw = formula.raw(d.scope)
    return d.reported if abs(raw - d.reported) < _FLOAT_NOISE else round_to(raw, digit)


def _rounded_half_up(d: Difference) -> Iterator[Candidate]:
    def change(node: Formula, scope: Scope) -> Formula:
        if node.step is None:
            return node
        return Fixed(number=round_to(node.raw(scope), node.step, ROUND_HALF_UP))

    yield Candidate("rounded-half-up", round_to(d.formula.raw(d.scope), d.step, ROUND_HALF_UP))
    yield Candidate("rounded-half-up", within_its_own_steps(change).value(d.formula, d.scope))


def _in_the_result(d: Difference) -> Iterator[Candidate]:
    """Yield what can happen to a result that was calculated rightly."""
    raw = d.formula.raw(d.scope)
    yield Candidate("truncated", round_to(raw, d.step, ROUND_DOWN))
    yield from (Candidate("digits-transposed", each) for each in transposed(d.recomputed))
    yield from (Candidate("decimal-slip", each) for each in shifted(d.recomputed))
    unit = d.plan.basis.unit or d.quantity.unit
    for cause, names in other_units(d.reported, (raw, d.recomputed), unit).items():
        yield from (Candidate(cause, d.reported, name) for name in names or [""])


def transposed(value: Decimal) -> Iterator[Decimal]:
    """Yield it with each two neighboring digits exchanged."""
    text = plain(value)
    places = [at for at, char in enumerate(text) if char.isdigit()]
    for first, second in pairwise(places):
        chars = list(text)
        chars[first], chars[second] = chars[second], chars[first]
        yield Decimal("".join(chars))


def shifted(value: Decimal) -> Iterator[Decimal]:
    """Yield it with its decimal point up to three places off."""
    return (value.scaleb(places) for places in (-3, -2, -1, 1, 2, 3))
