"""A credit in megagrams, as the grams a mile in which its cap is written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal as D

from ..._model.numbers import ONE, TENTH, ZERO, round_to
from ..._model.rows import Row
from ..columns import TRUCKS
from ..measures import MPG
from . import coefficients as dated
from .model_types import FleetModelType

Share = Callable[[FleetModelType], D]
"""Gives the part of a model type's miles that can earn the credit."""


def in_full(member: FleetModelType) -> D:
    return ONE


def megagrams_of(column: str, rows: Iterable[Row]) -> D:
    """The same amount on both rows of cars counts once."""
    amounts = {(row.get("category") == TRUCKS, row.get(column) or ZERO) for row in rows}
    return sum((amount for _, amount in amounts), ZERO)


def per_mile(
    column: str, rows: Iterable[Row], members: Sequence[FleetModelType], share: Share = in_full
) -> D | None:
    """Return None where the miles are not known, or there are none."""
    if any(member.fault for member in members):
        return None
    miles = ZERO
    for member in members:
        is_truck = member.elections.curves.is_truck
        lifetime = dated.TRUCK_LIFETIME_MILES if is_truck else dated.CAR_LIFETIME_MILES
        miles += member.production(MPG) * lifetime * share(member)
    return round_to(megagrams_of(column, rows) * 1_000_000 / miles, TENTH) if miles else None
