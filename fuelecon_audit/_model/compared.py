"""What 600.008 compares for one vehicle and cycle, as every output shows it."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

import attrs


class Measured(NamedTuple):
    """One test, or the average of several."""

    name: str
    mpg: Decimal | None
    co2: Decimal | None
    mpg_percent: Decimal | None = None
    """How far it lies from the manufacturer's average."""
    co2_percent: Decimal | None = None
    differs: str = ""
    """Its fuel, weight and road load, where they are not the manufacturer's."""
    ruling: str = ""
    """`official`, `disparate` or blank."""


@attrs.frozen(kw_only=True, eq=False)
class Compared:
    vehicle: str
    cycle: str
    """As a document names it."""
    own: Measured
    agency: tuple[Measured, ...]
    official: Measured | None
    is_rejected: bool
    """The vehicle is, under 600.008(a)(2)(v)."""
    results: str
    """Sentences that set each of the agency's tests beside the manufacturer's average."""
    standing: str
    """Sentences on what has been decided, or is still to be."""
    choices: tuple[str, ...]
    """Until it is decided, a sentence on what each choice would do."""
    effect: str
    """Afterward, what the vehicle's official results do to its labels, taxes and fleets."""

    @property
    def title(self) -> str:
        return f"{self.vehicle}, {self.cycle}" if self.cycle else self.vehicle
