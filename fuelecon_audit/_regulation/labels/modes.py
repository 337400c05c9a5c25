"""A plug-in hybrid's two modes together. This serves a submission and EPA's Guide alike."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal as D
from typing import NamedTuple

from ..._engine.screens import Screen
from ..._model.equations import equation
from ..._model.formulas import Formula, Scope, apply
from ..measures import MPG, SIDES, Rate, Side
from .equations import on_label

_CITATION = "40 CFR 600.116-12(c)(3)"
# How far a composite may lie below and above the shortcut. The engine runs in the last phases,
# where the shortcut cannot see it. These pass all but a few plug-ins of three Guides.
_ECONOMY = (D("0.08"), D("0.01"))
_CARBON = (D("0.05"), D("0.1"))
_COST = D("0.03")
_WHAT = "its range and its two modes suggest"


@equation(_CITATION, symbol="FC", unit="gal/mi")
def _depleting_gallons(utility: D, mpge: D) -> D:
    """Consumption while depleting, weighted by the whole cycle's utility factor"""
    return utility / mpge


@equation(_CITATION, symbol="CO_2", unit="g/mi")
def _depleting_co2(utility: D, co2: D) -> D:
    """CO2 while depleting, weighted by the whole cycle's utility factor"""
    return utility * co2


@equation(_CITATION, symbol="Composite FE", unit="mpg")
def composite_mpg(depleting: D, utility: D, sustaining_mpg: D) -> D:
    """Composite fuel economy"""
    return 1 / (depleting + (1 - utility) / sustaining_mpg)


@equation(_CITATION, symbol="Composite CO_2", unit="g/mi")
def composite_co2(depleting: D, utility: D, sustaining_co2: D) -> D:
    """Composite CO2"""
    return depleting + (1 - utility) * sustaining_co2


@equation("40 CFR 600.311-12(e)(3)", symbol="V", unit="gal/100 mi")
def blended_gallons(mpge: D, kwh: D, per_gallon: D) -> D:
    """Fuel that is burned while depleting"""
    return max(100 / mpge - kwh / per_gallon, D(0))


@equation("40 CFR 600.311-12(e)(3)(v)", symbol="Cost per mile", unit="dollars")
def _per_mile(utility: D, kwh: D, kwh_price: D, gallons: D, price: D, mpg: D) -> D:
    """Composite cost of a mile"""
    return utility * (kwh * kwh_price + gallons * price) / 100 + (1 - utility) * price / mpg


@equation("40 CFR 600.311-12(e)(3)(vii)", symbol="Cost", unit="dollars", step="50")
def _annual_cost(city: D, highway: D, miles: D) -> D:
    """Annual fuel cost of a plug-in hybrid"""
    return (D("0.55") * city + D("0.45") * highway) * miles


class Cycle(NamedTuple):
    """The adjusted values of the city or the highway, while depleting and while sustaining."""

    utility: Formula
    mpge: Formula
    kwh: Formula
    gallons: Formula
    co2: Formula
    sustaining_mpg: Formula
    sustaining_co2: Formula

    def shortcut(self, rate: Rate) -> Formula:
        if rate is MPG:
            depleting = apply(_depleting_gallons, self.utility, self.mpge)
            return apply(composite_mpg, depleting, self.utility, self.sustaining_mpg)
        depleting = apply(_depleting_co2, self.utility, self.co2)
        return apply(composite_co2, depleting, self.utility, self.sustaining_co2)


class Modes(NamedTuple):
    cycles: Mapping[Side, Cycle]
    scope: Scope

    def screens(self, side: Side | None, rate: Rate) -> list[Screen]:
        """For a composite whose phases are unknown. Without a range, only its ends are known."""

        def of(value: Callable[[Cycle], Formula]) -> Formula:
            sides = [value(self.cycles[each]) for each in ([side] if side else SIDES)]
            return on_label(sides[0] if side else apply(rate.combined, *sides))

        below, above = _ECONOMY if rate is MPG else _CARBON
        near = Screen(of(lambda cycle: cycle.shortcut(rate)), self.scope, _WHAT, below, above)
        if rate is MPG:
            best = of(lambda cycle: cycle.mpge)
            return [near, Screen(best, self.scope, "it has while depleting", None, weak=True)]
        worst = of(lambda cycle: cycle.sustaining_co2)
        return [near, Screen(worst, self.scope, "it emits while sustaining", None, weak=True)]

    def best_composite(self, rate: Rate) -> D | None:
        """Return the highest combined mpg, or the lowest CO2, that would pass its screens."""
        ends = []
        for screen in self.screens(None, rate):
            if (estimate := screen.estimate.attempt(self.scope)) is not None:
                band = screen.band(screen.estimate.span(self.scope), estimate)
                ends.append(band.high if rate is MPG else band.low)
        if not ends:
            return None
        return min(ends) if rate is MPG else max(ends)

    def cost(self, kwh_price: Formula, price: Formula, miles: Formula) -> Formula:
        sides = (
            apply(_per_mile, c.utility, c.kwh, kwh_price, c.gallons, price, c.sustaining_mpg)
            for c in map(self.cycles.__getitem__, SIDES)
        )
        return apply(_annual_cost, *sides, miles)

    def cost_screen(self, kwh_price: Formula, price: Formula, miles: Formula) -> Screen:
        return Screen(self.cost(kwh_price, price, miles), self.scope, _WHAT, _COST, _COST)
