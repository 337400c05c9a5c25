"""A round's decisions, saved in the case's journal as they are made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .._model.numbers import exact
from .._store.case_state import PARTS, Saved, Subject, Values
from .._store.cases import CaseFolder
from .._store.decisions import DECISIONS
from .._store.journal import Kind
from .._submission import limits
from ..errors import InputError
from .visits import Visit

_PARTS_OF = {Kind.DECISION: ("decision", "reason"), Kind.RESPONSE: ("response",)}


def load(case: CaseFolder, number: int, visit: Visit) -> list[dict[str, str]]:
    state = case.state()
    visit.require_last_round(state, number)
    return [each.as_row() for each in state.rounds[-1].decisions.values()]


def save(case: CaseFolder, number: int, changes: Sequence[Mapping[str, Any]], visit: Visit) -> None:
    """Save all of the changes, or none. Each has a check as the page showed it, and new parts."""
    with case.writing() as (state, journal):
        visit.require_last_round(state, number)
        for kind, names in _PARTS_OF.items():
            for change in changes:
                if parts := _texts(change["parts"], names):
                    about = _about(change["check"], state.rounds[-1].decisions, visit)
                    journal.add(kind, visit.who, number, about | parts)


def _about(
    shown: Mapping[str, Any], decisions: Mapping[Subject, Saved], visit: Visit
) -> dict[str, Any]:
    """Return what an entry is about, with any decision of an earlier round that it builds on."""
    check = _texts(shown, (*Subject._fields, *Values._fields))
    subject, values = Subject.named_in(check), Values.named_in(check)
    for number in filter(None, (values.reported, values.recomputed)):
        if not exact(number).is_finite():
            raise ValueError(number)
    about: dict[str, Any] = subject._asdict() | values._asdict()
    saved = decisions.get(subject)
    if saved and saved.values == values:
        return about
    if saved and not visit.has_seen(saved.entry):
        raise InputError(f"{subject.id} was decided on other values in another tab. Reload.")
    standing = {name: text for name, text in _texts(shown, (*PARTS, "reviewer")).items() if text}
    return about | {"standing": standing} if standing else about


def _texts(given: Mapping[str, Any], names: Sequence[str]) -> dict[str, str]:
    found = {name: str(given[name])[: limits.CELL_CHARACTERS] for name in names if name in given}
    if found.get("decision", "") not in ("", *DECISIONS):
        raise InputError("That is not a decision. Reload the page, and try again.")
    return found
