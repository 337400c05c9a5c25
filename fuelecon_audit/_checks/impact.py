"""Whether correcting a test would change a label or a tax bracket."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from .._calculation.labels import Label
from .._calculation.trials import EmissionTest
from .._calculation.vehicles import Choices
from .._model.numbers import plain
from .._model.quantities import describe
from .._model.results import Check, Impact, Status
from .._model.text import listed
from .labels import PRINTED, LabelAudit, tests_of


def add_impacts(checks: list[Check], audit: LabelAudit) -> None:
    """Revise, in place, each discrepancy in a test. Without labels there is nothing to say."""
    if not audit.labels:
        return
    wrong = {
        index: check._scope
        for index, check in enumerate(checks)
        if check.status is Status.DISCREPANCY and isinstance(check._scope, EmissionTest)
    }
    all_wrong = frozenset(test for index, test in wrong.items() if checks[index].quantity == "mpg")
    users: dict[EmissionTest, list[Label]] = {}
    for label in audit.labels:
        for test in tests_of(label.node):
            for part in test.with_phases:
                users.setdefault(part, []).append(label)
    for index, test in wrong.items():
        check = checks[index]
        labels = users.get(test, []) if check.quantity == "mpg" else []
        changes = [text for label in labels for text in _changes(audit, label, test, all_wrong)]
        if changes:
            impact = Impact(True, f"Correcting it changes {listed(changes)}.")
        else:
            impact = Impact(False, "Correcting it changes no submitted label or tax bracket.")
        checks[index] = with_impact(check, impact)


def with_impact(check: Check, impact: Impact) -> Check:
    return attrs.evolve(check, impact=impact, finding=f"{check._finding} {impact.message}")


def _changes(
    audit: LabelAudit, label: Label, test: EmissionTest, all_wrong: frozenset[EmissionTest]
) -> Iterator[str]:
    # The tax is for passenger cars only, so it counts where the manufacturer reports one.
    taxed = any(label.row.get(f"reported_guzzler_{name}") is not None for name in ("mpg", "tax"))
    for quantity in (*PRINTED, *(["guzzler_tax"] if taxed else [])):
        # It may matter alone, or only together with the other wrong tests.
        for filed in (all_wrong, frozenset({test})):
            before, after = (
                audit.supposing(label, Choices(as_reported=each)).formula(quantity).attempt()
                for each in (filed, filed - {test})
            )
            if before is not None and after is not None and before != after:
                title, unit, _ = describe(quantity)
                change = f"from {plain(before)} to {plain(after)} {unit}"
                yield f"the {title} of {label.node.name} {change}"
                break
