"""Joining the tables of all files into one submission, with each record once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from .._model import rules
from .._model.results import Notice
from .._model.rows import Obstacle, Row, Source, Table
from .._model.text import counted, quoted
from ..errors import InputError
from .files import File, sheets_of
from .headers import Layout
from .recognition import NoTableError
from .records import from_records
from .sheets import Sheet
from .tables import TableReader

HELP_SHEET = "About this template"


@attrs.define
class Submission:
    tables: dict[str, list[Row]] = attrs.field(factory=dict)
    notices: list[Notice] = attrs.field(factory=list)
    unread: list[Row] = attrs.field(factory=list)
    """An unusable row for each sheet that looks like a table and could not be read as one."""

    def rows(self, kind: str) -> list[Row]:
        return self.tables.get(kind, [])


def read_submission(
    files: Sequence[File],
    in_memory: Mapping[str, Iterable[Mapping[str, object]]],
    layouts: Sequence[Layout],
) -> Submission:
    submission = Submission()
    tables = [_tables_of(file, layouts, submission) for file in files]
    if in_memory:
        sheets = [from_records("(memory)", name, rows) for name, rows in in_memory.items()]
        tables.append(_tables_in("(memory)", sheets, layouts, submission))
    rows = [(reader.layout, list(reader.rows())) for found in tables for reader in found]
    seen: dict[str, dict[object, Row]] = {}
    for layout, table in rows:
        kept = submission.tables.setdefault(layout.kind, [])
        _merge(layout, table, kept, seen.setdefault(layout.kind, {}), submission.notices)
    if not any(submission.tables.values()):
        names = ", ".join(file.name for file in files) or "The submission"
        raise InputError(f"{names}: there are no rows to audit. Fill in the table.")
    return submission


def _tables_of(
    file: File, layouts: Sequence[Layout], submission: Submission
) -> Iterator[TableReader]:
    def known(header: str) -> bool:
        name = header.partition("(")[0][:80]
        return any(layout.knows(name) for layout in layouts)

    return _tables_in(file.name, sheets_of(file, known, submission.notices), layouts, submission)


def _tables_in(
    file: str, sheets: Iterable[Sheet], layouts: Sequence[Layout], submission: Submission
) -> Iterator[TableReader]:
    notices, kinds = submission.notices, list[Layout]()
    failures: list[tuple[Source, NoTableError]] = []
    for sheet in sheets:
        place = Source(file, sheet.name)
        if sheet.name == HELP_SHEET:
            continue
        try:
            for skips in (each.skips_sheet for each in kinds if each.skips_sheet):
                if why := skips(sheet.name or ""):
                    raise NoTableError(why)
            reader = TableReader(sheet, layouts, notices)
        except NoTableError as failure:
            failures.append((place, failure))
            if not failure.blank:
                notices.append(Notice(rules.SKIPPED, f"{place} was skipped: {failure.why}."))
        else:
            if reader.layout.refusal:
                raise InputError(f"{place}: {reader.layout.refusal}")
            kinds.append(reader.layout)
            yield reader
    for place, error in failures:
        if nearly := error.nearly:
            # Skipping what was plainly meant as a table would pass for a clean audit of it.
            named = any(place.sheet == layout.kind for layout in layouts)
            only = nearly.essential and all(each.kind != nearly.kind for each in kinds)
            if not kinds or named or only:
                raise InputError(f"{place}: {error.why}.")
            row = Row(Table(nearly.kind, file, place.sheet, {}), 1, {})
            row.unusable = Obstacle(rules.MISSING_INPUT, f"The sheet was not read: {error.why}.")
            submission.unread.append(row)
    if not kinds:
        raise InputError(
            f"{file}: it holds no table that this program knows. Give a CSV, .xlsx or JSON file "
            "with a row of column headers; `fuelecon-audit template` writes one."
        )


def _merge(
    layout: Layout, rows: list[Row], kept: list[Row], seen: dict[object, Row], notices: list[Notice]
) -> None:
    if not layout.keys:
        kept += rows
        return
    lead, *others = layout.keys
    repeats = 0
    for row in rows:
        values = row.values
        identity = values.get(lead)
        if not values.keys().isdisjoint(others):
            identity = (identity, *map(values.get, others))
        nameless = lead not in values and lead in layout.required
        first = row if identity is None or nameless else seen.setdefault(identity, row)
        if first is row:
            kept.append(row)
        else:
            repeats += 1
            _absorb(first, row, layout.may_differ)
    if repeats:
        place = Source(rows[0].table.file, rows[0].table.sheet)
        message = f"{counted(repeats, 'row')} with the id of an earlier row"
        notices.append(Notice(rules.REPEATS, f"{place} has {message}; each id is checked once."))


def _absorb(first: Row, repeat: Row, may_differ: frozenset[str]) -> None:
    """Add a repeated row's cells to the first, and mark invalid those on which the two disagree."""
    if not repeat.table.headers.keys() <= first.table.headers.keys():
        first.table = attrs.evolve(first.table, headers=repeat.table.headers | first.table.headers)
    first.unusable = first.unusable or repeat.unusable
    for name, value in repeat.values.items():
        earlier = first.values.get(name)
        if isinstance(earlier, Obstacle) and earlier.invalid:
            continue
        if earlier is None or (isinstance(value, Obstacle) and value.invalid):
            first.values[name] = value
            first.faults += (value,) if isinstance(value, Obstacle) else ()
        elif _shown(earlier) != _shown(value) and name not in may_differ:
            first.mark_invalid(
                name,
                rules.CONFLICT,
                f"it is {quoted(_shown(earlier))} here and {quoted(_shown(value))} for the same id "
                f"in {repeat.source()}. Correct one, or give them different ids.",
            )


def _shown(value: object) -> object:
    return "a placeholder" if isinstance(value, Obstacle) else value
