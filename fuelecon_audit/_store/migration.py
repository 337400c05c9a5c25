"""Giving the results of releases before 0.4.0 the keys and the items that they lack.

This is the only place where anything is read out of an id or a message.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from .._model.items import Kind
from .._topics import title_of

Fields = dict[str, Any]
Name = tuple[str, str]
"""An id and a quantity."""


_UNVERIFIED = ("plausible", "not_checked")


def name_in(fields: Mapping[str, Any]) -> Name:
    return fields["id"], fields["quantity"]


def migrated(stored: Fields) -> Fields:
    if "items" in stored:
        return stored
    options = dict(stored["options"])
    checks = [check | {"record": _record(check)} for check in stored["checks"]]
    # An earlier gap was stored as a value with no quantity, under its sentence.
    earlier = options.get("previous") or ()
    past = {each["number"]: _past_item(each) for each in reversed(earlier) if each.get("number")}
    if options.get("previous") is not None:
        options["previous"] = [_with_key(each) for each in earlier if each["quantity"]]
        options["previous_items"] = list(past.values())
    current = {item["number"]: item for item in _items(stored)}
    items = list((past | current).values())
    return stored | {"options": options, "checks": checks, "items": items}


def _record(value: Mapping[str, Any]) -> str:
    """Return its id without the manufacturer, which was added where two had the same."""
    id: str = value["id"]
    return id.removesuffix(f" ({value.get('manufacturer')})")


def _with_key(value: Fields) -> Fields:
    return value | {"key": [value.get("manufacturer"), "", _record(value), value["quantity"]]}


def _item(number: int, kind: Kind, title: str, values: list[Fields]) -> Fields:
    owners = {value.get("manufacturer") for value in values}
    manufacturer = owners.pop() if len(owners) == 1 else None
    fields = {"number": number, "kind": kind, "title": title, "checks": values}
    return fields | {"manufacturer": manufacturer}


def _title(value: Mapping[str, Any]) -> str:
    return f"{value['id']}: {title_of(value['quantity'])}"


def _past_item(value: Fields) -> Fields:
    if not value["quantity"]:
        return _item(value["number"], Kind.GAP, value["id"], [])
    kind = Kind.CLAIM if value.get("claim") and not value["state"] else Kind.PROBLEM
    return _item(value["number"], kind, _title(value), [value]) | {"checks": []}


def _items(stored: Fields) -> Iterator[Fields]:
    checks = {name_in(check): check for check in stored["checks"]}
    for check in checks.values():
        if check.get("number"):
            yield _item(check["number"], Kind.CLAIM, _title(check), [check])
    # A claim that is beyond its limit has the number of its problem, which comes later and wins.
    for problem in stored.get("problems", ()):
        findings = [checks.pop(name_in(each)) for each in problem["checks"]]
        yield _item(problem["number"], Kind.PROBLEM, problem["title"], findings)
    unverified = [c for c in checks.values() if c["status"] in _UNVERIFIED and not c.get("claim")]
    # A need did not list its values, but the message of each repeats what it asks for.
    for need in sorted(stored.get("needs", ()), key=lambda each: -len(each["what"])):
        asked = need["what"].removeprefix("Supply ").removesuffix(".").lower()
        own = {name_in(c): c for c in unverified if asked in c["message"].lower()}
        unverified = [check for check in unverified if name_in(check) not in own]
        yield _item(need["number"], Kind.GAP, need["what"], list(own.values()))
