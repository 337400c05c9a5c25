"""The limits on a fleet's claims other than credits, and on its model types' claims."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

from ..._engine.claims import Limit
from ..._model.checks import Status
from ..._model.formulas import Fixed, apply
from ..._model.law import Law, Subject
from ..._model.numbers import ONE, round_to
from ..._model.rows import Cell, Row
from ..charge_depletion.utility import fleet_curve
from ..columns import is_battery
from ..labels.energy import TESTED_MILES
from ..measures import CITY, CREE, MPG, SIDES
from . import coefficients as dated
from .electric import published_factors
from .fleet import Fleet
from .grouping import Fleets, Place
from .model_types import FleetModelType
from .plug_ins import FIRST_YEAR_OF_UTILITY_FACTOR
from .shares import HALF, LAST_YEAR_OF_THE_CONDITION, is_held_to_half, tabulated
from .standards import co2_standard_of
from .targets import SMALL_MAKER

_SMALL_FOR_CAFE = 10_000
# EPA's letters set F at 0.14 from model year 2016. A manufacturer's own data could show more.
_PUBLISHED_F, _MOST_F = D("0.14"), D("0.28")
_MOST_WITHOUT_A_RANGE, _UTILITY_MARGIN, _LABEL_FACTOR = D("0.9"), D("0.03"), D("0.7")
_MOST_EMERGENCY_PERCENT = 20
_FORMER = "40 CFR 600.510-12{}, as of 2024"
_RANGE_MARGIN = D("1.01")  # the mpg and the capacity are each rounded to 0.1


def _unless(is_within: bool, otherwise: Status = Status.IMPLAUSIBLE) -> Status:
    return Status.PLAUSIBLE if is_within else otherwise


def fleet_limits(place: Place, row: Row, fleets: Fleets) -> Iterator[Limit]:
    if pef := row.get("pef"):
        yield _equivalency_factor(Cell(row, "pef"), pef, place.year or 0)
    own, whole = fleets.at(place), fleets.at(place.under(CREE))
    if own is None or whole is None:
        return
    if row.get("approved_cafe_standard"):
        yield _own_cafe_standard(row, own, fleets)
    if row.get("approved_co2_standard"):
        limit = _own_co2_standard(row, whole, fleets.production_in(whole.year))
        yield under_the_co2_rules(limit, whole)
    if row.get("n2o_ch4_option"):
        yield _n2o_option(row, fleets)
    yield from _emergency_vehicles(own)


def under_the_co2_rules(limit: Limit, fleet: Fleet) -> Limit:
    """A standard or a credit that is stated is checked under the last text that had it."""
    sentence = f"{limit.sentence} {fleet.curves.later_law(CREE)}".strip()
    return limit._replace(sentence=sentence, always_listed=bool(fleet.curves.displaced_by(CREE)))


def _equivalency_factor(cell: Cell, pef: D, year: int) -> Limit:
    citation = "10 CFR 474.3"
    if pef in dated.VACATED_FACTORS.values():
        sentence = f"{pef:,} Wh a gallon is from the rule of 2024, which was vacated in 2025."
        return Limit(cell, sentence, Status.IMPLAUSIBLE, citation)
    if pef not in (*published_factors(year), *dated.UNCONFIRMED_FACTORS):
        sentence = f"10 CFR 474.3 has never held {pef:,} Wh a gallon."
        return Limit(cell, sentence, Status.IMPLAUSIBLE, citation)
    sentence = f"10 CFR 474.3 has held {pef:,} Wh a gallon."
    later = Law().displacing(Subject.EQUIVALENCY_FACTOR, year)
    if later and later.figure and pef > later.figure:
        sentence += f" It was lowered by {later.citation}."
    return Limit(cell, sentence, citation=citation)


def _own_cafe_standard(row: Row, fleet: Fleet, fleets: Fleets) -> Limit:
    """49 U.S.C. 32902(d) is for the cars of a manufacturer that builds fewer than 10,000."""
    members = fleets.of_year(fleet.year)
    cars = sum(each.production(MPG) for each in members if not each.elections.curves.is_truck)
    sentence = (
        f"Only cars can have one, and only where fewer than {_SMALL_FOR_CAFE:,} are built. This "
        + ("is a fleet of trucks." if fleet.is_truck else f"manufacturer built {cars:,}.")
    )
    status = _unless(not fleet.is_truck and cars < _SMALL_FOR_CAFE)
    return Limit(Cell(row, "approved_cafe_standard"), sentence, status, "49 CFR 531.5(e)")


def _own_co2_standard(row: Row, fleet: Fleet, built: D) -> Limit:
    cell, citation = Cell(row, "approved_co2_standard"), "40 CFR 86.1818-12(g)"
    if (most := _lead_time_allowance(fleet, built)) and cell.value <= most:
        sentence = f"The temporary allowance of that year gives up to {most} g/mi."
        return Limit(cell, sentence, citation="40 CFR 86.1818-12(e), as it was then")
    sentence = (
        f"It is for those that sell fewer than {SMALL_MAKER:,}, and this one built {built:,}."
    )
    if built >= SMALL_MAKER or fleet.year < min(dated.SMALL_MAKERS_SCHEDULE):
        return Limit(cell, sentence, _unless(built < SMALL_MAKER), citation)
    # From 2027 the regulation itself says what the standard is, and after 2031 it is the usual one.
    year = dated.SMALL_MAKERS_SCHEDULE.get(fleet.year, fleet.year)
    most = co2_standard_of(year, fleet).attempt()
    if most is not None:
        sentence = f"By the schedule, it meets the targets of {year}, which give {most} g/mi."
    return Limit(
        cell, sentence, _unless(not most or cell.value <= most, Status.DISCREPANCY), citation
    )


def _lead_time_allowance(fleet: Fleet, built: D) -> D | None:
    """Return the most that the former 86.1818-12(e) allowed. Its sizes were those of 2009."""
    if fleet.year in dated.LEAD_TIME_SCHEDULE and built < 2 * 50_000:
        return co2_standard_of(dated.LEAD_TIME_SCHEDULE[fleet.year], fleet).attempt()
    largest = 2 * (400_000 if fleet.year <= 2015 else 50_000)  # sales grew after 2009
    if fleet.year <= 2016 and built < largest:
        usual = co2_standard_of(fleet.year, fleet).attempt()
        return usual and round_to(usual * D("1.25"), ONE)
    return None


def _n2o_option(row: Row, fleets: Fleets) -> Limit:
    rows = (each for each in fleets.rows if each.get("model_year") == row.get("model_year"))
    is_split = any(each.get("n2o_ch4_option") is False for each in rows)
    sentence = "It holds for cars and trucks alike" + (
        ", but another row says no." if is_split else "."
    )
    return Limit(
        Cell(row, "n2o_ch4_option"), sentence, _unless(not is_split), "40 CFR 86.1818-12(f)"
    )


def _emergency_vehicles(fleet: Fleet) -> Iterator[Limit]:
    claimed = [member for member in fleet.members if member.row.get("emergency_vehicle")]
    left_out, built = (sum(m.production(MPG) for m in some) for some in (claimed, fleet.members))
    if not built:
        return
    for member in claimed:
        percent = round(100 * left_out / built)
        sentence = (
            f"Emergency vehicles are {left_out:,} of the fleet's {built:,}, or {percent}%, and our "
            f"limit is {_MOST_EMERGENCY_PERCENT}%."
        )
        status = _unless(percent <= _MOST_EMERGENCY_PERCENT)
        yield Limit(
            Cell(member.row, "emergency_vehicle"), sentence, status, _FORMER.format("(b)(4)")
        )


def model_type_limits(member: FleetModelType) -> Iterator[Limit]:
    row, second = member.row, member.second_fuel
    if second is None or member.fault:
        return
    if row.get("plug_in_method") == "utility_factor":
        sentence = f"CAFE has that method from model year {FIRST_YEAR_OF_UTILITY_FACTOR}."
        status = _unless(member.year >= FIRST_YEAR_OF_UTILITY_FACTOR, Status.DISCREPANCY)
        yield Limit(Cell(row, "plug_in_method"), sentence, status, "40 CFR 600.116-12(c)(2)(iii)")
    if second.fleet_class == "gaseous" and row.get("alt_range"):
        yield from _range_on_natural_gas(member, Cell(row, "alt_range"))
    cell = Cell(row, "alt_share")
    if cell.value and is_battery(second):
        yield _share_on_electricity(member, cell)
    elif cell.value and second.fleet_class == "gaseous":
        yield _share_on_natural_gas(member, cell)
    elif cell.value:
        sentence = f"EPA has published a share of {_PUBLISHED_F}, and our limit is twice that."
        yield Limit(cell, sentence, _unless(cell.value <= _MOST_F), _FORMER.format("(k)"))


def _range_on_natural_gas(member: FleetModelType, cell: Cell) -> Iterator[Limit]:
    miles = member.two_cycle_range(member.second_fuel)
    if miles and tabulated(cell.value) > tabulated(miles * _RANGE_MARGIN):
        sentence = f"Its 2-cycle mpg and its usable capacity give {miles:.0f} miles."
        yield Limit(cell, sentence, Status.DISCREPANCY, "40 CFR 600.510-12(c)(2)(vii)(A)")
    elif member.year <= LAST_YEAR_OF_THE_CONDITION:
        sentence = "In this year, more than half needs twice the range on gas as on gasoline."
        yield Limit(cell, sentence, citation="40 CFR 600.510-12(c)(2)(vii)(B)")


def _share_on_natural_gas(member: FleetModelType, cell: Cell) -> Limit:
    """The table goes by the 2-cycle range, which is longer than the one that is printed."""
    gas, citation = member.second_fuel, "40 CFR 600.510-12(c)(2)(vii)"
    beyond = Status.DISCREPANCY
    if miles := member.row.get("alt_range") or member.two_cycle_range(gas):
        most, basis = tabulated(miles * _RANGE_MARGIN), f"A range of {miles:.0f} miles allows"
    elif printed := member.labeled_range(gas):
        most, beyond = tabulated(printed / _LABEL_FACTOR), Status.IMPLAUSIBLE
        basis = f"A label range of {printed} miles allows about"
    else:
        most, basis = tabulated(D(300)), "The table ends at"
    most = HALF.number if is_held_to_half(member) else max(most, HALF.number)
    return Limit(cell, f"{basis} {most}.", _unless(cell.value <= most, beyond), citation)


def _share_on_electricity(member: FleetModelType, cell: Cell) -> Limit:
    citation, battery = "40 CFR 600.116-12(c)(1)", member.second_fuel
    tested = member.tested(battery, CITY, TESTED_MILES)
    printed = member.row.get("alt_range") or member.labeled_range(battery)
    # The fleet's factors go by the tested range, which is longer than the one that is printed.
    miles = (tested.attempt() if tested else None) or (printed and printed / _LABEL_FACTOR)
    if not miles:
        sentence = f"With no range to go by, our limit is {_MOST_WITHOUT_A_RANGE}."
        return Limit(cell, sentence, _unless(cell.value <= _MOST_WITHOUT_A_RANGE), citation)
    curves = (fleet_curve(side, MPG, member.year) for side in SIDES)
    most = max(
        apply(curve, Fixed(number=miles), step=D("0.01")).attempt() or ONE for curve in curves
    )
    sentence = f"Its range on electricity supports a share of about {most}."
    return Limit(cell, sentence, _unless(cell.value <= most + _UTILITY_MARGIN), citation)
