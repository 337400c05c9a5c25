"""A row of `production`: a model type at one footprint, and its values by 600.510-12(b)(2)."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, NamedTuple

from ..._engine.reliance import Memory, claim_in, remembered, remembered_property, stands
from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check
from ..._model.formulas import (
    Blocked,
    Cells,
    Figure,
    Fixed,
    Formula,
    Reading,
    Settled,
    apply,
    missing,
)
from ..._model.fuels import Fuel
from ..._model.numbers import ZERO
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..._model.text import listed
from ..columns import cars_or_trucks, is_battery, stated_fuel
from ..emission_tests.confirmatory import LOWEST_RESULT, Confirmations
from ..emission_tests.record import EmissionTest
from ..five_cycle.carryover import carryover_in
from ..five_cycle.choices import LawfulChoices
from ..labels.equations import as_averaged
from ..labels.placing import Labels
from ..labels.quantities import ELECTRIC_RANGE, RANGE
from ..measures import CREE, MPG, OPTIONAL_CREE, Rate, Side, subscripted
from ..model_types.averages import Averages
from ..model_types.cache import AverageCache
from ..model_types.pool import Pools
from ..model_types.sales import SalesTree
from ..model_types.series import Series
from .elections import Elections
from .footprints import Footprint
from .judging import judge_value, judged
from .mix import ENDS, UNKNOWN_MIX, End, Mix, awaits_the_mix, some_mix_gives
from .quantities import PRODUCTION, STATED, STATED_ON_SECOND_FUEL, STATED_SIDES, STEPS

# These choose how it counts, so one that cannot be read must not pass for a blank.
_CHOOSING = (
    "fuel",
    "alt_fuel",
    "alt_range",
    "plug_in_method",
    "emergency_vehicle",
    "inertia_weight",
    "test_weight",
)


class _Variation(NamedTuple):
    """Another way of averaging the tests of a model type."""

    of: FleetModelType
    omitted: frozenset[EmissionTest] = frozenset()
    end: End | None = None
    """The end of the mixes that may have been built."""


class FleetModelType:
    def __init__(
        self,
        row: Row,
        audit: Audit,
        elections: Elections,
        stray_year: Obstacle | None,
        variation: _Variation | None = None,
    ) -> None:
        self.row, self.audit, self.elections = row, audit, elections
        self._variation = variation or _Variation(self)
        self.id: str = row.get("model_type") or str(row.source())
        self.refusals = {"model_year": stray_year} if stray_year else {}
        """By column, the faults of cells that are at odds with other rows."""
        self.year: int = 0 if stray_year else row.get("model_year") or 0
        self.node = audit[SalesTree].find(row.get("model_type"))
        self._named_and_tested = self._known_fuels()
        self.fault = self._fault()
        self.footprint = Footprint(self.id, row, elections)
        self._check, self._value = remembered(self._judge), remembered(self._find_value)
        self.count = cache(self._count)
        self.terms = Memory()
        """What it counts at under each program."""

    def without(self, omitted: frozenset[EmissionTest]) -> FleetModelType:
        """Return it as it would be if these tests did not count."""
        return self if omitted.isdisjoint(self.tests) else self._varied(_Variation(self, omitted))

    def at(self, end: End) -> FleetModelType:
        """Return it at one end of the mixes that may have been built."""
        is_projected = self.audit[Mix].is_projected(self.node)
        return self._varied(_Variation(self, end=end)) if is_projected else self

    def _varied(self, variation: _Variation) -> FleetModelType:
        stray_year = self.refusals.get("model_year")
        return FleetModelType(self.row, self.audit, self.elections, stray_year, variation)

    @property
    def fuel(self) -> Fuel | None:
        """The conventional one of a vehicle that has two."""
        return self._fuels[0]

    @property
    def second_fuel(self) -> Fuel | None:
        return self._fuels[1]

    @property
    def has_engine(self) -> bool:
        return not (self.fuel and self.fuel.no_tailpipe)

    def _known_fuels(self) -> tuple[Fuel | None, list[Fuel]]:
        named = stated_fuel(self.row, self.audit.registry)
        tested = self.audit[Labels].fuels_of(self.node) if self.node else []
        if named and tested and named not in tested:
            problem = f"its tests are on {listed(fuel.name for fuel in tested)}. Correct one."
            self.refusals["fuel"] = self.row.refusal("fuel", rules.CONFLICT, problem)
        return named, tested

    @remembered_property
    def _fuels(self) -> tuple[Fuel | None, Fuel | None]:
        registry, (named, tested) = self.audit.registry, self._named_and_tested
        second = stated_fuel(self.row, registry, "alt_fuel")
        fuels = [named, second if stands(self.row, "alt_fuel") else None, *tested]
        if not (named or tested):
            fuels.append(registry.reference_fuel)
        known = list(dict.fromkeys(filter(None, fuels)))
        first = min(known, key=lambda fuel: not fuel.conventional, default=None)
        others = (fuel for fuel in known if not fuel.conventional and fuel is not first)
        return first, next(others, None)

    def _fault(self) -> Obstacle | None:
        row = self.row
        needed = ["model_type", "model_year", "category", "production"]
        needed += (name for name in _CHOOSING if name in row.values)
        faults = (self.refusals.get(name) or row.lacks(name) for name in needed)
        if fault := row.unusable or next(filter(None, faults), None):
            return fault
        return self.audit[Pools].of(self.node, None).unknown_fuel if self.node else None

    @cached_property
    def tests(self) -> list[EmissionTest]:
        return self.audit[Pools].of(self.node, None).tests if self.node else []

    def labeled_range(self, fuel: Fuel | None) -> Decimal | None:
        """Return the range that its label reports on one of its fuels, if it has such a label."""
        labels = self.audit[Labels].of_node.get(self.node, ()) if self.node else ()
        for label in labels:
            if is_battery(fuel) and label.row.get(ELECTRIC_RANGE.column):
                return label.printed.reported(ELECTRIC_RANGE)
        ranges = (label.printed.reported(RANGE[None]) for label in labels if label.fuel is fuel)
        return next(filter(None, ranges), None)

    def two_cycle_range(self, fuel: Fuel | None) -> Decimal | None:
        """(c)(2)(vii)(A): its 2-cycle mpg on a fuel, times the usable capacity on its label."""
        labels = self.audit[Labels].of_node.get(self.node, ()) if self.node else ()
        tanks = (label.row.get("tank_capacity") for label in labels if label.fuel is fuel)
        capacity: Decimal | None = next(filter(None, tanks), None)
        mpg = capacity and self.value(MPG, fuel).attempt()
        return capacity * mpg if capacity and mpg else None

    def production(self, rate: Rate) -> Decimal:
        """Return how many vehicles count in the CAFE, or in the average CREE."""
        if rate is CREE and claim_in(self.row, "emergency_vehicle"):
            return ZERO  # (b)(4)
        return self.row.get(self._production_column(rate)) or ZERO

    def _production_column(self, rate: Rate) -> str:
        """EPA's own file has a production for each of the two programs."""
        apart = rate is CREE and self.row.get("co2_production") is not None
        return "co2_production" if apart else "production"

    def _count(self, rate: Rate) -> Formula:
        """Return its production as the weight in a mean."""
        cell = Reading(name=self._production_column(rate))
        return Settled(formula=cell, scope=Cells.of(self.row), symbol=subscripted("n", self.id))

    def as_term(self, rate: Rate, value: Formula, in_doubt: bool = False) -> Formula:
        """Return it rounded, and from then on exact, unless it rests on an estimate."""
        kind, symbol = Figure if in_doubt else Settled, subscripted(rate.symbol, self.id)
        return kind(formula=value, step=STEPS[rate], symbol=symbol, unit=rate.unit)

    def value(self, rate: Rate, fuel: Fuel | None) -> Formula:
        """Return the combined value on one of its fuels, to 0.1 mpg or 1 g/mi: (b)(2)(iv), (v)."""
        return self._value(self.quantity(rate, fuel), fuel, None, rate)

    def side_mpg(self, side: Side) -> Formula:
        """Return the city or highway mpg on its first fuel, to 0.1."""
        return self._value(STATED_SIDES[side], self.fuel, side, MPG)

    def tested(self, fuel: Fuel | None, side: Side | None, rate: Rate) -> Formula | None:
        """Return an average of 600.208-12, or None if the sales table lacks the model type."""
        if self.node is None:
            return None
        option = rate is CREE and self.elections.averages_n2o_and_ch4
        if isinstance(option, Obstacle):
            return Blocked(obstacle=option)
        series = Series(side, OPTIONAL_CREE if option else rate, fuel)
        if end := self._variation.end:
            return self.audit[Mix].at(end, self.averages, self.node, series)
        return self.averages.of(self.node, series)

    @cached_property
    def averages(self) -> Averages:
        """Those of its own fleet: of cars or trucks alone, and by production, as (b)(2) says."""
        fleet = cars_or_trucks(self.row.get("category")) or ""
        carryover = carryover_in(self.year, self.audit.registry)
        choices = LawfulChoices(fleet=fleet, carryover=carryover, omitted=self._variation.omitted)
        return self.audit[AverageCache].under(choices)

    def is_stated(self, rate: Rate, fuel: Fuel | None) -> bool:
        """Return whether its value is the row's own, with no tests behind it."""
        tested = self._tested_for_the_fleet(fuel, None, rate)
        untested = tested is None or tested.attempt() is None
        return untested and self.quantity(rate, fuel).column in self.row.values

    def quantity(self, rate: Rate, fuel: Fuel | None) -> Quantity:
        return (STATED_ON_SECOND_FUEL if fuel and fuel is self.second_fuel else STATED)[rate]

    def _find_value(
        self, quantity: Quantity, fuel: Fuel | None, side: Side | None, rate: Rate
    ) -> Formula:
        """Its tests come first. What the row states serves where they give nothing."""
        looks: dict[str, Any] = {"symbol": subscripted(rate.symbol, self.id), "unit": rate.unit}
        is_stated = quantity.column in self.row.values
        if is_stated and self._variation.of is not self:  # the row has said which way it took
            return self._variation.of._value(quantity, fuel, side, rate)
        tested = self._tested_for_the_fleet(fuel, side, rate)
        if is_stated and (tested is None or tested.attempt() is None):
            cell = Reading(name=quantity.column, step=STEPS[rate])
            # The equivalency factor applies before (b)(2) rounds, so an MPGe's own rounding counts.
            kind = Figure if rate is MPG and is_battery(fuel) else Settled
            return kind(formula=cell, scope=Cells.of(self.row), **looks)
        if tested is None and rate is CREE and fuel and fuel.no_tailpipe:
            return Fixed(number=ZERO, symbol=looks["symbol"])
        if tested is None:
            return missing(f"{quantity.column} for {self.id}")
        looks["reference"] = f"the sales and tests of {self.id}"
        if not is_stated:
            return Settled(formula=Figure(formula=tested, step=STEPS[rate]), **looks)
        check = self._check(quantity, fuel, side, rate)
        if awaits_the_mix(check):
            return UNKNOWN_MIX  # taking it as stated would verify the fleet on the row's word
        value = judged(check, tested)
        return value.onward("carried-from-row", step=STEPS[rate], **looks)

    def _tested_for_the_fleet(
        self, fuel: Fuel | None, side: Side | None, rate: Rate
    ) -> Formula | None:
        # Grid electricity and hydrogen count as zero, by 86.1866-12(a), unless more is stated.
        if rate is CREE and fuel and fuel.no_tailpipe:
            return None
        return self.tested(fuel, side, rate)

    def checks(self) -> Iterator[Check]:
        if self.fault:
            yield obstructed(self.id, PRODUCTION, self.row, [self.fault])
            return
        for rate, quantity in STATED.items():
            is_stated = quantity.column in self.row.values
            if is_stated and self._tested_for_the_fleet(self.fuel, None, rate):
                yield self._check(quantity, self.fuel, None, rate)
        yield from self.footprint.checks()

    def _judge(self, quantity: Quantity, fuel: Fuel | None, side: Side | None, rate: Rate) -> Check:
        """It is rounded as (b)(2) says, unless the row gives the value before that rounding."""
        stated, step = self.row.get(quantity.column), quantity.coarsest
        if stated is not None and step is not None and stated % step:
            step = None

        def shown(model_type: FleetModelType) -> Formula:
            tested = model_type.tested(fuel, side, rate) or UNKNOWN_MIX
            return apply(as_averaged, tested, unit=quantity.unit, step=step)

        def with_lowest_results() -> Iterator[tuple[Formula, str]]:
            for omitted in self.audit[Confirmations].omissions(self.tests):
                yield shown(self.without(omitted)), LOWEST_RESULT

        check = judge_value(self.id, quantity, self.row, shown(self), with_lowest_results())
        if some_mix_gives(check, (shown(self.at(end)) for end in ENDS)):
            return judge_value(self.id, quantity, self.row, UNKNOWN_MIX)
        return check
