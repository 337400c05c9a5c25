"""What is watched while the topics run, so that each choice of official results can be tried."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from .._engine.reliance import ClaimCell
from .._regulation.five_cycle.comparisons import SUPPOSITIONS


class Watched(Collection[ClaimCell]):
    """The claims of a submission, and every supposition about its official results."""

    def __init__(self, claims: Collection[ClaimCell]) -> None:
        self._claims = claims

    def __contains__(self, cell: object) -> bool:
        is_supposed = isinstance(cell, ClaimCell) and cell.column in SUPPOSITIONS
        return is_supposed or cell in self._claims

    def __iter__(self) -> Iterator[ClaimCell]:
        return iter(self._claims)

    def __len__(self) -> int:
        return len(self._claims)

    def __bool__(self) -> bool:
        return True
