"""Values that are named once above a table, such as `Fuel: Diesel`, and hold for its rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from .._model.columns import Column
from .._model.text import clipped, key
from . import units
from .cells import BLANKS, as_text
from .headers import Heading, Layout
from .mapping import HeaderMapping
from .recognition import Recognizer, filled, holds_numbers
from .sheets import Across, Line

LONE_FUEL = "Fuel named above the table"
"""The header of a cell that holds only a fuel's name, whichever fuel that is."""
_MOST_CELLS_UNMARKED = 3  # a label without a colon, its value and its unit
_LABELED = re.compile(r"([^:=]*[^\W\d][^:=]*)[:=]\s*(.*)", re.DOTALL).fullmatch


class NamedValue(NamedTuple):
    label: str
    cell: object
    row: int


def named_in(number: int, cells: Line, mapping: HeaderMapping) -> list[NamedValue]:
    """Return what the line names, if it holds nothing else."""
    # Nearly every line is a record, and this tells so at little cost.
    if len(cells) - cells.count("") > _MOST_CELLS_UNMARKED:
        first = as_text(next(cell for cell in cells if cell != ""))
        if ":" not in first and "=" not in first:
            return []
    given = [cell for cell in cells if as_text(cell).lower() not in BLANKS]
    texts = list(map(as_text, given))
    if len(texts) == 1 and mapping.is_fuel(texts[0]):
        return [NamedValue(LONE_FUEL, given[0], number)]
    if len(texts) > 1 and not _LABELED(texts[0]) and _begins_with_a_pair(cells):
        texts[0] += ":"
    if len(texts) == 3 and texts[0].endswith((":", "=")) and key(texts[2]) in units.BY_KEY:
        texts[1:] = given[1:] = [f"{texts[1]} {texts[2]}"]
    found = []
    rest = zip(texts, given, strict=True)
    for text, _ in rest:
        if not (labeled := _LABELED(text)):
            return []
        cell = labeled[2] or next(rest, ("", ""))[1]
        found.append(NamedValue(labeled[1].strip(), cell, number))
    return found


def _begins_with_a_pair(cells: Line) -> bool:
    """Without a colon, only a word and the cell next to it are a label and its value."""
    texts = [as_text(cell) for cell in cells if type(cell) is not Across]
    at = next(at for at, text in enumerate(texts) if text)
    return texts[at][0].isalpha() and any(texts[at + 1 : at + 2])


def count_lines_above(rows: Sequence[Line]) -> int:
    """Return how many rows stand above a table whose headers run down its left edge."""
    widths = [len(filled(cells)) for cells in rows]
    least = min(max(widths, default=0), 3)
    return next((at for at, width in enumerate(widths) if width >= least), 0)


def may_be_named(column: Column) -> bool:
    """What each record has of its own, its id and its measurements, cannot be said of all."""
    if column.kind == "number":
        return column.batch or column.shared or column.selects
    return column.name != "test_id"


class NamedValues:
    """Those in force at one place in a sheet. Only a label that is mapped counts."""

    def __init__(self, recognizer: Recognizer) -> None:
        self._recognizer, self._mapping = recognizer, recognizer.mapping
        self.by_column: dict[str, NamedValue] = {}
        self._last_record = 0
        self._last_kind = ""

    def mapped_in(self, number: int, cells: Line) -> dict[str, NamedValue]:
        if not (self._mapping and number):
            return {}
        found = {}
        for each in named_in(number, cells, self._mapping):
            column = self._mapping.column(each.label)
            # Two headers side by side are no label and value.
            if column and may_be_named(column) and not self._recognizer.knows(as_text(each.cell)):
                found[column.name] = each
        return found

    def is_all_mapped(self, number: int, cells: Line) -> bool:
        named = named_in(number, cells, self._mapping)
        return bool(self.mapped_in(number, cells)) and all(
            self._mapping.has(each.label) for each in named
        )

    def take(self, number: int, cells: Line) -> bool:
        """Put what the line names in force, and return whether any of that is mapped."""
        if not (self._mapping and (named := named_in(number, cells, self._mapping))):
            return False
        found = self.mapped_in(number, cells)
        # Even under a label that nobody has mapped, another fuel's name ends the last one.
        if "fuel" in found or any(self._is_unmapped_fuel(each) for each in named):
            self._end_fuel()
        self.by_column |= found
        return bool(found)

    def pass_line(self, number: int, cells: Line, kind: str) -> None:
        """Take note of a line that names nothing, under the header of this kind of table."""
        fuel = self.by_column.get("fuel")
        if holds_numbers(cells):
            self._last_record, self._last_kind = number, kind
        # Where bare names head the blocks, one that we do not know may be another fuel's.
        elif fuel and fuel.label == LONE_FUEL and len(filled(cells)) == 1:
            self._end_fuel()

    def for_table(
        self, layout: Layout, headings: Sequence[Heading]
    ) -> list[tuple[Heading, NamedValue]]:
        """Return those for the columns that the table lacks."""
        if self._last_kind not in ("", layout.kind) and "fuel" not in layout.required:
            self._end_fuel()
        own = {heading.column.name for heading in headings}
        return [
            (heading._replace(label=f"({clipped(each.label, 40)}, above the table)"), each)
            for name, each in self.by_column.items()
            if name not in own and not layout.published
            for heading in layout.match([self._mapping.translated(each.label)])
        ]

    def _is_unmapped_fuel(self, named: NamedValue) -> bool:
        return self._mapping.is_fuel(as_text(named.cell)) and not self._mapping.has(named.label)

    def _end_fuel(self) -> None:
        """The properties of an earlier block's fuel end with it."""
        for name, each in list(self.by_column.items()):
            column = self._mapping.column(each.label)
            is_of_fuel = name in ("fuel", "fuel_batch") or (column and column.batch)
            if is_of_fuel and each.row < self._last_record:
                del self.by_column[name]
