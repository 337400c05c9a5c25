"""Reading the results that an earlier audit stored, as JSON or inside its PDF."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from .._model.checks import Disposition
from .._model.history import Earlier, EarlierItem, NumberedItem
from .._model.items import Kind
from .._model.keys import Key
from .._model.leads import Load
from .._model.numbers import exact, exact_or_none
from .._model.results import Options
from .._model.revisions import (
    AMENDMENT,
    Changes,
    EarlierRound,
    RecordKey,
    Revision,
    Seen,
    SeenGroup,
    StoredValue,
    by_record,
)
from .._model.text import quoted
from .._submission import limits
from .._submission.files import File, read_bytes
from .._submission.pdfs import attachments_of
from ..errors import InputError
from .json_results import FORMAT, RESULTS_NAME, input_attachment_name
from .migration import Name, migrated, name_in
from .superseded import superseded_from_json

UNREADABLE = (LookupError, TypeError, ValueError, ArithmeticError, RecursionError, AttributeError)


class EarlierAudit(NamedTuple):
    """What an audit takes over from the one before it."""

    decisions: tuple[Disposition, ...] = ()
    values: tuple[Earlier, ...] | None = None
    """Only those that were questioned or decided."""
    items: tuple[EarlierItem, ...] = ()
    loads: tuple[Load, ...] = ()
    round: EarlierRound | None = None
    files: tuple[File, ...] = ()
    """Its inputs, if they were attached to its report."""
    options: Options | None = None


def parse_results(data: bytes, place: object) -> dict[str, Any]:
    """Return the results of any release, with the fields that this one writes."""
    stored = json.loads(data)
    if stored["format"] > FORMAT:
        raise InputError(f"{place}: a newer fuelecon-audit wrote it. Upgrade to read it.")
    return migrated(stored)


def read_previous(path: Path) -> EarlierAudit:
    data = read_bytes(path, limits.RESULTS_BYTES)
    try:
        attachments = attachments_of(data, path) if data[:4] == b"%PDF" else {RESULTS_NAME: data}
        stored = parse_results(attachments[RESULTS_NAME], path)
        return _previous(stored)._replace(files=attached_inputs(stored, attachments))
    except UNREADABLE:
        raise InputError(
            f"{path}: it holds no results of an audit. Give the file from --json or from --pdf."
        ) from None


def attached_inputs(
    stored: Mapping[str, Any], attachments: Mapping[str, bytes]
) -> tuple[File, ...]:
    names = (str(each["name"]) for each in stored["inputs"])
    places = ((name, input_attachment_name(index, name)) for index, name in enumerate(names))
    return tuple(
        File(name, attachments[at], enclosed=True) for name, at in places if at in attachments
    )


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
        superseded=tuple(map(superseded_from_json, options.get("superseded", ()))),
        previous=None if previous is None else tuple(map(_earlier, previous)),
        previous_items=tuple(map(_item, options.get("previous_items", ()))),
        numbered=tuple(map(numbered_item, options.get("numbered", ()))),
        confirmatory=int(options.get("confirmatory", 0)),
        changes=_changes(options.get("changes", {})),
    )


def key_of(check: Mapping[str, Any]) -> Key:
    """Return that of a stored check."""
    record = str(check.get("record", check["id"]))
    return Key(check.get("manufacturer"), check.get("table", ""), record, str(check["quantity"]))


def _previous(stored: Mapping[str, Any]) -> EarlierAudit:
    """Within one file of results, an id and a quantity name one value."""
    options = options_from_json(stored["options"])
    decided = {(each.id, each.quantity): each for each in options.decisions}
    before = {(each.id, each.quantity): each for each in options.previous or ()}

    # A number is never given again, so whatever once had one stays on the record.
    found = {
        name: Earlier(id=each.id, quantity=each.quantity, key=each.key, status="")
        for name, each in before.items()
        if each.number
    }
    places = {name: (each.number, each.leads) for name, each in before.items()} | _places(stored)
    notable = places.keys() | decided.keys()
    for check in stored["checks"]:
        if (
            check["status"] in options.flagged
            or "disposition" in check
            or name_in(check) in notable
        ):
            found[name_in(check)] = _of_check(check, options, decided.get(name_in(check)))
    standing = tuple(each.disposition for each in found.values() if each.disposition)
    # The table that once accepted an amendment must not accept the next one when it is given again.
    lapsed = (
        each for name, each in decided.items() if name in found and not found[name].disposition
    )
    standing += tuple(each for each in lapsed if each.quantity == AMENDMENT and each.carried)

    # What was settled before that audit stays on the record, and a withdrawal stays open.
    for entry in stored.get("history", ()):
        name, held = name_in(entry), bool(entry.get("held"))
        if held or entry["state"] in ("corrected", "withdrawn"):
            found[name] = attrs.evolve(
                before[name],
                state=entry["state"],
                disposition=_of_entry(entry, before[name], decided.get(name)),
                held=held,
                claim=found.get(name, before[name]).claim or before[name].claim,
            )

    values = (
        attrs.evolve(each, number=places[name][0], leads=places[name][1])
        if name in places
        else each
        for name, each in found.items()
    )
    items, loads = map(_item, stored["items"]), map(_load, stored.get("loads", ()))
    round = _round(stored, options)
    return EarlierAudit(standing, tuple(values), tuple(items), tuple(loads), round, options=options)


def _round(stored: Mapping[str, Any], options: Options) -> EarlierRound:
    values: dict[StoredValue, str] = {}
    for check in stored["checks"]:
        get, id = check.get, check["id"]
        if "claim" not in check and "digest" not in check:
            key = get("manufacturer"), get("table", ""), get("record", id), check["quantity"]
            values[*key, check["status"], get("reported"), get("recomputed")] = id
    groups = (SeenGroup(**each) for each in stored.get("records", ()))
    records = by_record(groups) if "records" in stored else None
    # A part of a file that was not read has a check, and belongs to nobody.
    owners = {key[0] for key in records or ()} | {value[0] for value in values if value[0]}
    return EarlierRound(
        values=values,
        records=records,
        changes=options.changes,
        manufacturers=frozenset(owners or [None]),
        is_partial=bool(options.manufacturers) or options.changes.leaves_out,
    )


def _changes(fields: Mapping[str, Any]) -> Changes:
    return Changes(
        revisions=tuple(map(_revision, fields.get("revisions", ()))),
        lost=tuple(map(_earlier, fields.get("lost", ()))),
        added=tuple(RecordKey(*each) for each in fields.get("added", ())),
        uncovered=tuple(map(str, fields.get("uncovered", ()))),
        leaves_out=bool(fields.get("leaves_out")),
    )


def _revision(fields: Mapping[str, Any]) -> Revision:
    own: dict[str, Any] = {
        "key": RecordKey(*fields["key"]),
        "before": tuple(Seen(*each) for each in fields["before"]),
        "cures": tuple(map(tuple, fields["cures"])),
    }
    return Revision(**{**fields, **own})


def _places(stored: Mapping[str, Any]) -> dict[Name, tuple[int | None, bool]]:
    """Return the number of each value's item, and whether it is the first of that item."""
    return {
        name_in(check): (int(item["number"]), at == 0)
        for item in stored["items"]
        for at, check in enumerate(item["checks"])
    }


def _of_check(check: Mapping[str, Any], options: Options, given: Disposition | None) -> Earlier:
    value = Earlier(
        id=str(check["id"]),
        quantity=str(check["quantity"]),
        key=key_of(check),
        status=str(check["status"]),
        state="open" if check["status"] in options.flagged else "",
        claim=check.get("content"),
        **_numbers(check),
    )
    if said := check.get("disposition"):
        own = None if said.get("inherited") else given
        decision = _carried(said, value, own)
        if "digest" in check:
            decision = attrs.evolve(decision, quoted=quoted(check["digest"]))
        return attrs.evolve(value, disposition=decision)
    return value


def _of_entry(
    entry: Mapping[str, Any], before: Earlier, given: Disposition | None
) -> Disposition | None:
    said = entry.get("disposition")
    if said is None:
        return None
    is_the_given = given and given.decision == said["decision"] and not said.get("inherited")
    return _carried(said, before, given if is_the_given else None)


def _carried(said: Mapping[str, Any], value: Earlier, given: Disposition | None) -> Disposition:
    """Return the decision as it was given or, if it was inherited, as the results show it."""
    decision = given or Disposition(
        value.id, value.quantity, value.reported, value.recomputed, **said
    )
    return attrs.evolve(decision, key=value.key, manufacturer=value.key.manufacturer, carried=True)


def _item(fields: Mapping[str, Any]) -> EarlierItem:
    return EarlierItem(
        number=int(fields["number"]),
        kind=Kind(fields["kind"]),
        title=str(fields["title"]),
        manufacturer=fields.get("manufacturer"),
    )


def numbered_item(fields: Mapping[str, Any]) -> NumberedItem:
    keys = [Key(*each) for each in fields["keys"]]
    return NumberedItem(**attrs.asdict(_item(fields)), keys=keys)


def _load(fields: Mapping[str, Any]) -> Load:
    numbers: dict[str, Any] = {name: exact_or_none(fields[name]) for name in ("test_weight", "mpg")}
    if fields["target"]:
        a, b, c = map(exact, fields["target"])
        numbers["target"] = a, b, c
    return Load(**{**fields, **numbers})


def _numbers(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: exact_or_none(fields.get(name)) for name in ("reported", "recomputed")}


def _decision(fields: Mapping[str, Any]) -> Disposition:
    key = {"key": Key(*fields["key"])} if "key" in fields else {}
    return Disposition(**{**fields, **_numbers(fields), **key})


def _earlier(fields: Mapping[str, Any]) -> Earlier:
    decision = fields.get("disposition")
    return Earlier(
        id=str(fields["id"]),
        quantity=str(fields["quantity"]),
        key=Key(*fields["key"]),
        status=str(fields["status"]),
        state=str(fields["state"]),
        disposition=decision and _decision(decision),
        number=fields.get("number") and int(fields["number"]),
        leads=bool(fields.get("leads")),
        claim=fields.get("claim"),
        held=bool(fields.get("held")),
        **_numbers(fields),
    )
