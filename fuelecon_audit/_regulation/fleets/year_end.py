"""Auditing every fleet of a submission, under both programs."""

from __future__ import annotations

from collections.abc import Iterator

from ..._engine.topics import Audit
from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.checks import Check, Notice
from ..._model.formulas import NOWHERE
from ..._model.rows import Obstacle
from ..measures import CREE, MPG, Rate
from .checks import FleetChecks, check_model_type
from .effects import add_effects
from .exhibit import FleetExhibit, program_of
from .fleet import Fleet
from .grouping import Fleets, Place
from .quantities import OF_CARBON, OF_ECONOMY
from .stated import at_odds


def check_year_end(audit: Audit) -> Iterator[Check | Notice | FleetExhibit]:
    fleets = audit[Fleets]
    for built in fleets.built:
        yield from check_model_type(built)
    yield from fleets.completeness()
    yield from at_odds(fleets.built)
    programs: dict[tuple[Place, Rate], Fleet] = {}
    for place, row in fleets.places:
        shown = []
        fault = row.unusable or row.lacks("model_year") or row.lacks("category")
        for rate, quantities in ((MPG, OF_ECONOMY), (CREE, OF_CARBON)):
            own = place.under(rate)
            stated = [each for each in quantities if each.column in row.values]
            if fault or (fleet := fleets.at(own)) is None:
                absent = Obstacle(rules.MISSING_INPUT, "", missing=f"production for {own.name}")
                for each in stated:
                    yield obstructed(
                        place.name, each, row, [fault or absent], None, row.get(each.column)
                    )
            elif stated or (own, rate) not in programs:
                programs[own, rate] = fleet
                checks = FleetChecks(place.name, row, fleet, rate).checks()
                yield from checks
                shown += [program_of(fleet, rate, checks, own != place)] if checks else []
        if shown and (fleet := fleets.at(place)):
            yield FleetExhibit(place.name, fleet.production(MPG).value(NOWHERE), tuple(shown))
    add_effects(audit.checks, programs)
