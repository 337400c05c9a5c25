"""Saying what the results are with a claim, and without it."""

from __future__ import annotations

from collections.abc import Sequence

from .._model.checks import Change
from .._model.quantities import Condition
from .._model.text import amount, capitalized, counted


def effect_of(id: str, changes: Sequence[tuple[Change, int]], more: int) -> str:
    """Each change comes with how many other claims were withheld together with this one."""
    sentences = [_sentence(id, change, others) for change, others in changes]
    if more:
        sentences.append(f"It changes {counted(more, 'more value')}.")
    return " ".join(sentences)


def _sentence(id: str, change: Change, others: int) -> str:
    without = f"without it and {counted(others, 'other claim')}" if others else "without it"
    quantity = change.quantity
    if isinstance(quantity, Condition):
        whose = "" if change.key.record == id else f" for {change.name}"
        return f"{capitalized(without)}, this would be asked about{whose}: {quantity.fails}."
    subject = f"The {quantity.title}" + ("" if change.key.record == id else f" of {change.name}")
    claimed, unclaimed = (
        None if value is None else amount(value, quantity.unit)
        for value in (change.claimed, change.unclaimed)
    )
    if claimed and unclaimed and claimed != unclaimed:
        return f"{subject} would be {unclaimed} {without}, and not {claimed}."
    if unclaimed and not claimed:
        return f"{subject} would be {unclaimed} {without}."
    if change.cures:
        return f"{subject} passes with it, and would be a finding {without}."
    if claimed:
        return f"{subject}, {claimed}, could not be calculated {without}."
    return f"{subject} would be screened against other limits {without}."
