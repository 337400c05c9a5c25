"""The value that goes onward: what later calculations take from one that has been judged."""

from __future__ import annotations

from decimal import Decimal
from typing import Any, NamedTuple

from .._model import rules
from .._model.checks import Status
from .._model.formulas import (
    AsReported,
    Blocked,
    Cells,
    Figure,
    Formula,
    Reading,
    Scope,
    Settled,
)
from .._model.rows import Cell, Obstacle


class Judged(NamedTuple):
    """A value, with the cell in which it is reported and the verdict on that."""

    cell: Cell
    formula: Formula
    scope: Scope
    status: Status
    name: str
    """Names it in a sentence, such as "test T-1"."""

    @property
    def recomputed(self) -> Decimal | None:
        """None when it can only be screened, or not calculated at all."""
        value = self.formula.attempt(self.scope)
        return None if value is None or self.formula.facts(self.scope).assumed else value

    def onward(self, carried: str = "carried-forward", exact: bool = True, **looks: Any) -> Formula:
        """Return the recomputed value, or the reported one where that is lawful or unverifiable.

        `carried` is the cause of a later value that follows a wrong reported one. Without `exact`,
        later values may have been calculated before this one was rounded. `looks` are the figure's
        symbol, unit, rounding and reference.
        """
        reported, recomputed = self.cell.value, self.recomputed
        # A discrepancy lacks a result only under a supposition, such as a test left out. Its
        # reported value is known to be wrong, so it may not stand in there either.
        if recomputed is None and self.status in (Status.INVALID, Status.DISCREPANCY):
            return Figure(formula=self.unknown, **looks)
        if reported is not None and recomputed is None:
            return self._as_reported(AsReported, exact, {"reference": self.name, **looks})
        if reported is not None and self.status is Status.PERMITTED:
            note = "A reported value that is permitted is used as it stands."
            return self._as_reported(Figure, exact, {"note": note, **looks})
        # A value that differs may differ by rounding, so its whole band goes onward with it.
        differs = reported is not None and self.status is not Status.MATCH
        # So does that of one which nobody stated, if it rests on a range such as <0.001.
        is_open = differs or (reported is None and self.formula.facts(self.scope).has_range)
        kind = Settled if exact and not is_open else Figure
        return kind(
            formula=self.formula,
            scope=self.scope,
            stands_for=self.cell,
            carried=carried if differs else "",
            **looks,
        )

    @property
    def unknown(self) -> Formula:
        """What stands in the way of later values, if this one cannot be had."""
        problem = f"It rests on {self.name}, which could not be calculated."
        beneath = sorted(self.formula.obstacles(self.scope), key=lambda each: not each.invalid)
        because = next(iter(beneath), None)
        return Blocked(obstacle=Obstacle(rules.RESTS_ON_UNKNOWN, problem, because=because))

    def _as_reported(self, kind: type[Figure], exact: bool, looks: dict[str, Any]) -> Formula:
        cell: Formula = Reading(name=self.cell.column, usual_step=looks.get("step"))
        scope = Cells.of(self.cell.row)
        if exact:
            cell = Settled(formula=cell, scope=scope)
        return kind(formula=cell, scope=scope, stands_for=self.cell, **looks)


def reported_in(cell: Cell, formula: Formula) -> Formula:
    """Return the formula, marked with the cell that reports it, if that is filled in.

    Its value stays the same. The mark lets a what-if ask what a wrong one there would lead to.
    """
    if cell.value is None:
        return formula
    return Figure(formula=formula, symbol=formula.symbol, unit=formula.unit, stands_for=cell)
