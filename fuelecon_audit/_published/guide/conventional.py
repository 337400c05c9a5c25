"""The fuel economy and CO2 of one entry of the Guide, on a fuel that is burned.

The Guide shows a label that was lowered voluntarily as a whole number in an unrounded column, and
omits what it was before. Much here allows for that.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

import attrs

from ..._engine.causes import Candidate
from ..._engine.explanation import Mistakes
from ..._engine.rulings import difference, permit
from ..._model import rules
from ..._model.checks import FLAGGED, Check, Status, reworded
from ..._model.formulas import Applied, Formula, Scope, apply, blocked, missing
from ..._model.numbers import ONE, last_digit, plain, round_to
from ..._model.quantities import Quantity
from ..._regulation.columns import is_metered
from ..._regulation.five_cycle.alternatives import early_coefficients, five_cycle_mistakes
from ..._regulation.five_cycle.choices import USUAL_WAY
from ..._regulation.five_cycle.derived import co2_per_gallon, derived
from ..._regulation.five_cycle.mistakes import NO_MISTAKE, Mistake
from ..._regulation.labels.equations import implied_co2, second_fuel
from ..._regulation.labels.lowering import (
    Counterpart,
    Rise,
    is_voluntary,
    lowered_mpg,
    rise_shown_by,
)
from ..._regulation.labels.quantities import PRINTED, PRINTED_CO2, TESTED, TWO_CYCLE_MPG, UNROUNDED
from ..._regulation.labels.verdicts import judge_label
from ..._regulation.measures import (
    MPG,
    SIDES,
    TEN_THOUSANDTH,
    Side,
    combined_emission,
    combined_mpg,
)
from .entries import Entry
from .rows import CARRIED, GuideRow, is_whole
from .tested import Tested

WAS_LOWERED = "A value on this label was lowered voluntarily, and the Guide omits what it was."
_VEHICLE_SPECIFIC = "A vehicle-specific 5-cycle value needs bag results, which the Guide lacks."
_NO_TESTS = "The Guide does not give the tests' CO2."
# CO2 that was left as it was lies within this of what the mpg implied before it was lowered.
_UNCHANGED = Decimal("1.005")
# An mpg that fell by less than this is lost in the scatter of mpg times CO2.
_TELLING = Decimal("1.035")


class ConventionalRow(GuideRow):
    lowers_in_whole_numbers = True
    """A whole number in its unrounded column is the lowered label, and not merely a coarse one."""

    def checks(self, tested: Tested | None = None) -> list[Check]:
        """`tested` may reproduce a city or highway value that the Guide alone cannot give."""
        sides, shown, vehicle_specific = [], [], []
        for side in SIDES:
            check = self.adjusted(side)
            by_tests = (
                tested.reproducing(self, side) if tested and check.recomputed is None else None
            )
            sides.append(check)
            shown.append(by_tests or check)
            if by_tests is None and self._is_vehicle_specific(side):
                vehicle_specific.append(UNROUNDED[side])
        comparisons = chain(shown, self._what_follows(sides))
        return judge_label(self.printed, comparisons, self.counterpart, vehicle_specific)

    def _what_follows(self, sides: Sequence[Check]) -> Iterator[Check]:
        """Yield each value after those that it follows from."""
        yield self._combined(sides)
        yield self._two_cycle()
        yield from map(self._label, PRINTED)
        yield from self.co2()

    @property
    def counterpart(self) -> Counterpart:
        return Counterpart("CO2", self.rise_of_counterpart)

    def _is_vehicle_specific(self, side: Side) -> bool:
        method = self.row.get("method")
        burns_fuel = not is_metered(self.fuel)
        return burns_fuel and method is not None and not USUAL_WAY.is_derived(side, method)

    @property
    def is_lowered(self) -> bool:
        return any(is_whole(self.printed.reported(each)) for each in UNROUNDED.values())

    @property
    def hides_co2(self) -> bool:
        """Whether a CO2 value may have been raised, so that the three no longer combine."""
        return self.is_lowered

    def adjusted(self, side: Side) -> Check:
        """600.210-12(a)(2): the derived city or highway value, from the unadjusted one."""
        year, method, quantity = self.year, self.row.get("method"), UNROUNDED[side]
        if year is None:
            return self.judge(quantity, missing("Model Year"))
        if method is None:
            return self.judge(quantity, missing("Calc Approach Desc"))
        if not USUAL_WAY.is_derived(side, method):
            return self.judge(quantity, blocked(rules.RESTS_ON_UNKNOWN, _VEHICLE_SPECIFIC))

        tested = self.mpg(TESTED[side])

        def value(mistake: Mistake) -> Formula:
            return derived(side, mistake.coefficients or year, tested)

        early = [
            (derived(side, choices.year_of_coefficients(year), tested), why)
            for choices, why in early_coefficients(year)
        ]
        return self.judge(
            quantity, value(NO_MISTAKE), early, lambda scope, _: five_cycle_mistakes(value, scope)
        )

    def _two_cycle(self) -> Check:
        """600.208-12(b)(4): the unadjusted combined value."""
        tested = (self.mpg(TESTED[side]) for side in SIDES)
        formula = apply(combined_mpg, *tested, citation="40 CFR 600.208-12(b)(4)")
        return self.judge(TWO_CYCLE_MPG, formula, (), _arithmetic_means(formula))

    def _combined(self, sides: Sequence[Check]) -> Check:
        """600.210-12(c)(1): the unrounded city and highway values, weighted 0.55 and 0.45."""
        formula = apply(combined_mpg, *(self.mpg(UNROUNDED[side]) for side in SIDES))
        check = self.judge(UNROUNDED[None], formula, (), _arithmetic_means(formula))
        a_side_is_lowered = any(is_whole(side.reported) for side in sides)
        if check.status is Status.DISCREPANCY and a_side_is_lowered and not is_voluntary(check):
            return self._combined_before_lowering(check, sides)
        return check

    def _combined_before_lowering(self, check: Check, sides: Sequence[Check]) -> Check:
        """A combined value may come from the city and highway values as they were at first."""
        assert check.reported is not None
        highest = [max(s.reported or 0, s.high or s.recomputed) for s in sides if s.recomputed]
        if len(highest) < 2:
            return self.unknown(check, WAS_LOWERED)
        ceiling = round_to(combined_mpg.function(*highest), TEN_THOUSANDTH)
        digit = max(last_digit(check.reported), TEN_THOUSANDTH)
        if check.reported > max(round_to(ceiling, digit), ceiling + CARRIED):
            return check
        reason = f"city or highway was lowered voluntarily, and they combined to {plain(ceiling)}"
        return permit(attrs.evolve(check, causes=()), f"{reason} before that")

    def _label(self, side: Side | None) -> Check:
        """600.210-12(a): the unrounded value, to the nearest mpg."""
        check = self.judge(PRINTED[side], self.rounded(UNROUNDED[side]))
        # One that is within rounding may be a tie that was rounded down.
        is_lower = check.status is Status.DISCREPANCY and is_voluntary(check)
        if is_lower and self.is_lowered and self.lowers_in_whole_numbers:
            lowered = lowered_mpg(check, self.counterpart)
            stayed = isinstance(self.rise_of_counterpart(side, check), Check)
            if lowered.status is Status.PERMITTED and not stayed:
                return _lowered_twice(lowered)
        return check

    def co2(self) -> Iterator[Check]:
        for side in SIDES:
            if self.reports(PRINTED_CO2[side]):
                yield self.bounded(PRINTED_CO2[side], _NO_TESTS)
        if self.reports(PRINTED_CO2[None]) or not self.printed.is_plug_in:
            yield self._combined_co2()

    def _combined_co2(self) -> Check:
        """600.210-12(c)(2): the city and highway CO2, weighted 0.55 and 0.45."""
        sides = (self.cell(PRINTED_CO2[side], step=ONE) for side in SIDES)
        formula = apply(combined_emission, *sides, step=ONE, citation=combined_mpg.citation)
        check = self.judge(attrs.evolve(PRINTED_CO2[None], voluntary=False), formula)
        if check.status is not Status.DISCREPANCY or not self.hides_co2:
            return check
        if check.favours_manufacturer:
            return self.unknown(check, WAS_LOWERED)
        reason = "it may be raised with a combined mpg that was lowered, by 600.210-12(a)"
        return permit(check, reason)

    def rise_of_counterpart(self, side: Side | None, lowered: Check) -> Rise | Check:
        """The Guide omits what the CO2 was, so this goes by what the mpg implied before."""
        co2 = self.printed.reported(PRINTED_CO2[side])
        if not co2:
            return Rise.UNKNOWN
        assert lowered.trail.formula is not None
        before = lowered.trail.formula.raw(lowered.trail.scope)
        is_slight = lowered.reported and before < _TELLING * lowered.reported
        if is_slight and lowered.trail.quantity is UNROUNDED[side]:
            return Rise.MADE
        grams_per_gallon = self.fuel and self.fuel.co2_per_gallon
        if not (grams_per_gallon and before):
            return Rise.UNKNOWN
        if co2 * before > _UNCHANGED * grams_per_gallon:
            return Rise.MADE
        mpg = self.exactly(lowered.trail.quantity)
        due = apply(implied_co2, co2_per_gallon(self.fuel), mpg)
        return rise_shown_by(self.judge(PRINTED_CO2[side], due))


class SecondFuelRow(ConventionalRow):
    """A dual-fuel vehicle on its alternative fuel."""

    lowers_in_whole_numbers = False

    def __init__(self, entry: Entry, first: ConventionalRow) -> None:
        super().__init__(entry)
        self._first = first

    @property
    def hides_co2(self) -> bool:
        """Its label may be lowered without a whole number in the unrounded column."""
        for side in PRINTED:
            printed, unrounded = (self.printed.reported(q[side]) for q in (PRINTED, UNROUNDED))
            if printed and unrounded and printed < round_to(unrounded, ONE):
                return True
        return self.is_lowered

    def adjusted(self, side: Side) -> Check:
        """600.210-12(a)(3): the tested value, adjusted in the same ratio as the gasoline's was."""
        first, tested = self._first, self.mpg(TESTED[side])
        usual = [first.elsewhere(first.mpg(stage[side])) for stage in (UNROUNDED, TESTED)]
        reason = "it puts this fuel's own tests into the derived equation (600.115-11)"
        # A label takes one method, so the other side must not plainly have taken the usual one.
        permitted = [(self.derived(side), reason)] if self._may_be_derived(side.opposite) else []
        check = self.judge(UNROUNDED[side], second_fuel(MPG, tested, *usual), permitted)
        # The ratio is that of the conventional fuel's value before it was lowered.
        if check.status in FLAGGED and first.is_lowered:
            return self.unknown(check, WAS_LOWERED)
        if check.status in FLAGGED and self.year is None and check.recomputed:
            return self.judge(UNROUNDED[side], self.derived(side))  # which may be what gives it
        return check

    def _may_be_derived(self, side: Side) -> bool:
        check = self.judge(UNROUNDED[side], self.derived(side))
        return not (check.status is Status.DISCREPANCY and check.favours_manufacturer)


def _arithmetic_means(combined: Applied) -> Mistakes:
    def mistakes(scope: Scope, quantity: Quantity) -> Iterator[Candidate]:
        city, highway = (side.value(scope) for side in combined.inputs)
        digit = max(last_digit(scope.values[quantity.column]), TEN_THOUSANDTH)
        for mean, detail in (
            (combined_emission.function(city, highway), "weighted 55 to 45"),
            ((city + highway) / 2, "with equal weights"),
        ):
            yield Candidate("arithmetic-mean", round_to(mean, digit), detail, remote=True)

    return mistakes


def _lowered_twice(label: Check) -> Check:
    finding = (
        f"{difference(label)}. This row shows a lowered value as a whole number in its unrounded "
        "column, so each label should be that column's value, rounded."
    )
    return reworded(label, finding, status=Status.IMPLAUSIBLE, code=rules.INCONSISTENT)
