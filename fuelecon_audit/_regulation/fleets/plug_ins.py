"""What a plug-in hybrid counts at in its fleet: 40 CFR 600.116-12(c)(1) and (2).

With tests, each cycle is worked out by itself and the two are combined. Without them, the same
equations take the combined values that the row states.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal as D

from ..._engine.reliance import claim_in
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Fixed, Formula, apply, missing
from ..._model.fuels import Fuel
from ..._model.numbers import ONE, ZERO
from ..charge_depletion.phases import Depletions, Weighted
from ..charge_depletion.utility import fleet_curve
from ..labels.energy import TESTED_ENERGY, TESTED_MILES
from ..labels.modes import composite_co2, composite_mpg
from ..measures import CITY, CO2, CREE, MPG, SIDES, Rate, Side
from .electric import from_energy, petroleum_equivalent
from .equations import cree_on_two_fuels, mpg_on_two_fuels
from .model_types import FleetModelType
from .shares import HALF, stated_share

# A whole cycle's utility factor stands in for those of its phases, within about this much.
_UTILITY_DOUBT = D("0.03")


@equation("40 CFR 86.1866-12(b)(2)(ii)", symbol="FE", unit="mpg")
def _over_electric_miles(mpg: D, depleting_co2: D, sustaining_co2: D) -> D:
    """The same, over the miles that electricity alone would have driven"""
    return mpg * (sustaining_co2 - depleting_co2) / sustaining_co2


class _Cycle:
    """The city or the highway tests of a plug-in hybrid or, with no side, its stated values."""

    def __init__(self, model_type: FleetModelType, side: Side | None) -> None:
        self._model_type, self._side = model_type, side

    def depleting(self, rate: Rate) -> Formula:
        return self._on(self._model_type.second_fuel, rate)

    def sustaining(self, rate: Rate) -> Formula:
        return self._on(self._model_type.fuel, rate)

    def _on(self, fuel: Fuel | None, rate: Rate) -> Formula:
        if self._side is None:
            return self._model_type.value(rate, fuel)
        return self._model_type.tested(fuel, self._side, rate) or missing("tests")

    def phases(self, rate: Rate) -> Weighted | None:
        """Return the sums over its charge-depleting phases, if the submission has them."""
        model_type, side = self._model_type, self._side
        depletions = model_type.audit[Depletions]
        if side is None or not depletions.cover(model_type.tests):
            return None
        return depletions.weighted(fleet_curve(side, rate, model_type.year), ONE, side)

    def utility(self, rate: Rate) -> Formula:
        """Return the fleet utility factor: from its phases, as stated, or from its range."""
        model_type, side = self._model_type, self._side
        if phases := self.phases(rate):
            return self.depleting(phases.utility)
        if stated := stated_share(model_type):
            return stated
        if side is None:
            return missing(f"alt_share for {model_type.id}")
        curve = fleet_curve(side, rate, model_type.year)
        return _within_its_doubt(apply(curve, self.depleting(TESTED_MILES)))

    def depleting_co2(self) -> Formula:
        return self.depleting(CO2 if self._side else CREE)

    def electric_mpg(self, pef: Formula) -> Formula:
        """Return MPGe_elec, the petroleum-equivalent fuel economy on electricity alone."""
        if self._side is None:
            return petroleum_equivalent(self._model_type, self._model_type.second_fuel, pef)
        mpg = apply(from_energy, pef, self.depleting(TESTED_ENERGY))
        return apply(_over_electric_miles, mpg, self.depleting(CO2), self.sustaining(CO2))


def plug_in_cree(model_type: FleetModelType) -> Formula:
    """(c)(1): both modes, weighted by the fleet utility factors."""

    def cree(cycle: _Cycle) -> Formula:
        utility, sustaining = cycle.utility(CREE), cycle.sustaining(CREE)
        if phases := cycle.phases(CREE):
            return apply(composite_co2, cycle.depleting(phases.co2), utility, sustaining)
        return apply(cree_on_two_fuels, utility, cycle.depleting_co2(), sustaining)

    return _both_cycles(model_type, CREE, cree)


def least_share_on_electricity(model_type: FleetModelType) -> D:
    """Return the least that its combined utility factor could be, which is 0 if it is unknown."""
    share = _both_cycles(model_type, CREE, lambda cycle: cycle.utility(CREE))
    return ZERO if share.attempt() is None else max(share.span(NOWHERE)[0], ZERO)


def _not_dual_fuel(cycle: _Cycle, pef: Formula) -> Formula:
    """(c)(2)(i): by the fleet utility factors, and with no equivalency factor."""
    utility, sustaining = cycle.utility(MPG), cycle.sustaining(MPG)
    if phases := cycle.phases(MPG):
        return apply(composite_mpg, cycle.depleting(phases.gallons), utility, sustaining)
    return apply(mpg_on_two_fuels, utility, cycle.depleting(MPG), sustaining)


def _equal_shares(cycle: _Cycle, pef: Formula) -> Formula:
    """(c)(2)(ii): half of the driving on electricity, and half on gasoline."""
    return apply(mpg_on_two_fuels, HALF, cycle.electric_mpg(pef), cycle.sustaining(MPG))


def _utility_factor(cycle: _Cycle, pef: Formula) -> Formula:
    """(c)(2)(iii): the same, weighted by the utility factor in place of the halves."""
    utility = cycle.utility(MPG)
    return apply(mpg_on_two_fuels, utility, cycle.electric_mpg(pef), cycle.sustaining(MPG))


_METHODS = {
    "not_dual_fuel": _not_dual_fuel,
    "equal_shares": _equal_shares,
    "utility_factor": _utility_factor,
}
FIRST_YEAR_OF_UTILITY_FACTOR = 2016


def plug_in_mpg(model_type: FleetModelType, pef: Formula, usual: str = "equal_shares") -> Formula:
    """(c)(2), by the method that the row names, or else by the `usual` one."""
    name = claim_in(model_type.row, "plug_in_method") or usual
    if name == "utility_factor" and model_type.year < FIRST_YEAR_OF_UTILITY_FACTOR:
        name = "equal_shares"  # (iii) begins with 2016
    method = _METHODS[name]
    return _both_cycles(model_type, MPG, lambda cycle: method(cycle, pef))


def rests_on_utility_factor(model_type: FleetModelType) -> bool:
    """Return whether its share of driving is calculated here, which leaves some doubt."""
    return claim_in(model_type.row, "alt_share") is None


def _both_cycles(
    model_type: FleetModelType, rate: Rate, value: Callable[[_Cycle], Formula]
) -> Formula:
    energy = model_type.tested(model_type.second_fuel, CITY, TESTED_ENERGY)
    if energy is None or energy.attempt() is None:
        return value(_Cycle(model_type, None))
    return apply(rate.combined, *(value(_Cycle(model_type, side)) for side in SIDES))


def _within_its_doubt(utility: Formula) -> Formula:
    if (number := utility.attempt()) is None:
        return utility
    ends = (max(number - _UTILITY_DOUBT, ZERO), min(number + _UTILITY_DOUBT, ONE))
    note = "Without phases, the utility factor is that of the whole range, within 0.03."
    return Fixed(number=number, within=ends, symbol="UF", note=note)
