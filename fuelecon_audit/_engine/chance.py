"""Which mistakes give a reported value too exactly for that to be chance.

A wrong value is one of many that are as near to the right one: 28.6 for 26.8 is one of 36, and a
label of 25 for 26 is one of two. A mistake is named only if it could have given at most a tenth
of those, and all the mistakes that would be named are held to that same tenth. So if errors fall
either way, and large ones are no likelier than small, at most one in ten gets a cause by chance.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal

from .._model.checks import Status
from .._model.numbers import round_to
from .band import Band
from .causes import CAUSES, Candidate
from .difference import Difference, Ruling

LARGEST_SHARE = Decimal("0.1")

_Values = Mapping[Decimal, int]
"""Values that mistakes give, each with the number of values that it stands for."""


class WrongValues:
    """Those that might have been reported in place of the right one, to the same `digit`."""

    def __init__(self, d: Difference, ruling: Ruling, digit: Decimal) -> None:
        self._right, self._digit = d.recomputed, digit
        self._only = d.quantity.only if d.is_possible else frozenset()
        # A discrepancy could not have been in the band, so the band's values are not counted.
        self._passing = ruling.band
        if ruling.status is not Status.DISCREPANCY or ruling.unlawful:
            self._passing = Band(d.recomputed, d.recomputed, digit)

    def beyond_chance(self, candidates: Sequence[Candidate], reported: Decimal) -> set[str]:
        """Return the causes that may be named for the reported value, of those that give it."""
        reported = round_to(reported, self._digit)
        named: dict[Decimal, int] = {}
        found = set()
        for cause, own in self._by_cause(candidates).items():
            for value in sorted(own, key=lambda each: (self._distance(each), each)):
                if not self._are_rare(own, self._distance(value)):
                    continue
                together = named | {value: max(own[value], named.get(value, 0))}
                if all(self._are_rare(together, self._distance(each)) for each in together):
                    named = together
                    if value == reported:
                        found.add(cause)
        return found

    def _by_cause(self, candidates: Sequence[Candidate]) -> dict[str, dict[Decimal, int]]:
        """Return the wrong values that each cause gives. The simplest cause has the first turn."""
        given: dict[str, dict[Decimal, int]] = {cause: {} for cause in CAUSES}
        right = round_to(self._right, self._digit)
        for each in candidates:
            if each.value is None or each.value in self._passing:
                continue
            # A mistake that changes none of the reported digits gives no wrong value.
            if (value := round_to(each.value, self._digit)) != right:
                given[each.cause][value] = each.spread
        return given

    def _distance(self, value: Decimal) -> Decimal:
        return abs(value - self._right)

    def _are_rare(self, values: _Values, distance: Decimal) -> bool:
        given = sum(count for value, count in values.items() if self._distance(value) <= distance)
        return given <= LARGEST_SHARE * self._count_within(distance)

    def _count_within(self, distance: Decimal) -> Decimal:
        if self._only:
            return Decimal(sum(0 < self._distance(each) <= distance for each in self._only))
        reach, passing = distance + self._digit / 2, self._passing
        lowest = max(self._right - reach, passing.low - passing.step / 2)
        highest = min(self._right + reach, passing.high + passing.step / 2)
        return (2 * reach - (highest - lowest)) / self._digit
