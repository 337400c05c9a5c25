"""The summary on the terminal, which leads with what needs action."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from click import style

from .._model.checks import Check, Status
from .._model.numbers import plain
from .._model.results import Result
from .._model.text import printable
from .wording import (
    LOOKS,
    accounted,
    alerts,
    coverage,
    decision_of,
    headline,
    scope,
    standing,
    subject,
)

_MOST = 20
_LEADING = 3
_COLORS = {Status.DISCREPANCY: "red", Status.INVALID: "magenta", Status.IMPLAUSIBLE: "yellow"}


def wrapped(text: str, width: int, indent: str = "") -> str:
    return textwrap.fill(
        printable(text),
        width,
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def summary(result: Result, width: int, everything: bool) -> Iterator[str]:
    most = None if everything else _MOST
    yield style(wrapped(headline(result), width), bold=True)
    for text in filter(None, (standing(result), scope(result), coverage(result))):
        yield wrapped(text, width)
    leading = alerts(result)[:_LEADING]
    yield from ("\n" + wrapped(f"{notice.code} {notice.message}", width) for notice in leading)
    findings = result.findings
    for status in Status:
        if checks := [check for check in findings if check.status is status]:
            title = f"{LOOKS[status].label} ({len(checks):,})"
            yield "\n" + style(title, bold=True, fg=_COLORS.get(status))
            for check in checks[:most]:
                yield from _finding(check, width)
            yield from _rest(checks, most)
    for state in ("withdrawn", "corrected"):
        if entries := [entry for entry in result.history or () if entry.state == state]:
            yield "\n" + style(f"{state.capitalize()} ({len(entries):,})", bold=True)
            for each in entries[:most]:
                text = f"{each.id}, {each.quantity}: {each.message} {decision_of(each)}"
                yield wrapped(text, width, "  ")
            yield from _rest(entries, most)
    yield from _computed(result, most)
    if notices := [notice for notice in result.notices if notice not in leading]:
        yield "\n" + style(f"Notices ({len(notices):,})", bold=True)
        yield from (wrapped(f"{each.code} {each.message}", width, "  ") for each in notices[:most])
        yield from _rest(notices, most)
    yield "\n" + style("Files", bold=True)
    ledger = result.context.ledger
    yield from (wrapped(f"{each.file}, {accounted(each)}", width, "  ") for each in ledger[:most])
    yield from _rest(ledger, most)
    yield "\n" + style("All checks", bold=True)
    for name, count in result.summary.items():
        yield f"  {count:>9,}  {name:<16} {LOOKS[Status(name)].meaning}"
    yield from _unchecked(result, width)


def _finding(check: Check, width: int) -> Iterator[str]:
    name = style(printable(subject(check)), bold=True)
    yield f"  {name}  {check.code}  " + style(printable(str(check.trail.row.source())), dim=True)
    yield wrapped(f"{check.message} {decision_of(check)}", width, "    ")


def _rest(items: Sequence[object], most: int | None) -> Iterator[str]:
    if most is not None and len(items) > most:
        yield f"  ... and {len(items) - most:,} more. --all lists them, and so does --json."


def _computed(result: Result, most: int | None) -> Iterator[str]:
    """With nothing reported, the values are what the user came for."""
    if result.summary.keys() - {Status.COMPUTED, Status.NOT_CHECKED, Status.INVALID}:
        return
    if checks := [check for check in result.checks if check.recomputed is not None]:
        yield "\n" + style(f"Computed ({len(checks):,})", bold=True)
        for check in checks[:most]:
            value = "" if check.recomputed is None else plain(check.recomputed)
            yield printable(f"  {subject(check)}: {value} {check.basis.unit or ''}")
        yield from _rest(checks, most)


def _unchecked(result: Result, width: int) -> Iterator[str]:
    if Status.NOT_CHECKED not in result.summary:
        return
    checks = [check for check in result.checks if check.status is Status.NOT_CHECKED]
    first = {check.code: check for check in reversed(checks)}
    yield "\n" + style("Why values were not checked", bold=True)
    for code, count in Counter(check.code for check in checks).most_common():
        example = first[code]
        yield f"  {count:>9,}  {code} {printable(result.context.codes.rules[code or ''].title)}"
        yield wrapped(f"Such as {subject(example)}: {example.message}", width, " " * 13)
