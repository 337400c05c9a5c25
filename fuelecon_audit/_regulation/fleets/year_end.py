"""Auditing every fleet of a submission, under both programs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, Impact, named
from ..._model.conclusion import Premise
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle, Row
from ..measures import MPG
from .checks import FleetChecks
from .completeness import completeness
from .coverage import coverage
from .credit_limits import credit_limits
from .effects import on_fleets
from .exhibit import FleetExhibit, ProgramExhibit
from .grouping import Fleets, Place
from .judging import judge_value
from .limits import fleet_limits, model_type_limits
from .model_types import FleetModelType
from .programs import CafeProgram, Co2Program, Program
from .quantities import CAFE_STANDARD, COUNTED
from .stated import implausible_values
from .targets import exchanged_limits

_PROGRAMS = (CafeProgram, Co2Program)


def check_year_end(audit: Audit) -> Iterator[object]:
    fleets = audit[Fleets]
    for model_type in fleets.model_types:
        yield from audit.judged(model_type.checks)
        yield from model_type.refusals.values()
    yield from filter(None, map(exchanged_limits, audit.submission.rows("target_curves")))
    report = audit[_Report]
    for place, row in fleets.places:
        yield from report.of_row(place, row)
    for program in report.programs.values():
        for member in program.fleet.members:
            audit.watch(partial(_counted, program, member))
    for model_type in fleets.model_types:
        yield from implausible_values(model_type)
        yield from model_type_limits(model_type)
    for place, row in fleets.places:
        yield from fleet_limits(place, row, fleets)
        yield from credit_limits(place, row, fleets)
        if place.year and place.category and (fleet := fleets.at(place)):
            yield from coverage(place, row, fleet)
    yield from completeness(fleets.model_types, audit.submission)


def fleet_effects(audit: Audit) -> Iterator[tuple[Check, Impact]]:
    titles = {program: own.title for (own, _), program in audit[_Report].programs.items()}
    return on_fleets(audit.checks, titles)


class _Report:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._fleets = fleets = audit[Fleets]
        self.programs: dict[tuple[Place, type[Program]], Program] = {}
        self._reported_on = {
            (place.under(kind.rate), kind)
            for place, row in fleets.places
            for kind in _PROGRAMS
            if _reported(kind, row)
        }

    def of_row(self, place: Place, row: Row) -> Iterator[object]:
        shown = []
        for kind in _PROGRAMS:
            own, reported = place.under(kind.rate), _reported(kind, row)
            fault = row.unusable or row.lacks("model_year") or row.lacks("category")
            fleet = None if fault else self._fleets.at(own)
            if fleet is None:
                absent = Obstacle(rules.MISSING_INPUT, "", missing=f"production for {own.title}")
                yield from (_unchecked(place, row, each, fault or absent) for each in reported)
            # Both rows of cars have one CO2 fleet, which stands with each that reports on it.
            elif reported or (own, kind) not in {*self._reported_on, *self.programs}:
                program = self.programs.setdefault((own, kind), kind(fleet))
                judge = FleetChecks(place, row, program, self._fleets)
                if checks := self._audit.judged(judge.checks):
                    shown.append(ProgramExhibit(program, checks, all_cars=own != place))
                    yield from checks
                    yield from shown[-1].shortfall(own.title)
        if shown and (fleet := self._fleets.at(place)):
            yield (exhibit := FleetExhibit(place.title, fleet, tuple(shown)))
            later = fleet.curves.displaced_by(MPG)
            if later and not any(c.trail.quantity is CAFE_STANDARD for c in exhibit.checks):
                yield Premise(
                    f"No fuel economy standard is given for model year {fleet.year}, because "
                    f"{later.citation} has replaced its curves. Give them in target_curves."
                )


def _counted(program: Program, member: FleetModelType) -> Iterator[Check]:
    if not member.fault and member.production(program.rate):
        yield judge_value(member.id, COUNTED[program.rate], member.row, program.terms(member))


def _reported(kind: type[Program], row: Row) -> list[Quantity]:
    return [each for each in kind.quantities if each.column in row.values]


def _unchecked(place: Place, row: Row, quantity: Quantity, why: Obstacle) -> Check:
    check = obstructed(place.name, quantity, row, [why], None, row.get(quantity.column))
    return named(check, place.title)
