"""How a manufacturer's results run against the agency's: 40 CFR 600.008(d). It is no verdict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .._model.items import ComparisonItem
from .._model.numbers import TENTH, round_to


class Correlation(NamedTuple):
    manufacturer: str
    cycle: str
    percents: list[Decimal]
    """For each of the agency's tests, how far its mpg lies from the manufacturer's average."""

    @property
    def mean(self) -> Decimal:
        return round_to(sum(self.percents, Decimal(0)) / len(self.percents), TENTH)


def correlations(items: Iterable[ComparisonItem]) -> list[Correlation]:
    found: dict[tuple[str, str], list[Decimal]] = defaultdict(list)
    for item in items:
        percents = (test.mpg_percent for test in item.compared.agency)
        found[item.manufacturer or "", item.compared.cycle] += (
            p for p in percents if p is not None
        )
    return [Correlation(*key, percents) for key, percents in sorted(found.items()) if percents]
