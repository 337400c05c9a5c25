"""The columns that a fuel's equations take, in any edition."""

from __future__ import annotations

from collections.abc import Iterator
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
    found: set[str] = set()
    for case in _cases(owner):
        with suppress(ObstructedError):
            answers = [each for each, _ in owner.ask("fuelecon_fuel_economy", case=case)]
            for each, _ in owner.ask("fuelecon_cree", case=case):
                answers += [each.cree, each.opt_cree] if optional else [each.cree]
            found.update(*(_columns(each) for each in answers if isinstance(each, Equation)))
    return found


def inputs_for(owner: Owner, quantity: Quantity) -> set[str]:
    """What the fuel's equations take in any edition, for a test's mpg or for its range."""
    found: set[str] = set()
    for case in _cases(owner):
        with suppress(ObstructedError):
            if quantity is TEST_RANGE:
                answers = [each.range for each, _ in owner.ask("fuelecon_driving", case=case)]
            else:
                answers = [each for each, _ in owner.ask("fuelecon_fuel_economy", case=case)]
            found.update(*(_columns(each) for each in answers if isinstance(each, Equation)))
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
