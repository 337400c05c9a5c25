"""Values of a label or a fleet that could not be true. The limits are ours, as for tests."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

from ..._engine.conditions import unmet
from ..._engine.topics import Audit
from ..._model.checks import Check
from ..._model.numbers import TENTH, round_to
from ..._model.rows import Cell
from ..columns import is_metered
from ..five_cycle.derived import derived
from ..five_cycle.litmus import Litmus
from ..labels.adjusted import adjusted, is_vehicle_specific
from ..labels.factors import USUAL_SPREAD
from ..labels.label import Label
from ..labels.screens import FROM_DERIVED
from ..measures import CITY, MPG, SIDES, Side
from .possible import too_high
from .quantities import POSSIBLE
from .relied import Relied

_LARGEST_FOOTPRINT = D(100)  # square feet
_MOST_TIMES_ITS_LITMUS_VEHICLE = 2


def check(audit: Audit) -> Iterator[Check]:
    relied = audit[Relied]
    for label in relied.labels:
        if finding := _of_label(label):
            yield unmet(POSSIBLE, label.id, Cell(label.row, "method"), finding)
    for member in relied.members:
        area, mpg = member.footprint.area.attempt(), member.value(MPG, member.fuel).attempt()
        if area and area > _LARGEST_FOOTPRINT:
            finding = f"Its footprint is {area} square feet, and our limit is {_LARGEST_FOOTPRINT}."
            yield unmet(POSSIBLE, member.id, Cell(member.row, "footprint"), finding)
        # A stated MPGe has a screen of its own.
        elif not (member.tests or is_metered(member.fuel)) and (high := too_high(mpg, None)):
            yield unmet(POSSIBLE, member.id, Cell(member.row, "two_cycle_mpg"), high)


def _of_label(label: Label) -> str:
    """Return what is beyond belief in the averages beneath it. Tests answer for themselves."""
    for side in SIDES:
        tested = label.two_cycle(side, MPG).attempt()
        if tested and not label.pool.tests and (finding := too_high(tested, label.fuel)):
            return finding
        is_its_own = label.method and is_vehicle_specific(label, side)
        if tested and is_its_own and (finding := _far_above_derived(label, side, tested)):
            return finding
    return _unlike_its_test_group(label)


def _far_above_derived(label: Label, side: Side, tested: D) -> str:
    own = adjusted(label, side, MPG).attempt()
    if label.fuel and label.fuel.label_factor:
        usual, margin = tested * label.fuel.label_factor, USUAL_SPREAD[1]
    else:
        usual = derived(side, label.model_year, label.two_cycle(side, MPG)).attempt() or tested
        margin = FROM_DERIVED[side][1]
    if own is None or own <= usual * (1 + margin):
        return ""
    return (
        f"Its 5-cycle {side.name} value is {round_to(own, TENTH)} mpg, where its two cycles "
        f"suggest {round_to(usual, TENTH)}. EPA's Guides show few that are {margin:.0%} higher."
    )


def _unlike_its_test_group(label: Label) -> str:
    if label.fuel is not None and not label.fuel.litmus_test:
        return ""
    group = label.row.get("test_group")
    result = label.audit[Litmus].binding(label.pool.vehicles, group, label.model_year)
    own = label.two_cycle(CITY, MPG).attempt()
    theirs = result and result.vehicle.value(CITY.cycle, MPG, label.choices, for_bags=False)
    if result is None or own is None or theirs is None or not (mpg := theirs.attempt()):
        return ""
    if own <= _MOST_TIMES_ITS_LITMUS_VEHICLE * mpg:
        return ""
    return (
        f"Its FTP gives {round_to(own, TENTH)} mpg, and that of {result.vehicle.id}, in its test "
        f"group, only {round_to(mpg, TENTH)}."
    )
