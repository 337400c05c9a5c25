"""What correcting a test or a model type does to its fleet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

import attrs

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


def add_effects(checks: list[Check], programs: Mapping[Program, str]) -> None:
    """Revise, in place, each discrepancy that a fleet rests on. `programs` names each fleet."""
    wrong = {
        check.trail.cell: index
        for index, check in enumerate(checks)
        if check.status is Status.DISCREPANCY
    }
    reach = Reach(wrong)
    resting: dict[Cell, list[tuple[str, list[_Result]]]] = defaultdict(list)
    for program, name in programs.items() if wrong else ():
        results = list(_results(program))
        for cell in reach.of(results[-1].formula):
            resting[cell].append((name, results))

    def size(cell: Cell) -> tuple[Decimal, int]:
        return -abs(checks[wrong[cell]].difference_percent or ZERO), wrong[cell]

    for rank, cell in enumerate(sorted(resting, key=size)):
        check, filed = checks[wrong[cell]], carrying([cell], reach)
        effects = [_effect(*fleet, filed) for fleet in resting[cell]] if rank < _MOST else []
        on_fleets = " ".join(sentence for sentence, _ in effects if sentence)
        if text := on_fleets if rank < _MOST else _UNKNOWN:
            before = check.impact or Impact(False, "")
            stake = Stake.FLEET if any(changes for _, changes in effects) else Stake.OTHER
            message = f"{before.message} {text}".strip()
            impact = Impact(before.changes_label, message, on_fleets, min(stake, before.stake))
            checks[wrong[cell]] = attrs.evolve(check, impact=impact)


def _results(program: Program) -> Iterator[_Result]:
    """The last of them, the credits, rests on all that the others do."""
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
