"""Each credit in grams a mile, beside its cap: 40 CFR 86.1866-12 to 86.1870-12."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal as D

from ..._engine.claims import Limit
from ..._model.checks import Status
from ..._model.numbers import ONE, ZERO
from ..._model.rows import Cell, Row
from ..columns import is_battery
from ..measures import CREE
from . import coefficients as dated
from .cafe import FIRST_YEAR_OF_CREDITS
from .credit_rates import Share, in_full, per_mile
from .fleet import Fleet
from .grouping import Fleets, Place
from .limits import under_the_co2_rules
from .model_types import FleetModelType
from .multipliers import limit_on_multipliers
from .plug_ins import least_share_on_electricity
from .quantities import CAFE
from .table import ECONOMY_CREDITS

_Verdict = tuple[str, Status] | None

_CITATIONS = {
    "ac_efficiency_credits": "40 CFR 86.1868-12(b)",
    "off_cycle_credits": "40 CFR 86.1869-12(b)(2)",
    "ac_leakage_credits": "40 CFR 86.1867-12",
    "pickup_credits": "40 CFR 86.1870-12",
    "other_credits": "40 CFR 86.1866-12",
}
_CAPS = {
    "ac_efficiency_credits": dated.AC_EFFICIENCY_CAP,
    "ac_leakage_credits": dated.AC_LEAKAGE_CAP,
    "pickup_credits": dated.PICKUP_CAP,
}
# The repeal of the CO2 standards kept these two, for CAFE. Their openings have the year from which
# only vehicles with engines earn them.
_KEPT, _FIRST_YEAR_OF_ENGINES = ("ac_efficiency_credits", "off_cycle_credits"), 2027


def credit_limits(place: Place, row: Row, fleets: Fleets) -> Iterator[Limit]:
    own, whole = fleets.at(place), fleets.at(place.under(CREE))
    if own is None or whole is None:
        return
    for column, citation in _CITATIONS.items():
        if not row.get(column):
            continue
        # Credits that raise a row's CAFE are its own cars'. Any others may be those of all cars.
        fleet = own if column in ECONOMY_CREDITS and CAFE.column in row.values else whole
        sentence, status = _verdict(column, fleet, fleets) or ("", Status.PLAUSIBLE)
        limit = Limit(Cell(row, column), sentence, status, citation)
        raises_cafe = column in _KEPT and fleet.year >= FIRST_YEAR_OF_CREDITS
        yield limit if raises_cafe else under_the_co2_rules(limit, fleet)


def _verdict(column: str, fleet: Fleet, fleets: Fleets) -> _Verdict:
    if column == "other_credits":
        return limit_on_multipliers(fleet, fleets)
    needs_engines = column in _KEPT and fleet.year >= _FIRST_YEAR_OF_ENGINES
    if needs_engines and not any(each.fault or each.has_engine for each in fleet.members):
        sentence = (
            f"From model year {_FIRST_YEAR_OF_ENGINES}, only vehicles with engines earn them, and "
            "this fleet has none."
        )
        return sentence, Status.DISCREPANCY
    if column == "off_cycle_credits":
        return _off_cycle(fleet, fleets, is_firm=needs_engines)
    share: Share = _on_its_engine if needs_engines else in_full
    if (rate := per_mile(column, fleet.rows, fleet.members, share)) is None:
        return None
    cap, over = _in_force(_CAPS[column], fleet), " of driving on engines" if needs_engines else ""
    sentence = f"The claim comes to {rate} g/mi{over}, and the cap is {cap}."
    return sentence, Status.DISCREPANCY if rate > cap else Status.PLAUSIBLE


def _off_cycle(fleet: Fleet, fleets: Fleets, is_firm: bool) -> _Verdict:
    """The cap is on credits from the menu. Until it became firm, approved ones came on top."""
    share: Share = _with_an_engine if is_firm else in_full
    rows, members = fleets.rows_of_year(fleet.year), fleets.of_year(fleet.year)
    if (rate := per_mile("off_cycle_credits", rows, members, share)) is None:
        return None
    cap = _in_force(dated.OFF_CYCLE_CAP, fleet)
    rest = "with engines, and the cap" if is_firm else "together, and the cap on the menu's credits"
    sentence = f"The claim comes to {rate} g/mi over cars and trucks {rest} is {cap}."
    beyond = Status.DISCREPANCY if is_firm else Status.IMPLAUSIBLE
    return sentence, beyond if rate > cap else Status.PLAUSIBLE


def _with_an_engine(member: FleetModelType) -> D:
    return ONE if member.has_engine else ZERO


def _on_its_engine(member: FleetModelType) -> D:
    """86.1868-12(c): a plug-in hybrid earns by 1 - UF."""
    if is_battery(member.second_fuel):
        return 1 - least_share_on_electricity(member)
    return _with_an_engine(member)


def _in_force(caps: Mapping[int, dated.Coefficients], fleet: Fleet) -> D:
    year = max((first for first in caps if first <= fleet.year), default=min(caps))
    return caps[year]["trucks" if fleet.is_truck else "cars"]
