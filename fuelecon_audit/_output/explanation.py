"""A check's worked calculation, as plain text."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from .._model.checks import Check
from .._model.editions import in_force
from .._model.expressions import write, write_symbol
from .._model.formulas import Applied, Figure, Link, Reading, Scope
from .._model.numbers import brief, plain
from .._model.text import printable
from .._model.working import WorkedStep, is_assumed, symbols_of, trace, work_out
from .._words.checks import LOOKS, measured_from, subject
from .._words.items import decision_of

_MOST_IN_BRIEF = 24


def working_of(check: Check, most: int | None = None) -> list[WorkedStep]:
    trail, basis = check.trail, check.basis
    cite = partial(in_force, edition=basis.edition, model_year=basis.model_year)
    return [] if trail.formula is None else work_out(trail.formula, trail.scope, cite, most)


def explanation(check: Check, most: int | None = None) -> Iterator[str]:
    return map(printable, _lines(check, most))


def _lines(check: Check, most: int | None) -> Iterator[str]:
    basis = check.basis
    yield f"{subject(check)}: {LOOKS[check.status].label.lower()} {check.code or ''}".rstrip()
    about = {
        "": check.source,
        "fuel ": basis.fuel,
        "edition ": basis.edition,
        "plugin ": basis.plugin,
    }
    yield "  " + "; ".join(f"{label}{value}" for label, value in about.items() if value)
    for step in working_of(check, most):
        yield ""
        yield from (f"  {line}".rstrip() for line in _step(step))
    yield ""
    if check.neighbourhood:
        yield "  Fuel factors of the tests around it:"
        for name, factor in check.neighbourhood.factors:
            yield f"    {name}  {plain(factor)}" + ("  <- this test" if name == check.id else "")
    figures = {"Reported": check.reported, "Recomputed": check.recomputed}
    yield from (
        f"  {name:<11}{plain(value)}" for name, value in figures.items() if value is not None
    )
    if check.low is not None and check.high is not None:
        yield f"  {'Range':<11}{plain(check.low)} to {plain(check.high)}"
    yield from (
        f"  {text}" for text in (measured_from(check), check.message, decision_of(check)) if text
    )


def _step(step: WorkedStep) -> Iterator[str]:
    yield f"{step.title} ({step.citation})"
    if step.inputs:
        yield from _table_of_inputs(step)
    symbol = write_symbol(step.symbol)
    sides = (
        [write(step.expression), write(step.expression, numbers=True)]
        if step.expression is not None and step.expression.sign
        else []
    )
    rounded = f", rounded to {step.result}" if step.result != step.unrounded else ""
    for index, side in enumerate(dict.fromkeys([*sides, f"{step.unrounded}{rounded} {step.unit}"])):
        yield f"  {' ' * len(symbol) if index else symbol} = {side}"
    yield from (f"  {note}" for note in step.notes)


def _table_of_inputs(step: WorkedStep) -> Iterator[str]:
    rows = [(write_symbol(i.symbol), i.submitted, i.used, i.unit, i.origin) for i in step.inputs]
    rows.insert(0, ("Input", "Submitted", "Used", "Unit", "From"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))


def in_brief(check: Check) -> tuple[str, str]:
    """Return the last equation that does more than round, with its result, and then its inputs."""
    node, scope = check.trail.formula, check.trail.scope
    while isinstance(node, Figure | Link) or (
        isinstance(node, Applied) and _only_rounds(node, scope)
    ):
        ((node, scope),) = node.parts(scope)
    if not isinstance(node, Applied) or len(node.inputs) > _MOST_IN_BRIEF:
        return "", ""
    if node.attempt(scope) is None:
        return "", ""
    sides = [write_symbol(node.symbol)]
    with suppress(Exception):  # an equation may do what cannot be recorded
        sides.append(write(trace(node, scope)))
    equation = " = ".join(dict.fromkeys([*sides, brief(node.raw(scope))]))
    inputs = (
        f"{write_symbol(symbol)} = {brief(part.value(scope))}"
        + (" (assumed)" if is_assumed(part, scope) else "")
        for part, symbol in zip(node.inputs, symbols_of(node), strict=True)
    )
    return f"{node.equation.title}: {equation}", ", ".join(inputs)


def _only_rounds(node: Applied, scope: Scope) -> bool:
    if len(node.inputs) != 1 or isinstance(node.inputs[0], Reading) or node.attempt(scope) is None:
        return False
    return node.equation.function(value := node.inputs[0].value(scope)) is value


def has_working(check: Check) -> bool:
    formula, scope = check.trail.formula, check.trail.scope
    if formula is None or formula.attempt(scope) is None:
        return False
    return any(isinstance(node, Applied) for node, _ in formula.walk(scope))
