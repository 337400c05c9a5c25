"""A mistake that is supposed between a set of tests and a label, to see what it would give."""

from __future__ import annotations

import attrs

from ..._model.equations import Equation
from ..emission_tests.record import EmissionTest
from ..measures import ARITHMETIC


@attrs.frozen(cache_hash=True, kw_only=True)
class Mistake:
    """A departure from the regulation. It may explain a value, and never makes one `permitted`."""

    us06_swapped: bool = False
    """The US06's city phase is taken for its highway phase, and the reverse."""
    diluting: bool = False
    """The manufacturer's tests are averaged with EPA's."""
    arithmetic: Equation | None = None
    """The harmonic mean that is taken arithmetically."""
    sales_ignored: bool = False
    """Everything that is averaged has the same weight."""
    unrounded_fractions: bool = False
    """Sales fractions are not rounded to 0.0001."""
    omitted_test: EmissionTest | None = None
    omitted_configuration: tuple[str, ...] = ()
    """The path in the sales table of a configuration or a subconfiguration."""
    coefficients: int | None = None
    """Another model year, whose derived coefficients are used."""

    def averaged(self, rule: Equation) -> Equation:
        """Return the mean that is taken where the regulation prescribes `rule`."""
        if rule is not self.arithmetic:
            return rule
        return attrs.evolve(rule, function=ARITHMETIC[rule].function)


NO_MISTAKE = Mistake()
