"""The limits on credits for advanced technology vehicles: 40 CFR 86.1866-12."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.checks import Status
from ..._model.formulas import NOWHERE
from ..._model.numbers import ONE, TENTH, ZERO, round_to
from ..columns import is_battery
from ..measures import CREE, MPG
from . import coefficients as dated
from .credit_rates import megagrams_of, per_mile
from .fleet import Fleet
from .grouping import Fleets
from .model_types import FleetModelType
from .programs import Co2Program

COLUMN = "other_credits"
_CAPPED_YEARS, _CAP = range(2022, 2025), D("10.0")


def limit_on_multipliers(fleet: Fleet, fleets: Fleets) -> tuple[str, Status] | None:
    """Return a sentence and a status. The column is net of debits, so it only understates them."""
    megagrams, rate = megagrams_of(COLUMN, fleet.rows), per_mile(COLUMN, fleet.rows, fleet.members)
    if rate is None:
        return None
    if megagrams <= 0:
        return f"It is a debit of {-rate} g/mi.", Status.PLAUSIBLE
    if all(_multiplier(member) == 1 for member in fleet.members):
        sentence = f"No vehicle of this fleet has a multiplier in model year {fleet.year}."
        return sentence, Status.DISCREPANCY
    if fleet.year in _CAPPED_YEARS and (so_far := _cumulative(fleet.year, fleets)) > _CAP:
        sentence = (
            f"Over cars and trucks, the credits come to {so_far} g/mi, and the cap is {_CAP} for "
            f"{_CAPPED_YEARS[0]} to {_CAPPED_YEARS[-1]} together."
        )
        return sentence, Status.DISCREPANCY
    if (most := _most(fleet)) is None:
        return f"The claim comes to {rate} g/mi.", Status.PLAUSIBLE
    sentence = f"The claim comes to {rate} g/mi, and its multipliers could give at most {most}."
    return sentence, Status.IMPLAUSIBLE if rate > most else Status.PLAUSIBLE


def _multiplier(member: FleetModelType) -> D:
    """(b)(1)."""
    of_the_year = dated.MULTIPLIERS.get(member.year)
    fuels = [fuel for fuel in (member.fuel, member.second_fuel) if fuel]
    if of_the_year is None:
        return ONE
    if not member.has_engine:
        return of_the_year["electric"]
    if is_battery(member.second_fuel):
        return of_the_year["plug_in"]
    return of_the_year["gas"] if any(fuel.fleet_class == "gaseous" for fuel in fuels) else ONE


def _cumulative(last_year: int, fleets: Fleets) -> D:
    """(c)(3)(ii) and (iii), for those of the years that the submission has."""
    rates = (
        per_mile(COLUMN, fleets.rows_of_year(year), fleets.of_year(year))
        for year in _CAPPED_YEARS
        if year <= last_year
    )
    return sum((rate for rate in rates if rate and rate > 0), ZERO)


def _most(fleet: Fleet) -> D | None:
    """Return the g/mi that the added vehicles would earn if they emitted nothing.

    Each earns its own target by method 1 of (c)(1), or about the fleet's average by method 2.
    """
    average, earned = Co2Program(fleet).average.attempt(), ZERO
    for member in fleet.members:
        if added := (_multiplier(member) - 1) * member.production(MPG):
            target = fleet.curves.target(CREE, member.footprint.area).attempt()
            if target is None or average is None:
                return None
            earned += added * max(target, average)
    return round_to(earned / fleet.production(MPG).value(NOWHERE), TENTH)
