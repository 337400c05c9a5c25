"""Joining an equation to its inputs, and saying what the result rests on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import attrs

from .._model.checks import Basis
from .._model.columns import Column
from .._model.editions import in_force
from .._model.equations import Constant, Equation
from .._model.formulas import (
    MOST_NAMED,
    Applied,
    Fixed,
    Formula,
    Reading,
    Scope,
    apply,
)
from .._model.text import listed


class Binder:
    """`resolve` gives the formula for a name that no `where` has bound."""

    def __init__(
        self, resolve: Callable[[str], Formula], edition: str = "", plugin: str = ""
    ) -> None:
        self._resolve, self._edition, self._plugin = resolve, edition, plugin
        self._bound: dict[Equation, Applied] = {}

    def bind(self, equation: Equation) -> Applied:
        if equation not in self._bound:
            self._bound[equation] = apply(
                equation,
                *(self.input(name, equation.bindings.get(name, name)) for name in equation.inputs),
                citation=equation.earlier.get(self._edition, equation.citation),
                plugin=self._plugin,
            )
        return self._bound[equation]

    def input(self, name: str, source: Equation | Constant | str) -> Formula:
        if isinstance(source, Constant):
            return Fixed(number=source.value, symbol=source.symbol or name, note=source.note)
        return self.bind(source) if isinstance(source, Equation) else self._resolve(source)


def reading(column: Column) -> Reading:
    return Reading(
        name=column.name,
        symbol=column.symbol or column.name,
        unit=column.unit,
        step=column.step,
        usual_step=column.usual_step,
    )


class IfFilled(NamedTuple):
    """What the value would be if a blank cell, which chose the rules, held something."""

    column: str
    assumed: str
    """What the blank was taken to mean."""
    content: object
    value: Decimal | None


NEWEST_RULES = "the newest rules were applied"


class UnlawfulWay(NamedTuple):
    """A way of calculating that the regulation forbids, though its result may lie in the band."""

    formula: Formula
    cause: str
    detail: str = ""


@attrs.frozen(eq=False)
class Plan:
    """How one quantity is calculated, and all else that can decide its status."""

    formula: Formula
    basis: Basis
    assumed: tuple[str, ...] = ()
    """Inputs known only by their screening range. With any, the result can only be screened."""
    permitted: Iterable[tuple[Formula, str]] = ()
    """Other formulas that the regulation allows, each with the reason. Read only when needed."""
    roundings: Iterable[tuple[Formula, str]] = ()
    """Formulas that differ only in what they round, each with its cause. Also read when needed."""
    unlawful: Callable[[], Iterable[UnlawfulWay]] = tuple
    blanks: Callable[[Any], Iterable[IfFilled]] = lambda scope: ()
    """Given the scope, what each of its blank cells could hold, and the value that would follow."""


# Most plans rest on the same few things, and an output words each basis only once.
_basis = lru_cache(maxsize=1024)(Basis)


def make_plan(
    formula: Formula,
    scope: Scope,
    permitted: Iterable[tuple[Formula, str]] = (),
    caveat: str = "",
    **basis: Any,
) -> Plan:
    facts = formula.facts(scope)
    if facts.unconfirmed:
        caveat += f" It rests on something unconfirmed: {listed(facts.unconfirmed)}."
    if taken := facts.as_reported:
        names = listed([*taken[:MOST_NAMED], "others"] if len(taken) > MOST_NAMED else taken)
        caveat += f" It rests on values taken as reported, not verified: {names}."
    citation = in_force(formula.cited(scope), basis.get("edition"), basis.get("model_year"))
    defaults: dict[str, Any] = {"citation": citation or None, "unit": formula.unit or None}
    made = _basis(unconfirmed=facts.unconfirmed, caveat=caveat.strip(), **(defaults | basis))
    return Plan(formula, made, facts.assumed, permitted)
