"""The summary on the terminal, which leads with what needs action."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from click import style

from .._model.checks import Status
from .._model.items import Item, Kind, Problem, State
from .._model.notices import Notice
from .._model.numbers import plain
from .._model.results import Result
from .._model.text import clipped, printable
from .._words.checks import LOOKS, in_a_line, subject
from .._words.gaps import with_columns
from .._words.items import as_sentence, decision_of, in_short, sections
from .._words.outcome import (
    accounted,
    alerts,
    coverage,
    headline,
    is_calculation,
    premises,
    scope,
    standing,
)

_MOST = 20
_LEADING = 3
_MOST_LEADS = 10
_MOST_FOLLOWING = 5
_LONGEST_NOTICE = 600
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
    for text in filter(None, (coverage(result), standing(result), scope(result))):
        yield wrapped(text, width)
    yield from _problems(result.problems, width, most)
    for section in sections(result.context.conclusion):
        if section.name != "problems":
            yield "\n" + style(f"{section.heading} ({len(section.items):,})", bold=True)
            yield from (_item(f"{i.number}.", _in_full(i), width) for i in section.items[:most])
            yield from _rest(section.items, most)
    if given := premises(result):
        yield "\n" + style("Also to know", bold=True)
        yield from (_item("-", text, width) for text in given[:most])
        yield from _rest(given, most)
    leading = alerts(result)[:_LEADING]
    yield from ("\n" + _notice(notice, width, everything) for notice in leading)
    if corrected := [entry for entry in result.history or () if entry.state == "corrected"]:
        yield "\n" + style(f"Corrected values ({len(corrected):,})", bold=True)
        for each in corrected[:most]:
            text = f"{each.id}, {each.quantity}: {each.message} {decision_of(each)}"
            yield wrapped(text, width, "  ")
        yield from _rest(corrected, most)
    yield from _computed(result, most)
    leads, weaker = result.context.leads()
    if leads:
        count = f"the strongest {len(leads)} of {len(leads) + weaker:,}" if weaker else len(leads)
        yield "\n" + style(f"Leads for another test ({count})", bold=True)
        shown = leads[: most and _MOST_LEADS]
        yield from (_item("-", f"{lead.id}: {lead.message}", width) for lead in shown)
        yield from _rest(leads, len(shown))
    if notices := [notice for notice in result.notices if notice not in leading]:
        yield "\n" + style(f"Notices ({len(notices):,})", bold=True)
        yield from (_notice(each, width, everything, "  ") for each in notices[:most])
        yield from _rest(notices, most)
    yield "\n" + style("Files", bold=True)
    ledger = result.context.ledger
    yield from (wrapped(f"{each.file}, {accounted(each)}", width, "  ") for each in ledger[:most])
    yield from _rest(ledger, most)
    yield "\n" + style("All checks", bold=True)
    for name, count in result.summary.items():
        yield f"  {count:>9,}  {name:<16} {LOOKS[Status(name)].meaning}"
    yield from _unchecked(result, width)


def _item(mark: str, text: str, width: int) -> str:
    """Return a paragraph that hangs from its number."""
    return f"{mark:>4}" + wrapped(text, width, " " * 5)[4:]


def _problems(problems: Sequence[Problem], width: int, most: int | None) -> Iterator[str]:
    indent = " " * 5
    for problem in problems[:most]:
        root, *following = problem.checks
        color = None if problem.accepted else _COLORS.get(root.status)
        yield "\n" + style(_item(f"{problem.number}.", problem.title, width), bold=True, fg=color)
        place = problem.root.cell.source if problem.root.cell else root.source
        about = f"{subject(root)}: {LOOKS[root.status].label.lower()} {root.code}, {place}"
        yield style(wrapped(about, width, indent), dim=True)
        yield wrapped(f"{root.message} {decision_of(problem)}", width, indent)
        if not problem.accepted:
            yield wrapped(problem.root.advice, width, indent)
        shown = following[: most and _MOST_FOLLOWING]
        for each in shown:
            is_apart = each.disposition and not each.disposition.inherited
            yield wrapped(
                f"+ {in_a_line(each)}. {decision_of(each) if is_apart else ''}", width, indent
            )
        if len(following) > len(shown):
            yield f"{indent}+ {len(following) - len(shown):,} more, which --all lists."
    yield from _rest(problems, most)


def _in_full(item: Item) -> str:
    """Return all that is said of an item that is not a problem with findings."""
    if item.kind is Kind.CLAIM and item.state is not State.SETTLED:
        (check,) = item.checks
        return f"{item.title} ({check.quantity}). {check.message} {decision_of(item)}"
    title = with_columns(item) if item.kind is Kind.GAP and item.is_open else as_sentence(item)
    return f"{title} {in_short(item)} {decision_of(item)}"


def _notice(notice: Notice, width: int, whole: bool, indent: str = "") -> str:
    message = notice.message if whole else clipped(notice.message, _LONGEST_NOTICE)
    return wrapped(f"{notice.code} {message}", width, indent)


def _rest(items: Sequence[object], most: int | None) -> Iterator[str]:
    if most is not None and len(items) > most:
        yield f"  ... and {len(items) - most:,} more. --all lists them, and so does --json."


def _computed(result: Result, most: int | None) -> Iterator[str]:
    """With nothing reported, the values are what the user came for."""
    if not is_calculation(result):
        return
    if checks := [
        check
        for check in result.checks
        if check.status is Status.COMPUTED and check.recomputed is not None
    ]:
        yield "\n" + style(f"Computed ({len(checks):,})", bold=True)
        for check in checks[:most]:
            value = "" if check.recomputed is None else plain(check.recomputed)
            yield printable(f"  {subject(check)}: {value} {check.basis.unit or ''}")
        yield from _rest(checks, most)


def _unchecked(result: Result, width: int) -> Iterator[str]:
    if Status.NOT_CHECKED not in result.summary:
        return
    values = (check for check in result.checks if check.status is Status.NOT_CHECKED)
    if not (checks := [check for check in values if not check.trail.condition]):
        return
    first = {check.code: check for check in reversed(checks)}
    yield "\n" + style("Why values were not checked", bold=True)
    for code, count in Counter(check.code for check in checks).most_common():
        example = first[code]
        yield f"  {count:>9,}  {code} {printable(result.context.codes.rules[code or ''].title)}"
        yield wrapped(f"Such as {subject(example)}: {example.message}", width, " " * 13)
