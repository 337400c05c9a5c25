"""Where a sheet's headers seem to stand, by its shape alone.

This only says which cells to offer for mapping. What is read is for the router to decide.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from .._model.text import key
from . import units
from .headers import Layout
from .named_values import count_lines_above, named_in
from .recognition import Recognizer, filled, holds_numbers, is_figure, texts_of, units_in
from .sheets import Line
from .stated_units import stated_unit

_LEAST_COLUMNS = 3  # two cells side by side are as likely a label and its value
_ANY_TABLE = Layout("", (), ())


class HeaderRows(NamedTuple):
    """Positions among the sheet's rows, from 0."""

    first: int
    last: int
    units: int | None = None

    @property
    def all(self) -> list[int]:
        return sorted({self.first, self.last, self.last if self.units is None else self.units})


def turned(rows: Sequence[Line]) -> list[Line]:
    return list(zip_longest(*rows, fillvalue=""))


def seeming_headers(rows: Sequence[Line], recognizer: Recognizer) -> Iterator[HeaderRows]:
    """Yield each row of words that stands over figures."""
    after_figures = False
    for at, cells in enumerate(rows):
        if _is_words(cells) and not units_in(cells, _ANY_TABLE):
            found = around(at, rows, recognizer)
            below = next(filter(filled, rows[max(found.all) + 1 :]), ())
            names = [key(text) for text in texts_of(cells) if key(text)]
            width = len(filled([*cells, *(rows[found.first] if found.first < at else ())]))
            # Among records, a row of words is one that lacks its figures, unless it is as full.
            least = len(filled(below)) if after_figures else len(filled(below)) / 2
            is_wide = width >= max(_LEAST_COLUMNS, least) and len(names) > 1
            if found.last == at and is_wide and holds_numbers(below):
                yield found
        after_figures = holds_numbers(cells)


def around(at: int, rows: Sequence[Line], recognizer: Recognizer) -> HeaderRows:
    """Return the header of which this row is a part, with its other row and its row of units."""
    first = last = at
    below = rows[at + 1] if at + 1 < len(rows) else ()
    if _is_words(below) and _has_groups(rows[at], below) and not units_in(below, _ANY_TABLE):
        last = at + 1
    elif at and _is_upper_row(rows[at - 1], rows[at], recognizer):
        first = at - 1
    beside = (each for each in (last + 1, first - 1) if 0 <= each < len(rows))
    return HeaderRows(first, last, next((n for n in beside if units_in(rows[n], _ANY_TABLE)), None))


def names_of(
    header: HeaderRows, rows: Sequence[Line], recognizer: Recognizer
) -> list[tuple[str, str]]:
    """Return the text by which to map each column, and what the other of two rows adds to it."""
    lower = texts_of(rows[header.last])
    if header.first == header.last:
        return [(text, "") for text in lower]
    upper = texts_of(rows[header.first])
    taken = [key(text) for text in (*upper, *lower)]
    names = []
    joined = recognizer.joined(rows[header.first], rows[header.last])
    for (text, beside), (above, below) in zip(
        joined, zip_longest(upper, lower, fillvalue=""), strict=True
    ):
        # The shortest that tells it from the others, which a later file is likeliest to share.
        is_unit = bool(above) and key(below) != "" and key(stated_unit(below)) == key(below)
        short, rest = (above, below) if is_unit else (below, beside)
        if key(short) and taken.count(key(short)) == 1 and not recognizer.mapping.has(text):
            text, beside = short, rest
        names.append((text, "" if beside in text else beside))
    return names


def runs_down(rows: Sequence[Line], recognizer: Recognizer) -> bool:
    """Whether the headers seem to stand in the first column, with a record in each other one."""
    table = [cells for cells in rows[count_lines_above(rows) :] if filled(cells)]
    edge = filled(next(filter(filled, turned(table)), ()))
    if (
        len(edge) < _LEAST_COLUMNS
        or any(map(is_figure, edge))
        or not any(map(holds_numbers, table))
    ):
        return False

    def known(cells: Line) -> int:
        """A lone letter is as likely a test's id as a coefficient's name."""
        return recognizer.names_in([text for text in filled(cells) if len(text) > 1])

    known_down, known_across = known(edge), max(map(known, table))
    if max(known_down, known_across) > 1 and known_down != known_across:
        return known_down > known_across
    # A row then holds one kind of value, and those of words are as full as those of figures.
    values = [[t for t in filled(cells)[1:] if key(t) not in units.BY_KEY] for cells in table]
    if any(len(set(map(is_figure, texts))) > 1 for texts in values):
        return False
    of_words = [texts for texts in values if texts and not is_figure(texts[0])]
    widest = max(map(len, values))
    repeats = bool(of_words) and len(set(of_words[0])) < len(of_words[0])
    is_second_full = sum(len(texts) == widest for texts in of_words) > 1
    return repeats or is_second_full or not any(seeming_headers(rows, recognizer))


def _is_words(cells: Line) -> bool:
    return bool(filled(cells)) and not any(map(is_figure, texts_of(cells)))


def _has_groups(upper: Line, lower: Line) -> bool:
    """Whether some lower cell has none of its own above it."""
    pairs = zip_longest(upper, lower, fillvalue="")
    return any(filled([below]) and not filled([above]) for above, below in pairs)


def _is_upper_row(upper: Line, lower: Line, recognizer: Recognizer) -> bool:
    if not (filled(upper[1:]) and _is_words(upper)) or units_in(upper, _ANY_TABLE):
        return False
    if not named_in(1, upper, recognizer.mapping):
        return True
    # A label stands at the table's left edge, and no header is left to it alone.
    starts = [next(at for at, text in enumerate(texts_of(row)) if text) for row in (upper, lower)]
    has_colon = any(":" in text for text in filled(upper))
    return not has_colon and starts[0] != starts[1]
