"""One test, or one phase of one, with the figures that it draws from other rows."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import Any

import attrs

from ..._engine.binding import Plan
from ..._engine.reliance import claim_in
from ..._model import rules
from ..._model.checks import NO_BASIS
from ..._model.columns import POLLUTANTS
from ..._model.formulas import Blocked, Formula
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..fuel_batches.properties import Batch
from .planning import Calculation
from .quantities import TEST_MPG

NO_LINKS: Mapping[str, Formula] = MappingProxyType({})
_NO_PHASES: Mapping[str, EmissionTest] = MappingProxyType({})


@attrs.define(eq=False)
class EmissionTest:
    id: str
    row: Row
    values: Mapping[str, Any]
    """The row's cells, and those that the other rows of the same test share with it."""
    links: Mapping[str, Formula] = NO_LINKS
    batch: Batch | None = None
    calculation: Calculation | Obstacle | None = None
    """An obstacle when nothing can be calculated; None only until the test is assembled."""
    phases: Mapping[str, EmissionTest] = _NO_PHASES
    phase: str | None = None
    pollutants: Collection[str] = tuple(POLLUTANTS)
    """Those of its fuel."""
    conflict: Obstacle | None = None
    """A cell on which the rows of one test disagree."""

    def get(self, name: str) -> Any:
        value = self.values.get(name)
        return None if type(value) is Obstacle else value

    def claim(self, name: str) -> Any:
        """Return what any of its rows claims in this column."""
        if name not in self.values:
            return None
        return next(filter(None, (claim_in(part.row, name) for part in self.with_phases)), None)

    @property
    def unusable(self) -> Obstacle | None:
        """Why nothing of it can be checked."""
        return self.row.unusable or self.conflict

    @property
    def fuel(self) -> str | None:
        return (
            self.calculation.owner.fuel.name if isinstance(self.calculation, Calculation) else None
        )

    @property
    def unknown_fuel(self) -> Obstacle | None:
        """Why nobody knows its fuel: no plugin claims the name, or its plugin did not load."""
        why = self.calculation
        if isinstance(why, Obstacle) and why.code in (rules.NO_PLUGIN, rules.PLUGIN_FAILED):
            return why
        return None

    @property
    def with_phases(self) -> tuple[EmissionTest, ...]:
        return (self, *self.phases.values())

    @property
    def mpg(self) -> Decimal | None:
        """As recomputed or, failing that, as reported."""
        return self.recomputed(TEST_MPG) or self.reported(TEST_MPG)

    def reported(self, quantity: Quantity) -> Decimal | None:
        value: Decimal | None = self.get(quantity.column)
        return value

    def plan(self, quantity: Quantity) -> Plan:
        calculation = self.calculation
        if type(calculation) is Calculation:
            return calculation.plans[quantity]
        assert isinstance(calculation, Obstacle)
        return Plan(Blocked(obstacle=calculation), NO_BASIS)

    def recomputed(self, quantity: Quantity) -> Decimal | None:
        """None when it could only be screened, or not calculated at all."""
        plan = self.plan(quantity)
        return None if plan.assumed else plan.formula.attempt(self)
