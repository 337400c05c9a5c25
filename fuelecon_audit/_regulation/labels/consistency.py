"""A label against itself. These screens serve a submission and EPA's Guide alike.

The limits are ours. They pass all but a few rows of the Guides of 2016, 2022 and 2024.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal as D

import attrs

from ..._engine.screens import Screen, screened
from ..._host.registry import Registry
from ..._model.checks import FLAGGED, Status
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Cells, Figure, Fixed, Formula, Reading, Settled, apply
from ..._model.fuels import Fuel
from ..._model.numbers import ONE, TENTH, round_to
from ..._model.quantities import Calculated, Quantity
from ..._model.rows import Row
from ..five_cycle.derived import co2_per_gallon, derived
from ..measures import CITY, HIGHWAY, SIDES, TEN_THOUSANDTH, Side, combined_emission, combined_mpg
from .equations import gallons_per_100mi, on_label
from .guzzler import guzzler_tax
from .label import Label
from .lowering import Checks
from .quantities import GALLONS, GUZZLER_MPG, GUZZLER_TAX, PRINTED, PRINTED_CO2, TESTED, UNROUNDED

_CARBON = D("0.04")
_COMBINED_CO2 = D("0.05")
# How far below and above the derived value a vehicle's own may lie. A whole number may be lowered.
_ADJUSTED = {CITY: (D("0.13"), D("0.13")), HIGHWAY: (D("0.2"), D("0.26"))}
_LOWERED = D("0.3")


@equation("40 CFR 600.210-12(a)(2)", symbol="CO_2", unit="g/mi", step="1")
def _implied_co2(a: D, fe: D) -> D:
    """CO2 that the fuel economy implies"""
    return a / fe


@equation("40 CFR 600.210-12(c)", symbol="Lesser", unit="mpg", step="1")
def _lesser(city: D, highway: D) -> D:
    """The lesser of city and highway"""
    return min(city, highway)


Beneath = Callable[[Calculated[Label]], Formula]
"""Gives a value that the row does not report, from the tests."""


def with_screens(
    checks: Checks,
    row: Row,
    fuel: Fuel | None,
    year: int | None,
    plug_in: bool = False,
    beneath: Beneath | None = None,
) -> Checks:
    """Screen each value against those of the others that are not already in question."""
    label = _Printed(checks, row, fuel, year, beneath)
    for side in SIDES:
        for quantity in (UNROUNDED[side], PRINTED[side]):
            label.screen(quantity, label.adjusted(side, quantity), only_unverified=True)
    label.screen(UNROUNDED[None], label.combined(UNROUNDED), label.combined(), only_unverified=True)
    for each, quantity in PRINTED.items():
        label.screen(quantity, label.rounded(each), only_unverified=True)
    label.screen(PRINTED[None], label.between(), label.combined())
    label.screen(GALLONS, None if plug_in else label.gallons())
    label.screen(GUZZLER_TAX, label.tax(), only_unverified=True)
    # A plug-in's CO2 is a composite, which the mpg of neither mode implies.
    if plug_in:
        return label.checks
    for side in SIDES:
        label.screen(PRINTED_CO2[side], label.carbon(side))
    label.screen(PRINTED_CO2[None], label.combined_co2())
    return label.checks


class _Printed:
    def __init__(
        self, checks: Checks, row: Row, fuel: Fuel | None, year: int | None, beneath: Beneath | None
    ) -> None:
        self._beneath = beneath
        self.checks, self._row, self._fuel, self._year = dict(checks), row, fuel, year
        self._cells = Cells(row.values)
        self._lowered = any(check.status is Status.PERMITTED for check in checks.values())

    def screen(
        self, quantity: Quantity, *screens: Screen | None, only_unverified: bool = False
    ) -> None:
        check = self.checks.get(quantity.name)
        if check is None:
            return
        # A value that follows from tests needs no screen, unless another was lowered around it.
        doubtful = not only_unverified and (self._lowered or self._row.table.published)
        # Where naming the method would have it recomputed, a screen can only fail it.
        if any(obstacle.missing == "method" for obstacle in check.trail.obstacles):
            screens = tuple(each._replace(weak=True) for each in screens if each)
        if check.status in (Status.NOT_CHECKED, Status.PLAUSIBLE) or doubtful:
            self.checks[quantity.name] = screened(check, screens)

    def _sound(self, quantity: Quantity, usual_step: D = ONE) -> Formula | None:
        check = self.checks.get(quantity.name)
        if self._row.get(quantity.column) is None or (check and check.status in FLAGGED):
            return None
        return Reading(
            name=quantity.column, symbol=quantity.title, unit=quantity.unit, usual_step=usual_step
        )

    def _known(self, quantity: Calculated[Label], usual_step: D = ONE) -> Formula | None:
        """As reported or, where the row says nothing, from the tests."""
        if quantity.column in self._row.values or self._beneath is None:
            return self._sound(quantity, usual_step)
        formula = Figure(formula=self._beneath(quantity), symbol=quantity.title)
        return None if formula.attempt() is None else formula

    def _as_tested(self, side: Side) -> Formula | None:
        """A label that its tests give was combined as printed or unrounded, and no other way."""
        check = self.checks.get(PRINTED[side].name)
        if not (self._beneath and check and check.status is Status.MATCH and check.reported):
            return None
        ends = (check.reported, self._beneath(UNROUNDED[side]).value(NOWHERE))
        return Fixed(number=ends[0], within=(min(ends), max(ends)), symbol=PRINTED[side].title)

    def rounded(self, side: Side | None) -> Screen | None:
        unrounded = self._sound(UNROUNDED[side], TENTH)
        what = "its unrounded value allows"
        return (
            Screen(on_label(unrounded), self._cells, what, None, weak=True) if unrounded else None
        )

    def gallons(self) -> Screen | None:
        printed, sides = self._sound(PRINTED[None]), self.combined()
        if printed:
            mpg: Formula = Settled(formula=printed, scope=self._cells, symbol=printed.symbol)
        elif sides and PRINTED[None].column not in self._row.values:
            mpg = sides.estimate
        else:
            return None
        estimate = apply(gallons_per_100mi, mpg)
        return Screen(estimate, self._cells, "its printed mpg gives", _CARBON, None, weak=True)

    def tax(self) -> Screen | None:
        mpg = self._sound(GUZZLER_MPG, TENTH)
        if mpg is None or self._row.get("guzzler_exempt"):
            return None
        return Screen(apply(guzzler_tax, mpg), self._cells, "its mpg for the tax gives")

    def adjusted(self, side: Side, quantity: Quantity) -> Screen | None:
        tested, value = self._known(TESTED[side], TENTH), self._row.get(quantity.column)
        if tested is None or value is None or (self._fuel and self._fuel.label_factor):
            return None
        below, above = _ADJUSTED[side]
        estimate = attrs.evolve(derived(side, self._year, tested), step=None)
        lowest = _LOWERED if value == round_to(value, ONE) else below
        return Screen(estimate, self._cells, f"its {TESTED[side].title} suggests", lowest, above)

    def between(self) -> Screen | None:
        city, highway = (self._sound(PRINTED[side], TEN_THOUSANDTH) for side in SIDES)
        if city is None or highway is None:
            return None
        check = self.checks.get(PRINTED[None].name)
        lesser = apply(_lesser, city, highway)
        if check is None or check.reported is None or check.reported >= lesser.value(self._cells):
            return None
        return Screen(lesser, self._cells, "is the lesser of its city and highway labels")

    def combined(self, stage: Mapping[Side | None, Calculated[Label]] = PRINTED) -> Screen | None:
        """The sides are taken as printed, so the combined value must follow a lowered one."""
        city, highway = (
            (stage is PRINTED and self._as_tested(side)) or self._known(stage[side])
            for side in SIDES
        )
        if city is None or highway is None:
            return None
        # A whole number among unrounded values was lowered, perhaps after they were combined.
        if stage is UNROUNDED and any(v.value(self._cells) % 1 == 0 for v in (city, highway)):
            return None
        estimate = apply(combined_mpg, city, highway, step=ONE)
        what = f"its city and highway {'labels' if stage is PRINTED else 'values'} give"
        return Screen(estimate, self._cells, what, _CARBON * 2)

    def carbon(self, side: Side | None) -> Screen | None:
        printed, unrounded = self._sound(PRINTED[side]), self._sound(UNROUNDED[side], TENTH)
        if (
            printed
            and unrounded
            and printed.value(self._cells) < round_to(unrounded.value(self._cells), ONE)
        ):
            unrounded = None
        economy = unrounded or printed
        fuel = self._fuel
        # An engine on a fuel without carbon may still burn oil or a pilot fuel.
        if economy is None or fuel is None or not (fuel.co2_per_gallon or fuel.no_tailpipe):
            return None
        estimate = apply(_implied_co2, co2_per_gallon(fuel), economy)
        what = f"its mpg implies on {fuel.name}"
        return Screen(estimate, self._cells, what, _CARBON, _CARBON)

    def combined_co2(self) -> Screen | None:
        city, highway = (self._sound(PRINTED_CO2[side]) for side in SIDES)
        if city is None or highway is None:
            return self.carbon(None)
        estimate = apply(combined_emission, city, highway, step=ONE, citation=combined_mpg.citation)
        # It may be raised beyond them, to follow a combined mpg that was lowered alone.
        raised = (self._row.get(PRINTED_CO2[None].column) or 0) > estimate.value(self._cells)
        if raised and (by_mpg := self.carbon(None)):
            return by_mpg._replace(below=None)
        above = _LOWERED if self._lowered else _COMBINED_CO2
        return Screen(estimate, self._cells, "its city and highway CO2 give", _COMBINED_CO2, above)


def likeliest_fuel(row: Row, registry: Registry) -> Fuel | None:
    """For a label that names no fuel, the one that its mpg and CO2 come nearest to."""
    if "fuel" in row.values:
        return None
    products = [
        mpg * co2
        for side in PRINTED
        if (mpg := row.get(PRINTED[side].column)) and (co2 := row.get(PRINTED_CO2[side].column))
    ]
    fuels = {o.fuel: o.fuel.co2_per_gallon for o in registry.owners if not o.plugins[0].third_party}
    known = {fuel: grams for fuel, grams in fuels.items() if grams and not fuel.label_fuel}
    return min(known, key=lambda fuel: abs(known[fuel] - products[0])) if products else None
