"""The submitted tables as a workbook, with each cell in question colored and commented."""

from __future__ import annotations

import datetime
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from functools import cache
from itertools import chain, count
from pathlib import PurePosixPath
from typing import IO, Any

from .._model.checks import Check, Status
from .._model.items import Kind, Problem
from .._model.results import Result
from .._model.rows import Source
from .._model.superseded import Superseded
from .._model.text import amount, clipped, column_position, printable
from .._store.provenance import as_properties
from .._submission.files import File, sheets_of
from .._submission.intake import MEMORY
from .._submission.recognition import Recognizer
from .._submission.records import from_records
from .._submission.routing import MARKS_SHEET
from .._submission.sheets import Formatted, Sheet, Spanning, Unreadable
from .._topics import all_layouts, load_registry
from .._words.items import as_sentence
from .._words.outcome import headline
from ..errors import InputError, OutputError
from .workbook import cell_text, new_workbook, printed_header

_TO_CORRECT, _FOLLOWS, _CLAIM = "#f6b9b4", "#fde3b8", "#cfe2f3"
_KEY = {
    _TO_CORRECT: "Red is a cell to correct. Its comment says how.",
    _FOLLOWS: "Orange is a value that follows from another, or that shares its mistake.",
    _CLAIM: "Blue is a claim that needs a document.",
}
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,8})(?:\.([0-9]{1,6}))?").fullmatch
_MOST_ROWS, _MOST_LISTED = 1_048_576, 1000
_Marks = dict[tuple[int, int], list[tuple[str, str]]]
"""For a row and a column, each color and comment."""


def write_marked_tables(result: Result, stream: IO[bytes], marking: str) -> None:
    marks: dict[Source, _Marks] = defaultdict(lambda: defaultdict(list))
    for place, color, comment in _marks(result):
        cell = (place.row or 1, column_position(place.column or "A"))
        marks[Source(place.file, place.sheet)][cell].append((color, comment))
    superseded = {each.place: each for each in result.context.options.superseded}
    with new_workbook(stream, in_memory=True) as book:
        writer = _Writer(book, marking)
        writer.key(result)
        for name, text in as_properties(result.inputs).items():
            book.set_custom_property(name, text)
        for sheet in _sheets(result):
            place, context = Source(sheet.file, sheet.name), result.context
            own = context.own_rows.get(place, ()) if sheet.file in context.private else None
            gone = superseded.get(place) or Superseded(sheet.file, sheet.name)
            if (own is None or own) and not gone.whole:
                writer.table(sheet, marks[place], own, gone)


def _sheets(result: Result) -> Iterator[Sheet]:
    layouts = all_layouts(load_registry(third_party=False))
    knows = Recognizer(layouts, result.context.options.columns).knows
    inputs = list(zip(result.inputs, result.context.files, strict=True))
    # It may go back to the manufacturer, so it holds nothing of the reviewer's own.
    for each, data in inputs[result.context.options.confirmatory :]:
        try:
            sheets = list(sheets_of(File(each.name, data), knows, []))
        except InputError:
            continue  # the audit has said that it is no table
        yield from (sheet for sheet in sheets if sheet.name != MARKS_SHEET)
    for name, rows in result.context.in_memory.items():
        yield from_records(MEMORY, name, rows)


def _marks(result: Result) -> Iterator[tuple[Source, str, str]]:
    conclusion = result.context.conclusion
    for problem in conclusion.open_problems:
        root = _place_of_root(problem)
        if root:
            yield (
                root,
                _TO_CORRECT,
                f"Problem {problem.number}. {problem.title}. {problem.root.cure}",
            )
        for check in problem.checks:
            place = _place(check)
            is_judged = check.status not in (Status.INVALID, Status.NOT_CHECKED)
            if is_judged and place != root and not check.accepted:
                color = _FOLLOWS if root else _TO_CORRECT
                yield place, color, f"Problem {problem.number}. {_recomputed(check)}"
    for claim in conclusion.open_of_kind(Kind.CLAIM):
        (check,) = claim.checks
        yield _place(check), _CLAIM, f"Claim {claim.number}. {check.trail.finding}"


def _place_of_root(problem: Problem) -> Source | None:
    first = problem.checks[0]
    if first.status is Status.INVALID and first.trail.doubt.obstacles:
        return first.trail.doubt.obstacles[0].root.source or first.source
    if problem.root.cell in (None, first.trail.cell):
        return problem.root.cell and _place(first)
    return problem.root.cell.source if problem.root.cell else None


def _place(check: Check) -> Source:
    row, column = check.trail.row, check.trail.quantity.column
    if column not in row.table.headers:
        row = check.trail.cell.row
    return row.source(column if column in row.table.headers else None)


def _recomputed(check: Check) -> str:
    if check.recomputed is None:
        return check.trail.finding
    value = amount(check.recomputed, check.basis.unit)
    return f"The {check.trail.quantity.title} is recomputed as {value}."


class _Writer:
    def __init__(self, book: Any, marking: str) -> None:
        self._book, self._marking, self._names = book, printable(marking), set[str]()
        self._format = cache(self._new_format)

    def _new_format(self, color: str = "", places: int | None = None) -> Any:
        digits = "@" if places is None else f"0.{'0' * places}".rstrip(".")
        return self._book.add_format(
            {"num_format": digits} | ({"bg_color": color} if color else {})
        )

    def _add_sheet(self, wanted: str) -> Any:
        base = re.sub(r"[][:*?/\\']", " ", printable(wanted))[:26].strip() or "Sheet"
        names = chain([base], (f"{base} {number}" for number in count(2)))
        name = next(each for each in names if each.lower() not in self._names)
        self._names.add(name.lower())
        sheet = self._book.add_worksheet(name)
        if self._marking:
            sheet.set_header(printed_header(self._marking))
        return sheet

    def key(self, result: Result) -> None:
        """A sentence to a row, which a later audit of this workbook takes for titles."""
        sheet, conclusion = self._add_sheet(MARKS_SHEET), result.context.conclusion
        sheet.set_column(0, 0, 130)
        sheet.write_string(0, 0, headline(result), self._book.add_format({"bold": True}))
        items = [f"{e.kind.title()} {e.number}. {as_sentence(e)}" for e in conclusion.open_items]
        if len(items) > _MOST_LISTED:
            items[_MOST_LISTED:] = ["The rest are marked, but are not listed here."]
        lines = [(self._marking, ""), *((text, color) for color, text in _KEY.items()), ("", "")]
        for number, (text, color) in enumerate([*lines, *((each, "") for each in items)], 1):
            if text:
                sheet.write_string(number, 0, cell_text(text), self._format(color))

    def table(
        self, source: Sheet, marks: _Marks, own: Collection[int] | None, gone: Superseded
    ) -> None:
        """Each row keeps its number. One that is `gone`, or is not among `own`, is left empty."""
        sheet = self._add_sheet(source.name or PurePosixPath(source.file).stem)
        if source.show_places:
            source.show_places(None)
        # Other separators go with decimal commas, which only the text as it stands can show.
        has_points, widths = source.separator in (",", None), defaultdict[int, int](int)
        for at, cells in enumerate(source.rows):
            if at >= _MOST_ROWS:
                raise OutputError(f"{source.file} has too many rows for a sheet. Split it up.")
            number = at + source.first_row
            if own is not None and number not in own:
                continue
            for column, cell in enumerate(cells):
                if not gone.has_cell(number, column + 1) and (text := _as_typed(cell)):
                    color = marks[number, column][0][0] if (number, column) in marks else ""
                    self._write(sheet, (at, column), text, color, has_points)
                    widths[column] = max(widths[column], min(len(text), 24))
        for (number, column), notes in marks.items():
            place = (number - source.first_row, column)
            if column not in sheet.table.get(place[0], ()):
                sheet.write_blank(*place, None, self._format(notes[0][0]))
            text = "\n".join(dict.fromkeys(printable(clipped(note, 1000)) for _, note in notes[:8]))
            sheet.write_comment(*place, text, {"width": 360, "height": 40 + len(text) // 3})
        for column, width in widths.items():
            sheet.set_column(column, column, width + 2)
        sheet.freeze_panes(1, 1)

    def _write(
        self, sheet: Any, place: tuple[int, int], text: str, color: str, has_points: bool
    ) -> None:
        if has_points and (number := _PLAIN_NUMBER(text)):
            sheet.write_number(*place, float(text), self._format(color, len(number[1] or "")))
        else:
            sheet.write_string(*place, cell_text(text), self._format(color))


def _as_typed(cell: object) -> str:
    if isinstance(cell, Spanning):
        return _as_typed(cell.value)
    if isinstance(cell, Unreadable):
        return "#VALUE!"
    if isinstance(cell, Formatted):
        return cell.shown
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, Decimal) and cell.is_finite() and abs(cell.adjusted()) < 30:
        return f"{cell:f}"
    return f"{cell:%Y-%m-%d}" if isinstance(cell, datetime.date) else str(cell)
