"""The HTML report: one file, with every check as data that its script pages through."""

from __future__ import annotations

from decimal import Decimal

from .._model.numbers import plain
from .._model.results import Check, Status, importance
from .._model.text import printable
from .report import MOST_FINDINGS, Report
from .templating import Folder, render
from .wording import decision_of

_ALL_WORKED_UP_TO = 500


def render_html(report: Report, templates: Folder) -> str:
    checks = sorted(report.result.checks, key=importance)
    small = len(checks) <= _ALL_WORKED_UP_TO
    differing = (Status.DISCREPANCY, Status.IMPLAUSIBLE, Status.WITHIN_ROUNDING)
    worked = [
        (index, check)
        for index, check in enumerate(checks)
        if check.trail.formula
        and (small or check.status in differing or check in report.worked.shown)
    ]
    rows = [_row(check) for check in checks]
    return render("page.html", templates, report=report, rows=rows, worked=worked[:MOST_FINDINGS])


def _row(check: Check) -> list[str]:
    """In the order of `FIELDS` in page.js."""
    cells = (
        check.status,
        check.id,
        check.quantity,
        check.basis.fuel,
        check.manufacturer,
        check.reported,
        check.recomputed,
        check.difference_percent,
        check.code,
        f"{check.message} {decision_of(check)}".strip(),
        check.source,
        check.basis.citation,
    )
    return [plain(c) if isinstance(c, Decimal) else printable(str(c or "")) for c in cells]
