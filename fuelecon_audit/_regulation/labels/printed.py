"""A label as it is printed. A submission's rows and every sheet of the Guide fill this record."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import attrs

from ..._engine.onward import Judged
from ..._engine.what_if import replacing
from ..._model.checks import FLAGGED, Check, Status
from ..._model.formulas import NOWHERE, Cells, Formula, Reading
from ..._model.fuels import Fuel
from ..._model.numbers import ONE
from ..._model.quantities import Quantity
from ..._model.rows import Cell, Row
from .lowering import allow_freely, is_voluntary
from .modes import Modes


@attrs.define(eq=False, kw_only=True)
class PrintedLabel:
    """One model type on one fuel: what is reported, and the verdict on each value."""

    row: Row
    cells: Cells
    fuel: Fuel | None
    model_year: int | None
    is_plug_in: bool = False
    judge: Callable[[Quantity], Check] | None = None
    """Sets any value beside its formula, though `compared` may not have it yet."""
    from_tests: Callable[[Quantity], Formula] | None = None
    """Gives any value's formula, where the label's tests are known."""
    modes: Callable[[], Modes] | None = None
    """Gives a plug-in hybrid's two modes, if this label has the composites of them."""
    compared: dict[str, Check] = attrs.field(factory=dict, init=False)
    """Each value beside its formula, by the name of its quantity."""
    has_lowered: bool = attrs.field(default=False, init=False)
    """Whether any of those is permitted, as a lowered one is."""
    checks: dict[str, Check] = attrs.field(factory=dict, init=False)
    """The final verdicts. Only `judge_label` writes these three, and each verdict once."""

    def reported(self, quantity: Quantity) -> Decimal | None:
        value = self.cells.values.get(quantity.column)
        return value if isinstance(value, Decimal) else None

    def status(self, quantity: Quantity) -> Status:
        """Return the verdict. A lowered value is permitted: its conditions are judged apart."""
        if self.judge is None or quantity.column not in self.cells.values:
            return Status.COMPUTED
        return allow_freely(self.judge(quantity)).status

    def onward(self, quantity: Quantity, formula: Formula, exact: bool = True) -> Formula:
        """Return what the label's other values are calculated from, in place of this formula."""
        cell, name = Cell(self.row, quantity.column), f"the {quantity.title}"
        looks: dict[str, Any] = {"symbol": quantity.title.capitalize(), "unit": quantity.unit}
        judged = Judged(cell, formula, NOWHERE, self.status(quantity), name)
        return judged.onward(exact=exact and cell.value is not None, **looks)

    def unquestioned(self, quantity: Quantity, usual_step: Decimal = ONE) -> Formula | None:
        """Return the reported value, unless it is a finding: that would be accused twice."""
        check = self.checks.get(quantity.name)
        if self.reported(quantity) is None or (check and check.status in FLAGGED):
            return None
        return Reading(
            name=quantity.column, symbol=quantity.title, unit=quantity.unit, usual_step=usual_step
        )

    def corrected(self, formula: Formula) -> Formula | None:
        """Return a formula of the label's cells with the wrong ones put right, if it has any."""
        wrong = (c for c in self.compared.values() if c.status is Status.DISCREPANCY)
        if all(map(is_voluntary, wrong)):
            return None
        right: dict[Cell, Decimal] = {}
        for check in self.compared.values():
            if value := _put_right(check, right):
                right[check.trail.cell] = value
        changed = replacing(right).formula(formula, self.cells) if right else formula
        return None if changed is formula else changed


def _put_right(check: Check, earlier: Mapping[Cell, Decimal]) -> Decimal | None:
    """Return what a value should be, if it is wrong or only agrees with earlier ones that are."""
    formula, scope = check.trail.formula, check.trail.scope
    if check.status is Status.DISCREPANCY:
        return None if is_voluntary(check) else check.recomputed
    if formula is None or check.status not in (Status.MATCH, Status.WITHIN_ROUNDING):
        return None
    changed = replacing(earlier).formula(formula, scope)
    return None if changed is formula else changed.attempt(scope)
