"""The values that rounding can explain, and the one test of whether a value is among them."""

from __future__ import annotations

from decimal import Decimal

import attrs

from .._model.formulas import Formula, Interval, Scope, rounded_either_way


@attrs.frozen
class Band:
    """From `low` to `high`, in steps of `step`."""

    low: Decimal
    high: Decimal
    step: Decimal

    @classmethod
    def of(cls, formula: Formula, scope: Scope, step: Decimal) -> Band:
        """Return every result of a formula that the rounding of its inputs can explain."""
        return cls.between(formula.span(scope), step)

    @classmethod
    def between(cls, ends: Interval, step: Decimal) -> Band:
        """Return everything that a number between these ends could be rounded to."""
        return cls(*rounded_either_way(ends, step), step)

    def __contains__(self, value: Decimal) -> bool:
        """A value is in the band if, rounded to the step, it lies between the ends.

        An exact tie may go either way, because the digits that would have broken it are not given.
        """
        if self.low <= value <= self.high:
            return True
        down, up = rounded_either_way((value, value), self.step)
        return self.low <= up and down <= self.high

    def where(self, value: Decimal) -> str:
        """Return the words that place a value: "is ... the 27.8 to 28.0"."""
        if value in self:
            return "within"
        return "higher than" if value > self.high else "lower than"

    def reaching(self, value: Decimal) -> Band:
        """Return it widened to hold a value that another way of rounding gives."""
        return Band(min(self.low, value), max(self.high, value), self.step)

    @property
    def size(self) -> int:
        """How many values it holds."""
        return int((self.high - self.low) / self.step) + 1
