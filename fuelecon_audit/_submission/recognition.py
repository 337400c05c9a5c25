"""Finding the header in a sheet, and telling which table it heads."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from .._model import rules
from .._model.results import Notice
from .._model.rows import Source
from .._model.text import key, listed, quoted, suggestion
from . import units
from .cells import BLANKS, as_text
from .headers import Heading, Layout, column_letter
from .sheets import Spanning

Line = Sequence[Any]

_ROWS_SEARCHED = 100
_ENOUGH_TO_MEAN_IT = 4
_OTHER_UNITS = ("l", "lbf", "hp", "gal")  # no input has them, but they show a row to be of units


class NoTableError(Exception):
    """A sheet holds no table that we know. `nearly` is the one that it was surely meant to be."""

    def __init__(self, why: str, nearly: Layout | None = None, blank: bool = False) -> None:
        self.why, self.nearly, self.blank = why, nearly, blank


def find_header(rows: Iterable[Line], layouts: Sequence[Layout]) -> tuple[Layout, list[str]]:
    """Consumes the rows up to and including the header."""
    nearest, closeness, blank = None, _ENOUGH_TO_MEAN_IT, True
    for cells in islice(rows, _ROWS_SEARCHED):
        headers = [as_text(cell) for cell in cells]
        blank = blank and not any(headers)
        if sum(bool(re.search(r"[^\W\d]", header)) for header in headers) < 2:
            continue
        matches = [(layout, layout.match(headers)) for layout in layouts]
        most = max(_figures(headings) for _, headings in matches)
        # EPA's layouts come first, and then the one that explains the most headers.
        for layout, headings in sorted(matches, key=lambda m: (not m[0].published, -len(m[1]))):
            lacking = layout.lacks(headings)
            # A table that lacks its id must not pass for another that has a few of its columns.
            if not lacking and (layout.published or _figures(headings) >= most - 1):
                return layout, headers
            if lacking and len(headings) >= closeness:
                why = (
                    f"it looks like a {layout.kind} table, but has no column "
                    f"{listed(lacking, 'or')}"
                )
                nearest, closeness = NoTableError(f"{why}. Add it", layout), len(headings) + 1
    raise nearest or NoTableError("no row of headers names a known table", blank=blank)


def _figures(headings: Iterable[Heading]) -> int:
    return sum(heading.column.kind == "number" for heading in headings)


def is_header(cells: Line, layouts: Sequence[Layout]) -> bool:
    try:
        return bool(find_header([cells], layouts))
    except NoTableError:
        return False


def units_in(row: Line, layout: Layout) -> list[str]:
    """Each column's unit if this is a row of units, and otherwise nothing."""
    cells = ["" if isinstance(cell, Spanning) else as_text(cell) for cell in row]
    filled = [cell for cell in cells if key(cell) and cell.lower() not in BLANKS]
    known = {*units.BY_KEY, *_OTHER_UNITS, *(key(c.unit) for c in layout.columns if c.unit)}

    def is_unit(cell: str) -> bool:
        quotient = all(key(part) in known for part in re.split(r"/\s*\d*", cell, maxsplit=1))
        return quotient or key(cell) in known or cell[0] + cell[-1] in ("()", "[]")

    count = sum(map(is_unit, filled))
    if not count or 2 * count < len(filled) or any(re.fullmatch(r"[\d.,]+", c) for c in filled):
        return []
    return [cell.strip("()[] ") if cell.lower() not in BLANKS else "" for cell in cells]


def header_notices(
    place: Source,
    layout: Layout,
    headers: Sequence[str],
    headings: Sequence[Heading],
    sample: Iterable[Line],
) -> Iterator[Notice]:
    for name, count in Counter(heading.column.name for heading in headings).items():
        if count > 1:
            labels = listed(h.label for h in headings if h.column.name == name)
            yield Notice(rules.READING, f"{place}: the columns {labels} all give {name}.")
    if layout.published:
        return
    used = {at for cells in sample for at, cell in enumerate(cells) if as_text(cell)}
    named = {at: header for at, header in enumerate(headers) if header}
    for at in sorted((named.keys() | used) - {heading.position for heading in headings}):
        problem = " has no header, and was not used."
        if at in named:
            problem = f": {quoted(named[at])} is not a column of {layout.kind}, and was not used."
            problem += _hint(named[at], layout)
        yield Notice(rules.UNKNOWN_COLUMN, f"{place}, column {column_letter(at)}{problem}")


def _hint(header: str, layout: Layout) -> str:
    """The nearest name or, failing that, a column that one of the header's words names."""
    words = (word for word in re.findall(r"\w+", header) if len(word) > 1)
    named = (heading.column.name for word in words for heading in layout.match([word]))
    names = [column.name for column in layout.columns]
    return suggestion(header, names) or suggestion(next(named, ""), names)
