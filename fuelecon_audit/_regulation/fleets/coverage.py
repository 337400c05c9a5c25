"""The share of a fleet's production that has test data: 40 CFR 600.010(d)."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import ROUND_DOWN, Decimal

from ..._model import rules
from ..._model.checks import Basis, Check, Status, Trail, named
from ..._model.conclusion import Premise
from ..._model.numbers import ONE, TENTH, ZERO, round_to
from ..._model.rows import Row
from ..measures import CREE, MPG, SIDES
from ..model_types.sales import SalesTree
from ..model_types.series import Series
from .fleet import Fleet
from .grouping import Place
from .model_types import FleetModelType
from .quantities import COVERAGE, OF_CARBON, OF_ECONOMY

_LEAST_PERCENT = 90
_BASIS = Basis(citation="40 CFR 600.010(d)", unit="%")


def coverage(place: Place, row: Row, fleet: Fleet) -> Iterator[Check | Premise]:
    members = fleet.members
    built = sum(member.production(MPG) for member in members)
    if not built or any(member.fault or member.row.table.published for member in members):
        return
    shares = {member: _tested_share(member) for member in members}

    def percent(vehicles: Decimal | int) -> Decimal:
        return round_to(100 * vehicles / Decimal(built), TENTH, ROUND_DOWN)

    tested = sum(member.production(MPG) * (share or ZERO) for member, share in shares.items())
    unknown = sum(member.production(MPG) for member, share in shares.items() if share is None)
    if stated := sum(member.production(MPG) for member in members if _rests_on_its_row(member)):
        yield Premise(
            f"{percent(stated).normalize():f}% of the {place.title} are averaged from stated model "
            "type values. Those were taken as given, since their tests were not submitted."
        )
    if unknown == built:
        return
    finding = (
        f"{percent(tested)}% of its production is in configurations that have FTP and HFET data"
    )
    reports = any(quantity.column in row.values for quantity in (*OF_ECONOMY, *OF_CARBON))
    status, code = Status.COMPUTED, rules.COMPUTED
    if reports and percent(tested + unknown) < _LEAST_PERCENT:
        status, code = Status.DISCREPANCY, COVERAGE.code
    elif reports and percent(tested) >= _LEAST_PERCENT:
        status, code = Status.MATCH, ""
    finding += f", and the regulation requires {_LEAST_PERCENT}%."
    trail = Trail(COVERAGE, row, finding=finding)
    check = Check(place.name, trail, status, _BASIS, None, percent(tested), code or None)
    yield named(check, place.title)


def _rests_on_its_row(member: FleetModelType) -> bool:
    if member.fuel and member.fuel.no_tailpipe:
        return member.is_stated(MPG, member.fuel)
    return any(member.is_stated(rate, member.fuel) for rate in (MPG, CREE))


def _tested_share(member: FleetModelType) -> Decimal | None:
    """Return the share of a model type that is in tested configurations, or None if unknown."""
    if member.node is None:
        return None
    node, averages = member.node, member.averages
    tree, series = member.audit[SalesTree], [Series(side, MPG, member.fuel) for side in SIDES]
    if any(averages.of(node, each).attempt() is None for each in series):
        return None
    tested = total = ZERO
    for row in tree.rows(node, member.fuel):
        base_level = node.children[row.get("base_level")]
        configuration = base_level.children[row.get("configuration")]
        total += (count := tree.count(row, averages.choices.fleet))
        tested += count if all(averages.tested(configuration, each) for each in series) else ZERO
    return tested / total if total else ONE
