"""A third party's fuel or method needs EPA's advance approval: 40 CFR 600.113-12(p)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model import rules
from ..._model.checks import Basis, Check, Status, Trail
from ..._model.notices import Notice
from ..._model.quantities import Quantity
from ..._model.rows import Cell, Obstacle, Row
from ..._model.text import listed
from ..._submission.makers import Makers
from ..emission_tests.assembly import all_tests
from ..emission_tests.record import EmissionTest
from . import codes
from .quantities import APPROVALS, NOT_SHOWN, OTHER_YEARS
from .relied import Relied

_USE = Quantity("approval", "use of its approval", column="fuel", since="0.3.0")


def check(audit: Audit) -> Iterator[Check | Notice]:
    for owner in audit.registry.owners:
        if not owner.plugins[0].third_party:
            continue
        own = [t for t in audit[all_tests] if t.fuel == owner.fuel.name and not t.phase]
        if not own:
            continue
        tests = sorted(own, key=lambda test: test.id)
        if found := _without_approval(owner, tests, audit[Relied]):
            yield where_it_matters(found, audit[Relied].on_any(tests))
        if found := _granted_to_others(owner, tests[0].row, audit.manufacturer):
            yield found


def _without_approval(owner: Owner, tests: Sequence[EmissionTest], relied: Relied) -> Check | None:
    plugin, name, approval = owner.plugins[0], owner.fuel.name, owner.fuel.approval
    who = f"the third-party plugin {plugin.name} ({plugin.distribution} {plugin.version})"
    if approval is None:
        finding = f"It was calculated by {who}, which states no EPA approval."
        return unmet(NOT_SHOWN, name, Cell(tests[0].row, "fuel"), finding)
    first, last = approval.first_model_year, approval.last_model_year
    covers = f"The approval of {who}, {approval.reference}, covers model years {first} to {last}"
    outside: dict[int, EmissionTest] = {}
    for test in tests:
        for year in filter(None, (test.get("model_year"), relied.years.get(test))):
            if not first <= year <= last:
                outside.setdefault(year, test)
    if outside:
        finding = f"{covers}, but it was used for {listed(map(str, sorted(outside)))}."
        cell = Cell(outside[min(outside)].row, "model_year")
        return unmet(OTHER_YEARS, name, cell, finding, Status.DISCREPANCY)
    if undated := next((test for test in tests if not test.get("model_year")), None):
        finding = f"{covers}, but test {undated.id} states no model year."
        return unmet(NOT_SHOWN, name, Cell(undated.row, "model_year"), finding)
    return None


def _granted_to_others(owner: Owner, row: Row, maker: str | None) -> Check | None:
    """The message does not say whose it is, since that may be confidential."""
    approval, fuel = owner.fuel.approval, owner.fuel.name
    if approval is None or not approval.manufacturers:
        return None
    if Makers({(name, None): 1 for name in approval.manufacturers}).named(maker):
        return None
    basis = Basis(citation=APPROVALS, plugin=owner.plugins[0].name, fuel=fuel)
    if maker is None:
        lacking = Obstacle(rules.MISSING_INPUT, "", missing="manufacturer")
        return obstructed(fuel, _USE, row, [lacking], basis)
    finding = f"The approval {approval.reference} was not granted to {maker}."
    trail = Trail(_USE, row, finding=finding)
    return Check(fuel, trail, Status.IMPLAUSIBLE, basis, code=codes.ANOTHERS_APPROVAL)
