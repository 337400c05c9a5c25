"""Applying a reviewer's decisions to the findings that they were made on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs

from .._model.checks import Check, Disposition, Notice
from .._model.numbers import plain_or
from .._submission.numbers import without_noise
from . import codes
from .subjects import subject_of


def apply_dispositions(checks: list[Check], decisions: Sequence[Disposition]) -> Iterator[Notice]:
    """Revise the checks in place, and yield a notice for each decision that does not apply."""
    wanted = set(map(subject_of, decisions))
    places = {
        subject_of(check): index
        for index, check in enumerate(checks if decisions else ())
        if subject_of(check) in wanted
    }
    for decision in decisions:
        about = f"The decision on {decision.id}, {decision.quantity}"
        index = places.get(subject_of(decision))
        if index is None:
            yield Notice(codes.DISPOSITION_UNUSED, f"{about} matches no check.")
        elif change := _change(decision, checks[index]):
            yield Notice(codes.DISPOSITION_UNUSED, f"{about} has lapsed: {change}.")
        elif checks[index].code is None:
            yield Notice(codes.DISPOSITION_UNUSED, f"{about} matches no finding: the value agrees.")
        else:
            checks[index] = attrs.evolve(checks[index], disposition=decision)


def _change(decision: Disposition, check: Check) -> str:
    pairs = [("reported", decision.reported, check.reported)]
    if decision.recomputed is not None:
        pairs.append(("recomputed", decision.recomputed, check.recomputed))
    for name, then, now in pairs:
        if (then and without_noise(then)) != (now and without_noise(now)):
            return f"the {name} value was {plain_or(then)} and is now {plain_or(now)}"
    contents = check.trail.contents
    if decision.quoted and not all(content in decision.quoted for content in contents):
        return f"it was about {decision.quoted}, and is now about {' '.join(contents)}"
    return ""
