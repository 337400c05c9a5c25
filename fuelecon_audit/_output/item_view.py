"""One item as the app and the HTML report show it, with what its decision is about."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from .._model.checks import Check, Disposition, name_of
from .._model.history import Progress
from .._model.items import ComparisonItem, Item, Kind, Problem, SettledItem, Unanswered
from .._model.numbers import plain_or
from .._model.results import Result
from .._model.text import printable
from .._store.case_state import Saved, Subject, Values
from .._store.digests import digest_of
from .._words.items import effect_of, in_short
from .explanation import has_working


class Words(NamedTuple):
    heading: str
    accepted: str
    rejected: str


_WORDS = {
    Kind.PROBLEM: Words("What is wrong", "it stands as submitted", "it must be corrected"),
    Kind.CLAIM: Words("What is claimed", "a document supports it", "recalculate without it"),
    Kind.GAP: Words("What is missing", "go on without it", "it must be supplied"),
    Kind.AMENDMENT: Words(
        "What changed", "the original record supports it", "the earlier data must be restored"
    ),
    Kind.CONFIRMATION: Words(
        "What is due", "the lower result stands, with no retest", "the retest must be run"
    ),
}
_OF_A_COMPARISON = Words("What is compared", "it is official", "it shows a disparity")


class Question(NamedTuple):
    """What one decision is about: a whole item, or one test of a comparison."""

    label: str
    values: list[Saved]
    """Each with the decision that stands on it."""
    decision: str
    reason: str
    reviewer: str


class ItemView:
    def __init__(self, item: Item, result: Result) -> None:
        self.item, self._result = item, result
        self.is_settled = isinstance(item, SettledItem)
        self.is_comparison = isinstance(item, ComparisonItem)
        self.words = _OF_A_COMPARISON if self.is_comparison else _WORDS[item.kind]

    @property
    def root(self) -> Check | None:
        """The check that speaks for the whole item, if one does."""
        is_alone = len(self.item.checks) == 1
        if self.is_settled or self.is_comparison or isinstance(self.item, Unanswered):
            return None
        return self.item.checks[0] if isinstance(self.item, Problem) or is_alone else None

    @property
    def finding(self) -> str:
        root = self.root
        if root is None or self.item.kind is Kind.GAP:
            return in_short(self.item)
        finding = root.trail.finding
        if claim := root.trail.claim:
            finding = finding.replace(claim.effect, "")
        return f"{finding} {root.basis.caveat}".strip()

    @property
    def cure(self) -> str:
        item = self.item
        return item.root.advice if isinstance(item, Problem) and item.is_open else ""

    @property
    def effect(self) -> str:
        root = self.root
        if root and root.trail.claim:
            return root.trail.claim.effect
        if root is None or not isinstance(self.item, Problem):
            return ""
        return (root.impact and root.impact.message) or effect_of(self.item)

    @property
    def waits_for(self) -> list[Item]:
        """The amendments and the claims by which alone its values pass."""
        conclusion = self._result.context.conclusion
        return conclusion.curing(self.item) if isinstance(self.item, Unanswered) else []

    @property
    def worked(self) -> Check | None:
        first = self.item.checks[0] if self.item.checks else None
        is_about_a_value = self.item.kind is Kind.PROBLEM or self.root is not None
        return first if first and is_about_a_value and has_working(first) else None

    @property
    def progress(self) -> list[Progress]:
        """What has become of its findings since the round before."""
        keys, number = {each.key for each in self.item.subjects}, self.item.number
        return [
            entry
            for entry in self._result.history or ()
            if entry.key in keys or (entry.earlier and entry.earlier.number == number)
        ]

    @cached_property
    def questions(self) -> list[Question]:
        """A gap with no values has none: only the information can settle it."""
        item = self.item
        if self.is_settled or not item.subjects:
            return []
        if self.is_comparison:
            return [_question(name_of(c), [as_decided(c)], c.disposition) for c in item.checks]
        return [_question("", list(map(as_decided, item.subjects)), item.disposition)]

    @property
    def response(self) -> str:
        return next(
            (each.response for q in self.questions for each in q.values if each.response), ""
        )

    @property
    def digest(self) -> str:
        """Of the values that a decision would be made on."""
        about = [[(each.subject, each.values) for each in q.values] for q in self.questions]
        return digest_of(about, 16)


def _question(label: str, values: list[Saved], made: Disposition | None) -> Question:
    if made is None:
        return Question(label, values, "", "", "")
    decision = "" if made.decision == "pending" else made.decision
    return Question(label, values, decision, made.reason, made.reviewer)


def as_decided(value: Check | Progress) -> Saved:
    """Return it as a decision records it, with the one that stands on it now."""
    names = {"id": printable(value.id), "manufacturer": printable(value.key.manufacturer or "")}
    subject = Subject.named_in(names | {"quantity": value.quantity})
    values = Values("", "", "")
    if isinstance(value, Check):
        reported, recomputed = plain_or(value.reported, ""), plain_or(value.recomputed, "")
        values = Values(reported, recomputed, " ".join(value.trail.contents))
    made = value.disposition
    if made is None:
        return Saved(subject, values, 0)
    return Saved(subject, values, 0, made.decision, made.reason, made.response, made.reviewer)
