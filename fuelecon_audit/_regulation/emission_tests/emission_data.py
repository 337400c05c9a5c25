"""What a test takes from other tests: deterioration factors, and its test group's N2O and CH4."""

from __future__ import annotations

from collections import defaultdict

from ..._model.formulas import Cells, Figure, Formula
from . import emissions
from .planning import EDV_LINK
from .record import EmissionTest

DONOR = "emission_data_vehicle"


def share_factors(tests: list[EmissionTest]) -> None:
    """The FTP's deterioration factors also serve the HFET: 86.1823-08(m)(3)."""

    def vehicle(test: EmissionTest) -> object:
        return tuple(map(test.get, ("model_year", "vehicle_id", "configuration", "fuel")))

    of_ftp: dict[object, dict[str, dict[str, object]]] = defaultdict(dict)
    for test in tests:
        if test.get("cycle") != "ftp" or not test.get("vehicle_id"):
            continue
        for pollutant in test.pollutants:
            names = (name for name in emissions.factors_of(pollutant) if name in test.values)
            if factors := {name: test.values[name] for name in names}:
                of_ftp[vehicle(test)].setdefault(pollutant, factors)
    for test in (test for test in tests if test.get("cycle") == "hfet"):
        for pollutant, factors in of_ftp.get(vehicle(test), {}).items():
            if test.values.keys().isdisjoint(emissions.factors_of(pollutant)):
                test.values = {**test.values, **factors}


def place_in_group(test: EmissionTest) -> object:
    return test.get("test_group"), test.get("cycle"), test.phase


def link_emission_data_vehicles(tests: list[EmissionTest]) -> None:
    """A test may take its test group's N2O and CH4 from the same cycle, by (g)(2)(iv)(A)."""

    donors: dict[object, EmissionTest] = {}
    for test in tests:
        if test.values.get(DONOR) is True and test.get("test_group"):
            donors.setdefault(place_in_group(test), test)
    if not donors:
        return
    for test in tests:
        donor = donors.get(place_in_group(test))
        for name in ("n2o", "ch4"):
            if donor and donor is not test and (figure := _at_full_life(name, donor, test)):
                test.links = {**test.links, EDV_LINK + name: figure}


def _at_full_life(pollutant: str, donor: EmissionTest, borrower: EmissionTest) -> Formula | None:
    """The factor belongs to the test group, so either row may give it. The donor's parts count."""
    source = emissions.measured(pollutant, donor.values, donor.links)
    if source is None:
        return None
    factors = [
        {name: each.values[name] for name in emissions.factors_of(pollutant) if name in each.values}
        for each in (donor, borrower)
    ]
    cells = Cells({**donor.values, **(factors[0] or factors[1])}, donor.links)
    if not donor.get("aged_components"):
        source = emissions.deteriorated(pollutant, source, cells.values, {}) or source
    return Figure(formula=source, scope=cells, reference=f"test {donor.id}, at full life")
