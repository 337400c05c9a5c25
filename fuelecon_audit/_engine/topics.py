"""A topic, which is one part of the regulation, and the audit in which topics take turns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, TypeVar

import attrs

from .._host.registry import Registry
from .._model.checks import Check, Impact
from .._model.columns import Column
from .._model.notices import Notice
from .._model.quantities import Quantity
from .._model.results import Options
from .._model.rows import Obstacle, Table
from .._model.rules import Codes
from .._submission.headers import Layout
from .._submission.submission import Draft, Submission
from .reliance import Claims, recording, watched

T = TypeVar("T")
Rulings = Mapping[tuple[Table, int], bool]
"""For each row of a test that the reviewer has ruled on, whether it is official."""


@attrs.frozen(eq=False)
class Reader:
    """One record's verdicts, the claims that were read for them, and how to have them again."""

    checks: Sequence[Check]
    claims: Claims
    again: Callable[[], Iterable[object]]


@attrs.define(eq=False)
class Audit:
    """What every topic is given: one manufacturer's rows, so that no topic can mix two."""

    submission: Submission
    registry: Registry
    options: Options
    manufacturer: str | None = None
    everyone: Audit = attrs.field(default=attrs.Factory(lambda self: self, takes_self=True))
    """The audit of all rows. It is asked only for what is public, or holds nobody's figures."""
    ours: Audit | None = attrs.field(default=None, kw_only=True)
    """That of the reviewer's own tests of this manufacturer's vehicles."""
    rulings: Rulings = attrs.field(factory=dict, kw_only=True)
    notices: list[Notice] = attrs.field(factory=list)
    faults: list[Obstacle] = attrs.field(factory=list)
    """The cells that topics refused. Any that no check names is still said."""
    exhibits: list[object] = attrs.field(factory=list)
    """Any other records that topics give the reports."""
    readers: list[Reader] = attrs.field(factory=list, init=False)
    """The records whose verdicts rest on claims."""
    _checks: list[Check] = attrs.field(factory=list, init=False)
    _made: dict[object, Any] = attrs.field(factory=dict, init=False)

    @property
    def checks(self) -> Sequence[Check]:
        """Those that topics have given so far. Each is final."""
        return self._checks

    @cached_property
    def model_years(self) -> list[int]:
        """Those that any row states."""
        cells = {row.values.get("model_year") for row in self.submission.all_rows()}
        return sorted(cell for cell in cells if isinstance(cell, int))

    def run(self, topic: Topic) -> None:
        for item in topic.check(self):
            if isinstance(item, Check):
                self._checks.append(item)
            elif isinstance(item, Notice):
                self.notices.append(item)
            elif isinstance(item, Obstacle):
                self.faults.append(item)
            else:
                self.exhibits.append(item)

    def judged(
        self, judge: Callable[[], Iterable[T]], again: Callable[[], Iterable[T]] | None = None
    ) -> list[T]:
        """Return what `judge` gives for one record. A claim's effect is found by calling it again.

        `again` takes its place for that, if it cannot be called twice.
        """
        found, claims = recording(lambda: list(judge()))
        if claims:
            checks = [each for each in found if isinstance(each, Check)]
            self.readers.append(Reader(checks, claims, again or judge))
        return found

    def watch(self, judge: Callable[[], Iterable[Check]]) -> None:
        """As `judged`, for verdicts that serve only to show the effect of a claim."""
        if watched():
            self.judged(judge)

    def of_other_rows(self, submission: Submission) -> Audit:
        return Audit(submission, self.registry, self.options, self.manufacturer, self.everyone)

    def under(self, submission: Submission, rulings: Rulings) -> Audit:
        """Return it afresh, under the reviewer's decisions."""
        return attrs.evolve(self.of_other_rows(submission), ours=self.ours, rulings=rulings)

    def __getitem__(self, make: Callable[[Audit], T]) -> T:
        """`audit[Vehicles]` is `Vehicles(audit)`, made once for all the topics that need it."""
        if make not in self._made:
            self._made[make] = make(self)
        made: T = self._made[make]
        return made


@attrs.frozen(kw_only=True, eq=False)
class Topic:
    tables: Callable[[Mapping[str, Column]], Sequence[Layout]] = lambda fuel_columns: ()
    """Its tables, given the columns that the installed fuels declare."""
    quantities: Sequence[Quantity] = ()
    codes: Codes = attrs.field(factory=Codes)
    settle: Callable[[Draft, Registry], None] = lambda draft, registry: None
    """Finishes reading one manufacturer's rows, before any topic checks them. A row that several
    share is settled with each, so a second time must change nothing."""
    check: Callable[[Audit], Iterable[object]] = lambda audit: ()
    """Gives its checks, notices and faults, and any other records that the reports show."""
    effects: Callable[[Audit], Iterable[tuple[Check, Impact]]] = lambda audit: ()
    """Once all topics have run: what correcting a finding, anyone's, does to this one's results."""


def when_given(tables: Sequence[str], function: str) -> Callable[[Audit], Iterable[Any]]:
    """A function, named MODULE:FUNCTION, that is imported only if one of its tables has rows."""
    return lambda audit: (
        resolve_name(function)(audit) if any(map(audit.submission.rows, tables)) else ()
    )
