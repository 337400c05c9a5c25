"""A round's decisions, saved as they are made, in the file that --dispositions takes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .._store.cases import Round, read_json, write_json
from .._store.decisions import DECISIONS
from .._submission import limits
from ..errors import InputError

_ABOUT = ("id", "quantity", "reported", "recomputed", "manufacturer", "cells")
_PARTS = ("decision", "reason", "response", "reviewer")
_Decision = dict[str, str]


def load(round: Round) -> list[_Decision]:
    """Return them as the reviewer left them, even an acceptance that has no reason yet."""
    rows = read_json(round.decisions)["dispositions"] if round.decisions.exists() else []
    return [row | {"decision": row.get("chosen", row["decision"])} for row in rows]


def save(round: Round, changes: Sequence[Mapping[str, Any]]) -> None:
    """Only the parts that a change names are replaced, so that two tabs keep each other's work."""
    rows = {_subject(row): row for row in load(round)}
    for change in changes:
        check, parts = _texts(change["check"], (*_ABOUT, *_PARTS)), _texts(change["parts"], _PARTS)
        if parts.get("decision", "") not in ("", *DECISIONS):
            raise InputError("That is not a decision. Reload the page, and try again.")
        about = {name: check.get(name, "") for name in _ABOUT}
        # What the page showed yields to what has been saved since, and both yield to the change.
        shown, saved = dict.fromkeys(_PARTS, "") | check, rows.pop(_subject(check), {})
        # The latest goes last, since the later of two decisions on one value counts.
        rows[_subject(check)] = shown | saved | about | parts
    if rows:
        write_json(round.decisions, {"dispositions": list(map(_as_it_counts, rows.values()))})


def _subject(row: _Decision) -> tuple[str, str, str]:
    return row.get("manufacturer", ""), row["id"], row["quantity"]


def _texts(given: Mapping[str, Any], names: Sequence[str]) -> _Decision:
    return {name: str(given[name])[: limits.CELL_CHARACTERS] for name in names if name in given}


def _as_it_counts(row: _Decision) -> _Decision:
    """One that is not complete is pending, which also undoes a decision of an earlier round."""
    chosen = row["decision"]
    is_complete = chosen and (chosen != "accepted" or row["reason"].strip())
    return row | {"decision": chosen if is_complete else "pending", "chosen": chosen}
