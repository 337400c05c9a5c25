"""Auditing every fleet of a submission, under both programs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..._engine.topics import Audit
from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.checks import Check, Notice
from ..._model.numbers import ZERO
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..measures import MPG
from .checks import FleetChecks
from .completeness import completeness
from .effects import add_effects
from .exhibit import FleetExhibit, exhibit_of
from .grouping import Fleets, Place
from .programs import CafeProgram, Co2Program, Program
from .stated import at_odds

_PROGRAMS = (CafeProgram, Co2Program)


def check_year_end(audit: Audit) -> Iterator[Check | Notice | FleetExhibit]:
    fleets = audit[Fleets]
    for model_type in fleets.model_types:
        yield from model_type.checks()
    yield from completeness(fleets.model_types, audit.submission)
    yield from at_odds(fleets.model_types)
    programs: dict[tuple[Place, type[Program]], Program] = {}
    reporting = {
        (place.under(kind.rate), kind)
        for place, row in fleets.places
        for kind in _PROGRAMS
        if _reported(kind, row)
    }
    for place, row in fleets.places:
        shown = []
        for kind in _PROGRAMS:
            own = place.under(kind.rate)
            reported = _reported(kind, row)
            fault = row.unusable or row.lacks("model_year") or row.lacks("category")
            fleet = None if fault else fleets.at(own)
            if fleet is None:
                absent = Obstacle(rules.MISSING_INPUT, "", missing=f"production for {own.name}")
                yield from _unchecked(place, row, reported, fault or absent)
            # Both rows of cars have one CO2 fleet, which stands with each that reports on it.
            elif reported or (own, kind) not in {*reporting, *programs}:
                program = programs.setdefault((own, kind), kind(fleet))
                if checks := FleetChecks(place.name, row, program).checks():
                    yield from checks
                    shown.append(exhibit_of(program, checks, all_cars=own != place))
        if shown and (fleet := fleets.at(place)):
            yield FleetExhibit(
                place.name,
                sum((each.production(MPG) for each in fleet.members), ZERO),
                tuple(shown),
            )
    add_effects(audit.checks, {program: own.name for (own, _), program in programs.items()})


def _reported(kind: type[Program], row: Row) -> list[Quantity]:
    return [each for each in kind.quantities if each.column in row.values]


def _unchecked(
    place: Place, row: Row, reported: Iterable[Quantity], why: Obstacle
) -> Iterator[Check]:
    for quantity in reported:
        yield obstructed(place.name, quantity, row, [why], None, row.get(quantity.column))
