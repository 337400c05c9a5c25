"""A vehicle's tests on one cycle that 600.008 compares, and which of them are official.

A choice that has not been made is tried as a claim is: the rule reads a cell that stands for it,
so only what read that cell is worked out again.
"""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from ..._engine.reliance import ClaimCell, stands
from ..._engine.topics import Rulings
from ..._model.rows import Obstacle
from ..emission_tests import codes
from ..emission_tests.record import EmissionTest

_AS_OFFICIAL, _AS_UNDECIDED = SUPPOSITIONS = ("(official)", "(undecided)")
MOST_DISPARATE = 4
"""600.008(a)(2)(ii)(B)(2)."""


def is_the_agencys(test: EmissionTest) -> bool:
    """Return whether it is the reviewer's own, or EPA's in a submission. A list's are settled."""
    table = test.row.table
    return table.is_ours or (test.get("originator") == "epa" and not table.published)


def has_ours(official: Sequence[EmissionTest] | Obstacle | None) -> bool:
    return isinstance(official, Sequence) and any(test.row.table.is_ours for test in official)


@attrs.frozen(eq=False)
class Comparison:
    name: str
    """The vehicle's or, where the tests name none, the first test's."""
    cycle: str | None
    own: Sequence[EmissionTest]
    """The manufacturer's."""
    agency: Sequence[EmissionTest]
    rulings: Rulings

    @property
    def tests(self) -> list[EmissionTest]:
        return [*self.own, *self.agency]

    def _ruled(self, tests: Sequence[EmissionTest], is_accepted: bool) -> list[EmissionTest]:
        return [t for t in tests if self.rulings.get((t.row.table, t.row.number)) is is_accepted]

    @property
    def accepted(self) -> list[EmissionTest]:
        return self._ruled(self.tests, True)

    @property
    def disparate(self) -> list[EmissionTest]:
        return self._ruled(self.agency, False)

    @property
    def rejects_the_vehicle(self) -> bool:
        """(a)(2)(v)."""
        return len(self.disparate) >= MOST_DISPARATE and not self.accepted

    def supposing(self, tests: Sequence[EmissionTest]) -> list[ClaimCell]:
        """Return what to withhold for these to be official or, with none, for no decision."""
        if tests:
            return [ClaimCell.of(test.row, _AS_OFFICIAL) for test in tests]
        return [ClaimCell.of(self.agency[0].row, _AS_UNDECIDED)]

    def official(self) -> Sequence[EmissionTest] | Obstacle | None:
        """Return the tests that represent it, or why none do, or None if nothing is ruled."""
        is_decided = stands(self.agency[0].row, _AS_UNDECIDED)
        if supposed := [test for test in self.tests if not stands(test.row, _AS_OFFICIAL)]:
            return supposed
        if is_decided and self.accepted:
            return self.accepted
        if is_decided and self.rejects_the_vehicle:
            problem = (
                f"Supply the tests of another vehicle in place of {self.name}, which is rejected "
                "under 40 CFR 600.008(a)(2)(v)."
            )
            return Obstacle(codes.VEHICLE_REJECTED, problem)
        return self._awaited(self.disparate if is_decided else ())

    def _awaited(self, disparate: Sequence[EmissionTest]) -> Obstacle | None:
        """One test by EPA in a submission stands, by (a)(2)(iii), until it is found disparate."""
        sent = [t for t in self.agency if not t.row.table.is_ours and t.claim("originator")]
        is_selected = any(test.claim("epa_selected") for test in self.tests)
        if not any(test in disparate for test in sent) and (len(sent) < 2 or is_selected):
            return None
        problem = f"Choose the official result of {self.name} among EPA's tests."
        return Obstacle(codes.NO_OFFICIAL_RESULT, problem)
