"""What has become of each finding since an earlier audit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import attrs

from .._model.checks import Check, Disposition, Status, by_key, importance, name_of
from .._model.history import Earlier, Progress
from .._model.items import Unanswered
from .._model.keys import Key
from .._model.notices import Notice
from .._model.numbers import plain_or
from .._model.results import Options
from .._model.text import capitalized, listed
from .._topics import is_condition, title_of
from . import codes
from .dispositions import inherited

_SCREENED = (Status.PLAUSIBLE, Status.IMPLAUSIBLE)


class History:
    """This audit's checks beside the earlier audit's values, before any decision on a finding."""

    def __init__(self, options: Options, checks: Sequence[Check]) -> None:
        self._before = {each.key: each for each in options.previous or ()}
        quantities = {key.quantity for key in self._before}
        self._now = by_key(checks, quantities)
        revisions = options.changes.revisions
        self._gone = {each.key for each in revisions if each.verb == "removed"}
        self._renamed_in = {r.key[:2] for r in revisions if r.verb == "added" and r.is_fresh}
        self._has_records = bool(revisions)
        self._flagged = options.flagged
        self._fates = {
            key: self._fate_of(before)
            for key, before in self._before.items()
            if before.state and not (key in self._now and self._now[key].status in self._flagged)
        }
        """The state of each earlier finding that is none now, and a sentence on it."""
        self.withdrawn = {key for key, (state, _) in self._fates.items() if state == "withdrawn"}

    def _fate_of(self, before: Earlier) -> tuple[str, str]:
        """A row that could not be used has a check only until it is mended, or renamed."""
        key, now = before.key, self._now.get(before.key)
        was_unusable = before.status == Status.INVALID and before.state == "open"
        if now is None and was_unusable and self._has_records:
            if key[:3] in self._gone:
                is_mended = key[:2] in self._renamed_in
            else:
                is_mended = before.reported is None
            if is_mended:
                return "corrected", "Its row can now be used."
        return _fate(before, now)

    @property
    def relevant(self) -> tuple[Earlier, ...]:
        """All of the earlier audit that this comparison needs, so that it can be repeated."""
        before = self._before.values()
        return tuple(e for e in before if e.state or e.number or self._unquestioned_change(e))

    def of_findings(self, checks: Sequence[Check]) -> Iterator[Progress]:
        findings = (check for check in checks if check.status in self._flagged)
        for check in sorted(findings, key=importance):
            before = self._before.get(check.key)
            was_open = before is not None and before.state in ("open", "withdrawn")
            yield Progress(
                id=check.id,
                quantity=check.quantity,
                key=check.key,
                state="open" if was_open else "new",
                message=_difference(before, check) if before else "",
                earlier=before,
                disposition=check.disposition,
            )

    def of_former_findings(
        self, decisions: Mapping[Key, Disposition], unaccepted: Sequence[Check]
    ) -> list[Progress]:
        open_claims = [check for check in unaccepted if check.claim]
        amendments = _by_finding(unaccepted)
        new_claims = [check for check in open_claims if self._is_new(check)]
        entries = {}
        for key, (state, message) in self._fates.items():
            before = self._before[key]
            claims = open_claims if before.held else new_claims
            curing = self._cured_only_by(before, claims) if state == "corrected" else []
            amended = amendments.get(key, []) if state == "corrected" else []
            if amended:
                names = listed(dict.fromkeys(map(name_of, amended)), most=3)
                state, curing = "open", amended
                message = (
                    f"It passes only by the amendment of {names}, which has not been accepted."
                )
            elif curing:
                names = listed(dict.fromkeys(claim.trail.quantity.title for claim in curing))
                state = "open"
                message = f"It passes only by a new claim of {names}, which has not been accepted."
            entries[key] = Progress(
                id=before.id,
                quantity=before.quantity,
                key=key,
                state=state,
                message=message,
                earlier=before,
                disposition=_decision_on(before, decisions.get(key)),
                held=bool(curing),
            )
        for first, *others in _by_earlier_item(list(entries.values())):
            entries |= {entry.key: _following(first, entry) for entry in others}
        return list(entries.values())

    def unanswered(
        self, entries: Sequence[Progress], unaccepted: Sequence[Check]
    ) -> Iterator[Unanswered]:
        """Yield an unnumbered item for each earlier problem that went away uncorrected."""
        by_amendment = _by_finding(unaccepted)
        for group in _by_earlier_item(entries):
            checks = tuple(self._now[entry.key] for entry in group if entry.key in self._now)
            names = {check.key: name_of(check) for check in checks}
            values = (f"the {title_of(e.quantity)} of {names.get(e.key, e.id)}" for e in group)
            about = capitalized(listed(values, most=3))
            if group[0].held:
                by = "by changed evidence" if group[0].key in by_amendment else "by a new claim"
                title = f"{about}: corrected only {by}"
            else:
                title = f"{about}: withdrawn, and not corrected"
            yield Unanswered(0, title, checks, tuple(group))

    def _is_new(self, claim: Check) -> bool:
        earlier = self._before.get(claim.key)
        assert claim.trail.claim is not None
        return earlier is None or earlier.claim != claim.trail.claim.content

    def _cured_only_by(self, before: Earlier, claims: Sequence[Check]) -> list[Check]:
        """Return those of the claims without which it would still be a finding."""
        now = self._now.get(before.key)
        was_recomputed = before.recomputed is not None
        is_recomputed_alike = was_recomputed and now and now.recomputed == before.recomputed
        if before.state == "corrected" or is_recomputed_alike:
            return []
        return [
            each for each in claims if each.trail.claim and before.key in each.trail.claim.cured
        ]

    def notices(self) -> Iterator[Notice]:
        for before in self._before.values():
            if change := self._unquestioned_change(before):
                message = f"{before.id}, {before.quantity}, had not been questioned. {change}"
                yield Notice(codes.UNQUESTIONED_CHANGE, message)

    def _unquestioned_change(self, before: Earlier) -> str:
        """A record that changed is said once, and not with each of its values."""
        was_questioned = before.state or before.number
        if was_questioned or before.reported is None or before.key[:3] in self._gone:
            return ""
        now = self._now.get(before.key)
        if now is None:
            return "It is gone."
        return _difference(before, now) if before.reported != now.reported else ""


def _by_finding(checks: Sequence[Check]) -> dict[Key, list[Check]]:
    """Return the amendments among them, under each finding that they cured."""
    found: dict[Key, list[Check]] = defaultdict(list)
    for check in checks:
        if amended := check.trail.amended:
            for cured in amended.cured:
                found[Key(check.manufacturer, *cured)].append(check)
    return found


def _decision_on(before: Earlier, given: Disposition | None) -> Disposition | None:
    """A decision on another figure than the one that went away is not about it."""
    return given if given and given.reported in (None, before.reported) else before.disposition


def _by_earlier_item(entries: Sequence[Progress]) -> list[list[Progress]]:
    """Return those that are unanswered, each group with its problem's root first."""
    groups: dict[object, list[Progress]] = defaultdict(list)
    for entry in entries:
        if entry.is_unanswered and (before := entry.earlier):
            # The results of 0.1.0 and 0.2.0 have no items.
            group = groups[before.number or entry.key, entry.held]
            group.insert(0 if before.leads else len(group), entry)
    return list(groups.values())


def _following(first: Progress, entry: Progress) -> Progress:
    """A new decision on the first value of an item is the decision on all of it."""
    decision, own = first.disposition, entry.disposition
    if decision is None or decision.carried or (own and not own.carried):
        return entry
    assert entry.earlier is not None
    return attrs.evolve(entry, disposition=inherited(decision, entry.earlier))


def _difference(before: Earlier, now: Check) -> str:
    sentences = []
    if before.reported != now.reported:
        sentences.append(
            f"The reported value was {plain_or(before.reported)} and is now "
            f"{plain_or(now.reported)}."
        )
    if before.recomputed is not None and before.recomputed != now.recomputed:
        sentences.append(
            f"Its inputs changed: they gave {plain_or(before.recomputed)} and now give "
            f"{plain_or(now.recomputed, 'no result')}."
        )
    return " ".join(sentences)


def _fate(before: Earlier, now: Check | None) -> tuple[str, str]:
    if before.state == "corrected":
        if now:
            return "corrected", _difference(before, now)
        was_a_value = before.claim is None and not is_condition(before.quantity)
        return "corrected", "It was corrected, and is now gone." if was_a_value else ""
    if now is None and before.claim is not None:
        return "corrected", "The claim is no longer made."
    if now is None and is_condition(before.quantity):
        return "corrected", "The submission no longer breaks this condition."
    if now is None:
        return "withdrawn", f"The record is gone. It had reported {plain_or(before.reported)}."
    if now.reported is None and before.reported is not None:
        return "withdrawn", f"The value, {plain_or(before.reported)}, is no longer reported."
    if now.status is Status.NOT_CHECKED:
        return "withdrawn", f"It can no longer be checked. {now.trail.finding}"
    if now.status in _SCREENED and before.status == Status.DISCREPANCY and not now.claim:
        return "withdrawn", "It can no longer be recomputed, and only passed a screen."
    return "corrected", _difference(before, now) or f"Its status is now {now.status}."
