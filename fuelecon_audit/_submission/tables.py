"""Reading the rows of a table."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import getitem, itemgetter
from typing import Any

from .._model import rules
from .._model.results import Notice
from .._model.rows import Obstacle, Row, Source, Table
from .._model.text import counted, key, listed, quoted
from ..errors import InputError
from . import limits
from .cells import BLANKS, CellReader, CellTooLongError, EitherDate, Problem, as_text
from .headers import Heading, Layout
from .numbers import decimal_marks
from .recognition import Line, find_header, header_notices, is_header, units_in
from .sheets import Sheet

_SAMPLE_ROWS = 300
_REMARK = re.compile(r"(?i)[*#†‡]+\s*[a-z]|(foot)?notes?\b|sources?\b").match
_NUMBER = re.compile(r"[-\d.,]+").fullmatch
_SUMMARIES = frozenset(
    case(word) + colon
    for word in ("total", "totals", "grand total", "subtotal", "sum", "average", "mean")
    for case in (str.lower, str.upper, str.title, str.capitalize)
    for colon in ("", ":")
)


class TableReader:
    def __init__(self, sheet: Sheet, layouts: Sequence[Layout], notices: list[Notice]) -> None:
        self._sheet, self._notices = sheet, notices
        self._place = Source(sheet.file, sheet.name)
        self._rows: Iterator[tuple[int, Line]] = enumerate(sheet.rows, sheet.first_row)
        self._layouts = layouts
        self._above: deque[Line] = deque([(), ()], maxlen=2)
        self.layout, self._headers = find_header(self._remembering(), layouts)

    def rows(self) -> Iterator[Row]:
        """Every row with something in it, but for footnotes and totals, which get a notice."""
        sample = list(islice(self._rows, _SAMPLE_ROWS))
        headings = self._headings(sample)
        first_rows = [cells for _, cells in sample]
        self._notices += header_notices(
            self._place, self.layout, self._headers, headings, first_rows
        )
        table = Table(self.layout.kind, self._sheet.file, self._sheet.name, {})
        for heading in headings:
            table.headers.setdefault(heading.column.name, heading.label)
        alarm: list[object] = []
        marks = self._decimal_marks(headings, first_rows)
        readers = [CellReader(h.column, h.unit, marks, h.refusal, alarm) for h in headings]
        names = [heading.column.name for heading in headings]
        pick = itemgetter(*(heading.position for heading in headings), 0)
        repeated = len(set(names)) < len(names)
        width = self._usual_width(first_rows)
        padding = [""] * len(self._headers)
        needed, adapt = len(self.layout.required), self.layout.adapt
        always = {name for name in self.layout.required if isinstance(name, str)}
        lead = next(iter(self.layout.keys), "")
        undated: list[tuple[Row, str, EitherDate]] = []
        short: list[Row] = []
        number = 0
        for number, cells in chain(sample, self._rows):
            regular = len(cells) == width
            padded = cells if regular and width >= len(padding) else [*cells, *padding]
            try:
                read = list(map(getitem, readers, pick(padded)))
            except CellTooLongError:
                raise limits.long_cell(f"{self._place}, row {number}") from None
            row = Row(table, number, {n: v for n, v in zip(names, read) if v is not None})  # noqa: B905
            values = row.values
            doubtful = len(values) <= needed or values.get(lead) in _SUMMARIES
            if alarm or repeated or not regular or doubtful or not values.keys() >= always:
                alarm.clear()
                if self._is_not_data(number, cells):
                    continue
                undated += _record_problems(row, headings, read)
                self._check_width(row, cells, width, short)
            if adapt:
                adapt(row)
            yield row
        _settle_dates(undated, dict(zip(names, readers, strict=True)))
        self._remark_on_short_rows(short, number)

    def _remembering(self) -> Iterator[Line]:
        for _, cells in self._rows:
            self._above.append(cells)
            yield cells

    def _headings(self, sample: list[tuple[int, Line]]) -> list[Heading]:
        """Takes from the sample what still belongs to the header: a second row, or units."""
        layout, units = self.layout, units_in(self._above[0], self.layout)
        while sample and self._sheet.first_row:
            texts = [as_text(cell) for cell in sample[0][1]]
            if below := units_in(sample[0][1], layout):
                units = below
            elif len(found := layout.match(texts)) > len(layout.match(self._headers)):
                if layout.lacks(found):
                    break
                self._headers = texts
            elif any(texts):
                break
            del sample[0]
        return layout.match(self._headers, units)

    def _decimal_marks(self, headings: Sequence[Heading], sample: Sequence[Line]) -> set[str]:
        numeric = [heading.position for heading in headings if heading.column.kind == "number"]
        marks = decimal_marks(
            cells[at]
            for cells in sample
            for at in numeric
            if at < len(cells) and type(cells[at]) is str
        )
        separator = self._sheet.separator
        # Only where commas do not separate cells can a decimal comma be a whole table's habit.
        return marks or ({"."} if separator in (",", None) else set())

    def _usual_width(self, sample: Sequence[Line]) -> int:
        """The header's width, or one more where every row ends with a separator."""
        width = len(self._headers)
        rows = [cells for cells in sample if len(cells) >= width]
        trailing = len(rows) > 1 and all(len(c) == width + 1 and not as_text(c[-1]) for c in rows)
        return width + 1 if trailing else width

    def _is_not_data(self, number: int, cells: Line) -> bool:
        filled = [text for text in map(as_text, cells) if text.lower() not in BLANKS]
        if not filled:
            return True
        headers = [header for header in self._headers if header]
        if filled == headers:
            what = "repeats the header"
        elif self._sheet.first_row and _is_remark(filled, sparse=2 * len(filled) < len(headers)):
            what = f"reads as a footnote or a total ({quoted(filled[0])})"
        elif not any(map(_NUMBER, filled)) and filled[2:] and is_header(cells, self._layouts):
            raise InputError(
                f"{self._place}, row {number}: another table begins here. "
                "Move it to a sheet or file of its own."
            )
        else:
            return False
        self._notice(rules.SKIPPED, f", row {number} {what}, and was skipped.")
        return True

    def _check_width(self, row: Row, cells: Line, width: int, short: list[Row]) -> None:
        if not self._sheet.separator:
            return
        named = max(position for position, header in enumerate(self._headers) if header) + 1
        if len(cells) > width:
            problem = (
                f"the row has {len(cells)} cells and the header has {width}. "
                f"Put quotes around any cell that holds {quoted(self._sheet.separator)}."
            )
            row.unusable = Obstacle(rules.BAD_ROW, problem, row.source())
        elif len(cells) < named:
            short.append(row)

    def _remark_on_short_rows(self, short: list[Row], last: int) -> None:
        if short and short[-1].number == last and self._sheet.ends_mid_line and not short[:-1]:
            row = short.pop()
            problem = "the file ends in the middle of this row. Export it again."
            row.unusable = Obstacle(rules.BAD_ROW, problem, row.source())
        if short:
            numbers = listed(str(row.number) for row in short)
            self._notice(
                rules.READING,
                f" has {counted(len(short), 'row')} with fewer cells than the header ({numbers}). "
                "The missing cells were taken to be the last ones, and blank.",
            )

    def _notice(self, code: str, after_place: str) -> None:
        self._notices.append(Notice(code, f"{self._place}{after_place}"))


def _is_remark(filled: Sequence[str], sparse: bool) -> bool:
    """A totals row, or words under the table. A row with only an id is a record that lacks data."""
    first, words = filled[0], len(filled[0].split())
    if first in _SUMMARIES or (sparse and _REMARK(first)):
        return True
    if any(map(_NUMBER, filled)) or not (sparse or len(filled) == 1):
        return False
    return words > 2 or not key(first) or (words == 2 and not re.search(r"\d", "".join(filled)))


def _record_problems(
    row: Row, headings: Sequence[Heading], read: Sequence[Any]
) -> list[tuple[Row, str, EitherDate]]:
    """Turn each problem into an obstacle at its cell. Returns the dates that are still open."""
    first: dict[str, tuple[Heading, Any]] = {}
    problems: dict[str, Problem] = {}
    for heading, value in zip(headings, read, strict=True):
        if value is not None:
            name = heading.column.name
            earlier, other = first.setdefault(name, (heading, value))
            if other != value:
                text = f"column {heading.label} gives a different {name} from {earlier.label}."
                problems[name] = Problem(rules.CONFLICT, f"{text} Remove one of them.")
            elif isinstance(value, Problem):
                problems.setdefault(name, value)
    for name, problem in problems.items():
        row.mark_invalid(name, *problem)
    return [(row, name, v) for name, v in row.values.items() if isinstance(v, EitherDate)]


def _settle_dates(
    undated: list[tuple[Row, str, EitherDate]], readers: dict[str, CellReader]
) -> None:
    for row, name, date in undated:
        orders = readers[name].date_orders - {"certain"}
        if len(orders) == 1:
            row.values[name] = date.readings[orders.pop()]
        else:
            meanings = " or ".join(f"{day.day} {day:%B %Y}" for day in date.readings.values())
            problem = f"{quoted(date.typed)} is ambiguous: {meanings}. Write it as YYYY-MM-DD."
            row.mark_invalid(name, rules.BAD_CELL, problem)
