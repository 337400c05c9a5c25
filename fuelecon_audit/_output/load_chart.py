"""Each manufacturer's road loads against their test weights, laid out for a template to draw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from statistics import linear_regression
from typing import NamedTuple

from .._model.leads import Load

_FEWEST_POINTS, _MOST_PANELS = 12, 48
POUNDS, HORSEPOWER = (2000, 8000), (5, 35)
"""The ends of the axes, which every panel shares. A point beyond them stands at the edge."""

Point = tuple[float, float]
"""As shares of a panel's width and height, from its lower left corner."""


class LoadChart(NamedTuple):
    panels: list[tuple[str, list[Point]]]
    trend: list[Point]
    """The ends of the straight line through all manufacturers' points."""


def load_chart(loads: Iterable[Load]) -> LoadChart | None:
    """Return None when there are too few loads to show a pattern."""
    by_maker: dict[str, set[Point]] = defaultdict(set)
    for load in {
        (each.manufacturer, each.test_weight, each.target): each for each in loads
    }.values():
        if load.test_weight and (power := load.horsepower):
            point = _share(float(load.test_weight), POUNDS), _share(float(power), HORSEPOWER)
            by_maker[load.manufacturer or "Not stated"].add(point)
    every = sorted(point for points in by_maker.values() for point in points)
    if len(every) < _FEWEST_POINTS or every[0][0] == every[-1][0]:
        return None
    slope, intercept = linear_regression(*zip(*every, strict=True))
    largest = sorted(by_maker, key=lambda name: (-len(by_maker[name]), name))[:_MOST_PANELS]
    return LoadChart(
        [(name, sorted(by_maker[name])) for name in sorted(largest, key=str.casefold)],
        [(x, min(max(slope * x + intercept, 0), 1)) for x in (every[0][0], every[-1][0])],
    )


def _share(value: float, ends: tuple[int, int]) -> float:
    low, high = ends
    return round(min(max((value - low) / (high - low), 0), 1), 3)
