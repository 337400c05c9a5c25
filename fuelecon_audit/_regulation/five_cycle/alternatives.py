"""Other ways from tests to a label: those that the regulation allows, and the usual mistakes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from ..._engine.binding import NEWEST_RULES, IfFilled
from ..._engine.causes import Candidate
from ..._model.checks import Check, Status
from ..._model.formulas import NOWHERE, Formula, Scope
from ..emission_tests.confirmatory import LOWEST_RESULT, Confirmations
from ..emission_tests.record import EmissionTest
from ..measures import ARITHMETIC, SIDES
from .choices import LawfulChoices
from .derived import COEFFICIENTS
from .mistakes import Mistake
from .vehicle import Vehicle

Way = TypeVar("Way")

MOST_OMITTED = 24


def early_coefficients(model_year: int | None) -> Iterator[tuple[LawfulChoices, str]]:
    if model_year is not None and model_year + 1 in COEFFICIENTS:
        reason = f"it uses the coefficients of model year {model_year + 1} a year early"
        yield LawfulChoices(early_coefficients=True), reason


def allowances(
    vehicles: Sequence[Vehicle], model_year: int | None, confirmations: Confirmations
) -> Iterator[tuple[LawfulChoices, str]]:
    """Each other way in which these vehicles' values may be calculated, with the reason."""
    yield from early_coefficients(model_year)
    yield (
        LawfulChoices(own_city=True),
        "a vehicle-specific city value may always be used (600.210-12(a))",
    )
    tests = [test for vehicle in vehicles for test in vehicle.tests]
    for omitted in confirmations.omissions(tests):
        yield LawfulChoices(omitted=omitted), LOWEST_RESULT
    if any(len(vehicle.test_fuels) > 1 for vehicle in vehicles):
        yield LawfulChoices(other_test_fuel=True), "it uses the tests on the other fuel (600.117)"
    of_the_year = {test.id for test in tests if test.get("model_year") in (None, model_year)}
    others = frozenset(t for t in tests if of_the_year.isdisjoint((t.id, t.get("confirms"))))
    if others and model_year:
        yield LawfulChoices(omitted=others), f"it uses only the tests of model year {model_year}"
    for factor in dict.fromkeys(v.fuel.label_factor for v in vehicles if v.fuel):
        if factor:
            yield (
                LawfulChoices(label_factor=factor),
                f"it is {factor} of the 2-cycle value (600.115-11)",
            )


def five_cycle_mistakes(
    value: Callable[[Mistake], Formula], scope: Scope = NOWHERE
) -> Iterator[Candidate]:
    for year in COEFFICIENTS:
        detail = f"the derived coefficients that begin with model year {year}"
        yield Candidate("wrong-equation", value(Mistake(coefficients=year)).attempt(scope), detail)
    swapped = value(Mistake(us06_swapped=True)).attempt(scope)
    yield Candidate("phases-swapped", swapped, "the US06's city and highway")


def averaging_mistakes(value: Callable[[Mistake], Formula]) -> Iterator[Candidate]:
    yield Candidate("epa-test-not-used", value(Mistake(diluting=True)).attempt())
    unweighted = value(Mistake(sales_ignored=True)).attempt()
    yield Candidate("sales-ignored", unweighted, remote=True)
    for rule in ARITHMETIC:
        yield Candidate("arithmetic-mean", value(Mistake(arithmetic=rule)).attempt())


def worth_omitting(tests: Sequence[EmissionTest]) -> Sequence[EmissionTest]:
    """Among many, some omission gives any value by chance, so only the poorest are tried."""
    if len(tests) <= MOST_OMITTED:
        return tests
    ranked = sorted(tests, key=lambda test: test.mpg or 0)
    sides = ([test for test in ranked if test.get("cycle") == side.cycle] for side in SIDES)
    return [test for side in sides for test in side[: MOST_OMITTED // 4]]


def each_test_omitted(
    value: Callable[[Mistake], Formula], tests: Sequence[EmissionTest]
) -> Iterator[Candidate]:
    for test in tests:
        yield Candidate("test-omitted", value(Mistake(omitted_test=test)).attempt(), test.id)


def blank_year(value: Callable[[Mistake], Formula], stated: Sequence[int]) -> Iterator[IfFilled]:
    """With no model year, try those of other rows, or else the last before each change."""
    for year in stated or [first - 1 for first in COEFFICIENTS]:
        yield IfFilled(
            "model_year", NEWEST_RULES, year, value(Mistake(coefficients=year)).attempt()
        )


def best_way(ways: Sequence[Way], judge_all: Callable[[Way], list[Check]]) -> Way:
    """Return the one that fits best. Where several are lawful, a record's values must share one."""

    def faults(way: Way) -> list[int]:
        statuses = [check.status for check in judge_all(way) if check.reported is not None]
        # A way that can check nothing has no faults, and must not win by that.
        checks_nothing = all(status is Status.NOT_CHECKED for status in statuses)
        worst_first = (Status.DISCREPANCY, Status.NOT_CHECKED, Status.WITHIN_ROUNDING)
        return [checks_nothing, *map(statuses.count, worst_first)]

    if len(ways) == 1:
        return ways[0]
    tried = []
    for way in ways:
        if not any(found := faults(way)):
            return way
        tried.append(found)
    return ways[tried.index(min(tried))]
