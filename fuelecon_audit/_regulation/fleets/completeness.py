"""Finding the model types that a fleet leaves out, or counts twice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import attrs

from ..._engine.claims import unusual
from ..._engine.conditions import reports_a_value
from ..._engine.rulings import obstructed
from ..._model import rules
from ..._model.checks import Check
from ..._model.conclusion import Premise
from ..._model.quantities import Stake
from ..._model.rows import Cell, Obstacle, Row
from ..._model.text import NearMisses, loose
from ..._submission.submission import Submission
from ..columns import CARS, TRUCKS, cars_or_trucks
from ..measures import MPG
from ..model_types.sales import Node, SalesTree
from .model_types import FleetModelType
from .quantities import CATEGORY, PRODUCTION


def completeness(
    model_types: Sequence[FleetModelType], submission: Submission
) -> Iterator[Check | Premise]:
    own = [each for each in model_types if not each.row.table.published]
    if own:
        is_reported = any(map(reports_a_value, submission.rows("fleets")))
        if is_reported:
            yield Premise("Each model type's category, such as car or truck, was taken as given.")
        yield from _left_out(own, submission, is_reported)
        yield from _counted_twice(own)
        yield from _against_their_sales(own)
        yield from _in_another_year(own)
        yield from _taxed_trucks(own, submission)


def _left_out(
    own: Sequence[FleetModelType], submission: Submission, is_reported: bool
) -> Iterator[Check]:
    years, produced = {each.year for each in own}, {each.id for each in own}
    near = NearMisses(produced)
    # An average that may lack a model type is not verified, so this counts among its values.
    quantity = attrs.evolve(PRODUCTION, column="model_type", cross_check=not is_reported)
    # A label comes first, because it says which year its model type belongs to.
    first_rows: dict[str, Row] = {}
    for row in (*submission.rows("labels"), *submission.rows("sales")):
        if name := row.get("model_type"):
            first_rows.setdefault(name, row)
    for name, row in first_rows.items():
        if name not in produced and row.get("model_year") in (None, *years):
            problem = f"{name} has a label or sales, but no row of production.{near.sentence(name)}"
            yield obstructed(name, quantity, row, [Obstacle(rules.MISSING_INPUT, problem)])


def _counted_twice(own: Sequence[FleetModelType]) -> Iterator[Check]:
    seen: dict[object, Row] = {}
    for model_type in own:
        if model_type.fault or not model_type.production(MPG):
            continue
        row = model_type.row
        vehicle = (model_type.year, loose(model_type.id), model_type.footprint.area.attempt())
        first = seen.setdefault(vehicle, row)
        if first is not row:
            how = "twice" if first.get("category") == row.get("category") else "in two categories"
            what = f"It is counted {how} at one footprint."
            cell, document = Cell(row, "category"), "the production of each version of it"
            title = "two rows of production"
            yield unusual(model_type.id, cell, title, what, document, Stake.FLEET)


def _against_their_sales(own: Sequence[FleetModelType]) -> Iterator[Check]:
    by_node: dict[tuple[Node, int], list[FleetModelType]] = defaultdict(list)
    for member in own:
        if member.node and not member.fault:
            by_node[member.node, member.year].append(member)
    for (node, _), members in by_node.items():
        first, tree = members[0], members[0].audit[SalesTree]
        rows = [row for row in tree.rows(node, first.fuel) if row.table.kind == "sales"]
        yield from _in_another_category(first, rows, tree.built_as[node.name])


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


def _in_another_year(own: Sequence[FleetModelType]) -> Iterator[Check]:
    """An earlier year has easier standards, and another year's fleet may not be reported on."""
    labeled: dict[str, set[int]] = defaultdict(set)
    for row in own[0].audit.submission.rows("labels"):
        labeled[row.get("model_type")] |= {row.get("model_year")} - {None}
    built: dict[str, list[FleetModelType]] = defaultdict(list)
    for member in own:
        if not member.fault:
            built[member.id].append(member)
    for name, members in built.items():
        years, first = {member.year for member in members}, members[0]
        tested = {test.get("model_year") for test in first.tests} - {None}
        if labeled[name] and years.isdisjoint(labeled[name]):
            other = f"its label is of {min(labeled[name])}"
        elif not labeled[name] and tested and max(years) < min(tested):
            other = f"its tests are of {min(tested)}"
        else:
            continue
        what = f"It is counted in the fleet of {first.year}, and {other}."
        cell, document = Cell(first.row, "model_year"), "the records of its production"
        yield unusual(name, cell, "another model year", what, document, Stake.FLEET)


def _taxed_trucks(own: Sequence[FleetModelType], submission: Submission) -> Iterator[Check]:
    """Only a car pays the gas guzzler tax, and trucks have the easier standards."""
    labels = submission.rows("labels")
    taxed = {row.get("model_type") for row in labels if row.get("reported_guzzler_tax")}
    trucks = {each.id: each.row for each in own if each.row.get("category") == TRUCKS}
    for name in sorted(taxed & trucks.keys()):
        what = "It is counted as a truck, and its label reports a gas guzzler tax."
        cell, document = Cell(trucks[name], "category"), "its classification under 49 CFR 523.5"
        yield unusual(name, cell, "classification as a truck", what, document, Stake.FLEET)
