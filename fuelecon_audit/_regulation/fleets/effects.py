"""What correcting a test or a model type does to its fleet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping

import attrs

from ..._model.checks import Check, Impact, Status
from ..._model.formulas import NOWHERE, Formula
from ..._model.numbers import ZERO
from ..._model.text import listed
from ..emission_tests.quantities import TEST_CREE, TEST_MPG
from ..emission_tests.record import EmissionTest
from ..measures import CREE, MPG, Rate
from .fleet import Fleet
from .grouping import Place
from .model_types import USUAL, Built, Way
from .quantities import FOOTPRINT, STATED, STATED_FOOTPRINT, TARGET_CO2, TARGET_MPG

# Each effect costs a calculation of the whole fleet, so only the largest errors get one.
_MOST = 40
_UNKNOWN = "Its effect on the fleet was not worked out, because larger errors came first."
_RATES = {
    MPG: (TEST_MPG, STATED[MPG], TARGET_MPG, FOOTPRINT, STATED_FOOTPRINT),
    CREE: (TEST_CREE, STATED[CREE], TARGET_CO2, FOOTPRINT, STATED_FOOTPRINT),
}


def add_effects(checks: list[Check], fleets: Mapping[tuple[Place, Rate], Fleet]) -> None:
    """Revise, in place, each discrepancy that a fleet rests on."""
    holding: dict[object, list[tuple[Place, Rate, Built]]] = defaultdict(list)
    wrong = [at for at, check in enumerate(checks) if check.status is Status.DISCREPANCY]
    subjects = {_subject(checks[at]) for at in wrong}
    for (place, rate), fleet in fleets.items() if wrong else ():
        for built in fleet.members:
            for subject in subjects.intersection((built.row, *built.tests)):
                holding[subject].append((place, rate, built))
    wrong = [at for at in wrong if _subject(checks[at]) in holding]
    wrong.sort(key=lambda at: -abs(checks[at].difference_percent or ZERO))
    for rank, at in enumerate(wrong):
        check, subject = checks[at], _subject(checks[at])
        ways = {
            (place, rate): Way(tests=frozenset({subject}))
            if isinstance(subject, EmissionTest)
            else Way(stated=frozenset({built}))
            for place, rate, built in holding[subject]
            if check.trail.quantity in _RATES[rate]
        }
        effects = (_effect(*key, fleets[key], way) for key, way in ways.items())
        on_fleets = " ".join(filter(None, effects)) if rank < _MOST else ""
        if text := _UNKNOWN if ways and rank >= _MOST else on_fleets:
            before = check.impact or Impact(False, "")
            impact = Impact(before.changes_label, f"{before.message} {text}".strip(), on_fleets)
            checks[at] = attrs.evolve(check, impact=impact)


def _subject(check: Check) -> object:
    scope = check.trail.scope
    return scope if isinstance(scope, EmissionTest) else check.trail.row


def _effect(place: Place, rate: Rate, fleet: Fleet, filed: Way) -> str:
    def average(way: Way) -> Formula:
        whole = fleet.average(rate, way)
        return fleet.unadjusted(way) if whole.facts(NOWHERE).assumed else whole

    values: dict[str, Callable[[Way], Formula]] = {
        "CAFE" if rate is MPG else "average CREE": average,
        f"{'CAFE' if rate is MPG else 'CO2'} standard": lambda way: fleet.standard(rate, way),
        "credits": lambda way: fleet.credits(rate, way, average(way)),
    }
    changes, known = [], []
    for title, value in values.items():
        before, after = (value(way).attempt() for way in (filed, USUAL))
        if before is not None and after is not None:
            known.append(f"its {title} at {after:,}")
            if before != after:
                unit = "" if title == "credits" and rate is MPG else f" {value(USUAL).unit}"
                changes.append(f"its {title} from {before:,} to {after:,}{unit}")
    if changes:
        return f"In the fleet {place.name}, correcting it changes {listed(changes)}."
    return f"In the fleet {place.name}, correcting it leaves {listed(known)}." if known else ""
