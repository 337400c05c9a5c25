"""Which tests each label and fleet rests on, so that the page can link them both ways."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from .._model.checks import Check
from .._model.rows import Row
from .._regulation.five_cycle.quantities import TWO_CYCLE_VALUES

_UPPER = ("labels", "fleets", "production", "five_cycle")
_MOST_NODES, _MOST_FORMULAS, _MOST_LINKS = 3000, 3, 40


class Links:
    def __init__(self, checks: Sequence[Check]) -> None:
        self.rests_on: dict[str, dict[str, None]] = defaultdict(dict)
        self.feeds: dict[str, dict[str, None]] = defaultdict(dict)
        formulas: dict[str, list[Check]] = defaultdict(list)
        for check in checks:
            if check.trail.formula and check.trail.row.table.kind in _UPPER:
                formulas[check.id].append(check)
        own = filter(_is_of_a_test, checks)
        tests = {check.trail.row: check.id for check in own} if formulas else {}
        for name, judged in formulas.items() if tests else ():
            # A combined value or an average rests on all that the others do.
            ranked = sorted(judged, key=lambda c: not c.quantity.endswith(("combined", "cafe")))
            for check in ranked[:_MOST_FORMULAS]:
                self._add(name, check, tests)

    def _add(self, name: str, check: Check, tests: dict[Row, str]) -> None:
        assert check.trail.formula is not None
        for _, scope in islice(check.trail.formula.walk(check.trail.scope), _MOST_NODES):
            if scope.row in tests:
                test = tests[scope.row]
                for links, target in ((self.rests_on[name], test), (self.feeds[test], name)):
                    if len(links) < _MOST_LINKS:
                        links[target] = None


def _is_of_a_test(check: Check) -> bool:
    """A vehicle's combined values stand on the row of one of its tests too."""
    row = check.trail.row
    return row.table.kind == "tests" and check.trail.quantity not in TWO_CYCLE_VALUES
