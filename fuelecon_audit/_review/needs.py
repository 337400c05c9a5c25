"""What would have to be supplied for every reported value to be verified."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from .._model import rules
from .._model.checks import Check, Status
from .._model.conclusion import Need
from .._model.ledger import Account
from .._model.rows import Row
from .._model.rules import Codes
from .._model.text import capitalized, listed, quoted

_ByInputs = dict[tuple[str, ...], list[Check]]

_UNVERIFIED = (Status.PLAUSIBLE, Status.NOT_CHECKED)
# With these, nobody knows what was reported.
_UNSEEN = (rules.NOT_READ, rules.PLUGIN_FAILED)
_MOST_OF_ONE_CODE = 3


def is_reported(check: Check) -> bool:
    """Return whether it is about a value that the manufacturer answers for."""
    if check.status in _UNVERIFIED:
        trail = check.trail
        if trail.claim or trail.quantity.cross_check:
            return False
        is_filled = check.reported is not None or trail.quantity.column in trail.row.values
        return is_filled or check.code in _UNSEEN
    if check.reported is None:
        return check.status is not Status.COMPUTED and not check.trail.quantity.cross_check
    return check.trail.claim is None


def is_unverified(check: Check) -> bool:
    return check.status in _UNVERIFIED and is_reported(check)


def find_needs(unverified: Iterable[Check], codes: Codes) -> list[Need]:
    """Return them unnumbered, those that would unlock the most values first."""
    by_inputs: _ByInputs = defaultdict(list)
    by_code: dict[str, list[Check]] = defaultdict(list)
    for check in unverified:
        if check.trail.needs:
            by_inputs[check.trail.needs].append(check)
        else:
            obstacles = check.trail.obstacles
            by_code[obstacles[0].root.code if obstacles else check.code or ""].append(check)
    joined = _without_subsets(by_inputs)
    needs = [Need(0, f"Supply {listed(names)}.", tuple(own)) for names, own in joined.items()]
    for code, checks in by_code.items():
        needs += _by_reason(checks, f"{codes.rules[code].title}. {codes.rules[code].action}")
    return sorted(needs, key=lambda need: (-len(need.checks), need.what))


def unknown_columns(ledger: Iterable[Account]) -> list[Need]:
    """Nobody knows whether they hold reported values, so nobody can say that all were verified."""
    names = [
        quoted(header) if header else f"column {place.column}"
        for account in ledger
        for place, header in account.unknown_columns
    ]
    what = f"Rename or remove {listed(dict.fromkeys(names))}, whose numbers were not read."
    return [Need(0, what, ())] if names else []


def _without_subsets(by_inputs: _ByInputs) -> _ByInputs:
    """A test's CREE needs some of what its mpg needs, and the one request serves both."""
    joined: _ByInputs = {}
    asked_of: dict[Row, tuple[str, ...]] = {}
    for names in sorted(by_inputs, key=len, reverse=True):
        for check in by_inputs[names]:
            wider = asked_of.setdefault(check.trail.row, names)
            joined.setdefault(wider if set(names) <= set(wider) else names, []).append(check)
    return joined


def _by_reason(checks: Sequence[Check], in_general: str) -> list[Need]:
    """Reasons that each name their own record would make the list as long as the audit."""
    reasons: dict[str, list[Check]] = defaultdict(list)
    for check in checks:
        trail = check.trail
        reasons[trail.obstacles[0].root.problem if trail.obstacles else trail.reason].append(check)
    ranked = sorted(reasons.items(), key=lambda item: -len(item[1]))
    if len(ranked) <= _MOST_OF_ONE_CODE:
        return [Need(0, capitalized(reason), tuple(own)) for reason, own in ranked]
    common = [(reason, own) for reason, own in ranked if len(own) * 20 > len(checks) and own[3:]]
    rest = [check for reason, own in ranked[len(common) :] for check in own]
    needs = [Need(0, capitalized(reason), tuple(own)) for reason, own in common]
    return [*needs, Need(0, in_general, tuple(rest))] if rest else needs
