"""The share of driving that a battery covers: 40 CFR 600.116-12(c)."""

from __future__ import annotations

from decimal import Decimal as D
from itertools import accumulate

from ..._model.equations import Equation, equation
from ..._model.formulas import Fixed, Formula
from ..measures import CITY, HIGHWAY, MPG, Rate, Side


def _curve(citation: str, name: str, miles: int, coefficients: str) -> Equation:
    terms = list(enumerate(map(D, coefficients.split()), 1))

    def utility(distance: D) -> D:
        # The polynomial turns back beyond its normalized distance, so the distance stops there.
        share = min(distance, D(miles)) / miles
        return 1 - (-sum((c * share**power for power, c in terms), D(0))).exp()

    utility.__doc__ = f"Utility factor by the {name} curve of SAE J2841"
    return equation(f"40 CFR 600.116-12{citation}", symbol="UF", unit="fraction")(utility)


LABEL_CURVE = _curve(
    "(c)(10)(i)", "multi-day individual", 399,
    "13.1 -18.7 5.22 8.15 3.53 -1.34 -4.01 -3.90 -1.15 3.88",
)  # fmt: skip

_FLEET_CURVES = {
    CITY: _curve(
        "(c)(10)(ii)", "fleet's city", 399,
        "14.86 2.965 -84.05 153.7 -43.59 -96.94 14.47 91.70 -46.36",
    ),
    HIGHWAY: _curve("(c)(10)(ii)", "fleet's highway", 399, "4.8 13 -65 120 -100 31"),
}  # fmt: skip
_LATER_CURVE = _curve("(c)(10)(iii)", "fleet's", 583, "10.52 -7.282 -26.37 79.08 -77.36 26.07")


def fleet_curve(side: Side, rate: Rate, year: int) -> Equation:
    """(c)(10)(iii) ends the first curves with 2026, but the tables of (c)(1) run through 2030."""
    return _LATER_CURVE if rate is not MPG and year > 2030 else _FLEET_CURVES[side]


# The tables of (c)(3), in hundredths. Each column was rounded by itself, so the two disagree.
_CUMULATIVE = {
    CITY: "8 15 22 28 33 38 43 47 50 54 57 60 62 65 67 69 71 72 74 75 78 79 80 81 82",
    HIGHWAY: "21 36 48 57 64 70 75 78 81 83 85",
}
_SEQUENTIAL = {
    CITY: "8 8 6 6 5 5 4 4 4 4 3 3 2 2 2 2 2 2 1 1 3 1 1 1 1",
    HIGHWAY: "21 16 12 9 7 6 4 4 3 2 2",
}
_MILES_PER_PHASE = {CITY: D("3.725"), HIGHWAY: D("10.3")}
TABLE_COLUMNS = ("cumulative", "sequential")


def from_table(column: str, side: Side, miles: D) -> Formula | None:
    """The label's utility factor after this many miles of a test, unless the table ends sooner."""
    printed = map(int, (_CUMULATIVE if column == "cumulative" else _SEQUENTIAL)[side].split())
    totals = [0, *(printed if column == "cumulative" else accumulate(printed))]
    phases = round(miles / _MILES_PER_PHASE[side])
    return Fixed(number=D(totals[phases]) / 100, symbol="UF") if phases < len(totals) else None
