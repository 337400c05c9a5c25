"""The columns that a fuel's equations take, in any edition."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from .._host.registry import Owner
from .._model.editions import FIRST_MODEL_YEAR
from .._model.equations import Equation
from .._model.formulas import ObstructedError
from .._model.fuels import Case
from .._model.quantities import Quantity
from .._model.text import key
from .._regulation.emission_tests.quantities import TEST_RANGE


def inputs_of(owner: Owner, optional: bool = False) -> set[str]:
    """What the fuel's equations take in any edition: for mpg and CREE, or for all that it has."""

    def answers(case: Case) -> Iterator[object]:
        yield from (each for each, _ in owner.ask("fuelecon_fuel_economy", case=case))
        for each, _ in owner.ask("fuelecon_cree", case=case):
            yield from [each.cree, each.opt_cree] if optional else [each.cree]

    return _in_any_edition(owner, answers)


def inputs_for(owner: Owner, quantity: Quantity) -> set[str]:
    """What the fuel's equations take in any edition, for a test's mpg or for its range."""

    def answers(case: Case) -> Iterator[object]:
        if quantity is TEST_RANGE:
            return (each.range for each, _ in owner.ask("fuelecon_driving", case=case))
        return (each for each, _ in owner.ask("fuelecon_fuel_economy", case=case))

    return _in_any_edition(owner, answers)


def _in_any_edition(owner: Owner, answers: Callable[[Case], Iterator[object]]) -> set[str]:
    found: set[str] = set()
    for case in _cases(owner):
        with suppress(ObstructedError):
            found.update(*(_columns(each) for each in answers(case) if isinstance(each, Equation)))
    return found


def _cases(owner: Owner) -> Iterator[Case]:
    name = owner.fuel.name
    for edition, year in FIRST_MODEL_YEAR.items():
        yield Case(fuel=name, fuel_as_written=key(name), edition=edition, model_year=year)


def _columns(equation: Equation) -> Iterator[str]:
    for name in equation.inputs:
        source = equation.bindings.get(name, name)
        if isinstance(source, Equation):
            yield from _columns(source)
        elif isinstance(source, str):
            yield source
