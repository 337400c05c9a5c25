"""A list that a document shows only the start of."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, TypeVar

T = TypeVar("T")


class Capped(Generic[T]):
    """The start of a list, and how many were left out, which the page must then say."""

    def __init__(self, items: Iterable[T], most: int, total: int = 0) -> None:
        everything = list(items)
        self.shown, self.total = everything[:most], total or len(everything)
        self.left_out = self.total - len(self.shown)
