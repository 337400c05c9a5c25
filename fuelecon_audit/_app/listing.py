"""The list of cases. It gives an outcome only if that is the outcome of the case as it is now."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from .._store.case_views import summary_in
from .._store.cases import Arguments, CaseFolder
from ..errors import AuditError
from .audited_case import AuditedCase, Digests
from .casework import Casework, file_results
from .jobs import Jobs
from .turns import Turn, turn_of

_ORDER = ("yours", "theirs", "closed", "archived")
_CHECKING = {"headline": "Its outcome is being worked out.", "outcome": "checking"}


class Listed(NamedTuple):
    case: CaseFolder
    details: Mapping[str, str]
    """With the summary of its audit."""
    turn: Turn
    round: int | None = None

    @property
    def name(self) -> str:
        return self.details.get("name") or self.details.get("about") or self.case.folder.name


class Listing:
    def __init__(self, casework: Casework) -> None:
        self._casework = casework
        self._jobs = Jobs()
        """Apart from the reviewer's own, which must not wait for these."""
        self._summaries: dict[CaseFolder, dict[str, str]] = {}
        """The latest that was worked out here, or asked for, since not every case can store it."""

    def of(self, cases: list[CaseFolder]) -> list[Listed]:
        """Return what is overdue first, and then by whose turn it is."""
        listed = map(self._listed, cases)
        return sorted(listed, key=lambda e: (not e.turn.is_overdue, _ORDER.index(e.turn.name)))

    def _listed(self, case: CaseFolder) -> Listed:
        try:
            own = case.arguments()
            case = CaseFolder(case.folder, own.state.id)
            summary = self._summary(case, own)
        except (AuditError, OSError) as error:
            said = {"headline": f"It cannot be opened. {error}", "outcome": "refused"}
            return Listed(case, said, Turn("yours", "Damaged"))
        turn = turn_of(own.state, summary.get("open_for", "\n").splitlines())
        return Listed(case, own.state.details | summary, turn, own.kept.round.number)

    def _summary(self, case: CaseFolder, own: Arguments) -> dict[str, str]:
        if audited := self._casework.current(case):
            return audited.summary
        digest, stored = Digests.of(own).of_all, summary_in(case.folder)
        for summary in (stored, self._summaries.get(case, {})):
            if summary.get("audited") == digest:
                return summary
        name = {"about": stored.get("about", "")}
        if own.state.is_archived:
            return name | {"headline": "", "outcome": ""}
        self._summaries[case] = checking = name | _CHECKING | {"audited": digest}
        self._jobs.start(lambda _: self._work_out(case, own))
        return checking

    def _work_out(self, case: CaseFolder, own: Arguments) -> str:
        """It is not kept in memory, where it would displace a case that is being worked on."""
        audited = AuditedCase.of(own)
        self._summaries[case] = audited.summary
        if case.id:  # a case of format 1 is left as it is until it is opened
            file_results(case, "", audited)
        return ""
