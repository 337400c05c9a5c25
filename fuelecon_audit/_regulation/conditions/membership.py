"""Whether each test counts in its own model type, and each model type in its own fleet."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from ..._engine.claims import unusual
from ..._engine.conditions import unmet
from ..._engine.topics import Audit
from ..._model.checks import Check
from ..._model.numbers import TENTH, round_to
from ..._model.quantities import Stake
from ..._model.rows import Cell
from ..._model.text import listed
from ..columns import CARS, DOMESTIC, IMPORTED
from ..five_cycle.choices import USUAL_WAY
from ..five_cycle.vehicles import Vehicles
from ..fleets.model_types import FleetModelType
from ..labels.label import Label
from ..labels.placing import Labels
from ..labels.quantities import PRINTED
from ..measures import CITY, MPG
from ..model_types.assignments import WIDEST_SPREAD
from ..model_types.cache import AverageCache
from ..model_types.pool import Pools
from ..model_types.sales import Node, SalesTree
from ..model_types.series import Series
from .quantities import DIVIDED, ONE_FUEL
from .relied import Relied


def check(audit: Audit) -> Iterator[Check]:
    relied = audit[Relied]
    if not relied.has_averages:
        return
    for name, node in audit[SalesTree].model_types.items():
        if name and node.rows:
            if finding := _fuels_at_odds(node, audit):
                yield unmet(ONE_FUEL, name, Cell(node.rows[0], "fuel"), finding)
            yield from _unlike_base_levels(node, audit)
    for label in relied.labels:
        yield from _for_a_part(label, audit[Labels])
    reported = {
        (row.get("model_year"), row.get("category")) for row in audit.submission.rows("fleets")
    }
    for member in relied.members:
        yield from _of_member(member, {kind for year, kind in reported if year == member.year})


def _fuels_at_odds(node: Node, audit: Audit) -> str:
    tested = [fuel for fuel in audit[Pools].of(node, None).fuels if fuel]
    conventional = sorted(fuel.name for fuel in tested if fuel.conventional)
    if len(conventional) > 1:
        return f"Its tests are on {listed(conventional)}, so some count in no average."
    for vehicle in node.vehicles:
        for other in audit[Vehicles].find(vehicle.name, vehicle.configuration):
            if other.fuel and other.fuel.conventional and other.tests and not conventional:
                return f"{other.name} was also tested on {other.fuel.name}, which no row counts."
    for label in audit[Labels].of_node.get(node, ()):
        if label.fuel and tested and not label.pool.vehicles and not label.reports_anything:
            names = listed(sorted(fuel.name for fuel in tested))
            return f"Its label is for {label.fuel.name}, and its tests are on {names}."
    return ""


def _unlike_base_levels(node: Node, audit: Audit) -> Iterator[Check]:
    """The base levels of a model type share an engine and a transmission, and differ by weight."""
    if len(node.children) < 2:
        return
    averages = audit[AverageCache].under(USUAL_WAY)
    series = Series(CITY, MPG, next(iter(audit[Labels].fuels_of(node)), None))
    values: list[tuple[Decimal, str]] = [
        (round_to(mpg, TENTH), name)
        for name, base_level in node.children.items()
        if (mpg := averages.of(base_level, series).attempt())
    ]
    if values and max(values)[0] > WIDEST_SPREAD * min(values)[0]:
        (low, poorest), (high, best) = min(values), max(values)
        what = f"It averages {poorest}, at {low} mpg on the FTP, with {best}, at {high}."
        document = "each base level's basic engine and transmission class"
        cell = Cell(next(row for row in node.rows if row.get("base_level") == best), "model_type")
        title = "one model type for unlike base levels"
        yield unusual(node.name, cell, title, what, document, Stake.LABEL)


def _for_a_part(label: Label, labels: Labels) -> Iterator[Check]:
    """A label for its best configuration would hide the model type's own values, and its tax."""
    is_printed = any(each.column in label.row.values for each in PRINTED.values())
    if label.node.level == "model_type" or not is_printed:
        return
    model_types = label.audit[SalesTree].model_types
    names = sorted({row.get("model_type") or "" for row in label.node.rows})
    if unlabeled := [name for name in names if not labels.of_node.get(model_types[name])]:
        what = f"The model type {listed(unlabeled)} has no label, so its tax was not checked."
        document = "the model type's own label, or EPA's approval of a specific label"
        cell, title = Cell(label.row, "base_level"), "a label for a part of a model type"
        yield unusual(label.id, cell, title, what, document, Stake.LABEL)


def _of_member(member: FleetModelType, categories: set[str]) -> Iterator[Check]:
    """`categories` are those of its year that have a row of `fleets`."""
    is_divided = CARS not in categories and not categories.isdisjoint((DOMESTIC, IMPORTED))
    if is_divided and member.row.get("category") == CARS and member.production(MPG):
        finding = "It is only called a passenger car, so no CAFE that is reported counts it."
        yield unmet(DIVIDED, member.id, Cell(member.row, "category"), finding)
    if member.fuel and member.fuel.fleet_class and not member.fuel.no_tailpipe and not member.tests:
        fuel = member.fuel.name.replace("_", " ")
        what = f"On {fuel} alone, its mpg is divided by 0.15, and no test shows that fuel."
        document = "its tests, or its certificate of conformity"
        yield unusual(
            member.id, Cell(member.row, "fuel"), "an alternative fuel", what, document, Stake.FLEET
        )
