"""What a test's values would be for each model year that its blank cell could hold."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

import attrs

from ..._engine.binding import NEWEST_RULES, IfFilled, Plan
from ..._engine.topics import Audit
from ..._model.editions import default_edition
from ..._model.quantities import Quantity
from .planning import Calculation
from .record import EmissionTest

# To try where no row gives a model year: the last years of two editions.
_RECENT_YEARS = (2024, 2026)


class BlankYear:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._plan, self._of_year = cache(self._make_plan), cache(_of_year)

    def plan(self, test: EmissionTest, quantity: Quantity) -> Plan:
        """Return the plan of a test that gives no model year, which can try each of them."""
        if isinstance(test.calculation, Calculation):
            return self._plan(test.calculation, quantity)
        return test.plan(quantity)

    def _make_plan(self, own: Calculation, quantity: Quantity) -> Plan:
        return attrs.evolve(own.plans[quantity], blanks=partial(self._if_filled, own, quantity))

    def _if_filled(
        self, own: Calculation, quantity: Quantity, test: EmissionTest
    ) -> Iterator[IfFilled]:
        for year in self._audit.model_years or _RECENT_YEARS:
            plan = self._of_year(own, year).plans[quantity]
            value = None if plan.assumed else plan.formula.attempt(test)
            lawful = (other.attempt(test) for other, _ in plan.permitted)
            if value is not None and (reported := test.reported(quantity)) and reported in lawful:
                value = reported
            yield IfFilled("model_year", NEWEST_RULES, year, value)


def _of_year(own: Calculation, year: int) -> Calculation:
    edition = own.case.edition if own.pinned else default_edition(year)
    return attrs.evolve(own, case=attrs.evolve(own.case, model_year=year, edition=edition))
