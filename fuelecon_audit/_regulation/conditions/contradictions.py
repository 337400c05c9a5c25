"""Tables that contradict each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model.checks import Check, Status
from ..._model.formulas import Fixed, apply
from ..._model.notices import Notice
from ..._model.numbers import ZERO, plain
from ..._model.rows import Cell, Row
from ..._model.text import listed
from ..emission_tests.record import EmissionTest
from ..five_cycle.vehicle import Vehicle
from ..fleets.grouping import Fleets
from ..fleets.model_types import FleetModelType
from ..fleets.quantities import STATED
from ..measures import MPG
from ..model_types.sales import Node, SalesTree
from ..model_types.table import name_of
from ..road_load.weights import equivalent_test_weight, inertia_class
from .quantities import (
    FAR_FROM_SALES,
    ONE_MPG,
    PROJECTION,
    TWO_PRODUCTIONS,
    WEIGHT,
)
from .relied import Relied

# Between production and projected sales, as shares of the larger.
_FAR, _VERY_FAR = Decimal("0.25"), Decimal("0.8")
_FEW = Decimal(1000)


def check(audit: Audit) -> Iterator[Check | Notice]:
    relied, tree = audit[Relied], audit[SalesTree]
    for base_level in tree.base_levels.values():
        yield from (where_it_matters(each, relied.has_averages) for each in _weights_in(base_level))
    if relied.has_labels:
        yield from filter(None, map(_projection_against_production, audit.submission.rows("sales")))
    rows = audit.submission.rows("production")
    if any(not row.table.published for row in rows):
        members = [each for each in audit[Fleets].model_types if not each.fault]
        for found in (*_against_sales(members, tree), *_with_two_mpg(members)):
            yield where_it_matters(found, relied.has_fleets)


def _tested_weights(vehicles: Iterable[Vehicle]) -> set[Decimal]:
    tests = (test for vehicle in vehicles for test in vehicle.tests)
    return set(filter(None, map(_weight_of, tests)))


def _weight_of(test: EmissionTest) -> Decimal | None:
    weight: Decimal | None = test.get("test_weight")
    curb = test.get("curb_weight")
    if weight or not curb:
        return weight
    return apply(equivalent_test_weight, Fixed(number=curb)).attempt()


def _class_of(row: Row) -> Decimal | None:
    weight = row.get("test_weight")
    stated: Decimal | None = row.get("inertia_weight")
    return stated or (weight and inertia_class.function(weight))


def _weights_in(base_level: Node) -> Iterator[Check]:
    """A base level is one weight class. A test may stand for a lighter vehicle of that class."""
    stated = set(filter(None, map(_class_of, base_level.rows)))
    if not stated:
        return
    of_the_level = _tested_weights(base_level.vehicles)
    for node in (each for each in base_level.descendants() if not each.children):
        own = _tested_weights(node.vehicles)
        tested = own or of_the_level
        classes = {inertia_class.function(weight) for weight in tested} or {max(stated)}
        for row in node.rows:
            inertia, weight = _class_of(row), row.get("test_weight")
            is_heavier = weight and own and weight > max(own)
            if is_heavier or (inertia and inertia not in classes):
                others = "its tests ran at" if tested else "another row of its base level has"
                yield _wrong_weight(row, f"{others} {_pounds(tested or classes)}")


def _wrong_weight(row: Row, others: str) -> Check:
    column = "test_weight" if row.get("test_weight") else "inertia_weight"
    finding = f"Its {column.replace('_', ' ')} is {_pounds([row.get(column)])}, and {others}."
    return unmet(WEIGHT, name_of(row), Cell(row, column), finding, Status.DISCREPANCY)


def _pounds(weights: Iterable[Decimal]) -> str:
    return f"{listed(f'{weight:,.0f}' for weight in sorted(weights))} lb"


def _against_sales(members: Sequence[FleetModelType], tree: SalesTree) -> Iterator[Check]:
    by_node: dict[tuple[Node, int], list[FleetModelType]] = defaultdict(list)
    for member in members:
        if member.node:
            by_node[member.node, member.year].append(member)
    # A row of sales that names no model type may belong to any of them.
    can_be_added_up = "" not in tree.model_types
    for (node, _), own in by_node.items():
        own.sort(key=_largest_first)
        sales = [row for row in tree.rows(node, own[0].fuel) if row.table.kind == "sales"]
        if sales and can_be_added_up and (found := _production_against(sales, own)):
            yield found
        classes = set(filter(None, map(_class_of, sales)))
        classes = classes or set(map(inertia_class.function, _tested_weights(node.vehicles)))
        for member in own:
            if classes and _class_of(member.row) not in (None, *classes):
                yield _wrong_weight(member.row, f"its sales and tests give {_pounds(classes)}")


def _largest_first(member: FleetModelType) -> tuple[Decimal, Decimal]:
    return -member.production(MPG), member.footprint.area.attempt() or ZERO


def _production_against(sales: Sequence[Row], members: Sequence[FleetModelType]) -> Check | None:
    name, cell = members[0].id, Cell(members[0].row, "production")
    built = sum((member.production(MPG) for member in members), ZERO)
    actual = [row.get("actual_production") for row in sales]
    if None not in actual:
        if built == sum(actual):
            return None
        finding = f"Its production is {built:,}, and its rows of sales add up to {sum(actual):,}."
        return unmet(TWO_PRODUCTIONS, name, cell, finding, Status.DISCREPANCY, [sum(actual)])
    weight = sum((row.get("actual_production") or row.get("sales") or ZERO for row in sales), ZERO)
    # With one configuration, no weight can change its value, so only a gross gap matters.
    node = members[0].node
    is_weighted = node is not None and any(
        len(each.rows) > 1 for each in (node, *node.children.values())
    )
    if abs(built - weight) <= (_FAR if is_weighted else _VERY_FAR) * max(built, weight):
        return None
    finding = (
        f"Its production is {built:,}, but the sales by which its tests are averaged add up to "
        f"{weight:,}."
    )
    return unmet(FAR_FROM_SALES, name, cell, finding, about=[weight])


def _projection_against_production(row: Row) -> Check | None:
    """A label is weighted by the projection, whatever was built."""
    projected, built = row.get("sales"), row.get("actual_production")
    if projected is None or built is None:
        return None
    if abs(built - projected) <= max(_VERY_FAR * max(built, projected), _FEW):
        return None
    finding = f"Its projected sales are {projected:,}, and {built:,} were built."
    return unmet(PROJECTION, name_of(row), Cell(row, "sales"), finding, about=[built])


def _with_two_mpg(members: Sequence[FleetModelType]) -> Iterator[Check]:
    column = STATED[MPG].column
    stated: dict[tuple[int, str, object], dict[Decimal, Row]] = defaultdict(dict)
    for member in members:
        # Cars and trucks of one model type are averaged apart: 600.510-12(b)(2)(i).
        place = (member.year, member.id, member.elections.curves.is_truck)
        if mpg := member.row.get(column):
            stated[place].setdefault(mpg, member.row)
    for (_, name, _), rows in stated.items():
        if len(rows) > 1:
            finding = f"Its rows of production give {listed(map(plain, sorted(rows)))} mpg."
            yield unmet(ONE_MPG, name, Cell(rows[max(rows)], column), finding)
