"""The `labels` table: each average and label value, from the tests up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial

import attrs

from ..._engine.binding import make_plan
from ..._engine.causes import Candidate, IfFilled
from ..._engine.topics import Audit
from ..._engine.verdict import judge, obstructed
from ..._model import rules
from ..._model.formulas import NOWHERE, Formula
from ..._model.fuels import Fuel
from ..._model.quantities import Calculated
from ..._model.results import Check, Notice
from ..._model.rows import Obstacle, Row
from ..._model.text import quoted
from ..emission_tests.confirmatory import Confirmations
from ..five_cycle.alternatives import (
    allowances,
    averaging_mistakes,
    blank_year,
    by_best_sampling,
    each_test_omitted,
    five_cycle_mistakes,
)
from ..five_cycle.choices import Choices
from ..five_cycle.litmus import Litmus
from ..measures import Side
from ..model_types.averages import Suppositions
from ..model_types.pool import Pool
from ..model_types.sales import Node, SalesTree
from ..model_types.table import LEVELS, name_of
from .consistency import likeliest_fuel, with_screens
from .impact import with_effect
from .label import Label
from .lowering import Checks, allow_lowering
from .quantities import (
    GALLONS,
    GUZZLER_MPG,
    GUZZLER_TAX,
    LABEL_VALUES,
    PRINTED,
    PRINTED_CO2,
    UNROUNDED,
)

_USUAL = (*UNROUNDED.values(), *PRINTED.values())
_OF_MODEL_TYPES = (*PRINTED.values(), *PRINTED_CO2.values(), GALLONS, GUZZLER_MPG, GUZZLER_TAX)


class Labels:
    def __init__(self, audit: Audit) -> None:
        self._audit, self._suppositions = audit, audit[Suppositions]
        self._tree, self._allowances = audit[SalesTree], cache(self._find_allowances)
        self._placed = {row: self._place(row) for row in audit.submission.rows("labels")}
        self.labels = [each for each in self._placed.values() if isinstance(each, Label)]
        _name_apart(self.labels)

    def checks(self) -> Iterator[Check | Notice]:
        for row, label in self._placed.items():
            yield from (
                self._check(label) if isinstance(label, Label) else self._unplaced(row, label)
            )
        labeled = {label.node for label in self.labels}
        for name, nodes in self._tree.model_types.items():
            if name and not labeled.issuperset(nodes):
                message = f"The model type {name} has sales, but no row in a labels table."
                yield Notice(rules.NOT_EVALUATED, message)

    def _place(self, row: Row) -> Label | Obstacle:
        fuel = self._tree.fuel_of(row)
        if fault := row.unusable or ("fuel" in row.values and row.lacks("fuel")):
            return fault
        if not self._tree.model_types:
            return Obstacle(rules.MISSING_INPUT, "", missing="a sales table")
        path = _path(row)
        nodes = self._tree.find(row.get("manufacturer"), row.get("model_type"), path)
        if len(nodes) == 1:
            (node,) = nodes
            if node.maker:
                row.values.setdefault("manufacturer", node.maker)
            return Label(node.name, row, node, fuel or self._usual_fuel(node), self._suppositions)
        name = "/".join(path) or row.get("model_type") or name_of(row)
        whose = f" for {row.get('manufacturer')}" if row.get("manufacturer") else ""
        cure = self._tree.near.sentence(name) or " Add it there, or correct the name."
        problem = f"{quoted(name)} is not in the sales table{whose}.{cure}"
        if nodes:
            problem = f"several manufacturers have {quoted(name)}. Fill in manufacturer."
        return Obstacle(rules.BAD_REFERENCE, problem, row.source())

    def _usual_fuel(self, node: Node) -> Fuel | None:
        """That of its own vehicles or else of its base levels', and a conventional one first."""
        fuels = [vehicle.fuel for vehicle in node.vehicles] + [
            self._tree.fuels[r] for r in node.rows
        ]
        if not any(fuels):
            fuels = [vehicle.fuel for vehicle in self._suppositions.pool(node, None).vehicles[:50]]
        return min(filter(None, fuels), key=lambda fuel: not fuel.litmus_test, default=None)

    def _unplaced(self, row: Row, fault: Obstacle) -> Iterable[Check]:
        quantities = [q for q in LABEL_VALUES if q.column in row.values] or PRINTED.values()
        checks = {
            q.name: obstructed(name_of(row), q, row, [fault], None, row.get(q.column))
            for q in quantities
        }
        fuel = self._tree.fuel_of(row) or likeliest_fuel(row, self._audit.registry)
        return with_screens(checks, row, fuel, row.get("model_year")).values()

    def _check(self, label: Label) -> Iterator[Check | Notice]:
        row = label.row
        quantities = [q for q in LABEL_VALUES if q.column in row.table.headers] or _USUAL
        ways = label.pool.samplings if row.get("method") != "derived" else [""]
        judged = by_best_sampling(
            ways,
            lambda way: [
                self._judge(label.supposing(Choices(sampling=way)), q) for q in quantities
            ],
        )
        # A wide table has columns that do not apply to every row, such as the tax for a truck.
        said = [
            c for c in judged if c.trail.quantity.column in row.values or c.recomputed is not None
        ]
        checks = {check.quantity: check for check in said or judged}
        checks = allow_lowering(checks, partial(_co2_rose, checks))
        fuel = label.fuel or likeliest_fuel(row, self._audit.registry)
        yield from map(with_effect, with_screens(checks, row, fuel, label.model_year).values())
        if method := row.get("method"):
            litmus = self._audit[Litmus]
            yield from litmus.check(label.id, row, label.pool.vehicles, method, label.model_year)

    def _find_allowances(self, pool: Pool, year: int | None) -> list[tuple[Choices, str]]:
        return list(allowances(pool.vehicles, year, self._audit[Confirmations]))

    def _judge(self, label: Label, quantity: Calculated[Label]) -> Check:
        usual, pool, year = label.choices, label.pool, label.model_year

        def value(choices: Choices) -> Formula:
            sampling = choices.sampling or usual.sampling
            return quantity.formula(label.supposing(attrs.evolve(choices, sampling=sampling)))

        def mistakes(*_: object) -> Iterator[Candidate | IfFilled]:
            if year is None:
                yield from blank_year(value, self._audit.model_years)
            as_filed = Choices(as_reported=pool.misreported)
            yield Candidate("carried-from-test", value(as_filed).attempt())
            yield from five_cycle_mistakes(value)
            yield from averaging_mistakes(value, usual)
            tests, nodes = pool.omissions
            yield from each_test_omitted(value, tests, usual)
            for node in nodes:
                without = value(Choices(omitted=frozenset({node})))
                yield Candidate("configuration-omitted", without.attempt(), node.name)
            for way in pool.samplings:
                other = quantity.formula(label.supposing(Choices(sampling=way)))
                yield Candidate("methods-mixed", other.attempt(), way)
            if quantity.opposite:
                yield Candidate("cycles-swapped", quantity.opposite(label).attempt())

        permitted = ((value(choices), why) for choices, why in self._allowances(pool, year))
        fuel = label.fuel and label.fuel.name
        plan = make_plan(quantity.formula(label), NOWHERE, permitted, fuel=fuel, model_year=year)
        reported = label.row.values.get(quantity.column)
        return judge(label.id, quantity, label.row, plan, NOWHERE, reported, mistakes)


def _path(row: Row) -> list[str]:
    """The level that a row names, or nothing for a model type. A base level has no label."""
    path = [row.get(level) or "" for level in LEVELS[1:]]
    while path and not path[-1]:
        path.pop()
    has_label = any(quantity.column in row.values for quantity in _OF_MODEL_TYPES)
    return [] if len(path) == 1 and has_label and row.get("model_type") else path


def _name_apart(labels: Sequence[Label]) -> None:
    """A label goes by its node's name, with its manufacturer or its fuel where that is needed."""
    by_name: dict[str, list[Label]] = defaultdict(list)
    for label in labels:
        by_name[label.id].append(label)
    for same in by_name.values():
        makers, seen = {label.node.maker for label in same}, set[Node]()
        for label in sorted(same, key=lambda each: not (each.fuel and each.fuel.litmus_test)):
            if len(makers) > 1 and label.node.maker:
                label.id += f" ({label.node.maker})"
            if label.node in seen and label.fuel:
                label.id += f" ({label.fuel.name})"
            seen.add(label.node)


def _co2_rose(checks: Checks, side: Side | None, lowered: Check) -> bool | None:
    """By this side's CO2 or, failing that, by the combined one."""
    for quantity in (PRINTED_CO2[side], PRINTED_CO2[None]):
        check = checks.get(quantity.name)
        if check and check.reported is not None and check.recomputed:
            return check.reported > check.recomputed
    return None
