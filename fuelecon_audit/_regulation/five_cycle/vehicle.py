"""A test vehicle in one configuration: its value for each cycle, and its 5-cycle values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

import attrs

from ..._engine.binding import Binder
from ..._engine.reliance import Memory, remembered_property
from ..._model import rules
from ..._model.formulas import (
    Blocked,
    Cells,
    Figure,
    Formula,
    Reading,
    blocked,
    missing,
)
from ..._model.fuels import Fuel
from ..._model.numbers import TENTH
from ..._model.rows import Obstacle, Row
from ..columns import is_metered
from ..emission_tests.codes import VEHICLE_REJECTED
from ..emission_tests.confirmatory import CHOOSING, representing
from ..emission_tests.planning import Calculation
from ..emission_tests.record import EmissionTest
from ..emission_tests.table import CYCLES
from ..measures import (
    CITY,
    CO2,
    CREE,
    MPG,
    RATES,
    SIDES,
    TEN_THOUSANDTH,
    Rate,
    Side,
    mean,
    subscripted,
)
from .choices import USUAL_WAY, LawfulChoices
from .comparisons import Comparison, has_ours, is_the_agencys
from .derived import BEFORE_FIVE_CYCLES, COEFFICIENTS, co2_per_gallon
from .forms import FOUR_BAGS, THREE_BAGS, TWO_BAGS
from .gram_forms import CO2_FORMS, CREE_FORMS
from .inputs import INPUTS
from .mistakes import NO_MISTAKE, Mistake
from .mpg_forms import MPG_FORMS
from .tested import tested_value

T = TypeVar("T")

_FORMS = {MPG: MPG_FORMS, CO2: CO2_FORMS, CREE: CREE_FORMS}
_OTHER_US06_PHASE = {"us06_city": "us06_highway", "us06_highway": "us06_city"}


@attrs.define(eq=False, slots=False)
class Vehicle:
    name: str
    configuration: str | None
    fuel: Fuel | None
    """The fuel that its label names. Its tests may be on another that serves for it."""
    tests: list[EmissionTest] = attrs.field(factory=list)
    row: Row | None = None
    """Its row of the `five_cycle` table."""
    id: str = ""
    strays: Sequence[EmissionTest] = ()
    """Tests whose vehicle cannot be read, and which may therefore be its own."""
    misspelled: Obstacle | None = None
    """A name on its row that no test has, and that is nearly a tested vehicle's."""
    current: Callable[[EmissionTest], EmissionTest] = lambda test: test
    """Gives one of its tests as it is without the claims that are withheld."""
    comparisons: dict[str, Comparison] = attrs.field(factory=dict)
    """For each cycle on which the agency tested it."""
    _known: Memory = attrs.field(factory=Memory, init=False)

    def get(self, name: str) -> object:
        """A descriptive cell, from its own row or else from its tests."""
        found = (each.get(name) for each in (self.row, *self.tests) if each)
        return next((value for value in found if value is not None), None)

    @property
    def fuel_name(self) -> str | None:
        return self.fuel.name if self.fuel else None

    @cached_property
    def model_year(self) -> int | None:
        year = self.get("model_year")
        return year if isinstance(year, int) else None

    def values(
        self,
        name: str,
        rate: Rate,
        choices: LawfulChoices,
        for_bags: bool,
        mistake: Mistake = NO_MISTAKE,
    ) -> list[Formula]:
        """One of `INPUTS`: as its own row states it, or from each test that gives it.

        `for_bags` asks for it as the 5-cycle equations take it: to 0.1, perhaps left unrounded.
        """
        key = (name, rate, for_bags)
        return self._once(
            key, choices, mistake, lambda: self._values(name, rate, choices, for_bags, mistake)
        )

    def _once(
        self, key: Hashable, choices: LawfulChoices, mistake: Mistake, make: Callable[[], T]
    ) -> T:
        """The usual values are asked for again and again. No others are kept."""
        if mistake is not NO_MISTAKE or not choices.is_usual:
            return make()
        return self._known.recall(key, make)

    def _values(
        self, name: str, rate: Rate, choices: LawfulChoices, for_bags: bool, mistake: Mistake
    ) -> list[Formula]:
        if mistake.us06_swapped:
            name = _OTHER_US06_PHASE.get(name, name)
        official = self._official(INPUTS[name].cycle, choices, mistake)
        if isinstance(official, Obstacle):
            return [Blocked(obstacle=official)]
        # What its row states is the manufacturer's, and gives way to a test of the agency's.
        takes_its_row = not (choices.tests_only or any(map(is_the_agencys, official or ())))
        if takes_its_row and self.row and INPUTS[name].column(rate) in self.row.values:
            step: Decimal | None = TEN_THOUSANDTH
            usual: Decimal | None = TENTH
            if rate is not MPG or for_bags:
                step, usual = TENTH, None
            elif is_metered(self.fuel):
                step = None  # a stated MPGe is only as exact as its digits
            cell = Reading(
                name=INPUTS[name].column(rate), unit=rate.unit, step=step, usual_step=usual
            )
            symbol = subscripted(rate.symbol, self.id)
            return [Figure(formula=cell, scope=Cells.of(self.row), symbol=symbol, unit=rate.unit)]
        _, cycle, phase, _ = INPUTS[name]
        found: list[Formula | None] = []
        for test in self.representing(cycle, choices, for_bags, mistake):
            found.append(tested_value(self.current(test), phase, rate, for_bags, choices.carryover))
        found += (Blocked(obstacle=fault) for fault in self._doubts.get(cycle, ()))
        for test in self._not_omitted(None, choices, mistake):
            problem = f"The cycle of test {test.id} is unknown, so it cannot be placed."
            found.append(blocked(rules.RESTS_ON_UNKNOWN, problem))
        return [value for value in found if value is not None]

    def representing(
        self, cycle: str, choices: LawfulChoices, for_bags: bool, mistake: Mistake = NO_MISTAKE
    ) -> Sequence[EmissionTest]:
        """Its tests on this cycle that count. Unless they are official, all are on one fuel."""
        if official := self._official(cycle, choices, mistake):
            return () if isinstance(official, Obstacle) else official
        tests = self._not_omitted(cycle, choices, mistake)
        if choices.own_data:
            tests = [test for test in tests if not is_the_agencys(test)] or tests
        if len(self.test_fuels) > 1:
            fuels = self._fuels_for(for_bags, choices.other_test_fuel)
            chosen = next((fuel for fuel in fuels if any(t.fuel == fuel for t in tests)), None)
            tests = [test for test in tests if test.fuel in (chosen, None)]
        return tests if mistake.diluting else representing(tests)

    def _official(
        self, cycle: str, choices: LawfulChoices, mistake: Mistake
    ) -> Sequence[EmissionTest] | Obstacle | None:
        if not self.comparisons or choices.own_data or mistake.diluting:
            return None
        rulings = {name: each.official() for name, each in self.comparisons.items()}
        if choices.tests_only:
            # What its row states is compared with the tests that the manufacturer had.
            rulings = {name: each for name, each in rulings.items() if not has_ours(each)}
        # Four disparate tests on any cycle reject the whole vehicle.
        faults = (each for each in rulings.values() if isinstance(each, Obstacle))
        return next((f for f in faults if f.code == VEHICLE_REJECTED), rulings.get(cycle))

    def _not_omitted(
        self, cycle: str | None, choices: LawfulChoices, mistake: Mistake
    ) -> list[EmissionTest]:
        tests = self._by_cycle.get(cycle, ())
        return [t for t in tests if t not in choices.omitted and t is not mistake.omitted_test]

    @cached_property
    def test_fuels(self) -> list[str]:
        """The usual one for its model year first: 600.117(a)."""
        year = self.model_year or 0
        fuels = {
            t.calculation.owner.fuel for t in self.tests if isinstance(t.calculation, Calculation)
        }
        # An older fuel gives way to one whose year has come, and goes before one whose has not.
        starts = {fuel.name: fuel.usual_from or 0 for fuel in fuels}
        return sorted(starts, key=lambda name: (starts[name] > year, -starts[name], name))

    def _fuels_for(self, five_cycles: bool, other: bool) -> list[str]:
        """The fuel that covers the most of the needed cycles comes first."""
        needed = CYCLES.keys() if five_cycles else {side.cycle for side in SIDES}
        cycles = {f: {t.get("cycle") for t in self.tests if t.fuel == f} for f in self.test_fuels}
        fuels = self.test_fuels[::-1] if other else self.test_fuels
        return sorted(fuels, key=lambda fuel: -len(cycles[fuel] & needed))

    @cached_property
    def _by_cycle(self) -> dict[str | None, list[EmissionTest]]:
        found: dict[str | None, list[EmissionTest]] = defaultdict(list)
        for test in self.tests:
            found[test.get("cycle")].append(test)
        return found

    @cached_property
    def _doubts(self) -> dict[str | None, list[Obstacle]]:
        """For each cycle, the unusable cells that would say which of its tests count."""
        found: dict[str | None, list[Obstacle]] = defaultdict(list)
        for cycle, tests in self._by_cycle.items():
            if len(tests) > 1:
                cells = (test.row.fault(name) for test in tests for name in CHOOSING)
                found[cycle] += filter(None, cells)
        if self.tests:
            for test in self.strays:
                found[test.get("cycle")] += filter(None, [test.row.fault("vehicle_id")])
        return found

    def value(
        self,
        name: str,
        rate: Rate,
        choices: LawfulChoices,
        for_bags: bool,
        mistake: Mistake = NO_MISTAKE,
    ) -> Formula | None:
        """The mean of `values`, or None when there are none."""
        key = ("mean", name, rate, for_bags)
        return self._once(
            key, choices, mistake, lambda: self._mean(name, rate, choices, for_bags, mistake)
        )

    def _mean(
        self, name: str, rate: Rate, choices: LawfulChoices, for_bags: bool, mistake: Mistake
    ) -> Formula | None:
        values = self.values(name, rate, choices, for_bags, mistake)
        symbol = INPUTS[name].symbol.format(rate.symbol)
        if len(values) < 2:
            return attrs.evolve(values[0], symbol=symbol) if values else None
        formula = mean(mistake.averaged(rate.mean), values, f"{name} of {self.id}", symbol=symbol)
        return Figure(formula=formula, symbol=symbol, unit=rate.unit)

    def has_run(self, cycles: Iterable[str]) -> bool:
        return self._by_cycle.keys() >= set(cycles)

    @property
    def beyond_two_cycles(self) -> bool:
        """Whether anything shows that it was tested for the 5-cycle method."""
        stated = self.row is not None and self.row.get("method") != "derived"
        return stated or not self._by_cycle.keys() <= {side.cycle for side in SIDES}

    @remembered_property
    def samplings(self) -> list[str]:
        """The ways of taking its FTP bags that its data allows, the fullest first."""
        ways = {FOUR_BAGS: "ftp_bag4", THREE_BAGS: "ftp_bag1", TWO_BAGS: "ftp_bag12"}
        # Only its own row or a phase's can give a bag's CO2 or CREE.
        has_more = self.row or any(test.phases for test in self.tests)
        rates = RATES if has_more else (MPG,)
        whose = {USUAL_WAY, LawfulChoices(own_data=bool(self.comparisons))}
        found = [
            way
            for way, bag in ways.items()
            if any(self.values(bag, rate, each, for_bags=True) for rate in rates for each in whose)
        ]
        return found or [THREE_BAGS]

    def five_cycle(
        self,
        side: Side,
        rate: Rate,
        method: str,
        choices: LawfulChoices,
        mistake: Mistake = NO_MISTAKE,
    ) -> Formula:
        """Its city or highway value by one of the methods."""
        if choices.is_derived(side, method):
            if rate is CREE:
                return blocked(rules.NO_EQUATION, "600.210 derives mpg and CO2, but not CREE.")
            name = side.cycle
            tested = self.value(name, rate, choices, False, mistake)
            tested = tested or missing(INPUTS[name].column(rate))
            a = co2_per_gallon(self.fuel) if rate is CO2 else None
            year = mistake.coefficients or choices.year_of_coefficients(self.model_year)
            return choices.derived(side, year, tested, a)

        if self.model_year and self.model_year < min(COEFFICIENTS):
            return blocked(rules.NO_EQUATION, BEFORE_FIVE_CYCLES)

        def resolve(name: str) -> Formula:
            if name == "a":
                return co2_per_gallon(self.fuel)
            value = self.value(name, rate, choices, True, mistake)
            return value or missing(INPUTS[name].column(rate))

        sampling = choices.sampling if choices.sampling in self.samplings else self.samplings[0]
        forms = _FORMS[rate][sampling]
        highway = forms.modified_highway if method == "modified" else forms.highway
        form = forms.city if side is CITY else highway
        return self._once(form, choices, mistake, lambda: Binder(resolve).bind(form))
