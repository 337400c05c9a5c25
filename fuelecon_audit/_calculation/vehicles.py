"""A test vehicle in one configuration: its value for each cycle, and its 5-cycle values."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

import attrs

from .._model import rules
from .._model.formulas import (
    Applied,
    AsReported,
    Cells,
    Figure,
    Fixed,
    Formula,
    Reading,
    Settled,
    apply,
    blocked,
    missing,
)
from .._model.fuels import Fuel
from .._model.numbers import ONE, TENTH
from .._model.rows import Row
from .._submission.schema import FIVE_CYCLE_INPUTS
from . import five_cycle
from .binding import Binder
from .five_cycle import FOUR_BAGS, THREE_BAGS, TWO_BAGS
from .label_equations import (
    TEN_THOUSANDTH,
    arithmetic_mean,
    derived,
    harmonic_mean,
    mean,
    scaled,
    subscripted,
    titled,
)
from .phases import phase_mpg
from .trials import EmissionTest

SYMBOLS = {"mpg": "FE", "co2": "CO_2", "cree": "CREE"}
TWO_CYCLE = {"city": "ftp", "highway": "hfet"}
_OTHER_US06_PHASE = {"us06_city": "us06_highway", "us06_highway": "us06_city"}


@attrs.frozen
class Choices:
    """Which data count, and which options are taken. The default is all of it, as recomputed."""

    omitted: frozenset[object] = frozenset()
    """Tests, or paths in the sales tree."""
    as_reported: frozenset[EmissionTest] = frozenset()
    sampling: str = ""
    """How to take the FTP's bags, where a vehicle's data allows it. Otherwise the fullest way."""
    coefficients: int | None = None
    """The model year whose derived coefficients to use, where it is not the vehicle's own."""
    tests_only: bool = False
    """Ignore what the `five_cycle` row states."""
    us06_swapped: bool = False
    own_city: bool = False
    """A vehicle-specific city value beside the modified highway one, where derived is usual."""
    label_factor: Decimal | None = None

    def is_derived(self, side: str, method: str) -> bool:
        return method == "derived" or (method, side, self.own_city) == ("modified", "city", False)

    def derived(self, side: str, year: int | None, tested: Formula, a: Formula | None) -> Formula:
        if self.label_factor and a is None:
            return apply(scaled, Fixed(number=self.label_factor, symbol="factor"), tested)
        return derived(side, self.coefficients or year, tested, a)


@attrs.define(eq=False, slots=False)
class Vehicle:
    name: str
    configuration: str | None
    manufacturer: str | None
    fuel: Fuel | None
    tests: list[EmissionTest] = attrs.field(factory=list)
    row: Row | None = None
    """Its row of the `five_cycle` table."""
    id: str = ""

    def get(self, name: str) -> object:
        """A descriptive cell, from its own row or else from its tests."""
        found = (each.get(name) for each in (self.row, *self.tests) if each)
        return next((value for value in found if value is not None), None)

    @property
    def fuel_name(self) -> str | None:
        return self.fuel.name if self.fuel else None

    @property
    def model_year(self) -> int | None:
        year = self.get("model_year")
        return year if isinstance(year, int) else None

    @property
    def co2_per_gallon(self) -> Formula:
        if self.fuel is None:
            return missing("fuel")
        if self.fuel.co2_per_gallon is None:
            problem = f"EPA sets the grams of CO2 per gallon of {self.fuel.name} case by case."
            return blocked(rules.NO_EQUATION, problem)
        return Fixed(number=self.fuel.co2_per_gallon, symbol="A", unit="g/gal")

    def values(self, name: str, measure: str, choices: Choices, for_bags: bool) -> list[Formula]:
        """One of `FIVE_CYCLE_INPUTS`: as its own row states it, or from each test that gives it.

        `for_bags` asks for it as the 5-cycle equations take it: to 0.1, perhaps left unrounded.
        """
        if choices.us06_swapped:
            name = _OTHER_US06_PHASE.get(name, name)
        if not choices.tests_only and self.row and f"{name}_{measure}" in self.row.values:
            unit = "mpg" if measure == "mpg" else "g/mi"
            fine = measure == "mpg" and not for_bags
            step, usual = (TEN_THOUSANDTH, TENTH) if fine else (TENTH, None)
            cell = Reading(name=f"{name}_{measure}", unit=unit, step=step, usual_step=usual)
            symbol = subscripted(SYMBOLS[measure], self.id)
            return [Figure(formula=cell, scope=Cells(self.row.values), symbol=symbol, unit=unit)]
        cycle, phase = FIVE_CYCLE_INPUTS[name]
        found: list[Formula | None] = []
        for test in (test for test in self.tests if test not in choices.omitted):
            if test.get("cycle") == cycle:
                found.append(_test_value(test, phase, measure, choices, for_bags))
            elif test.get("cycle") is None:
                problem = f"The cycle of test {test.id} is unknown, so it cannot be placed."
                found.append(blocked(rules.RESTS_ON_UNKNOWN, problem))
        return [value for value in found if value is not None]

    def value(self, name: str, measure: str, choices: Choices, for_bags: bool) -> Formula | None:
        """The mean of `values`, or None when there are none."""
        values = self.values(name, measure, choices, for_bags)
        symbol = subscripted(SYMBOLS[measure], name)
        if not values[1:]:
            return attrs.evolve(values[0], symbol=symbol) if values else None
        rule = harmonic_mean if measure == "mpg" else arithmetic_mean
        formula = mean(rule, values, f"{name} of {self.id}", symbol=symbol)
        return Figure(formula=formula, symbol=symbol, unit=rule.unit)

    @property
    def beyond_two_cycles(self) -> bool:
        """Whether anything shows that it was tested for the 5-cycle method."""
        cycles = {test.get("cycle") for test in self.tests}
        stated = self.row is not None and self.row.get("method") != "derived"
        return stated or not cycles <= set(TWO_CYCLE.values())

    @cached_property
    def samplings(self) -> list[str]:
        """The ways of taking its FTP bags that its data allows, the fullest first."""
        ways = {FOUR_BAGS: "ftp_bag4", THREE_BAGS: "ftp_bag1", TWO_BAGS: "ftp_bag12"}
        found = [
            way
            for way, bag in ways.items()
            if any(self.values(bag, measure, Choices(), for_bags=True) for measure in SYMBOLS)
        ]
        return found or [THREE_BAGS]

    def five_cycle(self, side: str, measure: str, method: str, choices: Choices) -> Formula:
        """Its city or highway value by the `full`, `modified` or `derived` method."""
        if choices.is_derived(side, method):
            if measure == "cree":
                return blocked(rules.NO_EQUATION, "600.210 derives mpg and CO2, but not CREE.")
            name = TWO_CYCLE[side]
            tested = self.value(name, measure, choices, False) or missing(f"{name}_{measure}")
            a = self.co2_per_gallon if measure == "co2" else None
            return choices.derived(side, self.model_year, tested, a)

        def resolve(name: str) -> Formula:
            if name != "a":
                return self.value(name, measure, choices, True) or missing(f"{name}_{measure}")
            if measure == "mpg":
                return Fixed(number=ONE, symbol="A")
            return self.co2_per_gallon

        sampling = choices.sampling if choices.sampling in self.samplings else self.samplings[0]
        forms = five_cycle.forms(measure, sampling)
        highway = forms.modified_highway if method == "modified" else forms.highway
        return Binder(resolve).bind(forms.city if side == "city" else highway)


def _test_value(
    test: EmissionTest, phase: str | None, measure: str, choices: Choices, for_bags: bool
) -> Formula | None:
    part = test if phase is None else test.phases.get(phase)
    unit = "mpg" if measure == "mpg" else "g/mi"

    def cited(formula: Formula, kind: type[Figure] = Figure) -> Figure:
        name = part.id if part else f"{test.id}/{phase}"
        return kind(
            formula=formula,
            scope=part or test,
            symbol=subscripted(SYMBOLS[measure], name),
            unit=unit,
            step=TENTH if for_bags or measure == "mpg" else ONE,
            reference=f"test {name}",
        )

    if part is None:
        listed_bag = phase_mpg(test).get(phase or "") if measure == "mpg" else None
        return listed_bag and cited(listed_bag, AsReported)
    quantity = "label_co2" if measure == "co2" else measure
    recomputed, reported = part.recomputed(quantity), part.reported(quantity)
    formula = part.plan(quantity).formula
    as_filed = reported is not None and (recomputed is None or part in choices.as_reported)
    if as_filed and not any(obstacle.invalid for obstacle in formula.obstacles(part)):
        return cited(Reading(name=f"reported_{quantity}", step=TENTH), AsReported)
    if recomputed is None:
        problem = f"It rests on the {measure} of test {part.id}, which could not be calculated."
        return cited(blocked(rules.RESTS_ON_UNKNOWN, problem))
    if measure == "co2" and isinstance(formula, Applied):
        # No check of the test shows this step, so the working must not stop short of it.
        equation = titled(formula.equation, f"test {part.id}")
        return attrs.evolve(cited(attrs.evolve(formula, equation=equation)), reference="")
    if not for_bags and measure != "co2" and reported in (None, recomputed):
        return cited(Settled(formula=formula, scope=part))
    return cited(formula)
