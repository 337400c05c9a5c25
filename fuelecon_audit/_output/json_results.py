"""The JSON results, a check to a line. `results.schema.json` describes them."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

import attrs
import orjson

from .._model.checks import Basis, Check, Disposition
from .._model.conclusion import Need, Problem
from .._model.ledger import Account
from .._model.numbers import plain
from .._model.results import Options, PluginInfo, Progress, Result
from .._model.version import __version__

FORMAT = 1
RESULTS_NAME = "results.json"
_CHECKS_PER_PIECE = 2000


def _dumps(value: object) -> str:
    """Text that is not ASCII is escaped, so that no terminal or old code page can misread it."""
    with suppress(orjson.JSONEncodeError):  # as a lone surrogate in a file's name gives
        if (encoded := orjson.dumps(value, default=plain)).isascii():
            return encoded.decode()
    return json.dumps(value, default=plain, separators=(",", ":"))


def input_attachment_name(index: int, name: str) -> str:
    return f"input-{index + 1}-{name.replace('/', '-')}"


def _without_blanks(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value or value == 0}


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
        "summary": dict(result.summary),
        "notices": [{"code": each.code, "message": each.message} for each in result.notices],
    }
    if loads := result.context.loads:
        head["loads"] = [load._asdict() for load in loads]
    if result.history is not None:
        head["history"] = list(map(_progress, result.history))
    yield "{\n" + "".join(f'"{name}": {_dumps(value)},\n' for name, value in head.items())
    yield '"checks": [\n'
    claims, checks = conclusion.claims, result.checks
    for start in range(0, len(checks), _CHECKS_PER_PIECE):
        lines = [_dumps(_check(each, claims)) for each in checks[start : start + _CHECKS_PER_PIECE]]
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


def _check(check: Check, claims: Mapping[Check, int]) -> dict[str, object]:
    trail = check.trail
    fields: dict[str, object] = {"id": check.id, "quantity": check.quantity, "status": check.status}
    if check.reported is not None:
        fields["reported"] = plain(check.reported)
    if check.recomputed is not None:
        fields["recomputed"] = plain(check.recomputed)
    if check.code or trail.finding or check.basis.caveat:
        fields |= _without_blanks(_verdict(check))
    if trail.claim:
        claim = {"claim": True, "content": trail.claim.content, "number": claims[check]}
        fields |= _without_blanks(claim)
    fields |= _basis(check.basis, trail.row.owner, trail.row.get("cycle"))
    fields["source"] = _source(check)
    return fields


@lru_cache(maxsize=256)
def _basis(basis: Basis, manufacturer: str | None, cycle: object) -> dict[str, object]:
    fields = {
        "unit": basis.unit,
        "citation": basis.citation,
        "edition": basis.edition,
        "unconfirmed": basis.unconfirmed,
        "plugin": basis.plugin,
        "fuel": basis.fuel,
        "manufacturer": manufacturer,
        "cycle": cycle,
    }
    return _without_blanks(fields)


def _source(check: Check) -> dict[str, object]:
    row = check.trail.row
    if not (check.trail.obstacles or row.table.rows or row.table.sheet):
        return {"file": row.table.file, "row": row.number}
    at = check.source
    return _without_blanks({"file": at.file, "sheet": at.sheet, "row": at.row, "column": at.column})


def _verdict(check: Check) -> dict[str, object]:
    decision, around = check.disposition, check.neighbourhood
    factors: tuple[tuple[str, Decimal], ...] = around.factors if around else ()
    return {
        "code": check.code,
        "low": check.low,
        "high": check.high,
        "direction": check.direction,
        "difference_percent": check.difference_percent,
        "favours_manufacturer": check.favours_manufacturer,
        "causes": check.causes,
        "message": check.message,
        "changes_label": check.impact and check.impact.changes_label,
        "neighbours": tuple({"id": name, "fuel_factor": factor} for name, factor in factors),
        "disposition": decision and _decision(decision),
    }
