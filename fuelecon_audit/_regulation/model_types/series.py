"""What is averaged from a subconfiguration up to a model type."""

from __future__ import annotations

from typing import NamedTuple

from ..._model.fuels import Fuel
from ..measures import Rate, Side


class Series(NamedTuple):
    """A side's 2-cycle value or, given a method, its 5-cycle value."""

    side: Side | None
    """None for the two cycles combined."""
    rate: Rate
    fuel: Fuel | None
    """Each fuel of a dual-fuel vehicle is averaged apart: 600.206-12(a)(4)."""
    method: str = ""

    @property
    def is_five_cycle(self) -> bool:
        return bool(self.method)

    @property
    def source(self) -> str:
        if self.side is None:
            return "combined"
        return self.side.name if self.is_five_cycle else self.side.cycle

    @property
    def title(self) -> str:
        source = self.source.upper() if self.side and not self.is_five_cycle else self.source
        return f"{source} {self.rate.title}"
