"""Everything that a row of `labels` can report, from the averages beneath it."""

from __future__ import annotations

import attrs

from ..._model.formulas import Blocked, Formula, apply, missing
from ..._model.rows import Obstacle, Row
from ..measures import CO2, MPG, SIDES, Rate, Side, combined_mpg
from ..model_types.averages import Averages, Series
from ..model_types.sales import Node


@attrs.define(eq=False)
class Label:
    row: Row
    node: Node
    averages: Averages

    @property
    def model_year(self) -> int | None:
        years = (vehicle.model_year for vehicle in self.node.all_vehicles())
        year: int | None = self.row.get("model_year") or next(filter(None, years), None)
        return year

    def series(self, side: Side, rate: Rate = MPG) -> Series:
        """What is averaged for this side of the label."""
        method = self.row.get("method") or "derived"
        if self.averages.choices.is_derived(side, method):
            return Series(side, rate)
        return Series(side, rate, method)

    def two_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """The FTP or HFET average or, with no side, the two combined."""
        return self.averages.of(self.node, Series(side, rate))

    def five_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """The city, highway or combined value, before it is rounded for the label."""
        if side is None:
            sides = (self.five_cycle(each, rate) for each in SIDES)
            return apply(rate.combined, *sides, citation=combined_mpg.citation)
        for name in ("method", "model_year"):
            if isinstance(fault := self.row.values.get(name), Obstacle):
                return Blocked(obstacle=fault)
        if "method" not in self.row.values:
            return missing("method")
        series = self.series(side, rate)
        average = self.averages.of(self.node, series)
        if series.method:
            return average
        vehicles = self.node.all_vehicles()
        a = vehicles[0].co2_per_gallon if vehicles else missing("vehicle_id")
        return self.averages.choices.derived(
            side, self.model_year, average, a if rate is CO2 else None
        )
