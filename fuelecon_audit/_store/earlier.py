"""Reading the results that an earlier audit stored, as JSON or inside its PDF."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from .._model.checks import Disposition
from .._model.leads import Load
from .._model.numbers import exact, exact_or_none
from .._model.results import Earlier, Options
from .._model.text import printable
from .._review.subjects import subject_of
from .._submission import limits
from .._submission.files import read_bytes
from .._submission.pdfs import attachments_of
from ..errors import InputError
from .json_results import FORMAT, RESULTS_NAME

UNREADABLE = (LookupError, TypeError, ValueError, ArithmeticError, RecursionError, AttributeError)


def options_from_json(options: Mapping[str, Any]) -> Options:
    previous = options.get("previous")
    return Options(
        edition=options["edition"] and str(options["edition"]),
        strict=bool(options["strict"]),
        third_party=bool(options["third_party"]),
        use={str(fuel): str(plugin) for fuel, plugin in options["use"].items()},
        decisions=tuple(map(_decision, options["decisions"])),
        manufacturers=tuple(map(str, options.get("manufacturers", ()))),
        columns={str(theirs): str(ours) for theirs, ours in options.get("columns", {}).items()},
        previous=None if previous is None else tuple(map(_earlier, previous)),
    )


class Review(NamedTuple):
    """What an audit takes over from its reviewer, and from an earlier audit."""

    decisions: tuple[Disposition, ...] = ()
    values: tuple[Earlier, ...] | None = None
    loads: tuple[Load, ...] = ()


def read_previous(path: Path) -> Review:
    data = read_bytes(path, limits.RESULTS_BYTES)
    try:
        stored = json.loads(
            attachments_of(data, path)[RESULTS_NAME] if data[:4] == b"%PDF" else data
        )
        if stored["format"] > FORMAT:
            raise InputError(f"{path}: a newer fuelecon-audit wrote it. Upgrade to read it.")
        return _previous(stored)
    except UNREADABLE:
        raise InputError(
            f"{path}: it holds no results of an audit. Give the file from --json or from --pdf."
        ) from None


def _previous(stored: Mapping[str, Any]) -> Review:
    options = options_from_json(stored["options"])
    decided = {subject_of(each): each for each in options.decisions}
    # A number is never given again, so whatever once had one stays on the record.
    before = {subject_of(each): each for each in options.previous or ()}
    found = {
        key: Earlier(id=each.id, quantity=each.quantity, status="", number=each.number)
        for key, each in before.items()
        if each.number
    }
    numbers = _item_numbers(stored)
    for check in stored["checks"]:
        key = printable(check["id"]), check["quantity"]
        state = "open" if check["status"] in options.flagged else ""
        number = numbers.get(key) or (found[key].number if key in found else None)
        own = {"state": state, "number": number, "claim": check.get("content"), "disposition": None}
        each = _earlier({**check, **own})
        decision = decided.get(key) if check.get("disposition") else None
        decision = decision and attrs.evolve(decision, manufacturer=each.manufacturer)
        found[key] = attrs.evolve(each, disposition=decision)
    # Accepting a withdrawal does not accept the value, should it come back.
    standing = [each.disposition for each in found.values() if each.disposition]
    for need in stored.get("needs", ()):
        found[need["what"], ""] = Earlier(
            id=need["what"], quantity="", status="not_checked", number=int(need["number"])
        )
    # What was settled before that audit stays on the record, and a withdrawal stays open.
    for entry in stored.get("history", ()):
        key, held = (printable(entry["id"]), entry["quantity"]), bool(entry.get("held"))
        if held or entry["state"] in ("corrected", "withdrawn"):
            decision = decided.get(key, before[key].disposition)
            claim = found[key].claim if key in found else before[key].claim
            found[key] = attrs.evolve(
                before[key], state=entry["state"], disposition=decision, held=held, claim=claim
            )
    loads = tuple(map(_load, stored.get("loads", ())))
    return Review(tuple(standing), tuple(found.values()), loads)


def _load(fields: Mapping[str, Any]) -> Load:
    numbers: dict[str, Any] = {name: exact_or_none(fields[name]) for name in ("test_weight", "mpg")}
    if fields["target"]:
        a, b, c = map(exact, fields["target"])
        numbers["target"] = a, b, c
    return Load(**{**fields, **numbers})


def _item_numbers(stored: Mapping[str, Any]) -> dict[tuple[str, str], int]:
    numbered = [(each, each.get("number")) for each in stored["checks"]]
    for problem in stored.get("problems", ()):
        numbered += ((each, problem["number"]) for each in problem["checks"])
    return {(printable(each["id"]), each["quantity"]): int(n) for each, n in numbered if n}


def _numbers(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: exact_or_none(fields.get(name)) for name in ("reported", "recomputed")}


def _decision(fields: Mapping[str, Any]) -> Disposition:
    return Disposition(**{**fields, **_numbers(fields)})


def _earlier(fields: Mapping[str, Any]) -> Earlier:
    decision = fields.get("disposition")
    return Earlier(
        id=str(fields["id"]),
        quantity=str(fields["quantity"]),
        status=str(fields["status"]),
        manufacturer=fields.get("manufacturer"),
        state=str(fields["state"]),
        disposition=decision and _decision(decision),
        number=fields.get("number") and int(fields["number"]),
        claim=fields.get("claim"),
        held=bool(fields.get("held")),
        **_numbers(fields),
    )
