"""Running every topic, in order, for each manufacturer."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .. import _topics
from .._claims.cells import StatedClaims, stated_claims, without
from .._claims.checks import check_claims
from .._confirmatory.watched import Watched
from .._diagnosis.effects import with_effects
from .._diagnosis.problems import find_problems
from .._engine.reliance import ClaimCell, watching
from .._engine.topics import Audit, Rulings
from .._model.checks import Check, weight
from .._model.rows import Row
from .._model.rules import Codes
from .._model.titles import Titles
from .._regulation.five_cycle.pairing import compares_tests
from .._review.review import Evidence
from .._submission.headers import Layout
from .._submission.identity import Identity
from .ids import number_repeated_ids, tell_manufacturers_apart
from .row_filter import RowFilter
from .unread import unowned_rows, unread_parts, unusable_cells


class Audited:
    """The checks of all manufacturers. `earlier` is the same audit under fewer decisions.

    `others` are the checks that belong to no manufacturer's audit.
    """

    def __init__(
        self,
        audits: Sequence[Audit],
        layouts: Sequence[Layout],
        identity: Identity,
        chosen: RowFilter,
        codes: Codes,
        titles: Titles,
        others: Sequence[Check] = (),
        earlier: Audited | None = None,
    ) -> None:
        self.audits, self._layouts = audits, layouts
        self._identity, self._chosen, self._codes, self._others = identity, chosen, codes, others
        self._stated = [stated_claims(audit.submission, layouts) for audit in audits]
        self._found: list[list[Check]] = []
        self._under: dict[object, Audited] = {}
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
        unread = (*unread_parts(chosen.ledger), *cells, *unowned_rows(chosen), *others)
        checks = number_repeated_ids([*checks, *unread])
        flagged = audits[0].options.flagged if audits else ()
        findings = sorted((c for c in checks if c.code and c.status in flagged), key=weight)
        problems = find_problems(findings, checks, titles)
        self.evidence = Evidence(checks, problems, chosen.ledger, codes, titles)

    @staticmethod
    def _run_topics(audit: Audit, claims: StatedClaims) -> list[Check]:
        watched = Watched(claims) if compares_tests(audit) else None
        with watching(watched or claims):
            for topic in _topics.TOPICS:
                audit.run(topic)
            checks = with_effects(audit, _topics.TOPICS)
        checks += check_claims(audit, claims)
        if watched is None:
            return checks
        from .._confirmatory.checks import with_comparisons  # which brings the code of labels

        return with_comparisons(audit, watched, checks)

    def under(self, decided: Sequence[Check]) -> Audited | None:
        """Return the audit on the official results and without rejected claims, if that is new."""
        decided = [check for check in decided if check.disposition]
        rejected = {
            (check.manufacturer, ClaimCell.of(*check.trail.cell))
            for check in decided
            if check.claim and not check.accepted
        }
        changes = []
        for audit, stated in zip(self.audits, self._stated, strict=True):
            own = (cell for owner, cell in rejected if owner in (None, audit.manufacturer))
            rulings = _rulings(
                check for check in decided if check.manufacturer == audit.manufacturer
            )
            new = frozenset(rulings.items() - audit.rulings.items())
            changes.append((frozenset(cell for cell in own if cell in stated), new))
        if not any(cells or rulings for cells, rulings in changes):
            return None
        if (key := tuple(changes)) not in self._under:
            audits = [
                audit.under(
                    without(audit.submission, [stated[cell] for cell in cells]),
                    {**audit.rulings, **dict(rulings)},
                )
                if cells or rulings
                else audit
                for audit, stated, (cells, rulings) in zip(
                    self.audits, self._stated, key, strict=True
                )
            ]
            # Only the latest is kept, since each holds a whole audit.
            self._under = {
                key: Audited(
                    audits,
                    self._layouts,
                    self._identity,
                    self._chosen,
                    self._codes,
                    self.evidence.titles,
                    self._others,
                    self,
                )
            }
        return self._under[key]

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


def _rulings(decided: Iterable[Check]) -> Rulings:
    ruled = (c for c in decided if c.trail.compared and c.disposition)
    return {
        (check.trail.row.table, check.trail.row.number): check.accepted
        for check in ruled
        if check.disposition and check.disposition.decision != "pending"
    }


def _claims_gone(before: Iterable[Check], now: Iterable[Check]) -> list[Check]:
    """A rejected claim stays an item, and so does one that mattered only beside it."""
    kept = {check.key for check in now if check.claim}
    return [check for check in before if check.claim and check.key not in kept]
