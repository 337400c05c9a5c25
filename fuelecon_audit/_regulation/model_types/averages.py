"""Averaging by projected sales, from a subconfiguration to a model type: 600.206 to 600.209."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import attrs

from ..._engine.topics import Audit
from ..._model import rules
from ..._model.formulas import (
    NOWHERE,
    Blocked,
    Figure,
    Fixed,
    Formula,
    Reading,
    blocked,
    missing,
    resting_on,
)
from ..._model.fuels import Fuel
from ..._model.numbers import ONE, TENTH, round_to
from ..._model.rows import Row
from ..._model.text import listed
from ..emission_tests.confirmatory import Confirmations
from ..five_cycle.alternatives import MOST_OMITTED, allowances
from ..five_cycle.choices import Choices
from ..five_cycle.vehicle import Vehicle
from ..measures import (
    CO2,
    CREE,
    MPG,
    OPTIONAL_CREE,
    SIDES,
    TEN_THOUSANDTH,
    Rate,
    Side,
    mean,
    subscripted,
)
from .pool import Pool, is_on
from .sales import Node, SalesTree

_CITATIONS = {
    "subconfiguration": ("600.206-12(a)(2)(ii)", "600.207-12(a)(2)(ii)"),
    "configuration": ("600.206-12(a)(2)(iii)", "600.207-12(a)(2)(iii)"),
    "base_level": ("600.208-12(a)(4)", "600.209-12(a)"),
    "model_type": ("600.208-12(b)", "600.209-12(b)"),
}


class Series(NamedTuple):
    """What is averaged: a side's 2-cycle value or, given a method, its 5-cycle value."""

    side: Side | None
    """None for the two cycles combined."""
    rate: Rate
    fuel: Fuel | None
    method: str = ""

    @property
    def source(self) -> str:
        if self.side is None:
            return "combined"
        return self.side.name if self.method else self.side.cycle

    @property
    def title(self) -> str:
        source = self.source.upper() if self.side and not self.method else self.source
        return f"{source} {self.rate.title}"


class Averages:
    def __init__(self, tree: SalesTree, choices: Choices, usual: Averages | None = None) -> None:
        """`usual` differs only in which tests it takes, and serves where those do not reach."""
        self._tree, self.choices, self._usual = tree, choices, usual
        nodes = (
            n
            for each in choices.omitted
            for n in ([each] if isinstance(each, Node) else tree.holding.get(each, ()))
        )
        self._changed = {above for node in nodes for above in node.lineage()}
        self._known: dict[tuple[Node, Series], Formula | None] = {}

    def of(self, node: Node, series: Series) -> Formula:
        if found := self.tested(node, series):
            return found
        if series.method and (tests := _tests_lacking(node, series)):
            return missing(tests)
        problem = (
            f"The {node.level.replace('_', ' ')} {node.name} has no data for its "
            f"{series.title}. Name a tested vehicle in the sales table."
        )
        return blocked(rules.RESTS_ON_UNKNOWN, problem)

    def tested(self, node: Node, series: Series) -> Formula | None:
        """None when nothing under the node was tested for it."""
        if self._usual and node.level != "model_type" and node not in self._changed:
            return self._usual.tested(node, series)
        if (node, series) not in self._known:
            formula = None if node in self.choices.omitted else self._average(node, series)
            self._known[node, series] = formula and Figure(
                formula=formula,
                unit=series.rate.unit,
                opaque=len(node.rows) > MOST_OMITTED and node.level != "model_type",
                # 600.208 rounds a model type's CO2 to the gram, and 600.210 asks for tenths.
                usual_step=ONE if (node.level, series.rate) == ("model_type", CO2) else None,
                **_of_level(node, series),
            )
        return self._known[node, series]

    def shares(self, node: Node, series: Series) -> dict[Node, Decimal]:
        """Sales fractions. Below a model type, untested children drop out of the total."""
        weights = self._tree.weights(node, series.fuel, self.choices.fleet)
        if node.level != "model_type":
            weights = {child: w for child, w in weights.items() if self.tested(child, series)}
        total = sum(weights.values())
        if not total:
            return dict.fromkeys(weights, ONE) if len(weights) == 1 else {}
        exact = {child: weight / total for child, weight in weights.items() if weight}
        if self.choices.fractions == "equal":
            return dict.fromkeys(exact, ONE / len(exact))
        if self.choices.fractions == "exact":
            return exact
        return {child: round_to(share, TEN_THOUSANDTH) for child, share in exact.items()}

    def _average(self, node: Node, series: Series) -> Formula | None:
        for row in self._tree.rows(node, series.fuel):
            if fault := self._tree.faults.get(row):
                return resting_on("a row of sales that cannot be used", fault)
        if self.choices.fleet and (unknown := _unknown_production(node)):
            return unknown
        changes = _of_level(node, series)
        title = f"{series.title} of the {node.level.replace('_', ' ')} {node.name}"
        if series.side is None and node.level in ("configuration", "subconfiguration"):
            city, highway = (self.tested(node, series._replace(side=s)) for s in SIDES)
            rule = self.choices.averaged(series.rate.combined)
            return mean(rule, [city, highway], node.name, **changes) if city and highway else None
        if node.level == "subconfiguration":
            vehicles = [each for each in node.vehicles if is_on(each, series.fuel)]
            values = [value for each in vehicles for value in self._of_vehicle(each, series)]
            if not vehicles:
                values = _stated(node, self._tree.rows(node, series.fuel), series)
            rule = self.choices.averaged(series.rate.mean)
            return mean(rule, values, title, **changes) if values[1:] else next(iter(values), None)
        shares = self.shares(node, series)
        if len(shares) < 2:
            return self.of(next(iter(shares)), series) if shares else None
        weights, inputs = self._tree.weights(node, series.fuel, self.choices.fleet), list[Formula]()
        counted_as = "built" if self.choices.fleet else "projected"
        for child, share in shares.items():
            inputs += [
                Figure(
                    formula=Fixed(number=share),
                    symbol=subscripted("f", child.path[-1]),
                    reference=f"its share of the vehicles: {weights[child]:,} {counted_as}",
                ),
                self.of(child, series),
            ]
        rule = self.choices.averaged(series.rate.by_sales)
        return mean(rule, inputs, title, **changes)

    def _of_vehicle(self, vehicle: Vehicle, series: Series) -> list[Formula]:
        """A vehicle that the sales table names is never dropped merely for lacking a value."""
        left_out = not self.choices.omitted.isdisjoint(vehicle.tests)
        if not series.method or series.side is None:
            values = vehicle.values(series.source, series.rate, self.choices, for_bags=False)
            return values if values or left_out else [_lacking(f"vehicle {vehicle.id}", series)]
        value = vehicle.five_cycle(series.side, series.rate, series.method, self.choices)
        if absent := [each.missing for each in value.obstacles(NOWHERE) if each.missing]:
            # 600.209 averages the configurations that have 5-cycle data, and most have none.
            if left_out or not vehicle.beyond_two_cycles:
                return []
            return [
                blocked(rules.RESTS_ON_UNKNOWN, f"The vehicle {vehicle.id} lacks {listed(absent)}.")
            ]
        symbol = subscripted(series.rate.symbol, vehicle.id)
        return [Figure(formula=value, symbol=symbol, unit=value.unit)]


def _unknown_production(node: Node) -> Formula | None:
    """Projected sales stand in for all of a level's production, or for none of it."""
    given = [row for row in node.rows if "actual_production" in row.values]
    if fault := next(filter(None, (row.fault("actual_production") for row in given)), None):
        return Blocked(obstacle=fault)
    if 0 < len(given) < len(node.rows):
        return missing(f"actual_production on every row of {node.name}")
    return None


def _tests_lacking(node: Node, series: Series) -> str:
    """Name the tests that a vehicle-specific value needs, where only two cycles were run."""
    names = [vehicle.id for vehicle in node.vehicles if is_on(vehicle, series.fuel)]
    cycles = "US06 test" if series.method == "modified" else "US06, SC03 and cold FTP tests"
    return f"the {cycles} of {listed(names, 'or', most=3)}" if names else ""


def _lacking(what: str, series: Series) -> Formula:
    problem = f"The {what} is tested, but has no {series.title}."
    return blocked(rules.RESTS_ON_UNKNOWN, problem)


def _of_level(node: Node, series: Series) -> dict[str, Any]:
    """What the level sets, whichever mean gives its value."""
    two_cycle, five_cycle = _CITATIONS[node.level]
    return {
        "symbol": _symbol(node, series),
        "step": _step(node, series),
        "citation": f"40 CFR {five_cycle if series.method else two_cycle}",
    }


def _symbol(node: Node, series: Series) -> str:
    name = next(filter(None, reversed(node.path)), "")
    return subscripted(f"{series.source.upper()} {series.rate.symbol}", name)


def _step(node: Node, series: Series) -> Decimal | None:
    if series.rate.of_test:
        return None
    if series.rate is MPG:
        return TEN_THOUSANDTH
    return ONE if node.level == "model_type" and series.rate in (CREE, OPTIONAL_CREE) else TENTH


def _stated(node: Node, own: Sequence[Row], series: Series) -> list[Formula]:
    """A value given in the sales table itself."""
    column = f"{series.source}_{series.rate.name}"
    cell = Reading(name=column, unit=series.rate.unit, step=TEN_THOUSANDTH)
    if series.fuel and series.fuel.metering:
        # 600.116 does not round a test's MPGe, so a stated one is only as exact as its digits.
        cell = Reading(name=column, unit=series.rate.unit, usual_step=TENTH)
    rows = [row for row in own if column in row.values]
    kin = ("city_mpg", "highway_mpg") if series.method else ("ftp_mpg", "hfet_mpg")
    if not rows and any(name in row.values for row in own for name in kin):
        return [_lacking(f"configuration {node.name}", series)]
    if len({row.values[column] for row in rows}) > 1:
        problem = f"The rows of sales for {node.name} give different values of {column}."
        return [blocked(rules.CONFLICT, problem)]
    return [Figure(formula=cell, scope=node.cells_of(row), unit=cell.unit) for row in rows[:1]]


class Suppositions:
    """The averages under each set of choices, made once."""

    def __init__(self, audit: Audit) -> None:
        self.tree = audit[SalesTree]
        self.under, self._pool = cache(self._averages), cache(Pool)
        self._audit, self.allowances = audit, cache(self._allowances)

    def pool(self, node: Node, fuel: Fuel | None) -> Pool:
        nodes = node.children.values() if node.level == "model_type" else (node,)
        return self._pool(tuple(nodes), fuel)

    def _allowances(self, pool: Pool, year: int | None) -> list[tuple[Choices, str]]:
        """Return each other way in which a pool may be averaged, with the reason."""
        return list(allowances(pool.vehicles, year, self._audit[Confirmations]))

    def _averages(self, choices: Choices) -> Averages:
        usual = attrs.evolve(choices, omitted=frozenset())
        return Averages(self.tree, choices, None if usual == choices else self.under(usual))
