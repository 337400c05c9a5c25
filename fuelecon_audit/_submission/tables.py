"""Reading the rows under one header."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from .._model import rules
from .._model.notices import Notice
from .._model.rows import DraftRow, Obstacle, Row, Source, Table
from .._model.text import counted, key, listed, quoted
from . import limits
from .cells import DITTO, CellFault, CellReader, CellTooLongError, EitherDate, as_text
from .headers import CLAIM, Heading
from .named_values import NamedValue
from .numbers import decimal_marks
from .recognition import Header, filled, holds_numbers
from .sheets import Line, Sheet
from .totals import Totals

Numbered = tuple[int, Line]

REMARK = "it is a banner or a note"

_REMARK = re.compile(r"(?i)[*#†‡]+\s*[a-z]|(foot)?notes?\b|sources?\b").match


class TableReader:
    """`sample` is the table's first rows, which show how it writes its numbers."""

    def __init__(
        self, sheet: Sheet, header: Header, headings: Sequence[Heading], sample: Sequence[Line]
    ) -> None:
        self.layout, self._sheet, self._texts = header.layout, sheet, header.texts
        self.headings, self.rows = headings, list[DraftRow]()
        self.table = Table(self.layout.kind, sheet.file, sheet.name, {}, self.layout.published)
        self.table.conventions = self.layout.conventions
        for heading in headings:
            self.table.headers.setdefault(heading.column.name, heading.label)
            self.table.columns.setdefault(heading.column.name, heading.column)
        if sheet.transposed:
            self.table.rows = {each.column.name: each.position + 1 for each in headings}
        self._alarm: list[object] = []
        marks = self._marks = self._decimal_marks(sample)
        self.readers = [
            CellReader(h.column, h.unit, marks, _refusal(h), self._alarm) for h in headings
        ]
        self._columns = [
            (heading.column.name, reader, heading.position)
            for heading, reader in zip(headings, self.readers, strict=True)
        ]
        self._width = self._usual_width(sample)
        self._undated: list[tuple[DraftRow, str, EitherDate]] = []
        self._short: list[DraftRow] = []
        self._dittos: dict[int, None] = {}
        self._totals = Totals(self.layout, headings)
        self._named: dict[str, tuple[NamedValue, Any]] = {}
        self.rows_named: dict[tuple[str, NamedValue], list[int]] = defaultdict(list)
        """The records that took each value from above the table."""

    def name_values(self, named: Iterable[tuple[Heading, NamedValue]]) -> None:
        """From here on, each record has these values, for columns that the table lacks."""
        self._named.clear()
        for heading, each in named:
            column = heading.column
            self.table.headers.setdefault(column.name, heading.label)
            self.table.columns.setdefault(column.name, column)
            reader = CellReader(column, heading.unit, self._marks, _refusal(heading), [])
            try:
                value = reader[each.cell]
            except CellTooLongError:
                raise limits.long_cell(Row(self.table, each.row, {}).source()) from None
            if isinstance(value, EitherDate):
                problem = f"{quoted(value.typed)} is ambiguous. Write it as YYYY-MM-DD."
                value = CellFault(rules.BAD_CELL, problem, value.typed)
            if value is not None:
                self._named[column.name] = each, value

    def read(self, lines: Iterable[Numbered]) -> Iterator[tuple[int, Line, DraftRow]]:
        """Keeps each row that is plainly a record, and yields the others, for `keep` or not."""
        columns, alarm = self._columns, self._alarm
        table, width, keep, adapt = self.table, self._width, self.rows.append, self.layout.adapt
        always = {name for name in self.layout.required if isinstance(name, str)}
        needed, blanks = len(self.layout.required), [""] * len(self._texts)
        regular = len({name for name, _, _ in columns}) == len(columns)
        may_be_a_total, named, above = self._totals.may_be, self._named, None
        for number, cells in lines:
            fits = len(cells) == width
            padded, values = cells if fits else [*cells, *blanks], {}
            try:
                for name, reader, at in columns:
                    if (value := reader[padded[at]]) is not None:
                        values[name] = value
            except CellTooLongError:
                raise limits.long_cell(Row(table, number, {}).source()) from None
            if alarm and above and any(value is DITTO for value in values.values()):
                cells, values = self._as_above(number, cells, above)
            row, above = DraftRow(table, number, values), cells if values else above
            whole = len(values) > needed and values.keys() >= always
            if fits and whole and regular and not (alarm or named or may_be_a_total(values)):
                if adapt:
                    adapt(row)
                keep(row)
            else:
                yield number, cells, row
                alarm.clear()

    def _as_above(self, number: int, cells: Line, above: Line) -> tuple[Line, dict[str, Any]]:
        """Return the row's cells and values, with each ditto mark replaced by the cell above."""
        blanks = [""] * len(self._texts)
        own, earlier, values = [*cells, *blanks], [*above, *blanks], {}
        for name, reader, at in self._columns:
            if reader[own[at]] is DITTO and reader[earlier[at]] is not None:
                own[at] = earlier[at]
                self._dittos[number] = None
            if (value := reader[own[at]]) is not None:
                values[name] = value
        return own[: len(cells)], values

    def is_total(self, row: Row) -> bool:
        """Whether it only adds up the rows above it, so that it hides nothing."""
        return self._totals.adds_up(row, self.rows)

    def is_complete(self, row: Row) -> bool:
        """Whether it has a usable cell in each column that a record needs, and a number."""
        usable = {name for name, cell in row.values.items() if not isinstance(cell, CellFault)}
        has_number = any(isinstance(cell, Decimal) for cell in row.values.values())
        return has_number and not self.layout.lacks({*usable, *self._named})

    def why_not_a_record(self, row: Row, cells: Line) -> str:
        """A row that has its inputs is a record, whatever it is called."""
        if not self._sheet.first_row:
            return ""
        first = next(text for cell in cells for text in filled([cell]))
        if self.layout.is_remark and self.layout.is_remark(row):
            return REMARK
        if self.is_total(row):
            return "it is the total of the rows above it"
        if word := self._totals.word_of(row, first):
            return f"it reads as a total ({quoted(word)})"
        good = {name for name, cell in row.values.items() if not isinstance(cell, CellFault)}
        if not self.layout.lacks(good):
            return ""
        texts, words = filled(cells), len(first.split())
        if len(texts) > 1 and 2 * len(texts) >= sum(map(bool, self._texts)):
            return ""
        prose = words > 2 or not key(first) or (words == 2 and not re.search(r"\d", "".join(texts)))
        if _REMARK(first) or (prose and not holds_numbers(cells)):
            return f"it reads as a note ({quoted(first)})"
        return ""

    def keep(self, row: DraftRow, cells: Line) -> None:
        padded = [*cells, *[""] * len(self._texts)]
        read = [reader[padded[at]] for _, reader, at in self._columns]
        self._undated += _record_problems(row, self.headings, read)
        for name, (named, value) in self._named.items():
            self.rows_named[name, named].append(row.number)
            if isinstance(value, CellFault):
                row.mark_invalid(name, *value)
            else:
                row.values[name] = value
        if problem := self._sheet.unusable_rows.get(row.number):
            row.unusable = Obstacle(rules.BAD_ROW, problem, row.source())
        if separator := self._sheet.separator:
            headed = max(position for position, text in enumerate(self._texts) if text) + 1
            if len(cells) > self._width:
                problem = (
                    f"the row has {len(cells)} cells and the header has {self._width}. "
                    f"Put quotes around any cell that holds {quoted(separator)}."
                )
                row.unusable = Obstacle(rules.BAD_ROW, problem, row.source())
            elif len(cells) < headed:
                self._short.append(row)
        if self.layout.adapt:
            self.layout.adapt(row)
        self.rows.append(row)

    def finish(self, last_in_file: int | None) -> Iterator[Notice]:
        """Settles what only the whole table can show."""
        _settle_dates(self._undated, {name: reader for name, reader, _ in self._columns})
        if self.layout.adapt_all:
            self.layout.adapt_all(self.rows)
        for (name, named), numbers in self.rows_named.items():
            yield Notice(
                rules.READING,
                f"{Source(self._sheet.file, self._sheet.name, named.row)}: "
                f"{quoted(as_text(named.cell))} was read as the {name.replace('_', ' ')} of "
                f"{counted(len(numbers), 'record')} below it.",
            )
        if self._dittos:
            yield Notice(
                rules.READING,
                f"{Source(self._sheet.file, self._sheet.name)}: a ditto mark was read as the cell "
                f"above it, in {counted(len(self._dittos), 'row')} "
                f"({listed(map(str, self._dittos))}).",
            )
        short = self._short
        if len(short) == 1 and short[0].number == last_in_file and self._sheet.ends_mid_line:
            problem = "the file ends in the middle of this row. Export it again."
            short[0].unusable = Obstacle(rules.BAD_ROW, problem, short[0].source())
        elif short:
            yield Notice(
                rules.READING,
                f"{Source(self._sheet.file, self._sheet.name)} has {counted(len(short), 'row')} "
                f"with fewer cells than the header ({listed(str(row.number) for row in short)}). "
                "The missing cells were taken to be the last ones, and blank.",
            )

    def _decimal_marks(self, sample: Sequence[Line]) -> set[str]:
        numeric = [h for h in self.headings if h.column.kind == "number"]
        numeric = [h for h in numeric if CLAIM not in h.column.name] or numeric
        marks = decimal_marks(cell for heading in numeric for cell in _typed(heading, sample))
        # Only where commas do not separate cells can a decimal comma be a whole table's habit.
        return marks or ({"."} if self._sheet.separator in (",", None) else set())

    def _usual_width(self, sample: Sequence[Line]) -> int:
        """The header's width, or one more where every row ends with a separator."""
        width = len(self._texts)
        rows = [cells for cells in sample if len(cells) >= width]
        trailing = len(rows) > 1 and all(len(c) == width + 1 and not as_text(c[-1]) for c in rows)
        return width + 1 if trailing else width


def _refusal(heading: Heading) -> CellFault | None:
    code = rules.NOT_READ if heading.guessed else rules.BAD_CELL
    return CellFault(code, heading.refusal) if heading.refusal else None


def _typed(heading: Heading, sample: Sequence[Line]) -> Iterator[str]:
    at = heading.position
    return (cells[at] for cells in sample if at < len(cells) and type(cells[at]) is str)


def _record_problems(
    row: DraftRow, headings: Sequence[Heading], read: Sequence[Any]
) -> list[tuple[DraftRow, str, EitherDate]]:
    """Turn each problem into an obstacle at its cell. Returns the dates that are still open."""
    first: dict[str, tuple[Heading, Any]] = {}
    problems: dict[str, CellFault] = {}
    for heading, value in zip(headings, read, strict=True):
        if value is not None:
            name = heading.column.name
            earlier, other = first.setdefault(name, (heading, value))
            if other != value:
                text = f"column {heading.label} gives a different {name} from {earlier.label}."
                problems[name] = CellFault(rules.CONFLICT, f"{text} Remove one of them.")
            elif isinstance(value, CellFault):
                problems.setdefault(name, value)
    for name, problem in problems.items():
        row.mark_invalid(name, *problem)
    return [(row, name, v) for name, v in row.values.items() if isinstance(v, EitherDate)]


def _settle_dates(
    undated: list[tuple[DraftRow, str, EitherDate]], readers: dict[str, CellReader]
) -> None:
    for row, name, date in undated:
        orders = readers[name].date_orders - {"certain"}
        if len(orders) == 1:
            row.values[name] = date.readings[orders.pop()]
        else:
            meanings = " or ".join(f"{day.day} {day:%B %Y}" for day in date.readings.values())
            problem = f"{quoted(date.typed)} is ambiguous: {meanings}. Write it as YYYY-MM-DD."
            row.mark_invalid(name, rules.BAD_CELL, problem, date.typed)
