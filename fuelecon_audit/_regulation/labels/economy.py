"""A label's mpg, as its consumption, range, cost and ratings take it."""

from __future__ import annotations

from ..._engine.onward import reported_in
from ..._model.checks import Status
from ..._model.formulas import Formula, apply
from ..._model.rows import Cell
from ..measures import MPG, SIDES, Side, combined_mpg
from .adjusted import adjusted
from .equations import on_label, ratio
from .label import Label
from .quantities import PRINTED, UNROUNDED


def printed_mpg(label: Label, side: Side | None = None) -> Formula:
    return label.printed.onward(PRINTED[side], on_label(_calculated(label, side)))


def unrounded_mpg(label: Label, side: Side | None = None) -> Formula:
    """Return it before the label's rounding. A lowered one was anything that rounds to it."""
    return label.printed.onward(PRINTED[side], _calculated(label, side), exact=False)


def lowered_by(label: Label, side: Side | None) -> Formula | None:
    """Return the printed mpg as a share of the calculated one, or None if they are the same."""
    mpg, own = unrounded_mpg(label, side), adjusted(label, side, MPG)
    if own.attempt() in (None, mpg.attempt()):
        return None
    return apply(ratio, mpg, own)


def _calculated(label: Label, side: Side | None) -> Formula:
    """A combined value that is left out or wrong follows a side that was lowered: 600.210-12(a)."""
    printed = label.printed
    if side is None and printed.status(PRINTED[None]) in (Status.COMPUTED, Status.DISCREPANCY):
        lowered = any(printed.status(PRINTED[each]) is Status.PERMITTED for each in SIDES)
        if lowered:
            return apply(combined_mpg, *(unrounded_mpg(label, each) for each in SIDES))
    return reported_in(Cell(label.row, UNROUNDED[side].column), adjusted(label, side, MPG))
