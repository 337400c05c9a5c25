"""The marked workbook: a key, and then a copy of each submitted sheet with its marks."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import IO, Any

from .._model.copies import Copies, SheetCopy
from .._model.results import Result
from .._model.rows import Source
from .._model.text import clipped, column_position, printable
from .._store.provenance import as_properties
from .._submission.sheets import MARKS_SHEET, Unreadable
from .._words.outcome import headline
from .copied_cells import CellWriter
from .marks import Color, Mark, listed_items, marks_of
from .spreadsheets import cell_text, new_workbook, printed_header

_RESERVED_BY_EXCEL = "history"
_MOST_COMMENTS_IN_A_CELL = 8
_KEY_WIDTH = 110


def write_marked_tables(result: Result, stream: IO[bytes], marking: str) -> None:
    copies = result.context.copies()
    marks: dict[Source, list[Mark]] = defaultdict(list)
    for mark in marks_of(result):
        marks[Source(mark.place.file, mark.place.sheet)].append(mark)
    with new_workbook(stream, in_memory=True) as book:
        theirs = result.inputs[result.context.options.confirmatory :]
        for name, text in as_properties(theirs).items():
            book.set_custom_property(name, text)
        writer = _Writer(book, marking, copies)
        writer.key(headline(result), listed_items(result))
        for copy in copies.sheets:
            writer.table(copy, marks[copy.place])
        if copies.left_out:
            writer.left_out(copies.left_out)


class _Writer:
    def __init__(self, book: Any, marking: str, copies: Copies) -> None:
        self._book, self._marking, self._cells = book, printable(marking), CellWriter(book)
        self._taken = {_RESERVED_BY_EXCEL}
        self._names = {str(place): name for place, name in copies.names.items()}
        longest_first = sorted(self._names, key=len, reverse=True)
        self._any_name = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first))})(?!\w)")

    def key(self, heading: str, items: Iterable[str]) -> None:
        """A sentence to a row, which a later audit of this workbook takes for titles."""
        sheet = self._add_sheet(MARKS_SHEET)
        sheet.set_column(0, 0, _KEY_WIDTH)
        sheet.fit_to_pages(1, 0)
        sheet.write_string(0, 0, heading, self._cells.format("@", bold=True, text_wrap=True))
        colors = ((color.meaning, color.fill) for color in Color)
        lines = [(self._marking, ""), *colors, ("", ""), *((self._said(e), "") for e in items)]
        for number, (text, fill) in enumerate(lines, 1):
            if text:
                wrapped = self._cells.format("General", fill, text_wrap=True, valign="top")
                sheet.write_string(number, 0, cell_text(text), wrapped)

    def table(self, copy: SheetCopy, marks: Iterable[Mark]) -> None:
        by_cell: dict[tuple[int, int], list[Mark]] = defaultdict(list)
        for mark in marks:
            if copy.holds(*(cell := _cell_of(mark.place, copy))):
                by_cell[cell].append(mark)
        sheet, colors = self._add_sheet(copy.name), list(Color)
        fills = {
            cell: min((mark.color for mark in own), key=colors.index).fill
            for cell, own in by_cell.items()
        }
        self._cells.write_sheet(sheet, copy, fills)
        for cell, own in by_cell.items():
            comments = list(dict.fromkeys(mark.comment for mark in own))[:_MOST_COMMENTS_IN_A_CELL]
            text = "\n".join(printable(clipped(self._said(each), 1000)) for each in comments)
            sheet.write_comment(*cell, text, {"width": 360, "height": 40 + len(text) // 3})

    def left_out(self, names: Sequence[str]) -> None:
        """A cell stands for the data of each, so that an audit of this workbook has a gap too."""
        sheet = self._add_sheet("Not copied")
        sheet.set_column(0, 0, _KEY_WIDTH)
        for row, name in enumerate(names):
            unread = Unreadable(f"{name} could not be read. Send it as a table, and delete this.")
            self._cells.write(sheet, (row, 0), unread, Color.GAP.fill)

    def _said(self, text: str) -> str:
        """Return it with each file and each sheet named as the manufacturer may see it."""
        return self._any_name.sub(lambda name: self._names.get(name[0], name[0]), text)

    def _add_sheet(self, wanted: str) -> Any:
        base = re.sub(r"[][:*?/\\']", " ", printable(wanted))[:26].strip() or "Sheet"
        names = chain([base], (f"{base} {number}" for number in count(2)))
        name = next(each for each in names if each.lower() not in self._taken)
        self._taken.add(name.lower())
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        if self._marking:
            sheet.set_header(printed_header(self._marking))
        return sheet


def _cell_of(place: Source, copy: SheetCopy) -> tuple[int, int]:
    """Return its row and its column, from 0. A merged cell shows only its first corner."""
    header_row = 0 if copy.is_transposed else copy.header_row
    row = header_row if place.row is None else place.row - copy.first_row
    column = column_position(place.column or "A")
    for (top, left), (bottom, right) in copy.merges:
        if top <= row <= bottom and left <= column <= right:
            return top, left
    return row, column
