"""The report's charts, as SVG."""

from __future__ import annotations

import io
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from .._model.checks import FLAGGED, Check, Status
from .._model.text import clipped, printable
from .._regulation.fleets.exhibit import FleetExhibit
from .._words.checks import LOOKS
from .correlation import Correlation
from .fonts import drawable
from .report import Report

_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "fuelecon-audit",
    "svg.fonttype": "path",
    "font.family": "DejaVu Sans",
    "font.size": 7,
    "text.parse_math": False,
    "text.usetex": False,
    "axes.edgecolor": "#9aa4ae",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_WIDTH = 7.0
_EDGES = tuple(map(Decimal, ("0.5", "1", "2", "5", "10")))
_BINS = ("<0.5", "0.5–1", "1–2", "2–5", "5–10", "≥10")
_MOST_GROUPS = 10
# With fewer values than this, the findings themselves are quicker to read than a chart of them.
_FEWEST = 12


def draw_charts(report: Report) -> dict[str, bytes]:
    """By name. A chart with nothing to show is left out."""
    if report.is_calculation and not report.correlations:
        return {}
    checks = report.result.checks
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        figures = {
            "differences.svg": _differences(checks) if report.findings.total >= _FEWEST else None,
            "outcomes.svg": _outcomes(checks) if len(checks) >= 2 * _FEWEST else None,
            "correlation.svg": _correlation(report.correlations) if report.correlations else None,
        }
        for index, check in enumerate(report.neighbourhoods.shown):
            figures[f"neighbours-{index}.svg"] = _neighbours(check)
        for index, fleet in enumerate(report.fleets.shown):
            figures[f"fleet-{index}.svg"] = _fleet(fleet)
        return {name: _svg(figure) for name, figure in figures.items() if figure}


def _svg(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return stream.getvalue()


def _label(text: str, length: int = 26) -> str:
    return clipped(drawable(printable(text)), length)


def _differences(checks: Sequence[Check]) -> Figure | None:
    counts: dict[Status, Counter[int]] = {}
    for check in checks:
        if not check.code:
            continue
        size, favors = check.difference_percent, check.favours_manufacturer
        if size is not None and favors is not None:
            place = bisect_right(_EDGES, abs(size))
            counts.setdefault(check.status, Counter())[place + 1 if favors else -place - 1] += 1
    if sum(each.total() for each in counts.values()) < _FEWEST:
        return None
    figure = Figure((_WIDTH, 2.1), layout="constrained")
    axes = figure.subplots()
    places = [*range(-len(_BINS), 0), *range(1, len(_BINS) + 1)]
    statuses = [status for status in Status if status in counts]
    width = 0.84 / len(statuses)
    for index, (status, hatch) in enumerate(
        zip(statuses, ("", "////", "....", "xxxx"), strict=False)
    ):
        heights, look = [counts[status][place] for place in places], LOOKS[status]
        offset = (index - (len(statuses) - 1) / 2) * width
        bars = axes.bar(
            [place + offset for place in places], heights, width, label=look.label,
            color=look.colour, hatch=hatch, edgecolor="white", linewidth=0,
        )  # fmt: skip
        axes.bar_label(bars, [f"{height:,}" if height else "" for height in heights], padding=1)
    axes.set_xticks(places, [*reversed(_BINS), *_BINS])
    axes.set_xlabel("← against the manufacturer          difference, %          in its favor →")
    axes.axvline(0, color="#9aa4ae", linewidth=0.8)
    axes.set_ylabel("values")
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.margins(y=0.15)
    figure.legend(loc="outside upper center", ncols=4)
    return figure


def _outcomes(checks: Sequence[Check]) -> Figure | None:
    ways: dict[str, Callable[[Check], str | None]] = {
        "fuel": lambda check: (check.basis.fuel or "").replace("_", " ") or None,
        "manufacturer": lambda check: check.manufacturer,
    }
    name = max(ways, key=lambda way: len({*map(ways[way], checks)} - {None}))
    groups: dict[str, Counter[Status]] = {}
    for check in checks:
        groups.setdefault(ways[name](check) or "not stated", Counter())[check.status] += 1
    if len(groups) < 2:
        return None

    def flagged(counts: Counter[Status]) -> int:
        return sum(counts[status] for status in FLAGGED)

    rows = sorted(groups.items(), key=lambda item: (-flagged(item[1]), -item[1].total(), item[0]))
    if len(rows) > _MOST_GROUPS:
        rest = rows[_MOST_GROUPS - 1 :]
        rows[_MOST_GROUPS - 1 :] = [(f"{len(rest)} others", sum((c for _, c in rest), Counter()))]
    figure = Figure((_WIDTH, 0.75 + 0.19 * len(rows)), layout="constrained")
    axes = figure.subplots()
    left = [0.0] * len(rows)
    for status in (status for status in Status if any(counts[status] for _, counts in rows)):
        look = LOOKS[status]
        shares = [100 * counts[status] / counts.total() for _, counts in rows]
        bars = axes.barh(
            range(len(rows)), shares, 0.78, left=left, color=look.colour,
            label=f"{look.mark} {look.label}", edgecolor="white", linewidth=0.4,
        )  # fmt: skip
        marks = [look.mark if share > 2.5 else "" for share in shares]
        axes.bar_label(bars, marks, label_type="center", color="white", fontsize=6)
        left = [start + share for start, share in zip(left, shares, strict=True)]
    for index, (_, counts) in enumerate(rows):
        axes.text(101, index, f"{flagged(counts):,} flagged of {counts.total():,}", va="center")
    axes.set_yticks(range(len(rows)), [_label(group) for group, _ in rows])
    axes.set(xlim=(0, 100), ylim=(len(rows) - 0.4, -0.6), xlabel=f"% of each {name}'s values")
    figure.legend(loc="outside upper center", ncols=5)
    return figure


def _correlation(correlations: Sequence[Correlation]) -> Figure:
    figure = Figure((_WIDTH, 0.9 + 0.25 * len(correlations)), layout="constrained")
    axes = figure.subplots()
    points = [(float(p), at) for at, each in enumerate(correlations) for p in each.percents]
    percents, rows = zip(*points, strict=True)
    axes.scatter(percents, rows, s=22, c="#1d6fa5", alpha=0.7, linewidths=0, label="One test")
    means, places = [float(each.mean) for each in correlations], range(len(correlations))
    axes.scatter(means, places, s=130, c="#1d2733", marker="|", label="Mean")
    axes.axvline(0, color="#9aa4ae", linewidth=0.8)
    axes.set_yticks(places, [f"{_label(c.manufacturer)} {c.cycle}".strip() for c in correlations])
    axes.set(ylim=(len(places) - 0.4, -0.6), xlabel="Difference from the manufacturer's mpg, %")
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def _fleet(fleet: FleetExhibit) -> Figure | None:
    programs = [program for program in fleet.programs if program.curve and program.points]
    if not programs:
        return None
    figure = Figure((_WIDTH, 2.3), layout="constrained")
    for axes, program in zip(
        figure.subplots(1, len(programs), squeeze=False)[0], programs, strict=True
    ):
        areas, values, counts = (
            [float(n) for n in each] for each in zip(*program.points, strict=True)
        )
        sizes = [6 + 90 * count / max(counts) for count in counts]
        axes.plot(*zip(*program.curve, strict=True), color="#1d2733", linewidth=1, label="Target")
        axes.scatter(areas, values, sizes, "#2b6cb0", alpha=0.55, linewidths=0, label="Model type")
        if max(values) > 4 * min(values) > 0:
            axes.set_yscale("log")
            axes.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.set(xlabel="Footprint, square feet", ylabel=f"{program.title} ({program.unit})")
    figure.axes[0].legend(markerscale=0.6)
    return figure


def _neighbours(check: Check) -> Figure:
    around = check.neighbourhood
    assert around is not None
    figure = Figure((_WIDTH / 3, 1.25))
    figure.subplots_adjust(0.17, 0.08, 0.97, 0.84)
    axes = figure.subplots()
    axes.axhspan(float(around.low), float(around.high), color="#e3e8ed", linewidth=0)
    own = next(
        at
        for at, (name, _) in enumerate(around.factors)
        if name == check.trail.row.get("test_id") or name == check.id
    )
    factors = [float(factor) for _, factor in around.factors]
    others = [at for at in range(len(factors)) if at != own]
    axes.plot(others, [factors[at] for at in others], "o", color="#46586a", markersize=2.5)
    axes.plot(own, factors[own], "^", color=LOOKS[Status.IMPLAUSIBLE].colour, markersize=6)
    axes.set_title(_label(check.id, 30), fontsize=7)
    axes.set_xticks([])
    axes.yaxis.set_major_locator(MaxNLocator(3, integer=True))
    axes.margins(0.06, 0.18)
    return figure
