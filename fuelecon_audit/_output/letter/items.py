"""The letter's numbered items: what was reported, what we calculate, and what is asked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..._engine.causes import CAUSES
from ..._model.checks import Check, Status, name_of
from ..._model.conclusion import Need, Problem
from ..._model.numbers import plain_range
from ..._model.results import Result
from ..._model.rows import Source
from ..._model.text import amount, capitalized, counted, listed, with_unit
from ..._regulation.labels.codes import CONDITION_UNMET
from ..wording import claimed, effect_of

_MOST_ROWS = 200


class Table(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers_from: int = 99
    """The first of the columns that hold numbers."""
    widths: Sequence[int] = (36, 28, 14, 22)
    """In percent."""


class Item(NamedTuple):
    number: int | None
    title: str
    text: str
    request: str
    table: Table | None = None


class Writer:
    def __init__(self, result: Result) -> None:
        self._result = result
        self._said: set[str] = set()
        names = sorted((each.file for each in result.context.ledger), key=len, reverse=True)
        self._files = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))}), (?=row|sheet)")

    def problem(self, problem: Problem) -> Item:
        checks = [check for check in problem.checks if not check.accepted]
        root = checks[0]
        if root.status in (Status.INVALID, Status.NOT_CHECKED):
            return self._unusable(problem, checks)
        if checks[1:] and problem.root.cell != root.trail.cell:
            citations = dict.fromkeys(filter(None, (check.basis.citation for check in checks)))
            under = f" under {listed(citations, most=3)}" if citations else ""
            text = (
                f"For item {problem.number}, {len(checks):,} values do not follow from your other"
            )
            cure = f"Please {problem.root.cure[:1].lower()}{problem.root.cure[1:]}"
            return self._item(problem, f"{text} figures{under}:", cure, checks)
        sentences = [_comparison(root)]
        if checks[1:]:
            sentences.append(f"These values follow from that of {name_of(root)}:")
        elif root.trail.row.table.kind == "tests":
            sentences.append(effect_of(problem))
        return self._item(problem, " ".join(sentences), _request(root), checks[1:])

    def _item(self, problem: Problem, text: str, request: str, rows: Sequence[Check]) -> Item:
        title = capitalized(problem.title)
        request = self._new(request) or f"Please correct or explain item {problem.number}."
        return Item(problem.number, title, self._new(text), request, _table(rows) if rows else None)

    def _unusable(self, problem: Problem, checks: Sequence[Check]) -> Item:
        root = checks[0]
        fault = root.trail.obstacles[0].root if root.trail.obstacles else None
        # Its first sentence says what is wrong. The rest is addressed to whoever runs the audit.
        wrong = _sentences((fault and fault.problem) or root.trail.finding)[0].removesuffix(".")
        place = _place(fault.source if fault else None, root)
        values = listed(dict.fromkeys(check.trail.quantity.title for check in checks), most=4)
        names = listed(dict.fromkeys(map(name_of, checks)), most=4)
        text = f"In {place}, {wrong[:1].lower()}{wrong[1:]}"
        text += f", so we could not check the {values} of {names}."
        return self._item(problem, text, f"Please correct that entry for {name_of(root)}.", ())

    def claim(self, check: Check, number: int) -> Item:
        claim = check.trail.claim
        assert claim is not None
        text = self._new(f"{claim.limit} {claim.effect}")
        request = f"For item {number}, please send {claim.document}."
        return Item(number, claimed(check), text, request)

    def need(self, need: Need) -> Item | None:
        """EPA's own files leave out inputs that the manufacturer did submit."""
        checks = [check for check in need.checks if not check.trail.row.table.published]
        if not checks:
            return None
        names = listed(dict.fromkeys(map(name_of, checks)), most=20)
        values = listed(dict.fromkeys(check.trail.quantity.title for check in checks), most=6)
        inputs = dict.fromkeys(name for check in checks for name in check.trail.needs)
        wanted = listed(map(self._input, inputs)) or "the calculation, with its inputs"
        if checks[0].trail.row.table.kind == "":
            title, text = (
                "Data that we could not read",
                "Part of a file is in no table that we know.",
            )
            return Item(
                need.number,
                title,
                self._new(text),
                f"For item {need.number}, please send that data as a table with headers.",
            )
        title = f"{listed(dict.fromkeys(map(name_of, checks)), most=3)}: information is missing"
        text = f"We could not recalculate the {values} of {names}."
        return Item(
            need.number, title, self._new(text), f"For item {need.number}, please send {wanted}."
        )

    def _input(self, name: str) -> str:
        title = self._result.context.input_titles.get(name)
        if title is None:
            return name.replace("_", " ")
        words = re.split(r"[,;.] ", title)[0].removeprefix("The ").removeprefix("Its ")
        return f"the {words if words[1:2].isupper() else words[:1].lower() + words[1:]}"

    def retest(self, check: Check) -> Item:
        request = f"Please tell us whether you will retest {check.id} or accept the lower result."
        return Item(None, f"{check.id}: a retest is due", self._new(check.trail.finding), request)

    def _new(self, text: str) -> str:
        """Return the sentences that have not been said yet, without the names of our own files."""
        sentences = [s for s in _sentences(self._files.sub("", text)) if s not in self._said]
        self._said.update(sentences)
        return " ".join(sentences)


def _sentences(text: str) -> list[str]:
    return re.split(r'(?<=[.?]) +(?=[A-Z"])', text.strip())


def _place(source: Source | None, check: Check) -> str:
    source = source or check.source
    is_own = check.trail.row.holds(source)
    table = f"your {check.trail.row.table.kind.replace('_', ' ')} table" if is_own else "your data"
    return f"row {source.row} of {table}" if source.row else table


def _amount(check: Check, value: Decimal | None) -> str:
    unit = check.basis.unit or check.trail.quantity.unit
    return "" if value is None else amount(value, unit)


def _has_answer(check: Check) -> bool:
    """A label that was lowered without its condition has no one right value to give."""
    has_values = check.recomputed is not None and check.reported is not None
    return check.status is Status.DISCREPANCY and has_values and check.code != CONDITION_UNMET


def _expected(check: Check) -> str:
    if check.recomputed is not None:
        return _amount(check, check.recomputed)
    if check.low is None or check.high is None:
        return ""
    return with_unit(plain_range(check.low, check.high), check.basis.unit)


def _comparison(check: Check) -> str:
    under = f" under {check.basis.citation}" if check.basis.citation else ""
    if claim := check.trail.claim:
        return f"{claim.limit} {claim.effect} We have judged this claim{under}."
    start = f"For {name_of(check)} you reported {_amount(check, check.reported)}"
    if _has_answer(check):
        causes = listed((CAUSES[cause].wording for cause in check.causes[:2]), "or")
        hint = f"; the difference is consistent with {causes}" if causes else ""
        return f"{start}, and we calculate {_expected(check)}{under}{hint}."
    if check.status is Status.IMPLAUSIBLE and check.recomputed is None and _expected(check):
        return f"{start}, where your other figures lead us to expect {_expected(check)}{under}."
    return check.trail.finding


def _request(check: Check) -> str:
    value = f"the {check.trail.quantity.title} of {name_of(check)}"
    if check.trail.claim:
        return f"Please correct {value}, or send {check.trail.claim.document}."
    if _has_answer(check):
        return f"Please correct {value}, or send the inputs that give your figure."
    return f"Please correct {value}, or explain it with the data behind it."


def _table(checks: Sequence[Check]) -> Table:
    is_screened = any(check.recomputed is None for check in checks)
    headers = ("Record", "Value", "Reported", "We expect" if is_screened else "We calculate")
    rows = list(_rows(checks[:_MOST_ROWS]))
    if more := len(checks) - len(rows):
        rows.append((f"Our report has {counted(more, 'more value')}.", "", "", ""))
    return Table(headers, rows, numbers_from=2)


def _rows(checks: Iterable[Check]) -> Iterable[tuple[str, ...]]:
    for check in sorted(checks, key=lambda each: (name_of(each), each.quantity)):
        title = check.trail.quantity.title
        figures = _amount(check, check.reported), _expected(check)
        # Such a title says the unit itself.
        unit = f" {check.basis.unit}" if " per " in title else ""
        yield name_of(check), title, *(figure.removesuffix(unit) for figure in figures)
