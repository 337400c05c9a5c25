"""An item keeps its number for the whole case, so that a reply can cite it. None is used twice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeVar

import attrs

from .._model.checks import Check
from .._model.history import EarlierItem, NumberedItem
from .._model.items import Item, Kind, SettledItem
from .._model.keys import Key
from .._model.results import Options

AnyItem = TypeVar("AnyItem", bound=Item)

# A claim that goes beyond its limit becomes a problem, and is still the same item.
_SAME_ITEM = frozenset({Kind.PROBLEM, Kind.CLAIM})
_KEYS_TO_KNOW_IT_BY = 25
_HOW_SETTLED = {
    Kind.PROBLEM: "Corrected",
    Kind.CLAIM: "No longer claimed",
    Kind.GAP: "No longer needed",
    Kind.AMENDMENT: "No longer amended",
    Kind.CONFIRMATION: "No longer due",
}


class Numbers:
    """An item is known by the keys of its values. `reserved` are items numbered in this round."""

    def __init__(self, options: Options, reserved: Sequence[Item] = ()) -> None:
        self._earlier = {item.number: item for item in (*options.numbered, *options.previous_items)}
        self._earlier_number = {e.key: e.number for e in options.previous or () if e.number}
        self._earlier_number |= {key: item.number for item in options.numbered for key in item.keys}
        self._of_this_round = self._earlier.keys() - {i.number for i in options.previous_items}
        self._known = self._earlier | {item.number: as_numbered(item) for item in reserved}
        self._number_of = self._earlier_number | {
            each.key: item.number for item in reserved for each in item.subjects
        }
        # The gap that there was nothing to check has no values to be known by.
        gaps = (item for item in self._known.values() if item.kind == Kind.GAP)
        self._gap_titled = {(gap.manufacturer, gap.title): gap.number for gap in gaps}
        self._last = max(self._known, default=0)
        self._given: set[int] = set()
        # A problem whose root was amended keeps its number, though other findings of it remain.
        cured = options.changes.cured
        roots = (each for each in options.previous or () if each.leads and each.key in cured)
        self._kept_for = {each.number: each.key for each in roots}

    def numbered(self, item: AnyItem) -> AnyItem:
        free = (number for number in self._candidates(item) if number not in self._given)
        number = next(free, None)
        if number is None:
            number = self._last = self._last + 1
        self._given.add(number)
        return attrs.evolve(item, number=number)

    def _candidates(self, item: Item) -> Iterator[int]:
        if not self._known:
            return
        for each in item.subjects:
            earlier = self._known.get(self._number_of.get(each.key, 0))
            if earlier and _may_be_the_same(earlier, item) and self._is_free(earlier.number, item):
                yield earlier.number
        titled = self._gap_titled.get((item.manufacturer, item.title))
        if titled and item.kind is Kind.GAP and not item.subjects:
            yield titled

    def _is_free(self, number: int, item: Item) -> bool:
        root = self._kept_for.get(number)
        return root is None or any(each.key == root for each in item.subjects)

    def settled(self, items: Sequence[Item], checks: Sequence[Check]) -> Iterator[SettledItem]:
        """Yield each earlier item whose number none of these has taken."""
        gone = [item for number, item in self._earlier.items() if number not in self._given]
        if not gone:
            return
        item_of: dict[Key, Item] = {each.key: item for item in items for each in item.subjects}
        checks_of: dict[int, list[Check]] = defaultdict(list)
        for check in checks:
            if number := self._earlier_number.get(check.key):
                checks_of[number].append(check)
        for earlier in gone:
            own, kind = checks_of[earlier.number], Kind(earlier.kind)
            now_in = (item_of[check.key] for check in own if check.key in item_of)
            heir = next((item for item in now_in if _may_be_the_same(earlier, item)), None)
            how = _HOW_SETTLED[kind]
            if heir:
                how = f"Now part of item {heir.number}"
            elif earlier.number in self._of_this_round:
                how = "No longer raised"
            elif earlier.number in self._kept_for and kind is Kind.PROBLEM:
                how = "Settled by an accepted amendment"
            free = tuple(check for check in own if check.key not in item_of)
            yield SettledItem(
                earlier.number, earlier.title, free, how, earlier.manufacturer, kind=kind
            )


def as_numbered(item: Item) -> NumberedItem:
    keys = [each.key for each in item.subjects[:_KEYS_TO_KNOW_IT_BY]]
    return NumberedItem(
        number=item.number,
        kind=item.kind,
        title=item.title,
        manufacturer=item.manufacturer,
        keys=keys,
    )


def _may_be_the_same(earlier: EarlierItem, item: Item) -> bool:
    return earlier.kind == item.kind or {earlier.kind, item.kind} == _SAME_ITEM
