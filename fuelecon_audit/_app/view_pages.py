"""The views beside a case's items: its values, fleets, rounds, leads and method."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from flask import Flask, abort, request

from .._model.checks import Check, name_of
from .._model.numbers import ZERO
from .._model.text import printable
from .._output.capped import Paged
from .._output.values import ValueTable
from .drafts import waiting_drafts
from .visits import asked_page
from .workspace import Opened, Workspace

_ROWS, _FLEETS, _LOADS = 50, 3, 400
_ORDERS: dict[str, Callable[[Check], Any]] = {
    "name": lambda check: name_of(check).casefold(),
    "difference": lambda check: -abs(check.difference_percent or ZERO),
}
_UNSEARCHED = ("kind", "item")


def register(app: Flask, workspace: Workspace) -> None:
    for view in (values, value, fleets, rounds, leads, method):
        app.get(f"/cases/<name>/{view.__name__}")(workspace.view(view.__name__, view))


def values(opened: Opened) -> dict[str, Any]:
    table = opened.audited.values
    names = ("search", "status", "fuel", "record", "manufacturer", "sort")
    asked = {name: request.args.get(name, "") for name in names}
    checks = list(_matching(table, asked))
    if order := _ORDERS.get(asked["sort"]):
        checks.sort(key=order)
    page = Paged(checks, _ROWS, asked_page())
    return {
        "asked": asked,
        "fuels": sorted(filter(None, set(map(table.fuel_of, table.checks)))),
        "page": page,
        "rows": [(check, table.row(check)) for check in page.shown],
    }


def _matching(table: ValueTable, asked: Mapping[str, str]) -> Iterable[Check]:
    exact: dict[str, Callable[[Check], str]] = {
        "status": lambda check: check.status,
        "fuel": table.fuel_of,
        "record": lambda check: printable(check.id),
        "manufacturer": lambda check: printable(check.manufacturer or ""),
    }
    checks = table.checks
    for name, cell_of in exact.items():
        if asked[name]:
            checks = [check for check in checks if cell_of(check) == asked[name]]
    phrases = re.findall(r'["“]([^"”]*)["”]?|(\S+)', asked["search"])
    terms = [_plain(phrase or word) for phrase, word in phrases]

    def has_terms(check: Check) -> bool:
        cells = (text for name, text in table.row(check).items() if name not in _UNSEARCHED)
        text = _plain(" | ".join(cells))
        return all(term in text for term in terms)

    return filter(has_terms, checks) if terms else checks


def _plain(text: str) -> str:
    """Return it so that "label city" finds the quantity label_city."""
    return text.lower().replace("_", " ").replace("-", " ")


def value(opened: Opened) -> dict[str, Any]:
    table = opened.audited.values
    named = request.args.get("id"), request.args.get("quantity")
    found = (check for check in table.checks if (printable(check.id), check.quantity) == named)
    check = next(found, None) or abort(404, "This round has no such value.")
    return {
        "check": check,
        "item": opened.report.conclusion.item_of.get(check.key),
        "feeds": table.feeds.feeds(check),
        "rests_on": table.feeds.rests_on(check),
    }


def fleets(opened: Opened) -> dict[str, Any]:
    return {"page": Paged(opened.report.all_fleets, _FLEETS, asked_page())}


def rounds(opened: Opened) -> dict[str, Any]:
    report = opened.report
    return {
        "history": Paged(report.result.history or (), _ROWS, asked_page()),
        "events": Paged(reversed(report.events), _ROWS, asked_page("events")),
        "drafts": waiting_drafts(opened.case),
    }


def leads(opened: Opened) -> dict[str, Any]:
    chart = opened.report.load_chart
    panels = chart.panels if chart else []
    asked = request.args.get("chart") if len(panels) > 1 else None
    chosen = [each for each in panels if len(panels) == 1 or printable(each.manufacturer) == asked]
    panel = next(iter(chosen), None)
    return {"panel": panel, "page": Paged(panel.loads if panel else (), _LOADS, asked_page())}


def method(opened: Opened) -> dict[str, Any]:
    report = opened.report
    notices = (f"{notice.code} {notice.message}" for notice in report.result.notices)
    return {"page": Paged([*report.premises, *notices], _ROWS, asked_page())}
