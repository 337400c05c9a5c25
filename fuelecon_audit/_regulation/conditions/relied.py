"""Which tests a reported value rests on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ..._engine.conditions import reports_a_value
from ..._engine.topics import Audit
from ..emission_tests.record import EmissionTest
from ..five_cycle.quantities import TWO_CYCLE_VALUES
from ..five_cycle.vehicles import Vehicles
from ..model_types.pool import Pool, Pools

# The code of labels and fleets is imported only by an audit that has some.
if TYPE_CHECKING:
    from ..fleets.model_types import FleetModelType
    from ..labels.label import Label


class Relied:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        rows = audit.submission.rows
        self.has_labels = any(map(reports_a_value, rows("labels")))
        self.has_fleets = any(map(reports_a_value, rows("fleets")))
        self.has_averages = self.has_labels or self.has_fleets

    def on_any(self, tests: Iterable[EmissionTest]) -> bool:
        """Return whether a test's own reported value does, or one that is averaged from it."""
        return any(
            any(reports_a_value(part.row) for part in test.with_phases) or self.averages(test)
            for test in tests
        )

    def averages(self, test: EmissionTest) -> bool:
        return test in self.years or test in self.of_vehicles

    @cached_property
    def labels(self) -> list[Label]:
        """Those that report a value, and have a place in the sales table."""
        if not self.has_labels:
            return []
        from ..labels.placing import Labels

        return [label for label in self._audit[Labels].placed if label.reports_anything]

    @cached_property
    def members(self) -> list[FleetModelType]:
        """The model types that count in a fleet that is reported on."""
        if not self.has_fleets:
            return []
        from ..fleets.grouping import Fleets

        every = self._audit[Fleets].model_types
        return [each for each in every if not (each.fault or each.row.table.published)]

    @cached_property
    def years(self) -> dict[EmissionTest, int]:
        """For each test in a reported label or fleet, the latest model year that it serves."""
        latest: dict[Pool, int] = defaultdict(int)
        for label in self.labels:
            for own in filter(None, (label, label.partner)):
                latest[own.pool] = max(latest[own.pool], label.model_year or 0)
        for member in self.members:
            if member.node:
                pool = self._audit[Pools].of(member.node, None)
                latest[pool] = max(latest[pool], member.year)
        in_order = sorted(latest, key=latest.__getitem__)
        return {test: latest[pool] for pool in in_order for test in pool.tests}

    @cached_property
    def of_vehicles(self) -> set[EmissionTest]:
        """The tests of each vehicle whose combined or 5-cycle values are reported."""
        columns, submission = [each.column for each in TWO_CYCLE_VALUES], self._audit.submission
        if not (submission.rows("five_cycle") or submission.has("tests", *columns)):
            return set()
        found = set()
        for vehicle in self._audit[Vehicles].vehicles:
            combined = any(name in test.values for test in vehicle.tests for name in columns)
            if combined or (vehicle.row and reports_a_value(vehicle.row)):
                found.update(vehicle.tests)
        return found
