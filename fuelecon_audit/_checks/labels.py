"""The `sales` and `labels` tables: each average and label value, from the tests up."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from .._calculation import label_equations as eq
from .._calculation.averages import Averages
from .._calculation.binding import make_plan
from .._calculation.garage import Vehicles
from .._calculation.labels import Label
from .._calculation.sales import Node, SalesTree, sales_of
from .._calculation.trials import EmissionTest
from .._calculation.vehicles import Choices
from .._model import rules
from .._model.formulas import NOWHERE, Formula
from .._model.numbers import ONE, plain, round_to
from .._model.quantities import LABEL_QUANTITIES
from .._model.results import Basis, Check, Notice, Status
from .._model.rows import Obstacle, Row
from .._model.text import listed, quoted
from .._submission.schema import LEVELS
from .._submission.submission import Submission
from .alternatives import allowances, carried_from_tests, each_test_omitted, five_cycle_mistakes
from .causes import Candidate
from .confirmatory import Confirmations
from .litmus import check_method
from .verdict import Terms, judge, obstructed

PRINTED = ("label_city", "label_highway", "label_combined")
_UNROUNDED = ("city_mpg", "highway_mpg", "combined_mpg")
_MAY_BE_LOWERED = frozenset({*_UNROUNDED, *(q for q in LABEL_QUANTITIES if "label" in q)})


class LabelAudit:
    def __init__(
        self, submission: Submission, vehicles: Vehicles, confirmations: Confirmations
    ) -> None:
        self._sales, self._rows = submission.rows("sales"), submission.rows("labels")
        self._tree = SalesTree(self._sales, vehicles)
        self._vehicles, self._confirmations = vehicles, confirmations
        self._averages: dict[Choices, Averages] = {}
        found = ((row, self._tree.find(row)) for row in self._rows if not row.unusable)
        self.labels = [Label(row, node, self._with(Choices())) for row, node in found if node]

    def supposing(self, label: Label, choices: Choices) -> Label:
        return attrs.evolve(label, averages=self._with(choices))

    def checks(self) -> Iterator[Check | Notice]:
        yield from map(self._check_sales, self._sales)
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
        if self._sales and (names := self._unaveraged()):
            yield Notice(
                rules.NOT_AVERAGED,
                f"No row of sales names {listed(names)}, so their tests count in no average. "
                "Add any that belong to a submitted model type.",
            )

    def _unaveraged(self) -> list[str]:
        """Tested vehicles, and tests that name no vehicle. A dual-fuel vehicle counts as one."""
        named = {
            (vehicle.name, vehicle.configuration, vehicle.manufacturer)
            for node in self._tree.model_types.values()
            for vehicle in node.all_vehicles()
        }
        vehicles = [
            v.id
            for v in self._vehicles.vehicles
            if (v.name, v.configuration, v.manufacturer) not in named
        ]
        return vehicles + [f"the vehicle of test {test.id}" for test in self._vehicles.unplaced]

    def _with(self, choices: Choices) -> Averages:
        if choices not in self._averages:
            self._averages[choices] = Averages(self._tree, choices)
        return self._averages[choices]

    def _check_sales(self, row: Row) -> Check:
        name = _name(row)
        if fault := self._tree.faults.get(row):
            return obstructed(name, "sales_fraction", row, [fault])
        total = sales_of(self._tree.model_types[row.values["model_type"]].rows)
        share = round_to(row.values["sales"] / (total or 1), eq.TEN_THOUSANDTH)
        return Check(
            name,
            "sales_fraction",
            Status.COMPUTED,
            row,
            Basis(citation="40 CFR 600.208-12(b)(2)"),
            recomputed=share,
            code=rules.COMPUTED,
            finding=f"Its share of the model type's {total:,} projected sales is {plain(share)}.",
        )

    def _unplaced(self, row: Row) -> Iterator[Check]:
        name = _name(row)
        problem = f"{quoted(name)} is not in the sales table. Add it there, or correct the name."
        fault = Obstacle(rules.BAD_REFERENCE, problem, row.source())
        if not self._sales:
            fault = Obstacle(rules.MISSING_INPUT, "", missing="a sales table")
        for quantity in [q for q in LABEL_QUANTITIES if row.reported(q) is not None] or PRINTED:
            reported = row.get(f"reported_{quantity}")
            yield obstructed(name, quantity, row, [row.unusable or fault], None, reported)

    def _check_label(self, label: Label) -> Iterator[Check | Notice]:
        row, name = label.row, label.node.name
        columns = [q for q in LABEL_QUANTITIES if f"reported_{q}" in row.table.headers]
        checks = [self._judge(label, quantity) for quantity in columns or (*_UNROUNDED, *PRINTED)]
        # A wide table has columns that do not apply to every row, such as the tax for a truck.
        said = [
            check
            for check in checks
            if row.reported(check.quantity) is not None or check.status is not Status.NOT_CHECKED
        ]
        yield from said or checks
        vehicles = label.node.all_vehicles()
        method = row.get("method")
        if method and (found := check_method(name, row, vehicles, method, label.model_year)):
            yield found

    def _judge(self, label: Label, quantity: str) -> Check:
        def value(choices: Choices) -> Formula:
            return self.supposing(label, choices).formula(quantity)

        def mistakes(scope: object, quantity: str) -> Iterator[Candidate]:
            tests = tests_of(label.node)
            yield carried_from_tests(value, tests, Choices())
            yield from five_cycle_mistakes(value)
            yield from each_test_omitted(value, tests, Choices())
            for node in label.node.descendants():
                if node.level in LEVELS[2:] and node.path[-1]:
                    without = value(Choices(omitted=frozenset({node.path})))
                    yield Candidate("configuration-omitted", without.attempt(), node.name)
            for side, other in (("city", "highway"), ("ftp", "hfet")):
                for this, that in ((side, other), (other, side)):
                    if this in quantity:
                        swapped = label.formula(quantity.replace(this, that))
                        yield Candidate("cycles-swapped", swapped.attempt())

        vehicles = label.node.all_vehicles()
        others = list(allowances(vehicles, label.model_year, self._confirmations))
        for way in dict.fromkeys(way for vehicle in vehicles for way in vehicle.samplings[1:]):
            others.append((Choices(sampling=way), f"it takes the FTP as {way} (600.114-12(c))"))
        permitted = [(value(choices), reason) for choices, reason in others]
        formula = label.formula(quantity)
        fuels = [vehicle.fuel_name for vehicle in vehicles]
        plan = make_plan(formula, NOWHERE, permitted, fuel=next(iter(fuels), None))
        terms = Terms(
            rules.LABEL_DIFFERS,
            mistakes,
            coarsest=ONE if formula.step == eq.TEN_THOUSANDTH or "cree" in quantity else None,
            voluntary=quantity in _MAY_BE_LOWERED,
        )
        row = label.row
        return judge(label.node.name, quantity, row, plan, NOWHERE, row.reported(quantity), terms)


def tests_of(node: Node) -> list[EmissionTest]:
    return [test for vehicle in node.all_vehicles() for test in vehicle.tests]


def _name(row: Row) -> str:
    return "/".join(filter(None, map(row.get, LEVELS))) or str(row.source())
