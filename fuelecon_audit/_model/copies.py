"""The submitted sheets, as they may go back to the manufacturer."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import attrs

from .rows import Source


@attrs.frozen(kw_only=True)
class SheetCopy:
    """Each cell is where it was. Rows and columns count from 0."""

    place: Source
    name: str
    rows: Sequence[Sequence[object]]
    merges: Sequence[tuple[tuple[int, int], tuple[int, int]]]
    first_row: int
    """The number by which the audit knows its first row."""
    header_row: int
    is_transposed: bool
    removed: Collection[int]
    """The rows that were left empty or, where records are columns, the columns."""

    def holds(self, row: int, column: int) -> bool:
        return (column if self.is_transposed else row) not in self.removed


@attrs.frozen
class Copies:
    sheets: Sequence[SheetCopy]
    names: Mapping[Source, str]
    """How a sentence may name each file and each sheet, in front of the manufacturer."""
    left_out: Sequence[str]
    """What the audit could not read, and a copy cannot hold."""
