"""The verdict on one value of the year-end report."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..._engine.binding import make_plan
from ..._engine.causes import Candidate
from ..._engine.onward import Judged
from ..._engine.verdict import judge
from ..._model.checks import Check, name_of
from ..._model.formulas import NOWHERE, Formula
from ..._model.quantities import Quantity
from ..._model.rows import Row

_EDITION = "2024"


def judge_value(
    name: str,
    quantity: Quantity,
    row: Row,
    formula: Formula,
    permitted: Iterable[tuple[Formula, str]] = (),
    candidates: Callable[[], Iterable[Candidate]] = tuple,
    caveats: Sequence[str] = (),
    later_law: str = "",
) -> Check:
    caveat = " ".join(filter(None, (*caveats, later_law)))
    plan = make_plan(formula, NOWHERE, permitted, caveat, edition=_EDITION, later_law=later_law)
    reported = row.values.get(quantity.column)
    return judge(name, quantity, row, plan, NOWHERE, reported, lambda *_: candidates())


def judged(check: Check, formula: Formula) -> Judged:
    name = f"the {check.trail.quantity.title} of {name_of(check)}"
    return Judged(check.trail.cell, formula, NOWHERE, check.status, name)
