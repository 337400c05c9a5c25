"""One entry of the Guide: its cells as formulas, and the ways in which a value of it is judged."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from ..._engine.binding import make_plan
from ..._engine.explanation import Mistakes
from ..._engine.rulings import obstructed
from ..._engine.screens import Screen, screened
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import FLAGGED, Check, Status
from ..._model.formulas import (
    Cells,
    Figure,
    Formula,
    Interval,
    Reading,
    Scope,
    Settled,
    blocked,
    missing,
    rounded_either_way,
)
from ..._model.numbers import ONE, TENTH, ZERO, significant_digit
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..._regulation.five_cycle.derived import derived
from ..._regulation.labels.equations import on_label
from ..._regulation.labels.printed import PrintedLabel
from ..._regulation.measures import CO2, TEN_THOUSANDTH, Side
from .entries import Entry
from .layout import RANGE_LOWERED
from .quantities import ECONOMY
from .vehicles import PART

# A published mpg is the end of several averages, each of which was rounded to 0.0001.
CARRIED = Decimal("0.00025")


class Published(Reading):
    """A published mpg. What was calculated from it may have had more digits, or fewer."""

    __slots__ = ()

    def bounds(self, scope: Scope) -> Interval:
        cell = self.raw(scope)
        reach = max(min(significant_digit(cell), TENTH), self.usual_step or ZERO, 2 * CARRIED) / 2
        coarser = (rounded_either_way((cell, cell), step) for step in (TENTH, TENTH / 10))
        ends = (cell - reach, cell + reach, *chain(*coarser))
        return min(ends), max(ends)


def is_whole(value: Decimal | None) -> bool:
    return value is not None and value % 1 == 0


class GuideRow:
    usual_step: Decimal | None = None
    """What its values may have been rounded to, whatever digits they show."""

    def __init__(self, entry: Entry) -> None:
        self.entry, self.name, self.row, self.fuel = entry, entry.name, entry.row, entry.fuel
        self.year: int | None = entry.row.get("model_year")
        self.cells = Cells.of(entry.row)
        self.printed = PrintedLabel(
            row=self.row, cells=self.cells, fuel=self.fuel, model_year=self.year
        )

    def reports(self, quantity: Quantity) -> bool:
        return quantity.column in self.cells.values

    def cell(self, quantity: Quantity, kind: type[Reading] = Reading, **steps: Any) -> Formula:
        column = quantity.column
        if column not in self.cells.values:
            return missing(self.row.table.headers.get(column, column))
        return kind(name=column, symbol=quantity.title, unit=quantity.unit, **steps)

    def mpg(self, quantity: Quantity) -> Formula:
        step = ONE if self._has_lost_its_decimals(quantity) else self.usual_step
        return self.cell(quantity, Published, usual_step=step)

    def _has_lost_its_decimals(self, quantity: Quantity) -> bool:
        """One whole number in a stage is chance, or a lowering. Three are a coarse format."""
        stage = next((s.values() for s in ECONOMY if quantity in s.values()), [quantity])
        asked = [quantity] if self.usual_step else stage
        return all(is_whole(self.printed.reported(each)) for each in asked)

    def exactly(self, quantity: Quantity) -> Formula:
        """Return a printed value, from which others are calculated as it stands."""
        cell = self.cell(quantity)
        return Settled(formula=cell, scope=self.cells, symbol=cell.symbol, unit=cell.unit)

    def rounded(self, unrounded: Quantity) -> Formula:
        """Return the whole number that the label prints for an unrounded value."""
        return on_label(self.cell(unrounded, step=TEN_THOUSANDTH))

    def elsewhere(self, formula: Formula) -> Formula:
        """Return a formula of this entry's cells, for use in another entry's."""
        return Figure(formula=formula, scope=self.cells, symbol=formula.symbol, unit=formula.unit)

    def judge(
        self,
        quantity: Quantity,
        formula: Formula,
        permitted: Sequence[tuple[Formula, str]] = (),
        mistakes: Mistakes | None = None,
    ) -> Check:
        """A value that does not follow from wrong ones is judged on what they should be."""
        check = self._judge(quantity, formula, permitted, mistakes)
        if check.status is Status.DISCREPANCY and (corrected := self.printed.corrected(formula)):
            return self._judge(quantity, corrected, permitted, mistakes)
        return check

    def _judge(
        self,
        quantity: Quantity,
        formula: Formula,
        permitted: Sequence[tuple[Formula, str]],
        mistakes: Mistakes | None,
    ) -> Check:
        row, fuel = self.row.cell(quantity.column).row, self.fuel and self.fuel.name
        plan = make_plan(formula, self.cells, permitted, fuel=fuel, model_year=self.year)
        reported = row.values.get(quantity.column)
        return judge(self.name, quantity, row, plan, self.cells, reported, mistakes)

    def bounded(self, quantity: Quantity, why: str, *screens: Screen | None) -> Check:
        """Return the verdict on a value that the Guide does not give the means to recompute."""
        return screened(self.judge(quantity, blocked(rules.RESTS_ON_UNKNOWN, why)), screens)

    def derived(self, side: Side) -> Formula:
        """600.210-12(a)(2), whose coefficients change with the year."""
        if self.year is None:
            return missing("Model Year")
        return derived(side, self.year, self.mpg(ECONOMY.tested[side]))

    def inferred(self, check: Check) -> tuple[str, ...]:
        """Name what the check's formula rests on that the Guide does not state."""
        formula = check.trail.formula
        names = formula.facts(check.trail.scope).assumed if formula else ()
        by_fuel = check.trail.quantity.measure is CO2 and check.recomputed is None
        by_fuel |= check.trail.kinship.lowering is not None
        if (
            formula
            and by_fuel
            and "fuel_usage" not in self.row.values
            and PART not in self.row.values
        ):
            return (*names, "the fuel")
        return names

    def unless_range_was_lowered(self, check: Check) -> Check:
        """The Guide's note does not say which of a vehicle's ranges are the lowered ones."""
        if check.status in FLAGGED and RANGE_LOWERED in self.row.values:
            return self.unknown(check, "A note says that a range of this vehicle was lowered.")
        return check

    def unknown(self, check: Check, why: str) -> Check:
        """Return the check as `not_checked`, because a lawful value may look as this one does."""
        obstacles = [Obstacle(rules.RESTS_ON_UNKNOWN, why)]
        quantity, row = check.trail.quantity, check.trail.row
        return obstructed(check.id, quantity, row, obstacles, check.basis, check.reported)
