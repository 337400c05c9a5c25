"""The files that show what a case's journal holds, for people and for other commands."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..errors import AuditError
from .atomic import whole_or_nothing
from .case_files import (
    ABOUT,
    COLUMNS,
    FORMAT,
    MARK,
    SUMMARY,
    Round,
    read_json,
    rounds_in,
    write_json,
)
from .case_state import CaseState


def refresh(folder: Path, state: CaseState) -> None:
    """Rewrite those that differ. One that cannot be written now loses nothing, and waits."""
    with suppress(AuditError):
        write_about(folder, state, summary_in(folder))
    with suppress(AuditError, OSError):
        path = folder / COLUMNS
        if state.columns is not None and not (path.exists() and path.read_bytes() == state.columns):
            with whole_or_nothing(path) as stream:
                stream.write(state.columns)
    for round in state.rounds:
        rows = [
            each.as_row() | {"decision": each.counts_as, "chosen": each.decision}
            for each in round.decisions.values()
        ]
        if rows:
            with suppress(AuditError):
                _show(Round(folder / f"round-{round.number}").decisions, {"dispositions": rows})
    with suppress(OSError):
        set_aside_others(folder, state)


def set_aside_others(folder: Path, state: CaseState) -> None:
    """Rename each round that was taken back, or whose adding was cut short. Nothing is deleted."""
    numbers = {round.number for round in state.rounds}
    for round in rounds_in(folder):
        if round.number not in numbers:
            places = (folder / f"set-aside-{n}" for n in count(1))
            round.folder.rename(next(each for each in places if not each.exists()))


def summary_in(folder: Path) -> dict[str, str]:
    stored = _stored(folder / ABOUT)
    return {name: str(stored[name]) for name in SUMMARY if name in stored}


def write_about(folder: Path, state: CaseState, summary: Mapping[str, str]) -> None:
    _show(folder / ABOUT, {MARK: FORMAT, **state.details, **summary})


def _show(path: Path, content: dict[str, Any]) -> None:
    if _stored(path) != content:
        write_json(path, content, durably=False)


def _stored(path: Path) -> dict[str, Any]:
    try:
        return read_json(path)
    except AuditError:
        return {}
