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


class Point(NamedTuple):
    """As shares of a panel's width and height, from its lower left corner."""

    x: float
    y: float


class Panel(NamedTuple):
    manufacturer: str
    loads: list[tuple[Point, Load]]
    """One test of each model at each load. The farthest below the trend is first."""

    @property
    def points(self) -> list[Point]:
        return sorted({point for point, _ in self.loads})

    def dots(self, width: int, height: int) -> list[tuple[int, int]]:
        """Return its points on a grid of this size, where those that would overlap are one."""
        return sorted({(round(x * width), round(y * height)) for x, y in self.points})


class LoadChart(NamedTuple):
    panels: list[Panel]
    trend: list[Point]
    """The ends of the straight line through all manufacturers' points."""


def load_chart(loads: Iterable[Load]) -> LoadChart | None:
    """Return None when there are too few loads to show a pattern."""
    distinct = {(e.manufacturer, e.model, e.test_weight, e.target): e for e in loads}
    by_maker: dict[str, list[tuple[Point, Load]]] = defaultdict(list)
    for load in distinct.values():
        if load.test_weight and (power := load.horsepower):
            x, y = _share(float(load.test_weight), POUNDS), _share(float(power), HORSEPOWER)
            by_maker[load.manufacturer or "Not stated"].append((Point(x, y), load))
    panels = [Panel(name, own) for name, own in by_maker.items()]
    every = sorted(point for panel in panels for point in panel.points)
    if len(every) < _FEWEST_POINTS or every[0].x == every[-1].x:
        return None
    slope, intercept = linear_regression(*zip(*every, strict=True))
    for panel in panels:
        panel.loads.sort(key=lambda each: (each[0].y - slope * each[0].x, each[1].id))
    largest = sorted(panels, key=lambda each: (-len(each.points), each.manufacturer))[:_MOST_PANELS]
    return LoadChart(
        sorted(largest, key=lambda each: each.manufacturer.casefold()),
        [Point(x, min(max(slope * x + intercept, 0), 1)) for x in (every[0].x, every[-1].x)],
    )


def _share(value: float, ends: tuple[int, int]) -> float:
    low, high = ends
    return round(min(max((value - low) / (high - low), 0), 1), 3)
