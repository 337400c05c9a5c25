"""Running every topic, in order, for each manufacturer."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .. import _topics
from .._claims.cells import StatedClaims, stated_claims, without
from .._claims.checks import check_claims
from .._diagnosis.effects import with_effects
from .._diagnosis.problems import find_problems
from .._engine.reliance import ClaimCell, watching
from .._engine.topics import Audit
from .._model.checks import Check, weight
from .._model.rows import Row
from .._model.rules import Codes
from .._review.review import Evidence
from .._submission.headers import Layout
from .._submission.identity import Identity
from .ids import number_repeated_ids, tell_manufacturers_apart
from .row_filter import RowFilter
from .unread import unowned_rows, unread_parts, unusable_cells

_Rejected = frozenset[tuple[str | None, ClaimCell]]
"""Claims, each with the manufacturer whose audit is to go without it."""


class Audited:
    """The checks of all manufacturers. `earlier` is the same audit with fewer claims rejected."""

    def __init__(
        self,
        audits: Sequence[Audit],
        layouts: Sequence[Layout],
        identity: Identity,
        chosen: RowFilter,
        codes: Codes,
        earlier: Audited | None = None,
    ) -> None:
        self.audits, self._layouts = audits, layouts
        self._identity, self._chosen = identity, chosen
        self._stated = [stated_claims(audit.submission, layouts) for audit in audits]
        self._found: list[list[Check]] = []
        self._without: dict[_Rejected, Audited] = {}
        for at, audit in enumerate(audits):
            if earlier and earlier.audits[at] is audit:
                self._found.append(earlier._found[at])
                continue
            found = self._run_topics(audit, self._stated[at])
            if earlier:
                found += _claims_gone(earlier._found[at], found)
            self._found.append(found)
        checks = self._checks()
        cells, self.notices = unusable_cells(audits, chosen, checks)
        unread = (*unread_parts(chosen.ledger), *cells, *unowned_rows(chosen))
        checks = number_repeated_ids([*checks, *unread])
        flagged = audits[0].options.flagged if audits else ()
        findings = sorted((c for c in checks if c.code and c.status in flagged), key=weight)
        self.evidence = Evidence(checks, find_problems(findings, checks), chosen.ledger, codes)

    @staticmethod
    def _run_topics(audit: Audit, claims: StatedClaims) -> list[Check]:
        with watching(claims):
            for topic in _topics.TOPICS:
                audit.run(topic)
            checks = with_effects(audit, _topics.TOPICS)
        checks += check_claims(audit, claims)
        return checks

    def without_rejected(self, decided: Iterable[Check]) -> Audited | None:
        """Return the audit without the claims that these checks reject, if it still has any."""
        if not any(self._stated):
            return None
        rejected = {
            (check.manufacturer, ClaimCell.of(*check.trail.cell))
            for check in decided
            if check.disposition and not check.accepted and check.claim
        }
        pairs = list(zip(self.audits, self._stated, strict=True))
        standing = frozenset(
            (audit.manufacturer, cell)
            for audit, stated in pairs
            for owner, cell in rejected
            if cell in stated and owner in (None, audit.manufacturer)
        )
        if standing and standing not in self._without:
            audits = []
            for audit, stated in pairs:
                own = [stated[cell] for owner, cell in standing if owner == audit.manufacturer]
                audits.append(audit.of_other_rows(without(audit.submission, own)) if own else audit)
            # Only the latest is kept, since each holds a whole audit.
            self._without = {
                standing: Audited(
                    audits, self._layouts, self._identity, self._chosen, self.evidence.codes, self
                )
            }
        return self._without.get(standing)

    def _checks(self) -> list[Check]:
        """A row that several manufacturers share was checked with each, and is given once."""
        shared = self._identity.candidates
        if len(self._found) == 1 and not shared:
            return self._found[0]
        first: dict[Row, int] = {}
        checks = [
            check
            for at, found in enumerate(self._found)
            for check in found
            if (row := check.trail.row) not in shared
            or (self._chosen.holds(row) and first.setdefault(row, at) == at)
        ]
        return tell_manufacturers_apart(checks)


def _claims_gone(before: Iterable[Check], now: Iterable[Check]) -> list[Check]:
    """A rejected claim stays an item, and so does one that mattered only beside it."""
    kept = {check.key for check in now if check.claim}
    return [check for check in before if check.claim and check.key not in kept]
