"""Mistakes that any value can suffer. Each says what would have been reported had it been made."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import pairwise
from typing import NamedTuple

import attrs

from .._model.formulas import Fixed, Formula, Interval, Scope
from .._model.numbers import last_digit, plain, round_to, significant_digit
from .._model.text import listed
from .band import Band
from .other_units import OTHER_UNITS
from .what_if import AS_FILED, within_its_own_steps


class Cause(NamedTuple):
    wording: str
    """What follows "consistent with"."""
    of_rounding: bool = False
    chance: float = 0.05
    """How often it gives a value that differs for some other reason, roughly and at most."""
    decisive: bool = False
    """It is unlawful. If it gives a value of several decimals, the band is no excuse."""
    systematic: bool = False
    """It is a way of calculating, so that the findings that share it are one problem."""


# The simplest come first, and a finding names them in this order.
CAUSES = {
    "fewer-digits": Cause("the result being given to fewer digits", True),
    "co2-not-rounded": Cause("CO2 not being rounded to the gram", True, 0.5),
    "inputs-not-rounded": Cause("the inputs not being rounded", True, 0.5),
    "result-not-rounded": Cause("the result not being rounded", True),
    "rounded-half-up": Cause("a tie being rounded up, not to even", True, 0.5),
    "truncated": Cause("the result being cut off, not rounded", True, 0.5),
    "exact-sales-fractions": Cause("the sales fractions not being rounded to 0.0001", True),
    "digits-transposed": Cause("two digits being transposed"),
    "decimal-slip": Cause("a misplaced decimal point"),
    "carried-from-test": Cause("the tests' reported values being carried forward"),
    "carried-from-row": Cause("the model types' stated values being carried forward"),
    "carried-forward": Cause("another reported value being carried forward"),
    "arithmetic-mean": Cause(
        "mpg being averaged arithmetically, not harmonically", systematic=True
    ),
    "sales-ignored": Cause("a mean that is not weighted by sales", systematic=True),
    "kilometers": Cause("kilometers in place of miles", systematic=True),
    "consumption-for-economy": Cause("a consumption in place of mpg", systematic=True),
    "imperial-gallons": Cause("imperial gallons in place of US gallons", systematic=True),
    "deterioration-omitted": Cause("the deterioration factors being left out", systematic=True),
    "cree-option-swapped": Cause("CREE and Opt-CREE being exchanged", systematic=True),
    "cycles-swapped": Cause("another cycle's value", systematic=True),
    "phases-swapped": Cause("phases being exchanged", systematic=True),
    "methods-mixed": Cause("city and highway using different bags", decisive=True, systematic=True),
    "other-method": Cause("another method than that of the label's other values"),
    "epa-test-not-used": Cause(
        "the manufacturer's test being counted, though EPA's replaces it", systematic=True
    ),
    "mileage-omitted": Cause("the adjustment for mileage being left out", systematic=True),
    "mileage-adjusted": Cause("an adjustment for mileage", chance=0.25),
    "wrong-unit": Cause("emissions in another unit", systematic=True),
    "background-left-in": Cause("the background not being taken off", systematic=True),
    "background-undiluted": Cause(
        "the background being taken off without the dilution factor", systematic=True
    ),
    "bags-exchanged": Cause("the exhaust and air bags being exchanged", systematic=True),
    "reading-in-wrong-unit": Cause("a reading in another unit", systematic=True),
    "density-of-the-examples": Cause(
        "the density of 51.85 in the examples of 86.144-94, where its text has 51.81",
        systematic=True,
    ),
    "wrong-equation": Cause("another equation", systematic=True),
    "wrong-fuel-batch": Cause("another batch of fuel", chance=0.5),
    "test-omitted": Cause("a test being left out", chance=0.25),
    "configuration-omitted": Cause("a configuration being left out", chance=0.25),
}
_FINE = Decimal("0.01")
_WIDEST = Decimal("1.1")
_FLOAT_NOISE = Decimal("1e-9")


class Candidate(NamedTuple):
    cause: str
    value: Decimal | None
    detail: str = ""
    remote: bool = False
    """It is named only where nothing simpler, not even rounding, explains the value."""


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
    unit: str

    def unrounded(self, *names: str) -> Formula:
        """The formula with these inputs, or all of them, used as they were submitted."""

        def change(node: Formula, scope: Scope) -> Formula:
            return attrs.evolve(node, step=None) if not names or node.name in names else node

        return attrs.evolve(
            within_its_own_steps(change).formula(self.formula, self.scope), step=self.step
        )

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

    yield Candidate("rounded-half-up", within_its_own_steps(change).value(d.formula, d.scope))
    yield Candidate("rounded-half-up", round_to(d.formula.raw(d.scope), d.step, ROUND_HALF_UP))


def _truncated(d: Difference) -> Iterator[Candidate]:
    yield Candidate("truncated", round_to(d.formula.raw(d.scope), d.step, ROUND_DOWN))


def _digits_transposed(d: Difference) -> Iterator[Candidate]:
    return (Candidate("digits-transposed", each) for each in _transposed(d.recomputed))


def _transposed(value: Decimal) -> Iterator[Decimal]:
    text = plain(value)
    places = [at for at, char in enumerate(text) if char.isdigit()]
    for first, second in pairwise(places):
        chars = list(text)
        chars[first], chars[second] = chars[second], chars[first]
        yield Decimal("".join(chars))


def _shifted(value: Decimal) -> Iterator[Decimal]:
    return (value.scaleb(places) for places in (-3, -2, -1, 1, 2, 3))


def mistyped(value: Decimal) -> list[Decimal]:
    """Return what it would be with two digits transposed, or with its decimal point misplaced."""
    return [each for each in (*_transposed(value), *_shifted(value)) if each != value]


def _decimal_slip(d: Difference) -> Iterator[Candidate]:
    return (Candidate("decimal-slip", each) for each in _shifted(d.recomputed))


def _carried(d: Difference) -> Iterator[Candidate]:
    if causes := d.formula.facts(d.scope).disputed:
        value = AS_FILED.value(d.formula, d.scope)
        yield from (Candidate(cause, value) for cause in causes)


def _fewer_digits(d: Difference) -> Iterator[Candidate]:
    if (digit := last_digit(d.reported)) > d.step:
        yield Candidate("fewer-digits", round_to(d.formula.raw(d.scope), digit))


def _in_another_unit(d: Difference) -> Iterator[Candidate]:
    ends = (d.formula.raw(d.scope), d.recomputed)
    for cause, names in other_units(d.reported, ends, d.unit).items():
        yield from (Candidate(cause, d.reported, name) for name in names or [""])


def other_units(reported: Decimal, ends: Interval, unit: str) -> dict[str, list[str]]:
    """Return each unit in which a value between these ends is the reported one, as a cause."""
    low, high = sorted(ends)
    # Among small or widely spread numbers, some unit would fit by chance.
    if low <= 0 or high > _WIDEST * low or abs(reported - (low + high) / 2) < low / 8:
        return {}
    digit, found = last_digit(reported), dict[str, list[str]]()
    for other in OTHER_UNITS.get(unit, ()):
        least, most = sorted(map(other.convert, ends))
        if reported in Band.between((least, most), digit):
            found.setdefault(other.cause, []).extend(filter(None, [other.name]))
    return found


_MISTAKES: tuple[Callable[[Difference], Iterable[Candidate]], ...] = (
    _fewer_digits,
    _not_rounded,
    _rounded_half_up,
    _truncated,
    _digits_transposed,
    _decimal_slip,
    _in_another_unit,
)


def find_causes(d: Difference, more: Iterable[Candidate], in_band: bool) -> dict[str, list[str]]:
    """Each cause that gives the reported value in all its digits, with its details."""
    digit = significant_digit(d.reported)

    # A value of four decimals may be reported to two or three. Any fewer would fit by chance, and
    # so would any mistake that makes no difference to the digits that are left.
    may_be_short = d.step < digit <= _FINE and round_to(d.recomputed, digit) != d.reported

    def gives(value: Decimal | None) -> bool:
        if value is None:
            return False
        return d.reported in (value, round_to(value, digit) if may_be_short else value)

    fitting = [each for mistake in _MISTAKES for each in mistake(d) if each.value == d.reported]
    fitting += (each for each in (*_carried(d), *more) if gives(each.value))
    if in_band or not all(each.remote for each in fitting):
        fitting = [each for each in fitting if not each.remote]
    return {
        cause: list(dict.fromkeys(each.detail for each in same if each.detail))
        for cause in CAUSES
        if (same := [each for each in fitting if each.cause == cause])
    }


def consistent_with(causes: Mapping[str, Sequence[str]]) -> str:
    phrases = (
        f"{CAUSES[cause].wording} ({listed(details, 'or', 4)})"
        if details
        else CAUSES[cause].wording
        for cause, details in causes.items()
    )
    return f"It is consistent with {listed(phrases, 'or with')}."
