"""The worked calculation of a formula, as data that every output renders."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from decimal import Decimal, localcontext
from functools import partial

import attrs

from .expressions import Term
from .formulas import Applied, AsReported, Assumed, Cells, Figure, Formula, Link, Reading, Scope
from .numbers import CONTEXT, Converted, brief, plain, plain_range
from .text import counted

_MOST_INPUTS = 40


@attrs.frozen
class WorkedInput:
    symbol: str
    submitted: str
    used: str
    unit: str
    origin: str


@attrs.frozen
class WorkedStep:
    title: str
    citation: str
    symbol: str
    unit: str
    inputs: tuple[WorkedInput, ...]
    expression: Term | None
    """None when the equation does something that cannot be recorded."""
    unrounded: str
    result: str
    notes: tuple[str, ...]


def work_out(
    formula: Formula, scope: Scope, cite: Callable[[str], str] = str, most: int | None = None
) -> list[WorkedStep]:
    """Every equation that the formula rests on, each after those that it needs.

    It stops at a value that has a check of its own, unless that would leave a single step. With
    `most`, only that many are kept: those nearest to the result.
    """
    with localcontext(CONTEXT):
        nodes = _equations(formula, scope, through_cited=False)
        if len(nodes) < 2:
            nodes = _equations(formula, scope, through_cited=True)
        top = sorted(range(len(nodes)), key=lambda at: nodes[at][2])[:most]
        steps = [_step(nodes[at][0], nodes[at][1], cite) for at in sorted(top)]
    if left_out := len(nodes) - len(top):
        note = f"This leaves out {counted(left_out, 'earlier step')}, which explain --all prints."
        steps[-1] = attrs.evolve(steps[-1], notes=(*steps[-1].notes, note))
    return steps


def _equations(
    formula: Formula, scope: Scope, through_cited: bool
) -> list[tuple[Applied, Scope, int]]:
    """Each with its depth."""
    found: list[tuple[Applied, Scope, int]] = []
    seen: set[tuple[int, int]] = set()

    def visit(node: Formula, where: Scope, depth: int) -> None:
        stops = node is not formula and _cited(node) and not through_cited
        if stops or (id(node), id(where)) in seen:
            return
        seen.add((id(node), id(where)))
        for part in node.parts(where)[:_MOST_INPUTS]:
            visit(*part, depth + isinstance(node, Applied))
        if isinstance(node, Applied):
            found.append((node, where, depth))

    visit(formula, scope, 0)
    return found


def trace(node: Applied, scope: Scope) -> Term:
    """Run the equation on numbers that record what is done to them."""
    pairs = zip(node.inputs, symbols_of(node), strict=True)
    terms = [Term(part.value(scope), symbol) for part, symbol in pairs]
    return Term.of(node.equation.function(*terms))


def symbols_of(node: Applied) -> list[str]:
    """Inputs that share a symbol, as two mpg do, are told apart by the equation's own names."""
    symbols = [part.symbol or part.name for part in node.inputs]
    names, uses = node.equation.inputs, Counter(symbols)
    for at, symbol in enumerate(symbols):
        if uses[symbol] > 1:
            name = names[at].replace("_", " ") if at < len(names) else str(at + 1)
            symbols[at] = name if "_" in symbol or not symbol else f"{symbol}_{{{name}}}"
    return symbols


def is_assumed(node: Formula, scope: Scope) -> bool:
    while isinstance(node, Link | Figure):
        ((node, scope),) = node.parts(scope)
    return isinstance(node, Assumed)


def _cited(node: Formula) -> bool:
    return isinstance(node, Figure) and bool(node.reference)


def _step(node: Applied, scope: Scope, cite: Callable[[str], str]) -> WorkedStep:
    try:
        expression = None if node.inputs[_MOST_INPUTS:] else trace(node, scope)
    except Exception:
        expression = None
    notes = [*node.equation.notes, *(part.note for part in node.inputs if part.note)]
    if node.inputs[_MOST_INPUTS:]:
        notes.append(f"The first {_MOST_INPUTS} of {len(node.inputs):,} inputs are shown.")
    if node.equation.unconfirmed:
        notes.append(f"Unconfirmed: {node.equation.unconfirmed}.")
    return WorkedStep(
        title=node.equation.title,
        citation=cite(node.citation),
        symbol=node.symbol,
        unit=node.unit,
        inputs=tuple(map(partial(_input, scope), node.inputs[:_MOST_INPUTS], symbols_of(node))),
        expression=expression,
        unrounded=brief(node.raw(scope)),
        result=brief(node.value(scope)),
        notes=tuple(dict.fromkeys(notes)),
    )


def _input(scope: Scope, part: Formula, symbol: str) -> WorkedInput:
    node, where = part, scope
    while isinstance(node, Link | Figure) and not _cited(node):
        ((node, where),) = node.parts(where)
    submitted, origin = "", "a fixed value"
    if isinstance(node, Reading):
        cell: Decimal = node.raw(where)
        submitted = cell.typed if isinstance(cell, Converted) else plain(cell)
        origin = "as submitted"
        origin += f", for {where.place}" if isinstance(where, Cells) and where.place else ""
    elif isinstance(node, Assumed):
        low, high = node.span(where)
        origin = f"assumed, within {plain_range(low, high)}"
    elif isinstance(node, Figure):
        origin = (
            f"{node.reference}, as reported" if isinstance(node, AsReported) else node.reference
        )
    elif isinstance(node, Applied):
        origin = "calculated"
    used = brief(part.value(scope))
    return WorkedInput(symbol, submitted, used, part.unit, origin)
