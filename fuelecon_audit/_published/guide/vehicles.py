"""Which vehicle of the Guide a check is about, and where it comes in that one's calculation."""

from __future__ import annotations

from ..._model.checks import Check
from ..._regulation.labels.quantities import (
    COMPARISONS,
    COMPOSITE,
    GUZZLER_MPG,
    PRINTED_CO2,
    RANGE,
    TOTAL_RANGE,
    UTILITY,
)
from ..._regulation.measures import SIDES
from .quantities import BY_UNIT, ECONOMY, GUZZLER_MARK

# We add these two to the cells of each entry.
VEHICLE = "guide_vehicle"
"""Is the same on all of a vehicle's rows and fuels."""
PART = "guide_part"
"""The name of its second fuel, or `BOTH_MODES`. The first fuel has none."""
BOTH_MODES = "composite"

_IN_ORDER = (
    *(
        stage[side]
        for stages in zip(ECONOMY, *BY_UNIT.values(), strict=True)
        for sides in (SIDES, [None])
        for stage in stages
        for side in sides
    ),
    *PRINTED_CO2.values(),
    GUZZLER_MPG,
    GUZZLER_MARK,
    *RANGE.values(),
    TOTAL_RANGE,
    *UTILITY.values(),
    *COMPOSITE.values(),
    *COMPARISONS,
)
_PLACES = {quantity.name: place for place, quantity in enumerate(_IN_ORDER)}


def vehicle_of(check: Check) -> str | None:
    """None for a check that is not of the Guide."""
    vehicle: str | None = check.trail.row.get(VEHICLE)
    return vehicle


def part_of(check: Check) -> str:
    return check.trail.row.get(PART) or ""


def place_in_calculation(check: Check) -> tuple[int, str, int]:
    """Sorts each value after those that it is calculated from."""
    place, part = _PLACES[check.quantity], part_of(check)
    # A composite CO2 has the quantity of any other, and comes after the composite MPGe.
    earliest = _PLACES[COMPOSITE[None].name] if part == BOTH_MODES else 0
    return max(place, earliest), part, place


def title_of_column(check: Check) -> str:
    """Return the quantity's title, with what tells it from the first fuel's."""
    title, part = check.trail.quantity.title, part_of(check)
    if part == BOTH_MODES:
        return title if check.trail.quantity in COMPOSITE.values() else f"{part} {title}"
    return f"{title} on {part.replace('_', ' ')}" if part else title
