"""The test vehicle and how it was driven: its mileage, its distance and its road load."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial

from ..._engine.claims import unusual
from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model.checks import Check, Status
from ..._model.notices import Notice
from ..._model.numbers import plain
from ..._model.quantities import Stake
from ..._model.rows import Cell
from ..._model.text import listed
from ..columns import is_metered
from ..emission_tests.assembly import all_tests
from ..emission_tests.emission_data import DONOR
from ..emission_tests.mileage import MOST_MILES
from ..emission_tests.planning import Calculation
from ..emission_tests.record import EmissionTest
from ..emission_tests.weighting import NOMINAL_MILES
from ..road_load.coefficients import target_of
from .quantities import DISTANCE, MILEAGE, ONE_LOAD
from .relied import Relied

_LARGEST_DISTANCE_ERROR = Decimal("0.05")


def check(audit: Audit) -> Iterator[Check | Notice]:
    has, relied = partial(audit.submission.has, "tests"), audit[Relied]
    if has("distance_mi") or audit.submission.rows("bags"):
        for test in (each for each in audit[all_tests] if not each.phase):
            for part in test.with_phases:
                if found := _odd_distance(part):
                    yield where_it_matters(found, relied.on_any([test]))
    if not has("odometer_mi", "target_a"):
        return
    vehicles: dict[str, list[EmissionTest]] = defaultdict(list)
    for test in audit[all_tests]:
        if not test.phase:
            vehicles[test.get("vehicle_id") or test.id].append(test)
    for name, tests in vehicles.items():
        if worn := [test for test in tests if (test.get("odometer_mi") or 0) > MOST_MILES]:
            yield from audit.judged(partial(_high_mileage, name, tests, worn, relied.on_any(worn)))
        for found, own in _unlike_targets(name, tests):
            yield where_it_matters(found, any(map(relied.averages, own)))


def _odd_distance(test: EmissionTest) -> Check | None:
    miles, nominal = test.get("distance_mi"), NOMINAL_MILES.get((test.get("cycle"), test.phase))
    if not (miles and nominal) or abs(miles - nominal) <= _LARGEST_DISTANCE_ERROR * nominal:
        return None
    finding = f"Its distance, {plain(miles)} mi, is far from the nominal {plain(nominal)} mi."
    return unmet(DISTANCE, test.id, Cell(test.row, "distance_mi"), finding)


def _high_mileage(
    name: str, tests: Sequence[EmissionTest], worn: Sequence[EmissionTest], matters: bool
) -> Iterator[Check | Notice]:
    # 600.007(a): a certification vehicle is acceptable as it is.
    if any(test.claim(DONOR) for test in tests):
        return
    highest = max(worn, key=lambda test: (test.get("odometer_mi"), test.id))
    cell = Cell(highest.row, "odometer_mi")
    finding = (
        f"Test {highest.id} ran at {highest.get('odometer_mi'):,} miles, and a fuel economy data "
        f"vehicle may have at most {MOST_MILES:,}."
    )
    # 600.007(b)(1): EPA may allow more for electric, plug-in and fuel cell vehicles.
    if matters and any(map(_is_electrified, tests)):
        document = "EPA's letter that allows this vehicle a higher mileage, under 600.007(b)(1)"
        yield unusual(name, cell, "a higher limit on mileage", finding, document, Stake.OTHER)
    else:
        yield where_it_matters(unmet(MILEAGE, name, cell, finding, Status.DISCREPANCY), matters)


def _is_electrified(test: EmissionTest) -> bool:
    calculation = test.calculation
    return isinstance(calculation, Calculation) and is_metered(calculation.owner.fuel)


def _unlike_targets(
    name: str, tests: Sequence[EmissionTest]
) -> Iterator[tuple[Check, list[EmissionTest]]]:
    """Yield each configuration that shares no load between its FTPs and its HFETs."""
    configurations: dict[str | None, list[EmissionTest]] = defaultdict(list)
    for test in tests:
        if target_of(test):
            configurations[test.get("configuration")].append(test)
    for configuration, own in configurations.items():
        city, highway = (
            {load for test in own if test.get("cycle") == cycle and (load := target_of(test))}
            for cycle in ("ftp", "hfet")
        )
        if city and highway and city.isdisjoint(highway):
            finding = (
                f"It ran its FTP on the target coefficients {listed(map(plain, min(city)))}, and "
                f"its HFET on {listed(map(plain, min(highway)))}."
            )
            id = f"{name}/{configuration}" if configuration else name
            row = min(own, key=lambda test: test.id).row
            yield unmet(ONE_LOAD, id, Cell(row, "target_a"), finding), own
