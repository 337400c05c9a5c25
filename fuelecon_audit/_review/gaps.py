"""The gaps: what would have to be supplied for every reported value to be verified."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from .._model import rules
from .._model.checks import Check, Status
from .._model.items import Item, Kind
from .._model.rows import Row
from .._model.rules import Codes
from .._model.text import capitalized
from .._model.titles import Titles
from .._words.gaps import wanted

_ByInputs = dict[tuple[str, ...], list[Check]]

_UNVERIFIED = (Status.PLAUSIBLE, Status.NOT_CHECKED)
# With these, nobody knows what was reported.
_UNSEEN = (rules.NOT_READ, rules.CELL_NOT_READ, rules.UNOWNED, rules.PLUGIN_FAILED)
# With more reasons of one code than this, only the common ones are each a gap of their own.
_MOST_OF_ONE_CODE = 3
_FEWEST_TO_BE_COMMON, _LEAST_COMMON_SHARE = 4, Fraction(1, 20)
NOTHING_TO_CHECK = (
    "There is nothing to check. Give the inputs of a value in a table of tests, fuel_batches, "
    "bags, five_cycle, labels, production or fleets."
)


def is_reported(check: Check) -> bool:
    """Return whether it is about a value that the manufacturer answers for."""
    if check.trail.row.table.is_ours:
        return False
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


def gap(title: str, checks: Iterable[Check] = ()) -> Item:
    return Item(0, title, tuple(checks), kind=Kind.GAP)


def find_gaps(unverified: Iterable[Check], codes: Codes, titles: Titles) -> list[Item]:
    """Return them unnumbered, those that would unlock the most values first."""
    by_manufacturer: dict[str | None, list[Check]] = defaultdict(list)
    for check in unverified:
        by_manufacturer[check.manufacturer].append(check)
    gaps = (
        each
        for own in by_manufacturer.values()
        for each in _of_one_manufacturer(own, codes, titles)
    )
    return sorted(gaps, key=lambda each: (-len(each.checks), each.title, each.manufacturer or ""))


def condition_gaps(checks: Iterable[Check]) -> list[Item]:
    """Return one for each manufacturer, and each condition that it has not shown to be met."""
    alike: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for check in checks:
        if condition := check.trail.condition:
            alike[condition.request, check.manufacturer or ""].append(check)
    return [gap(request, own) for (request, _), own in sorted(alike.items())]


def _of_one_manufacturer(unverified: Iterable[Check], codes: Codes, titles: Titles) -> list[Item]:
    by_inputs: _ByInputs = defaultdict(list)
    by_code: dict[str, list[Check]] = defaultdict(list)
    for check in unverified:
        if check.trail.doubt.needs:
            by_inputs[check.trail.doubt.needs].append(check)
        else:
            obstacles = check.trail.doubt.obstacles
            by_code[obstacles[0].root.code if obstacles else check.code or ""].append(check)
    joined = _without_subsets(by_inputs)
    gaps = [gap(f"Supply {wanted(names, titles)}.", own) for names, own in joined.items()]
    for code, checks in by_code.items():
        gaps += _by_reason(checks, f"{codes.rules[code].title}. {codes.rules[code].action}")
    return gaps


def _without_subsets(by_inputs: _ByInputs) -> _ByInputs:
    """A test's CREE needs some of what its mpg needs, and the one request serves both."""
    joined: _ByInputs = {}
    asked_of: dict[Row, tuple[str, ...]] = {}
    for names in sorted(by_inputs, key=len, reverse=True):
        for check in by_inputs[names]:
            wider = asked_of.setdefault(check.trail.row, names)
            joined.setdefault(wider if set(names) <= set(wider) else names, []).append(check)
    return joined


def _by_reason(checks: Sequence[Check], in_general: str) -> list[Item]:
    """Reasons that each name their own record would make the list as long as the audit."""
    reasons: dict[str, list[Check]] = defaultdict(list)
    for check in checks:
        doubt = check.trail.doubt
        reasons[doubt.obstacles[0].root.problem if doubt.obstacles else doubt.reason].append(check)
    ranked = sorted(reasons.items(), key=lambda item: -len(item[1]))
    if len(ranked) <= _MOST_OF_ONE_CODE:
        return [gap(capitalized(reason), own) for reason, own in ranked]
    gaps, rest = [], []
    for reason, own in ranked:
        share = Fraction(len(own), len(checks))
        if len(own) >= _FEWEST_TO_BE_COMMON and share > _LEAST_COMMON_SHARE:
            gaps.append(gap(capitalized(reason), own))
        else:
            rest += own
    return [*gaps, gap(in_general, rest)] if rest else gaps
