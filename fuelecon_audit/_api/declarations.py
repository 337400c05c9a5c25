"""What is wrong with a fuel's declarations, which no equation would show until a label did."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

from .._host.registry import Registry
from .._model.columns import POLLUTANTS
from .._model.fuels import Fuel
from .._regulation.emission_tests.record import EmissionTest
from .._regulation.emission_tests.table import CYCLES

_MOST_APART = Decimal("0.15")


def contradictions(fuel: Fuel, registry: Registry) -> Iterator[str]:
    yield from _of_columns(fuel)
    if fuel.approval and fuel.approval.first_model_year > fuel.approval.last_model_year:
        yield "Its approval ends before it begins."
    if fuel.label_fuel and not registry.owner(fuel.label_fuel):
        yield f"Its label_fuel is {fuel.label_fuel}, which no plugin declares."
    if (fuel.usual_from or fuel.carryover_ratio) and not fuel.label_fuel:
        yield "usual_from and carryover_ratio have no meaning without a label_fuel."
    if fuel.label_factor is not None and not 0 < fuel.label_factor <= 1:
        yield f"Its label_factor is {fuel.label_factor}. It must be a fraction, such as 0.7."
    if fuel.co2_per_gallon is not None and fuel.co2_per_gallon < 0:
        yield "Its co2_per_gallon is negative."
    if fuel.metering and (fuel.metering.unit not in ("kWh", "kg") or fuel.metering.per_gallon <= 0):
        yield 'Its metering must be in "kWh" or "kg", with a positive amount per gallon.'
    if fuel.reference and fuel is not registry.reference_fuel:
        yield "Another fuel is the reference for ratings. Remove reference=True."
    for name in {*fuel.stand_in_factors, *fuel.stand_in_factors.values()} - {*fuel.pollutants}:
        yield f"Its stand_in_factors name {name}, which is not one of its pollutants."
    for cycle in {cycle for each in fuel.specifications for cycle in each.cycles} - CYCLES.keys():
        yield f"A specification is for the cycle {cycle}. Use one of {', '.join(CYCLES)}."


def _of_columns(fuel: Fuel) -> Iterator[str]:
    columns = POLLUTANTS | {column.name: column for column in fuel.columns}
    for column in fuel.columns:
        if column.minimum is not None and not column.allows(column.minimum):
            yield f"The column {column.name} has a minimum above its maximum."
        if any(step is not None and step <= 0 for step in (column.step, column.usual_step)):
            yield f"The column {column.name} has a step that is not positive."
    for screen in fuel.screens:
        own = columns.get(screen.name)
        if own is None:
            yield f"It has a screen for {screen.name}, but no such column."
        elif not (own.allows(screen.low) and own.allows(screen.high)):
            yield f"The screen for {screen.name} reaches beyond the limits of its column."


def at_odds_with_tests(fuel: Fuel, tests: Sequence[EmissionTest]) -> Iterator[str]:
    for test in tests:
        co2, mpg = test.get("co2"), test.mpg
        if fuel.no_tailpipe and co2:
            yield f"It declares no_tailpipe, but the known answer {test.id} emits CO2."
        declared = fuel.co2_per_gallon
        if declared and co2 and mpg and abs(co2 * mpg / declared - 1) > _MOST_APART:
            yield (
                f"Its co2_per_gallon is {declared}, but the known answer {test.id} emits "
                f"{round(co2 * mpg)} g a gallon."
            )
