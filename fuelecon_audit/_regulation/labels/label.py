"""A row of `labels`, and the averages beneath it."""

from __future__ import annotations

import attrs

from ..._model import rules
from ..._model.formulas import Blocked, Formula, apply, blocked, missing
from ..._model.fuels import Fuel
from ..._model.rows import Obstacle, Row
from ..five_cycle.choices import Choices
from ..five_cycle.derived import BEFORE_FIVE_CYCLES, COEFFICIENTS, co2_per_gallon
from ..measures import CO2, MPG, SIDES, Rate, Side, combined_mpg
from ..model_types.averages import Averages, Series, Suppositions
from ..model_types.pool import Pool
from ..model_types.sales import Node


@attrs.define(eq=False)
class Label:
    id: str
    row: Row
    node: Node
    fuel: Fuel | None
    suppositions: Suppositions
    choices: Choices = attrs.field(factory=Choices)

    def supposing(self, choices: Choices) -> Label:
        return attrs.evolve(self, choices=choices)

    @property
    def averages(self) -> Averages:
        return self.suppositions.under(self.choices)

    @property
    def pool(self) -> Pool:
        return self.suppositions.pool(self.node, self.fuel)

    @property
    def model_year(self) -> int | None:
        year: int | None = self.row.get("model_year") or self.pool.model_year
        return year

    def series(self, side: Side, rate: Rate = MPG) -> Series:
        """What is averaged for this side of the label."""
        method = self.row.get("method") or "derived"
        return Series(
            side, rate, self.fuel, "" if self.choices.is_derived(side, method) else method
        )

    def two_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """The FTP or HFET average or, with no side, the two combined."""
        return self.averages.of(self.node, Series(side, rate, self.fuel))

    def five_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """The city, highway or combined value, before it is rounded for the label."""
        if side is None:
            sides = (self.five_cycle(each, rate) for each in SIDES)
            return apply(
                self.choices.averaged(rate.combined), *sides, citation=combined_mpg.citation
            )
        for name in ("method", "model_year"):
            if isinstance(fault := self.row.values.get(name), Obstacle):
                return Blocked(obstacle=fault)
        if "method" not in self.row.values:
            return missing("method")
        if self.model_year and self.model_year < min(COEFFICIENTS):
            return blocked(rules.NO_EQUATION, BEFORE_FIVE_CYCLES)
        series = self.series(side, rate)
        average = self.averages.of(self.node, series)
        if series.method:
            return average
        a = co2_per_gallon(self.fuel) if rate is CO2 else None
        return self.choices.derived(side, self.model_year, average, a)
