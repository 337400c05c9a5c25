"""A row of `labels`, and the averages beneath it."""

from __future__ import annotations

import attrs

from ..._engine.onward import reported_in
from ..._engine.topics import Audit
from ..._model.formulas import Cells, Formula
from ..._model.fuels import Fuel
from ..._model.rows import Cell, Row
from ..columns import is_battery
from ..five_cycle.choices import USUAL_WAY, LawfulChoices
from ..five_cycle.mistakes import NO_MISTAKE, Mistake
from ..measures import MPG, Rate, Side
from ..model_types.averages import Averages
from ..model_types.cache import AverageCache
from ..model_types.pool import Pool, Pools
from ..model_types.sales import Node
from ..model_types.series import Series
from .printed import PrintedLabel
from .quantities import LABEL_VALUES, TESTED


@attrs.define(eq=False)
class Label:
    """One model type, or a level beneath one, on one fuel."""

    id: str
    row: Row
    node: Node
    fuel: Fuel | None
    audit: Audit
    choices: LawfulChoices = USUAL_WAY
    mistake: Mistake = NO_MISTAKE
    partner: Label | None = None
    """The same model type on its other fuel, if it has two."""
    printed: PrintedLabel = attrs.field(kw_only=True)

    @printed.default
    def _as_printed(self) -> PrintedLabel:
        cells = Cells.of(self.row)
        return PrintedLabel(row=self.row, cells=cells, fuel=self.fuel, model_year=self.model_year)

    def with_choices(self, choices: LawfulChoices) -> Label:
        return self if choices == self.choices else attrs.evolve(self, choices=choices)

    def with_mistake(self, mistake: Mistake) -> Label:
        return attrs.evolve(self, mistake=mistake)

    @property
    def averages(self) -> Averages:
        return self.audit[AverageCache].under(self.choices, self.mistake)

    @property
    def pool(self) -> Pool:
        return self.audit[Pools].of(self.node, self.fuel)

    @property
    def model_year(self) -> int | None:
        year: int | None = self.row.get("model_year") or self.pool.model_year
        return year

    @property
    def reports_anything(self) -> bool:
        return any(quantity.column in self.row.values for quantity in LABEL_VALUES)

    @property
    def method(self) -> str | None:
        method: str | None = self.row.get("method")
        # On a plug-in's only row, two_cycle speaks of its battery.
        if method == "two_cycle" and self.partner and is_battery(self.partner.fuel):
            return "derived"
        return method

    @property
    def on_other_fuel(self) -> Label | None:
        if self.partner is None or self.choices.alone:
            return None
        return attrs.evolve(self.partner, choices=self.choices, mistake=self.mistake, partner=self)

    @property
    def conventional(self) -> Label:
        """Itself, unless it is the second fuel of a vehicle that also burns gasoline or diesel."""
        if self.fuel is None or self.fuel.conventional:
            return self
        return self.on_other_fuel or self

    @property
    def battery(self) -> Label | None:
        """A plug-in hybrid's label while it depletes its charge. None for any other vehicle."""
        other = self.on_other_fuel
        if other is None:
            return None
        if is_battery(self.fuel):
            return self
        return other if is_battery(other.fuel) else None

    @property
    def is_second_fuel(self) -> bool:
        """Whether it is a dual-fuel vehicle on its alcohol or gas."""
        return self.conventional is not self and self.battery is None

    def two_cycle(self, side: Side | None, rate: Rate) -> Formula:
        """Return the FTP or HFET average or, with no side, the two combined: 600.208-12(b)."""
        average = self.averages.of(self.node, Series(side, rate, self.fuel))
        return reported_in(Cell(self.row, TESTED[side].column), average) if rate is MPG else average
