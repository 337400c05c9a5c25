"""The HTML report: one file, with every check as data that its script pages through."""

from __future__ import annotations

from decimal import Decimal, localcontext
from itertools import islice

from .._model.checks import Check, importance
from .._model.numbers import CONTEXT, plain
from .._model.text import printable
from .explanation import has_working, in_brief
from .report import MOST_FINDINGS, Report
from .templating import Folder, render

_ALL_WORKED_UP_TO = 500
_ALL_IN_BRIEF_UP_TO = 100_000


def render_html(report: Report, templates: Folder) -> str:
    result = report.result
    checks = sorted(result.checks, key=importance)
    small, findings = len(checks) <= _ALL_WORKED_UP_TO, set(result.findings)
    wanted = {*findings, *report.worked.shown}
    worked = ((at, c) for at, c in enumerate(checks) if (small or c in wanted) and has_working(c))
    # Most cells repeat those of other checks, so each text is stored once.
    texts: dict[str, int] = {}
    written: dict[object, str] | None = {} if len(checks) <= _ALL_IN_BRIEF_UP_TO else None
    with localcontext(CONTEXT):
        rows = [
            [texts.setdefault(cell, len(texts)) for cell in _row(check, check in findings, written)]
            for check in checks
        ]
    data = {"texts": list(texts), "rows": rows}
    return render(
        "page.html", templates, report=report, data=data, worked=list(islice(worked, MOST_FINDINGS))
    )


def _row(check: Check, finding: bool, written: dict[object, str] | None) -> list[str]:
    """In the order of `FIELDS` in page.js."""
    row, decision = check.trail.row, check.disposition
    cells = (
        check.status,
        check.id,
        check.quantity,
        check.trail.quantity.title,
        check.basis.unit or check.trail.quantity.unit,
        check.basis.fuel,
        check.manufacturer,
        " ".join(filter(None, map(row.get, ("division", "carline", "vehicle_id")))),
        check.reported,
        check.recomputed,
        check.difference_percent,
        check.code,
        " ".join(check.causes),
        check.message,
        check.source,
        check.basis.citation,
        *(in_brief(check, written) if written is not None else ("", "")),
        "yes" if finding else "",
        *(
            decision and getattr(decision, n)
            for n in ("decision", "reason", "reviewer", "response")
        ),
        " ".join(check.trail.contents),
    )
    return [plain(c) if isinstance(c, Decimal) else printable(str(c or "")) for c in cells]
