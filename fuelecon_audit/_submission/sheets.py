"""What every file format is turned into: rows of cells, with no meaning yet."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import attrs

Line = Sequence[Any]
"""A row's cells. A blank is "". Others are text, numbers, dates, or one of the records below."""

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and the column of a merged cell's first corner, and of its last, from 0."""

HELP_SHEET, MARKS_SHEET = "About this template", "About these marks"


class Unreadable(NamedTuple):
    """A cell that the file itself shows to be unusable."""

    problem: str


class Spanning(NamedTuple):
    """A workbook's cell that is merged over several rows. Each of them holds it."""

    value: object


class Across(str):
    """A further column of a merged cell. It is blank as data, and holds `text` in a header."""

    __slots__ = ("text",)
    text: str


class Formatted(NamedTuple):
    """A workbook's number whose format adds meaning: 007, 0.070 or 10%."""

    number: Decimal
    shown: str


@attrs.define
class Sheet:
    file: str
    name: str | None
    rows: Iterable[Line]
    first_row: int = 1
    """0 where the first row is no row of the file, but the keys of its records."""
    separator: str | None = None
    """Only for delimited text, where a row's length means something."""
    ends_mid_line: bool = False
    nested: Collection[int] = ()
    """The positions at which some record holds a list or an object."""
    show_places: Callable[[Collection[int] | None], None] | None = None
    """Gives the numbers at these positions, or at all, the trailing zeros that their formats show.

    Only an id or a standard needs them, and most numbers have such a format.
    """
    transposed: bool = False
    hidden: str = ""
    """How it is hidden, if it is."""
    hidden_rows: Collection[int] = ()
    """Those that are hidden or filtered out, from 0."""
    merges: Sequence[Merge] = ()
    unusable_rows: Mapping[int, str] = attrs.field(factory=dict)
    """In a marked workbook: what was wrong with each row that a sheet cannot show to be so."""


def error_cell(text: str = "") -> Unreadable:
    return Unreadable(f"{text or 'the cell'} is a spreadsheet error. Correct the formula.")
