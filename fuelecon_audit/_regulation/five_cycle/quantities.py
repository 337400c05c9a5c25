"""What is checked of a vehicle."""

from __future__ import annotations

from typing import NamedTuple

import attrs

from ..._model.formulas import Formula, apply, missing
from ..._model.numbers import ONE, TENTH
from ..._model.quantities import Calculated, Quantity, Stake
from ..emission_tests.quantities import COMBINED_CREE, COMBINED_MPG
from ..measures import CITY, CO2, CREE, HIGHWAY, MPG, RATES, SIDES, Rate, Side
from . import codes
from .choices import LawfulChoices
from .inputs import INPUTS, Input
from .mistakes import NO_MISTAKE, Mistake
from .vehicle import Vehicle


class ByMethod(NamedTuple):
    """A vehicle, with the method and the choices by which its values are calculated."""

    vehicle: Vehicle
    method: str
    choices: LawfulChoices
    mistake: Mistake = NO_MISTAKE

    def five_cycle(self, side: Side, rate: Rate) -> Formula:
        return self.vehicle.five_cycle(side, rate, self.method, self.choices, self.mistake)


def _five_cycle(side: Side, rate: Rate, title: str) -> Calculated[ByMethod]:
    return Calculated(
        f"{side.name}_{rate.name}",
        title,
        rate,
        code=codes.LABEL_DIFFERS,
        coarsest=ONE,
        formula=lambda by: by.five_cycle(side, rate),
        opposite=lambda by: by.five_cycle(side.opposite, rate),
    )


CITY_MPG = _five_cycle(CITY, MPG, "city fuel economy")
HIGHWAY_MPG = _five_cycle(HIGHWAY, MPG, "highway fuel economy")
FIVE_CYCLE_VALUES = (
    CITY_MPG,
    HIGHWAY_MPG,
    _five_cycle(CITY, CO2, "5-cycle city CO2"),
    _five_cycle(HIGHWAY, CO2, "5-cycle highway CO2"),
    _five_cycle(CITY, CREE, "5-cycle city CREE"),
    _five_cycle(HIGHWAY, CREE, "5-cycle highway CREE"),
)


def _combined(stated: Quantity, rate: Rate) -> Calculated[ByMethod]:
    def formula(by: ByMethod) -> Formula:
        sides = (
            by.vehicle.value(side.cycle, rate, by.choices, for_bags=False, mistake=by.mistake)
            or missing(f"a test on the {side.cycle.upper()} cycle")
            for side in SIDES
        )
        return apply(by.mistake.averaged(rate.combined), *sides)

    return Calculated(
        stated.name, stated.title, rate, code=codes.LABEL_DIFFERS, coarsest=TENTH, formula=formula
    )


TWO_CYCLE_VALUES = (_combined(COMBINED_MPG, MPG), _combined(COMBINED_CREE, CREE))


def _stated_input(each: Input, rate: Rate) -> Calculated[ByMethod]:
    """An input on the vehicle's row stands in for its tests, so it must agree with them."""
    column = each.column(rate)

    def formula(by: ByMethod) -> Formula:
        choices = attrs.evolve(by.choices, tests_only=True)
        value = by.vehicle.value(each.name, rate, choices, for_bags=True, mistake=by.mistake)
        return value or missing(column)

    return Calculated(
        column,
        f"{rate.title} of {each.name}",
        rate,
        code=codes.LABEL_DIFFERS,
        coarsest=TENTH if rate is MPG else ONE,
        column=column,
        formula=formula,
    )


STATED_INPUTS = tuple(_stated_input(each, rate) for each in INPUTS.values() for rate in RATES)
LABEL_METHOD = Quantity("method", "label method", column="method", stake=Stake.LABEL)
