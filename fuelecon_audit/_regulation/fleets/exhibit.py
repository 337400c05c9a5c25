"""A fleet as the report shows it: its values against its standards, and its model types."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import attrs

from ..._model.checks import Check, Status
from ..._model.conclusion import Premise
from ..._model.formulas import Fixed
from ..._model.quantities import Quantity
from ..measures import CREE, MPG
from .fleet import Fleet
from .model_types import FleetModelType
from .programs import Program

_FOOTPRINTS = [Decimal(n) / 2 for n in range(72, 161)]


class Member(NamedTuple):
    """A model type as it counts under each program."""

    name: str
    production: Decimal
    footprint: Decimal | None
    mpg: Decimal | None
    target_mpg: Decimal | None
    cree: Decimal | None
    target_co2: Decimal | None


@attrs.frozen(eq=False)
class ProgramExhibit:
    """CAFE or CO2. `all_cars` says that it covers more than the row's own category."""

    program: Program
    checks: Sequence[Check]
    all_cars: bool

    @property
    def title(self) -> str:
        title = "Fuel economy" if self.program.rate is MPG else "CO2"
        return f"{title}, of all cars" if self.all_cars else title

    @property
    def unit(self) -> str:
        return self.program.rate.unit

    @property
    def note(self) -> str:
        return next(filter(None, (check.basis.later_law for check in self.checks)), "")

    @cached_property
    def _has_standard(self) -> bool:
        """Targets are shown only beside the standard that they make up."""
        return self._value(self.program.quantities[1]) is not None

    def target_of(self, member: FleetModelType) -> Decimal | None:
        return member.footprint.target(self.program.rate).attempt() if self._has_standard else None

    def _value(self, quantity: Quantity) -> Decimal | None:
        """Return the value that stands: as reported if that is lawful or only screened."""
        for check in self.checks:
            if check.trail.quantity is quantity:
                stands = check.status in (Status.PERMITTED, Status.PLAUSIBLE)
                return check.reported if stands else check.recomputed
        return None

    @cached_property
    def points(self) -> list[tuple[Decimal, Decimal, Decimal]]:
        """Each is a footprint, a value and a production."""
        program = self.program
        points = (
            (
                each.footprint.area.attempt(),
                program.terms(each).attempt(),
                each.production(program.rate),
            )
            for each in program.fleet.members
            if not each.fault
        )
        return [(x, y, n) for x, y, n in points if x and n and y is not None]

    @property
    def curve(self) -> list[tuple[Decimal, Decimal]]:
        curves, rate = self.program.fleet.curves, self.program.rate
        if not self._has_standard:
            return []
        line = ((area, curves.target(rate, Fixed(number=area)).attempt()) for area in _FOOTPRINTS)
        return [(x, y) for x, y in line if y]

    def shortfall(self, fleet: str) -> Iterator[Premise]:
        """It is no finding, since credits may cover it, but a reader must not miss it."""
        average, standard = map(self._value, self.program.quantities[:2])
        is_repealed = self.program.rate is CREE and self.program.fleet.curves.displaced_by(CREE)
        if average is None or standard is None or is_repealed:
            return
        if self.program.rate is MPG and average < standard:
            yield Premise(
                f"The {fleet} fall {standard - average} mpg short of their fuel economy standard: "
                f"{average} against {standard}.",
                is_news=True,
            )
        if self.program.rate is CREE and average > standard:
            yield Premise(
                f"The {fleet} exceed their CO2 standard by {average - standard} g/mi, before any "
                f"credits: {average} against {standard}.",
                is_news=True,
            )


@attrs.frozen(eq=False)
class FleetExhibit:
    name: str
    fleet: Fleet
    programs: Sequence[ProgramExhibit]

    @property
    def production(self) -> Decimal:
        return sum((each.production(MPG) for each in self.fleet.members), Decimal(0))

    @property
    def checks(self) -> list[Check]:
        return [check for each in self.programs for check in each.checks if not check.claim]

    def members(self, most: int) -> list[Member]:
        """Return those of the largest production."""
        shown = {each.program.rate: each for each in self.programs}
        sound = (member for member in self.fleet.members if not member.fault)
        found = []
        for member in sorted(sound, key=lambda each: -each.production(MPG))[:most]:
            values: list[Decimal | None] = []
            for own in map(shown.get, (MPG, CREE)):
                values.append(own.program.terms(member).attempt() if own else None)
                values.append(own.target_of(member) if own else None)
            area, built = member.footprint.area.attempt(), member.production(MPG)
            found.append(Member(member.id, built, area, *values))
        return found
