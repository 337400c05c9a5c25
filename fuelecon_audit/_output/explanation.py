"""A check's worked calculation, as plain text."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from .._model.checks import Check
from .._model.editions import in_force
from .._model.expressions import write, write_symbol
from .._model.formulas import Applied, Reading
from .._model.numbers import brief, plain
from .._model.text import printable
from .._model.working import WorkedStep, work_out
from .wording import LOOKS, decision_of, measured_from, subject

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
    rows = [(write_symbol(i.symbol), i.submitted, i.used, i.unit, i.origin) for i in step.inputs]
    rows.insert(0, ("Input", "Submitted", "Used", "Unit", "From"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows if step.inputs else ():
        yield "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))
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


def in_brief(check: Check, written: dict[object, str]) -> tuple[str, str]:
    """The last equation that takes inputs, and their values. `written` keeps the equations."""
    node, scope = check.trail.formula, check.trail.scope
    while node is not None and len(parts := node.parts(scope)) == 1:
        if isinstance(node, Applied) and isinstance(parts[0][0], Reading):
            break
        ((node, scope),) = parts
    if not isinstance(node, Applied) or node.inputs[_MOST_IN_BRIEF:] or node.attempt(scope) is None:
        return "", ""
    symbols = tuple(write_symbol(part.symbol or part.name) for part in node.inputs)
    values = (brief(part.value(scope)) for part in node.inputs)
    key = (node.equation.function, node.equation.title, node.symbol, symbols)
    if key not in written:
        step = work_out(node, scope, most=1)[-1]
        side = (
            f": {write_symbol(step.symbol)} = {write(step.expression)}"
            if step.expression is not None
            else ""
        )
        written[key] = step.title + side
    return written[key], ", ".join(map("{} = {}".format, symbols, values))


def has_working(check: Check) -> bool:
    formula, scope = check.trail.formula, check.trail.scope
    nodes = formula.walk(scope) if formula and formula.attempt(scope) is not None else ()
    return any(isinstance(node, Applied) for node, _ in nodes)
