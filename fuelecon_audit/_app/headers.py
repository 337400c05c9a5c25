"""The choices for headers that were not recognized, kept as the table that --columns takes."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._api.auditing import our_files
from .._model.columns import Column
from .._model.text import key
from .._store.cases import CaseFolder
from .._store.folders import submitted_files
from .._store.journal import Kind
from .._store.own_headers import UnknownHeader, read_own_headers, unit_in, unknown_headers
from .._submission import units
from .._submission.files import File
from .._submission.recognition import NOT_USED, nearest_column
from .._topics import all_layouts, load_registry, own_layouts
from .drafts import drafts_of
from .visits import Visit


class Choice(NamedTuple):
    header: UnknownHeader
    column: str
    unit: str
    likely: str
    """The column that its words suggest. It is only offered, since a wrong guess would accuse."""


def choices(case: CaseFolder) -> list[Choice]:
    registry = load_registry()
    kept = _kept(case.state().columns)
    known = {key(header): each for header, each in kept.items()}
    waiting = (draft.uploads for draft in drafts_of(case) if not draft.is_outdated)
    files = [f for each in (case.rounds[-1], *waiting) for f in submitted_files(each.files)[0]]
    files += our_files(case.arguments().confirmatory)
    found = {key(each.text): each for each in unknown_headers(files, all_layouts(registry))}
    found |= {key(text): UnknownHeader(text, "", "") for text in kept if key(text) not in found}
    tests = own_layouts(registry)[0]

    def choice(header: UnknownHeader) -> Choice:
        likely = nearest_column(header.text, tests)
        column, unit = known.get(key(header.text), ("", unit_in(header.text)))
        return Choice(header, column, unit, likely.name if likely else "")

    return list(map(choice, found.values()))


def _kept(table: bytes | None) -> dict[str, tuple[str, str]]:
    if table is None:
        return {}
    found = {}
    for theirs, ours in read_own_headers(
        File("Headers", table), own_layouts(load_registry())
    ).items():
        column, _, unit = ours.removesuffix(")").partition(" (")
        found[theirs] = ("ignore", "") if ours == NOT_USED else (column, unit)
    return found


def keep(case: CaseFolder, chosen: Iterable[Sequence[str]], visit: Visit) -> None:
    """Each is a header, a column and a unit. Other headers keep what was chosen for them.

    Nothing is saved unless all of them can be read.
    """
    # Headers match whatever their punctuation, so none need begin as a formula does.
    changes = [(header.lstrip("=+-@ \t"), *rest) for header, *rest in chosen]
    with case.writing() as (state, journal):
        before = _kept(state.columns)
        rows: dict[str, Sequence[str]] = {key(h): (h, *rest) for h, rest in before.items()}
        rows |= {key(change[0]): change for change in changes}
        header = ("header", "column", "unit")
        csv.writer(text := io.StringIO()).writerows([header, *(r for r in rows.values() if r[1])])
        table = f"\N{BYTE ORDER MARK}{text.getvalue()}"
        if _kept(table.encode()) != before:
            content = {"chosen": changes, "table": table}
            journal.add(Kind.HEADERS, visit.who, state.rounds[-1].number, content)


def offered() -> dict[str, list[Column]]:
    """Return each table's columns. One that several tables have is offered with the first."""
    seen: set[str] = set()
    found = {}
    for layout in own_layouts(load_registry()):
        own = [column for column in layout.columns if column.name not in seen]
        found[layout.kind] = sorted(own, key=lambda column: column.name not in layout.usual)
        seen.update(column.name for column in own)
    return found


def units_of(column: Column) -> list[str]:
    others = (unit.name for unit in units.UNITS if not units.same(unit.name, column.unit))
    return [name for name in others if column.unit and units.conversion(name, column.unit)]
