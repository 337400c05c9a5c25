"""The HTML report: one file, with every item, and every check as data for its script to page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from .._model.checks import Check
from .._model.text import printable
from .explanation import has_working, in_brief
from .item_view import ItemView
from .report import MOST_FINDINGS, Report
from .templating import Folder, render
from .values import ValueTable

_ALL_WORKED_UP_TO = 500
_ALL_IN_BRIEF_UP_TO = 100_000


class Anchors:
    """Where a shared template's links lead in the report. The app has its own."""

    def item(self, number: int) -> str:
        return f"#item-{number}"

    def values(self, **filters: object) -> str:
        chosen = {name: printable(str(value)) for name, value in filters.items() if value}
        return f"#{urlencode(chosen)}"

    def value(self, check: Check) -> str:
        return self.values(id=check.id, quantity=check.quantity)


def render_html(report: Report, templates: Folder) -> str:
    result, table = report.result, ValueTable(report.result)
    is_small, findings = len(table.checks) <= _ALL_WORKED_UP_TO, set(result.findings)
    wanted = findings | set(report.worked.shown)
    worked = (
        (at, check)
        for at, check in enumerate(table.checks)
        if (is_small or check in wanted) and has_working(check)
    )
    views = {item.number: ItemView(item, result) for item in result.items}
    return render(
        "page.html",
        templates,
        report=report,
        to=Anchors(),
        views=views,
        checks=_packed(_rows(table)),
        decided=_packed(_decided(views.values())),
        worked=list(islice(worked, MOST_FINDINGS)),
    )


def _rows(table: ValueTable) -> Iterator[dict[str, str]]:
    is_brief = len(table.checks) <= _ALL_IN_BRIEF_UP_TO
    for check in table.checks:
        equation, inputs = in_brief(check) if is_brief else ("", "")
        yield table.row(check) | {
            "equation": printable(equation),
            "inputs": printable(inputs),
            "feeds": "\n".join(map(printable, table.feeds.feeds(check))),
            "rests": "\n".join(map(printable, table.feeds.rests_on(check))),
        }


def _decided(views: Iterable[ItemView]) -> Iterator[dict[str, str]]:
    """Yield each value that can be decided, as a row of the file of decisions."""
    for view in views:
        for at, question in enumerate(view.questions):
            place = {"item": str(view.item.number), "question": str(at)}
            yield from (each.as_row() | place for each in question.values)


def _packed(rows: Iterable[Mapping[str, str]]) -> dict[str, Any]:
    """Most cells repeat those of other rows, so each text is stored once."""
    fields: list[str] = []
    texts: dict[str, int] = {}
    packed = []
    for row in rows:
        fields = fields or list(row)
        packed.append([texts.setdefault(text, len(texts)) for text in row.values()])
    return {"fields": fields, "texts": list(texts), "rows": packed}
