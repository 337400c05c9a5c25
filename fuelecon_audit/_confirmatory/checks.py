"""One manufacturer's comparisons with confirmatory tests, as a check for each test."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from .._engine.topics import Audit
from .._model.checks import Basis, Check, Status, Trail
from .._model.compared import Compared
from .._model.text import listed
from .._regulation.emission_tests import codes
from .._regulation.emission_tests.confirmatory import Confirmations
from .._regulation.emission_tests.quantities import CONFIRMATION
from .._regulation.emission_tests.record import EmissionTest
from .._regulation.five_cycle.choices import USUAL_WAY
from .._regulation.five_cycle.comparisons import Comparison
from .._regulation.five_cycle.vehicle import Vehicle
from .._regulation.five_cycle.vehicles import Vehicles
from . import wording
from .figures import averaged, differences, own_average, own_tests
from .ours import as_ours, fault_in, own_checks
from .revisions import Revisions
from .trials import Trials
from .watched import Watched


def with_comparisons(audit: Audit, watched: Watched, checks: Sequence[Check]) -> list[Check]:
    """Return the comparisons, our own tests' checks, and `checks` under the official results."""
    trials = Trials(audit, watched)
    revisions = Revisions(audit, trials)
    comparisons = _ComparisonChecks(audit, trials, revisions.effects)
    # Ours come first, so that they keep their ids if the manufacturer takes the same.
    ours = audit.ours[own_checks] if audit.ours else []
    return [*comparisons.checks(), *ours, *revisions.revised(checks)]


class _ComparisonChecks:
    """`effects` are those of `Revisions`."""

    def __init__(self, audit: Audit, trials: Trials, effects: Mapping[str, str]) -> None:
        self._audit, self._pairing = audit, audit[Vehicles].pairing
        self._trials, self._effects = trials, effects

    def checks(self) -> Iterator[Check]:
        for test in self._pairing.unpaired:
            if test.mpg:  # or else its fault has been named
                finding = (
                    "It pairs with none of the manufacturer's vehicles. Give its cycle and its "
                    "vehicle_id, or name the test that it repeats in confirms. If it paired "
                    "before, the vehicle was renamed or withdrawn, and your decision on it no "
                    "longer counts."
                )
                yield fault_in(test.id, test.row, finding)
        faulty = self._audit[Confirmations].unpaired
        for vehicle, comparison in self._pairing.comparisons:
            compared = self._compared(vehicle, comparison)
            tests = (*comparison.agency, *comparison.own)
            yield from (_check(test, compared) for test in tests if test not in faulty)

    def _compared(self, vehicle: Vehicle | None, comparison: Comparison) -> Compared:
        own, theirs = own_average(vehicle, comparison), own_tests(vehicle, comparison)
        rulings = dict.fromkeys(comparison.disparate, "disparate")
        rulings |= dict.fromkeys(comparison.accepted, "official")
        agency = tuple(
            averaged([test], own)._replace(
                differs=differences(test, theirs), ruling=rulings.get(test, "")
            )
            for test in comparison.agency
        )
        official = averaged(comparison.accepted, own) if comparison.accepted else None
        is_open = vehicle is not None and not (official or comparison.rejects_the_vehicle)
        cycle = comparison.cycle or ""
        counted = vehicle.representing(cycle, USUAL_WAY, for_bags=False) if vehicle else ()
        in_use = [test.id for test in counted if test in comparison.agency]
        return Compared(
            vehicle=comparison.name,
            cycle=wording.CYCLE_NAMES.get(cycle, cycle.upper()),
            own=own,
            agency=agency,
            official=official,
            is_rejected=comparison.rejects_the_vehicle,
            results=wording.results(own, agency),
            standing=wording.standing(comparison, official, in_use),
            choices=tuple(self._choices(comparison, theirs)) if is_open else (),
            effect=self._effects[comparison.name] if official else "",
        )

    def _choices(self, comparison: Comparison, theirs: Sequence[EmissionTest]) -> Iterator[str]:
        """600.008(a)(2)(iii), (a)(2)(iv) and (c)(2)."""
        usable = [test for test in comparison.agency if test.mpg]
        options = {test.id: [test] for test in usable}
        undisputed = [test for test in usable if test not in comparison.disparate]
        for tests in (undisputed, usable):
            if len(tests) > 1:
                options[f"the mean of {listed(test.id for test in tests)}"] = tests
        if theirs:
            options["the manufacturer's result"] = list(theirs)
        for name, tests in options.items():
            yield wording.choice(name, self._trials.supposing(comparison.supposing(tests)))


def _check(test: EmissionTest, compared: Compared) -> Check:
    finding = " ".join([compared.results, compared.standing, *compared.choices, compared.effect])
    trail = Trail(CONFIRMATION, test.row, finding=finding.strip(), detail=compared)
    basis = Basis(citation="40 CFR 600.008(a)(2)", unit="mpg", fuel=test.fuel)
    check = Check(test.id, trail, Status.COMPUTED, basis, None, test.mpg, codes.CONFIRMATION)
    return as_ours(check) if test.row.table.is_ours else check
