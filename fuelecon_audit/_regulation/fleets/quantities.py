"""What is checked of a model type's production, and of a fleet."""

from __future__ import annotations

from functools import partial

import attrs

from ..._model.numbers import ONE, TENTH
from ..._model.quantities import Measure, Quantity, Stake
from ..labels.codes import TOO_FEW_TESTS
from ..measures import CREE, MPG, SIDES
from . import codes

_value = partial(Quantity, code=codes.FLEET_DIFFERS, stake=Stake.FLEET)
_stated = partial(_value, cross_check=True)
_standard = partial(_value, is_standard=True)
_footprint = partial(_value, is_dimension=True)
_AREA = Measure("ft2", 1)

FOOTPRINT = _footprint("footprint", "footprint", _AREA)
STATED_FOOTPRINT = _footprint("stated_footprint", "stated footprint", _AREA, column="footprint")
TARGET_MPG = _standard("target_mpg", "fuel economy target", Measure("mpg", -1))
TARGET_CO2 = _standard("target_co2", "CO2 target", Measure("g/mi", 1))
TARGETS = {MPG: TARGET_MPG, CREE: TARGET_CO2}
OF_A_ROW = (FOOTPRINT, TARGET_MPG, TARGET_CO2)
BY_EPA = {q: _value(f"epa_{q.name}", f"{q.title} by EPA", Measure(q.unit)) for q in OF_A_ROW}

STATED = {
    MPG: _stated(
        "two_cycle_mpg", "fuel economy in the fleet", MPG, column="two_cycle_mpg", coarsest=TENTH
    ),
    CREE: _stated("combined_cree", "CREE in the fleet", CREE, column="combined_cree", coarsest=ONE),
}
# These may be stated too. Tests come first, and a difference has no check of its own.
STATED_ON_SECOND_FUEL = {
    rate: attrs.evolve(
        own,
        name=f"alt_{rate.name}",
        title=f"{rate.title} on the second fuel",
        column=f"alt_{rate.name}",
    )
    for rate, own in STATED.items()
}
STATED_SIDES = {side: attrs.evolve(STATED[MPG], column=f"{side.cycle}_mpg") for side in SIDES}
COUNTED = {
    MPG: Quantity("counted_mpg", "mpg that counts in the CAFE", MPG),
    CREE: Quantity("counted_cree", "CREE that counts in the fleet's average", CREE),
}
"""A model type's own term, where a claim's effect shows though the average's rounding hides it."""
STEPS = {MPG: TENTH, CREE: ONE}
"""What a model type's value, an average and a standard are rounded to: 600.510-12(a) and (b)."""
PRODUCTION = Quantity("production", "production", column="production", cross_check=True)

CAFE = _value("cafe", "average fuel economy (CAFE)", MPG)
CAFE_STANDARD = _standard("cafe_standard", "fuel economy standard", TARGET_MPG.measure)
CAFE_CREDITS = _value("cafe_credits", "CAFE credits", Measure("credits", 1))
FLEET_CREE = _value("fleet_cree", "average CREE", CREE)
CO2_STANDARD = _standard("co2_standard", "CO2 standard", TARGET_CO2.measure)
CO2_CREDITS = _value("co2_credits", "CO2 credits from the average", Measure("megagrams", 1))
TOTAL_CREDITS = _value("total_co2_credits", "CO2 credits of all kinds", CO2_CREDITS.measure)
COVERAGE = Quantity(
    "coverage", "test coverage", Measure("%"), code=TOO_FEW_TESTS, stake=Stake.FLEET,
    cross_check=True, since="0.3.0", column="category",
)  # fmt: skip
CATEGORY = Quantity("category", "category", column="category", stake=Stake.FLEET, since="0.3.0")
OF_ECONOMY = (CAFE, CAFE_STANDARD, CAFE_CREDITS)
OF_CARBON = (FLEET_CREE, CO2_STANDARD, CO2_CREDITS, TOTAL_CREDITS)

ALL = (
    *OF_A_ROW, STATED_FOOTPRINT, *BY_EPA.values(), *STATED.values(), PRODUCTION,
    *OF_ECONOMY, *OF_CARBON, COVERAGE, CATEGORY, *STATED_ON_SECOND_FUEL.values(),
)  # fmt: skip
