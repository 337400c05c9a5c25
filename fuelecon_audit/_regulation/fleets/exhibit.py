"""A fleet as the report shows it: its average against its standard, and its model types."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from ..._model.checks import Check
from ..._model.formulas import Fixed
from ..measures import MPG
from .judging import caveat_for
from .programs import Program
from .targets import Curves

_FOOTPRINTS = [Decimal(n) / 2 for n in range(72, 161)]


class ProgramExhibit(NamedTuple):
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
    programs: tuple[ProgramExhibit, ...]


def exhibit_of(program: Program, checks: Iterable[Check], all_cars: bool) -> ProgramExhibit:
    """`all_cars` says that it covers more than the row's own category."""
    fleet, rate = program.fleet, program.rate
    average, standard, credits, *_ = program.quantities
    found = {check.trail.quantity: check.recomputed for check in checks}
    points = (
        (member.footprint.area.attempt(), program.terms(member).attempt(), member.production(rate))
        for member in fleet.members
        if not member.fault
    )
    curves = Curves(fleet.year, fleet.is_truck)
    line = ((area, curves.target(rate, Fixed(number=area)).attempt()) for area in _FOOTPRINTS)
    title = "Fuel economy" if rate is MPG else "CO2"
    return ProgramExhibit(
        f"{title}, of all cars" if all_cars else title,
        rate.unit,
        found.get(average),
        found.get(standard),
        found.get(credits),
        credits.unit,
        caveat_for(rate, fleet.year),
        tuple((x, y, n) for x, y, n in points if x and n and y is not None),
        tuple((x, y) for x, y in line if y),
    )
