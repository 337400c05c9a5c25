"""What the notice to a manufacturer says, as data for its template: 40 CFR 600.312-08(a)(5)."""

from __future__ import annotations

import datetime
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from .._model.checks import Check, Status
from .._model.text import listed
from .._regulation.emission_tests.codes import RETEST_DUE
from .._regulation.labels.codes import CONDITION_UNMET
from .._regulation.labels.impact import on_the_label
from .._regulation.labels.quantities import PRINTED
from ..errors import OutputError
from .report import Capped, Report

_MOST = 500


class Relabel(NamedTuple):
    id: str
    title: str
    printed: Decimal
    correct: Decimal


class Letter:
    def __init__(
        self, report: Report, addressee: str | None, reply_by: datetime.date | None
    ) -> None:
        result, self.report, self.reply_by = report.result, report, reply_by
        makers = sorted(filter(None, {check.manufacturer for check in result.checks}))
        if makers[1:]:
            raise OutputError(
                f"A letter goes to one manufacturer, and this covers {listed(makers, most=4)}. "
                "Choose one with --manufacturer."
            )
        self.manufacturer = next(iter(makers), None)
        self.addressee = (addressee or self.manufacturer or "The manufacturer").replace("\\n", "\n")
        pending = [check for check in result.findings if not check.accepted]
        wrong = list(filter(_has_answer, pending))
        self.values = Capped(wrong, _MOST)
        self.labels = Capped(dict.fromkeys(filter(None, map(_relabel, wrong))), _MOST)
        questions: dict[tuple[str, str], list[Check]] = defaultdict(list)
        retests = (c for c in result.checks if c.code == RETEST_DUE and not c.accepted)
        for check in (*pending, *retests):
            if not _has_answer(check):
                questions[check.id, check.trail.finding].append(check)
        self.questions = Capped(questions.values(), _MOST)
        self.withdrawn = [
            e for e in result.history or () if e.state == "withdrawn" and e.needs_action
        ]
        # EPA's own files leave out inputs that the manufacturer did submit.
        lacking: dict[str, list[Check]] = defaultdict(list)
        for check in result.checks:
            unverified = check.status in (Status.PLAUSIBLE, Status.NOT_CHECKED)
            if unverified and check.reported is not None and not check.trail.row.table.published:
                lacking[check.trail.reason or check.trail.finding].append(check)
        self.lacking = Capped(lacking.items(), 40)

    @property
    def asks(self) -> bool:
        return bool(
            self.values.total or self.questions.total or self.withdrawn or self.lacking.total
        )


def _relabel(check: Check) -> Relabel | None:
    found = on_the_label(check) if check.trail.row.table.kind in ("labels", "guide") else None
    if found is None:
        return None
    quantity, printed, correct = found
    lower_mpg = quantity in PRINTED.values() and correct < printed
    return Relabel(check.id, quantity.title, printed, correct) if lower_mpg else None


def _has_answer(check: Check) -> bool:
    """A label that was lowered without its condition has no one right value to give."""
    has_value = check.recomputed is not None and check.code != CONDITION_UNMET
    return check.status is Status.DISCREPANCY and has_value
