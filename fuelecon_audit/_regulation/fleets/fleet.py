"""One manufacturer's cars or trucks in one model year: 40 CFR 600.510-12."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal as D
from functools import cache, partial
from typing import Any, NamedTuple

import attrs

from ..._model import rules
from ..._model.formulas import (
    AsReported,
    Assumed,
    Cells,
    Figure,
    Fixed,
    Formula,
    Reading,
    Settled,
    apply,
    blocked,
)
from ..._model.numbers import ONE, ZERO, round_to
from ..._model.rows import Row
from ..five_cycle.choices import Choices
from ..labels.guzzler import for_test_procedure, highway_over_city, weight_credit
from ..measures import CREE, MPG, SIDES, TEN_THOUSANDTH, Rate, Side, mean, subscripted
from ..model_types.averages import Series, Suppositions
from ..model_types.sales import SalesTree, sales_of
from . import coefficients as dated
from . import equations
from .counting import counted, is_capped
from .model_types import USUAL, Built, Way
from .quantities import STEPS
from .table import CREDITS, DOMESTIC, ECONOMY_CREDITS

_MOST_TAKEN_APART = 24
# What a fleet of cars is screened with when it does not give these. The limits are ours.
_RATIO, _MOST_CREDIT = (D("0.9"), D("1.9")), D("0.012")


class Fleet:
    """`rows` are its own rows of `fleets`. For CO2, domestic and imported cars are one fleet."""

    def __init__(self, members: Sequence[Built], rows: Sequence[Row], truck: bool) -> None:
        self.members, self.rows, self.truck = members, rows, truck
        self.year = members[0].year
        self.average, self.standard = cache(self._average), cache(self._standard)
        self._counted, self._target = cache(self._count), cache(self._aim)
        lifetime = dated.TRUCK_LIFETIME_MILES if truck else dated.CAR_LIFETIME_MILES
        self._lifetime = Fixed(number=lifetime, symbol="VLM", unit="mi")

    def stated(self, name: str) -> list[Formula]:
        """An input that is taken as submitted, from each row that has it."""
        cells = (Settled(formula=Reading(name=name), scope=Cells(r.values)) for r in self.rows)
        found = (cell for cell in cells if name in cell.scope.values)
        return [AsReported(formula=cell, symbol=name, reference=name) for cell in found]

    def pef(self, way: Way = USUAL) -> Formula:
        for row in self.rows:
            if "pef" in row.values:
                return Settled(formula=Reading(name="pef"), scope=Cells(row.values), symbol="PEF")
        return Fixed(number=way.pef or next(iter(dated.EQUIVALENCY_FACTORS)), symbol="PEF")

    def production(self, rate: Rate) -> Formula:
        return Fixed(number=sum((each.count(rate) for each in self.members), ZERO), symbol="n")

    def value_of(self, built: Built, rate: Rate, way: Way = USUAL) -> Formula:
        return self._counted(built, rate, built.own(way))

    def unadjusted(self, way: Way = USUAL) -> Formula:
        """CAFE without the adjustment that cars get for changes in test procedure."""
        return _rounded(self._improved(self._capped(MPG, way)), MPG)

    def credits(self, rate: Rate, way: Way = USUAL, average: Formula | None = None) -> Formula:
        average, standard = (
            Figure(formula=each, symbol=symbol, unit=rate.unit, opaque=True)
            for each, symbol in (
                (average or self.average(rate, way), "Average"),
                (self.standard(rate, way), "Standard"),
            )
        )
        average, standard = (Settled(formula=f, symbol=f.symbol) for f in (average, standard))
        if rate is MPG:
            return apply(equations.cafe_credits, average, standard, self.production(rate))
        production = self.production(rate)
        return apply(equations.co2_credits, standard, average, production, self._lifetime)

    def total_credits(self, way: Way = USUAL, average: Formula | None = None) -> Formula:
        others = (each for name in CREDITS for each in self.stated(name))
        return apply(equations.summed, self.credits(CREE, way, average), *others)

    def mean(
        self, rate: Rate, what: str, value: Callable[[Built], Formula], **changes: Any
    ) -> Formula:
        inputs: list[Formula] = []
        for built in self.members:
            if built.fault:
                problem = (
                    f"It rests on a row of production that cannot be used: {built.row.source()}."
                )
                return blocked(rules.RESTS_ON_UNKNOWN, problem)
            if count := built.count(rate):
                inputs += [Fixed(number=count, symbol=subscripted("n", built.id)), value(built)]
        if not inputs:
            return blocked(rules.RESTS_ON_UNKNOWN, "The fleet has no production.")
        rule = (
            equations.harmonic_by_production if rate is MPG else equations.arithmetic_by_production
        )
        formula = mean(rule, inputs, what, **changes)
        large = len(self.members) > _MOST_TAKEN_APART
        return Figure(formula=formula, symbol=formula.symbol, unit=rate.unit, opaque=large)

    def _count(self, built: Built, rate: Rate, way: Way) -> Formula:
        return counted(built, rate, way, self.pef(way))

    def _aim(self, built: Built, rate: Rate, way: Way) -> Formula:
        symbol = subscripted("Target", built.id)
        return Settled(formula=built.target(rate, way), symbol=symbol, unit=rate.unit)

    def _average(self, rate: Rate, way: Way) -> Formula:
        if rate is CREE and self.year < min(dated.CAR_CO2):
            return blocked(rules.NO_EQUATION, "Fleet CREE begins with model year 2012.")
        average = self._capped(rate, way)
        if rate is MPG and not self.truck:
            average = for_test_procedure(average, self._ratio(way), self._weight_credit(average))
        return _rounded(self._improved(average) if rate is MPG else average, rate)

    def _capped(self, rate: Rate, way: Way) -> Formula:
        step = TEN_THOUSANDTH if rate is MPG else None
        average = self.mean(rate, rate.title, lambda b: self.value_of(b, rate, way), step=step)
        if not any(is_capped(built, rate) for built in self.members if not built.fault):
            return average
        alone = attrs.evolve(way, uncredited=True)
        on_gasoline = self.mean(
            rate,
            "without the dual-fuel credit",
            lambda built: self.value_of(built, rate, alone if is_capped(built, rate) else way),
            step=step,
        )
        year = max(self.year, min(dated.DUAL_FUEL_CAP))
        most = Fixed(number=dated.DUAL_FUEL_CAP[year]["mpg"], symbol="MPG_{max}")
        if rate is MPG:
            return apply(equations.capped_mpg, average, on_gasoline, most)
        whole = Figure(formula=on_gasoline, symbol="FltAvg", step=ONE)
        decrease = apply(equations.greatest_decrease, whole, most)
        return apply(equations.capped_cree, average, on_gasoline, decrease)

    def _improved(self, average: Formula) -> Formula:
        credits = [each for name in ECONOMY_CREDITS for each in self.stated(name)]
        if self.year < 2017 or not credits:
            return average
        total = apply(equations.summed, *credits)
        return apply(equations.improved, average, total, self._lifetime, self.production(MPG))

    def _ratio(self, way: Way) -> Formula:
        """A side counts with the same incentive as its model type's combined value."""

        def of(side: Side, built: Built) -> Formula:
            own, value = built.own(way), self.value_of(built, MPG, way)
            tested = built.value(built.fuel, side, MPG, own)
            if built.second is None and built.fuel and built.fuel.conventional:
                return tested
            combined = built.value(built.fuel, None, MPG, own)
            return apply(equations.with_incentive, tested, value, combined)

        city, highway = (
            self.mean(MPG, f"{side.name} mpg", partial(of, side), step=TEN_THOUSANDTH)
            for side in SIDES
        )
        ratio = apply(highway_over_city, highway, city, citation="40 CFR 600.510-12(e)")
        if ratio.attempt() is None:
            return Assumed(name="ftp_mpg, hfet_mpg", symbol="a", number=D("1.4"), within=_RATIO)
        return ratio

    def _weight_credit(self, average: Formula) -> Formula:
        parts = [part for built in self.members for part in _by_weight(built)]
        light, heavy = ([p for p in parts if p.inertia == weight] for weight in (3000, 4000))
        known = all(p.inertia for p in parts) and (not light or all(p.test_weight for p in heavy))
        if known and not light:
            return Fixed(number=ZERO, symbol="IW", note="With no cars of 3000 lb, IW is 0.")
        if not known or not all(part.mpg for part in (*light, *heavy)):
            ends = (ZERO, _MOST_CREDIT * (average.attempt() or ZERO))
            return Assumed(name="the cars' weights", symbol="IW", number=ZERO, within=ends)
        total, inputs = sum(part.vehicles for part in parts), list[Formula]()
        for digit, shared, averaged in (
            ("3", light, light),
            ("4", [part for part in heavy if part.test_weight == 4000], heavy),
        ):
            share = round_to(sum((part.vehicles for part in shared), ZERO) / total, TEN_THOUSANDTH)
            values = [each for part in averaged for each in (part.vehicles, part.mpg)]
            mpg = equations.harmonic_by_production.function(*values) if values else ZERO
            inputs += [
                Fixed(number=share, symbol=f"SF_{digit}"),
                Fixed(number=round_to(mpg, TEN_THOUSANDTH), symbol=f"FE_{digit}"),
            ]
        return apply(weight_credit, *inputs, citation="40 CFR 600.510-12(e)")

    def _standard(self, rate: Rate, way: Way) -> Formula:
        name = "approved_cafe_standard" if rate is MPG else "approved_co2_standard"
        citation = "49 CFR 533.5(a)" if self.truck else "49 CFR 531.5(c)"
        citation = citation if rate is MPG else "40 CFR 86.1818-12(c)"
        if approved := self.stated(name):
            return _rounded(approved[0], rate, citation=citation)
        targets = self.mean(rate, "targets", lambda b: self._target(b, rate, b.own(way)))
        domestic = all(each.row.get("category") == DOMESTIC for each in self.members)
        if rate is MPG and domestic and self.year in dated.CAR_MPG:
            minimum = Fixed(number=dated.CAR_MPG[self.year]["minimum"], symbol="Minimum")
            return apply(equations.with_minimum, targets, minimum)
        return _rounded(targets, rate, citation=citation, symbol="Standard")


def _rounded(value: Formula, rate: Rate, **changes: Any) -> Formula:
    return apply(equations.fleet_value, value, unit=rate.unit, step=STEPS[rate], **changes)


class _Part(NamedTuple):
    vehicles: D
    inertia: D | None
    test_weight: D | None
    mpg: D | None


def _by_weight(built: Built) -> Iterator[_Part]:
    """Its production, divided among weights as its sales are, unless its own row gives them."""
    row, node, count = built.row, built.node, built.count(MPG)
    if not count:
        return
    sold = built.audit[SalesTree].rows(node, built.fuel) if node else []
    if node is None or row.get("inertia_weight") or not sales_of(sold):
        mpg = built.value(built.fuel, None, MPG, USUAL).attempt()
        yield _Part(count, row.get("inertia_weight"), row.get("test_weight"), mpg)
        return
    averages = built.audit[Suppositions].under(Choices())
    for each in (each for each in sold if each.get("sales")):
        base = averages.of(
            node.children[each.get("base_level") or ""], Series(None, MPG, built.fuel)
        )
        share = count * each.get("sales") / sales_of(sold)
        yield _Part(share, each.get("inertia_weight"), each.get("test_weight"), base.attempt())
