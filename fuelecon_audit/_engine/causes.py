"""Mistakes that any value can suffer. Each says what would have been reported had it been made."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import pairwise
from typing import NamedTuple

import attrs

from .._model.formulas import Fixed, Formula, Scope
from .._model.numbers import last_digit, plain, round_to
from .._model.text import listed

# What follows "consistent with".
WORDING = {
    "co2-not-rounded": "CO2 not being rounded to the gram",
    "inputs-not-rounded": "the inputs not being rounded",
    "result-not-rounded": "the result not being rounded",
    "fewer-digits": "the result being given to fewer digits",
    "rounded-half-up": "a tie being rounded up, not to even",
    "truncated": "the result being cut off, not rounded",
    "digits-transposed": "two digits being transposed",
    "decimal-slip": "a misplaced decimal point",
    "wrong-equation": "another equation",
    "wrong-unit": "emissions in another unit",
    "wrong-fuel-batch": "another batch of fuel",
    "deterioration-omitted": "the deterioration factors being left out",
    "cree-option-swapped": "CREE and Opt-CREE being exchanged",
    "cycles-swapped": "another cycle's value",
    "phases-swapped": "phases being exchanged",
    "methods-mixed": "city and highway using different bags",
    "carried-from-test": "the tests' reported values being carried forward",
    "test-omitted": "a test being left out",
    "configuration-omitted": "a configuration being left out",
}
_FLOAT_NOISE = Decimal("1e-9")


class Candidate(NamedTuple):
    cause: str
    value: Decimal | None
    detail: str = ""


class IfFilled(NamedTuple):
    """What the value would be if a blank cell, which chose the rules, held something."""

    column: str
    assumed: str
    """What the blank was taken to mean."""
    content: object
    value: Decimal | None


NEWEST_RULES = "the newest rules were applied"


def about_blanks(others: Iterable[IfFilled], reported: Decimal, value: Decimal) -> Iterator[str]:
    """A sentence or two for each blank that made a difference."""
    matter = [each for each in others if each.value not in (None, value)]
    for column, assumed in dict.fromkeys((each.column, each.assumed) for each in matter):
        yield f"The cell {column} is blank, so {assumed}."
        fitting = [str(e.content) for e in matter if (e.column, e.value) == (column, reported)]
        if fitting:
            yield f"With {listed(fitting, 'or', 4)} there, the reported value follows."


class Difference(NamedTuple):
    formula: Formula
    scope: Scope
    reported: Decimal
    recomputed: Decimal
    step: Decimal

    def unrounded(self, *names: str) -> Formula:
        """The formula with these inputs, or all of them, used as they were submitted."""

        def change(node: Formula, scope: Scope) -> Formula:
            return attrs.evolve(node, step=None) if not names or node.name in names else node

        return attrs.evolve(self.formula.rewritten(change, self.scope), step=self.step)

    def to_reported_digits(self, formula: Formula) -> Decimal | None:
        """What a spreadsheet's unrounded result would be, to the digits that were reported."""
        digit = last_digit(self.reported)
        raw = attrs.evolve(formula, step=None).attempt(self.scope)
        if raw is None or digit >= self.step:
            return None
        return self.reported if abs(raw - self.reported) < _FLOAT_NOISE else round_to(raw, digit)


def _not_rounded(d: Difference) -> Iterator[Candidate]:
    yield Candidate("result-not-rounded", as_is := d.to_reported_digits(d.formula))
    for cause, formula in (("co2", d.unrounded("co2")), ("inputs", d.unrounded())):
        if formula.attempt(d.scope) == d.reported:
            yield Candidate(f"{cause}-not-rounded", d.reported)
            return
        if as_is != d.reported == d.to_reported_digits(formula):
            yield Candidate(f"{cause}-not-rounded", d.reported)
            yield Candidate("result-not-rounded", d.reported)
            return


def _rounded_half_up(d: Difference) -> Iterator[Candidate]:
    def change(node: Formula, scope: Scope) -> Formula:
        if node.step is None:
            return node
        return Fixed(number=round_to(node.raw(scope), node.step, ROUND_HALF_UP))

    yield Candidate("rounded-half-up", d.formula.rewritten(change, d.scope).attempt(d.scope))
    yield Candidate("rounded-half-up", round_to(d.formula.raw(d.scope), d.step, ROUND_HALF_UP))


def _truncated(d: Difference) -> Iterator[Candidate]:
    yield Candidate("truncated", round_to(d.formula.raw(d.scope), d.step, ROUND_DOWN))


def _digits_transposed(d: Difference) -> Iterator[Candidate]:
    text = plain(d.recomputed)
    places = [at for at, char in enumerate(text) if char.isdigit()]
    for first, second in pairwise(places):
        chars = list(text)
        chars[first], chars[second] = chars[second], chars[first]
        yield Candidate("digits-transposed", Decimal("".join(chars)))


def _decimal_slip(d: Difference) -> Iterator[Candidate]:
    for places in (-3, -2, -1, 1, 2, 3):
        yield Candidate("decimal-slip", d.recomputed.scaleb(places))


_MISTAKES: tuple[Callable[[Difference], Iterable[Candidate]], ...] = (
    _not_rounded,
    _rounded_half_up,
    _truncated,
    _digits_transposed,
    _decimal_slip,
)


def find_causes(d: Difference, more: Iterable[Candidate]) -> dict[str, list[str]]:
    """Each cause that gives the reported value exactly, with its details."""
    found: dict[str, list[str]] = {}
    for candidate in (*(each for mistake in _MISTAKES for each in mistake(d)), *more):
        if candidate.value == d.reported:
            details = found.setdefault(candidate.cause, [])
            if candidate.detail and candidate.detail not in details:
                details.append(candidate.detail)
    return found
