"""What the letter says, from its subject to its closing. The PDF and the Word file only set it."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._model.checks import Check, Status, name_of
from ..._model.conclusion import Outcome
from ..._model.items import ComparisonItem, Item, Kind, SettledItem
from ..._model.text import capitalized, counted, listed, long_date
from ..._regulation.labels.impact import on_the_label
from ..._regulation.labels.quantities import PRINTED
from ...errors import OutputError
from ..report import Report
from .items import Entry, Table, Writer, comparison, is_for_the_manufacturer, is_for_us

_MOST_ITEMS = 300
_ASKING = ("values", "amendments", "claims", "information")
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

    def __bool__(self) -> bool:
        return bool(self.items or self.table or self.paragraphs)


class Letter:
    salutation = "Dear Sir or Madam:"
    disclaimer = (
        "This letter is not a determination or a notification by the Administrator under 40 CFR "
        "600.312-08."
    )

    def __init__(
        self, report: Report, addressee: str | None, reply_by: datetime.date | None
    ) -> None:
        result, self.report, self.reply_by = report.result, report, reply_by
        makers = sorted(filter(None, {check.manufacturer for check in result.checks}))
        if len(makers) > 1:
            fault = f"A letter goes to one manufacturer, and this covers {listed(makers, most=4)}."
            raise OutputError(
                f"{fault} Choose one with --manufacturer.",
                in_the_app=f"{fault} Choose one at the top of the page.",
            )
        self.manufacturer = next(iter(makers), None)
        self.addressee = (addressee or self.manufacturer or "The manufacturer").replace("\\n", "\n")
        self.date = long_date(report.created)
        self.signer = report.cover.reviewer or "[Name and title]"
        self._conclusion, self._writer = result.context.conclusion, Writer(result)
        self.sections = {
            "history": Section("What has been settled", table=self._settled()),
            "confirmatory": self._confirmatory(),
            "values": self._problems(),
            "labels": self._labels(),
            "amendments": self._amendments(),
            "claims": self._claims(),
            "information": self._information(),
        }
        self.asks = any(self.sections[name].items for name in _ASKING)

    @property
    def subject(self) -> str:
        years = self.report.model_years
        text = (
            f"Fuel economy values of {self.manufacturer}"
            if self.manufacturer
            else "Your fuel economy values"
        )
        if years:
            text += (
                f", model {'years' if len(years) > 1 else 'year'} {listed(map(str, years), most=6)}"
            )
        case = self.report.cover.case
        return f"{text} (case {case})" if case else text

    @property
    def opening(self) -> list[str]:
        """It begins with the outcome."""
        is_later = self.report.result.history is not None
        what = "your revised submission" if is_later else "the values that you reported"
        reviewed = f"We have reviewed {what} under 40 CFR Part 600"
        if not self.asks:
            return [f"{reviewed}, and {self._nothing_asked()}", self._farewell(is_later)]
        by = f" by {long_date(self.reply_by)}" if self.reply_by else ""
        keeps = " Each item keeps the number that it had." if is_later else ""
        finding = f"{reviewed}, and {self._what_is_asked()}."
        if self._only_revises:
            return [
                finding,
                f"Please reply{by} with the revised values, citing each item's number.",
            ]
        if not self.sections["values"]:
            return [finding, f"Please reply{by} to each item, citing its number.{keeps}"]
        return [
            f"{finding} A difference may have an explanation that we have not seen, and we draw no "
            "conclusion about how any arose.",
            f"Please reply{by} with a corrected submission or an explanation of each item, citing "
            f"its number.{keeps}",
        ]

    @property
    def _only_revises(self) -> bool:
        problems = self._conclusion.open_of_kind(Kind.PROBLEM)
        return bool(problems) and all(p.checks and p.checks[0].trail.revised for p in problems)

    def _what_is_asked(self) -> str:
        if self._only_revises:
            return "the official results of our confirmatory tests revise some of those values"
        if problems := len(self._conclusion.open_of_kind(Kind.PROBLEM)):
            return f"{counted(problems, 'problem')} {'needs' if problems == 1 else 'need'} action"
        if self._conclusion.outcome is Outcome.NEEDS_ACTION:
            kinds = (item.kind.value for item in self._conclusion.open_items if item.needs_action)
            return f"we do not accept every {listed(dict.fromkeys(kinds), 'or')} in it"
        return "we found no error, but need more from you to complete our review"

    def _nothing_asked(self) -> str:
        conclusion = self._conclusion
        if conclusion.outcome is Outcome.VERIFIED:
            accepted = any(c.accepted and not c.trail.compared for c in self.report.result.checks)
            return f"have verified {'or accepted ' if accepted else ''}all of the values."
        if conclusion.outcome is Outcome.CALCULATED:
            return "found no reported value to compare with our calculation."
        if any(item.is_open for item in conclusion.comparisons):
            return "found no error so far. Our confirmatory testing is not complete."
        return "found no error, though we could not verify every value from what we hold."

    def _farewell(self, is_later: bool) -> str:
        if is_later and self._conclusion.outcome is Outcome.VERIFIED:
            return "This letter closes the case, and no reply is needed."
        return "We have no questions at this time, and no reply is needed."

    def _settled(self) -> Table | None:
        """A later letter says what became of each item that is no longer open."""
        result = self.report.result
        closed = (i for i in result.items if not (i.is_open or isinstance(i, ComparisonItem)))
        rows = [(str(item.number), _about(item), _fate(item)) for item in closed]
        if result.history is None or not rows:
            return None
        return Table(("Item", "About", "Outcome"), rows, widths=(8, 68, 24))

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
                continue
            entries.append(comparison(item, with_effect=item.compared.vehicle not in told))
            if item.compared.effect:
                told.add(item.compared.vehicle)
        return Section("Confirmatory tests", entries)

    def _problems(self) -> Section:
        problems = self._conclusion.open_problems
        entries = list(map(self._writer.problem, problems[:_MOST_ITEMS]))
        entries += (self._writer.unanswered(i) for i in self._conclusion.unanswered if i.is_open)
        entries.sort(key=lambda entry: entry.number)
        return Section("Values in question", entries, paragraphs=_rest(problems, "problem"))

    def _labels(self) -> Section:
        wrong = (c for problem in self._conclusion.open_problems for c in problem.checks)
        errors = (check for check in wrong if not check.trail.revised)
        rows = list(dict.fromkeys(filter(None, map(_lower_label, errors))))
        if not rows:
            return Section("")
        table = Table(("Model type", "Label", "Reported", "We calculate"), rows, numbers_from=2)
        return Section("Labels whose value would be lower", (), table, [_RELABELING])

    def _amendments(self) -> Section:
        amendments = self._conclusion.open_of_kind(Kind.AMENDMENT)
        entries = list(map(self._writer.amendment, amendments[:_MOST_ITEMS]))
        rest = _rest(amendments, "amendment")
        return Section("Data that changed since our last review", entries, paragraphs=rest)

    def _claims(self) -> Section:
        claims = self._conclusion.open_of_kind(Kind.CLAIM)
        entries = list(map(self._writer.claim, claims[:_MOST_ITEMS]))
        return Section("Claims that need support", entries, paragraphs=_rest(claims, "claim"))

    def _information(self) -> Section:
        entries, not_asked = [], []
        for gap in self._conclusion.open_of_kind(Kind.GAP):
            if not gap.checks or any(map(is_for_the_manufacturer, gap.checks)):
                entries.append(self._writer.gap(gap))
            elif not any(map(is_for_us, gap.checks)):
                not_asked.append(gap.number)
        due = self._conclusion.open_of_kind(Kind.CONFIRMATION)
        entries += (self._writer.retest(i) for i in due if not isinstance(i, ComparisonItem))
        heading = "Information that we need" if entries else "What we could not verify"
        return Section(heading, entries, paragraphs=_left_open(not_asked))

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
        problems = self._conclusion.open_problems
        if numbers := [str(each.number) for each in problems if each.checks[0].basis.unconfirmed]:
            noun = "items" if len(numbers) > 1 else "item"
            yield (
                f"For {noun} {listed(numbers)}, we used an equation "
                "whose published form we have not confirmed."
            )
        yield from filter(None, dict.fromkeys(check.basis.later_law for check in asked))


def _about(item: Item) -> str:
    """A gap's own title is a request to the reviewer, in the names of columns."""
    if item.kind is not Kind.GAP:
        return capitalized(item.title)
    names = listed(dict.fromkeys(map(name_of, item.checks)), most=3)
    return f"{names}: information was missing" if names else "Information was missing"


def _fate(item: Item) -> str:
    return item.how if isinstance(item, SettledItem) else "Accepted"


def _left_open(numbers: Sequence[int]) -> list[str]:
    if not numbers:
        return []
    named = listed(map(str, sorted(numbers)), most=len(numbers))
    subject = f"Item {named} stays" if len(numbers) == 1 else f"Items {named} stay"
    return [
        f"{subject} open on our side, because EPA's published files do not hold all that it takes "
        "to verify the values. That needs no reply."
    ]


def _rest(every: Sequence[object], noun: str) -> list[str]:
    more = len(every) - _MOST_ITEMS
    return [f"Our report has {counted(more, f'more {noun}')}."] if more > 0 else []


def _lower_label(check: Check) -> tuple[str, ...] | None:
    is_label = check.trail.row.table.kind in ("labels", "guide")
    is_wrong = check.status is Status.DISCREPANCY and not check.accepted
    found = on_the_label(check) if is_label and is_wrong else None
    if found is None or found[0] not in PRINTED.values() or found[2] >= found[1]:
        return None
    quantity, printed, correct = found
    side = quantity.title.removesuffix(" label").capitalize()
    return name_of(check), side, f"{printed} mpg", f"{correct} mpg"
