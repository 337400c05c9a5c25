"""From the rows of `bags` to bags that know their fuel, and so their formulas."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from ..._engine.binding import Plan, make_plan
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import NO_BASIS
from ..._model.editions import default_edition
from ..._model.formulas import Blocked, Cells, Figure, Fixed, Formula
from ..._model.fuels import Case
from ..._model.numbers import ZERO, plain
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..._model.text import key, quoted
from ..fuel_batches.batches import FuelBatches
from .calculation import Calculation, Calculations

_NOTHING: tuple[Formula, str] = (Fixed(number=ZERO), "a mass below zero may be given as zero")


@attrs.frozen(eq=False)
class Bag:
    """The exhaust and air bags of one phase."""

    id: str
    row: Row
    cells: Cells
    calculation: Calculation | Obstacle

    def plan(self, quantity: Quantity) -> Plan:
        calculation = self.calculation
        if isinstance(calculation, Obstacle):
            return Plan(Blocked(obstacle=calculation), NO_BASIS)
        formula = calculation.formulas[quantity.name]
        is_negative = (formula.attempt(self.cells) or ZERO) < 0
        permitted = [_NOTHING] if is_negative else []
        if others := calculation.alternatives[quantity.name]:
            formula = Figure(
                formula=formula, scope=self.cells, alternatives=others, symbol=formula.symbol,
                unit=formula.unit, step=formula.step,
            )  # fmt: skip
        basis = {"fuel": calculation.case.fuel, "plugin": calculation.plugin}
        return make_plan(formula, self.cells, permitted, calculation.caveat, **basis)


def all_bags(audit: Audit) -> list[Bag]:
    rows = audit.submission.rows("bags")
    return list(_Assembly(audit).bags(rows)) if rows else []


class _Assembly:
    def __init__(self, audit: Audit) -> None:
        self._edition, self._batches = audit.options.edition, audit[FuelBatches]
        self._calculations = Calculations(audit.options.law)
        self._tests: dict[str, dict[str, Any]] = {}
        """What the rows of each test say of its fuel and its time."""
        for row in audit.submission.rows("tests"):
            said = self._tests.setdefault(row.get("test_id"), {})
            for name in ("fuel", "fuel_batch", "model_year", "edition", "cycle"):
                said[name] = said.get(name) or row.get(name)

    def bags(self, rows: Sequence[Row]) -> Iterator[Bag]:
        for row in rows:
            test_id, phase = row.get("test_id") or str(row.source()), row.get("phase")
            name = f"{test_id}/{phase}" if phase else test_id
            cells = Cells(row.values, place=f"the bags of {name}", row=row)
            fault = row.unusable or row.lacks("test_id") or row.fault("phase") or _exchanged(row)
            yield Bag(name, row, cells, fault or self._calculation(row))

    def _calculation(self, row: Row) -> Calculation | Obstacle:
        test = self._tests.get(row.values["test_id"], {})
        fuel = self._fuel(row, test)
        owner = fuel if isinstance(fuel, Obstacle) else self._batches.owner_of(fuel)
        if isinstance(owner, Obstacle):
            return owner
        year = test.get("model_year")
        case = Case(
            fuel=owner.fuel.name,
            fuel_as_written=key(str(fuel)),
            edition=self._edition or test.get("edition") or default_edition(year),
            model_year=year,
            cycle=test.get("cycle"),
            phase=row.get("phase"),
            given=frozenset(row.values),
        )
        return self._calculations.of(owner, case)

    def _fuel(self, row: Row, test: Mapping[str, Any]) -> str | Obstacle:
        own: str | Obstacle | None = row.values.get("fuel")
        of_test = test.get("fuel") or self._batches.fuel_of(test.get("fuel_batch", ""))
        owner_of = self._batches.owner_of
        if isinstance(own, str) and of_test and owner_of(own) != owner_of(of_test):
            problem = f"it is {quoted(own)} here and {quoted(of_test)} in tests. Correct one."
            return Obstacle(rules.CONFLICT, problem, row.source("fuel"))
        if fuel := own or of_test:
            return fuel
        if self._tests and not test:
            problem = (
                f"the test {quoted(row.values['test_id'])} is not in the tests table. "
                "Correct the name, or add the test."
            )
            return Obstacle(rules.BAD_REFERENCE, problem, row.source("test_id"))
        return Obstacle(rules.MISSING_INPUT, "", missing="fuel")


def _exchanged(row: Row) -> Obstacle | None:
    exhaust, air = row.get("co2_exhaust"), row.get("co2_air")
    if exhaust is None or air is None or air <= exhaust:
        return None
    problem = (
        f"the air holds more CO2 ({plain(air)}%) than the exhaust ({plain(exhaust)}%). "
        "The two bags may have been exchanged. Check both readings."
    )
    return Obstacle(rules.IMPOSSIBLE, problem, row.source("co2_air"), cell=air)
