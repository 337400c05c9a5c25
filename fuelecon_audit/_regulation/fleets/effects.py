"""What correcting a test or a model type does to its fleet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..._engine.what_if import Reach, WhatIf, carrying
from ..._model.checks import Check, Impact, Status
from ..._model.formulas import NOWHERE, Figure, Formula
from ..._model.numbers import ZERO
from ..._model.quantities import Stake
from ..._model.rows import Cell
from ..._model.text import listed
from .programs import CafeProgram, Program

# Each effect costs a calculation of the whole fleet, so only the largest errors get one.
_MOST = 40
_UNKNOWN = "Its effect on the fleet was not worked out, because larger errors came first."


class _Result(NamedTuple):
    title: str
    formula: Formula
    unit: str
    """Empty where the title already says it."""


def on_fleets(
    checks: Iterable[Check], programs: Mapping[Program, str]
) -> Iterator[tuple[Check, Impact]]:
    """Yield the effect of each discrepancy that a fleet rests on. `programs` names each fleet."""
    wrong = {check.trail.cell: check for check in checks if check.status is Status.DISCREPANCY}
    if not wrong:
        return
    reach = Reach(wrong)
    resting: dict[Cell, list[tuple[str, list[_Result]]]] = defaultdict(list)
    for program, name in programs.items():
        results = list(_results(program))
        for cell in reach.of(results[-1].formula):
            resting[cell].append((name, results))
    largest_first = sorted(
        (check for cell, check in wrong.items() if cell in resting),
        key=lambda check: -abs(check.difference_percent or ZERO),
    )
    for check in largest_first[:_MOST]:
        filed = carrying([check.trail.cell], reach)
        effects = [_effect(*fleet, filed) for fleet in resting[check.trail.cell]]
        if text := " ".join(sentence for sentence, _ in effects if sentence):
            stake = Stake.FLEET if any(changes for _, changes in effects) else Stake.OTHER
            yield check, Impact(False, on_fleets=text, stake=stake)
    for check in largest_first[_MOST:]:
        yield check, Impact(False, on_fleets=_UNKNOWN)


def _results(program: Program) -> Iterator[_Result]:
    """The last of them rests on all that the others do."""
    average, unit = program.average, program.rate.unit
    if isinstance(program, CafeProgram) and average.facts(NOWHERE).assumed:
        average = program.unadjusted
    average, standard = Figure(formula=average), Figure(formula=program.standard)
    credits = program.credits(average, standard)
    if isinstance(program, CafeProgram):
        yield _Result("CAFE", average, unit)
        yield _Result("CAFE standard", standard, unit)
        yield _Result("credits", credits, "")
    else:
        yield _Result("average CREE", average, unit)
        if program.fleet.curves.displaced_by(program.rate):
            return
        yield _Result("CO2 standard", standard, unit)
        yield _Result("credits", credits, credits.unit)


def _effect(fleet: str, results: list[_Result], filed: WhatIf) -> tuple[str, bool]:
    """Return a sentence on what correcting the value does, and whether it changes anything."""
    changes, known = [], []
    for title, formula, unit in results:
        before, after = filed.value(formula), formula.attempt()
        if before is not None and after is not None:
            known.append(f"the {title} at {after:,}")
            if before != after:
                changes.append(f"the {title} from {before:,} to {after:,} {unit}".strip())
    if changes:
        return f"For the {fleet}, correcting it changes {listed(changes)}.", True
    return f"For the {fleet}, correcting it leaves {listed(known)}." if known else "", False
