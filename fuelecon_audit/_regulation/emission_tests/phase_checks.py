"""A test against its own phases."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import combinations
from typing import TypeVar

import attrs

from ..._engine.binding import make_plan
from ..._engine.causes import Candidate, consistent_with
from ..._engine.rulings import obstructed
from ..._engine.verdict import judge
from ..._model import rules
from ..._model.checks import (
    FLAGGED,
    GRAVITY,
    Basis,
    Check,
    Doubt,
    Status,
    Trail,
    detailed,
    reworded,
)
from ..._model.formulas import NOWHERE, Fixed, Formula
from ..._model.fuels import Emission
from ..._model.numbers import ONE, TENTH, last_digit, percent, plain, round_to
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..._model.text import listed
from ..measures import CO2, MPG, Rate
from . import codes, emissions
from .mileage import mileage_factor
from .phases import from_rates, phase_mpg, phase_rates, weighted
from .quantities import MPG_OF_PHASES, PHASES, TEST_MPG
from .record import EmissionTest

T = TypeVar("T")

_LARGEST_GAP = Decimal("0.02")
_NEAR = "The test is within 2% of its phases, over nominal distances."
_BEST_FOURTH_BAG = Decimal(2)  # times the second, a limit of our own
_SHOWN = Decimal("0.01")
_CLOSE = Decimal("0.01")
BAG_COLUMNS = frozenset(f"bag{n}_mpg" for n in "1234")
_HYBRID_PHASES = frozenset({"4", "1+2"})
_basis = lru_cache(maxsize=256)(Basis)  # thousands of tests share a few


def check_phases(tests: Sequence[EmissionTest]) -> Iterator[Check]:
    tests = [
        test
        for test in tests
        if test.phases or "distance_mi" in test.values or not BAG_COLUMNS.isdisjoint(test.values)
    ]
    bags = {test: phase_mpg(test) for test in tests}
    hybrids = {
        test.get("vehicle_id")
        for test in tests
        if not _HYBRID_PHASES.isdisjoint({*test.phases, *bags[test]})
    }
    for test in tests:
        if test.unusable:
            continue
        checks = list(_against_masses(test)) if test.phases or "distance_mi" in test.values else []
        exact = bool(checks)
        checks += _against_rates(test, bags[test], with_co2=not exact)
        if not checks and not test.phases:
            continue
        check = gravest(checks) if checks else _incomplete(test, bags[test])
        three_cold_bags = test.get("cycle") == "cold_ftp" and "4" not in {*test.phases, *bags[test]}
        if check is None:
            continue
        is_hybrid = test.get("vehicle_id") and test.get("vehicle_id") in hybrids
        unlisted = is_hybrid and (not exact or check.status in FLAGGED)
        if three_cold_bags and (
            unlisted or (not exact and _fourth_bag_fits(check, test, bags[test]))
        ):
            problem = "A hybrid's cold test may have a fourth bag that is not listed, as this may."
            obstacle = Obstacle(rules.RESTS_ON_UNKNOWN, problem)
            check = obstructed(test.id, PHASES, test.row, [obstacle], check.basis, check.reported)
        yield check


def _fourth_bag_fits(check: Check, test: EmissionTest, bags: Mapping[str, Formula]) -> bool:
    """Whether a fourth bag like a hybrid's would close the gap. It is warmer than the second."""
    swapped = "phases-swapped" in check.causes
    if check.status not in FLAGGED or swapped or check.direction != "higher" or "2" not in bags:
        return False
    best = Fixed(number=_BEST_FOURTH_BAG * bags["2"].value(NOWHERE))
    formula = from_rates(test, {**bags, "4": best}, per_gallon=True, symbol="FE")
    reported = test.reported(TEST_MPG)
    # Only a hybrid does better in the slow second bag than in the third.
    hybrid = "3" in bags and bags["2"].value(NOWHERE) > bags["3"].value(NOWHERE)
    return bool(hybrid and formula and reported and reported <= formula.value(NOWHERE))


def _incomplete(test: EmissionTest, bags: Mapping[str, Formula]) -> Check | None:
    """Say so when a test has its own result and its phases cannot be set against it."""
    if any("fuel_share" in phase.values for phase in test.phases.values()):
        return None
    if "co2" not in test.values and not (bags and test.reported(TEST_MPG)):
        return None
    problem = (
        f"The phases {listed(test.phases)} do not give a whole "
        f"{test.get('cycle') or 'test'}. Give the cycle, and every phase's values."
    )
    return obstructed(test.id, PHASES, test.row, [Obstacle(rules.RESTS_ON_UNKNOWN, problem)])


def gravest(checks: list[Check]) -> Check:
    """One verdict for the test, which names every other comparison that failed."""
    first, *rest = sorted(checks, key=lambda check: GRAVITY[check.status])
    if not rest:
        return first
    others = [check.trail.finding for check in rest if check.status in FLAGGED]
    named = tuple(obstacle for check in (first, *rest) for obstacle in check.trail.doubt.obstacles)
    finding = " ".join([first.trail.finding, *others])
    return reworded(detailed(first, first.trail.doubt._replace(obstacles=named)), finding)


def _against_masses(test: EmissionTest) -> Iterator[Check]:
    """With masses and distances, each weighted g/mi has one right answer."""
    for name in ("co2", *(other for other in test.pollutants if other != "co2")):
        if name not in test.values:
            continue
        formula = weighted(test, name) or emissions.from_mass(name, test.values, ())
        if formula is None or any(obstacle.missing for obstacle in formula.obstacles(test)):
            continue
        rounding = emissions.default_rounding(Emission(name, test.get(f"{name}_standard")))
        usual = rounding.step or rounding.usual_step or ONE
        formula = attrs.evolve(formula, usual_step=usual)

        def exchanged(
            scope: EmissionTest, quantity: Quantity, name: str = name
        ) -> Iterator[Candidate]:
            digit = last_digit(scope.values[name])
            for pair in combinations(scope.phases, 2):
                swapped = weighted(attrs.evolve(scope, phases=_swap(scope.phases, *pair)), name)
                if swapped and (value := swapped.attempt()):
                    yield Candidate("phases-swapped", round_to(value, digit), listed(pair))

        quantity = attrs.evolve(PHASES, coarsest=min(10 * usual, ONE), column=name)
        plan = make_plan(formula, test, fuel=test.fuel)
        check = judge(test.id, quantity, test.row, plan, test, test.values[name], exchanged)
        finding = check.trail.finding
        yield reworded(check, finding and f"{name.upper()}: {finding}")


def _swap(phases: Mapping[str, T], first: str, second: str) -> dict[str, T]:
    return {**phases, first: phases[second], second: phases[first]}


def _against_rates(
    test: EmissionTest, bags: Mapping[str, Formula], with_co2: bool
) -> Iterator[Check]:
    """With only each phase's mpg or g/mi, the distances are nominal, so this is a screen."""
    comparisons = [(MPG, TEST_MPG.column, bags)]
    if test.phases and with_co2:
        comparisons.append((CO2, "co2", phase_rates(test, "co2")))
    for rate, column, rates in comparisons:
        stated = test.get(column)
        formula = from_rates(test, rates, rate is MPG, rate.symbol) if stated else None
        if formula and (value := formula.attempt()):
            yield _screen(test, rate, stated, value, formula, rates)


def _screen(
    test: EmissionTest,
    rate: Rate,
    stated: Decimal,
    value: Decimal,
    formula: Formula,
    rates: Mapping[str, Formula],
) -> Check:
    if rate is MPG and (miles := test.get("odometer_mi")):
        # The test's mpg is adjusted for mileage, and its phases' may or may not be.
        value = min(value, value / mileage_factor.function(miles), key=lambda v: abs(v - stated))
    near, shown = abs(stated - value) <= _LARGEST_GAP * value, round_to(value, _SHOWN)
    gap = percent(stated, shown or value)
    finding = (
        f"The test's {plain(stated)} {formula.unit} is {plain(abs(gap))}% "
        f"{'higher' if gap > 0 else 'lower'} than the {plain(shown)} that its phases give. "
        f"Our limit, with nominal distances, is {_LARGEST_GAP:.0%}."
    )
    causes = {} if near else _causes(test, rate, stated, value, formula, rates)
    if causes:
        finding += f" {consistent_with(causes)}"
    return Check(
        test.id,
        Trail(
            MPG_OF_PHASES if rate is MPG else PHASES,
            test.row,
            formula,
            finding=finding,
            detail=Doubt(_NEAR),
        ),
        Status.PLAUSIBLE if near else Status.IMPLAUSIBLE,
        _basis(citation=getattr(formula, "citation", None), unit=formula.unit, fuel=test.fuel),
        stated,
        shown,
        code=rules.PLAUSIBLE if near else codes.UNLIKE_PHASES,
        low=round_to(value * (1 - _LARGEST_GAP), TENTH),
        high=round_to(value * (1 + _LARGEST_GAP), TENTH),
        causes=tuple(causes),
    )


def _causes(
    test: EmissionTest,
    rate: Rate,
    stated: Decimal,
    value: Decimal,
    formula: Formula,
    rates: Mapping[str, Formula],
) -> dict[str, list[str]]:
    per_gallon = rate is MPG

    def closes_the_gap(other: Formula | None) -> bool:
        """Another way may land within the limit by chance, so it must leave very little."""
        left = abs(result - stated) if other and (result := other.attempt()) else stated
        return left <= min(_CLOSE * stated, abs(value - stated) / 4)

    swaps = [
        listed(pair)
        for pair in combinations(rates, 2)
        if closes_the_gap(from_rates(test, _swap(rates, *pair), per_gallon, formula.symbol))
    ]
    if swaps:
        return {"phases-swapped": swaps}
    if per_gallon and closes_the_gap(from_rates(test, rates, False, formula.symbol)):
        return {"arithmetic-mean": []}
    return {}
