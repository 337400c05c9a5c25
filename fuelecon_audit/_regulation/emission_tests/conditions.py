"""Notices about how a test was run: the distance that it covered, and its vehicle's mileage."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ..._model.checks import Notice, Repeated
from ..._model.numbers import plain
from . import codes
from .mileage import MOST_MILES
from .record import EmissionTest
from .weighting import NOMINAL_MILES

_LARGEST_DISTANCE_ERROR = Decimal("0.05")


def distance_notices(tests: Sequence[EmissionTest]) -> Iterator[Notice]:
    for test in tests:
        if "distance_mi" not in test.values:
            continue
        miles, nominal = (
            test.get("distance_mi"),
            NOMINAL_MILES.get((test.get("cycle"), test.phase)),
        )
        if miles and nominal and abs(miles - nominal) > _LARGEST_DISTANCE_ERROR * nominal:
            yield Repeated(
                codes.ODD_DISTANCE,
                f"{test.row.source('distance_mi')}: the distance of {test.id}, "
                f"{plain(miles)} mi, is far from the nominal {plain(nominal)} mi.",
                "These distances are far from those of their cycles",
                f"{test.id} ({plain(miles)} mi for {plain(nominal)})",
            )


def mileage_notices(tests: Iterable[EmissionTest]) -> Iterator[Notice]:
    for test in tests:
        miles = "odometer_mi" in test.values and not test.phase and test.get("odometer_mi")
        if miles and miles > MOST_MILES:
            yield Repeated(
                codes.HIGH_MILEAGE,
                f"{test.row.source('odometer_mi')}: {test.id} ran at {miles:,} miles, and a "
                f"fuel economy data vehicle may have at most {MOST_MILES:,}.",
                f"These ran at more than the {MOST_MILES:,} miles that a data vehicle may have",
                f"{test.id} ({miles:,})",
            )
