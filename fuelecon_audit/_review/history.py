"""What has become of each finding since an earlier audit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from .._model.checks import Check, Notice, Status, importance
from .._model.numbers import plain_or
from .._model.results import Earlier, Options, Progress
from .._model.text import listed
from . import codes
from .subjects import bare_id, subject_of

_Key = tuple[str, str]
_SCREENED = (Status.PLAUSIBLE, Status.IMPLAUSIBLE)


class Comparison:
    def __init__(
        self, previous: Iterable[Earlier], checks: Sequence[Check], options: Options
    ) -> None:
        self._before = {subject_of(each): each for each in previous}
        self._now = {subject_of(check): check for check in checks}
        self._decisions = {subject_of(each): each for each in options.decisions}
        flagged = options.flagged
        self._findings = {key: c for key, c in self._now.items() if c.status in flagged}
        self._open_claims = [check for check in checks if check.claim and not check.accepted]

    @property
    def relevant(self) -> tuple[Earlier, ...]:
        """All of the earlier audit that this comparison needs, so that it can be repeated."""
        before = self._before.items()
        return tuple(e for key, e in before if e.state or e.number or self._change(key, e))

    @property
    def settled(self) -> set[_Key]:
        """The earlier findings that are findings no longer."""
        return {key for key, each in self._before.items() if each.state} - self._findings.keys()

    def history(self) -> Iterator[Progress]:
        for key, check in sorted(self._findings.items(), key=lambda item: importance(item[1])):
            before = self._before.get(key)
            was_open = before is not None and before.state in ("open", "withdrawn")
            yield Progress(
                id=check.id,
                quantity=check.quantity,
                state="open" if was_open else "new",
                message=_difference(before, check) if before else "",
                earlier=before,
                disposition=check.disposition,
            )
        settled = self.settled
        for key, before in self._before.items():
            if key in settled:
                state, message = _fate(before, self._now.get(key))
                claims = self._cured_only_by(key, before)
                if claims:
                    names = listed(dict.fromkeys(claim.trail.quantity.title for claim in claims))
                    state = "open"
                    message = f"It passes only by a new claim of {names}, which is not accepted."
                yield Progress(
                    id=before.id,
                    quantity=before.quantity,
                    state=state,
                    message=message,
                    earlier=before,
                    disposition=self._decisions.get(key, before.disposition),
                    held=bool(claims),
                )

    def _cured_only_by(self, key: _Key, before: Earlier) -> list[Check]:
        """Return the claims, new or changed and not yet accepted, without which it is a finding."""
        now = self._now.get(key)
        if before.state == "corrected" or (now and before.recomputed == now.recomputed is not None):
            return []
        subject = (bare_id(before.id, before.manufacturer), before.quantity)
        found = []
        for check in self._open_claims:
            claim, earlier = check.trail.claim, self._before.get(subject_of(check))
            assert claim is not None
            is_new = before.held or earlier is None or earlier.claim != claim.content
            is_own = before.manufacturer in (None, check.manufacturer)
            if is_new and is_own and any(subject in cured for cured in claim.cured):
                found.append(check)
        return found

    def notices(self) -> Iterator[Notice]:
        changes = ((each, self._change(key, each)) for key, each in self._before.items())
        for each, change in changes:
            if change:
                message = f"{each.id}, {each.quantity}, had not been questioned. {change}"
                yield Notice(codes.UNQUESTIONED_CHANGE, message)

    def _change(self, key: _Key, before: Earlier) -> str:
        if before.state or before.reported is None:
            return ""
        now = self._now.get(key)
        return _difference(before, now) if now else "It is gone."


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
        return "corrected", _difference(before, now) if now else ""
    if now is None and before.claim is not None:
        return "corrected", "The claim is no longer made."
    if now is None:
        return "withdrawn", f"The record is gone. It had reported {plain_or(before.reported)}."
    if now.reported is None and before.reported is not None:
        return "withdrawn", f"The value, {plain_or(before.reported)}, is no longer reported."
    if now.status is Status.NOT_CHECKED:
        return "withdrawn", f"It can no longer be checked. {now.trail.finding}"
    if now.status in _SCREENED and before.status == Status.DISCREPANCY and not now.claim:
        return "withdrawn", "It can no longer be recomputed, and only passed a screen."
    return "corrected", _difference(before, now) or f"Its status is now {now.status}."
