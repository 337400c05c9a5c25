"""Projected sales that stand in for the production which 600.510-12(b)(2)(ii) asks for.

The mix that was built is then unknown, so a value that some mix would give is not accused.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal

from ..._engine.reliance import remembered
from ..._engine.topics import Audit
from ..._model.checks import Check, Status
from ..._model.formulas import Formula, missing
from ..._model.numbers import ZERO, last_digit, round_to
from ..model_types.averages import Averages
from ..model_types.sales import Node, SalesTree, sales_of
from ..model_types.series import Series

End = Callable[..., Formula | None]
"""`min` or `max`."""

ENDS: tuple[End, ...] = (min, max)
_COLUMN = "actual_production"
UNKNOWN_MIX = missing(_COLUMN)


class Mix:
    def __init__(self, audit: Audit) -> None:
        built: dict[str, Decimal] = defaultdict(Decimal)
        for row in audit.submission.rows("production"):
            built[row.get("model_type")] += row.get("production") or ZERO
        # Sales that add up to the production exactly are no projection.
        self._projected = {
            base_level
            for name, node in audit[SalesTree].model_types.items()
            if not any(_COLUMN in row.values for row in node.rows)
            and built.get(name) not in (None, sales_of(node.rows))
            for base_level in node.children.values()
        }
        self._end_of_base_level = remembered(_end_of_base_level)

    def is_projected(self, model_type: Node | None) -> bool:
        return bool(model_type and not self._projected.isdisjoint(model_type.children.values()))

    def at(self, end: End, averages: Averages, model_type: Node, series: Series) -> Formula | None:
        """Return its value if only its lowest, or its highest, subconfiguration had been built."""
        levels = model_type.children.values()
        return _at(end, (self._end_of_base_level(end, averages, each, series) for each in levels))


def _end_of_base_level(end: End, averages: Averages, node: Node, series: Series) -> Formula | None:
    lowest_levels = (each for each in node.descendants() if not each.children)
    return _at(end, (averages.tested(each, series) for each in lowest_levels))


def _at(end: End, values: Iterable[Formula | None]) -> Formula | None:
    known = [each for each in values if each and each.attempt() is not None]
    return end(known, key=lambda each: each.attempt(), default=None)


def some_mix_gives(check: Check, ends: Iterable[Formula | None]) -> bool:
    """Return whether a value that is accused lies between these, which are read only then."""
    reported = check.reported
    if reported is None or check.status not in (Status.DISCREPANCY, Status.IMPLAUSIBLE):
        return False
    attempts = (each.attempt() for each in ends if each)
    step = last_digit(reported)
    values = {round_to(value, step) for value in attempts if value is not None}
    return len(values) > 1 and min(values) <= reported <= max(values)


def awaits_the_mix(check: Check) -> bool:
    return _COLUMN in check.trail.doubt.needs
