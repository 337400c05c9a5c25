"""Tables that contradict each other, or themselves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, Status
from ..._model.formulas import Fixed, apply
from ..._model.notices import Notice
from ..._model.numbers import ZERO, plain
from ..._model.quantities import Condition
from ..._model.rows import Cell, Row
from ..._model.text import listed, loose, quoted
from ..emission_tests.record import EmissionTest
from ..five_cycle.vehicle import Vehicle
from ..fleets.grouping import Fleets
from ..fleets.model_types import FleetModelType
from ..fleets.quantities import STATED
from ..measures import MPG
from ..model_types.sales import Node, SalesTree
from ..model_types.table import name_of
from ..road_load.weights import equivalent_test_weight, inertia_class
from . import codes
from .relied import Relied

WEIGHT = Condition(
    "tested_weight", "weight", code=codes.WEIGHT_AT_ODDS, citation="40 CFR 600.208-12(a)",
    fails="the weight does not agree with the other tables",
    request="Correct the weight in whichever table is wrong.",
)  # fmt: skip
_BY_PRODUCTION = "40 CFR 600.510-12(b)(2)(ii)"
FAR_FROM_SALES = Condition(
    "actual_production", "production", code=codes.FAR_FROM_SALES, citation=_BY_PRODUCTION,
    fails="the production is far from the projected sales",
    request="Give the actual production of each configuration, where the production is far from "
    "the projected sales.",
)  # fmt: skip
TWO_PRODUCTIONS = Condition(
    "actual_production", "production", code=codes.FAR_FROM_SALES, citation=_BY_PRODUCTION,
    fails="the production is not the sum of its configurations'",
    request="Correct the production in whichever table is wrong.",
)  # fmt: skip
PROJECTION = Condition(
    "projection", "projected sales", code=codes.FAR_FROM_SALES, citation="40 CFR 600.208-12(a)(3)",
    fails="the projected sales are far from what was built",
    request="Send the basis of each sales projection that is far from what was built.",
)  # fmt: skip
ONE_MPG = Condition(
    "one_mpg", "stated fuel economy", code=codes.STATED_AT_ODDS, citation="40 CFR 600.510-12(b)(2)",
    fails="the model type is stated with more than one mpg",
    request="Give each model type one fuel economy, or send the tests behind each figure.",
)  # fmt: skip
ONE_SPELLING = Condition(
    "spelling", "spelling", code=rules.SPELLED_TWO_WAYS, citation="40 CFR 600.206-12, 600.208-12",
    fails="one name seems to be spelled in two ways",
    request="Spell each name in one way, or confirm that the two are different records.",
)  # fmt: skip
COUNTED_ONCE = Condition(
    "repeated_row", "repeated row", code=codes.REPEATED_COUNT, citation="40 CFR 600.510-12(c)(2)",
    fails="a row of sales or production is there twice",
    request="Delete each repeated row of sales or production, or add its vehicles to the first.",
)  # fmt: skip
CONDITIONS = (WEIGHT, FAR_FROM_SALES, PROJECTION, ONE_MPG, ONE_SPELLING, COUNTED_ONCE)

# Between production and projected sales, as shares of the larger.
_FAR, _VERY_FAR = Decimal("0.25"), Decimal("0.8")
_FEW = Decimal(1000)


def check(audit: Audit) -> Iterator[Check | Notice]:
    relied, tree = audit[Relied], audit[SalesTree]
    of_sales = [*_spelled_two_ways(audit), *_repeated_rows(audit)]
    for base_level in tree.base_levels.values():
        of_sales += _weights_in(base_level)
    yield from (where_it_matters(each, relied.has_averages) for each in of_sales)
    if relied.has_labels:
        yield from filter(None, map(_projection_against_production, audit.submission.rows("sales")))
    rows = audit.submission.rows("production")
    if any(not row.table.published for row in rows):
        members = [each for each in audit[Fleets].model_types if not each.fault]
        for found in (*_against_sales(members, tree), *_with_two_mpg(members)):
            yield where_it_matters(found, relied.has_fleets)


def _spelled_two_ways(audit: Audit) -> Iterator[Check]:
    """Two spellings of one name would split what should be averaged together."""
    for kind, column in (("tests", "vehicle_id"), ("sales", "model_type"), ("sales", "base_level")):
        if not audit.submission.has(kind, column):
            continue
        rows = (row for row in audit.submission.rows(kind) if not row.table.published)
        names = {name: row for row in rows if (name := row.get(column))}
        first: dict[object, str] = {}
        for name in sorted(names):
            if (other := first.setdefault(loose(name), name)) != name:
                finding = (
                    f"{quoted(name)} and {quoted(other)} differ only by case, spacing or leading "
                    "zeros, and were kept apart."
                )
                yield unmet(ONE_SPELLING, name, Cell(names[name], column), finding)


def _repeated_rows(audit: Audit) -> Iterator[Check]:
    repeats = audit.everyone.submission.repeats
    for kind, column in (("sales", "sales"), ("production", "production")):
        for row in audit.submission.rows(kind):
            if row in repeats and not row.table.published and row.get(column):
                times = len(repeats[row]) + 1
                finding = f"Its row is there {times} times, and was counted once."
                yield unmet(COUNTED_ONCE, name_of(row), Cell(row, column), finding)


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
