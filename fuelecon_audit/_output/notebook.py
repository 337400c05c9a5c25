"""A result as a notebook takes it: as flat records, and as a few lines of HTML."""

from __future__ import annotations

from html import escape

from .._model.results import Result
from .._model.text import printable
from .._words.items import as_sentence, in_short
from .._words.outcome import coverage, headline

_MOST = 20


def records(result: Result) -> list[dict[str, object]]:
    conclusion = result.context.conclusion
    problems = {check: each.number for each in conclusion.problems for check in each.checks}
    return [
        {
            "id": check.id,
            "quantity": check.quantity,
            "status": check.status.value,
            "reported": check.reported,
            "recomputed": check.recomputed,
            "low": check.low,
            "high": check.high,
            "unit": check.basis.unit,
            "difference_percent": check.difference_percent,
            "problem": problems.get(check),
            "claim": check.claim,
            "code": check.code,
            "causes": ", ".join(check.causes),
            "message": check.message,
            "decision": check.disposition and check.disposition.decision,
            "manufacturer": check.manufacturer,
            "fuel": check.basis.fuel,
            "cycle": check.cycle,
            "citation": check.basis.citation,
            "file": check.source.file,
            "sheet": check.source.sheet,
            "row": check.source.row,
        }
        for check in result.checks
    ]


def as_html(result: Result) -> str:
    conclusion = result.context.conclusion
    items = [
        (each.number, f"{as_sentence(each)} {in_short(each)}") for each in conclusion.open_items
    ]
    lines = "".join(f'<li value="{n}">{escape(printable(text))}</li>' for n, text in items[:_MOST])
    more = f"<p>There are {len(items) - _MOST:,} more.</p>" if len(items) > _MOST else ""
    # Without these classes, a notebook would set what stands between two dollar signs as math.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><b>{escape(headline(result))}</b> {escape(coverage(result))}</p>"
        f"<ol>{lines}</ol>{more}</div>"
    )
