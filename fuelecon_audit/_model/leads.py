"""A lead, which suggests a vehicle to test again, and the loads that most leads come from."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

_SPEED = 50  # mph, near the average of the highway test


class Lead(NamedTuple):
    """It is no finding, so it never changes the outcome and never appears in a letter."""

    id: str
    kind: str
    message: str
    manufacturer: str | None
    search: str
    """The words that find its values among the checks."""


class Leads(NamedTuple):
    strongest: list[Lead]
    left_out: int
    """How many weaker ones there are."""


class Load(NamedTuple):
    """How one test was loaded, and what it gave."""

    id: str
    manufacturer: str | None
    model: str | None
    model_year: int | None
    cycle: str | None
    test_weight: Decimal | None
    target: tuple[Decimal, Decimal, Decimal] | None
    mpg: Decimal | None

    @property
    def horsepower(self) -> Decimal | None:
        """What the target load takes at 50 mph."""
        if self.target is None:
            return None
        a, b, c = self.target
        return (a + b * _SPEED + c * _SPEED**2) * _SPEED / 375
