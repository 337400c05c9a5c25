"""Batches of fuel: their properties as stated, or determined once from their analysis."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from ..._engine.binding import Binder, Plan, make_plan, reading
from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model import rules
from ..._model.columns import Column
from ..._model.formulas import Blocked, Cells, Figure, Formula, ObstructedError, blocked, missing
from ..._model.fuels import Case
from ..._model.rows import Obstacle, Row
from ..._model.text import key


@attrs.frozen(eq=False)
class BatchProperties:
    """What batches of one fuel with the same columns filled in have in common."""

    given: frozenset[str]
    choices: Mapping[str, object]
    stated: Mapping[str, Formula]
    determined: Mapping[str, Plan]


@attrs.define(eq=False)
class Batch:
    id: str
    row: Row
    owner: Owner
    cells: Cells
    properties: BatchProperties
    links: Mapping[str, Formula]
    """What its tests use: each property as stated or, failing that, as determined."""
    fuel_as_written: str = ""


class Period(NamedTuple):
    edition: str
    model_year: int | None


class BatchMaker:
    def __init__(self, audit: Audit) -> None:
        self._known: dict[object, BatchProperties] = {}

    def make(
        self,
        name: str,
        row: Row,
        owner: Owner,
        written: str,
        values: Mapping[str, Any],
        period: Period,
    ) -> Batch:
        columns = {c.name: c for c in owner.fuel.columns if c.batch}
        if row.table.kind == "fuel_batches":
            cells = Cells(values, place=f"batch {name}", row=row)
        else:
            cells = Cells(values)  # every test that has these properties shares them
        given = tuple(name for name in columns if name in values)
        choices = {name: values[name] for name in given if columns[name].selects}
        identity = (owner, written, period, given, *choices.values())
        if identity not in self._known:
            case = Case(
                fuel=owner.fuel.name,
                fuel_as_written=key(written),
                edition=period.edition,
                model_year=period.model_year,
                given=frozenset(given),
                choices={n: v for n, v in choices.items() if not isinstance(v, Obstacle)},
            )
            self._known[identity] = _properties(owner, case, columns, cells)
        properties = self._known[identity]
        formulas = {name: plan.formula for name, plan in properties.determined.items()} | {
            **properties.stated
        }
        links = {name: Figure(formula=formula, scope=cells) for name, formula in formulas.items()}
        return Batch(name, row, owner, cells, properties, links, key(written))


def unusable_batch(name: str, row: Row, owner: Owner, obstacle: Obstacle) -> Batch:
    """A batch whose every property is this obstacle, so that it costs only what needs one."""
    links = {c.name: Blocked(obstacle=obstacle) for c in owner.fuel.columns if c.batch}
    return Batch(name, row, owner, Cells({}), BatchProperties(frozenset(), {}, {}, {}), links)


def _properties(
    owner: Owner, case: Case, columns: Mapping[str, Column], cells: Cells
) -> BatchProperties:
    numbers = {name: column for name, column in columns.items() if column.kind == "number"}
    stated = {name: reading(column) for name, column in numbers.items() if name in case.given}

    def measured(name: str) -> Formula:
        # (g)(3) rounds what goes into the fuel economy equation, not the analysis itself.
        if name not in numbers:
            return undeclared(owner, name)
        if name not in stated:
            return missing(name)
        as_stated = stated[name]
        return attrs.evolve(as_stated, step=None, usual_step=as_stated.step or as_stated.usual_step)

    try:
        answers = owner.ask("fuelecon_fuel_properties", case=case)
    except ObstructedError as error:
        failed = make_plan(Blocked(obstacle=error.obstacle), cells)
        unstated = {name: failed for name in numbers if name not in stated}
        return BatchProperties(
            case.given, case.choices, stated, unstated or dict.fromkeys(numbers, failed)
        )
    determined: dict[str, Plan] = {}
    for determinations, plugin in answers:
        binder = Binder(measured, case.edition, plugin.name if plugin.third_party else "")
        for each in determinations:
            column = numbers.get(each.name)
            formula: Formula = undeclared(owner, each.name)
            if column is not None:
                formula = attrs.evolve(
                    binder.bind(each.equation),
                    symbol=column.symbol or column.name,
                    step=column.step or each.equation.step,
                    usual_step=column.usual_step,
                )
            if each.name not in determined and not any(o.missing for o in formula.obstacles(cells)):
                determined[each.name] = make_plan(
                    formula, cells, plugin=plugin.name, fuel=owner.fuel.name, edition=case.edition
                )
    return BatchProperties(case.given, case.choices, stated, determined)


def undeclared(owner: Owner, name: str, of_batch: bool = True) -> Formula:
    return blocked(
        rules.PLUGIN_FAILED,
        f"The plugin {owner.plugins[0].name} uses {name}, which it does not declare as a "
        f"column of numbers{' with batch=True' if of_batch else ''}.",
    )
