"""The letter's numbered items: what was reported, what we calculate, and what is asked."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..._model import rules
from ..._model.checks import Check, Status, is_lowered, name_of
from ..._model.items import ComparisonItem, Item, Kind, Problem, Unanswered
from ..._model.quantities import Condition
from ..._model.results import Result
from ..._model.rules import OURS
from ..._model.text import counted, listed, sentences_of, uncapitalized
from ..._regulation.emission_tests.codes import NO_OFFICIAL_RESULT, OUR_DATA, VEHICLE_REJECTED
from ..._regulation.fleets.texts import awaited_by
from ..._topics import title_of
from ..gaps import wanted
from ..items import effect_of, items_named
from ..problems import records_of, values_of
from ..values import is_stricter, of_value
from . import tables
from .tables import Table

_MOST_IN_A_SENTENCE = 12
_MOST_TRACED, _MOST_NODES = 3, 20_000
_FOR_UNREAD: dict[str | None, str] = {
    rules.CELL_NOT_READ: "Correct each such cell.",
    rules.UNOWNED: "Name the manufacturer on each of your rows.",
}


class Entry(NamedTuple):
    """What the letter says of one item."""

    number: int
    title: str
    text: str
    request: str
    table: Table | None = None


class EntryWriter:
    """It remembers what it has said, so that no sentence stands twice in a letter."""

    def __init__(self, result: Result) -> None:
        self._conclusion, self._titles = result.context.conclusion, result.context.titles
        self._said: set[str] = set()
        history = [entry for entry in result.history or () if entry.earlier]
        self._open_in = {e.key: e.earlier.number for e in history if e.earlier and e.needs_action}
        self._corrected: dict[int | None, list[str]] = defaultdict(list)
        for entry in history:
            if entry.state == "corrected" and entry.earlier and entry.earlier.state == "open":
                name = f"the {title_of(entry.quantity)} of {entry.id}"
                self._corrected[entry.earlier.number].append(name)
        names = sorted((each.file for each in result.context.ledger), key=len, reverse=True)
        self._files = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))}), (?=row|sheet)")

    def _entry(
        self, item: Item, text: str, request: str, table: Table | None = None, title: str = ""
    ) -> Entry:
        """`request` is in the imperative."""
        first, *others = sentences_of(request)
        is_a_repeat = first in self._said
        self._said.add(first)
        please = f"For item {item.number}, please" if is_a_repeat else "Please"
        request = f"{please} {uncapitalized(first)} {self.new(' '.join(others))}".strip()
        return Entry(item.number, title or item.title, self.new(text), request, table)

    def new(self, text: str) -> str:
        """Return the sentences that have not been said yet, without the names of our own files."""
        sentences = [s for s in sentences_of(self._files.sub("", text)) if s not in self._said]
        self._said.update(sentences)
        return " ".join(sentences)

    def problem(self, problem: Problem) -> Entry:
        checks = [check for check in problem.checks if not check.accepted]
        first, root = checks[0], problem.root
        if first.trail.revised:
            request = f"{root.cure} Please submit the revised values of item {problem.number}."
            table = tables.of_values(checks, "Revised")
            return Entry(problem.number, problem.title, root.fact, request, table)
        if condition := first.trail.condition:
            return self._condition(problem, condition)
        past = " ".join(self._past(problem))
        if changes := items_named(self.amendments_beneath(problem)):
            past += f" Item {problem.number} holds only if the change in {changes} stands."
        if first.status in (Status.INVALID, Status.NOT_CHECKED):
            return self._entry(problem, f"{past} {root.fact}", root.cure)
        fact, request = root.fact, root.cure
        if first is not problem.checks[0]:  # its root was accepted
            title, fact, request = of_value(first, self._titles)
            return self._with_followers(problem, f"{past} {title}. {fact}", request, checks)
        if root.cell == first.trail.cell:
            return self._with_followers(problem, f"{past} {fact}", request, checks)
        text = f"{past} {fact} {provisional(checks)}"
        if root.alike and root.alike < len(problem.checks):
            checks = [check for check in problem.checks[: root.alike] if not check.accepted]
            request += " Other values of the same vehicles may have to change with them."
        return self._entry(problem, text, _sparing(request, checks), tables.of_values(checks))

    def _with_followers(
        self, problem: Problem, fact: str, request: str, checks: Sequence[Check]
    ) -> Entry:
        first, *others = checks
        text = f"{fact} {provisional(checks)}"
        if not others:
            is_a_test = first.trail.row.table.kind == "tests"
            return self._entry(
                problem, f"{text} {effect_of(problem) if is_a_test else ''}", request
            )
        number, table = problem.number, tables.of_values(others)
        values = "value below" if len(others) == 1 else f"{len(others):,} values below"
        # What follows from a value that was only screened may be right after all.
        verb = "revise" if first.status is Status.DISCREPANCY else "check"
        revise = f"Please also {verb} the {values}, as part of item {number}."
        entry = self._entry(problem, text, request, table)
        return entry._replace(request=f"{entry.request} {self.new(_sparing(revise, others))}")

    def amendments_beneath(self, problem: Problem) -> list[Item]:
        """Return the open ones that its recomputed values rest on."""
        amendments = self._conclusion.open_of_kind(Kind.AMENDMENT)
        if not amendments:
            return []
        trails = (check.trail for check in problem.checks[:_MOST_TRACED])
        rows = {
            scope.row.source()
            for trail in trails
            if trail.formula
            for _, scope in islice(trail.formula.walk(trail.scope), _MOST_NODES)
            if scope.row
        }
        return [each for each in amendments if each.checks[0].trail.row.source() in rows]

    def _past(self, problem: Problem) -> Iterator[str]:
        """Once a problem's root is corrected, each value that is still wrong stands alone."""
        number = problem.number
        if (earlier := self._open_in.get(problem.checks[0].key)) not in (None, number):
            yield f"Item {number} was part of item {earlier}."
        elif corrected := self._corrected.get(number):
            few = listed(corrected) if len(corrected) <= 3 else counted(len(corrected), "value")
            yield f"Thank you for correcting {few}. The rest of item {number} remains."

    def _condition(self, item: Item, condition: Condition, title: str = "") -> Entry:
        """Its sentences speak of "it", so each is given in full beside its record."""
        checks = [check for check in item.checks if not check.accepted]
        law = "" if condition.citation in (OURS, "") else f"This concerns {condition.citation}."
        found = sorted((name_of(c), self._titles.within(c.trail.finding)) for c in checks)
        if len(found) == 1:
            entry = self._entry(item, law, condition.request, title=title)
            return entry._replace(text=f"{found[0][1]} {entry.text}".strip())
        table = Table(("Record", "What we found"), found, (28, 72))
        text = f"Item {item.number} is about {counted(len(found), 'record')}, listed below. {law}"
        return self._entry(item, text, condition.request, table, title)

    def unanswered(self, item: Unanswered) -> Entry:
        start = f"We asked before about item {item.number}"
        if changes := items_named(self._conclusion.curing(item)):
            text = f"{start}. It now agrees with our calculation, because of {changes}."
            title = f"{records_of(item.checks)}: {values_of(item.checks)}" if item.checks else ""
            reply = f"Your reply to {changes} will also settle item {item.number}."
            return Entry(item.number, title or item.title, text, reply)
        text = f"{start}, and its values are now left out or cannot be checked."
        return self._entry(item, text, "Send the corrected values, or say why they were withdrawn.")

    def amendment(self, item: Item) -> Entry:
        (check,) = item.checks
        if item.needs_action:
            text = f"{check.trail.finding} We do not accept the change of item {item.number}."
            request = "Restore the earlier data, and revise the values that rest on it."
            return self._entry(item, text, request)
        request = f"Send the original record that shows the change to {name_of(check)} to be right."
        if check.trail.row.table.kind == "tests":
            request = f"Send the laboratory's record of test {name_of(check)}."
        return self._entry(item, check.trail.finding, request)

    def claim(self, item: Item) -> Entry:
        claim = item.checks[0].trail.claim
        assert claim is not None
        text = self._titles.within(f"{claim.limit} {claim.effect}")
        if item.needs_action:
            text += f" We do not accept the claim of item {item.number}."
            request = (
                f"Withdraw it and revise the values that rest on it, or send {claim.document}."
            )
            return self._entry(item, text, request)
        return self._entry(item, text, f"Send {claim.document}.")

    def gap(self, gap: Item) -> Entry:
        checks = [check for check in gap.checks if is_for_the_manufacturer(check)]
        if not checks:
            request = "Send your values in a table, with the inputs of each."
            return self._entry(gap, "", request, title="We found no value to check")
        if condition := gap.condition:
            return self._condition(gap, condition, f"For {records_of(checks)}, {condition.fails}")
        if unread := [check for check in checks if not check.trail.row.table.kind]:
            text = f"We could not use {'; '.join(dict.fromkeys(map(name_of, unread)))}."
            if values := [check for check in checks if check.trail.row.table.kind]:
                text += f" So we could not recalculate the values of {records_of(values, 12)}."
            request = _FOR_UNREAD.get(unread[0].code, "Send that data as a table with our headers.")
            return self._entry(gap, text, request, title="Data that we could not read")
        records = sorted(dict.fromkeys(map(name_of, checks)))
        names, table = listed(records, most=_MOST_IN_A_SENTENCE), None
        if len(records) > _MOST_IN_A_SENTENCE:
            names, table = f"the {len(records):,} records below", tables.of_records(records)
        text = f"We could not recalculate the {values_of(checks)} of {names}."
        if any(map(awaited_by, checks)):
            text += " The rule for them was replaced, and we do not hold its new figures."
        title = f"Information is missing for {records_of(checks)}"
        return self._entry(gap, text, f"Send {self._wanted(checks)}.", table, title)

    def _wanted(self, checks: Sequence[Check]) -> str:
        faults = (each.root for check in checks for each in check.trail.doubt.obstacles)
        if any(fault.code == VEHICLE_REJECTED for fault in faults):
            return "the tests of another vehicle, in place of the one that is rejected"
        needs = dict.fromkeys(name for check in checks for name in check.trail.doubt.needs)
        if of_the_law := dict.fromkeys(what for each in checks for what in awaited_by(each)):
            return f"your calculation of them, with {wanted([*needs, *of_the_law], self._titles)}"
        if not needs:
            return f"your calculation for {records_of(checks)}, with its inputs"
        tests = [check for check in checks if check.trail.row.table.kind == "tests"]
        is_one = len(set(map(name_of, checks))) == 1
        whose = name_of(checks[0]) if is_one else "each of them"
        if tests == checks:
            whose = f"test {whose}" if is_one else "each test"
        if tests and all(map(self._titles.describes_the_fuel, needs)):
            return f"{wanted(needs, self._titles)} of the fuel for {whose}"
        is_of_columns = all(name in self._titles for name in needs)
        return wanted(needs, self._titles) + (f" for {whose}" if is_of_columns else "")

    def retest(self, item: Item) -> Entry:
        (check,) = item.checks
        request = f"Tell us whether you will retest {check.id} or accept the lower result."
        return self._entry(item, check.trail.finding, request)


def comparison(item: ComparisonItem, with_effect: bool) -> Entry:
    compared = item.compared
    text = " ".join(f"{t.name} differed: {t.differs}." for t in compared.agency if t.differs)
    request = f"{compared.standing} {compared.effect if with_effect else ''}".strip()
    if item.is_open:
        request += " We will write to you again about it."
    return Entry(item.number, item.title, text, request, tables.of_comparison(compared))


def _sparing(request: str, checks: Sequence[Check]) -> str:
    if any(map(is_lowered, checks)):
        request += " A label that is less favorable than we calculate need not be raised."
    if any(map(is_stricter, checks)):
        request += " We do not ask you to take an easier standard."
    return request


def provisional(checks: Sequence[Check]) -> str:
    """Return what is uncertain in our own figures."""
    doubted = [check for check in checks if check.basis.unconfirmed]
    doubt = (
        f"Our figure for the {values_of(doubted)} is provisional, because it rests on an equation "
        "whose published form we have not confirmed."
    )
    return f"{doubt if doubted else ''} {_inferred(checks)}".strip()


def _inferred(checks: Iterable[Check]) -> str:
    if figures := listed(dict.fromkeys(each for check in checks for each in check.basis.inferred)):
        return f"We inferred {figures} from the Guide's other figures, since it states none."
    return ""


def is_for_the_manufacturer(check: Check) -> bool:
    """EPA's own files leave out inputs that the manufacturer did submit."""
    return not (check.accepted or check.trail.row.table.published or is_for_us(check))


def is_for_us(check: Check) -> bool:
    """Only the reviewer can mend the agency's data, or choose among its tests."""
    causes = {each.root.code for each in check.trail.doubt.obstacles}
    return check.trail.row.table.is_ours or not causes.isdisjoint((NO_OFFICIAL_RESULT, OUR_DATA))
