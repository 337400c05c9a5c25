"""The choices that lie between a set of tests and a label."""

from __future__ import annotations

from decimal import Decimal

import attrs

from ..._model.formulas import Fixed, Formula, apply
from ..emission_tests.record import EmissionTest
from ..measures import CITY, Side
from .derived import derived, scaled


@attrs.frozen
class Choices:
    """Which data count, and which options are taken. The default is all of it, as recomputed."""

    omitted: frozenset[object] = frozenset()
    """Tests, or paths in the sales tree."""
    as_reported: frozenset[EmissionTest] = frozenset()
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

    def is_derived(self, side: Side, method: str) -> bool:
        return method == "derived" or (method, side, self.own_city) == ("modified", CITY, False)

    def derived(self, side: Side, year: int | None, tested: Formula, a: Formula | None) -> Formula:
        if self.label_factor and a is None:
            return apply(scaled, Fixed(number=self.label_factor, symbol="factor"), tested)
        return derived(side, self.coefficients or year, tested, a)
