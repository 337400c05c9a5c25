"""The neighbor screen: tests run close together share a batch, so they imply the same fuel."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..._model import rules
from ..._model.checks import Check, Neighbourhood, Status, detailed, reworded
from ..._model.formulas import Formula, ObstructedError
from ..._model.fuels import Emission
from ..._model.numbers import ONE, TENTH, ZERO, plain, round_to, significant_digit
from ..._model.text import key
from ...chemistry import carbon_in_oxides
from . import codes, emissions
from .mileage import mileage_factor
from .quantities import TEST_MPG
from .record import EmissionTest

_EACH_SIDE = 6
_FEWEST = 3
# A test must lie near its neighbors' extremes. So that one bad neighbor cannot vouch for
# another, it must also lie fairly near the second most extreme.
_MARGINS = (Decimal("0.002"), Decimal("0.011"))
_CARBON_IN_HC = Decimal("0.866")
_AT_NUMBERS = re.compile(r"([0-9]{1,18})").split
_EPA_TEST_NUMBER = re.compile(r"[0-9A-Z][A-Z]{3}([0-9]{8})")


class _Point(NamedTuple):
    place: int
    test: EmissionTest
    factor: Decimal
    co2: Formula
    carbon_with: Callable[[Decimal], Decimal]
    """Gives the grams of carbon per mile, from those of CO2."""


def screened_by_neighbors(alone: Iterable[Check]) -> list[Check]:
    """Return the verdicts on tests, given what each shows alone.

    An mpg that could only be screened is implausible if its fuel factor stands apart.
    """
    checks = list(alone)
    groups: dict[object, list[_Point]] = {}
    screened = (rules.PLAUSIBLE, rules.OUT_OF_RANGE)
    for index, check in enumerate(checks):
        if check.code and check.code in screened and check.trail.quantity is TEST_MPG:
            test = check.trail.scope
            assert isinstance(test, EmissionTest)
            if point := _point(index, test):
                groups.setdefault(_group(test), []).append(point)
    for points in groups.values():
        dated = all(point.test.get("test_date") for point in points)
        points.sort(key=lambda point: _order(point.test, dated))
        # A test outside the fixed range vouches for nobody.
        sound = [p for p in points if checks[p.place].status is Status.PLAUSIBLE]
        before = 0
        for point in points:
            is_sound = before < len(sound) and sound[before] is point
            after = before + 1 if is_sound else before
            left, right = (
                sound[max(before - _EACH_SIDE, 0) : before],
                sound[after : after + _EACH_SIDE],
            )
            before = after
            if len(left) + len(right) >= _FEWEST:
                checks[point.place] = _compare(checks[point.place], left, point, right)
    return checks


def _group(test: EmissionTest) -> object:
    cold = test.get("cycle") == "cold_ftp"  # the cold test has a fuel of its own
    names = ("originator", "fuel_batch")
    return (*map(test.get, names), key(test.values["fuel"]), cold)


def _order(test: EmissionTest, dated: bool) -> tuple[datetime.date, list[tuple[int, str]]]:
    # EPA's test numbers begin with a letter for the model year, which says nothing of the date.
    serial = _EPA_TEST_NUMBER.fullmatch(test.id)
    pieces = _AT_NUMBERS(serial[1] if serial else test.id)
    natural = [(int(piece), "") if at % 2 else (0, piece) for at, piece in enumerate(pieces)]
    return test.values["test_date"] if dated else datetime.date.min, natural


@lru_cache(maxsize=1)
def _to_the_gram(co2: Formula) -> Formula:
    """All tests that state their CO2 share one formula."""
    return emissions.rounded("co2", co2, emissions.default_rounding(Emission("co2")))


def _point(index: int, test: EmissionTest) -> _Point | None:
    found = {
        name: emissions.measured(name, test.values, test.links)
        for name in ("co", "co2", "hc" if "hc" in test.values else "nmog")
    }
    co, co2, hc = found.values()
    mpg = test.reported(TEST_MPG)
    if co is None or co2 is None or mpg is None:
        return None
    # The mpg is adjusted for mileage, so its carbon is scaled to match.
    k = mileage_factor.function(miles) if (miles := test.get("odometer_mi")) else ONE
    co2 = _to_the_gram(co2)
    try:
        unburned, monoxide = _CARBON_IN_HC * (hc.value(test) if hc else ZERO), co.value(test)
        dioxide = co2.value(test)
    except ObstructedError:
        return None

    def carbon_with(grams: Decimal) -> Decimal:
        return (unburned + carbon_in_oxides(monoxide, grams)) * k

    # Less than a gram could be rounded to nothing.
    return (
        _Point(index, test, mpg * carbon_with(dioxide), co2, carbon_with) if dioxide > 1 else None
    )


def _compare(check: Check, left: Sequence[_Point], point: _Point, right: Sequence[_Point]) -> Check:
    factors = sorted(other.factor for other in (*left, *right))
    near, fairly_near = _MARGINS
    low, high = factors[0] * (1 - near), factors[-1] * (1 + near)
    if len(factors) > _FEWEST:
        low = max(low, factors[1] * (1 - fairly_near))
        high = min(high, factors[-2] * (1 + fairly_near))
    mpg = check.reported
    assert mpg is not None
    if low <= point.factor <= high:
        return check
    half = min(significant_digit(mpg), TENTH) / 2
    least, most = map(point.carbon_with, point.co2.bounds(point.test))
    if (mpg + half) * most >= low and (mpg - half) * least <= high:
        return check
    around = tuple((each.test.id, round_to(each.factor, ONE)) for each in (*left, point, *right))
    others = f"its {len(factors)} neighbors"
    if factors[0] <= point.factor <= factors[-1]:
        factors = factors[:-1] if point.factor > high else factors[1:]
        others = f"all but one of {others}"
    ends = (round_to(factors[0], ONE), round_to(factors[-1], ONE))
    neighbourhood = Neighbourhood(around, round_to(low, ONE), round_to(high, ONE))
    check = detailed(check, check.trail.doubt._replace(neighbourhood=neighbourhood))
    finding = (
        f"Its fuel factor, {plain(round_to(point.factor, ONE))}, is "
        f"{'higher' if point.factor > high else 'lower'} than the {plain(ends[0])} to "
        f"{plain(ends[1])} of {others} ({around[0][0]} to {around[-1][0]})."
    )
    if check.status is Status.IMPLAUSIBLE:
        return reworded(check, f"{check.trail.finding} {finding}")
    return reworded(
        check,
        status=Status.IMPLAUSIBLE,
        code=codes.UNLIKE_NEIGHBORS,
        low=round_to(low / most, TENTH),
        high=round_to(high / least, TENTH),
        finding=(
            f"Reported {plain(mpg)} mpg is unlike the tests around it. {finding} "
            "This screen is ours, not EPA's; the fuel's properties would settle it."
        ),
    )
