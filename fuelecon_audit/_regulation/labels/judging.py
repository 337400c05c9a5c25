"""Setting each value on one row of `labels` beside the formula that its tests give."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

import attrs

from ..._engine.binding import IfFilled, UnlawfulWay, make_plan
from ..._engine.causes import Candidate
from ..._engine.reliance import remembered, remembered_property
from ..._engine.rulings import obstructed, permit
from ..._engine.screens import screened
from ..._engine.verdict import judge
from ..._model.checks import Check, Status
from ..._model.formulas import NOWHERE, Formula
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..charge_depletion.utility import TABLE_COLUMNS
from ..columns import is_metered
from ..five_cycle.alternatives import (
    averaging_mistakes,
    best_way,
    blank_year,
    each_test_omitted,
    five_cycle_mistakes,
)
from ..five_cycle.choices import USUAL_WAY, LawfulChoices
from ..five_cycle.mistakes import Mistake
from ..measures import CO2, SIDES, Side
from ..model_types.pool import Pools
from ..prices.table import GRADE
from .adjusted import factor_of, is_vehicle_specific
from .comparisons import economy_rating_of, has_one_rating
from .formulas import OPPOSITE, co2_in_step, formula_of
from .fuels import likeliest_fuel
from .label import Label
from .lowering import Counterpart, Rise, rise_shown_by
from .plug_in import modes_of, price_of, prices_of
from .quantities import (
    COST,
    FROM_PRINTED_MPG,
    FROM_TESTS,
    GALLONS,
    GHG_RATING,
    GUZZLER_TAX,
    KG,
    KWH,
    LABEL_VALUES,
    MILES_PER_KG,
    PRINTED,
    PRINTED_CO2,
    RANGE,
    SAVING,
    UNROUNDED,
)
from .tax import tax_of_a_car, unreported_tax
from .verdicts import judge_label

_USUAL = (*UNROUNDED.values(), *PRINTED.values())
# 600.210-12(a) lets only an electric range be lowered.
_TANK_RANGE = attrs.evolve(RANGE[None], voluntary=False)


class LabelJudge:
    """Fills a label's printed record. `unplaced` is why it has no tests, if it has none."""

    def __init__(self, label: Label, unplaced: Obstacle | None = None) -> None:
        self._label, self._unplaced, self._printed = label, unplaced, label.printed
        self._verdict_by = remembered(self._find_verdict)
        self._printed.judge = self._verdict
        self._printed.is_plug_in = label.battery is not None
        if unplaced is None:
            self._printed.from_tests = partial(formula_of, label)
        if unplaced is None and (battery := label.battery):
            self._printed.modes = remembered(partial(modes_of, battery))

    def checks(self) -> list[Check]:
        label = self._label
        if label.fuel is None and not label.pool.unknown_fuel:
            self._printed.fuel = likeliest_fuel(label.row, label.audit.registry)
        if is_metered(label.fuel):
            counterpart = Counterpart("consumption", self._rise_of_consumption, "MPGe")
        else:
            counterpart = Counterpart("CO2", self._rise_of_co2)
        return judge_label(
            self._printed, self._comparisons(), counterpart, self._vehicle_specific()
        )

    def _comparisons(self) -> Iterable[Check]:
        found = {
            check.quantity: self._bounded_cost(check) if check.quantity == COST.name else check
            for check in self._worth_saying()
        }
        # A tax that is due is said, whether or not the table has a column for it.
        if self._unplaced is None and (tax := unreported_tax(self._label, self._verdict)):
            found[tax.quantity] = tax
        return found.values()

    def _worth_saying(self) -> Sequence[Check]:
        """A wide table has columns that do not apply to every row, such as a truck's tax."""
        row = self._label.row
        if self._unplaced:
            reported = [each for each in LABEL_VALUES if each.column in row.values]
            return list(map(self._verdict, reported or PRINTED.values()))
        asked = [each for each in LABEL_VALUES if each.column in row.table.headers] or _USUAL
        checks = list(map(self._verdict, asked))
        said = [c for c in checks if c.trail.cell.column in row.values or c.recomputed is not None]
        return said or checks

    def _verdict(self, quantity: Quantity) -> Check:
        label, fault = self._label, self._unplaced
        if fault is None:
            return self._by_its_way(quantity)
        follows = quantity in FROM_PRINTED_MPG and label.fuel and not fault.invalid
        if follows and formula_of(label, quantity).attempt() is not None:
            return self._verdict_by(USUAL_WAY, quantity)
        reported = label.row.get(quantity.column)
        return obstructed(label.id, quantity, label.row, [fault], None, reported)

    @remembered_property
    def _way(self) -> LawfulChoices:
        """The method, and the way of taking a hybrid's bags, that fit the whole label best."""
        label = self._label
        samplings = label.pool.samplings if label.row.get("method") != "derived" else [""]
        methods = (USUAL_WAY, *_other_methods(label))
        ways = [attrs.evolve(each, sampling=way) for each in methods for way in samplings]
        reported = [each for each in FROM_TESTS if each.column in label.row.values]
        telling = reported or [GALLONS, COST]
        return best_way(ways, lambda way: [self._verdict_by(way, each) for each in telling])

    def _by_its_way(self, quantity: Quantity) -> Check:
        """A value that follows another method is shown beside that of the usual one."""
        way = self._way
        check = self._verdict_by(way, quantity)
        if way.is_usual or check.status not in (Status.MATCH, Status.WITHIN_ROUNDING):
            return check
        usual = self._verdict_by(LawfulChoices(sampling=way.sampling), quantity)
        if usual.status is Status.MATCH or usual.reported is None:
            return check
        reason = _other_methods(self._label)[attrs.evolve(way, sampling="")]
        return permit(attrs.evolve(usual if usual.recomputed else check, causes=()), reason)

    def _find_verdict(self, way: LawfulChoices, quantity: Quantity) -> Check:
        label = self._label.with_choices(way)

        def value(mistake: Mistake) -> Formula:
            return formula_of(label.with_mistake(mistake), quantity)

        by_other_choices = (
            (formula_of(label.with_choices(choices.within(way)), quantity), why)
            for choices, why in _lawful_ways(label, quantity)
        )
        permitted = chain(by_other_choices, _other_lawful_values(label, quantity))
        plan = make_plan(
            formula_of(label, quantity),
            NOWHERE,
            permitted,
            fuel=label.fuel and label.fuel.name,
            model_year=label.model_year,
        )

        def roundings() -> Iterator[tuple[Formula, str]]:
            yield value(Mistake(unrounded_fractions=True)), "exact-sales-fractions"

        def blanks(_: object) -> Iterator[IfFilled]:
            if label.model_year is None:
                yield from blank_year(value, label.audit.model_years)
            if quantity in (COST, SAVING) and "fuel_grade" not in label.row.values:
                yield from _other_grades(label, quantity)

        def unlawful() -> Iterator[UnlawfulWay]:
            for sampling in label.pool.samplings:
                other = formula_of(
                    label.with_choices(attrs.evolve(way, sampling=sampling)), quantity
                )
                yield UnlawfulWay(other, "methods-mixed", sampling)

        def mistakes(*_: object) -> Iterator[Candidate]:
            yield from five_cycle_mistakes(value)
            yield from averaging_mistakes(value)
            tests, nodes = label.pool.omissions
            yield from each_test_omitted(value, tests)
            for node in nodes:
                without = value(Mistake(omitted_configuration=node.path))
                yield Candidate("configuration-omitted", without.attempt(), node.name)
            if label.fuel and label.fuel is not label.conventional.fuel:
                for method in (USUAL_WAY, *_other_methods(self._label)):
                    other = formula_of(self._label.with_choices(method), quantity)
                    yield Candidate("other-method", other.attempt())
            if quantity in OPPOSITE:
                yield Candidate("cycles-swapped", formula_of(label, OPPOSITE[quantity]).attempt())

        reported = label.row.values.get(quantity.column)
        plan = attrs.evolve(plan, roundings=roundings(), unlawful=unlawful, blanks=blanks)
        judged_as = _TANK_RANGE if _is_range_on_a_tank(label, quantity) else quantity
        return judge(label.id, judged_as, label.row, plan, NOWHERE, reported, mistakes)

    def _vehicle_specific(self) -> list[Quantity]:
        label = self._label
        sides = [side for side in SIDES if label.method and is_vehicle_specific(label, side)]
        return [stage[side] for side in sides for stage in (UNROUNDED, PRINTED, PRINTED_CO2)]

    def _bounded_cost(self, cost: Check) -> Check:
        """Without its phases, a plug-in hybrid's cost is set against the shortcut of its modes."""
        battery = self._label.battery
        if cost.status is not Status.NOT_CHECKED or battery is None or self._unplaced:
            return cost
        return screened(cost, [modes_of(battery).cost_screen(*prices_of(battery))])

    def _rise_of_consumption(self, side: Side | None, lowered: Check) -> Rise | Check:
        """Consumption is recomputed from the printed mpg, so one that did not follow is flagged."""
        for quantity in (KWH[side], KWH[None], MILES_PER_KG[side], MILES_PER_KG[None], KG):
            check = self._printed.compared.get(quantity.name)
            if check and check.reported and check.recomputed:
                return rise_shown_by(check)
        return Rise.UNKNOWN

    def _rise_of_co2(self, side: Side | None, lowered: Check) -> Rise | Check:
        """Go by this side's CO2 or, failing that, by the combined one. Any rise will do."""
        label = self._label.with_choices(self._way)
        for own in (side, None):
            quantity = PRINTED_CO2[own]
            check = self._printed.compared.get(quantity.name)
            if check and check.reported is not None and check.recomputed:
                if check.reported > check.recomputed:
                    return Rise.MADE
                formula = co2_in_step(label, own, side, lowered)
                plan = make_plan(
                    formula, NOWHERE, fuel=check.basis.fuel, model_year=label.model_year
                )
                due = judge(label.id, quantity, label.row, plan, NOWHERE, check.reported)
                return rise_shown_by(due)
        return Rise.UNKNOWN


def _lawful_ways(label: Label, quantity: Quantity) -> Iterator[tuple[LawfulChoices, str]]:
    """Yield each other way in which the value may be calculated, with the reason."""
    yield from label.audit[Pools].allowances(label.pool, label.model_year)
    if label.battery:
        for column in TABLE_COLUMNS:
            reason = f"it uses the {column} utility factors that 600.116-12(c)(3) prints"
            yield LawfulChoices(utility_table=column), reason
        if quantity.measure is CO2 and "fuel" in label.row.values:
            reason = "it is this fuel's own value, of which 600.210-12(c)(2)(iv) makes a composite"
            yield LawfulChoices(alone=True), reason


def _other_lawful_values(label: Label, quantity: Quantity) -> Iterator[tuple[Formula, str]]:
    """Yield what else the label may print in this value's place, with the reason."""
    if quantity is GUZZLER_TAX and label.row.get("guzzler_exempt"):
        yield tax_of_a_car(label), "an exempt vehicle may show the tax anyway, by 600.513-08(a)(1)"
    if quantity is GHG_RATING and label.is_second_fuel and has_one_rating(label.conventional.fuel):
        yield economy_rating_of(label), "it is the label's single rating, by 600.311-12(d)(1)"


def _is_range_on_a_tank(label: Label, quantity: Quantity) -> bool:
    """600.311-12(j)(1) and (3). A fuel cell's range is taken as an electric one."""
    return quantity is RANGE[None] and label.fuel is not None and label.fuel.metering is None


def _other_methods(label: Label) -> dict[LawfulChoices, str]:
    """Return each other method that the whole label may take, with the reason."""
    if factor_of(label) and label.method == "derived":
        return {
            LawfulChoices(derived_equation=True): "it uses the derived equation (600.210-12(a)(2))"
        }
    if label.is_second_fuel and label.method == "derived":
        return {LawfulChoices(alone=True): "it derives this fuel's own tests, as 600.115-11 allows"}
    if label.is_second_fuel and label.method:
        return {
            LawfulChoices(alone=True): "it rests on this fuel's own data (600.210-12(a)(3)(ii))"
        }
    return {}


def _other_grades(label: Label, quantity: Quantity) -> Iterator[IfFilled]:
    """Only a grade that the fuel is sold in, and that has a price, could have been meant."""
    if label.fuel is None or not label.fuel.has_grades:
        return
    for grade in GRADE.choices:
        row = attrs.evolve(label.row, values={**label.row.values, GRADE.name: grade})
        graded = attrs.evolve(label, row=row)
        if price_of(graded).attempt() is not None:
            cost = formula_of(graded, quantity).attempt()
            yield IfFilled(GRADE.name, "the price of regular was used", grade, cost)
