"""A fleet as the report shows it: its average against its standard, and its model types."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from ..._model.checks import Check
from ..._model.formulas import Fixed
from ..measures import MPG, Rate
from .checks import caveat_for
from .fleet import Fleet
from .quantities import OF_CARBON, OF_ECONOMY
from .targets import target_co2, target_mpg

_FOOTPRINTS = [Decimal(n) / 2 for n in range(72, 161)]


class Program(NamedTuple):
    """CAFE or CO2. Each point is a footprint, a value and a production."""

    title: str
    unit: str
    average: Decimal | None
    standard: Decimal | None
    credits: Decimal | None
    credit_unit: str
    note: str
    points: tuple[tuple[Decimal, Decimal, Decimal], ...]
    curve: tuple[tuple[Decimal, Decimal], ...]


class FleetExhibit(NamedTuple):
    name: str
    production: Decimal
    programs: tuple[Program, ...]


def program_of(fleet: Fleet, rate: Rate, checks: Iterable[Check], cars: bool) -> Program:
    """`cars` says that it covers more than the row's own category."""
    average, standard, credits, *_ = OF_ECONOMY if rate is MPG else OF_CARBON
    found = {check.trail.quantity: check.recomputed for check in checks}
    curve = target_mpg if rate is MPG else target_co2
    points = (
        (b.footprint.attempt(), fleet.value_of(b, rate).attempt(), b.count(rate))
        for b in fleet.members
        if not b.fault
    )
    line = ((x, curve(Fixed(number=x), fleet.year, fleet.truck).attempt()) for x in _FOOTPRINTS)
    return Program(
        "Fuel economy" if rate is MPG else "CO2, of all cars" if cars else "CO2",
        rate.unit,
        found.get(average),
        found.get(standard),
        found.get(credits),
        credits.unit,
        caveat_for(rate, fleet.year),
        tuple((x, y, n) for x, y, n in points if x and n and y is not None),
        tuple((x, y) for x, y in line if y),
    )
