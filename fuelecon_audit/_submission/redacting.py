"""Taking out of a copied sheet whatever may be another manufacturer's."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection

from .cells import as_text
from .copying import CopiedSheet
from .named_values import LONE_FUEL, NamedValue, named_in
from .recognition import Recognizer, filled
from .sheets import Spanning
from .stated_units import quotients_in
from .titles import UNIT_IN_A_TITLE


class Redactor:
    """`own` are the numbers of the records that stay."""

    def __init__(self, copy: CopiedSheet, own: Collection[int], recognizer: Recognizer) -> None:
        self._copy, self._own, self._recognizer = copy, own, recognizer
        self._router = copy.router
        self._named: dict[int, list[NamedValue]] = defaultdict(list)
        """In each row, the values that one of those records took from it."""
        for table in self._router.tables:
            for (_, named), numbers in table.rows_named.items():
                if any(number in own for number in numbers) and named not in self._named[named.row]:
                    self._named[named.row].append(named)

    def keep_only_what_reading_needs(self) -> None:
        """In a sheet that is shared, nobody can tell whose a title or a note is."""
        copy, router = self._copy, self._router
        for number in copy.lines:
            if number not in self._own and number not in router.header_rows:
                self._reduce_line(number)
        for number in router.not_turned:
            self._keep_named_values(number)
        for table, reading in zip(router.tables, router.readings, strict=True):
            used = {heading.position for heading in table.headings}
            for cells in (copy.line(row.number) for row in table.rows if row.number in self._own):
                used.update(at for at, cell in enumerate(cells) if cell != "")
            # The upper of two rows may also head the columns to its right.
            lowest = reading.row + reading.header.height - 1
            for at in set(range(len(copy.line(lowest)))) - used:
                if at + 1 not in router.not_turned:
                    copy.put(lowest, at, "")

    def take_out_names(self, names_a_stranger: Callable[[str], bool]) -> None:
        """What the manufacturer wrote in its own records stays. A price is nobody's own."""
        copy = self._copy
        for number in (each for each in copy.lines if each not in self._own):
            texts = enumerate(map(as_text, copy.line(number)))
            found = {at: text for at, text in texts if names_a_stranger(text)}
            if number in self._router.header_rows:
                for at, text in found.items():
                    if not self._recognizer.knows(text):
                        copy.put(number, at, self._units_in(text))
            elif found:
                self._reduce_line(number)
        for table in (each for each in self._router.tables if each.layout.common):
            read = {each.position for each in table.headings if each.column.name != "comment"}
            for row in table.rows:
                for at, cell in enumerate(copy.line(row.number)):
                    if at not in read and names_a_stranger(as_text(cell)):
                        copy.put(row.number, at, "")

    def _reduce_line(self, number: int) -> None:
        copy, router = self._copy, self._router
        if number in self._named and not router.transposed:
            self._keep_named_values(number)
            return
        copy.remove([number])
        if units := self._units_in(router.titles.get(number, "")):
            # Alone in its cell, a unit would be taken for a row of units.
            copy.put(number, 0, f"Units: {units}")

    def _keep_named_values(self, number: int) -> None:
        cells, used = self._copy.grid.rows[number - 1], self._named.get(number, [])
        if named_in(number, cells, self._recognizer.mapping) != used or not filled(cells):
            cells.clear()
            for label, cell, _ in used:
                value = cell.value if isinstance(cell, Spanning) else cell
                cells += [value] if label == LONE_FUEL else [f"{label}:", value]

    def _units_in(self, title: str) -> str:
        """Return its units, each after the headers that it is for."""
        units = [*re.finditer(UNIT_IN_A_TITLE, title), *quotients_in(title)]
        if not units:
            return ""
        headers = {text for each in self._router.readings for text in each.header.written if text}
        phrases = (re.finditer(rf"(?i)(?<!\w){re.escape(text)}(?!\w)", title) for text in headers)
        words = (each for each in re.finditer(r"\w+", title) if self._recognizer.knows(each[0]))
        # A figure shows that the unit after it is its own, and not that of any column.
        figures = re.finditer(r"(?<=[\s:=])\d[\d.,]*(?=\s*[^\W\d_]+ ?/)", title)
        kept = [" "] * len(title)
        for each in (*units, *words, *(found for phrase in phrases for found in phrase)):
            kept[each.start() : each.end()] = each[0]
        for each in figures:
            kept[each.start() : each.end()] = "0".rjust(len(each[0]))
        return " ".join("".join(kept).split())
