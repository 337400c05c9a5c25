"""One cause behind many of a manufacturer's values."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from .._engine.causes import CAUSES, Cause
from .._model.checks import FLAGGED, Aside, Check, Notice, Status
from .._model.numbers import ZERO
from .._model.text import listed
from . import codes

_COMPARED = (Status.DISCREPANCY, Status.WITHIN_ROUNDING)
# A pattern needs a count and a share, and must be unlikely to arise by chance in the whole audit.
_FEWEST = 4
_SMALLEST_SHARE = 0.25
_RISK = 0.01


def find_patterns(checks: Iterable[Check]) -> Iterator[Notice]:
    """Those that explain the most findings come first."""
    differing: dict[str | None, list[Check]] = defaultdict(list)
    for check in checks:
        if check.code and (check.causes or check.status in _COMPARED):
            differing[check.manufacturer].append(check)
    candidates = [each for group in differing.values() for each in _candidates(group)]
    patterns = [
        (cause, explained)
        for cause, explained, odds in candidates
        if odds * len(candidates) < _RISK
    ]
    patterns.sort(key=lambda each: (-sum(c.status in FLAGGED for c in each[1]), -len(each[1])))
    for cause, explained in patterns:
        ids = listed(dict.fromkeys(check.id for check in explained), most=4)
        needs_action = any(check.status in FLAGGED for check in explained)
        yield (Notice if needs_action else Aside)(
            codes.PATTERN,
            f"Pattern: {len(explained):,} values from "
            f"{explained[0].manufacturer or 'this submission'} are consistent with "
            f"{CAUSES[cause].wording} ({cause}): {ids}."
            + ("" if needs_action else " None of them needs action."),
        )


def _candidates(checks: list[Check]) -> Iterator[tuple[str, list[Check], float]]:
    """The commonest cause first; another must stand on values that it does not explain."""
    needed = max(_FEWEST, _SMALLEST_SHARE * len(checks))
    while counts := Counter(cause for check in checks for cause in check.causes):
        ((cause, count),) = counts.most_common(1)
        if count < needed:
            return
        explained = [check for check in checks if cause in check.causes]
        checks = [check for check in checks if cause not in check.causes]
        yield cause, explained, _odds(CAUSES[cause], explained, checks)


def _odds(cause: Cause, explained: Sequence[Check], others: Sequence[Check]) -> float:
    """How often chance would explain as many, counting the differences that it does not explain."""
    hits, misses = len(explained), len(others)
    if cause.of_rounding:
        # Noise falls on both sides. A figure that several rows repeat counts only once.
        reach = max(map(_size, explained))
        hits = len(set(map(_figures, explained)))
        misses = len({_figures(check) for check in others if _size(check) <= reach})
    return _at_least(hits, hits + misses, cause.chance)


def _figures(check: Check) -> tuple[object, ...]:
    return check.reported, check.recomputed


def _size(check: Check) -> Decimal:
    return abs((check.reported or ZERO) - (check.recomputed or ZERO))


def _at_least(hits: int, trials: int, chance: float) -> float:
    """The tail of the binomial distribution, in logarithms so that nothing overflows."""
    return sum(
        math.exp(
            math.lgamma(trials + 1)
            - math.lgamma(n + 1)
            - math.lgamma(trials - n + 1)
            + n * math.log(chance)
            + (trials - n) * math.log(1 - chance)
        )
        for n in range(hits, trials + 1)
    )
