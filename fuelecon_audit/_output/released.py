"""What the templates of 0.2.0 read, and ours no longer do. An agency may have copied those."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from .._model.checks import Check, Status
from .._model.results import Progress, Result
from .._regulation.labels.impact import on_the_label
from .._regulation.labels.quantities import PRINTED
from .capped import Capped

_MOST = 500


class ReleasedReport:
    result: Result

    @cached_property
    def numbers(self) -> dict[Check, int]:
        return {check: number for number, check in enumerate(self.result.findings, 1)}

    @cached_property
    def alike(self) -> dict[Check, list[Check]]:
        problems = self.result.context.conclusion.open_problems
        return {problem.checks[0]: [problem.checks[0]] for problem in problems}

    @property
    def leading(self) -> list[Check]:
        return list(self.alike)[:5]


class _Relabel(NamedTuple):
    id: str
    title: str
    printed: object
    correct: object


class ReleasedLetter:
    report: ReleasedReport

    def _pending(self, with_an_answer: bool) -> list[Check]:
        def has_answer(check: Check) -> bool:
            return check.status is Status.DISCREPANCY and None not in (
                check.reported,
                check.recomputed,
            )

        pending = (check for check in self.report.result.findings if not check.accepted)
        return [check for check in pending if has_answer(check) is with_an_answer]

    @property
    def values(self) -> Capped[Check]:
        return Capped(self._pending(True), _MOST)

    @property
    def labels(self) -> Capped[_Relabel]:
        found = ((check.id, on_the_label(check)) for check in self._pending(True))
        lower = ((id, *each) for id, each in found if each and each[2] < each[1])
        own = (_Relabel(id, q.title, *values) for id, q, *values in lower if q in PRINTED.values())
        return Capped(dict.fromkeys(own), _MOST)

    @property
    def questions(self) -> Capped[list[Check]]:
        claims = self.report.result.context.conclusion.open_claims
        return Capped(([check] for check in (*self._pending(False), *claims)), _MOST)

    @property
    def withdrawn(self) -> list[Progress]:
        return [
            e for e in self.report.result.history or () if e.state == "withdrawn" and e.needs_action
        ]

    @property
    def lacking(self) -> Capped[tuple[str, list[Check]]]:
        found: dict[str, list[Check]] = defaultdict(list)
        for need in self.report.result.context.conclusion.needs:
            found[need.what] += [c for c in need.checks if not c.trail.row.table.published]
        return Capped((each for each in found.items() if each[1]), _MOST)
