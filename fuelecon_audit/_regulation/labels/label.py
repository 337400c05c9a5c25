"""A row of `labels`, and the averages beneath it."""

from __future__ import annotations

import attrs

from ..._engine.topics import Audit
from ..._engine.verdict import band
from ..._model import rules
from ..._model.formulas import (
    NOWHERE,
    AsReported,
    Blocked,
    Cells,
    Fixed,
    Formula,
    Reading,
    Settled,
    apply,
    blocked,
    missing,
)
from ..._model.fuels import Fuel
from ..._model.numbers import ONE, ZERO
from ..._model.rows import Obstacle, Row
from ..charge_depletion.phases import is_battery
from ..five_cycle.choices import Choices
from ..five_cycle.derived import BEFORE_FIVE_CYCLES, COEFFICIENTS, co2_per_gallon, scaled
from ..measures import CO2, MPG, SIDES, TEN_THOUSANDTH, Rate, Side, combined_mpg
from ..model_types.averages import Averages, Series, Suppositions
from ..model_types.pool import Pool
from ..model_types.sales import Node
from .equations import is_near, no_tailpipe, ratio, scaled_co2, second_fuel


@attrs.define(eq=False)
class Label:
    id: str
    row: Row
    node: Node
    fuel: Fuel | None
    audit: Audit
    choices: Choices = attrs.field(factory=Choices)
    partner: Label | None = None
    """The same model type on its other fuel, if it has two."""

    def supposing(self, choices: Choices) -> Label:
        return attrs.evolve(self, choices=choices)

    @property
    def suppositions(self) -> Suppositions:
        return self.audit[Suppositions]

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

    @property
    def conventional(self) -> Label:
        """Itself, unless it is the second fuel of a vehicle that also burns gasoline or diesel."""
        second = self.fuel is not None and not self.fuel.conventional
        return self._other() if second else self

    @property
    def battery(self) -> Label | None:
        """A plug-in hybrid's label while it depletes its charge."""
        modes = (self, self._other()) if self.partner and not self.choices.alone else ()
        return next((each for each in modes if is_battery(each.fuel)), None)

    def _other(self) -> Label:
        if self.partner is None or self.choices.alone:
            return self
        return attrs.evolve(self.partner, choices=self.choices, partner=self)

    @property
    def method(self) -> str | None:
        method: str | None = self.row.get("method")
        # On a plug-in's only row, two_cycle speaks of its battery.
        of_battery = method == "two_cycle" and self.partner and is_battery(self.partner.fuel)
        return "derived" if of_battery else method

    @property
    def factor(self) -> Formula | None:
        """What multiplies the 2-cycle values, where that is how they are adjusted."""
        fuel, stated = self.fuel, "adjustment_factor" in self.row.values
        if fuel is None or fuel.label_factor is None:
            if self.method != "two_cycle":
                return None
            problem = f"two_cycle is not a method for {fuel and fuel.name}. Name a 5-cycle method."
            conflict = Obstacle(rules.CONFLICT, problem, self.row.source("method"))
            return Blocked(obstacle=conflict) if fuel else missing("fuel")
        if stated:
            cell = Reading(name="adjustment_factor", usual_step=TEN_THOUSANDTH)
            return AsReported(
                formula=cell, scope=Cells(self.row.values), symbol="factor", reference=cell.name
            )
        usual = fuel.metering and self.method == "derived" and not self.choices.derived_equation
        if usual or self.method == "two_cycle":
            return Fixed(number=fuel.label_factor, symbol="factor")
        return None

    def series(self, side: Side, rate: Rate = MPG) -> Series:
        """What is averaged for this side of the label."""
        method = self.method or "derived"
        scaled = self.factor or (self.conventional is not self and not self.battery)
        own = not (scaled or self.choices.is_derived(side, method))
        return Series(side, rate, self.fuel, method if own else "")

    def two_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """The FTP or HFET average or, with no side, the two combined."""
        return self.averages.of(self.node, Series(side, rate, self.fuel))

    def adjustment(self, side: Side) -> Formula:
        """The adjusted mpg as a share of the tested one."""
        return self.factor or apply(ratio, self.five_cycle(side, MPG), self.two_cycle(side, MPG))

    def five_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """The city, highway or combined value on its own fuel, before the label's rounding."""
        plug_in = self.partner is not None
        if rate is CO2 and self.fuel and self.fuel.no_tailpipe and not plug_in:
            return apply(no_tailpipe)
        if side is None:
            sides = (self.five_cycle(each, rate) for each in SIDES)
            return apply(
                self.choices.averaged(rate.combined), *sides, citation=combined_mpg.citation
            )
        for name in ("method", "model_year"):
            if isinstance(fault := self.row.values.get(name), Obstacle):
                return Blocked(obstacle=fault)
        if factor := self.factor:
            return apply(scaled if rate is MPG else scaled_co2, factor, self.two_cycle(side, rate))
        if (usual := self.conventional) is not self and not self.battery:
            of_usual = (usual.five_cycle(side, rate), usual.two_cycle(side, rate))
            return second_fuel(rate, self.two_cycle(side, rate), *of_usual)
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

    def as_printed(self, column: str, formula: Formula, symbol: str) -> Formula:
        """What other values follow from: the reported one, unless it is better than it may be."""
        printed, computed = self.row.get(column), formula.attempt()
        if printed is not None and computed is None:
            exact = Fixed(number=printed)
            return AsReported(formula=exact, symbol=symbol, reference=column)
        if printed is not None and printed != computed:
            low, high = band(formula, NOWHERE, formula.step or ONE)
            worse = printed >= low if formula.unit in (CO2.unit, "dollars") else printed <= high
            if worse and is_near(printed, computed or ZERO):
                return Fixed(number=printed, symbol=symbol, note=f"{symbol} is taken as printed.")
        return Settled(formula=formula, symbol=symbol, unit=formula.unit)
