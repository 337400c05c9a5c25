"""The figures of a comparison: each side's mpg and CO2, and how their conditions differ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

from .._model.compared import Measured
from .._model.numbers import TENTH, percent, plain, round_to
from .._model.text import listed
from .._regulation.emission_tests.quantities import LABEL_CO2
from .._regulation.emission_tests.record import EmissionTest
from .._regulation.five_cycle.choices import LawfulChoices
from .._regulation.five_cycle.comparisons import Comparison
from .._regulation.five_cycle.inputs import INPUTS
from .._regulation.five_cycle.vehicle import Vehicle
from .._regulation.measures import MPG
from .._regulation.road_load.coefficients import target_of

_AT_MPH = 50


def own_tests(vehicle: Vehicle | None, comparison: Comparison) -> Sequence[EmissionTest]:
    """Return those of the manufacturer's that its own average takes."""
    if vehicle is None or comparison.cycle is None:
        return comparison.own
    counted = vehicle.representing(comparison.cycle, LawfulChoices(own_data=True), for_bags=False)
    return [test for test in comparison.own if test in counted]


def own_average(vehicle: Vehicle | None, comparison: Comparison) -> Measured:
    """600.008(a)(2)(i). With no tests, it is what the vehicle's row states."""
    average = averaged(own_tests(vehicle, comparison))
    if comparison.own or not (vehicle and vehicle.row and comparison.cycle in INPUTS):
        return average
    stated = vehicle.row.get(INPUTS[comparison.cycle].column(MPG))
    return Measured("as stated", stated, None) if stated else average


def averaged(tests: Sequence[EmissionTest], against: Measured | None = None) -> Measured:
    """(a)(1)(ii): mpg is averaged harmonically, and CO2 arithmetically.

    The CO2 is the label's, which puts E0 and E10 on one basis, as their mpg equations do.
    """
    mpgs = [mpg for test in tests if (mpg := test.mpg)]
    grams = [each for test in tests if (each := test.plan(LABEL_CO2).formula.attempt(test))]
    mpg = co2 = None
    if tests and len(mpgs) == len(tests):
        mpg = round_to(len(mpgs) / sum((1 / each for each in mpgs), Decimal(0)), TENTH)
    if tests and len(grams) == len(tests):
        co2 = round_to(sum(grams, Decimal(0)) / len(grams), TENTH)
    found = Measured(listed(test.id for test in tests), mpg, co2)
    if against is None:
        return found
    return found._replace(
        mpg_percent=_apart(mpg, against.mpg), co2_percent=_apart(co2, against.co2)
    )


def _apart(value: Decimal | None, base: Decimal | None) -> Decimal | None:
    return round_to(percent(value, base), TENTH) if value and base else None


def differences(test: EmissionTest, own: Sequence[EmissionTest]) -> str:
    return listed(_differences(test, own))


def _differences(test: EmissionTest, own: Sequence[EmissionTest]) -> Iterator[str]:
    for what, read in (("fuel", _fuel), ("test weight", _weight), ("road load", _load)):
        ours, theirs = read(test), dict.fromkeys(filter(None, map(read, own)))
        if ours and theirs and list(theirs) != [ours]:
            yield f"its {what} was {ours}, and not {listed(theirs)}"


def _fuel(test: EmissionTest) -> str | None:
    name = test.fuel
    return name and (name.upper() if name[1:].isdecimal() else name.replace("_", " "))


def _weight(test: EmissionTest) -> str | None:
    return f"{weight:,.0f} lb" if (weight := test.get("test_weight")) else None


def _load(test: EmissionTest) -> str | None:
    if (target := target_of(test)) is None:
        return None
    a, b, c = target
    return f"{plain(round_to(a + b * _AT_MPH + c * _AT_MPH**2, TENTH))} lbf at {_AT_MPH} mph"
