"""N2O and CH4 from a test group's emission data vehicle: 600.113-12(g)(2)(iv)(A)."""

from __future__ import annotations

from ..._model.formulas import Cells, Figure, Formula
from . import emissions
from .planning import EDV_LINK
from .record import EmissionTest


def link_emission_data_vehicles(tests: list[EmissionTest]) -> None:
    """A test without N2O or CH4 takes its test group's, from the same cycle."""

    def place(test: EmissionTest) -> object:
        return test.get("manufacturer"), test.get("test_group"), test.get("cycle"), test.phase

    donors: dict[object, EmissionTest] = {}
    for test in tests:
        if test.values.get("emission_data_vehicle") is True and test.get("test_group"):
            donors.setdefault(place(test), test)
    for test in tests if donors else ():
        donor = donors.get(place(test))
        for name in ("n2o", "ch4"):
            lacks = not emissions.measured(name, test.values, test.links)
            if lacks and donor and (figure := _at_full_life(name, donor, test)):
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
