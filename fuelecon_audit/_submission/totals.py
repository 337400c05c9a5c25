"""Telling a row of totals from a record."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import accumulate

from .._model.columns import Count
from .._model.rows import Row
from .headers import Heading, Layout

_WORDS = frozenset(
    case(word) + colon
    for word in ("total", "totals", "grand total", "subtotal", "sum", "average", "mean")
    for case in (str.lower, str.upper, str.title, str.capitalize)
    for colon in ("", ":")
)
_PHRASE = re.compile(r"(?i)\b(sub-?)?totals?\b|^(sum|all( models| model types)?):?$").search
_MOST_ADDED = 20_000


class Totals:
    def __init__(self, layout: Layout, headings: Sequence[Heading]) -> None:
        self._layout, self._first = layout, headings[0].column.name
        self._counts = [each.column.name for each in headings if isinstance(each.column, Count)]

    def may_be(self, values: Mapping[str, object]) -> bool:
        """A quick look, which nearly every record passes."""
        return values.get(self._first) in _WORDS or bool(self._counts and _phrase(values))

    def adds_up(self, row: Row, above: Sequence[Row]) -> bool:
        """Whether its count is the sum of the rows just above, and it is named so or not at all."""
        name = next((each for each in self._counts if row.get(each)), None)
        if name is None or not isinstance(row.values[name], Decimal):
            return False
        is_named = bool(_phrase(row.values))
        ids = ("model_type", "base_level", "test_id")
        if not is_named and any(each in row.values for each in ids):
            return False
        sums = list(accumulate(each.get(name) or 0 for each in above[:-_MOST_ADDED:-1]))
        return row.values[name] in (sums if is_named else sums[1:])

    def word_of(self, row: Row, first_cell: str) -> str:
        """Return the word that calls it a total, unless it has the inputs of a record."""
        values = row.values
        if first_cell in _WORDS and sum(isinstance(cell, str) for cell in values.values()) < 2:
            return first_cell
        numbers = {name for name, cell in values.items() if isinstance(cell, Decimal)}
        is_bare = numbers <= set(self._counts) and self._layout.summed
        return _phrase(values) if self._counts and (is_bare or self._layout.lacks(values)) else ""


def has_other_figures(total: Row) -> bool:
    """Whether it gives more than counts, such as an average, which nothing checks."""
    others = (
        cell
        for name, cell in total.values.items()
        if not isinstance(total.table.columns.get(name), Count)
    )
    return any(isinstance(cell, Decimal) for cell in others)


def _phrase(values: Mapping[str, object]) -> str:
    cells = (getattr(cell, "cell", cell) for name, cell in values.items() if name != "comment")
    return next((cell for cell in cells if isinstance(cell, str) and _PHRASE(cell)), "")
