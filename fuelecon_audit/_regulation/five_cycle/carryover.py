"""Tests on E0 that are carried into the fleets of model years 2027 to 2029: 40 CFR 600.117(b)."""

from __future__ import annotations

from decimal import Decimal as D

import attrs

from ..._engine.what_if import within_its_own_steps
from ..._host.registry import Registry
from ..._model.equations import equation
from ..._model.formulas import Figure, Fixed, Formula, Scope, apply
from ..._model.fuels import Fuel
from ..emission_tests.record import EmissionTest

YEARS_OF_CARRYOVER = 3

Carryover = tuple[str, D]
"""The older test fuel, and what its CO2 is divided by."""


@equation("40 CFR 600.117(b)", symbol="CO_2", unit="g/mi", step="0.01")
def _divided(measured: D, ratio: D) -> D:
    """CO2 on the older test fuel, as it would be on the newer one"""
    return measured / ratio


def carryover_in(year: int, registry: Registry) -> Carryover | None:
    fuels: list[Fuel] = [owner.fuel for owner in registry.owners]
    for fuel in fuels:
        if (
            fuel.carryover_ratio
            and fuel.usual_from
            and 0 <= year - fuel.usual_from < YEARS_OF_CARRYOVER
        ):
            return fuel.label_fuel, fuel.carryover_ratio
    return None


def carried_over(formula: Formula, test: EmissionTest, ratio: D) -> Formula:
    """Return a test's CREE with its CO2 divided, before that is deteriorated or rounded."""

    def change(node: Formula, scope: Scope) -> Formula:
        if node.name != "co2" or any(part.name == "co2" for part, _ in node.parts(scope)):
            return node
        divided = apply(
            _divided, attrs.evolve(node, step=None), Fixed(number=ratio, symbol="Ratio")
        )
        return Figure(formula=divided, scope=scope, name="co2", symbol=node.symbol, step=node.step)

    return within_its_own_steps(change).formula(formula, test)
