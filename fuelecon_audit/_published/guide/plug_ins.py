"""A plug-in hybrid of the Guide: its two modes, and what is made of both."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

import attrs

from ..._engine.screens import Screen
from ..._model.checks import Check, Status
from ..._model.formulas import NOWHERE, Figure, Formula, Reading, apply
from ..._model.numbers import TENTH
from ..._regulation.charge_depletion.utility import LABEL_CURVE
from ..._regulation.five_cycle.derived import co2_per_gallon
from ..._regulation.labels.equations import combined_range, implied_co2, total_range
from ..._regulation.labels.lowering import allow_freely
from ..._regulation.labels.modes import Cycle, Modes
from ..._regulation.labels.quantities import (
    COMPOSITE,
    PRINTED,
    PRINTED_CO2,
    RANGE,
    TOTAL_RANGE,
    UNROUNDED,
    UTILITY,
)
from ..._regulation.labels.verdicts import judge_label
from ..._regulation.measures import SIDES, Side
from .conventional import ConventionalRow
from .electric import ElectricRow
from .entries import Entry, renamed
from .quantities import BY_UNIT
from .rows import GuideRow
from .vehicles import BOTH_MODES

_NO_PHASES = "The Guide does not give the phases of the charge-depleting tests."
_UNLOWERED = "The range may have been lowered since the utility factor was found."
# A lowered range keeps the utility factor that it had.
_UTILITY = (D("0.01"), D("0.16"))


class SustainingRow(ConventionalRow):
    """The Guide does not say by which method it was adjusted."""

    usual_step = TENTH
    lowers_in_whole_numbers = False

    def __init__(self, entry: Entry) -> None:
        super().__init__(entry)
        self.printed.is_plug_in = True

    def adjusted(self, side: Side) -> Check:
        check = self.judge(UNROUNDED[side], self.derived(side))
        return super().adjusted(side) if check.status is Status.DISCREPANCY else check

    def inferred(self, check: Check) -> tuple[str, ...]:
        is_derived = check.trail.quantity in (UNROUNDED[side] for side in SIDES)
        if is_derived and check.recomputed and self.row.get("method") != "derived":
            return ("the label's method",)
        return super().inferred(check)

    def co2_emitted(self, side: Side) -> Formula:
        """Return its CO2 or, where the Guide has a zero in its place, what its mpg implies."""
        fault = self.row.fault(PRINTED_CO2[side].column)
        if fault and fault.cell == 0:
            implied = apply(implied_co2, co2_per_gallon(self.fuel), self.mpg(UNROUNDED[side]))
            return Figure(formula=implied, scope=self.cells, symbol=implied.symbol, unit="g/mi")
        return self.elsewhere(self.cell(PRINTED_CO2[side]))


class PlugIn:
    def __init__(self, entry: Entry, depleting: Entry) -> None:
        self.engine, self.battery = SustainingRow(entry), ElectricRow(depleting, blended=True)
        self.modes = Modes({side: self._cycle(side) for side in SIDES}, NOWHERE)
        row, names = entry.row, {PRINTED_CO2[None].column: "composite_co2"}
        names |= {PRINTED_CO2[side].column: f"composite_{side.name}_co2" for side in SIDES}
        names |= {quantity.column: quantity.column for quantity in COMPOSITE.values()}
        self.composite = GuideRow(
            Entry(f"{entry.name} (composite)", renamed(row, names, BOTH_MODES), entry.fuel)
        )
        self.composite.printed.is_plug_in, self.composite.printed.modes = True, lambda: self.modes

    def checks(self) -> Iterator[Check]:
        """Yield those that are made of both modes."""
        engine = self.engine
        for side in PRINTED:
            if engine.reports(UTILITY[side]):
                yield engine.unless_range_was_lowered(self._utility(side))
        yield from judge_label(self.composite.printed, self._composites(), engine.counterpart)
        if engine.reports(TOTAL_RANGE):
            electric = self.battery.elsewhere(self.battery.cell(RANGE[None]))
            formula = apply(total_range, electric, engine.cell(RANGE[None]))
            yield engine.unless_range_was_lowered(allow_freely(engine.judge(TOTAL_RANGE, formula)))

    def _composites(self) -> Iterator[Check]:
        composite = self.composite
        for side in PRINTED:
            if composite.reports(COMPOSITE[side]):
                # The Guide's composite MPGe go by the vehicle's own name.
                check = composite.bounded(COMPOSITE[side], _NO_PHASES)
                yield attrs.evolve(check, id=self.engine.name)
            if composite.reports(PRINTED_CO2[side]):
                yield composite.bounded(PRINTED_CO2[side], _NO_PHASES)

    def _utility(self, side: Side | None) -> Check:
        battery = self.battery
        sides = [battery.cell(RANGE[each]) for each in ([side] if side else SIDES)]
        miles = battery.elsewhere(sides[0] if side else apply(combined_range, *sides))
        formula = apply(LABEL_CURVE, miles, step=D("0.001"))
        check = self.engine.judge(UTILITY[side], formula)
        if check.status is not Status.DISCREPANCY:
            return check
        screen = Screen(formula, self.engine.cells, "its range gives", *_UTILITY)
        return self.engine.bounded(UTILITY[side], _UNLOWERED, screen)

    def _cycle(self, side: Side) -> Cycle:
        engine, battery = self.engine, self.battery
        return Cycle(
            engine.elsewhere(engine.cell(UTILITY[side])),
            battery.elsewhere(battery.mpg(UNROUNDED[side])),
            battery.elsewhere(battery.mpg(BY_UNIT["kWh"].unrounded[side])),
            battery.elsewhere(Reading(name=f"{side.name}_gallons", symbol="V", usual_step=TENTH)),
            battery.elsewhere(battery.cell(PRINTED_CO2[side])),
            engine.elsewhere(engine.mpg(UNROUNDED[side])),
            engine.co2_emitted(side),
        )
