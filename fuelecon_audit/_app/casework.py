"""The work on a case: auditing its last round, and keeping the result up to date."""

from __future__ import annotations

import hashlib
import threading
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import attrs

from .._api.auditing import prepare, with_journal
from .._api.writing import to_json
from .._model.items import SettledItem
from .._model.results import Result
from .._model.version import __version__
from .._output.report import Cover, Report
from .._output.values import ValueTable
from .._review.numbers import as_numbered
from .._run.run import Run
from .._store.atomic import whole_or_nothing
from .._store.case_files import unnumbered
from .._store.case_state import CaseState, scope_of
from .._store.case_views import write_about
from .._store.cases import Arguments, CaseFolder
from .._words.outcome import closure, headline
from ..errors import AuditError
from .jobs import Say
from .rounds import stamps

_MOST_KEPT = 3
_SECONDS_BEFORE_FILING = 3.0


class Digests(NamedTuple):
    """Of all that decides a case's result."""

    evidence: str
    """Of what is audited, and compared with. While this stays the same, no audit is needed."""
    review: str
    """Of the decisions."""

    @classmethod
    def of(cls, own: Arguments) -> Digests:
        submitted = sorted(own.kept.round.submitted.rglob("*"))
        files = stamps([*submitted, *filter(Path.exists, own.confirmatory)])
        earlier = [each.kept.digest for each in own.earlier]
        evidence = own.kept.state.entry, files, own.state.columns, own.manufacturers, earlier
        return cls(_digest(*evidence), own.kept.digest)

    @property
    def of_all(self) -> str:
        return _digest(__version__, *self)


@attrs.frozen(eq=False)
class Audited:
    """A case as it stood, with its result, or else why it was refused."""

    digests: Digests
    state: CaseState
    run: Run | None = None
    result: Result | None = None
    refusal: str = ""

    @classmethod
    def of(cls, own: Arguments, run: Run | None = None, keeping: bool = False) -> Audited:
        """Only without a `run` is anything read and audited."""
        digests = Digests.of(own)
        try:
            run = run or prepare(round=own, keeping=keeping)
            return cls(
                digests,
                own.state,
                run,
                with_journal(run.result(own.decisions, own.numbered), own.state),
            )
        except AuditError as error:
            return cls(digests, own.state, refusal=error.in_the_app)

    @cached_property
    def report(self) -> Report:
        assert self.result is not None
        names = ("name", "reviewer", "number", "marking")
        return Report(self.result, Cover(*(self.state.details.get(n) or None for n in names)))

    @cached_property
    def values(self) -> ValueTable:
        return ValueTable(self.report.result)

    @property
    def manufacturers(self) -> list[str]:
        """All that the files name, unless the case is limited to one of them."""
        if self.run is None:
            return []
        if self.state.details.get("manufacturer"):
            return list(self.report.options.manufacturers)
        return self.run.manufacturers

    @property
    def open_for(self) -> list[str]:
        """The manufacturers that have an open item. A blank stands for one that is not named."""
        if self.result is None:
            return [""]
        return sorted({item.manufacturer or "" for item in self.report.conclusion.open_items})

    @property
    def about(self) -> str:
        """A name for a case that was given none: its manufacturer or its file, and its year."""
        if self.result is None:
            return ""
        makers = self.manufacturers
        name = f"{len(makers)} manufacturers" if len(makers) > 1 else "".join(makers)
        theirs = self.result.inputs[self.report.options.confirmatory :]
        years = [f"model year {year}" for year in self.report.model_years[-1:]]
        return ", ".join([name or unnumbered(theirs[0].name), *years])

    @property
    def numbering(self) -> dict[str, list[dict[str, object]]]:
        """For the journal, after which these items keep their numbers whatever else changes."""
        if self.result is None:
            return {}
        items = (each for each in self.result.items if not isinstance(each, SettledItem))
        scope = scope_of(self.report.options.manufacturers)
        return {scope: [attrs.asdict(as_numbered(each), recurse=False) for each in items]}

    @property
    def open_items(self) -> str:
        """A digest of them, which tells whether a letter still says what is open."""
        items = self.report.conclusion.open_items
        return _digest([(each.number, each.title, each.needs_action) for each in items])

    @cached_property
    def summary(self) -> dict[str, str]:
        """What the list of cases says of it."""
        said = {"headline": "The files could not be audited.", "outcome": "refused", "closure": ""}
        if result := self.result:
            said = {"headline": headline(result), "outcome": result.outcome.value}
            said |= {"closure": closure(result), "about": self.about}
            if len(self.manufacturers) > 1:
                said["closure"] = ""  # each of them numbers its own items
        open_for = "".join(f"{name}\n" for name in self.open_for)
        return said | {"open_for": open_for, "audited": self.digests.of_all}


_Scope = tuple[CaseFolder, str]
"""A case, with the manufacturer that a tab has chosen, if any."""


class Casework:
    """Results are kept in memory, since a page in a folder from elsewhere could hold any script."""

    def __init__(self) -> None:
        self._audited: dict[_Scope, Audited] = {}
        self._unfiled: dict[_Scope, threading.Timer] = {}
        self._lock = threading.Lock()
        """Guards what is in memory. A case's own lock is its journal's."""

    def current(self, case: CaseFolder, manufacturer: str = "") -> Audited | None:
        """Return its audit under the latest decisions, unless its files have changed since."""
        scope = case, manufacturer
        with self._lock:
            audited, own = self._audited.get(scope), case.arguments(_chosen(manufacturer))
            digests = Digests.of(own)
            if audited is None or audited.digests.evidence != digests.evidence:
                return None
            if audited.digests != digests:
                if audited.run is None:
                    return None
                audited = self._keep(scope, Audited.of(own, audited.run))
                self._file_later(scope)
            elif audited.state.last_entry != own.state.last_entry:
                result = audited.result and with_journal(audited.result, own.state)
                audited = self._audited[scope] = attrs.evolve(
                    audited, state=own.state, result=result
                )
            return audited

    def audit(self, case: CaseFolder, manufacturer: str, say: Say) -> Audited:
        """When this returns, the results in the case's folder are up to date too."""
        scope = case, manufacturer
        if audited := self.current(case, manufacturer):
            if scope in self._unfiled:
                self._file(scope)
            return audited
        say("Checking every value")
        audited = Audited.of(case.arguments(_chosen(manufacturer)), keeping=case.is_writable)
        with self._lock:
            self._keep(scope, audited)
        self._file(scope)
        return audited

    def numbering(self, case: CaseFolder) -> dict[str, list[dict[str, object]]]:
        """Return that of each of its audits that a tab may be showing."""
        shown = (self.current(*scope) for scope in list(self._audited) if scope[0] == case)
        return {scope: own for each in shown if each for scope, own in each.numbering.items()}

    def moved(self, draft: CaseFolder, case: CaseFolder) -> None:
        with self._lock:
            if audited := self._audited.pop((draft, ""), None):
                self._keep((case, ""), audited)

    def _keep(self, scope: _Scope, audited: Audited) -> Audited:
        others = [each for each in self._audited.items() if each[0] != scope]
        self._audited = dict([*others[1 - _MOST_KEPT :], (scope, audited)])
        return audited

    def _file_later(self, scope: _Scope) -> None:
        """Writing a real year's results takes several times as long as a decision may."""
        if waiting := self._unfiled.get(scope):
            waiting.cancel()
        timer = self._unfiled[scope] = threading.Timer(_SECONDS_BEFORE_FILING, self._file, [scope])
        timer.daemon = True
        timer.start()

    def _file(self, scope: _Scope) -> None:
        with self._lock:
            audited = self._audited.get(scope)
            if waiting := self._unfiled.pop(scope, None):
                waiting.cancel()
        if audited:
            file_results(*scope, audited)


def file_results(case: CaseFolder, manufacturer: str, audited: Audited) -> None:
    """Write them into its folder, unless another process has moved the case on."""
    # They can be worked out again, so a file that cannot be written does not hide the page.
    with suppress(AuditError, OSError):
        if not case.is_writable:
            return
        results = to_json(audited.result).encode() if audited.result else None
        with case.writing() as (state, _):
            own = case.arguments(_chosen(manufacturer))
            if Digests.of(own) != audited.digests:
                return
            if results:
                own.kept.keep(results)
            if manufacturer:
                return
            if results:
                with whole_or_nothing(own.kept.round.results) as stream:
                    stream.write(results)
            write_about(case.folder, state, audited.summary)


def _chosen(manufacturer: str) -> list[str]:
    return [manufacturer] if manufacturer else []


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()
