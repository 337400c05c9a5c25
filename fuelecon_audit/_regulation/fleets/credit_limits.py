"""Each credit in grams a mile, beside its cap: 40 CFR 86.1867-12 to 86.1870-12."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal as D

from ..._engine.claims import Limit
from ..._model.checks import Status
from ..._model.formulas import NOWHERE
from ..._model.numbers import TENTH, ZERO, round_to
from ..._model.rows import Cell, Row
from ..columns import TRUCKS
from ..measures import CREE, MPG
from . import coefficients as dated
from .fleet import Fleet
from .grouping import Fleets, Place
from .model_types import FleetModelType
from .quantities import CAFE
from .table import ECONOMY_CREDITS

_CAPS = {
    "ac_efficiency_credits": (dated.AC_EFFICIENCY_CAP, "40 CFR 86.1868-12(b)"),
    "ac_leakage_credits": (dated.AC_LEAKAGE_CAP, "40 CFR 86.1867-12"),
    "pickup_credits": (dated.PICKUP_CAP, "40 CFR 86.1870-12"),
}
# Our limit on other credits. A multiplier of 2 counts a vehicle's whole target a second time.
_FOR_EACH_ADVANCED_VEHICLE, _FOR_ANY_FLEET = D(400), D(5)


def credit_limits(place: Place, row: Row, fleets: Fleets) -> Iterator[Limit]:
    own, whole = fleets.at(place), fleets.at(place.under(CREE))
    if own is None or whole is None:
        return
    for column, (caps, citation) in _CAPS.items():
        # Credits that raise a row's CAFE are its own cars'. Any others may be those of all cars.
        fleet = own if column in ECONOMY_CREDITS and CAFE.column in row.values else whole
        if row.get(column) and (rate := _per_mile(column, fleet.rows, fleet.members)) is not None:
            cap = _in_force(caps, fleet)
            sentence = f"The claim comes to {rate} g/mi, and the cap is {cap}."
            status = Status.DISCREPANCY if rate > cap else Status.PLAUSIBLE
            yield Limit(Cell(row, column), sentence, status, citation)
    if row.get("off_cycle_credits"):
        yield from _off_cycle(row, whole, fleets)
    if row.get("other_credits"):
        yield from _other(row, whole)


def _off_cycle(row: Row, fleet: Fleet, fleets: Fleets) -> Iterator[Limit]:
    """86.1869-12(b)(2) caps only the credits from its menu, so more is not proof of a fault."""
    rows = [each for each in fleets.rows if each.get("model_year") == fleet.year]
    rate = _per_mile("off_cycle_credits", rows, fleets.of_year(fleet.year))
    if rate is not None:
        cap = _in_force(dated.OFF_CYCLE_CAP, fleet)
        sentence = (
            f"The claim comes to {rate} g/mi over cars and trucks together, and the cap on credits "
            f"from the menu is {cap}."
        )
        status = Status.IMPLAUSIBLE if rate > cap else Status.PLAUSIBLE
        yield Limit(Cell(row, "off_cycle_credits"), sentence, status, "40 CFR 86.1869-12(b)(2)")


def _other(row: Row, fleet: Fleet) -> Iterator[Limit]:
    rate = _per_mile("other_credits", fleet.rows, fleet.members)
    if rate is None:
        return
    advanced = sum(member.production(MPG) for member in fleet.members if _is_advanced(member))
    share = advanced / fleet.production(MPG).value(NOWHERE)
    most = round_to(_FOR_ANY_FLEET + _FOR_EACH_ADVANCED_VEHICLE * share, TENTH)
    sentence = f"The claim comes to {rate} g/mi, and our limit for these fuels is {most}."
    status = Status.IMPLAUSIBLE if rate > most else Status.PLAUSIBLE
    yield Limit(Cell(row, "other_credits"), sentence, status, "40 CFR 86.1866-12")


def _is_advanced(member: FleetModelType) -> bool:
    fuels = filter(None, (member.fuel, member.second_fuel))
    return any(fuel.no_tailpipe or fuel.fleet_class == "gaseous" for fuel in fuels)


def _per_mile(column: str, rows: Iterable[Row], members: Iterable[FleetModelType]) -> D | None:
    """Return the rows' megagrams as g/mi. The same amount on both rows of cars counts once."""
    amounts = {(row.get("category") == TRUCKS, row.get(column) or ZERO) for row in rows}
    miles = ZERO
    for member in members:
        if member.fault:
            return None
        is_truck = member.elections.curves.is_truck
        lifetime = dated.TRUCK_LIFETIME_MILES if is_truck else dated.CAR_LIFETIME_MILES
        miles += member.production(MPG) * lifetime
    megagrams = sum(amount for _, amount in amounts)
    return round_to(megagrams * 1_000_000 / miles, TENTH) if miles else None


def _in_force(caps: Mapping[int, dated.Coefficients], fleet: Fleet) -> D:
    year = max((first for first in caps if first <= fleet.year), default=min(caps))
    return caps[year]["trucks" if fleet.is_truck else "cars"]
