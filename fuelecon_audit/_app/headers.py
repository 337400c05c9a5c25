"""The choices for a case's headers, kept as the table that --columns takes."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from .._api.auditing import our_files
from .._model.text import key
from .._store.case_state import CaseState
from .._store.cases import CaseFolder
from .._store.folders import submitted_files
from .._store.journal import Entry, Kind
from .._store.own_headers import IGNORE, read_own_headers
from .._submission import units
from .._submission.files import File
from .._submission.mapping import NOT_USED, column_and_unit
from .._submission.recognition import Recognizer
from .._submission.survey import Field, SurveyedTable, survey
from .._topics import all_layouts, load_registry, own_layouts
from ..errors import AuditError
from .drafts import drafts_of
from .visits import Visit


class Choice(NamedTuple):
    """One row of that table. A blank unit leaves it to the file."""

    header: str
    column: str = ""
    unit: str = ""


def choices_in(table: bytes | None) -> dict[str, Choice]:
    """Return each by the key of its header."""
    return {
        key(theirs): Choice(theirs, *((IGNORE, "") if ours == NOT_USED else column_and_unit(ours)))
        for theirs, ours in _own_headers(table).items()
    }


def tables_of(case: CaseFolder, table: bytes | None) -> list[SurveyedTable]:
    """Return those of the last round, of waiting drafts and of the reviewer's own files."""
    registry = load_registry()
    recognizer = Recognizer(all_layouts(registry), _own_headers(table), registry.fuel_names)
    waiting = (draft.uploads for draft in drafts_of(case) if not draft.is_outdated)
    files = [f for each in (case.rounds[-1], *waiting) for f in submitted_files(each.files)[0]]
    files += our_files(case.arguments().confirmatory)
    return [each for file in files for each in survey(file, recognizer)]


def unrecognized(table: SurveyedTable, chosen: Mapping[str, Choice]) -> list[Field]:
    fields = (each for each in table.fields if key(each.header))
    return [each for each in fields if not each.column and key(each.header) not in chosen]


def can_be_mapped(case: CaseFolder) -> bool:
    """Whether a mapping could help: a sheet has figures under headers that were not recognized."""
    with suppress(AuditError, OSError):
        columns = case.state().columns
        chosen = choices_in(columns)
        for table in tables_of(case, columns):
            unknown = unrecognized(table, chosen)
            if any(each.has_figures for each in unknown):
                return True
            # One word that we do not know, or a fuel above the table, may keep all of it unread.
            is_unread = table.layout is None and any(each.has_figures for each in table.fields)
            if is_unread and (unknown or table.named):
                return True
    return False


def keep(
    case: CaseFolder, chosen: Iterable[Sequence[str]], visit: Visit, recalled: bool = False
) -> None:
    """Each is a header, a column and a unit. Other headers keep what was chosen for them.

    Nothing is saved unless all of them can be read.
    """
    # Headers match whatever their punctuation, so none need begin as a formula does.
    changes = [Choice(header.lstrip("=+-@ \t"), *rest) for header, *rest in chosen]
    with case.reviewing() as (state, journal):
        before = choices_in(state.columns)
        rows = before | {key(change.header): change for change in changes}
        text = io.StringIO()
        csv.writer(text).writerows([Choice._fields, *(r for r in rows.values() if r.column)])
        table = f"\N{BYTE ORDER MARK}{text.getvalue()}"
        if choices_in(table.encode()) != before:
            content = {"chosen": changes, "table": table} | ({"recalled": True} if recalled else {})
            journal.add(Kind.HEADERS, visit.who, state.rounds[-1].number, content)


def recall(case: CaseFolder, others: Iterable[CaseFolder], visit: Visit) -> None:
    """Take over what was last chosen for the same header rows in other cases.

    The case is sound without it, so a fault here is none of the caller's.
    """
    mapped = _mapped(each for each in others if each.folder != case.folder)
    if not mapped:
        return
    with suppress(AuditError, OSError):
        tables = [each for each in tables_of(case, None) if each.fields]
        waiting, found = list(tables), dict[str, Choice]()
        for other, theirs in mapped:
            same = _shared_with(other, theirs, waiting)
            found = _recalled(theirs, same, tables) | found
            waiting = [each for each in waiting if each not in same]
        own = choices_in(case.state().columns)
        if new := [choice for name, choice in found.items() if name not in own]:
            keep(case, new, visit, recalled=True)


def remembered(state: CaseState) -> set[str]:
    """Return the keys of the headers whose choices were recalled, and not changed since."""
    names: set[str] = set()
    for entry in _choosing(state):
        own = {key(change[0]) for change in entry.content.get("chosen", ())}
        names = names | own if entry.content.get("recalled") else names - own
    return names


def _own_headers(table: bytes | None) -> dict[str, str]:
    if table is None:
        return {}
    return read_own_headers(File("Headers", table), own_layouts(load_registry()))


def _choosing(state: CaseState) -> list[Entry]:
    return [entry for entry in state.entries if entry.kind is Kind.HEADERS]


def _mapped(cases: Iterable[CaseFolder]) -> list[tuple[CaseFolder, bytes]]:
    """Return those that have a mapping, with its table, the most recently made first."""
    found = []
    for case in cases:
        with suppress(AuditError, OSError):
            # The file follows the journal, and spares us reading the journals that have no mapping.
            if case.columns.exists() and (state := case.state()).columns:
                found.append((_choosing(state)[-1].at, case, state.columns))
    found.sort(key=lambda each: each[0], reverse=True)
    return [(case, table) for _, case, table in found]


def _shared_with(
    other: CaseFolder, mapping: bytes, tables: Sequence[SurveyedTable]
) -> list[SurveyedTable]:
    """Return the tables whose header row that case has too, and has mapped some of."""
    with suppress(AuditError, OSError):
        names = choices_in(mapping).keys() if tables else ()
        touched = [each for each in tables if not _names(each).isdisjoint(names)]
        if touched:
            rows = {each.header_row for each in tables_of(other, None)}
            return [each for each in touched if each.header_row in rows]
    return []


def _recalled(
    mapping: bytes, same: Sequence[SurveyedTable], tables: Sequence[SurveyedTable]
) -> dict[str, Choice]:
    if not same:
        return {}
    theirs, found = choices_in(mapping), {}
    # A choice holds for the whole case, so it would also reassign these in their other tables.
    elsewhere = {
        key(f.header) for each in tables if each not in same for f in each.fields if f.column
    }
    for field in (field for each in same for field in _fields(each)):
        name = key(field.header)
        if name in theirs and name not in elsewhere:
            _, column, unit = theirs[name]
            alike = (f for each in tables for f in _fields(each) if key(f.header) == name)
            unit = "" if any(_states_unit(each, unit) for each in alike) else unit
            found[name] = Choice(" ".join(field.header.split()), column, unit)
    return found


def _states_unit(field: Field, remembered: str) -> bool:
    """A title's unit is only for the columns that it fits, or may fit."""
    return any(
        not field.is_from_title
        or key(unit) not in units.BY_KEY
        or units.conversion(unit, remembered)
        for unit in field.stated
    )


def _fields(table: SurveyedTable) -> Iterator[Field]:
    yield from table.named
    yield from table.fields


def _names(table: SurveyedTable) -> set[str]:
    return {key(field.header) for field in _fields(table)}
