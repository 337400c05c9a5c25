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
from ..._model.checks import Check, OutOfRange
from ..._model.fuels import Fuel
from ..._model.notices import Notice
from ..._model.numbers import TENTH, ZERO, plain, round_to
from ..._model.rows import Cell, Row
from ..columns import is_metered
from ..emission_tests.assembly import all_tests
from ..emission_tests.planning import Calculation
from ..emission_tests.quantities import LABEL_CO2, TEST_CONSUMPTION, TEST_MPG, TEST_RANGE
from ..emission_tests.record import EmissionTest
from .quantities import CONSISTENT, POSSIBLE
from .relied import Relied

_MOST_ON_FUEL, _MOST_ON_A_METER = D(120), D(280)  # mpg and MPGe, before adjustment
_LEAST_ON_FUEL, _LEAST_ON_A_METER = D(5), D(20)
_LONGEST_RANGE = D(1000)  # miles
_LEAST_CO2_PER_GALLON = D(4000)  # the least of any liquid fuel, with room to spare
_LEAST_BURNED = D("0.001")  # gallons a mile
_ENERGY_APART = D("0.05")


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


def _worth_a_look(audit: Audit) -> Iterator[EmissionTest]:
    """Most tests already have an ordinary mpg, and calculating it again would slow every audit."""
    metered = {owner.fuel.name for owner in audit.registry.owners if is_metered(owner.fuel)}
    ordinary = {
        check.trail.row
        for check in audit.checks
        if check.trail.quantity is TEST_MPG
        and check.basis.fuel not in metered
        and _LEAST_ON_FUEL <= (check.recomputed or ZERO) <= _MOST_ON_FUEL
    }
    for test in audit[all_tests]:
        if not test.phase and test.row not in ordinary:
            yield test


def _most(fuel: Fuel | None) -> D:
    return _MOST_ON_A_METER if is_metered(fuel) else _MOST_ON_FUEL


def _least(test: EmissionTest, fuel: Fuel) -> D:
    """A plug-in hybrid whose engine runs may do as poorly as any vehicle that burns fuel."""
    if is_metered(fuel) and not test.recomputed(LABEL_CO2):
        return _LEAST_ON_A_METER
    return _LEAST_ON_FUEL


def _beyond(mpg: D, limit: D) -> str:
    return f"It gives {round_to(mpg, TENTH)} mpg before adjustment, and our limit is {limit}."


def too_high(mpg: D | None, fuel: Fuel | None) -> str:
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
