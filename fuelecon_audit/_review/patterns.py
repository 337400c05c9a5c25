"""One cause behind many of a manufacturer's values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from .._engine.causes import WORDING
from .._model.results import FLAGGED, Check, Notice
from .._model.text import listed
from .._regulation.emission_tests.codes import TEST_DIFFERS
from . import codes

# Chance gives any cause to a few values, so a pattern needs both a count and a share.
_FEWEST = 4
_SMALLEST_SHARE = 0.25


def find_patterns(checks: Iterable[Check]) -> Iterator[Notice]:
    """Those that explain the most findings come first."""
    differing: dict[str | None, list[Check]] = {}
    for check in checks:
        if check.code and (check.causes or check.code == TEST_DIFFERS):
            differing.setdefault(check.manufacturer, []).append(check)
    patterns = [pattern for group in differing.values() for pattern in _patterns(group)]
    patterns.sort(key=lambda each: (-sum(c.status in FLAGGED for c in each[1]), -len(each[1])))
    for cause, explained in patterns:
        ids = listed(dict.fromkeys(check.id for check in explained), most=4)
        yield Notice(
            codes.PATTERN,
            f"Pattern: {len(explained):,} values from "
            f"{explained[0].manufacturer or 'this submission'} are consistent with "
            f"{WORDING[cause]} ({cause}): {ids}.",
        )


def _patterns(checks: list[Check]) -> Iterator[tuple[str, list[Check]]]:
    """The commonest cause first; another must stand on values that it does not explain."""
    needed = max(_FEWEST, _SMALLEST_SHARE * len(checks))
    while counts := Counter(cause for check in checks for cause in check.causes):
        ((cause, count),) = counts.most_common(1)
        if count < needed:
            return
        yield cause, [check for check in checks if cause in check.causes]
        checks = [check for check in checks if cause not in check.causes]
