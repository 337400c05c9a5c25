"""The rows of an earlier round's files that a resubmission has replaced or withdrawn."""

from __future__ import annotations

from functools import cached_property

import attrs

from .rows import Source


@attrs.frozen(slots=False)
class Superseded:
    """Those of one sheet, by their numbers."""

    file: str
    sheet: str | None
    replaced: tuple[int, ...] = ()
    withdrawn: tuple[int, ...] = ()
    whole: bool = False
    """Nothing on the sheet still counts, so neither do the columns that were not read."""
    transposed: bool = False
    """Its records are columns, so the numbers count columns."""

    @property
    def place(self) -> Source:
        return Source(self.file, self.sheet)

    @cached_property
    def numbers(self) -> frozenset[int]:
        return frozenset((*self.replaced, *self.withdrawn))
