"""Taking over what was chosen for the same headers in earlier cases."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

from .._model.text import key
from .._store.case_state import CaseState
from .._store.cases import CaseFolder
from .._store.journal import Entry, Kind
from .._submission import units
from .._submission.survey import Field, SurveyedTable
from ..errors import AuditError
from .headers import Choice, choices_in, keep, tables_of
from .visits import Visit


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
        if entry.content.get("recalled"):
            names |= own
        else:
            names -= own
    return names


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
    if not tables:
        return []
    with suppress(AuditError, OSError):
        names = choices_in(mapping).keys()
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
    for field in (field for each in same for field in each.all_fields):
        name = key(field.header)
        if name in theirs and name not in elsewhere:
            _, column, unit = theirs[name]
            alike = (f for each in tables for f in each.all_fields if key(f.header) == name)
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


def _names(table: SurveyedTable) -> set[str]:
    return {key(field.header) for field in table.all_fields}
