"""Finding the model types that a fleet leaves out, or counts twice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.checks import Check, Notice, Repeated
from ..._model.rows import Obstacle, Row
from ..._model.text import NearMisses, loose
from ..._submission.submission import Submission
from ..columns import CARS, cars_or_trucks
from ..measures import MPG
from ..model_types.sales import Node, SalesTree
from . import codes
from .model_types import FleetModelType
from .quantities import CATEGORY, PRODUCTION

_FAR_FROM_SALES = Decimal("0.25")


def completeness(
    model_types: Sequence[FleetModelType], submission: Submission
) -> Iterator[Check | Notice]:
    own = [each for each in model_types if not each.row.table.published]
    if own:
        yield from _left_out(own, submission)
        yield from _counted_twice(own)
        yield from _against_their_sales(own)


def _left_out(own: Sequence[FleetModelType], submission: Submission) -> Iterator[Check | Notice]:
    years, produced = {each.year for each in own}, {each.id for each in own}
    near = NearMisses(produced)
    # A label comes first, because it says which year its model type belongs to.
    first_rows: dict[str, Row] = {}
    for row in (*submission.rows("labels"), *submission.rows("sales")):
        if name := row.get("model_type"):
            first_rows.setdefault(name, row)
    for name, row in first_rows.items():
        if name not in produced and row.get("model_year") in (None, *years):
            problem = f"{name} has a label or sales, but no row of production.{near.sentence(name)}"
            yield Notice(codes.INCOMPLETE, f"{problem} No fleet's average counts it.")
            yield obstructed(name, PRODUCTION, row, [Obstacle(rules.MISSING_INPUT, problem)])


def _counted_twice(own: Sequence[FleetModelType]) -> Iterator[Notice]:
    seen: dict[object, Row] = {}
    for model_type in own:
        if model_type.fault or not model_type.production(MPG):
            continue
        row = model_type.row
        vehicle = (model_type.year, loose(model_type.id), model_type.footprint.area.attempt())
        first = seen.setdefault(vehicle, row)
        if first is not row:
            how = "twice" if first.get("category") == row.get("category") else "in two categories"
            yield Notice(
                codes.INCOMPLETE,
                f"{model_type.id} is counted {how} at one footprint: {first.source()}, and "
                f"{row.source()}. Both rows were used.",
            )


def _against_their_sales(own: Sequence[FleetModelType]) -> Iterator[Check | Notice]:
    by_node: dict[tuple[Node, int], list[FleetModelType]] = defaultdict(list)
    for member in own:
        if member.node and not member.fault:
            by_node[member.node, member.year].append(member)
    for (node, _), members in by_node.items():
        first, tree = members[0], members[0].audit[SalesTree]
        rows = [row for row in tree.rows(node, first.fuel) if row.table.kind == "sales"]
        yield from _in_another_category(first, rows, tree.built_as[node.name])
        built = sum((member.production(MPG) for member in members), Decimal(0))
        counts = (row.get("actual_production") or row.get("sales") or 0 for row in rows)
        weight = sum(counts, Decimal(0))
        if rows and abs(built - weight) > _FAR_FROM_SALES * max(built, weight):
            yield Repeated(
                codes.FAR_FROM_SALES,
                f"{first.id} has a production of {built:,}, but its rows of sales, by which its "
                f"tests are averaged, add up to {weight:,}. Give their actual_production.",
                "These have a production that is far from the sales that they are averaged by",
                f"{first.id} ({built:,} against {weight:,})",
            )


def _in_another_category(
    member: FleetModelType, sales: Sequence[Row], built_as: set[str]
) -> Iterator[Check]:
    for row in sales:
        kind = cars_or_trucks(row.get("category"))
        if kind and kind not in built_as:
            here, there = ("truck", "car") if kind == CARS else ("car", "truck")
            problem = f"{member.id} is a {here} here, and a {there} in {row.source()}. Correct one."
            cell = member.row.get("category")
            fault = Obstacle(rules.CONFLICT, problem, member.row.source("category"), cell=cell)
            yield obstructed(member.id, CATEGORY, member.row, [fault])
            return
