"""A check's worked calculation, as plain text."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from .._model.editions import in_force
from .._model.expressions import write, write_symbol
from .._model.numbers import plain
from .._model.results import Check
from .._model.text import printable
from .._model.working import WorkedStep, work_out
from .wording import LOOKS, decision_of, subject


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
    yield from (f"  {text}" for text in (check.message, decision_of(check)) if text)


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
