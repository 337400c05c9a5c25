"""Giving each finding its effect on the results that rest on it. No status changes here."""

from __future__ import annotations

from collections.abc import Iterable

import attrs

from .._engine.topics import Audit, Topic
from .._model.checks import Check, Impact


def with_effects(audit: Audit, topics: Iterable[Topic]) -> list[Check]:
    """Return the audit's checks, each with what every topic says that correcting it would do."""
    impacts: dict[Check, Impact] = {}
    for topic in topics:
        for check, impact in topic.effects(audit):
            earlier = impacts.get(check, check.impact)
            impacts[check] = _joined(earlier, impact) if earlier else impact
    if not impacts:
        return list(audit.checks)
    return [
        attrs.evolve(check, impact=impacts[check]) if check in impacts else check
        for check in audit.checks
    ]


def _joined(first: Impact, second: Impact) -> Impact:
    """Labels come before fleets, so only the first can say whether a label changes."""
    return Impact(
        first.changes_label,
        f"{first.on_labels} {second.on_labels}".strip(),
        f"{first.on_fleets} {second.on_fleets}".strip(),
        min(first.stake, second.stake),
    )
