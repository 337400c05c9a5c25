"""Which tests each label and fleet rests on, so that the page can link them both ways."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from .._model.checks import Check, name_of
from .._model.keys import Key
from .._model.rows import Row
from .._regulation.five_cycle.quantities import TWO_CYCLE_VALUES
from .._regulation.fleets.quantities import CAFE
from .._regulation.labels.quantities import COMPOSITE, PRINTED

_UPPER = ("labels", "fleets", "production", "five_cycle")
# Each of these rests on all the tests that the other values of its record do.
_WIDEST = (PRINTED[None], COMPOSITE[None], CAFE)
_MOST_NODES, _MOST_FORMULAS, _MOST_LINKS = 3000, 3, 40


class Feeds:
    """For each record, the ids and the names of the records that it is linked to."""

    def __init__(self, checks: Sequence[Check]) -> None:
        self._rests_on: dict[Key, dict[str, str]] = defaultdict(dict)
        self._feeds: dict[Key, dict[str, str]] = defaultdict(dict)
        upper: dict[Key, list[Check]] = defaultdict(list)
        for check in checks:
            if check.trail.formula and check.trail.row.table.kind in _UPPER:
                upper[_record_of(check)].append(check)
        if not upper:
            return
        tests = {check.trail.row: check for check in checks if _is_of_a_test(check)}
        if not tests:
            return
        for judged in upper.values():
            ranked = sorted(judged, key=lambda check: check.trail.quantity not in _WIDEST)
            for check in ranked[:_MOST_FORMULAS]:
                self._add(check, tests)

    def rests_on(self, check: Check) -> dict[str, str]:
        return self._rests_on.get(_record_of(check), {})

    def feeds(self, check: Check) -> dict[str, str]:
        return self._feeds.get(_record_of(check), {})

    def _add(self, check: Check, tests: dict[Row, Check]) -> None:
        assert check.trail.formula is not None
        for _, scope in islice(check.trail.formula.walk(check.trail.scope), _MOST_NODES):
            if scope.row in tests:
                test = tests[scope.row]
                _link(self._rests_on[_record_of(check)], test)
                _link(self._feeds[_record_of(test)], check)


def _link(links: dict[str, str], target: Check) -> None:
    if len(links) < _MOST_LINKS:
        links[target.id] = name_of(target)


def _record_of(check: Check) -> Key:
    return check.key._replace(quantity="")


def _is_of_a_test(check: Check) -> bool:
    """A vehicle's combined values stand on the row of one of its tests too."""
    row = check.trail.row
    return row.table.kind == "tests" and check.trail.quantity not in TWO_CYCLE_VALUES
