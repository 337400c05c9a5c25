"""The choices that the regulation allows between a set of tests and a label."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

import attrs

from ..._model.formulas import Fixed, Formula, apply
from ..emission_tests.record import EmissionTest
from ..measures import CITY, Side
from .carryover import Carryover
from .derived import derived, scaled


@attrs.frozen(cache_hash=True, kw_only=True)
class LawfulChoices:
    """Which tests count, and which options are taken. The default is the usual way.

    A value that follows from these may be `permitted`. What the regulation does not allow belongs
    in `Mistake`.
    """

    omitted: frozenset[EmissionTest] = frozenset()
    """Tests that need not count: another year's, or those above a confirmatory series' lowest."""
    sampling: str = ""
    """How to take the FTP's bags, where a vehicle's data allows it. Otherwise the fullest way."""
    early_coefficients: bool = False
    """The derived coefficients of the next model year."""
    tests_only: bool = False
    """Ignore what the `five_cycle` row states."""
    own_data: bool = False
    """The manufacturer's own tests, whatever the agency's gave."""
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

    @cached_property
    def is_usual(self) -> bool:
        """Whether it takes no option, and at most says how the bags are taken."""
        return self == LawfulChoices(sampling=self.sampling)

    def within(self, way: LawfulChoices) -> LawfulChoices:
        """Return these choices, for a label whose sampling and method are those of `way`."""
        return attrs.evolve(
            self,
            sampling=self.sampling or way.sampling,
            derived_equation=self.derived_equation or way.derived_equation,
            alone=self.alone or way.alone,
        )

    def is_derived(self, side: Side, method: str) -> bool:
        if method == "modified":
            return side is CITY and not self.own_city
        return method in ("derived", "two_cycle") or (method == "derived_city" and side is CITY)

    def year_of_coefficients(self, model_year: int | None) -> int | None:
        return model_year + 1 if model_year and self.early_coefficients else model_year

    def derived(self, side: Side, year: int | None, tested: Formula, a: Formula | None) -> Formula:
        """Return the derived value by the coefficients of `year`, or by the chosen factor."""
        if self.label_factor and a is None:
            return apply(scaled, Fixed(number=self.label_factor, symbol="factor"), tested)
        return derived(side, year, tested, a)


USUAL_WAY = LawfulChoices()
