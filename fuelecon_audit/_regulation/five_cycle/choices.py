"""The choices that lie between a set of tests and a label."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property
from typing import Literal

import attrs

from ..._model.equations import Equation
from ..._model.formulas import Fixed, Formula, apply
from ..measures import ARITHMETIC, CITY, Side
from .carryover import Carryover
from .derived import derived, scaled


@attrs.frozen(cache_hash=True)
class Choices:
    """Which data count, and which options are taken. The default is all of it."""

    omitted: frozenset[object] = frozenset()
    """Tests, or nodes of the sales tree."""
    sampling: str = ""
    """How to take the FTP's bags, where a vehicle's data allows it. Otherwise the fullest way."""
    coefficients: int | None = None
    """The model year whose derived coefficients to use, where it is not the vehicle's own."""
    tests_only: bool = False
    """Ignore what the `five_cycle` row states."""
    us06_swapped: bool = False
    own_city: bool = False
    """A vehicle-specific city value beside the modified highway one, where derived is usual."""
    label_factor: Decimal | None = None
    derived_equation: bool = False
    """The derived equation, for a fuel whose labels usually take a factor."""
    alone: bool = False
    """One of a vehicle's two fuels, as if it had no other."""
    utility_table: str = ""
    """The column of the printed tables that gives utility factors, in place of their equation."""
    other_test_fuel: bool = False
    """Where a vehicle was tested on two fuels that serve one label, the less usual of them."""
    fleet: str = ""
    """Cars or trucks, where the averages are the year-end report's and not a label's."""
    carryover: Carryover | None = None
    diluting: bool = False
    """The manufacturer's tests are averaged with EPA's."""
    arithmetic: Equation | None = None
    """The harmonic mean that is mistakenly taken arithmetically."""
    fractions: Literal["rounded", "exact", "equal"] = "rounded"
    """How sales are turned into weights. The regulation rounds each fraction to 0.0001."""

    @cached_property
    def is_usual(self) -> bool:
        """Whether it supposes nothing, and at most says how the bags are taken."""
        return self == Choices(sampling=self.sampling)

    def within(self, way: Choices) -> Choices:
        """Return these choices, for a label whose sampling and method are those of `way`."""
        return attrs.evolve(
            self,
            sampling=self.sampling or way.sampling,
            derived_equation=self.derived_equation or way.derived_equation,
            alone=self.alone or way.alone,
        )

    def averaged(self, rule: Equation) -> Equation:
        if rule is not self.arithmetic:
            return rule
        return attrs.evolve(rule, function=ARITHMETIC[rule].function)

    def is_derived(self, side: Side, method: str) -> bool:
        if method == "modified":
            return side is CITY and not self.own_city
        return method in ("derived", "two_cycle") or (method == "derived_city" and side is CITY)

    def derived(self, side: Side, year: int | None, tested: Formula, a: Formula | None) -> Formula:
        if self.label_factor and a is None:
            return apply(scaled, Fixed(number=self.label_factor, symbol="factor"), tested)
        return derived(side, self.coefficients or year, tested, a)
