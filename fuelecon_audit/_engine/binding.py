"""Joining an equation to its inputs, and saying what the result rests on."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import attrs

from .._model.columns import Column
from .._model.equations import Constant, Equation
from .._model.formulas import (
    Applied,
    AsReported,
    Assumed,
    Figure,
    Fixed,
    Formula,
    Reading,
    Scope,
    apply,
)
from .._model.results import Basis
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
    permitted: tuple[tuple[Formula, str], ...] = ()
    """Other formulas that the regulation allows, each with the reason."""


def make_plan(
    formula: Formula,
    scope: Scope,
    permitted: Iterable[tuple[Formula, str]] = (),
    caveat: str = "",
    **basis: str | None,
) -> Plan:
    nodes = [node for node, _ in formula.walk(scope)]
    applied = [node for node in nodes if isinstance(node, Applied)]
    unconfirmed = tuple(dict.fromkeys(filter(None, (a.equation.unconfirmed for a in applied))))
    if unconfirmed:
        caveat += f" It rests on something unconfirmed: {listed(unconfirmed)}."
    if taken := dict.fromkeys(node.reference for node in nodes if isinstance(node, AsReported)):
        caveat += f" It rests on values taken as reported, not verified: {listed(taken, most=4)}."
    cited = [n.citation for n in nodes if isinstance(n, Applied | Figure) and n.citation]
    defaults = {"citation": cited[0] if cited else None, "unit": formula.unit or None}
    return Plan(
        formula,
        Basis(unconfirmed=unconfirmed, caveat=caveat.strip(), **(defaults | basis)),
        tuple(dict.fromkeys(node.name for node in nodes if isinstance(node, Assumed))),
        tuple(permitted),
    )
