"""Measurements that could not be true.

The limits are ours, and lie well beyond any vehicle in EPA's Guides. A new kind of vehicle may pass
them, so each only asks for the records, and only where a reported label or fleet rests on it.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

from ... import chemistry
from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, OutOfRange
from ..._model.fuels import Fuel
from ..._model.notices import Notice
from ..._model.numbers import TENTH, ZERO, plain, round_to
from ..._model.quantities import Condition
from ..._model.rows import Cell, Row
from ..emission_tests.assembly import all_tests
from ..emission_tests.planning import Calculation
from ..emission_tests.quantities import LABEL_CO2, TEST_CONSUMPTION, TEST_MPG, TEST_RANGE
from ..emission_tests.record import EmissionTest
from ..five_cycle.derived import derived
from ..five_cycle.litmus import Litmus
from ..labels.adjusted import adjusted, is_vehicle_specific
from ..labels.factors import USUAL_SPREAD
from ..labels.label import Label
from ..labels.screens import FROM_DERIVED
from ..measures import CITY, MPG, SIDES, Side
from . import codes
from .relied import Relied

POSSIBLE = Condition(
    "possible_result", "result", code=codes.BEYOND_BELIEF, citation=rules.OURS,
    fails="a result is beyond what such a vehicle has achieved",
    request="Correct the figures that are beyond what such a vehicle has achieved, or send the "
    "laboratory's records of them.",
)  # fmt: skip
CONSISTENT = Condition(
    "consistent_energy", "use of energy", code=codes.BEYOND_BELIEF, citation=rules.OURS,
    fails="its measurements of energy, fuel and CO2 contradict each other",
    request="Correct the measurements of energy, fuel and CO2 that contradict each other.",
)  # fmt: skip
CONDITIONS = (POSSIBLE, CONSISTENT)

_MOST_ON_FUEL, _MOST_ON_A_METER = D(120), D(280)  # mpg and MPGe, before adjustment
_LEAST_ON_FUEL, _LEAST_ON_A_METER = D(5), D(20)
_LONGEST_RANGE = D(1000)  # miles
_LARGEST_FOOTPRINT = D(100)  # square feet
_LEAST_CO2_PER_GALLON = D(4000)  # the least of any liquid fuel, with room to spare
_LEAST_BURNED = D("0.001")  # gallons a mile
_ENERGY_APART = D("0.05")
_MOST_TIMES_ITS_LITMUS_VEHICLE = 2


def check(audit: Audit) -> Iterator[Check | Notice]:
    relied = audit[Relied]
    # With no label over it, a test may lawfully be a plug-in hybrid's while it depletes its charge.
    others = (test for test in _worth_a_look(audit) if test not in relied.years)
    for test in (*relied.years, *others):
        if isinstance(test.calculation, Calculation) and not test.row.table.published:
            for found in _of_test(test, test.calculation.owner.fuel):
                yield where_it_matters(found, test in relied.years)
    if relied.has_averages:
        for row in audit.submission.rows("depleting_phases"):
            yield from _of_phase(row)
    for label in relied.labels:
        if finding := _of_label(label):
            yield unmet(POSSIBLE, label.id, Cell(label.row, "method"), finding)
    for member in relied.members:
        area, mpg = member.footprint.area.attempt(), member.value(MPG, member.fuel).attempt()
        if area and area > _LARGEST_FOOTPRINT:
            finding = f"Its footprint is {area} square feet, and our limit is {_LARGEST_FOOTPRINT}."
            yield unmet(POSSIBLE, member.id, Cell(member.row, "footprint"), finding)
        # A stated MPGe has a screen of its own.
        elif not (member.tests or _is_metered(member.fuel)) and (high := _too_high(mpg, None)):
            yield unmet(POSSIBLE, member.id, Cell(member.row, "two_cycle_mpg"), high)


def _worth_a_look(audit: Audit) -> Iterator[EmissionTest]:
    """Most tests already have an ordinary mpg, and calculating it again would slow every audit."""
    ordinary = {
        check.trail.row
        for check in audit.checks
        if check.trail.quantity is TEST_MPG
        and _LEAST_ON_FUEL <= (check.recomputed or ZERO) <= _MOST_ON_FUEL
    }
    metered = {owner.fuel.name for owner in audit.registry.owners if _is_metered(owner.fuel)}
    for test in audit[all_tests]:
        if not test.phase and (test.row not in ordinary or test.fuel in metered):
            yield test


def _is_metered(fuel: Fuel | None) -> bool:
    return fuel is not None and fuel.metering is not None


def _most(fuel: Fuel | None) -> D:
    return _MOST_ON_A_METER if _is_metered(fuel) else _MOST_ON_FUEL


def _least(test: EmissionTest, fuel: Fuel) -> D:
    """A plug-in hybrid whose engine runs may do as poorly as any vehicle that burns fuel."""
    if _is_metered(fuel) and not test.recomputed(LABEL_CO2):
        return _LEAST_ON_A_METER
    return _LEAST_ON_FUEL


def _beyond(mpg: D, limit: D) -> str:
    return f"It gives {round_to(mpg, TENTH)} mpg before adjustment, and our limit is {limit}."


def _too_high(mpg: D | None, fuel: Fuel | None) -> str:
    return _beyond(mpg, _most(fuel)) if mpg and mpg > _most(fuel) else ""


def _of_test(test: EmissionTest, fuel: Fuel) -> Iterator[Check]:
    cell, mpg = Cell(test.row, "test_id"), test.mpg
    finding, least, most = "", _least(test, fuel), _most(fuel)
    if mpg and not least <= mpg <= most:
        finding = _beyond(mpg, least if mpg < least else most)
        outside = OutOfRange(TEST_MPG.name, mpg, least, most)
        yield unmet(POSSIBLE, test.id, cell, finding, about=[mpg], outside=[outside])
    if fuel.metering is None or not fuel.metering.is_energy:
        return
    if not finding and (miles := test.recomputed(TEST_RANGE) or ZERO) > _LONGEST_RANGE:
        finding = f"Its range is {miles:,.0f} miles, and our limit is {_LONGEST_RANGE:,}."
        outside = OutOfRange(TEST_RANGE.name, miles, ZERO, _LONGEST_RANGE)
        yield unmet(POSSIBLE, test.id, cell, finding, about=[miles], outside=[outside])
    kwh_per_100mi, stated = test.recomputed(TEST_CONSUMPTION), test.get(chemistry.ENERGY.name)
    if not (kwh_per_100mi and mpg):
        return
    measured = 10 * kwh_per_100mi
    gallons = 1 / mpg - kwh_per_100mi / 100 / fuel.metering.per_gallon
    if stated and abs(stated - measured) > _ENERGY_APART * measured:
        finding = f"It states {plain(stated)} Wh a mile, and its measurements give {measured:.0f}."
    else:
        finding = _burns_without_co2(gallons, test.recomputed(LABEL_CO2) or ZERO)
    if finding:
        yield unmet(CONSISTENT, test.id, cell, finding, about=[mpg])


def _burns_without_co2(gallons_per_mile: D, co2: D) -> str:
    if gallons_per_mile < _LEAST_BURNED or co2 >= _LEAST_CO2_PER_GALLON * gallons_per_mile:
        return ""
    burned = f"{100 * gallons_per_mile:.2f} gallons in 100 miles"
    return f"It burns {burned}, and emits {plain(co2)} g/mi of CO2."


def _of_phase(row: Row) -> Iterator[Check]:
    miles, kwh, gallons = row.get("distance_mi"), row.get("ac_kwh"), row.get("gallons") or ZERO
    if not miles or kwh is None or row.faults:
        return
    finding = _burns_without_co2(gallons / miles, row.get("co2") or ZERO)
    if kwh <= 0 and not gallons:
        finding = f"It covers {plain(miles)} miles with no energy and no fuel."
    if finding:
        name = f"{row.get('test_id')}/{row.get('depleting_phase')}"
        yield unmet(CONSISTENT, name, Cell(row, "ac_kwh"), finding)


def _of_label(label: Label) -> str:
    """Return what is beyond belief in the averages beneath it. Tests answer for themselves."""
    for side in SIDES:
        tested = label.two_cycle(side, MPG).attempt()
        if tested and not label.pool.tests and (finding := _too_high(tested, label.fuel)):
            return finding
        is_its_own = label.method and is_vehicle_specific(label, side)
        if tested and is_its_own and (finding := _far_above_derived(label, side, tested)):
            return finding
    return _unlike_its_test_group(label)


def _far_above_derived(label: Label, side: Side, tested: D) -> str:
    own = adjusted(label, side, MPG).attempt()
    if label.fuel and label.fuel.label_factor:
        usual, margin = tested * label.fuel.label_factor, USUAL_SPREAD[1]
    else:
        usual = derived(side, label.model_year, label.two_cycle(side, MPG)).attempt() or tested
        margin = FROM_DERIVED[side][1]
    if own is None or own <= usual * (1 + margin):
        return ""
    return (
        f"Its 5-cycle {side.name} value is {round_to(own, TENTH)} mpg, where its two cycles "
        f"suggest {round_to(usual, TENTH)}. EPA's Guides show few that are {margin:.0%} higher."
    )


def _unlike_its_test_group(label: Label) -> str:
    if label.fuel is not None and not label.fuel.litmus_test:
        return ""
    group = label.row.get("test_group")
    result = label.audit[Litmus].binding(label.pool.vehicles, group, label.model_year)
    own = label.two_cycle(CITY, MPG).attempt()
    theirs = result and result.vehicle.value(CITY.cycle, MPG, label.choices, for_bags=False)
    if result is None or own is None or theirs is None or not (mpg := theirs.attempt()):
        return ""
    if own <= _MOST_TIMES_ITS_LITMUS_VEHICLE * mpg:
        return ""
    return (
        f"Its FTP gives {round_to(own, TENTH)} mpg, and that of {result.vehicle.id}, in its test "
        f"group, only {round_to(mpg, TENTH)}."
    )
