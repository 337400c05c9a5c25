"""What a list says of an item, and the headings that items stand under."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .._model.checks import Check, name_of
from .._model.conclusion import Conclusion
from .._model.history import Progress
from .._model.items import Item, Kind, Problem, SettledItem, Unanswered
from .._model.text import counted, listed

_MOST_REMARKS = 2


class Section(NamedTuple):
    name: str
    heading: str
    items: list[Item]


def sections(conclusion: Conclusion) -> list[Section]:
    """Return every item, under the headings and in the order that all outputs use."""
    settled = [item for item in conclusion.items if isinstance(item, SettledItem)]
    every = (
        Section("problems", "Problems", [*conclusion.problems]),
        Section("unanswered", "Problems that went away uncorrected", [*conclusion.unanswered]),
        Section("amendments", "Amendments", conclusion.of_kind(Kind.AMENDMENT)),
        Section("claims", "Claims", conclusion.of_kind(Kind.CLAIM)),
        Section("gaps", "Not verified", conclusion.of_kind(Kind.GAP)),
        Section("retests", "Confirmatory tests", conclusion.of_kind(Kind.CONFIRMATION)),
        Section("settled", "Settled", sorted(settled, key=lambda item: item.number)),
    )
    return [section for section in every if section.items]


def as_sentence(item: Item) -> str:
    """Return its title with a full stop. A gap's is a request, and has one already."""
    return item.title if item.kind is Kind.GAP else f"{item.title}."


def in_short(item: Item) -> str:
    """Return what follows an item's title in a list."""
    if isinstance(item, SettledItem):
        return f"{item.how}."
    if isinstance(item, Problem):
        # Nothing is asked of a value that was accepted.
        if item.accepted:
            return ""
        if item.condition:
            return f"{item.checks[0].trail.finding} {item.root.advice}"
        return effect_of(item) or item.root.advice
    if isinstance(item, Unanswered):
        return item.entries[0].message
    if item.kind is Kind.GAP:
        return _what_it_unlocks(item)
    check = item.checks[0]
    return check.trail.claim.effect if check.trail.claim else check.trail.finding


def _what_it_unlocks(gap: Item) -> str:
    checks = [check for check in gap.checks if gap.accepted or not check.accepted]
    if not checks:
        return ""
    whose = f" of {gap.manufacturer}" if gap.manufacturer else ""
    if gap.condition:
        names = listed(dict.fromkeys(map(name_of, checks)), most=20)
        reason = f" {checks[0].trail.finding}" if len(checks) == 1 else ""
        return f"That is for {names}{whose}.{reason}"
    records = listed(dict.fromkeys(map(name_of, checks)), most=3)
    sentence = f"That is for {counted(len(checks), 'value')}{whose}: {records}."
    # A fleet's own values come after those of its model types, and say the most.
    remarks = [check.trail.doubt.remark for check in checks if check.trail.doubt.remark]
    return " ".join([sentence, *remarks[-_MOST_REMARKS:]])


def effect_of(problem: Problem) -> str:
    """Return what correcting it does to a label or a tax, if anything."""
    if revised := problem.checks[0].trail.revised:
        return revised.effect
    impacts = (check.impact for check in problem.checks)
    return next((each.on_labels for each in impacts if each and each.changes_label), "")


def decision_of(decided: Check | Progress | Item) -> str:
    decision = decided.disposition
    if decision is None:
        return ""
    who = f" by {decision.reviewer}" if decision.reviewer else ""
    text = (
        decision.decision.capitalize() + who + (f": {decision.reason}" if decision.reason else ".")
    )
    if decision.response:
        text = f"{text.removesuffix('.')}. The manufacturer's response: {decision.response}"
    return " ".join(text.splitlines())


def items_named(items: Iterable[Item], most: int | None = None) -> str:
    """Return "item 3" or "items 3 and 5", or nothing if there are none."""
    numbers = [str(number) for number in sorted(item.number for item in items)]
    noun = "item" if len(numbers) == 1 else "items"
    return f"{noun} {listed(numbers, most=most or len(numbers))}" if numbers else ""
