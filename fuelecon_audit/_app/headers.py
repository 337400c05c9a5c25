"""The choices for a case's headers, kept as the table that --columns takes."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from .._api.auditing import our_files
from .._model.text import key
from .._store.cases import CaseFolder
from .._store.folders import submitted_files
from .._store.journal import Kind
from .._store.own_headers import IGNORE, read_own_headers
from .._submission.files import File
from .._submission.mapping import NOT_USED, column_and_unit
from .._submission.recognition import Recognizer
from .._submission.survey import Field, SurveyedTable, survey
from .._topics import all_layouts, load_registry, own_layouts
from ..errors import AuditError
from .drafts import waiting_drafts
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
    waiting = (draft.uploads for draft in waiting_drafts(case))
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


def _own_headers(table: bytes | None) -> dict[str, str]:
    if table is None:
        return {}
    return read_own_headers(File("Headers", table), own_layouts(load_registry()))
