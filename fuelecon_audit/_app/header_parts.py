"""What the Headers page shows of each table, in parts that are small enough to page through."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import attrs
from markupsafe import escape

from .._model.columns import Reported
from .._model.text import clipped, column_letter, key, listed, printable
from .._store.own_headers import IGNORE
from .._submission.survey import Field, SurveyedTable
from .column_options import title
from .headers import Choice, unrecognized

LONGEST_HEADER = 200
_FIELDS_IN_A_PART = 26
_LINES_ABOVE, _RECORDS = 4, 4
_CELL = 32
# The options, the styles and the scripts take some 70 kB of the page's 300.
_BYTES_ON_A_PAGE = 170_000
_MARKUP_OF_A_FIELD, _MARKUP_OF_A_PART = 1000, 1000


class FieldChoice(NamedTuple):
    field: Field
    choice: Choice
    read_as: str


class GridRow(NamedTuple):
    number: int
    cells: list[tuple[str, bool]]
    """Each with whether it is part of the header."""


@attrs.frozen
class Part:
    name: str
    summary: str
    is_open: bool = False
    lacks: str = ""
    entries: Sequence[FieldChoice] = ()
    letters: Sequence[str] = ()
    grid: Sequence[GridRow] = ()
    taken: frozenset[str] = frozenset()
    """The columns that its table has."""

    @property
    def size(self) -> int:
        """Return more than the bytes that it takes, whatever its cells hold."""
        texts = [
            self.name,
            self.name,
            self.summary,
            *(c for row in self.grid for c, _ in row.cells),
        ]
        for field, _, read_as in self.entries:
            texts += [field.header, field.header, field.beside, read_as, *field.examples]
            texts += [*field.stated, field.refusal]
        markup = _MARKUP_OF_A_PART + _MARKUP_OF_A_FIELD * len(self.entries) + 25 * len(texts)
        return markup + len(escape(printable("".join(texts))).encode())


def pages_of(tables: Sequence[SurveyedTable], chosen: Mapping[str, Choice]) -> list[list[Part]]:
    """What needs a choice comes first."""
    parts = [part for table in tables for part in _parts(table, chosen)]
    parts += _unused(tables, chosen)
    pages: list[list[Part]] = [[]]
    size = 0
    for part in sorted(parts, key=lambda part: not part.is_open):
        if pages[-1] and size + part.size > _BYTES_ON_A_PAGE:
            pages.append([])
            size = 0
        pages[-1].append(part)
        size += part.size
    return pages


def _parts(table: SurveyedTable, chosen: Mapping[str, Choice]) -> Iterator[Part]:
    name = clipped(str(table.place), 200)
    if table.layout and table.layout.published:
        yield Part(name, "It is one of EPA's published files, which needs no choices.")
        return
    if not table.fields:
        trouble = clipped(table.trouble, 400) or "No row of headers over figures was found in it."
        letters, grid = _grid(table, range(_FIELDS_IN_A_PART))
        yield Part(name, trouble, letters=letters, grid=grid)
        return
    taken = frozenset(f.column.name for f in table.all_fields if f.column)
    unknown = unrecognized(table, chosen)
    for start in range(0, len(table.fields), _FIELDS_IN_A_PART):
        own = table.fields[start : start + _FIELDS_IN_A_PART]
        named = () if start else table.named[:_FIELDS_IN_A_PART]
        fields = [each for each in (*named, *own) if each.header or each.examples]
        count = sum(each in unknown for each in own)
        needs_a_look = any(each.refusal or key(each.header) in chosen for each in fields)
        span = f", {own[0].place} to {own[-1].place}"
        letters, grid = _grid(table, range(start, start + len(own)))
        yield Part(
            name + (span if len(own) < len(table.fields) else ""),
            _summary(table, count),
            is_open=bool(count) or needs_a_look or not table.layout,
            lacks="" if start else _lacks(table, taken),
            entries=[_entry(each, chosen) for each in fields],
            letters=letters,
            grid=grid,
            taken=taken,
        )


def _summary(table: SurveyedTable, unknown: int) -> str:
    read = f"Read as {table.layout.kind.replace('_', ' ')}" if table.layout else "Not read yet"
    if table.runs_down:
        read += ", with its headers down the left edge"
    if unknown:
        return f"{read}. {unknown} {'header is' if unknown == 1 else 'headers are'} not recognized."
    return f"{read}. Every header is recognized or chosen."


def _lacks(table: SurveyedTable, taken: frozenset[str]) -> str:
    if table.layout and table.layout.kind != "tests":
        return ""
    columns = [each.column for each in table.all_fields if each.column]
    lacking = [
        words
        for name, words in (("test_id", "the test's ID"), ("fuel", "the fuel"))
        if name not in taken
    ]
    if not any(c.kind == "number" and not isinstance(c, Reported) for c in columns):
        lacking.append("the measurements (such as CO2)")
    if not any(isinstance(column, Reported) for column in columns):
        lacking.append("a reported value to check (such as the fuel economy)")
    return f"As a table of tests, it still lacks {listed(lacking)}." if lacking else ""


def _entry(field: Field, chosen: Mapping[str, Choice]) -> FieldChoice:
    choice = chosen.get(key(field.header), Choice(field.header))
    if field.column:
        read_as = title(field.column)
    elif choice.column == IGNORE:
        read_as = "Ignored"
    elif choice.column:
        read_as = "Not used, since this table has no such column or has another for it"
    else:
        read_as = "Not used"
    shown = field._replace(
        header=clipped(" ".join(field.header.split()), LONGEST_HEADER),
        beside=clipped(field.beside, _CELL),
        examples=[clipped(each, _CELL) for each in field.examples],
        stated=[clipped(each, _CELL) for each in field.stated[:3]],
    )
    return FieldChoice(shown, choice, read_as)


def _grid(table: SurveyedTable, positions: range) -> tuple[list[str], list[GridRow]]:
    """Return the sheet around the header, the way up that it stands in the file."""
    marked = table.header.all if table.header else []
    along = range(
        max(min(marked, default=0) - _LINES_ABOVE, 0), max(marked, default=0) + 1 + _RECORDS
    )
    rows, columns = (positions, along) if table.runs_down else (along, positions)
    shown = [(at, table.rows[at]) for at in rows if at < len(table.rows)]
    columns = range(columns.start, min(columns.stop, max((len(c) for _, c in shown), default=0)))

    def cell(row: int, column: int, texts: Sequence[str]) -> tuple[str, bool]:
        text = clipped(texts[column], _CELL) if column < len(texts) else ""
        if table.runs_down:
            return text, column in marked and bool(table.fields[row].header)
        return text, row in marked

    grid = [
        GridRow(at + table.first_row, [cell(at, c, texts) for c in columns]) for at, texts in shown
    ]
    return list(map(column_letter, columns)), grid if columns else []


def _unused(tables: Sequence[SurveyedTable], chosen: Mapping[str, Choice]) -> Iterator[Part]:
    present = {key(each.header) for table in tables for each in table.all_fields}
    absent = [
        Field(each.header, "", (), None) for name, each in chosen.items() if name not in present
    ]
    for start in range(0, len(absent), _FIELDS_IN_A_PART):
        entries = [
            _entry(each, chosen)._replace(read_as="")
            for each in absent[start : start + _FIELDS_IN_A_PART]
        ]
        yield Part(
            "Other choices", "Their headers are not in the tables shown here.", entries=entries
        )
