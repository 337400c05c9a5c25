"""The JSON results, a check to a line. `results.schema.json` describes them."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from json.encoder import encode_basestring_ascii as _string
from operator import attrgetter
from typing import Any

import attrs

from .._model.checks import Check, Disposition
from .._model.conclusion import Conclusion
from .._model.history import Progress
from .._model.items import Item, Kind, Problem
from .._model.leads import Lead
from .._model.ledger import Account, Skipped
from .._model.numbers import plain
from .._model.results import Options, PluginInfo, Result
from .._model.revisions import Changes
from .._model.version import __version__
from .._words.gaps import with_columns

FORMAT = 1
RESULTS_NAME = "results.json"
CHECKS_BEGIN, CHECKS_END = '"checks": [\n', "\n]\n}\n"
_CHECKS_PER_PIECE = 2000
_KEPT_APART = ("previous_loads", "earlier", "version", "changes", "numbered")
_ONLY_IF_GIVEN = (
    "manufacturers",
    "columns",
    "previous_items",
    "numbered",
    "superseded",
    "confirmatory",
)
_BASIS = ("unit", "citation", "edition", "unconfirmed", "plugin", "fuel")
_basis_of = attrgetter(*_BASIS)
_dumps = json.JSONEncoder(default=plain, check_circular=False).encode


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
        "items": list(map(_item, result.items)),
        "problems": list(map(_problem, result.problems)),
        "needs": list(map(_need, conclusion.open_of_kind(Kind.GAP))),
        "leads": list(map(_lead, result.context.leads().strongest)),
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
    yield '"records": ['
    for at, group in enumerate(result.context.records()):
        yield (", " if at else "") + _dumps(group._asdict())
    yield "],\n" + CHECKS_BEGIN
    line_of, checks = _CheckLines(conclusion), result.checks
    for start in range(0, len(checks), _CHECKS_PER_PIECE):
        lines = map(line_of, checks[start : start + _CHECKS_PER_PIECE])
        yield (",\n" if start else "") + ",\n".join(lines)
    yield CHECKS_END


def _named(values: Iterable[Check | Progress]) -> list[dict[str, str]]:
    return [{"id": each.id, "quantity": each.quantity} for each in values]


def _lead(lead: Lead) -> dict[str, str]:
    return {"id": lead.id, "kind": lead.kind, "message": lead.message}


def _item(item: Item) -> dict[str, Any]:
    fields = {name: getattr(item, name) for name in ("number", "kind", "state", "title")}
    whose = _without_blanks({"manufacturer": item.manufacturer})
    return fields | {"checks": _named(item.subjects)} | whose


def _problem(problem: Problem) -> dict[str, Any]:
    return {"number": problem.number, "title": problem.title, "checks": _named(problem.checks)}


def _need(gap: Item) -> dict[str, Any]:
    undecided = sum(not check.accepted for check in gap.checks)
    return {"number": gap.number, "what": with_columns(gap), "values": undecided}


def _options(options: Options) -> dict[str, Any]:
    fields = attrs.asdict(options, filter=attrs.filters.exclude(*_KEPT_APART))
    fields["numbered"] = [attrs.asdict(each, recurse=False) for each in options.numbered]
    if options.changes != Changes():
        fields["changes"] = _changes(options.changes)
    for name in _ONLY_IF_GIVEN:
        if not fields[name]:
            del fields[name]
    if options.previous is None:
        del fields["previous"]
    return fields


def _changes(changes: Changes) -> dict[str, Any]:
    return attrs.asdict(changes, recurse=False) | {
        "revisions": [attrs.asdict(each, recurse=False) for each in changes.revisions],
        "lost": [attrs.asdict(each) for each in changes.lost],
    }


def _decision(decision: Disposition) -> dict[str, object]:
    fields = {name: getattr(decision, name) for name in ("decision", "reason", "reviewer")}
    # One that is inherited is not among the options, so what it lapses by stands here.
    own = {"inherited": True, "quoted": decision.quoted} if decision.inherited else {}
    return fields | _without_blanks({"response": decision.response, **own})


def _progress(entry: Progress) -> dict[str, Any]:
    fields = {name: getattr(entry, name) for name in ("id", "quantity", "state", "message")}
    decision = entry.disposition and _decision(entry.disposition)
    return _without_blanks(fields | {"disposition": decision, "held": entry.held or None})


def _account(account: Account) -> dict[str, object]:
    counts = ("file", "rows", "records", "repeats", "headers", "skipped")
    parts = list(map(_skipped, account.parts))
    return {name: getattr(account, name) for name in counts} | {"parts": parts}


def _skipped(part: Skipped) -> dict[str, object]:
    source = _without_blanks(attrs.asdict(part.source))
    fields = attrs.asdict(part) | {"source": source, "superseded": part.superseded or None}
    return _without_blanks(fields)


class _CheckLines:
    """Most of a check's fields are the same as its neighbors', so those are written out once."""

    def __init__(self, conclusion: Conclusion) -> None:
        self._conclusion = conclusion
        self._shared: dict[tuple[object, ...], tuple[str, str, str]] = {}

    def __call__(self, check: Check) -> str:
        trail, basis = check.trail, check.basis
        row = trail.row
        table = row.table
        kind = (basis, trail.quantity.name, check.status, table, row.owner, row.values.get("cycle"))
        verdict, shared, sheet = self._shared.get(kind) or self._shared.setdefault(
            kind, _shared(check)
        )
        reported, recomputed = check.reported, check.recomputed
        if reported is not None and recomputed is reported:
            own = f', "reported": "{(digits := plain(reported))}", "recomputed": "{digits}"'
        else:
            own = _number("reported", reported) + _number("recomputed", recomputed)
        if check.code or check.record or trail.detail or trail.finding or basis.caveat:
            own += _members(self._particulars(check))
        if table.rows or (trail.detail and trail.doubt.obstacles):
            source = _dumps(_without_blanks(attrs.asdict(check.source)))
            return f'{{"id": {_string(check.id)}{verdict}{own}{shared}{source}}}'
        return f'{{"id": {_string(check.id)}{verdict}{own}{shared}{sheet}{row.number}}}}}'

    def _particulars(self, check: Check) -> dict[str, Any]:
        """Return what a match does not have."""
        fields = _verdict(check)
        if claim := check.trail.claim:
            item = self._conclusion.item_of.get(check.key)
            fields |= {"claim": True, "content": claim.content, "number": item and item.number}
        if amended := check.trail.amended:
            fields["digest"] = amended.content
        if check.record != check.id:
            fields["record"] = check.record
        return _without_blanks(fields)


def _members(fields: Mapping[str, Any]) -> str:
    """Return them as they continue an object that has begun."""
    return f", {_dumps(fields)[1:-1]}" if fields else ""


def _number(name: str, value: Decimal | None) -> str:
    return "" if value is None else f', "{name}": "{plain(value)}"'


def _shared(check: Check) -> tuple[str, str, str]:
    """Return what stands before its numbers, what follows them, and its source up to the row."""
    source = check.source
    fields = dict(zip(_BASIS, _basis_of(check.basis), strict=True)) | {
        "manufacturer": check.manufacturer,
        "table": check.key.table,
        "cycle": check.cycle,
    }
    sheet = {"file": source.file} | _without_blanks({"sheet": source.sheet})
    return (
        _members({"quantity": check.quantity, "status": check.status}),
        f'{_members(_without_blanks(fields))}, "source": ',
        f'{_dumps(sheet)[:-1]}, "row": ',
    )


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
