"""An entry of the Guide whose fuel is not sold by the gallon: a battery, or a fuel cell."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal as D

import attrs

from ..._engine.band import Band
from ..._engine.screens import Screen
from ..._model.checks import Check, Status
from ..._model.formulas import Fixed, Formula, Reading, apply
from ..._model.numbers import ONE, TENTH, round_to
from ..._model.quantities import Quantity
from ..._regulation.columns import is_battery
from ..._regulation.five_cycle.derived import scaled
from ..._regulation.labels.equations import (
    combined_kwh,
    combined_range,
    consumption,
    miles_per_unit,
    no_tailpipe,
    on_label,
    tank_range,
)
from ..._regulation.labels.factors import USUAL_SPREAD
from ..._regulation.labels.lowering import (
    Counterpart,
    Rise,
    allow_freely,
    is_voluntary,
    left_behind,
    rise_shown_by,
)
from ..._regulation.labels.quantities import PRINTED, PRINTED_CO2, RANGE, TESTED, UNROUNDED
from ..._regulation.labels.verdicts import judge_label
from ..._regulation.measures import SIDES, TEN_THOUSANDTH, Side, combined_mpg
from .conventional import WAS_LOWERED, ConventionalRow
from .entries import Entry
from .quantities import BY_UNIT, Stages
from .tested import Tested

_NO_FACTOR = "The Guide does not give the factor that adjusted it, which is not the usual one."
_SAME_TESTS = "The Guide gives it in two units, and not the tests."
# How far one value may lie from its other unit's: usually, if either was lowered to a whole
# number, and if a plug-in hybrid blends fuel in.
_USUAL_MARGIN, _MARGIN_IF_WHOLE, _MARGIN_IF_BLENDED = D("0.002"), D("0.03"), D("0.08")


class ElectricRow(ConventionalRow):
    """With `blended`, it is a plug-in while depleting, whose MPGe may count fuel too."""

    usual_step = TENTH
    lowers_in_whole_numbers = False

    def __init__(self, entry: Entry, blended: bool = False) -> None:
        super().__init__(entry)
        assert entry.fuel is not None
        assert entry.fuel.metering is not None
        self.metering, self._blended = entry.fuel.metering, blended
        self.stages = BY_UNIT.get(self.metering.unit) if entry.has_own_unit else None

    @property
    def counterpart(self) -> Counterpart:
        return Counterpart("consumption", self.rise_of_counterpart, "MPGe")

    def inferred(self, check: Check) -> tuple[str, ...]:
        if check.trail.formula and check.trail.quantity in (UNROUNDED[side] for side in SIDES):
            return ("the adjustment factor",)
        return super().inferred(check)

    def checks(self, tested: Tested | None = None) -> list[Check]:
        """Judge the MPGe as any row's mpg, and from those verdicts the range and kWh or kg."""
        in_mpge = super().checks(tested)
        found = [self.unless_range_was_lowered(allow_freely(check)) for check in self._ranges()]
        if self.stages:
            found += [self._tested(self.stages, side) for side in SIDES]
            found += [self._unrounded(self.stages, side) for side in PRINTED]
            found += [self._combined_in_own_unit(self.stages.tested)]
            found += [self._printed(self.stages, side) for side in PRINTED]
        return [*in_mpge, *judge_label(self.printed, found, self.counterpart)]

    def adjusted(self, side: Side) -> Check:
        """600.210-12(d)(3): the tested value times 0.7, or a factor that the Guide omits."""
        quantity, factor = UNROUNDED[side], self.fuel and self.fuel.label_factor
        if not factor:
            return self.bounded(quantity, _NO_FACTOR)
        formula = apply(scaled, Fixed(number=factor, symbol="factor"), self.mpg(TESTED[side]))
        check = self.judge(quantity, formula)
        if check.status is not Status.DISCREPANCY or is_voluntary(check):
            return check
        usual = Screen(formula, self.cells, "the usual factor gives", *USUAL_SPREAD, weak=True)
        return self.bounded(quantity, _NO_FACTOR, usual)

    def co2(self) -> Iterator[Check]:
        """600.210-12(a)(4) and (5): with no tailpipe it is zero. A plug-in's is judged apart."""
        if self._blended:
            return
        for quantity in filter(self.reports, PRINTED_CO2.values()):
            never_raised = attrs.evolve(quantity, voluntary=False)
            if self.fuel and self.fuel.no_tailpipe:
                yield self.judge(never_raised, apply(no_tailpipe))
            else:
                yield self.bounded(never_raised, _SAME_TESTS)

    def rise_of_counterpart(self, side: Side | None, lowered: Check) -> Rise | Check:
        """Return whether the kWh or kg is what the lowered MPGe gives, in either of its columns."""
        if self.stages is None:
            return Rise.UNKNOWN
        stages = (self.stages.unrounded, self.stages.printed)
        shown = (self.printed.reported(stage[side]) for stage in stages)
        values = [round_to(value, ONE) for value in shown if value]
        if self._blended or not values:
            return Rise.MADE
        mpge = self.cell(lowered.trail.quantity, usual_step=ONE)
        band = Band.of(self.in_own_unit(mpge), self.cells, ONE)
        follows = max(values) >= band.low if is_battery(self.fuel) else min(values) <= band.high
        if follows:
            return Rise.MADE
        printed, due = self.stages.printed[side], self.in_own_unit(mpge)
        if self.printed.reported(printed):
            return rise_shown_by(self.judge(printed, on_label(due, "(c)")))
        return rise_shown_by(self.judge(self.stages.unrounded[side], due))

    def in_own_unit(self, mpge: Formula) -> Formula:
        if is_battery(self.fuel):
            return consumption(self.metering, mpge)
        return miles_per_unit(self.metering, mpge, None)

    def _against(self, mpge: Formula, margin: D) -> Screen:
        """Return the screen that sets a value in kWh or kg against the same one in MPGe."""
        # Fuel that is blended in lowers the MPGe without using any electricity.
        below = None if self._blended else margin
        above = _MARGIN_IF_BLENDED if self._blended else margin
        estimate, what = self.in_own_unit(mpge), "its MPGe implies"
        return Screen(estimate, self.cells, what, below, above, weak=self._blended)

    def _tested(self, stages: Stages, side: Side) -> Check:
        screen = self._against(self.mpg(TESTED[side]), _USUAL_MARGIN)
        return self.bounded(stages.tested[side], _SAME_TESTS, screen)

    def _unrounded(self, stages: Stages, side: Side | None) -> Check:
        quantity, mpge = stages.unrounded[side], UNROUNDED[side]
        values = (self.cells.values.get(q.column) for q in (quantity, mpge))
        whole = any(isinstance(value, D) and value == round_to(value, ONE) for value in values)
        if side is None and not (whole or self.is_lowered):
            return self._combined_in_own_unit(stages.unrounded)
        stayed = stages.printed[side].name in left_behind(self.printed.compared, self.counterpart)
        if stayed or self.printed.unquestioned(mpge) is None:
            return self.bounded(quantity, _SAME_TESTS)
        screen = self._against(self.mpg(mpge), _MARGIN_IF_WHOLE if whole else _USUAL_MARGIN)
        return self.bounded(quantity, _SAME_TESTS, screen)

    def _combined_in_own_unit(self, stage: Mapping[Side | None, Quantity]) -> Check:
        rule = combined_kwh if is_battery(self.fuel) else combined_mpg
        sides = (self.mpg(stage[side]) for side in SIDES)
        formula = apply(
            rule, *sides, unit=stage[None].unit, step=TEN_THOUSANDTH, citation=combined_mpg.citation
        )
        return self.judge(stage[None], formula)

    def _printed(self, stages: Stages, side: Side | None) -> Check:
        """600.311-12(c): the unrounded kWh or kg, rounded, or else from the printed MPGe."""
        formula = self.rounded(stages.unrounded[side])
        by_label = on_label(self.in_own_unit(self.cell(PRINTED[side], step=ONE)))
        permitted = [(by_label, "it follows from the printed MPGe (600.311-12(c))")]
        check = self.judge(stages.printed[side], formula, permitted)
        # A whole number in the unrounded column is not what the label was rounded from.
        before = self.cells.values.get(stages.unrounded[side].column)
        near = isinstance(before, D) and check.reported in (before - 1, before + 1)
        if near and check.status is Status.DISCREPANCY:
            return self.unknown(check, WAS_LOWERED)
        return check

    def _ranges(self) -> Iterator[Check]:
        """600.311-12(j): from the city and highway ranges, or from the tank."""
        quantity = RANGE[None]
        if not self.reports(quantity):
            return
        if all(self.reports(RANGE[side]) for side in SIDES):
            sides = (self.cell(RANGE[side], step=None) for side in SIDES)
            yield self.judge(quantity, on_label(apply(combined_range, *sides), "(j)"))
        elif self.stages and "tank_capacity" in self.row.values:
            capacity = Reading(name="tank_capacity", symbol="Capacity")
            economy = self.cell(self.stages.printed[None], step=None)
            yield self.judge(quantity, apply(tank_range, economy, capacity))
        else:
            yield self.bounded(quantity, "The Guide gives no city and highway ranges for it.")
