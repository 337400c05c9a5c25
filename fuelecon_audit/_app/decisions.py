"""Saving decisions in the case's journal: on one item, or on several with a way to undo them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._output.item_view import ItemView, Question
from .._store.case_state import PARTS, CaseState, Saved, Subject
from .._store.cases import CaseFolder
from .._store.journal import Entry, Kind
from .._submission import limits
from ..errors import InputError
from .visits import Visit, tidy

_PARTS_OF = {Kind.DECISION: ("decision", "reason"), Kind.RESPONSE: ("response",)}
Parts = dict[str, str]
Change = tuple[Saved, Parts]
"""A value with the decision that stands on it, and the parts of that which change."""


def typed_parts(form: Mapping[str, str], suffix: str = "", prefix: str = "") -> Parts:
    fields = {part: f"{prefix}{part}{'' if part == 'response' else suffix}" for part in PARTS}
    typed = {part: form[field] for part, field in fields.items() if field in form}
    parts = {part: tidy(text, limits.CELL_CHARACTERS) for part, text in typed.items()}
    if parts.get("decision", "") not in ("", "accepted", "rejected"):
        raise InputError("That is not a decision. Reload the page, and try again.")
    return parts


def with_remark(question: Question, state: CaseState) -> tuple[Question, str]:
    """Return it with what the journal has that does not count, and a sentence on that."""
    if question.decision:
        return question, ""
    for value in question.values:
        saved = state.rounds[-1].decisions.get(value.subject)
        if saved is None or saved.decision in ("", "pending"):
            continue
        if saved.values != value.values:
            who = f" by {saved.reviewer}" if saved.reviewer else ""
            lapsed = f"It was {saved.decision}{who} on other values. That decision has lapsed."
            return question, lapsed
        if saved.counts_as == "pending":
            return question._replace(decision=saved.decision), "It counts once you give a reason."
    return question, ""


def edits_of(view: ItemView, state: CaseState, form: Mapping[str, str]) -> list[Change]:
    """Only what differs from what the page showed is saved, so that another tab's work stays."""
    changes = []
    for at, question in enumerate(view.questions):
        typed, shown = (typed_parts(form, f"-{at}", prefix) for prefix in ("", "was-"))
        edited = {part: text for part, text in typed.items() if text != shown.get(part, "")}
        changes += changes_to(with_remark(question, state)[0], edited)
    return changes


def changes_to(question: Question, edited: Parts) -> list[Change]:
    if not edited:
        return []
    now = {"decision": question.decision, "reason": question.reason} | edited
    if now["decision"] == "accepted" and not now["reason"] and edited.keys() - {"response"}:
        raise InputError(f"Give a reason for accepting {question.label or 'it'}.")
    changes = []
    for value in question.values:
        # A decision is on all of the values, so those that had another reason take this one.
        takes_reason = "decision" in edited and value.reason != now["reason"]
        changes.append((value, {"reason": now["reason"], **edited} if takes_reason else edited))
    return changes


def save(
    case: CaseFolder, shown: CaseState, changes: Sequence[Change], visit: Visit, items: int = 0
) -> None:
    """Save all of the changes, or none. `items` counts those that were decided at once."""
    with case.reviewing() as (state, journal):
        visit.require_last_round(state, shown.rounds[-1].number)
        round = state.rounds[-1]
        if round.entry != shown.rounds[-1].entry:
            raise InputError("A round was added or taken back meanwhile. Reload the page.")
        mark = {"at_once": state.last_entry + 1, "items": items} if items else {}
        for kind, names in _PARTS_OF.items():
            for value, edited in changes:
                if parts := {name: edited[name] for name in names if name in edited}:
                    content = _about(value, round.decisions) | parts | mark
                    journal.add(kind, visit.who, round.number, content)


def _about(value: Saved, decisions: Mapping[Subject, Saved]) -> dict[str, Any]:
    """Return what an entry is about, with any decision of an earlier round that it builds on."""
    about: dict[str, Any] = value.subject._asdict() | value.values._asdict()
    saved = decisions.get(value.subject)
    if saved and saved.values == value.values:
        return about
    standing = {name: text for name in (*PARTS, "reviewer") if (text := getattr(value, name))}
    return about | {"standing": standing} if standing else about


class AtOnce(NamedTuple):
    """One decision on several items, which can still be undone."""

    number: int
    who: str
    items: int
    is_latest: bool
    """Nothing has been decided since."""


def last_at_once(state: CaseState) -> AtOnce | None:
    said = list(_said_in_the_last_round(state))
    last = next((each for each in reversed(said) if "at_once" in each.content), None)
    if last is None:
        return None
    return AtOnce(last.content["at_once"], last.who, last.content["items"], last is said[-1])


def undo(case: CaseFolder, number: int, visit: Visit) -> bool:
    """Return whether all of it was undone. A value that was changed again is left as it is."""
    with case.reviewing() as (state, journal):
        decisions = state.rounds[-1].decisions
        own = [e for e in _said_in_the_last_round(state) if e.content.get("at_once") == number]
        numbers = {entry.number for entry in own}
        unchanged = [
            e.number for e in own if decisions[Subject.named_in(e.content)].entry in numbers
        ]
        if not unchanged:
            raise InputError("That can no longer be undone. Open each item to change it.")
        journal.add(Kind.UNDONE, visit.who, state.rounds[-1].number, {"entries": unchanged})
    return len(unchanged) == len(own)


def _said_in_the_last_round(state: CaseState) -> Iterable[Entry]:
    """That is, since it last became the last one."""
    since = (each for each in state.entries if each.number > state.last_change_of_round)
    return (each for each in since if each.kind in _PARTS_OF and each.number not in state.undone)
