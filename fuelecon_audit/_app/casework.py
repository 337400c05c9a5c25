"""Keeping each case's audit up to date: in memory, and then in the case's folder."""

from __future__ import annotations

import threading
from contextlib import suppress

import attrs

from .._api.auditing import with_journal
from .._api.writing import to_json
from .._store.atomic import whole_or_nothing
from .._store.case_views import write_about
from .._store.cases import CaseFolder
from ..errors import AuditError
from .audited_case import AuditedCase, Digests
from .jobs import Say

_MOST_KEPT = 3
_SECONDS_BEFORE_FILING = 3.0


_CaseAndChoice = tuple[CaseFolder, str]
"""A case, with the manufacturer that a tab has chosen, if any."""


class Casework:
    """Results are kept in memory, since a page in a folder from elsewhere could hold any script."""

    def __init__(self) -> None:
        self._audited: dict[_CaseAndChoice, AuditedCase] = {}
        self._unfiled: dict[_CaseAndChoice, threading.Timer] = {}
        self._lock = threading.Lock()
        """Guards what is in memory. A case's own lock is its journal's."""

    def current(self, case: CaseFolder, manufacturer: str = "") -> AuditedCase | None:
        """Return its audit under the latest decisions, unless its files have changed since."""
        scope = case, manufacturer
        with self._lock:
            audited, arguments = self._audited.get(scope), case.arguments(_chosen(manufacturer))
            digests = Digests.of(arguments)
            if audited is None or audited.digests.evidence != digests.evidence:
                return None
            if audited.digests != digests:
                if audited.run is None:
                    return None
                audited = self._keep(scope, AuditedCase.of(arguments, audited.run))
                self._file_later(scope)
            elif audited.state.last_entry != arguments.state.last_entry:
                result = audited.result and with_journal(audited.result, arguments.state)
                audited = self._audited[scope] = attrs.evolve(
                    audited, state=arguments.state, result=result
                )
            return audited

    def audit(self, case: CaseFolder, manufacturer: str, say: Say) -> AuditedCase:
        """When this returns, the results in the case's folder are up to date too."""
        scope = case, manufacturer
        if audited := self.current(case, manufacturer):
            if scope in self._unfiled:
                self._file(scope)
            return audited
        say("Checking every value")
        audited = AuditedCase.of(case.arguments(_chosen(manufacturer)), keeping=case.is_writable)
        with self._lock:
            self._keep(scope, audited)
        self._file(scope)
        return audited

    def numbering(self, case: CaseFolder) -> dict[str, list[dict[str, object]]]:
        """Return that of each of its audits that a tab may be showing."""
        numbering: dict[str, list[dict[str, object]]] = {}
        for kept, manufacturer in list(self._audited):
            if kept == case and (audited := self.current(case, manufacturer)):
                numbering |= audited.numbering
        return numbering

    def moved(self, draft: CaseFolder, case: CaseFolder) -> None:
        with self._lock:
            if audited := self._audited.pop((draft, ""), None):
                self._keep((case, ""), audited)

    def _keep(self, scope: _CaseAndChoice, audited: AuditedCase) -> AuditedCase:
        """Those that were kept longest ago make room."""
        others = [each for each in self._audited.items() if each[0] != scope]
        self._audited = dict([*others, (scope, audited)][-_MOST_KEPT:])
        return audited

    def _file_later(self, scope: _CaseAndChoice) -> None:
        """Writing a real year's results takes several times as long as a decision may."""
        if waiting := self._unfiled.get(scope):
            waiting.cancel()
        timer = self._unfiled[scope] = threading.Timer(_SECONDS_BEFORE_FILING, self._file, [scope])
        timer.daemon = True
        timer.start()

    def _file(self, scope: _CaseAndChoice) -> None:
        with self._lock:
            audited = self._audited.get(scope)
            if waiting := self._unfiled.pop(scope, None):
                waiting.cancel()
        if audited:
            file_results(*scope, audited)


def file_results(case: CaseFolder, manufacturer: str, audited: AuditedCase) -> None:
    """Write them into its folder, unless another process has moved the case on."""
    # They can be worked out again, so a file that cannot be written does not hide the page.
    with suppress(AuditError, OSError):
        if not case.is_writable:
            return
        results = to_json(audited.result).encode() if audited.result else None
        with case.writing() as (state, _):
            arguments = case.arguments(_chosen(manufacturer))
            if Digests.of(arguments) != audited.digests:
                return
            if results:
                arguments.kept.keep(results)
            if manufacturer:
                return
            if results:
                with whole_or_nothing(arguments.kept.round.results) as stream:
                    stream.write(results)
            write_about(case.folder, state, audited.summary)


def _chosen(manufacturer: str) -> list[str]:
    return [manufacturer] if manufacturer else []
