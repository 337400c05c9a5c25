"""Whether correcting a test would change a label or a tax bracket."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from ..._model.numbers import plain
from ..._model.results import Check, Impact, Status
from ..._model.text import listed
from ..emission_tests.quantities import TEST_MPG
from ..emission_tests.record import EmissionTest
from ..five_cycle.choices import Choices
from .checks import Labels
from .label import Label
from .quantities import GUZZLER_MPG, GUZZLER_TAX, PRINTED


def add_impacts(checks: list[Check], labels: Labels) -> None:
    """Revise, in place, each discrepancy in a test. Without labels there is nothing to say."""
    if not labels.labels:
        return
    wrong = {
        index: check.trail.scope
        for index, check in enumerate(checks)
        if check.status is Status.DISCREPANCY and isinstance(check.trail.scope, EmissionTest)
    }
    all_wrong = frozenset(
        test for index, test in wrong.items() if checks[index].trail.quantity is TEST_MPG
    )
    users: dict[EmissionTest, list[Label]] = {}
    for label in labels.labels:
        for test in label.node.tests():
            for part in test.with_phases:
                users.setdefault(part, []).append(label)
    for index, test in wrong.items():
        check = checks[index]
        using = users.get(test, []) if check.trail.quantity is TEST_MPG else []
        changes = [text for label in using for text in _changes(labels, label, test, all_wrong)]
        if changes:
            impact = Impact(True, f"Correcting it changes {listed(changes)}.")
        else:
            impact = Impact(False, "Correcting it changes no submitted label or tax bracket.")
        checks[index] = attrs.evolve(check, impact=impact)


def _changes(
    labels: Labels, label: Label, test: EmissionTest, all_wrong: frozenset[EmissionTest]
) -> Iterator[str]:
    # The tax is for passenger cars only, so it counts where the manufacturer reports one.
    taxed = any(label.row.get(q.column) is not None for q in (GUZZLER_MPG, GUZZLER_TAX))
    for quantity in (*PRINTED.values(), *([GUZZLER_TAX] if taxed else [])):
        # It may matter alone, or only together with the other wrong tests.
        for filed in (all_wrong, frozenset({test})):
            before, after = (
                quantity.formula(labels.supposing(label, Choices(as_reported=each))).attempt()
                for each in (filed, filed - {test})
            )
            if before is not None and after is not None and before != after:
                change = f"from {plain(before)} to {plain(after)} {quantity.unit}"
                yield f"the {quantity.title} of {label.node.name} {change}"
                break
