"""A row of `production`: a model type at one footprint, and where its values come from."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

import attrs

from ..._engine.topics import Audit
from ..._engine.verdict import band
from ..._model.formulas import NOWHERE, Cells, Figure, Fixed, Formula, Reading, Settled, missing
from ..._model.fuels import Fuel
from ..._model.numbers import ZERO
from ..._model.rows import Row
from ..columns import stated_fuel
from ..emission_tests.record import EmissionTest
from ..five_cycle.choices import Choices
from ..labels.placing import Labels
from ..measures import CREE, MPG, Rate, Side, subscripted
from ..model_types.averages import Series, Suppositions
from ..model_types.sales import SalesTree
from .quantities import FOOTPRINT, STATED, STEPS, TARGET_CO2, TARGET_MPG
from .table import TRUCKS
from .targets import footprint_of, target_co2, target_mpg


@attrs.frozen(cache_hash=True)
class Way:
    """How a fleet is counted. The default is as the regulation says, from recomputed values."""

    tests: frozenset[EmissionTest] = frozenset()
    """Those that are taken as reported."""
    stated: frozenset[object] = frozenset()
    """The model types whose own rows are believed, in place of their tests and dimensions."""
    pef: Decimal | None = None
    uncredited: bool = False
    """Dual-fuel vehicles count on gasoline alone."""
    by_utility: bool = False
    """Plug-ins that name no method take the option of 600.116-12(c)(2)(iii)."""


USUAL = Way()


class Built:
    """`fuel` is the conventional one of a vehicle that has a `second`."""

    def __init__(self, row: Row, audit: Audit) -> None:
        self.row, self.audit, tree = row, audit, audit[SalesTree]
        self.id: str = row.get("model_type") or str(row.source())
        self.node = tree.find(row.get("model_type"))
        tested = audit[Labels].fuels_of(self.node) if self.node else []
        named = [stated_fuel(row, audit.registry, name) for name in ("fuel", "alt_fuel")]
        fuels = [fuel for fuel in dict.fromkeys([*named, *tested]) if fuel]
        if not (named[0] or tested) and (usual := audit.registry.reference_fuel):
            fuels.append(usual)
        self.fuel = min(fuels, key=lambda fuel: not fuel.conventional, default=None)
        others = (fuel for fuel in fuels if not fuel.conventional and fuel is not self.fuel)
        self.second = next(others, None)
        needed = ("model_type", "model_year", "category", "production")
        optional = (name for name in ("fuel", "alt_fuel") if name in row.values)
        self.fault = row.unusable or next(filter(None, map(row.lacks, (*needed, *optional))), None)
        if self.node and not self.fault:
            self.fault = audit[Suppositions].pool(self.node, None).unknown_fuel
        self.year: int = row.get("model_year") or 0
        self.truck = row.get("category") == TRUCKS
        self.footprint = footprint_of(row)

    @cached_property
    def tests(self) -> frozenset[EmissionTest]:
        pool = self.audit[Suppositions].pool(self.node, None) if self.node else None
        return (
            frozenset(part for test in pool.tests for part in test.with_phases)
            if pool
            else frozenset()
        )

    def own(self, way: Way) -> Way:
        """Without what cannot concern it, so that most rows are worked out only once."""
        if way is USUAL:
            return way
        return attrs.evolve(way, tests=way.tests & self.tests, stated=way.stated & {self})

    def count(self, rate: Rate) -> Decimal:
        """EPA's file has a production for each of the two programs."""
        if rate is CREE and self.row.get("emergency_vehicle"):
            return ZERO
        apart = rate is CREE and self.row.get("co2_production") is not None
        return self.row.get("co2_production" if apart else "production") or ZERO

    def target(self, rate: Rate, way: Way = USUAL) -> Formula:
        quantity, curve = (TARGET_MPG, target_mpg) if rate is MPG else (TARGET_CO2, target_co2)
        footprint = self.footprint
        if self in way.stated:
            if number := self.row.get(quantity.column):
                return Fixed(number=number)
            number = self.row.get("footprint") or self.row.get(FOOTPRINT.column)
            footprint = Fixed(number=number) if number else footprint
        return curve(footprint, self.year, self.truck)

    def from_tests(
        self, fuel: Fuel | None, side: Side | None, rate: Rate, way: Way = USUAL
    ) -> Formula | None:
        if self.node is None:
            return None
        averages = self.audit[Suppositions].under(Choices(as_reported=way.tests))
        return averages.of(self.node, Series(side, rate, fuel))

    def value(self, fuel: Fuel | None, side: Side | None, rate: Rate, way: Way) -> Formula:
        """To 0.1 mpg or 1 g/mi. Its tests come first, unless what it states agrees with them."""
        column = STATED[rate].column if side is None else f"{side.cycle}_{rate.name}"
        if fuel is self.second:
            column = f"alt_{rate.name}" if side is None else ""
        step, symbol = STEPS[rate], subscripted(rate.symbol, self.id)
        stated = None
        if column in self.row.values:
            cell = Reading(name=column, step=step)
            stated = Settled(formula=cell, scope=Cells(self.row.values), symbol=symbol)
        # Grid electricity and hydrogen count as zero, by 86.1866-12(a), unless more is stated.
        if rate is CREE and fuel and fuel.no_tailpipe:
            return stated or Fixed(number=ZERO, symbol=symbol)
        tested = self.from_tests(fuel, side, rate, way)
        if tested is None or (stated and (self in way.stated or tested.attempt() is None)):
            return stated or missing(f"{column or 'tests'} for {self.id}")
        if stated and (number := stated.attempt()) is not None:
            low, high = band(tested, NOWHERE, step)
            if low <= number <= high:
                return stated
        rounded = Figure(formula=tested, step=step)
        origin = f"the sales and tests of {self.id}"
        return Settled(formula=rounded, symbol=symbol, unit=rate.unit, reference=origin)
