"""What the letter says, from its opening to its last caveat."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._model.checks import Status, stake_of
from ..._model.conclusion import Outcome
from ..._model.items import ComparisonItem, Item, Kind, Problem, SettledItem
from ..._model.quantities import Stake
from ..._model.results import Result
from ..._model.text import capitalized, counted, listed, long_date
from ...errors import OutputError
from ..items import items_named
from ..problems import records_of, values_of
from ..values import has_one_answer, if_an_input_is_wrong
from . import tables
from .entries import Entry, EntryWriter, comparison, is_for_the_manufacturer, is_for_us, provisional
from .tables import Table

_MOST_ITEMS = 300
_QUESTIONS = ("amendments", "claims", "information")
_AS_WE_CALCULATE = "The effect of {} is given as we calculate it."
_RELABELING = (
    "If the Administrator determines that a label value is lower and gives notice of it, 40 CFR "
    "600.312-08(a)(6) requires revised labels on unsold new vehicles, beginning no later than 15 "
    "calendar days after that notice."
)


class Section(NamedTuple):
    heading: str
    items: Sequence[Entry] = ()
    table: Table | None = None
    paragraphs: Sequence[str] = ()
    lead: str = ""
    """It stands first, and the paragraphs last."""

    def __bool__(self) -> bool:
        return bool(self.items or self.table or self.paragraphs)


class Body:
    def __init__(self, result: Result, reply_by: datetime.date | None) -> None:
        self._result, self._reply_by = result, reply_by
        self._conclusion, self._writer = result.context.conclusion, EntryWriter(result)
        self._is_later = result.history is not None
        self._is_of_epas_files = all(check.trail.row.table.published for check in result.checks)
        problems = self._conclusion.open_problems
        # A table of one row would only be harder to read.
        self._minor = list(filter(self._is_minor, problems)) if len(problems) > 1 else []
        self._not_asked: list[Item] = []
        self.sections = {
            "history": Section("What has been settled", table=self._settled()),
            "confirmatory": self._confirmatory(),
            "values": self._problems(),
            "labels": self._labels(),
            "corrections": self._corrections(),
            "amendments": self._amendments(),
            "claims": self._claims(),
            "information": self._information(),
        }
        asking = ("values", *_QUESTIONS)
        self._asks = bool(self._minor) or any(self.sections[name].items for name in asking)

    @property
    def opening(self) -> list[str]:
        """It begins with the outcome."""
        what = "your revised submission" if self._is_later else "the values that you reported"
        if self._is_of_epas_files:
            what = "the values that EPA has published for your vehicles"
        reviewed = f"We have reviewed {what} under 40 CFR Part 600"
        if not self._asks:
            return [f"{reviewed}, and {self._nothing_asked()}", self._farewell()]
        finding = f"{reviewed}, and {self._what_is_asked()}."
        by = f" by {long_date(self._reply_by)}" if self._reply_by else ""
        reply = "to each item, citing its number"
        if self._only_revises:
            reply = "with the revised values, citing each item's number"
        elif self._minor or self.sections["values"]:
            reply = "to each item, citing its number, with what it asks for or an explanation"
            finding += (
                " A difference may have an explanation that we have not seen, and we draw no "
                "conclusion about how any arose."
            )
        return [finding, " ".join([f"Please reply{by} {reply}.", *self._about_numbers()])]

    def _about_numbers(self) -> Iterator[str]:
        if self._is_later:
            yield "Each item keeps the number that it had."
        elif any(not (i.is_open or isinstance(i, ComparisonItem)) for i in self._conclusion.items):
            yield "A number that is skipped is that of an item which needs no reply."

    @property
    def _only_revises(self) -> bool:
        problems = self._conclusion.open_of_kind(Kind.PROBLEM)
        return bool(problems) and all(p.checks and p.checks[0].trail.revised for p in problems)

    def _what_is_asked(self) -> str:
        if self._only_revises:
            return "the official results of our confirmatory tests revise some of those values"
        if problems := len(self._conclusion.open_of_kind(Kind.PROBLEM)):
            need = f"{counted(problems, 'problem')} {'needs' if problems == 1 else 'need'} action"
            others = sum(len(self.sections[name].items) for name in _QUESTIONS)
            return f"{need}. We also have {counted(others, 'question')}" if others else need
        if self._conclusion.outcome is Outcome.NEEDS_ACTION:
            kinds = (item.kind.value for item in self._conclusion.open_items if item.needs_action)
            return f"we do not accept every {listed(dict.fromkeys(kinds), 'or')} in it"
        return "we found no error, but need more from you to complete our review"

    def _nothing_asked(self) -> str:
        conclusion = self._conclusion
        if conclusion.outcome is Outcome.VERIFIED:
            accepted = any(c.accepted and not c.trail.compared for c in self._result.checks)
            return f"have verified {'or accepted ' if accepted else ''}all of the values."
        if conclusion.outcome is Outcome.CALCULATED:
            return "found no reported value to compare with our calculation."
        if any(item.is_open for item in conclusion.comparisons):
            return "found no error so far. Our confirmatory testing is not complete."
        return "found no error, though we could not verify every value from what we hold."

    def _farewell(self) -> str:
        if self._is_later and self._conclusion.outcome is Outcome.VERIFIED:
            return "This letter closes the case, and no reply is needed."
        return "We have no questions at this time, and no reply is needed."

    def _settled(self) -> Table | None:
        """A later letter says what became of each item that is no longer open."""
        result = self._result
        closed = (i for i in result.items if not (i.is_open or isinstance(i, ComparisonItem)))
        rows = [(str(item.number), _about(item), _fate(item)) for item in closed]
        if result.history is None or not rows:
            return None
        return Table(("Item", "About", "Outcome"), rows, (8, 62, 30))

    def _confirmatory(self) -> Section:
        """Those that are decided are announced too. A vehicle's effect is told once."""
        roots = (problem.checks[0].trail for problem in self._conclusion.open_problems)
        told, entries = {root.revised.vehicle for root in roots if root.revised}, []
        for item in self._conclusion.comparisons:
            if item.compared.official and item.compared.official.mpg is None:
                raise OutputError(
                    f"The letter cannot announce item {item.number}, because its official test has "
                    "no result. Mend that test, or choose another."
                )
            if not any(test.mpg for test in item.compared.agency):
                if item.is_open:
                    self._not_asked.append(item)
                continue
            entries.append(comparison(item, with_effect=item.compared.vehicle not in told))
            if item.compared.effect:
                told.add(item.compared.vehicle)
        return Section("Confirmatory tests", entries)

    def _problems(self) -> Section:
        minor = set(self._minor)
        problems = [each for each in self._conclusion.open_problems if each not in minor]
        entries = list(map(self._writer.problem, problems[:_MOST_ITEMS]))
        entries += (self._writer.unanswered(i) for i in self._conclusion.unanswered if i.is_open)
        entries.sort(key=lambda entry: entry.number)
        return Section("Values in question", entries, paragraphs=_rest(problems, "problem"))

    def _labels(self) -> Section:
        table = tables.of_lower_labels(self._conclusion.open_problems)
        if table is None:
            return Section("")
        return Section("Labels whose value would be lower", (), table, [_RELABELING])

    def _is_minor(self, problem: Problem) -> bool:
        """Whether it has one sure answer, and is known to change no label, tax or fleet result."""
        if provisional(problem.checks) or self._writer.amendments_beneath(problem):
            return False
        return all(
            has_one_answer(check)
            and stake_of(check) is Stake.OTHER
            and not (check.impact and check.impact.changes_label is None)
            for check in problem.checks
        )

    def _corrections(self) -> Section:
        if not self._minor:
            return Section("")
        lead = (
            "As far as we can see, these change no label, tax or fleet result. Please correct each "
            "to the value that we calculate."
        )
        others = dict.fromkeys(if_an_input_is_wrong(each.checks[0]) for each in self._minor)
        lead = self._writer.new(" ".join([lead, *others]))
        heading = (
            "Other corrections"
            if len(self._minor) < len(self._conclusion.open_problems)
            else "Corrections"
        )
        table = tables.of_corrections(sorted(self._minor, key=lambda each: each.number))
        return Section(heading, table=table, lead=lead)

    def _amendments(self) -> Section:
        amendments = self._conclusion.open_of_kind(Kind.AMENDMENT)
        entries = list(map(self._writer.amendment, amendments[:_MOST_ITEMS]))
        rest = _rest(amendments, "amendment")
        return Section(
            "Data that changed since our last review",
            entries,
            paragraphs=rest,
            lead=_AS_WE_CALCULATE.format("a change"),
        )

    def _claims(self) -> Section:
        claims = self._conclusion.open_of_kind(Kind.CLAIM)
        entries = list(map(self._writer.claim, claims[:_MOST_ITEMS]))
        return Section(
            "Claims that need support",
            entries,
            paragraphs=_rest(claims, "claim"),
            lead=_AS_WE_CALCULATE.format("a claim"),
        )

    def _information(self) -> Section:
        entries, unpublished = [], []
        for gap in self._conclusion.open_of_kind(Kind.GAP):
            if not gap.checks or any(map(is_for_the_manufacturer, gap.checks)):
                entries.append(self._writer.gap(gap))
            elif any(map(is_for_us, gap.checks)):
                self._not_asked.append(gap)
            else:
                unpublished.append(gap)
        due = self._conclusion.open_of_kind(Kind.CONFIRMATION)
        entries += (self._writer.retest(i) for i in due if not isinstance(i, ComparisonItem))
        heading = "Information that we need" if entries else "What we could not verify"
        left_open = [
            _left_open(
                unpublished,
                "EPA's published files lack the inputs of some values, so we cannot check them",
            ),
            _left_open(self._not_asked, "Our own testing is not finished"),
        ]
        return Section(heading, entries, paragraphs=list(filter(None, left_open)))

    @property
    def caveats(self) -> str:
        """What holds for many items is said once, here."""
        return " ".join(self._caveats())

    def _caveats(self) -> Iterator[str]:
        asked = [check for problem in self._conclusion.open_problems for check in problem.checks]
        if any(check.status is Status.IMPLAUSIBLE for check in asked):
            yield (
                "A range that we expect is our own test of consistency, and not a limit of the "
                "regulation."
            )
        yield from filter(None, dict.fromkeys(check.basis.later_law for check in asked))


def _about(item: Item) -> str:
    """A title is a request, or says what a value should be, and neither holds any longer."""
    checks = [check for check in item.checks if not check.trail.condition]
    if item.kind is Kind.GAP:
        names = records_of(item.checks)
        return f"Information was missing for {names}" if names else "Information was missing"
    if item.kind is Kind.PROBLEM and checks:
        return f"{records_of(checks)}: {values_of(checks)}"
    return item.title


def _fate(item: Item) -> str:
    return item.how if isinstance(item, SettledItem) else "Accepted"


def _left_open(items: Sequence[Item], why: str) -> str:
    if not items:
        return ""
    stay, need = ("stays", "needs") if len(items) == 1 else ("stay", "need")
    named = capitalized(items_named(items))
    return f"{why}. {named} {stay} open on our side for that reason, and {need} no reply."


def _rest(every: Sequence[object], noun: str) -> list[str]:
    more = len(every) - _MOST_ITEMS
    return [f"The marked workbook has {counted(more, f'further {noun}')}."] if more > 0 else []
