"""What became of each row of each file."""

from __future__ import annotations

from collections.abc import Iterable

import attrs

from .rows import Source


@attrs.define
class Skipped:
    """Neighboring rows that were left out for one reason."""

    source: Source
    last_row: int | None
    rows: int
    reason: str
    holds_numbers: bool
    """Then it is also a check with the status `not_checked`."""
    superseded: bool = False
    """A later round replaced or withdrew it."""

    @property
    def place(self) -> str:
        if self.last_row == self.source.row:
            return str(self.source)
        return f"{attrs.evolve(self.source, row=None)}, rows {self.source.row} to {self.last_row}"


@attrs.define
class Account:
    """Every row of one file that is not empty is counted once here."""

    file: str
    records: int = 0
    repeats: int = 0
    headers: int = 0
    """Titles and rows of units count as headers."""
    parts: list[Skipped] = attrs.field(factory=list)
    unknown_columns: list[tuple[Source, str]] = attrs.field(factory=list)
    """The place and the header of each that holds numbers. Each is also a check."""

    @property
    def skipped(self) -> int:
        return sum(part.rows for part in self.parts)

    @property
    def superseded(self) -> int:
        """How many of the skipped rows a later round replaced or withdrew."""
        return sum(part.rows for part in self.parts if part.superseded)

    @property
    def rows(self) -> int:
        return self.records + self.repeats + self.headers + self.skipped

    def skip(self, places: Iterable[tuple[Source, bool]], reason: str) -> None:
        """Leave out a run of rows, each with whether it holds numbers."""
        part = None
        for source, holds_numbers in places:
            if part is None:
                part = Skipped(source, source.row, 0, reason, False)
                self.parts.append(part)
            part.last_row, part.rows = source.row, part.rows + 1
            part.holds_numbers |= holds_numbers

    def skip_unread(self, source: Source, reason: str) -> None:
        """Leave out a column of numbers, or a file whose rows cannot be counted."""
        self.parts.append(Skipped(source, source.row, 0, reason, holds_numbers=True))
