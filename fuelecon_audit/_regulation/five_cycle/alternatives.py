"""Other ways from tests to a label: those that the regulation allows, and the usual mistakes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import attrs

from ..._engine.causes import NEWEST_RULES, Candidate, IfFilled
from ..._model.formulas import NOWHERE, Formula, Scope
from ..emission_tests.confirmatory import Confirmations
from ..emission_tests.record import EmissionTest
from .choices import Choices
from .derived import COEFFICIENTS
from .vehicle import Vehicle


def early_coefficients(model_year: int | None) -> Iterator[tuple[Choices, str]]:
    if model_year is not None and model_year + 1 in COEFFICIENTS:
        reason = f"it uses the coefficients of model year {model_year + 1} a year early"
        yield Choices(coefficients=model_year + 1), reason


def allowances(
    vehicles: Sequence[Vehicle], model_year: int | None, confirmations: Confirmations
) -> Iterator[tuple[Choices, str]]:
    """Each other way in which these vehicles' values may be calculated, with the reason."""
    yield from early_coefficients(model_year)
    yield (
        Choices(own_city=True),
        "a vehicle-specific city value may always be used (600.210-12(a))",
    )
    tests = [test for vehicle in vehicles for test in vehicle.tests]
    for omitted in confirmations.omissions(tests):
        reason = "it leaves out tests that EPA's own, or a lower confirmatory result, replaced"
        yield Choices(omitted=omitted), f"{reason} (600.008)"
    others = frozenset(test for test in tests if test.get("model_year") not in (None, model_year))
    if others and model_year:
        yield Choices(omitted=others), f"it uses only the tests of model year {model_year}"
    for factor in dict.fromkeys(v.fuel.label_factor for v in vehicles if v.fuel):
        if factor:
            yield Choices(label_factor=factor), f"it is {factor} of the 2-cycle value (600.115-11)"


def five_cycle_mistakes(
    value: Callable[[Choices], Formula], scope: Scope = NOWHERE
) -> Iterator[Candidate]:
    for year in COEFFICIENTS:
        detail = f"the derived coefficients that begin with model year {year}"
        yield Candidate("wrong-equation", value(Choices(coefficients=year)).attempt(scope), detail)
    swapped = value(Choices(us06_swapped=True)).attempt(scope)
    yield Candidate("phases-swapped", swapped, "the US06's city and highway")


def carried_from_tests(
    value: Callable[[Choices], Formula], tests: Sequence[EmissionTest], choices: Choices
) -> Candidate:
    parts = frozenset(each for test in tests for each in test.with_phases)
    as_filed = attrs.evolve(choices, as_reported=parts)
    return Candidate("carried-from-test", value(as_filed).attempt())


def each_test_omitted(
    value: Callable[[Choices], Formula], tests: Sequence[EmissionTest], choices: Choices
) -> Iterator[Candidate]:
    for test in tests:
        without = attrs.evolve(choices, omitted=frozenset({test}))
        yield Candidate("test-omitted", value(without).attempt(), test.id)


def blank_year(value: Callable[[Choices], Formula], stated: Sequence[int]) -> Iterator[IfFilled]:
    """With no model year, try those of other rows, or else the last before each change."""
    for year in stated or [first - 1 for first in COEFFICIENTS]:
        yield IfFilled(
            "model_year", NEWEST_RULES, year, value(Choices(coefficients=year)).attempt()
        )
