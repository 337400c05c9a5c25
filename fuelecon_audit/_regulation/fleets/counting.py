"""What a model type counts as in its fleet: 40 CFR 600.510-12(c)(2) and (j)(2)."""

from __future__ import annotations

from decimal import Decimal as D

import attrs

from ..._model.equations import equation
from ..._model.formulas import (
    AsReported,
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
from ..._model.numbers import ONE, ZERO
from ..charge_depletion.phases import Depletions, is_battery
from ..charge_depletion.utility import fleet_curve
from ..labels.energy import TESTED_ENERGY, TESTED_MILES
from ..labels.equations import combined_kwh, per_gallon
from ..labels.modes import composite_co2, composite_mpg
from ..measures import CITY, CO2, CREE, MPG, SIDES, Rate, Side, subscripted
from . import coefficients as dated
from .model_types import Built, Way
from .quantities import STEPS

_CONTENT = Fixed(number=D("0.15"), symbol="Fuel content")
_HALF = Fixed(number=D("0.5"), symbol="Share")
_FORM = "the form of the dual-fuel equations, which are printed as images"
# A whole cycle's utility factor stands in for those of its phases, within about this much.
_UTILITY_DOUBT = D("0.03")


@equation("40 CFR 600.510-12(c)(2)", symbol="FE", unit="mpg")
def _per_petroleum(mpg: D, content: D) -> D:
    """Miles per gallon of petroleum"""
    return mpg / content


@equation("40 CFR 600.510-12(j)(2)", symbol="CREE", unit="g/mi")
def _discounted(cree: D, content: D) -> D:
    """CREE of an alternative fuel, through model year 2015"""
    return content * cree


@equation("40 CFR 600.510-12(c)(2)", symbol="FE", unit="mpg", unconfirmed=_FORM)
def _mixed_mpg(share: D, second: D, conventional: D) -> D:
    """Fuel economy on two fuels"""
    return 1 / (share / second + (1 - share) / conventional)


@equation("40 CFR 600.510-12(j)(2)", symbol="CREE", unit="g/mi")
def _mixed_cree(share: D, second: D, conventional: D) -> D:
    """CREE on two fuels"""
    return share * second + (1 - share) * conventional


@equation("10 CFR 474.3", symbol="FE", unit="mpg")
def _from_energy(pef: D, kwh_per_100mi: D) -> D:
    """Petroleum-equivalent fuel economy"""
    return pef / (10 * kwh_per_100mi)


@equation("10 CFR 474.3", symbol="FE", unit="mpg")
def _from_mpge(pef: D, mpge: D, per_gallon: D) -> D:
    """Petroleum-equivalent fuel economy"""
    return pef * mpge / (1000 * per_gallon)


@equation("40 CFR 86.1866-12(b)(2)(ii)", symbol="FE", unit="mpg")
def _electric_share(mpg: D, depleting_co2: D, sustaining_co2: D) -> D:
    """The same, over the miles that electricity alone would have driven"""
    return mpg * (sustaining_co2 - depleting_co2) / sustaining_co2


def counted(built: Built, rate: Rate, way: Way, pef: Formula) -> Formula:
    formula = _unrounded(built, rate, way, pef)
    if isinstance(formula, Settled | Fixed):
        return formula
    step, symbol = STEPS[rate], subscripted(rate.symbol, built.id)
    rounded = Figure(formula=formula, step=step, symbol=symbol, unit=rate.unit)
    if is_battery(built.second) and built.row.get("alt_share") is None:
        return rounded
    return Settled(formula=rounded, symbol=symbol, unit=rate.unit)


def is_capped(built: Built, rate: Rate) -> bool:
    """Whether its gain counts toward the limits of (h) and (i)."""
    kind = built.second.fleet_class if built.second else ""
    return bool(kind) and built.year <= (2019 if rate is MPG and kind == "alcohol" else 2015)


def _unrounded(built: Built, rate: Rate, way: Way, pef: Formula) -> Formula:
    second = built.second
    if second is None:
        return _on(built, built.fuel, rate, way, pef)
    if is_battery(second):
        return _plug_in(built, rate, way, pef)
    share, own = _share(built, second, rate), built.value(built.fuel, None, rate, way)
    if way.uncredited or share.attempt() == 0:
        return own
    rule = _mixed_mpg if rate is MPG else _mixed_cree
    # (c)(2)(iv) and (vi) say in words that it is a harmonic average.
    rule = attrs.evolve(rule, unconfirmed="") if share is _HALF else rule
    return apply(rule, share, _on(built, second, rate, way, pef), own)


def _on(built: Built, fuel: Fuel | None, rate: Rate, way: Way, pef: Formula) -> Formula:
    """On one fuel, with that fuel's incentive."""
    own = built.value(fuel, None, rate, way)
    if fuel and fuel.metering and is_battery(fuel) and rate is MPG:
        # A test's MPGe is rounded, and the factor would magnify that, so its energy is used.
        energies = [built.from_tests(fuel, side, TESTED_ENERGY, way) for side in SIDES]
        known = [each for each in energies if each and each.attempt()]
        if known[1:] and built not in way.stated and not way.tests:
            combined = apply(combined_kwh, *known, unit=TESTED_ENERGY.unit)
            origin = f"the sales and tests of {built.id}"
            energy = Figure(formula=combined, symbol="EC", unit=combined.unit, reference=origin)
            return apply(_from_energy, pef, energy)
        return apply(_from_mpge, pef, own, per_gallon(fuel.metering))
    if fuel and fuel.fleet_class and rate is MPG:
        return apply(_per_petroleum, own, _CONTENT)
    if fuel and fuel.fleet_class and not fuel.no_tailpipe and built.year <= 2015:
        return apply(_discounted, own, _CONTENT)
    return own


def _stated_share(built: Built) -> Formula | None:
    if "alt_share" not in built.row.values:
        return None
    cell = Settled(formula=Reading(name="alt_share"), scope=Cells(built.row.values))
    return AsReported(formula=cell, symbol="Share", reference=f"alt_share of {built.id}")


def _share(built: Built, second: Fuel, rate: Rate) -> Formula:
    """Of the driving that is counted on the second fuel."""
    last_equal = 2015 if rate is CREE else 2019 if second.fleet_class == "alcohol" else 2016
    if second.fleet_class and built.year <= last_equal:
        return _HALF
    if stated := _stated_share(built):
        return stated
    if second.fleet_class != "gaseous":
        return Fixed(number=ZERO, symbol="F")
    if miles := built.row.get("alt_range"):
        tens = min(max(round(miles / 10), 1), len(dated.NATURAL_GAS_UTILITY))
        return Fixed(number=D(dated.NATURAL_GAS_UTILITY[tens - 1]) / 1000, symbol="UF")
    return _HALF


def _plug_in(built: Built, rate: Rate, way: Way, pef: Formula) -> Formula:
    """600.116-12(c)(1) and (2): cycle by cycle from its tests, or else from its stated values."""
    usual = "utility_factor" if way.by_utility and built.year >= 2016 else "equal_shares"
    method = (built.row.get("plug_in_method") or usual) if rate is MPG else "utility_factor"
    rule = _mixed_mpg if rate is MPG else _mixed_cree
    energy = built.from_tests(built.second, CITY, TESTED_ENERGY)
    if energy is None or energy.attempt() is None or built in way.stated:
        share = _HALF if method == "equal_shares" else _stated_share(built)
        depleting = _on(built, built.second, rate, way, pef)
        if method == "not_dual_fuel":
            depleting = built.value(built.second, None, rate, way)
        own = built.value(built.fuel, None, rate, way)
        return apply(rule, share or missing(f"alt_share for {built.id}"), depleting, own)
    sides = (_cycle(built, side, rate, method, way, pef) for side in SIDES)
    return apply(rate.combined, *sides)


def _cycle(built: Built, side: Side, rate: Rate, method: str, way: Way, pef: Formula) -> Formula:
    def tested(fuel: Fuel | None, what: Rate) -> Formula:
        return built.from_tests(fuel, side, what, way) or missing("tests")

    battery, sustaining = built.second, tested(built.fuel, rate)
    curve, depletions = fleet_curve(side, rate, built.year), built.audit[Depletions]
    sums = depletions.weighted(curve, ONE, side) if depletions.cover(built.tests) else None
    if sums:
        share = tested(battery, sums.utility)
        if rate is CREE:
            return apply(composite_co2, tested(battery, sums.co2), share, sustaining)
        if method == "not_dual_fuel":
            return apply(composite_mpg, tested(battery, sums.gallons), share, sustaining)
    else:
        share = _stated_share(built) or _loosely(apply(curve, tested(battery, TESTED_MILES)))
    if rate is CREE:
        return apply(_mixed_cree, share, tested(battery, CO2), sustaining)
    if method == "not_dual_fuel":
        return apply(_mixed_mpg, share, tested(battery, MPG), sustaining)
    electric = apply(_from_energy, pef, tested(battery, TESTED_ENERGY))
    electric = apply(_electric_share, electric, tested(battery, CO2), tested(built.fuel, CO2))
    return apply(_mixed_mpg, _HALF if method == "equal_shares" else share, electric, sustaining)


def _loosely(utility: Formula) -> Formula:
    if (number := utility.attempt()) is None:
        return utility
    ends = (max(number - _UTILITY_DOUBT, ZERO), min(number + _UTILITY_DOUBT, ONE))
    note = "Without phases, the utility factor is that of the whole range, within 0.03."
    return Fixed(number=number, within=ends, symbol="UF", note=note)
