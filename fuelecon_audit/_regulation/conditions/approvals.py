"""A third party's fuel or method needs EPA's advance approval: 40 CFR 600.113-12(p)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model.checks import Check, Status
from ..._model.notices import Notice
from ..._model.quantities import Condition
from ..._model.rows import Cell
from ..._model.text import listed
from ..emission_tests.assembly import all_tests
from ..emission_tests.record import EmissionTest
from . import codes
from .relied import Relied

_CITATION = "40 CFR 600.113-12(p)"
NOT_SHOWN = Condition(
    "fitting_approval", "approval of the method", code=codes.NOT_APPROVED, citation=_CITATION,
    fails="no approval of the method is shown",
    request="Send EPA's approval of this fuel's method, for the model year of each test.",
)  # fmt: skip
OTHER_YEARS = Condition(
    "fitting_approval", "approval of the method", code=codes.NOT_APPROVED, citation=_CITATION,
    fails="the approval of the method is for other model years",
    request="Correct the model year, or send EPA's approval for that year.",
)  # fmt: skip
CONDITIONS = (NOT_SHOWN,)


def check(audit: Audit) -> Iterator[Check | Notice]:
    for owner in audit.registry.owners:
        if owner.plugins[0].third_party:
            own = (test for test in audit[all_tests] if test.fuel == owner.fuel.name)
            tests = sorted((test for test in own if not test.phase), key=lambda test: test.id)
            if tests and (found := _without_approval(owner, tests, audit[Relied])):
                yield where_it_matters(found, audit[Relied].on_any(tests))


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
