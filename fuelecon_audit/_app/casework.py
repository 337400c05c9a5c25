"""The work on a case: auditing its last round, and keeping the result up to date."""

from __future__ import annotations

import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .._api.auditing import prepare, with_journal
from .._api.writing import to_json
from .._model.results import Result
from .._model.version import __version__
from .._output.wording import closure, headline
from .._run.run import Run
from .._store.atomic import whole_or_nothing
from .._store.case_state import CaseState
from .._store.case_views import summary_in, write_about
from .._store.cases import Arguments, CaseFolder
from ..errors import AuditError, OutputError
from .documents import name_for, page_of
from .rounds import stamps

_MOST_KEPT = 3
Say = Callable[[str], None]


class Digests(NamedTuple):
    """Of all that decides a case's result."""

    evidence: str
    """Of what is audited, and compared with. While this stays the same, no audit is needed."""
    review: str
    """Of the decisions."""

    @property
    def of_all(self) -> str:
        return _digest(__version__, *self)


class Audited(NamedTuple):
    """A case as it stood, with its result, or else why it was refused."""

    digests: Digests
    state: CaseState
    run: Run | None = None
    result: Result | None = None
    refusal: str = ""


class Casework:
    """Results are kept in memory, since a page in a folder from elsewhere could hold any script."""

    def __init__(self) -> None:
        self._audited: dict[CaseFolder, Audited] = {}
        self._lock = threading.Lock()
        """Guards what is in memory. A case's own lock is its journal's."""
        self.page = lru_cache(maxsize=_MOST_KEPT)(page_of)

    def current(self, case: CaseFolder) -> Audited | None:
        """Return its audit under the latest decisions, unless its files have changed since."""
        with self._lock:
            audited, own = self._audited.get(case), case.arguments()
            digests = _digests_of(own)
            if audited is None or audited.digests.evidence != digests.evidence:
                return None
            if audited.digests != digests:
                run = audited.run
                return self._keep(case, own, _reviewed(case, own, run)) if run else None
            if audited.state.entries != own.state.entries:
                result = audited.result and with_journal(audited.result, own.state)
                audited = self._audited[case] = audited._replace(state=own.state, result=result)
            return audited

    def last(self, case: CaseFolder) -> Audited | None:
        return self._audited.get(case)

    def listing(self, case: CaseFolder) -> dict[str, str]:
        """Return its details for the list of cases, which never says more than its page would."""
        own = case.arguments()
        audited = self.current(CaseFolder(case.folder, own.state.id))
        summary = _summary(audited) if audited else summary_in(case.folder)
        if "headline" in summary and summary.get("audited") != _digests_of(own).of_all:
            headline = f"When it was last opened: {summary['headline']}"
            summary |= {"headline": headline, "outcome": "", "closure": ""}
        return own.state.details | summary | {"round": str(own.kept.round.number)}

    def audit(self, case: CaseFolder, say: Say) -> Audited:
        if audited := self.current(case):
            return audited
        say("Checking every value")
        own = case.arguments()
        audited = _reviewed(case, own, None)
        if audited.result:
            say("Laying out the result")
            self.page(case, audited.state, audited.result)
        with self._lock:
            return self._keep(case, own, audited)

    def _keep(self, case: CaseFolder, own: Arguments, audited: Audited) -> Audited:
        others = [each for each in self._audited.items() if each[0] != case]
        self._audited = dict([*others[1 - _MOST_KEPT :], (case, audited)])
        if case.is_writable:
            _file(case, own, audited)
        return audited


def _reviewed(case: CaseFolder, own: Arguments, run: Run | None) -> Audited:
    """Only without a `run` is anything read and audited."""
    digests = _digests_of(own)
    try:
        run = run or prepare(round=own, keeping=case.is_writable)
        result = with_journal(run.result(own.decisions), own.state)
        return Audited(digests, own.state, run, result)
    except AuditError as error:
        return Audited(digests, own.state, refusal=error.in_the_app)


def _file(case: CaseFolder, own: Arguments, audited: Audited) -> None:
    """Write its results into its folder, unless another process has moved the case on."""
    results = to_json(audited.result).encode() if audited.result else None
    summary = _summary(audited)
    # They can be worked out again, so a file that cannot be written does not hide the page.
    with suppress(OutputError), case.writing() as (state, _):
        if _digests_of(case.arguments()) != audited.digests:
            return
        if results:
            own.kept.keep(results)
            with whole_or_nothing(own.kept.round.results) as stream:
                stream.write(results)
        write_about(case.folder, state, summary)


def _summary(audited: Audited) -> dict[str, str]:
    """Return what the list of cases says of it."""
    said = {"headline": "The files could not be audited.", "outcome": "refused", "closure": ""}
    if result := audited.result:
        said = {"headline": headline(result), "outcome": result.outcome.value}
        said |= {"closure": closure(result), "about": name_for(result)}
    return said | {"audited": audited.digests.of_all}


def _digests_of(own: Arguments) -> Digests:
    paths = [*sorted(own.kept.round.submitted.rglob("*")), *filter(Path.exists, own.confirmatory)]
    files = stamps(paths)
    earlier = [each.kept.digest for each in own.earlier]
    evidence = _digest(own.kept.state.entry, files, own.state.columns, own.manufacturers, earlier)
    return Digests(evidence, own.kept.digest)


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()
