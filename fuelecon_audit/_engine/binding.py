"""Joining an equation to its inputs, and saying what the result rests on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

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


@attrs.frozen(eq=False)
class Plan:
    """How one quantity is calculated."""

    formula: Formula
    basis: Basis
    assumed: tuple[str, ...] = ()
    """Inputs known only by their screening range. With any, the result can only be screened."""
    permitted: Iterable[tuple[Formula, str]] = ()
    """Other formulas that the regulation allows, each with the reason. Read only when needed."""
    roundings: Iterable[tuple[Formula, str]] = ()
    """Formulas that differ only in what they round, each with its cause. Also read when needed."""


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
        names = listed([*taken[:MOST_NAMED], "others"] if taken[MOST_NAMED:] else taken)
        caveat += f" It rests on values taken as reported, not verified: {names}."
    citation = in_force(facts.citation, basis.get("edition"), basis.get("model_year"))
    defaults: dict[str, Any] = {"citation": citation or None, "unit": formula.unit or None}
    made = Basis(unconfirmed=facts.unconfirmed, caveat=caveat.strip(), **(defaults | basis))
    return Plan(formula, made, facts.assumed, permitted)
