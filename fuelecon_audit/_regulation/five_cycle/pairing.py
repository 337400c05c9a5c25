"""Finding the manufacturer's tests that each of the agency's is compared with."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..._engine.topics import Audit
from ..emission_tests.assembly import all_tests
from ..emission_tests.planning import Calculation
from ..emission_tests.record import EmissionTest
from .comparisons import Comparison, is_the_agencys
from .vehicle import Vehicle


class Pairing:
    """Gives each vehicle its comparisons."""

    def __init__(self, audit: Audit, vehicles: Sequence[Vehicle]) -> None:
        self._audit, self._vehicles = audit, vehicles
        self.comparisons: list[tuple[Vehicle | None, Comparison]] = []
        self.unpaired: list[EmissionTest] = []
        """Those of the reviewer's own."""
        if not compares_tests(audit):
            return
        tests = [test for test in audit[all_tests] if not test.phase]
        ours = [test for test in audit.ours[all_tests] if not test.phase] if audit.ours else []
        self._by_id = {test.id: test for test in tests}
        self._vehicle_of = {test: vehicle for vehicle in vehicles for test in vehicle.tests}
        groups: dict[tuple[Vehicle | EmissionTest, str | None], list[EmissionTest]]
        groups = defaultdict(list)
        for test in sorted((*filter(is_the_agencys, tests), *ours), key=lambda each: each.id):
            subject, cycle = self._subject_of(test), test.get("cycle")
            if subject and (cycle or isinstance(subject, EmissionTest)):
                groups[subject, cycle].append(test)
            elif test.row.table.is_ours:
                self.unpaired.append(test)
        for (subject, cycle), agency in groups.items():
            self._add(subject, cycle, agency)
        self.comparisons.sort(key=lambda each: (each[1].name, each[1].cycle or ""))

    def _subject_of(self, test: EmissionTest) -> Vehicle | EmissionTest | None:
        """Return its vehicle or, where there is none, the test that it repeats."""
        original = self._by_id.get(test.get("confirms"))
        if original and None not in (cycles := {original.get("cycle"), test.get("cycle")}):
            original = original if len(cycles) == 1 else None
        if not test.row.table.is_ours:
            return self._vehicle_of.get(test) or original
        if original and original not in self._vehicle_of:
            return original
        fitting = list(self._fitting(test))
        return fitting[0] if len(fitting) == 1 else None

    def _fitting(self, test: EmissionTest) -> Iterator[Vehicle]:
        """Fuels that serve one label, such as E0 and E10, are those of one vehicle."""
        calculation, fuel = test.calculation, None
        if isinstance(calculation, Calculation):
            fuel = self._audit.registry.for_label(calculation.owner.fuel)
        configuration = test.get("configuration")
        for vehicle in self._vehicles:
            is_named = vehicle.name == test.get("vehicle_id")
            is_alike = None in (configuration, vehicle.configuration) or (
                configuration == vehicle.configuration
            )
            if is_named and is_alike and (fuel is None or vehicle.fuel in (None, fuel)):
                yield vehicle

    def _add(
        self, subject: Vehicle | EmissionTest, cycle: str | None, agency: list[EmissionTest]
    ) -> None:
        vehicle = subject if isinstance(subject, Vehicle) else None
        tests = subject.tests if isinstance(subject, Vehicle) else [subject]
        own = [
            t for t in tests if not is_the_agencys(t) and (not vehicle or t.get("cycle") == cycle)
        ]
        if own or len(agency) > 1 or agency[0].row.table.is_ours:
            own.sort(key=lambda test: test.id)
            comparison = Comparison(subject.id, cycle, own, agency, self._audit.rulings)
            self.comparisons.append((vehicle, comparison))
            if vehicle and cycle:
                vehicle.comparisons[cycle] = comparison


def compares_tests(audit: Audit) -> bool:
    """Before 0.4.0, EPA's tests counted with no decision. Those reports are repeated so."""
    if audit.ours:
        return True
    rows = audit.submission.rows("tests")
    sent = (row for row in rows if "originator" in row.values and not row.table.published)
    return audit.options.decisions_change_values and any(r.get("originator") == "epa" for r in sent)
