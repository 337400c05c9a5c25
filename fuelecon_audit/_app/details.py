"""What is entered under Details."""

from __future__ import annotations

from collections.abc import Mapping

from .._store.cases import CaseFolder
from .._store.journal import Kind
from .visits import Visit, tidy

DETAILS = ("name", "number", "manufacturer", "reviewer", "marking")


def save(case: CaseFolder, form: Mapping[str, str], visit: Visit) -> None:
    """Only the fields that were changed on the page are saved, so another tab's stay."""
    typed = {name: tidy(form[name]) for name in DETAILS if name in form}
    shown = {name: tidy(form[f"was-{name}"]) for name in typed if f"was-{name}" in form}
    edited = {name: text for name, text in typed.items() if text != shown.get(name)}
    # The choice of a manufacturer changes what the outcome is of.
    with case.reviewing() if "manufacturer" in edited else case.writing() as (state, journal):
        changed = {n: text for n, text in edited.items() if text != state.details.get(n, "")}
        if changed:
            journal.add(Kind.DETAIL, visit.who, state.rounds[-1].number, changed)
