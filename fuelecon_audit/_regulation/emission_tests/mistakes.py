"""Mistakes that only a test can suffer. Each says what it would have led to being reported."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import ROUND_DOWN, Decimal
from functools import cache, cached_property
from heapq import nsmallest

import attrs

from ..._engine.binding import Plan
from ..._engine.causes import Candidate
from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model.columns import POLLUTANTS
from ..._model.editions import EDITIONS, FIRST_MODEL_YEAR, nearest_editions
from ..._model.equations import Equation
from ..._model.formulas import Cells, ObstructedError
from ..._model.numbers import round_to
from ..._model.quantities import Quantity
from ..._submission.units import KM_PER_MILE
from ..fuel_batches.batches import FuelBatches
from ..fuel_batches.properties import Batch
from .assembly import all_tests
from .planning import Calculation
from .quantities import OPT_CREE, TEST_CREE
from .record import EmissionTest

# With more batches of a fuel than this, some batch gives any value that is near, so none is tried.
_MOST_BATCHES = 10
_MOST_WITNESSES, _FEWEST_AGREEING = 20, 3

_Mistake = Callable[[EmissionTest, Quantity], Iterator[Candidate]]


class MistakesInTests:
    """Called with a test and a quantity, it yields every candidate."""

    def __init__(self, audit: Audit) -> None:
        self._tests, self._registry = audit[all_tests], audit.registry
        self._batches = audit[FuelBatches].batches
        self._rivals: dict[tuple[Calculation, Quantity], list[Plan]] = {}
        self._by_value, self._batches_of = cache(self._index), cache(self._find_batches)
        self._changed, self._is_habit = cache(attrs.evolve), cache(self._find_habit)

    def __call__(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        for method in (self._truncated, self._wrong_equation, self._cree_option_swapped):
            for candidate in method(test, quantity):
                fits = candidate.value == test.reported(quantity)
                shown = fits and self._is_habit(_kind(test), quantity, method, candidate.detail)
                yield candidate._replace(shown=True) if shown else candidate
        for mistake in (
            self._mileage_omitted,
            self._deterioration_omitted,
            self._wrong_unit,
            self._wrong_fuel_batch,
            self._cycles_swapped,
            self._phases_swapped,
        ):
            yield from mistake(test, quantity)

    def _find_habit(self, kind: object, quantity: Quantity, method: _Mistake, detail: str) -> bool:
        """Return whether most tests of a kind follow a wrong method, where it makes a difference.

        One value that is a few digits off cannot tell a method from chance. Several can.
        """
        reporting = (test for test in self._by_kind[kind] if test.reported(quantity) is not None)
        agreeing = differing = 0
        for test in nsmallest(_MOST_WITNESSES, reporting, key=lambda test: test.id):
            if (right := test.recomputed(quantity)) is None:
                continue
            wrong = {each.value for each in method(test, quantity) if each.detail == detail}
            if test.reported(quantity) in wrong - {right}:
                agreeing += 1
            elif wrong - {right, None}:
                differing += 1
        return agreeing >= _FEWEST_AGREEING and agreeing > differing

    def _truncated(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        formula = test.plan(quantity).formula
        if formula.step:
            yield Candidate("truncated", round_to(formula.raw(test), formula.step, ROUND_DOWN))

    def _wrong_equation(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        calculation = test.calculation
        assert isinstance(calculation, Calculation)
        if (calculation, quantity) not in self._rivals:
            self._rivals[calculation, quantity] = self._other_equations(calculation, quantity)
        for plan in self._rivals[calculation, quantity]:
            detail = f"{plan.basis.fuel}, {plan.basis.edition} edition"
            remote = plan.basis.fuel != calculation.case.fuel
            yield Candidate("wrong-equation", plan.formula.attempt(test), detail, remote)

    def _mileage_omitted(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        """This is no guess: the row calls for the step, and its working has the value before it."""
        calculation = test.calculation
        assert isinstance(calculation, Calculation)
        if "odometer_mi" in test.values:
            unadjusted = self._changed(calculation, adjusts_for_mileage=False).plans[quantity]
            yield Candidate("mileage-omitted", unadjusted.formula.attempt(test), shown=True)

    def _other_equations(self, calculation: Calculation, quantity: Quantity) -> list[Plan]:
        """What every plugin answers for every edition, each distinct equation once.

        An equation that several editions share goes by the one nearest to the test's own.
        """
        case = calculation.case
        rivals = [calculation] + [
            Calculation(
                owner,
                attrs.evolve(case, fuel=owner.fuel.name, edition=edition, model_year=year),
                True,
                calculation.example,
            )
            for owner in self._registry.owners
            for edition in nearest_editions(case.edition, EDITIONS)
            for year in dict.fromkeys((case.model_year, FIRST_MODEL_YEAR.get(edition)))
        ]
        distinct: dict[object, Calculation] = {}
        for rival in rivals:
            with suppress(ObstructedError):  # another fuel's broken plugin is not this test's fault
                if answer := rival.answer(quantity):
                    distinct.setdefault(_fingerprint(answer[0]), rival)
        plans = (rival.plans[quantity] for rival in distinct.values() if rival is not calculation)
        return [
            plan
            for plan in plans
            if not plan.assumed
            and not any(o.missing for o in plan.formula.obstacles(calculation.example))
        ]

    def _wrong_unit(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        miles = {"g/km": 1 / KM_PER_MILE, "grams": test.get("distance_mi")}
        for unit, distance in miles.items():
            if distance:
                rates = {n: cell / distance for n in POLLUTANTS if (cell := test.get(n))}
                cells = Cells({**test.values, **rates}, test.links)
                yield Candidate("wrong-unit", test.plan(quantity).formula.attempt(cells), unit)

    def _wrong_fuel_batch(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        own = test.batch
        if own is None:
            return
        formula = test.plan(quantity).formula
        for batch in self._batches_of(own.owner):
            if batch is not own:
                links = batch.links
                if test.links is not own.links or batch.properties is not own.properties:
                    links = {**test.links, **links}
                value = formula.attempt(Cells(test.values, links))
                yield Candidate("wrong-fuel-batch", value, batch.id)

    def _find_batches(self, owner: Owner) -> list[Batch]:
        batches = [batch for batch in self._batches if batch.owner is owner]
        return batches if len(batches) <= _MOST_BATCHES else []

    def _deterioration_omitted(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        """As with mileage, it is the row's own cells that call for the step."""
        calculation = test.calculation
        assert isinstance(calculation, Calculation)
        formula = self._changed(calculation, deteriorates=False).plans[quantity].formula
        yield Candidate("deterioration-omitted", formula.attempt(test), shown=True)

    def _cree_option_swapped(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        if other := {TEST_CREE: OPT_CREE, OPT_CREE: TEST_CREE}.get(quantity):
            yield Candidate("cree-option-swapped", test.recomputed(other))

    def _cycles_swapped(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        if not test.get("vehicle_id") or test.phase:
            return
        by_value = self._by_value(_vehicle(test), quantity)
        if test.reported(quantity) not in by_value:
            return
        # Those that do not fit tell how likely it was that one would.
        for value, by_cycle in by_value.items():
            for cycle, other in by_cycle.items():
                if cycle != test.get("cycle"):
                    yield Candidate("cycles-swapped", value, other.id)

    def _index(
        self, vehicle: object, quantity: Quantity
    ) -> dict[Decimal | None, dict[str, EmissionTest]]:
        """For each recomputed value, one of the vehicle's tests on each cycle that gave it."""
        found: dict[Decimal | None, dict[str, EmissionTest]] = defaultdict(dict)
        for test in self._by_vehicle[vehicle]:
            found[test.recomputed(quantity)].setdefault(test.get("cycle"), test)
        return found

    def _phases_swapped(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        if not test.phase:
            return
        for other in self._siblings.get(test, ()):
            yield Candidate("phases-swapped", other.recomputed(quantity), other.id)

    @cached_property
    def _by_kind(self) -> dict[object, list[EmissionTest]]:
        found: dict[object, list[EmissionTest]] = defaultdict(list)
        for test in self._tests:
            if isinstance(test.calculation, Calculation):
                found[_kind(test)].append(test)
        return found

    @cached_property
    def _by_vehicle(self) -> dict[object, list[EmissionTest]]:
        found: dict[object, list[EmissionTest]] = {}
        for test in self._tests:
            if not test.phase:
                found.setdefault(_vehicle(test), []).append(test)
        return found

    @cached_property
    def _siblings(self) -> dict[EmissionTest, list[EmissionTest]]:
        families = [list(test.phases.values()) for test in self._tests if test.phases]
        return {phase: family for family in families for phase in family}


def _kind(test: EmissionTest) -> object:
    """Tests on one fuel, with the same inputs filled in, are likely to share a spreadsheet."""
    assert isinstance(test.calculation, Calculation)
    return test.calculation.case.fuel, test.calculation.case.given


def _vehicle(test: EmissionTest) -> object:
    return test.get("vehicle_id"), test.get("configuration")


def _fingerprint(source: object) -> object:
    """Equal for equations that calculate alike, though each call of a hook makes a new copy."""
    if not isinstance(source, Equation):
        return source
    return source.function, *((name, _fingerprint(each)) for name, each in source.bindings.items())
