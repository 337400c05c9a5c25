"""One manufacturer's comparisons as checks, and the findings that follow from official results."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import attrs

from .._engine.topics import Audit
from .._model.checks import FLAGGED, Basis, Check, Doubt, Revised, Status, Trail
from .._model.compared import Compared
from .._model.keys import Key
from .._model.rows import Obstacle
from .._model.text import amount, listed
from .._regulation.emission_tests import codes
from .._regulation.emission_tests.confirmatory import Confirmations
from .._regulation.emission_tests.quantities import CONFIRMATION
from .._regulation.emission_tests.record import EmissionTest
from .._regulation.five_cycle.choices import LawfulChoices
from .._regulation.five_cycle.comparisons import Comparison, has_ours
from .._regulation.five_cycle.vehicle import Vehicle
from .._regulation.five_cycle.vehicles import Vehicles
from . import wording
from .figures import averaged, differences, own_average, own_tests
from .ours import as_ours, fault_in
from .relabeling import relabeling
from .trials import Pairs, Trials, Watched


class ConfirmatoryReview:
    def __init__(self, audit: Audit, watched: Watched) -> None:
        self._audit, self._pairing = audit, audit[Vehicles].pairing
        self._trials = Trials(audit, watched)
        self._decided: dict[str, list[Comparison]] = defaultdict(list)
        for _, comparison in self._pairing.comparisons:
            if comparison.accepted:
                self._decided[comparison.name].append(comparison)
        self._as_submitted = {name: self._undone(own) for name, own in self._decided.items()}
        self._effects = {name: self._effect(name) for name in self._decided}

    def _undone(self, comparisons: Sequence[Comparison]) -> Pairs:
        return self._trials.supposing(cell for each in comparisons for cell in each.supposing(()))

    def _effect(self, vehicle: str) -> str:
        tests = (test for each in self._decided[vehicle] for test in _dating(each))
        dates = [test.get("test_date") for test in tests]
        pairs, completed = self._as_submitted[vehicle], max(dates) if all(dates) else None
        return " ".join([wording.revision(pairs), *relabeling(pairs, completed)])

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
        counted = vehicle.representing(cycle, LawfulChoices(), for_bags=False) if vehicle else ()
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

    def revised(self, checks: Sequence[Check]) -> list[Check]:
        """Return them, with each that was right on the data as submitted worded as a revision."""
        if not self._decided:
            return list(checks)
        every = [comparison for own in self._decided.values() for comparison in own]
        submitted = {now.key: then for now, then in self._undone(every)}
        vehicles: dict[Key, list[str]] = defaultdict(list)
        for name, pairs in self._as_submitted.items():
            for now, then in pairs:
                # A fleet rests on every vehicle, and goes with one that moves it by itself.
                at = 0 if now.recomputed != then.recomputed else len(vehicles[now.key])
                vehicles[now.key].insert(at, name)
        return [
            self._on_official_results(check, submitted[check.key], vehicles[check.key])
            if check.key in submitted and vehicles[check.key] and not check.trail.condition
            else check
            for check in checks
        ]

    def _on_official_results(self, check: Check, before: Check, vehicles: Sequence[str]) -> Check:
        is_rejected = any(
            o.root.code == codes.VEHICLE_REJECTED for o in check.trail.doubt.obstacles
        )
        if check.recomputed is None and before.recomputed is not None and not is_rejected:
            for name in vehicles:
                if any(has_ours(each.accepted) for each in self._decided[name]):
                    return _awaiting_us(check, name)
        if check.status in FLAGGED and before.status not in FLAGGED:
            return self._as_a_revision(check, vehicles[0])
        return check

    def _as_a_revision(self, check: Check, vehicle: str) -> Check:
        finding, unit = check.trail.finding, check.basis.unit or check.trail.quantity.unit
        if check.recomputed is not None:
            finding = (
                f"On the official results of {vehicle}, it is {amount(check.recomputed, unit)}."
            )
            if check.reported is not None:
                finding += f" The reported {amount(check.reported, unit)} was made without them."
        detail = Revised(vehicle, self._effects[vehicle])
        trail = attrs.evolve(check.trail, finding=finding, detail=detail)
        return attrs.evolve(check, trail=trail, causes=(), impact=None)


def _dating(comparison: Comparison) -> Sequence[EmissionTest]:
    """A row that the manufacturer sent dates nothing beside ours, unless it is official."""
    counted = [t for t in comparison.agency if t.row.table.is_ours or t in comparison.accepted]
    return counted or comparison.agency


def _awaiting_us(check: Check, vehicle: str) -> Check:
    problem = (
        f"The official tests of {vehicle} cannot be used, or lack their phases. Mend the "
        "confirmatory data."
    )
    doubt = Doubt(reason=problem, obstacles=(Obstacle(codes.OUR_DATA, problem),))
    trail = Trail(check.trail.quantity, check.trail.row, finding=problem, detail=doubt)
    unchecked = Check(
        check.id, trail, Status.NOT_CHECKED, check.basis, check.reported, code=codes.OUR_DATA
    )
    return attrs.evolve(unchecked, record=check.record, printed_name=check.printed_name)


def _check(test: EmissionTest, compared: Compared) -> Check:
    finding = " ".join([compared.results, compared.standing, *compared.choices, compared.effect])
    trail = Trail(CONFIRMATION, test.row, finding=finding.strip(), detail=compared)
    basis = Basis(citation="40 CFR 600.008(a)(2)", unit="mpg", fuel=test.fuel)
    check = Check(test.id, trail, Status.COMPUTED, basis, None, test.mpg, codes.CONFIRMATION)
    return as_ours(check) if test.row.table.is_ours else check
