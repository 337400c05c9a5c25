"""The HTML report: one file, with every check as data that its script pages through."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal, localcontext
from itertools import islice

from .._model.checks import Check, Disposition, importance, name_of
from .._model.history import Progress
from .._model.items import Item, Unanswered
from .._model.numbers import CONTEXT, plain
from .._model.text import key, printable, printable_lines
from .._topics import title_of
from .explanation import has_working, in_brief
from .links import Links
from .report import MOST_FINDINGS, Report
from .templating import Folder, render

_ALL_WORKED_UP_TO = 500
_ALL_IN_BRIEF_UP_TO = 100_000
_FIELDS = (
    "status", "id", "name", "quantity", "title", "unit", "fuel", "manufacturer", "vehicle",
    "reported", "recomputed", "difference", "code", "causes", "message", "source", "citation",
    "equation", "inputs", "kind", "item", "decision", "reason", "reviewer", "response", "cells",
    "feeds", "rests",
)  # fmt: skip
_VEHICLE = ("division", "carline", "vehicle_id")
_OF_SEVERAL_LINES = ("reason", "response", "feeds", "rests")


def render_html(report: Report, templates: Folder, name: str = "page.html", **more: object) -> str:
    result = report.result
    checks = sorted(result.checks, key=importance)
    small, wanted = len(checks) <= _ALL_WORKED_UP_TO, {*result.findings, *report.worked.shown}
    worked = ((at, c) for at, c in enumerate(checks) if (small or c in wanted) and has_working(c))
    # Most cells repeat those of other checks, so each text is stored once.
    texts: dict[str, int] = {}
    with localcontext(CONTEXT):
        rows = [
            [texts.setdefault(_text(name, row.get(name)), len(texts)) for name in _FIELDS]
            for row in _Rows(report, checks)
        ]
    data = {"fields": _FIELDS, "texts": list(texts), "rows": rows}
    shown = list(islice(worked, MOST_FINDINGS))
    return render(name, templates, report=report, data=data, worked=shown, **more)


def _text(field: str, cell: object) -> str:
    if isinstance(cell, Decimal):
        return plain(cell)
    text = str(cell or "")
    return printable_lines(text) if field in _OF_SEVERAL_LINES else printable(text)


class _Rows:
    """Each check, and then each earlier finding that has no check left to be decided on."""

    def __init__(self, report: Report, checks: list[Check]) -> None:
        self._report, self._checks = report, checks
        self._items, self._links = report.conclusion.item_of, Links(checks)

    def __iter__(self) -> Iterator[dict[str, object]]:
        yield from map(self._of_check, self._checks)
        for item in self._report.conclusion.unanswered:
            yield from (self._of_earlier(entry, item) for entry in item.entries)

    def _of_check(self, check: Check) -> dict[str, object]:
        row, is_brief = check.trail.row, len(self._checks) <= _ALL_IN_BRIEF_UP_TO
        equation, inputs = in_brief(check) if is_brief else ("", "")
        names = self._report.result.context.fuel_names
        fuel = check.basis.fuel or names.get(key(str(row.get("fuel") or ""))) or ""
        item = self._items.get(check.key)
        # What is to be decided about such a value is its earlier finding, which has its own row.
        item = None if isinstance(item, Unanswered) else item
        return {
            "status": check.status,
            "id": check.id,
            "name": name_of(check),
            "quantity": check.quantity,
            "title": check.trail.quantity.title,
            "unit": check.basis.unit or check.trail.quantity.unit,
            "fuel": fuel.replace("_", " "),
            "manufacturer": check.manufacturer,
            "vehicle": " ".join(filter(None, map(row.get, _VEHICLE))),
            "reported": check.reported,
            "recomputed": check.recomputed,
            "difference": check.difference_percent,
            "code": check.code,
            "causes": " ".join(check.causes),
            "message": check.message,
            "source": check.source,
            "citation": check.basis.citation,
            "equation": equation,
            "inputs": inputs,
            "kind": item and item.kind,
            "item": item and item.number,
            "cells": " ".join(check.trail.contents),
            "feeds": "\n".join(map(printable, self._links.feeds(check))),
            "rests": "\n".join(map(printable, self._links.rests_on(check))),
        } | _decided(check.disposition)

    def _of_earlier(self, entry: Progress, item: Item) -> dict[str, object]:
        return {
            "status": "withdrawn",
            "id": entry.id,
            "name": self._report.names.get(entry.key, entry.id),
            "quantity": entry.quantity,
            "title": title_of(entry.quantity),
            "manufacturer": entry.key.manufacturer,
            "message": entry.message,
            "kind": item.kind,
            "item": item.number,
        } | _decided(entry.disposition)


def _decided(decision: Disposition | None) -> dict[str, object]:
    names = ("decision", "reason", "reviewer", "response")
    return {name: getattr(decision, name) for name in names} if decision else {}
