"""Mistakes that only a test can suffer. Each says what it would have led to being reported."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cache, cached_property

import attrs

from ..._engine.band import Band
from ..._engine.binding import Plan
from ..._engine.causes import NEWEST_RULES, Candidate, IfFilled
from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model.columns import POLLUTANTS
from ..._model.editions import EDITIONS, FIRST_MODEL_YEAR, default_edition, nearest_editions
from ..._model.equations import Equation
from ..._model.formulas import Cells, Fixed, Formula, ObstructedError
from ..._model.numbers import ONE, last_digit
from ..._model.quantities import Quantity
from ..._submission.units import KM_PER_MILE
from ..fuel_batches.batches import FuelBatches
from .assembly import all_tests
from .mileage import miles_that_fit
from .planning import Calculation
from .quantities import OPT_CREE, TEST_CREE
from .record import EmissionTest

# With more batches than this, one of them gives almost any value, and naming it would mislead.
_MOST_BATCHES = 200
_FEW_BATCHES = 10
# To try for a blank model year, where no row gives one: the last years of two editions.
_RECENT_YEARS = (2024, 2026)


class MistakesInTests:
    """Called with a test and a quantity, it yields every candidate."""

    def __init__(self, audit: Audit) -> None:
        self._tests, self._registry = audit[all_tests], audit.registry
        self._audit = audit
        batches = audit[FuelBatches].batches
        self._batches = batches if len(batches) <= _MOST_BATCHES else []
        self._rivals: dict[tuple[Calculation, Quantity], list[Plan]] = {}
        self._by_value = cache(self._index)
        self._changed, self._extremes = cache(attrs.evolve), cache(self._find_extremes)

    def __call__(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate | IfFilled]:
        if "model_year" not in test.values:
            yield from self._blank_year(test, quantity)
        for mistake in (
            self._wrong_equation,
            self._mileage,
            self._wrong_unit,
            self._wrong_fuel_batch,
            self._deterioration_omitted,
            self._cree_option_swapped,
            self._cycles_swapped,
            self._phases_swapped,
        ):
            yield from mistake(test, quantity)

    def _blank_year(self, test: EmissionTest, quantity: Quantity) -> Iterator[IfFilled]:
        own = test.calculation
        assert isinstance(own, Calculation)
        for year in self._audit.model_years or _RECENT_YEARS:
            edition = own.case.edition if own.pinned else default_edition(year)
            case = attrs.evolve(own.case, model_year=year, edition=edition)
            plan = self._changed(own, case=case).plans[quantity]
            value = None if plan.assumed else plan.formula.attempt(test)
            yield IfFilled("model_year", NEWEST_RULES, year, value)

    def _wrong_equation(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        calculation = test.calculation
        assert isinstance(calculation, Calculation)
        if (calculation, quantity) not in self._rivals:
            self._rivals[calculation, quantity] = self._other_equations(calculation, quantity)
        for plan in self._rivals[calculation, quantity]:
            detail = f"{plan.basis.fuel}, {plan.basis.edition} edition"
            remote = plan.basis.fuel != calculation.case.fuel
            yield Candidate("wrong-equation", plan.formula.attempt(test), detail, remote)

    def _mileage(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        calculation, formula = test.calculation, test.plan(quantity).formula
        assert isinstance(calculation, Calculation)
        if "odometer_mi" in test.values:
            unadjusted = self._changed(calculation, adjusts_for_mileage=False).plans[quantity]
            yield Candidate("mileage-omitted", unadjusted.formula.attempt(test))
        elif "co2" in calculation.case.given and (reported := test.reported(quantity)):
            tested = formula.value(test)
            if miles := miles_that_fit(reported, (tested, tested), quantity, formula.step or ONE):
                yield Candidate("mileage-adjusted", reported, f"{miles}; give odometer_mi")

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
        if len(self._batches) > _FEW_BATCHES and self._is_beyond_all_batches(test, quantity):
            return
        for batch in self._batches:
            if batch.owner is own.owner and batch is not own:
                links = batch.links
                if test.links is not own.links or batch.properties is not own.properties:
                    links = {**test.links, **links}
                value = formula.attempt(Cells(test.values, links))
                yield Candidate("wrong-fuel-batch", value, batch.id)

    def _is_beyond_all_batches(self, test: EmissionTest, quantity: Quantity) -> bool:
        """One band, over the extremes of every property, spares trying each batch in turn."""
        assert test.batch is not None
        cells = Cells(test.values, {**test.links, **self._extremes(test.batch.owner)})
        formula, reported = test.plan(quantity).formula, test.values[quantity.column]
        try:
            band = Band.of(formula, cells, max(formula.step or ONE, last_digit(reported)))
        except ObstructedError:
            return False
        return reported not in band

    def _find_extremes(self, owner: Owner) -> dict[str, Formula]:
        values: dict[str, list[Decimal]] = defaultdict(list)
        for batch in (each for each in self._batches if each.owner is owner):
            for name, link in batch.links.items():
                if (value := link.attempt()) is not None:
                    values[name].append(value)
        return {n: Fixed(number=own[0], within=(min(own), max(own))) for n, own in values.items()}

    def _deterioration_omitted(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        calculation = test.calculation
        assert isinstance(calculation, Calculation)
        formula = self._changed(calculation, deteriorates=False).plans[quantity].formula
        yield Candidate("deterioration-omitted", formula.attempt(test))

    def _cree_option_swapped(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        if other := {TEST_CREE: OPT_CREE, OPT_CREE: TEST_CREE}.get(quantity):
            yield Candidate("cree-option-swapped", test.recomputed(other))

    def _cycles_swapped(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        if test.get("vehicle_id") and not test.phase:
            by_value = self._by_value(_vehicle(test), quantity).get(test.reported(quantity), {})
            for cycle, other in by_value.items():
                if cycle != test.get("cycle"):
                    yield Candidate("cycles-swapped", other.recomputed(quantity), other.id)

    def _index(
        self, vehicle: object, quantity: Quantity
    ) -> dict[Decimal | None, dict[str, EmissionTest]]:
        """For each recomputed value, one of the vehicle's tests on each cycle that gave it."""
        found: dict[Decimal | None, dict[str, EmissionTest]] = defaultdict(dict)
        for test in self._by_vehicle[vehicle]:
            found[test.recomputed(quantity)].setdefault(test.get("cycle"), test)
        return found

    def _phases_swapped(self, test: EmissionTest, quantity: Quantity) -> Iterator[Candidate]:
        for other in self._siblings.get(test, ()) if test.phase else ():
            yield Candidate("phases-swapped", other.recomputed(quantity), other.id)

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


def _vehicle(test: EmissionTest) -> object:
    return test.get("vehicle_id"), test.get("configuration")


def _fingerprint(source: object) -> object:
    """Equal for equations that calculate alike, though each call of a hook makes a new copy."""
    if not isinstance(source, Equation):
        return source
    return source.function, *((name, _fingerprint(each)) for name, each in source.bindings.items())
