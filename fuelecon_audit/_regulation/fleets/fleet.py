"""One manufacturer's cars or trucks in one model year."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import attrs

from ..._engine.reliance import has_claim
from ..._model import rules
from ..._model.formulas import (
    AsReported,
    Cells,
    Figure,
    Fixed,
    Formula,
    Reading,
    Settled,
    apply,
    blocked,
    resting_on,
)
from ..._model.law import Law
from ..._model.numbers import ZERO
from ..._model.rows import Row
from ..measures import MPG, Rate, mean
from . import coefficients as dated
from .equations import arithmetic_by_production, fleet_value, harmonic_by_production
from .model_types import FleetModelType
from .quantities import STEPS
from .targets import Curves

Terms = Callable[[FleetModelType], Formula]
"""Gives the value that each model type counts at."""

_MOST_TAKEN_APART = 24


@attrs.frozen(eq=False)
class Fleet:
    """For CO2, domestic and imported cars are one fleet."""

    members: Sequence[FleetModelType]
    rows: Sequence[Row]
    """Its own rows of `fleets`."""
    is_truck: bool

    @property
    def year(self) -> int:
        return self.members[0].year

    @property
    def curves(self) -> Curves:
        return self.members[0].elections.curves

    @property
    def law(self) -> Law:
        return self.members[0].elections.law

    @property
    def lifetime_miles(self) -> Formula:
        miles = dated.TRUCK_LIFETIME_MILES if self.is_truck else dated.CAR_LIFETIME_MILES
        return Fixed(number=miles, symbol="VLM", unit="mi")

    @property
    def _faulty(self) -> Formula | None:
        fault = next(filter(None, (member.fault for member in self.members)), None)
        return resting_on("a row of production that cannot be used", fault) if fault else None

    def production(self, rate: Rate) -> Formula:
        if faulty := self._faulty:
            return faulty
        return Fixed(number=sum((each.production(rate) for each in self.members), ZERO), symbol="n")

    def stated(self, *columns: str) -> list[Formula]:
        """Return the inputs that its rows give in these columns, which are taken as submitted."""
        return [
            AsReported(
                formula=Settled(formula=Reading(name=column), scope=Cells.of(row)),
                symbol=column,
                reference=f"the {column.replace('_', ' ')}",
            )
            for column in columns
            for row in self.rows
            if has_claim(row, column)
        ]

    def mean(self, rate: Rate, what: str, terms: Terms, **changes: Any) -> Formula:
        """Return the mean by production: harmonic for mpg, (c)(2), and arithmetic for CREE, (j)."""
        if faulty := self._faulty:
            return faulty
        inputs: list[Formula] = []
        for member in self.members:
            if member.production(rate):
                inputs += [member.count(rate), terms(member)]
        if not inputs:
            return blocked(rules.RESTS_ON_UNKNOWN, "The fleet has no production.")
        rule = harmonic_by_production if rate is MPG else arithmetic_by_production
        formula = mean(rule, inputs, what, **changes)
        large = len(self.members) > _MOST_TAKEN_APART
        return Figure(formula=formula, symbol=formula.symbol, unit=rate.unit, opaque=large)


def rounded(value: Formula, rate: Rate, **changes: Any) -> Formula:
    """600.510-12(a): to 0.1 mpg, or to 1 g/mi."""
    return apply(fleet_value, value, unit=rate.unit, step=STEPS[rate], **changes)


def greatest_gain(fleet: Fleet) -> Formula:
    """Return MPGmax, from the table of 600.510-12(h). Its first row is for 1993 through 2014."""
    year = max(fleet.year, min(dated.DUAL_FUEL_CAP))
    return Fixed(number=dated.DUAL_FUEL_CAP[year]["mpg"], symbol="MPG_{max}")
