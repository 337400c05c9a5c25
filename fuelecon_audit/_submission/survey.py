"""The top of each sheet with its headers, and what the reader makes of them, for a person."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import attrs

from .._model.columns import Column
from .._model.ledger import Account
from .._model.rows import Source
from .._model.text import column_letter, key
from ..errors import InputError
from . import units
from .cells import as_text
from .files import File, sheets_of
from .header_rows import HeaderRows, around, names_of, runs_down, seeming_headers, turned
from .headers import Heading, Layout
from .named_values import LONE_FUEL, count_lines_above, named_in
from .numbers import readings
from .recognition import Recognizer, filled, is_figure, texts_of
from .routing import Reading, SheetRouter
from .sheets import Sheet
from .stated_units import quotients_in, quotients_in_title, stated_unit

ROWS_SEARCHED = 200
_EXAMPLES = 3


class Field(NamedTuple):
    """A header, or the label of a value that is named above the table."""

    header: str
    place: str
    examples: Sequence[str]
    column: Column | None
    """What it is read as, or would be once the table has all that it needs."""
    stated: Sequence[str] = ()
    """The unit that the file gives for it, or else those that a title gives for what they fit."""
    is_from_title: bool = False
    beside: str = ""
    is_named_once: bool = False
    refusal: str = ""

    @property
    def has_figures(self) -> bool:
        return any(map(is_figure, self.examples))


@attrs.frozen
class SurveyedTable:
    place: Source
    fields: Sequence[Field] = ()
    named: Sequence[Field] = ()
    layout: Layout | None = None
    """It is None if the table is not read."""
    rows: Sequence[Sequence[str]] = ()
    """The top of the sheet, as it stands in the file."""
    first_row: int = 1
    header: HeaderRows | None = None
    runs_down: bool = False
    trouble: str = ""

    @property
    def all_fields(self) -> list[Field]:
        return [*self.named, *self.fields]

    @property
    def header_row(self) -> tuple[tuple[str, ...], ...]:
        """What stands in its header, whatever is mapped and whatever a row of units says."""
        if self.header is None:
            return ()
        lines = turned(self.rows) if self.runs_down else self.rows
        own = sorted({self.header.first, self.header.last})
        above = count_lines_above(self.rows) if self.runs_down else 0
        return tuple(tuple(filter(None, map(key, lines[at][above:]))) for at in own)


def survey(file: File, recognizer: Recognizer) -> list[SurveyedTable]:
    """Return its tables, read or not. A header that is only repeated counts once."""
    found: list[SurveyedTable] = []
    try:
        for sheet in sheets_of(file, recognizer.knows, []):
            found += _SheetSurvey(sheet, recognizer).tables()
    except InputError as error:
        found.append(SurveyedTable(Source(file.name), trouble=error.in_the_app))
    return found


class _SheetSurvey:
    def __init__(self, sheet: Sheet, recognizer: Recognizer) -> None:
        self._sheet, self._recognizer = sheet, recognizer
        self._place = Source(sheet.file, sheet.name)
        self._rows = list(islice(sheet.rows, ROWS_SEARCHED))
        top = attrs.evolve(sheet, rows=self._rows, show_places=None)
        self._router = SheetRouter(top, recognizer, Account(sheet.file), []).read()
        self._runs_down = self._router.transposed or bool(
            sheet.first_row and not self._router.readings and runs_down(self._rows, recognizer)
        )
        self._lines_above = count_lines_above(self._rows) if self._runs_down else 0
        blanked = [()] * self._lines_above + self._rows[self._lines_above :]
        self._lines = turned(blanked) if self._runs_down else self._rows

    def tables(self) -> list[SurveyedTable]:
        for layout in (each.header.layout for each in self._router.readings):
            if layout.published:
                return [SurveyedTable(self._place, layout=layout)]
        texts = [texts_of(cells) for cells in self._rows]
        empty = SurveyedTable(self._place, rows=texts, first_row=self._sheet.first_row)
        headers = sorted(self._headers(), key=lambda each: each[0].first)
        ends = [min(header.all) for header, _ in headers[1:]] + [len(self._lines)]
        found: dict[object, SurveyedTable] = {}
        start = 0
        for (header, reading), end in zip(headers, ends, strict=False):
            table = attrs.evolve(
                empty,
                fields=list(self._fields(header, reading, end)),
                layout=reading.header.layout if reading else None,
                header=header,
                runs_down=self._runs_down,
            )
            first = found.setdefault(table.header_row, table)
            named = {key(f.header): f for f in (*self._named(start, header, reading), *first.named)}
            found[table.header_row] = attrs.evolve(first, named=list(named.values()))
            start = max(header.all) + 1
        return list(found.values()) or [empty]

    def _headers(self) -> Iterator[tuple[HeaderRows, Reading | None]]:
        lines, recognizer, readings = self._lines, self._recognizer, self._router.readings
        if not self._sheet.first_row:
            if lines:
                yield HeaderRows(0, 0), next(iter(readings), None)
            return
        taken: set[int] = set()
        for reading in readings:
            last = reading.row - self._sheet.first_row + reading.header.height - 1
            header = around(last, lines, recognizer)
            taken.update(header.all)
            yield header, reading
        if self._runs_down and not readings:
            edge = next(at for at, cells in enumerate(lines) if filled(cells))
            yield around(edge, lines, recognizer), None
        elif not self._runs_down:
            seeming = seeming_headers(lines, recognizer)
            yield from ((each, None) for each in seeming if taken.isdisjoint(each.all))

    def _fields(self, header: HeaderRows, reading: Reading | None, end: int) -> Iterator[Field]:
        names = names_of(header, self._lines, self._recognizer)
        unit_row = [] if header.units is None else texts_of(self._lines[header.units])
        records = [c for c in self._lines[max(header.all) + 1 : end] if len(filled(c)) > 1]
        headings = {each.position: each for each in reading.headings} if reading else {}
        titles = self._titles(header)
        for at, (text, beside) in enumerate(names):
            values = dict.fromkeys(
                value for cells in records for value in filled(cells[at : at + 1])
            )
            examples = list(values)[:_EXAMPLES]
            heading = headings.get(at) if reading else self._recognizer.heading(text, beside)
            heading = None if heading and heading.guessed else heading
            stated = stated_unit(text, heading.column.unit if heading else "")
            stated = stated or "".join(filled(unit_row[at : at + 1])).strip("()[] ")
            stated = stated or stated_unit(beside) or _unit_in_cells(examples)
            if not stated and heading and not self._recognizer.mapping.chosen_unit(text):
                stated = heading.unit
            of_titles = [] if stated else self._title_units(titles, text, names)
            yield Field(
                text,
                f"Row {at + 1}" if self._runs_down else f"Column {column_letter(at)}",
                examples,
                heading.column if heading else None,
                [stated] if stated else of_titles,
                is_from_title=not stated,
                beside=beside,
                refusal=heading.refusal if heading else "",
            )

    def _titles(self, header: HeaderRows) -> list[str]:
        above = self._rows[: self._lines_above if self._runs_down else header.first]
        return [" ".join(filled(cells)) for cells in above if len(filled(cells)) < 3]

    def _title_units(
        self, titles: Sequence[str], header: str, names: Sequence[tuple[str, str]]
    ) -> list[str]:
        """Return those that follow its name, or else those that follow no column's."""
        own, general = [], []
        for title in titles:
            for unit, before, is_of_a_figure in quotients_in_title(title):
                named = {t for t, _ in names if t and re.search(rf"(?i)\b{re.escape(t)}\b", before)}
                if header in named:
                    own.append(stated_unit(unit))
                elif not (named or is_of_a_figure):
                    general.append(stated_unit(unit))
        return own or general

    def _named(self, start: int, header: HeaderRows, reading: Reading | None) -> Iterator[Field]:
        mapping = self._recognizer.mapping
        used: dict[str, Heading] = {key(v.label): h for h, v in reading.named} if reading else {}
        end = self._lines_above if self._runs_down else header.first
        for number, cells in enumerate(self._rows[start:end], start + self._sheet.first_row):
            for each in named_in(number, cells, mapping):
                heading, value = used.get(key(each.label)), as_text(each.cell)
                column = (
                    heading.column if heading else None if reading else mapping.column(each.label)
                )
                stated = "" if each.label == LONE_FUEL else stated_unit(each.label)
                stated = stated or _unit_in_cells([value])
                if value:
                    place = f"Row {number}"
                    yield Field(
                        each.label,
                        place,
                        [value],
                        column,
                        [stated] if stated else [],
                        is_named_once=True,
                    )


def _unit_in_cells(examples: Sequence[str]) -> str:
    for found, unit in map(readings, examples):
        if found and (key(unit) in units.BY_KEY or quotients_in(unit)):
            return stated_unit(f"({unit})")
    return ""
