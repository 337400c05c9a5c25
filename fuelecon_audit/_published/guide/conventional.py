"""The fuel economy and CO2 of one entry of the Guide, on a fuel that is burned."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import attrs

from ..._engine.binding import make_plan
from ..._engine.screens import Screen, screened
from ..._engine.verdict import Mistakes, difference, judge, obstructed, permit
from ..._model import rules
from ..._model.checks import FLAGGED, Check, Status, reworded
from ..._model.formulas import (
    Cells,
    Figure,
    Formula,
    Interval,
    Reading,
    Scope,
    Settled,
    apply,
    blocked,
    missing,
    rounded_either_way,
)
from ..._model.numbers import ONE, TENTH, ZERO, last_digit, plain, round_to
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..._regulation.five_cycle.alternatives import early_coefficients, five_cycle_mistakes
from ..._regulation.five_cycle.choices import Choices
from ..._regulation.five_cycle.derived import derived
from ..._regulation.labels.consistency import with_screens
from ..._regulation.labels.equations import on_label, second_fuel
from ..._regulation.labels.impact import with_effect
from ..._regulation.labels.lowering import Checks, allow_lowering, is_voluntary
from ..._regulation.labels.quantities import PRINTED, PRINTED_CO2, TESTED, TWO_CYCLE_MPG, UNROUNDED
from ..._regulation.measures import (
    MPG,
    SIDES,
    TEN_THOUSANDTH,
    Side,
    combined_emission,
    combined_mpg,
)
from .entries import Entry

_VEHICLE_SPECIFIC = "A vehicle-specific 5-cycle value needs bag results, which the Guide lacks."
_NO_TESTS = "The Guide does not give the tests' CO2."
_WAS_LOWERED = "A value on this label was lowered voluntarily, and the Guide omits what it was."
# A published mpg is the end of several averages, each of which was rounded to 0.0001.
_CARRIED = Decimal("0.00025")
# CO2 that was left as it was lies within this of what the mpg implied before it was lowered.
_UNCHANGED = Decimal("1.005")
_TELLING = Decimal("1.035")


class Published(Reading):
    """A published mpg. What was calculated from it may have had more digits, or fewer."""

    __slots__ = ()

    def bounds(self, scope: Scope) -> Interval:
        cell = self.raw(scope)
        reach = max(min(last_digit(cell), TENTH), self.usual_step or ZERO, 2 * _CARRIED) / 2
        coarser = (rounded_either_way((cell, cell), step) for step in (TENTH, TENTH / 10))
        ends = (cell - reach, cell + reach, *chain(*coarser))
        return min(ends), max(ends)


class GuideRow:
    counterpart = "CO2"
    """What must rise when the mpg is lowered."""
    usual_step: Decimal | None = None
    """What its values may have been rounded to, whatever digits they show."""
    plug_in = False

    def __init__(self, entry: Entry) -> None:
        self.entry, self.name, self.row, self.fuel = entry, entry.name, entry.row, entry.fuel
        self.cells = Cells({**(entry.metered.values if entry.metered else {}), **entry.row.values})

    def checks(self) -> Checks:
        sides = [self.adjusted(side) for side in SIDES]
        combined = apply(combined_mpg, *(self.mpg(UNROUNDED[side]) for side in SIDES))
        tested = (self.mpg(TESTED[side]) for side in SIDES)
        two_cycle = apply(combined_mpg, *tested, citation="40 CFR 600.208-12(b)(4)")
        found = [
            *sides,
            self._unless_lowered(self.judge(UNROUNDED[None], combined), sides),
            self.judge(TWO_CYCLE_MPG, two_cycle),
            *(self.judge(PRINTED[side], self.on_label(UNROUNDED[side])) for side in PRINTED),
            *self.co2(),
        ]
        checks = {check.quantity: check for check in found}
        for side, quantity in PRINTED.items():
            label, unrounded = checks[quantity.name], checks[UNROUNDED[side].name]
            checks[quantity.name] = self._by_right_value(label, unrounded)
        checks = allow_lowering(checks, self.rose, self.counterpart)
        for name in (quantity.name for quantity in PRINTED.values()) if self.lowered else ():
            checks[name] = _unless_lowered_twice(checks[name])
        checks = with_screens(checks, self.row, self.fuel, self.row.get("model_year"), self.plug_in)
        return {name: with_effect(check) for name, check in checks.items()}

    def adjusted(self, side: Side) -> Check:
        year, method, quantity = self.row.get("model_year"), self.row.get("method"), UNROUNDED[side]
        if method is None or year is None:
            return self.judge(quantity, missing("Calc Approach Desc" if year else "Model Year"))
        if not Choices().is_derived(side, method):
            return self.judge(quantity, blocked(rules.RESTS_ON_UNKNOWN, _VEHICLE_SPECIFIC))

        def value(choices: Choices) -> Formula:
            return choices.derived(side, year, self.mpg(TESTED[side]), None)

        early = [(value(choices), why) for choices, why in early_coefficients(year)]
        return self.judge(
            quantity, value(Choices()), early, lambda scope, _: five_cycle_mistakes(value, scope)
        )

    def co2(self) -> Iterator[Check]:
        for quantity in (PRINTED_CO2[side] for side in SIDES):
            if self.reports(quantity):
                yield self.bounded(quantity, _NO_TESTS)
        if self.plug_in and not self.reports(PRINTED_CO2[None]):
            return
        sides = (self.cell(PRINTED_CO2[side], step=ONE) for side in SIDES)
        formula = apply(combined_emission, *sides, step=ONE, citation=combined_mpg.citation)
        check = self.judge(attrs.evolve(PRINTED_CO2[None], voluntary=False), formula)
        if check.status is Status.DISCREPANCY and self.hides_co2:
            reason = "it may be raised with a combined mpg that was lowered, by 600.210-12(a)"
            check = self.unknown(check) if check.favours_manufacturer else permit(check, reason)
        yield check

    @property
    def lowered(self) -> bool:
        """The Guide shows a label lowered voluntarily as a whole number in an unrounded column."""
        values = (self.row.get(quantity.column) for quantity in UNROUNDED.values())
        return any(value is not None and value == round_to(value, ONE) for value in values)

    @property
    def hides_co2(self) -> bool:
        """Whether a CO2 value may have been raised, so that the three no longer combine."""
        return self.lowered

    def cell(self, quantity: Quantity, kind: type[Reading] = Reading, **steps: Any) -> Formula:
        column = quantity.column
        if column not in self.cells.values:
            return missing(self.row.table.headers.get(column, column))
        return kind(name=column, symbol=quantity.title, unit=quantity.unit, **steps)

    def mpg(self, quantity: Quantity) -> Formula:
        return self.cell(quantity, Published, usual_step=self.usual_step)

    def exactly(self, quantity: Quantity) -> Formula:
        """A printed value, from which others are calculated as it stands."""
        cell = self.cell(quantity)
        return Settled(formula=cell, scope=self.cells, symbol=cell.symbol, unit=cell.unit)

    def elsewhere(self, formula: Formula) -> Formula:
        """For the formulas of another entry."""
        return Figure(formula=formula, scope=self.cells, symbol=formula.symbol, unit=formula.unit)

    def reports(self, quantity: Quantity) -> bool:
        return quantity.column in self.cells.values

    def bounded(self, quantity: Quantity, why: str, *screens: Screen | None) -> Check:
        """For a value that the Guide does not give the means to recompute."""
        return screened(self.judge(quantity, blocked(rules.RESTS_ON_UNKNOWN, why)), screens)

    def on_label(self, unrounded: Quantity) -> Formula:
        return on_label(self.cell(unrounded, step=TEN_THOUSANDTH))

    def judge(
        self,
        quantity: Quantity,
        formula: Formula,
        permitted: Sequence[tuple[Formula, str]] = (),
        mistakes: Mistakes | None = None,
    ) -> Check:
        metered, fuel = self.entry.metered, self.fuel and self.fuel.name
        row = metered if metered and quantity.column in metered.values else self.row
        plan = make_plan(
            formula, self.cells, permitted, fuel=fuel, model_year=row.get("model_year")
        )
        reported = row.values.get(quantity.column)
        return judge(self.name, quantity, row, plan, self.cells, reported, mistakes)

    def unknown(self, check: Check, why: str = _WAS_LOWERED) -> Check:
        obstacles = [Obstacle(rules.RESTS_ON_UNKNOWN, why)]
        quantity = check.trail.quantity
        return obstructed(check.id, quantity, self.row, obstacles, check.basis, check.reported)

    def _by_right_value(self, label: Check, unrounded: Check) -> Check:
        """A label that is right is not blamed for a slip in the unrounded column beside it."""
        formula, wrong = unrounded.trail.formula, unrounded.status is Status.DISCREPANCY
        if formula and wrong and label.status is Status.DISCREPANCY and not is_voluntary(unrounded):
            other = self.judge(label.trail.quantity, on_label(formula))
            return other if other.status is Status.MATCH else label
        return label

    def _unless_lowered(self, check: Check, sides: Sequence[Check]) -> Check:
        """A combined value may come from city and highway values as they were before lowering."""
        reported = check.reported
        if check.status is not Status.DISCREPANCY or not self.lowered or reported is None:
            return check
        if is_voluntary(check) or not any(
            side.reported and side.reported % 1 == 0 for side in sides
        ):
            return check
        ceilings = [max(s.reported or 0, s.high or s.recomputed) for s in sides if s.recomputed]
        if len(ceilings) < 2:
            return self.unknown(check)
        ceiling = round_to(combined_mpg.function(*ceilings), TEN_THOUSANDTH)
        digit = ONE if reported == round_to(reported, ONE) else TEN_THOUSANDTH
        if reported > max(round_to(ceiling, digit), ceiling + _CARRIED):
            return check
        reason = f"city or highway was lowered voluntarily, and they combined to {plain(ceiling)}"
        return permit(attrs.evolve(check, causes=()), f"{reason} before that")

    def rose(self, side: Side | None, lowered: Check) -> bool | None:
        """The Guide omits what the CO2 was, so this goes by what the mpg implied before."""
        co2, grams = self.row.get(PRINTED_CO2[side].column), self.fuel and self.fuel.co2_per_gallon
        before = self.row.get(UNROUNDED[side].column)
        if lowered.trail.quantity is UNROUNDED[side]:
            before = lowered.recomputed
            # A small step is lost in the scatter of mpg times CO2.
            if before and lowered.reported and before < _TELLING * lowered.reported:
                return True if co2 else None
        return co2 * before > _UNCHANGED * grams if co2 and grams and before else None


class SecondFuelRow(GuideRow):
    """A dual-fuel vehicle on its alternative fuel: 600.210-12(a)(3)."""

    def __init__(self, entry: Entry, first: GuideRow) -> None:
        super().__init__(entry)
        self._first = first

    @property
    def hides_co2(self) -> bool:
        pairs = ([self.row.get(q[side].column) for q in (PRINTED, UNROUNDED)] for side in PRINTED)
        return self.lowered or any(a and b and a < round_to(b, ONE) for a, b in pairs)

    def adjusted(self, side: Side) -> Check:
        first, tested = self._first, self.mpg(TESTED[side])
        usual = [first.elsewhere(first.mpg(stage[side])) for stage in (UNROUNDED, TESTED)]
        own = derived(side, self.row.get("model_year"), tested)
        permitted = [(own, "it puts this fuel's own tests into the derived equation (600.115-11)")]
        check = self.judge(UNROUNDED[side], second_fuel(MPG, tested, *usual), permitted)
        # The ratio is that of the conventional fuel's value before it was lowered.
        return self.unknown(check) if check.status in FLAGGED and first.lowered else check


def _unless_lowered_twice(label: Check) -> Check:
    if label.status is not Status.PERMITTED:
        return label
    finding = (
        f"{difference(label)}. This row shows a lowered value as a whole number in its unrounded "
        "column, so each label should be that column's value, rounded."
    )
    return reworded(label, finding, status=Status.IMPLAUSIBLE, code=rules.INCONSISTENT)
