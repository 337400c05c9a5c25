"""A list that a document shows only the start of, or that the app shows a page at a time."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Generic, TypeVar

T = TypeVar("T")


class Capped(Generic[T]):
    """The start of a list, and how many were left out, which the page must then say."""

    def __init__(self, items: Iterable[T], most: int, total: int = 0) -> None:
        everything = list(items)
        self.shown, self.total = everything[:most], total or len(everything)
        self.left_out = self.total - len(self.shown)


class Paged(Generic[T]):
    """A page that is asked for beyond either end is the one at that end."""

    def __init__(self, items: Iterable[T], size: int, number: int) -> None:
        everything = list(items)
        self.total, self.pages = len(everything), max(math.ceil(len(everything) / size), 1)
        self.number = min(max(number, 1), self.pages)
        start = (self.number - 1) * size
        self.shown = everything[start : start + size]
        self.first, self.last = start + 1, start + len(self.shown)
