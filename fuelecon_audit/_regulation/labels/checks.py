"""The `labels` table: each average and label value, from the tests up."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from ..._engine.binding import make_plan
from ..._engine.causes import Candidate, IfFilled
from ..._engine.topics import Audit
from ..._engine.verdict import judge, obstructed
from ..._model import rules
from ..._model.formulas import NOWHERE, Formula
from ..._model.quantities import Calculated
from ..._model.results import Check, Notice, Status
from ..._model.rows import Obstacle, Row
from ..._model.text import quoted
from ..emission_tests.confirmatory import Confirmations
from ..five_cycle.alternatives import (
    allowances,
    blank_year,
    carried_from_tests,
    each_test_omitted,
    five_cycle_mistakes,
)
from ..five_cycle.choices import Choices
from ..five_cycle.litmus import check_method
from ..model_types.averages import Averages
from ..model_types.sales import SalesTree
from ..model_types.table import LEVELS, name_of
from .label import Label
from .quantities import LABEL_VALUES, PRINTED, UNROUNDED


class Labels:
    def __init__(self, audit: Audit) -> None:
        self._rows, self._tree = audit.submission.rows("labels"), audit[SalesTree]
        self._audit, self._confirmations = audit, audit[Confirmations]
        self._averages: dict[Choices, Averages] = {}
        found = ((row, self._tree.find(row)) for row in self._rows if not row.unusable)
        self.labels = [Label(row, node, self._with(Choices())) for row, node in found if node]

    def supposing(self, label: Label, choices: Choices) -> Label:
        return attrs.evolve(label, averages=self._with(choices))

    def checks(self) -> Iterator[Check | Notice]:
        by_row = {label.row: label for label in self.labels}
        for row in self._rows:
            if row in by_row:
                yield from self._check_label(by_row[row])
            else:
                yield from self._unplaced(row)
        labelled = {label.node for label in self.labels}
        for node in self._tree.model_types.values():
            if node not in labelled and node.name:
                message = f"The model type {node.name} has sales, but no row in a labels table."
                yield Notice(rules.NOT_EVALUATED, message)

    def _with(self, choices: Choices) -> Averages:
        if choices not in self._averages:
            self._averages[choices] = Averages(self._tree, choices)
        return self._averages[choices]

    def _unplaced(self, row: Row) -> Iterator[Check]:
        name = name_of(row)
        problem = f"{quoted(name)} is not in the sales table. Add it there, or correct the name."
        fault = Obstacle(rules.BAD_REFERENCE, problem, row.source())
        if not self._tree.model_types:
            fault = Obstacle(rules.MISSING_INPUT, "", missing="a sales table")
        for quantity in [q for q in LABEL_VALUES if q.column in row.values] or PRINTED.values():
            reported = row.get(quantity.column)
            yield obstructed(name, quantity, row, [row.unusable or fault], None, reported)

    def _check_label(self, label: Label) -> Iterator[Check | Notice]:
        row, name = label.row, label.node.name
        columns = [q for q in LABEL_VALUES if q.column in row.table.headers]
        checks = [
            self._judge(label, quantity)
            for quantity in columns or (*UNROUNDED.values(), *PRINTED.values())
        ]
        # A wide table has columns that do not apply to every row, such as the tax for a truck.
        said = [
            check
            for check in checks
            if check.trail.quantity.column in row.values or check.status is not Status.NOT_CHECKED
        ]
        yield from said or checks
        vehicles = label.node.all_vehicles()
        method = row.get("method")
        if method and (found := check_method(name, row, vehicles, method, label.model_year)):
            yield found

    def _judge(self, label: Label, quantity: Calculated[Label]) -> Check:
        def value(choices: Choices) -> Formula:
            return quantity.formula(self.supposing(label, choices))

        def mistakes(*_: object) -> Iterator[Candidate | IfFilled]:
            if label.model_year is None:
                yield from blank_year(value, self._audit.model_years)
            tests = label.node.tests()
            yield carried_from_tests(value, tests, Choices())
            yield from five_cycle_mistakes(value)
            yield from each_test_omitted(value, tests, Choices())
            for node in label.node.descendants():
                if node.level in LEVELS[2:] and node.path[-1]:
                    without = value(Choices(omitted=frozenset({node.path})))
                    yield Candidate("configuration-omitted", without.attempt(), node.name)
            if quantity.opposite:
                yield Candidate("cycles-swapped", quantity.opposite(label).attempt())

        vehicles = label.node.all_vehicles()
        others = list(allowances(vehicles, label.model_year, self._confirmations))
        for way in dict.fromkeys(way for vehicle in vehicles for way in vehicle.samplings[1:]):
            others.append((Choices(sampling=way), f"it takes the FTP as {way} (600.114-12(c))"))
        permitted = [(value(choices), reason) for choices, reason in others]
        formula = quantity.formula(label)
        fuels = [vehicle.fuel_name for vehicle in vehicles]
        plan = make_plan(formula, NOWHERE, permitted, fuel=next(iter(fuels), None))
        reported = label.row.values.get(quantity.column)
        return judge(label.node.name, quantity, label.row, plan, NOWHERE, reported, mistakes)
