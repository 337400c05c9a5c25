"""The JSON results, a check to a line. `results.schema.json` describes them."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from json.encoder import encode_basestring_ascii as quote
from typing import Any

import attrs

from .._model.checks import Basis, Check, Disposition
from .._model.conclusion import Need, Problem
from .._model.ledger import Account
from .._model.numbers import plain
from .._model.results import Options, PluginInfo, Progress, Result
from .._model.rows import Table
from .._model.version import __version__

FORMAT = 1
RESULTS_NAME = "results.json"
_CHECKS_PER_PIECE = 2000
_dumps = json.JSONEncoder(default=plain, check_circular=False).encode


def input_attachment_name(index: int, name: str) -> str:
    return f"input-{index + 1}-{name.replace('/', '-')}"


def _without_blanks(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value or value == 0}


def _members(fields: Mapping[str, Any]) -> str:
    """Further members of an object, each after a comma."""
    present = _without_blanks(fields)
    return f", {_dumps(present)[1:-1]}" if present else ""


def plugin_json(plugin: PluginInfo) -> dict[str, Any]:
    return _without_blanks(
        attrs.asdict(plugin, filter=lambda field, _: field.name != "manufacturers")
    )


def json_pieces(result: Result) -> Iterator[str]:
    """The document in pieces, so that half a million tests never stand in memory as text."""
    conclusion = result.context.conclusion
    head = {
        "format": FORMAT,
        "version": __version__,
        "outcome": result.outcome,
        "problems": list(map(_problem, result.problems)),
        "needs": list(map(_need, conclusion.needs)),
        "leads": [lead._asdict() for lead in result.context.leads],
        "options": _options(result.context.options),
        "inputs": [attrs.asdict(each) for each in result.inputs],
        "plugins": [plugin_json(plugin) for plugin in result.plugins],
        "ledger": [_account(each) for each in result.context.ledger],
        "summary": result.summary,
        "notices": [{"code": each.code, "message": each.message} for each in result.notices],
    }
    if loads := result.context.loads:
        head["loads"] = [load._asdict() for load in loads]
    if result.history is not None:
        head["history"] = list(map(_progress, result.history))
    yield "{\n" + "".join(f'"{name}": {_dumps(value)},\n' for name, value in head.items())
    yield '"checks": [\n'
    line, checks = _CheckWriter(conclusion.claims).line, result.checks
    for start in range(0, len(checks), _CHECKS_PER_PIECE):
        lines = map(line, checks[start : start + _CHECKS_PER_PIECE])
        yield (",\n" if start else "") + ",\n".join(lines)
    yield "\n]\n}\n"


def _problem(problem: Problem) -> dict[str, Any]:
    checks = [{"id": check.id, "quantity": check.quantity} for check in problem.checks]
    return {"number": problem.number, "title": problem.title, "checks": checks}


def _need(need: Need) -> dict[str, Any]:
    return {"number": need.number, "what": need.what, "values": len(need.checks)}


def _options(options: Options) -> dict[str, Any]:
    fields = attrs.asdict(options, filter=attrs.filters.exclude("previous_loads"))
    for name in ("manufacturers", "columns"):
        if not fields[name]:
            del fields[name]
    if options.previous is None:
        del fields["previous"]
    return fields


def _decision(decision: Disposition) -> dict[str, str]:
    fields = {name: getattr(decision, name) for name in ("decision", "reason", "reviewer")}
    return fields | _without_blanks({"response": decision.response})


def _progress(entry: Progress) -> dict[str, Any]:
    fields = {name: getattr(entry, name) for name in ("id", "quantity", "state", "message")}
    decision = entry.disposition and _decision(entry.disposition)
    return _without_blanks(fields | {"disposition": decision, "held": entry.held or None})


def _account(account: Account) -> dict[str, object]:
    counts = ("file", "rows", "records", "repeats", "headers", "skipped")
    parts = [
        _without_blanks(attrs.asdict(part) | {"source": _without_blanks(attrs.asdict(part.source))})
        for part in account.parts
    ]
    return {name: getattr(account, name) for name in counts} | {"parts": parts}


class _CheckWriter:
    """Most of a check's text is the same as its neighbors', so that part is written once.

    Building a dict for each check takes twice as long for a large audit, even with orjson.
    """

    def __init__(self, claims: Mapping[Check, int]) -> None:
        self._claims = claims
        self._shared: dict[tuple[Basis, Table, object, object], str] = {}

    def line(self, check: Check) -> str:
        trail = check.trail
        row = trail.row
        identity = (check.basis, row.table, row.owner, row.values.get("cycle"))
        shared = self._shared.get(identity) or self._shared.setdefault(identity, _shared(check))
        text = (
            f'{{"id": {quote(check.id)}, "quantity": "{trail.quantity.name}", '
            f'"status": {quote(check.status)}'
        )
        if (reported := check.reported) is not None:
            text += f', "reported": "{(shown := plain(reported))}"'
        if (recomputed := check.recomputed) is not None:
            text += f', "recomputed": "{shown if recomputed is reported else plain(recomputed)}"'
        if check.code or trail.finding or check.basis.caveat:
            text += _members(_verdict(check))
        if claim := trail.claim:
            text += _members(
                {"claim": True, "content": claim.content, "number": self._claims[check]}
            )
        if not (trail.obstacles or row.table.rows):
            return f"{text}{shared}{row.number}}}}}"
        source = check.source
        return f"{text}{shared}{source.row}{_members({'column': source.column})}}}}}"


def _shared(check: Check) -> str:
    """From the basis to the opening of `source`, up to its row number."""
    basis, source = check.basis, check.source
    fields = {
        "unit": basis.unit,
        "citation": basis.citation,
        "edition": basis.edition,
        "unconfirmed": basis.unconfirmed,
        "plugin": basis.plugin,
        "fuel": basis.fuel,
        "manufacturer": check.manufacturer,
        "cycle": check.cycle,
    }
    place = _members({"file": source.file, "sheet": source.sheet}).removeprefix(", ")
    return f'{_members(fields)}, "source": {{{place}, "row": '


def _verdict(check: Check) -> dict[str, object]:
    decision, around = check.disposition, check.neighbourhood
    direction = check.direction
    return {
        "code": check.code,
        "low": check.low,
        "high": check.high,
        "direction": direction,
        "difference_percent": direction and check.difference_percent,
        "favours_manufacturer": direction and check.favours_manufacturer,
        "causes": check.causes,
        "message": check.message,
        "changes_label": check.impact and check.impact.changes_label,
        "neighbours": around and [{"id": id, "fuel_factor": n} for id, n in around.factors],
        "disposition": decision and _decision(decision),
    }
