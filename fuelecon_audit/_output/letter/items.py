"""The letter's numbered items: what was reported, what we calculate, and what is asked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..._engine.causes import CAUSES
from ..._model import rules
from ..._model.checks import Check, Revised, Status, name_of
from ..._model.compared import Measured
from ..._model.items import ComparisonItem, Item, Problem, Unanswered
from ..._model.numbers import plain_range
from ..._model.quantities import Condition
from ..._model.results import Result
from ..._model.rows import Source
from ..._model.rules import OURS
from ..._model.text import amount, capitalized, counted, listed, with_unit
from ..._regulation.emission_tests.codes import NO_OFFICIAL_RESULT, OUR_DATA, VEHICLE_REJECTED
from ..._regulation.fleets.texts import awaited_by
from ..._regulation.labels.codes import CONDITION_UNMET
from ..wording import effect_of

_MOST_ROWS = 200

_CORRECT_OR_SHOW = (
    "Please correct these values. If an input was recorded wrongly, send the original record of it."
)
_FOR_UNREAD: dict[str | None, str] = {
    rules.CELL_NOT_READ: "correct what stands there",
    rules.UNOWNED: "name the manufacturer on each of your rows",
}


class Table(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers_from: int = 99
    """The first of the columns that hold numbers."""
    widths: Sequence[int] = (36, 28, 14, 22)
    """In percent."""


class Entry(NamedTuple):
    """What the letter says of one item."""

    number: int
    title: str
    text: str
    request: str
    table: Table | None = None


class Writer:
    def __init__(self, result: Result) -> None:
        self._result = result
        self._said: set[str] = set()
        still_open = (entry for entry in result.history or () if entry.state == "open")
        self._open_in = {entry.key: entry.earlier.number for entry in still_open if entry.earlier}
        names = sorted((each.file for each in result.context.ledger), key=len, reverse=True)
        self._files = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))}), (?=row|sheet)")

    def problem(self, problem: Problem) -> Entry:
        checks = [check for check in problem.checks if not check.accepted]
        root = checks[0]
        if revised := root.trail.revised:
            return _revision(problem, revised, checks)
        if condition := root.trail.condition:
            return self._condition(problem, condition, capitalized(problem.title))
        if root.status in (Status.INVALID, Status.NOT_CHECKED):
            return self._unusable(problem, checks)
        if len(checks) > 1 and problem.root.cell != root.trail.cell:
            citations = dict.fromkeys(filter(None, (check.basis.citation for check in checks)))
            under = f" under {listed(citations, most=3)}" if citations else ""
            text = (
                f"For item {problem.number}, {len(checks):,} values do not follow from your other"
            )
            cure = f"Please {_uncapitalized(problem.root.cure)}"
            if problem.root.cell:  # its cure guesses at what an input should hold
                cure = _CORRECT_OR_SHOW
            return self._item(problem, f"{text} figures{under}:", cure, checks)
        sentences = [_comparison(root)]
        if len(checks) > 1:
            sentences.append(f"These values follow from that of {name_of(root)}:")
        elif root.trail.row.table.kind == "tests":
            sentences.append(effect_of(problem))
        return self._item(problem, " ".join(sentences), _request(root), checks[1:])

    def _condition(self, item: Item, condition: Condition, title: str) -> Entry:
        """Its sentences speak of "it", so each is given in full beside its record."""
        checks = [check for check in item.checks if not check.accepted]
        law = "" if condition.citation in (OURS, "") else f"This concerns {condition.citation}."
        request = f"For item {item.number}, please {_uncapitalized(condition.request)}"
        if len(checks) == 1:
            return Entry(item.number, title, f"{checks[0].trail.finding} {law}".strip(), request)
        rows = sorted((name_of(check), check.trail.finding) for check in checks)
        table = Table(("Record", "What we found"), rows, widths=(28, 72))
        text = f"Item {item.number} is about {counted(len(rows), 'record')}. {law}".strip()
        return Entry(item.number, title, text, request, table)

    def _item(self, problem: Problem, text: str, request: str, rows: Sequence[Check]) -> Entry:
        title = capitalized(problem.title)
        request = self._new(request) or f"Please correct or explain item {problem.number}."
        text = f"{self._origin(problem)} {self._new(text)}".strip()
        return Entry(problem.number, title, text, request, _table(rows) if rows else None)

    def _origin(self, problem: Problem) -> str:
        """Once a problem's root is corrected, each value that is still wrong stands alone."""
        earlier = self._open_in.get(problem.checks[0].key)
        if earlier in (None, problem.number):
            return ""
        return f"Item {problem.number} was part of item {earlier}."

    def _unusable(self, problem: Problem, checks: Sequence[Check]) -> Entry:
        root = checks[0]
        fault = root.trail.doubt.obstacles[0].root if root.trail.doubt.obstacles else None
        # Its first sentence says what is wrong. The rest is addressed to whoever runs the audit.
        wrong = _sentences((fault and fault.problem) or root.trail.finding)[0].removesuffix(".")
        place = _place(fault.source if fault else None, root)
        values = listed(dict.fromkeys(check.trail.quantity.title for check in checks), most=4)
        names = listed(dict.fromkeys(map(name_of, checks)), most=4)
        text = f"In {place}, {_uncapitalized(wrong)}"
        text += f", so we could not check the {values} of {names}."
        return self._item(problem, text, f"Please correct that entry for {name_of(root)}.", ())

    def unanswered(self, item: Unanswered) -> Entry:
        if item.entries[0].held:
            text = f"We asked before about item {item.number}. {item.entries[0].message}"
            request = f"For item {item.number}, please support that change or correct the values."
        else:
            text = (
                f"We asked before about item {item.number}, and its values are now left out or "
                "cannot be checked."
            )
            request = (
                f"For item {item.number}, please send the corrected values, or say why they were "
                "withdrawn."
            )
        return Entry(item.number, item.title, text, request)

    def amendment(self, item: Item) -> Entry:
        request = (
            f"For item {item.number}, please send the original record that shows the change to be "
            "right, such as the laboratory's record of the test."
        )
        if item.needs_action:
            request = (
                f"We do not accept the change of item {item.number}. Please restore the earlier "
                "data, and revise the values that rest on it."
            )
        return Entry(item.number, item.title, item.checks[0].trail.finding, request)

    def claim(self, item: Item) -> Entry:
        claim = item.checks[0].trail.claim
        assert claim is not None
        text = self._new(f"{claim.limit} {claim.effect}")
        request = f"For item {item.number}, please send {claim.document}."
        if item.needs_action:
            request = (
                f"We do not accept the claim of item {item.number}. Please withdraw it and revise "
                f"the values that rest on it, or send {claim.document}."
            )
        return Entry(item.number, item.title, text, request)

    def gap(self, gap: Item) -> Entry:
        if not gap.checks:
            text = f"For item {gap.number}, please do this in your next submission."
            return Entry(gap.number, "Data that we could not use", gap.title, text)
        checks = [check for check in gap.checks if is_for_the_manufacturer(check)]
        if condition := gap.condition:
            names = listed(dict.fromkeys(map(name_of, checks)), most=3)
            return self._condition(gap, condition, f"{names}: {condition.fails}")
        names = listed(dict.fromkeys(map(name_of, checks)), most=20)
        values = listed(dict.fromkeys(check.trail.quantity.title for check in checks), most=6)
        inputs = dict.fromkeys(name for check in checks for name in check.trail.doubt.needs)
        of_the_law = dict.fromkeys(what for each in checks for what in awaited_by(each))
        wanted = (
            listed([*map(self._input, inputs), *of_the_law]) or "the calculation, with its inputs"
        )
        faults = (each.root for check in checks for each in check.trail.doubt.obstacles)
        if any(fault.code == VEHICLE_REJECTED for fault in faults):
            wanted = "the tests of another vehicle, in place of the one that is rejected"
        if checks[0].trail.row.table.kind == "":
            return self._unread(gap.number, checks)
        title = f"{listed(dict.fromkeys(map(name_of, checks)), most=3)}: information is missing"
        text = f"We could not recalculate the {values} of {names}."
        return Entry(
            gap.number, title, self._new(text), f"For item {gap.number}, please send {wanted}."
        )

    def _unread(self, number: int, checks: Sequence[Check]) -> Entry:
        places = listed(dict.fromkeys(map(name_of, checks)), most=20)
        text = self._new(f"We could not use {places}.")
        request = _FOR_UNREAD.get(checks[0].code, "send that data as a table with our headers")
        return Entry(
            number, "Data that we could not read", text, f"For item {number}, please {request}."
        )

    def _input(self, name: str) -> str:
        title = self._result.context.input_titles.get(name)
        if title is None:
            return name.replace("_", " ")
        words = re.split(r"[,;.] ", title)[0].removeprefix("The ").removeprefix("Its ")
        return f"the {words if words[1:2].isupper() else words[:1].lower() + words[1:]}"

    def retest(self, item: Item) -> Entry:
        (check,) = item.checks
        request = f"Please tell us whether you will retest {check.id} or accept the lower result."
        return Entry(item.number, item.title, self._new(check.trail.finding), request)

    def _new(self, text: str) -> str:
        """Return the sentences that have not been said yet, without the names of our own files."""
        sentences = [s for s in _sentences(self._files.sub("", text)) if s not in self._said]
        self._said.update(sentences)
        return " ".join(sentences)


def _revision(problem: Problem, revised: Revised, checks: Sequence[Check]) -> Entry:
    text = (
        f"These values followed from the data that you submitted. The official results of "
        f"{revised.vehicle} now take its place."
    )
    table = _table(checks)._replace(headers=("Record", "Value", "Reported", "Revised"))
    request = f"{revised.effect} For item {problem.number}, please submit the revised values."
    return Entry(problem.number, problem.title, text, request, table)


def comparison(item: ComparisonItem, with_effect: bool) -> Entry:
    compared = item.compared
    rows = [
        ("Your result" + (f" ({compared.own.name})" if compared.own.name else ""), compared.own)
    ]
    rows += [(f"Confirmatory test {test.name}", test) for test in compared.agency if test.mpg]
    table = Table(
        ("Test", "Fuel economy", "Difference", "CO2"),
        [(name, *_figures(measured)) for name, measured in rows if measured.name],
        numbers_from=1,
        widths=(46, 18, 18, 18),
    )
    text = " ".join(f"{t.name} differed: {t.differs}." for t in compared.agency if t.differs)
    request = f"{compared.standing} {compared.effect if with_effect else ''}".strip()
    if item.is_open:
        request += " We will write to you again about it."
    return Entry(item.number, item.title, text, request, table)


def _figures(measured: Measured) -> tuple[str, ...]:
    mpg, apart, co2 = measured.mpg, measured.mpg_percent, measured.co2
    return (
        "" if mpg is None else f"{mpg} mpg",
        "" if apart is None else f"{apart:+}%",
        "" if co2 is None else f"{co2} g/mi",
    )


def is_for_the_manufacturer(check: Check) -> bool:
    """EPA's own files leave out inputs that the manufacturer did submit."""
    return not (check.accepted or check.trail.row.table.published or is_for_us(check))


def is_for_us(check: Check) -> bool:
    """Only the reviewer can mend the agency's data, or choose among its tests."""
    causes = {each.root.code for each in check.trail.doubt.obstacles}
    return check.trail.row.table.is_ours or not causes.isdisjoint((NO_OFFICIAL_RESULT, OUR_DATA))


def _uncapitalized(text: str) -> str:
    return text[:1].lower() + text[1:]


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
        return f"Please correct {value}, or send the original record of an input that was wrong."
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
