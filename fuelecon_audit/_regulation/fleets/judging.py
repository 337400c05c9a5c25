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
from ..measures import CREE, Rate
from .targets import SUPERSEDED

_EDITION = "2024"
# The report on this model year fell due after the rescission took effect.
_FIRST_RESCINDED = 2025
RESCINDED = (
    "The rescission of the greenhouse gas rules in April 2026 may reach this model year, so its "
    "CO2 results are arithmetic under the former text, and no claim about compliance."
)


def caveat_for(rate: Rate, year: int) -> str:
    return RESCINDED if rate is CREE and year >= _FIRST_RESCINDED else ""


def judge_value(
    name: str,
    quantity: Quantity,
    row: Row,
    formula: Formula,
    permitted: Iterable[tuple[Formula, str]] = (),
    candidates: Callable[[], Iterable[Candidate]] = tuple,
    caveats: Sequence[str] = (),
) -> Check:
    caveat = " ".join(filter(None, caveats))
    later_law = tuple(each for each in (SUPERSEDED, RESCINDED) if each in caveats)
    plan = make_plan(formula, NOWHERE, permitted, caveat, edition=_EDITION, later_law=later_law)
    reported = row.values.get(quantity.column)
    return judge(name, quantity, row, plan, NOWHERE, reported, lambda *_: candidates())


def judged(check: Check, formula: Formula) -> Judged:
    name = f"the {check.trail.quantity.title} of {name_of(check)}"
    return Judged(check.trail.cell, formula, NOWHERE, check.status, name)
