"""Plugins' own checks."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._host.loading import Plugin, describe_error
from ..._model import rules
from ..._model.checks import Basis, Check, Doubt, Status, Trail
from ..._model.formulas import Formula, Scope
from ..._model.fuels import Finding, Inspection
from ..._model.numbers import isolated
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..._model.text import listed
from ..emission_tests.assembly import all_tests
from ..emission_tests.quantities import TEST_VALUES
from ..emission_tests.record import EmissionTest
from ..fuel_batches.batches import FuelBatches
from ..fuel_batches.properties import Batch


def inspections(audit: Audit) -> Iterator[Check]:
    registry, tests, batches = audit.registry, audit[all_tests], audit[FuelBatches].batches
    active = {plugin for owner in registry.owners for plugin in owner.plugins}
    for plugin in registry.plugins:
        # An alternate method that the user did not ask for adds nothing.
        if plugin.fuels and plugin not in active:
            continue
        for inspection in plugin.inspections:
            wanted = {
                owner.fuel.name for name in inspection.fuels if (owner := registry.owner(name))
            }
            own = [t for t in tests if t.fuel and (not inspection.fuels or t.fuel in wanted)]
            for subject in _subjects(inspection, own, batches, wanted):
                yield from _inspect(plugin, inspection, subject)


class _Subject(NamedTuple):
    id: str
    row: Row
    fuel: str
    values: Mapping[str, object]


def _subjects(
    inspection: Inspection,
    tests: Sequence[EmissionTest],
    batches: Sequence[Batch],
    fuels: Collection[str],
) -> Iterator[_Subject]:
    if inspection.of == "batch":
        for batch in (b for b in batches if not inspection.fuels or b.owner.fuel.name in fuels):
            values = _known(batch.links, batch.cells) | {**batch.cells.values}
            yield _Subject(batch.id, batch.row, batch.owner.fuel.name, values)
        return
    for test in tests:
        if inspection.of in ("row", "phase" if test.phase else "test"):
            results = {f"recomputed_{name}": test.recomputed(q) for name, q in TEST_VALUES.items()}
            cells = {**(test.batch.cells.values if test.batch else {}), **test.values}
            yield _Subject(
                test.id, test.row, test.fuel or "", _known(test.links, test) | results | cells
            )


def _known(links: Mapping[str, Formula], scope: Scope) -> dict[str, object]:
    return {name: formula.attempt(scope) for name, formula in links.items()}


def _inspect(plugin: Plugin, inspection: Inspection, subject: _Subject) -> Iterator[Check]:
    name, row, fuel, cells = subject
    values = {n: v for n, v in cells.items() if v is not None and not isinstance(v, Obstacle)}
    basis = Basis(citation=inspection.rule.citation or None, plugin=plugin.name, fuel=fuel)
    quantity = Quantity(inspection.quantity, inspection.quantity)
    try:
        finding = isolated(inspection.examine, MappingProxyType(values))
        if finding is None:
            return
        if not isinstance(finding, Finding):
            raise TypeError(f"it returned {type(finding).__name__}, not Finding")
        if finding.status not in tuple(Status):
            raise ValueError(f"its status {finding.status!r} is not {listed(Status, 'or')}")
        status = Status(finding.status)
    except (Exception, SystemExit) as error:
        problem = (
            f"The plugin {plugin.name} failed in {inspection.rule.code} ({describe_error(error)})."
        )
        obstacle = Obstacle(rules.PLUGIN_FAILED, problem)
        yield obstructed(name, quantity, row, [obstacle], basis)
        return
    trail = Trail(quantity, row, finding=finding.message, detail=Doubt(finding.message))
    code = None if status is Status.MATCH else inspection.rule.code
    yield Check(name, trail, status, basis, finding.reported, finding.recomputed, code)
