"""Plugins' own checks, and what a reviewer should know about the plugins that answered."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from ..._engine.topics import Audit
from ..._engine.verdict import obstructed
from ..._host.loading import Plugin, describe_error
from ..._host.registry import Owner, Registry
from ..._model import rules
from ..._model.fuels import Finding, Inspection
from ..._model.numbers import isolated
from ..._model.quantities import Quantity
from ..._model.results import Basis, Check, Notice, Status, Trail
from ..._model.rows import Obstacle
from ..._model.text import listed
from ..emission_tests.assembly import all_tests
from ..emission_tests.planning import Calculation
from ..emission_tests.record import EmissionTest
from . import codes


def check(audit: Audit) -> Iterator[Check | Notice]:
    yield from _inspections(audit.registry, audit[all_tests])
    yield from _notices(audit.registry, audit[all_tests])


def _inspections(registry: Registry, tests: Sequence[EmissionTest]) -> Iterator[Check]:
    active = {plugin for owner in registry.owners for plugin in owner.plugins}
    for plugin in registry.plugins:
        # An alternate method that the user did not ask for adds nothing.
        for inspection in plugin.inspections if plugin in active or not plugin.fuels else ():
            wanted = {
                owner.fuel.name for name in inspection.fuels if (owner := registry.owner(name))
            }
            for test in tests:
                if (fuel := test.fuel) and (not inspection.fuels or fuel in wanted):
                    yield from _inspect(plugin, inspection, test, fuel)


def _inspect(
    plugin: Plugin, inspection: Inspection, test: EmissionTest, fuel: str
) -> Iterator[Check]:
    cells = {**(test.batch.cells.values if test.batch else {}), **test.values}
    values = {name: cell for name, cell in cells.items() if not isinstance(cell, Obstacle)}
    basis = Basis(citation=inspection.rule.citation or None, plugin=plugin.name, fuel=fuel)
    quantity = Quantity(inspection.quantity, inspection.quantity)
    try:
        finding = isolated(inspection.examine, MappingProxyType(values))
        if finding is None:
            return
        if not isinstance(finding, Finding):
            raise TypeError(f"it returned {type(finding).__name__}, not Finding")
        status = Status(finding.status)
    except (Exception, SystemExit) as error:
        problem = (
            f"The plugin {plugin.name} failed in {inspection.rule.code} ({describe_error(error)})."
        )
        obstacle = Obstacle(rules.PLUGIN_FAILED, problem)
        yield obstructed(test.id, quantity, test.row, [obstacle], basis)
        return
    trail = Trail(quantity, test.row, finding=finding.message, reason=finding.message)
    code = None if status is Status.MATCH else inspection.rule.code
    yield Check(test.id, trail, status, basis, finding.reported, finding.recomputed, code)


def _notices(registry: Registry, tests: Sequence[EmissionTest]) -> Iterator[Notice]:
    for plugin in registry.plugins:
        if plugin.error:
            message = (
                f"The plugin {plugin.name} ({plugin.distribution}) did not load: {plugin.error}."
            )
            yield Notice(rules.PLUGIN_FAILED, message)
    years: dict[Owner, set[int | None]] = {}
    for calculation in {test.calculation for test in tests}:
        if isinstance(calculation, Calculation):
            years.setdefault(calculation.owner, set()).add(calculation.case.model_year)
    for owner in registry.owners:
        plugin, fuel = owner.plugins[0], owner.fuel
        if owner not in years or not plugin.third_party:
            continue
        who = f"the third-party plugin {plugin.name} ({plugin.distribution} {plugin.version})"
        if owner.replaced:
            message = (
                f"As asked, {fuel.name} was calculated by {who}, which replaced another method."
            )
            yield Notice(codes.ALTERNATE_METHOD, message)
        if fuel.approval is None:
            message = f"{fuel.name} was calculated by {who}, which states no EPA approval."
            yield Notice(codes.THIRD_PARTY, message)
            continue
        first, last = fuel.approval.first_model_year, fuel.approval.last_model_year
        outside = sorted(
            str(year or "an unstated year")
            for year in years[owner]
            if not first <= (year or 0) <= last
        )
        if outside:
            yield Notice(
                codes.THIRD_PARTY,
                f"The approval of {who}, {fuel.approval.reference}, covers model years {first} to "
                f"{last}, but it was used for {listed(outside)}.",
            )
