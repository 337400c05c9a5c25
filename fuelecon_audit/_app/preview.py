"""The preview of a resubmission: its words, its questions, and what their answers mean."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from .._model.columns import Column, Reported
from .._model.numbers import plain
from .._model.rows import Obstacle
from .._model.text import capitalized, counted, listed
from .._submission.headers import CLAIM
from .._submission.live import Record, Unread
from .._submission.pairing import cells_of
from .._submission.resubmission import Resubmission, TableChanges
from .._topics import title_of
from ..errors import InputError

KEPT, WITHDRAWN, TICKED = "kept", "withdrawn", "ticked"


class CellChange(NamedTuple):
    title: str
    old: str
    new: str


class Preview:
    """`manufacturer` is the one that the case is limited to, if any."""

    def __init__(self, resubmission: Resubmission, manufacturer: str = "") -> None:
        self._resubmission, self._manufacturer = resubmission, manufacturer
        self.tables = sorted(resubmission.tables, key=_order)
        self.unread_earlier, self.unread_now = resubmission.unread, resubmission.sent.unread
        self.refusals = [each.reason for each in self.unread_now if each.stops_audit]
        self.doubts = list(self._doubts())
        """Why these may be the files of another case."""
        self._has_several_makers = len(resubmission.makers.names) > 1

    def _doubts(self) -> Iterator[str]:
        resubmission = self._resubmission
        known, named = resubmission.manufacturers
        chosen = resubmission.makers.named(self._manufacturer)
        if chosen and named and chosen not in named:
            known = {chosen}
        if known and (strangers := named - known):
            yield f"The files name {_listed(strangers)}, but this case is about {_listed(known)}."
        elif len(known) > 1 and any(map(_is_nobodys, resubmission.sent.records)):
            yield f"Some records name no manufacturer, and this case has {_listed(known)}."
        elif known and not named and not self._keeps_a_manufacturers_name():
            yield (
                f"The files name no manufacturer, and replace every record that named "
                f"{_listed(known)}. The round would be nobody's."
            )
        years, stated = resubmission.model_years
        if years and (others := stated - years):
            yield (
                f"The files have model year {_listed(others)}, "
                f"but this case is about {_listed(years)}."
            )

    def _keeps_a_manufacturers_name(self) -> bool:
        left = (record for table in self.tables for record in (*table.missing, *table.carried))
        return any(record.row.get("manufacturer") for record in left)

    def title(self, table: TableChanges) -> str:
        words = table.kind.replace("_", " ")
        title = f"EPA's {words}" if table.published else capitalized(words)
        is_named = self._has_several_makers and table.manufacturers
        return f"{title} of {listed(sorted(table.manufacturers), 'or')}" if is_named else title

    @staticmethod
    def name(record: Record) -> str:
        layout, row = record.layout, record.row
        key = layout.identify(row) if layout.identify else None
        parts = [*(key if isinstance(key, tuple) else [key]), *map(row.get, layout.apart)]
        shown = (_shown(part) for part in parts if part is not None and not isinstance(part, tuple))
        return ", ".join(shown) or row.get("carline") or row.get("model_type") or "No name"

    @staticmethod
    def changes(old: Record, new: Record) -> list[CellChange]:
        before, after = cells_of(old), cells_of(new)
        differing = [name for name in before | after if before.get(name) != after.get(name)]
        columns = old.row.table.columns | new.row.table.columns
        return [
            CellChange(
                _title(name, columns.get(name)),
                _shown(old.row.values.get(name)),
                _shown(new.row.values.get(name)),
            )
            for name in differing
            # A third party's fuel reads the usual columns once more, under its own names.
            if CLAIM not in name or name.partition(CLAIM)[2] not in differing
        ]

    def withdrawn(self, answers: Mapping[str, str]) -> set[Record | Unread]:
        """Return what the form withdraws. It must answer every question."""
        if self.refusals:
            raise InputError(self.refusals[0])
        if self.doubts and not answers.get("belongs"):
            raise InputError(f"{self.doubts[0]} Confirm that they belong here, or cancel.")
        found = set[Record | Unread]()
        for number, table in enumerate(self.tables):
            if table.missing:
                answer, subject = answers.get(f"missing-{number}"), self.title(table)
                if answer == TICKED:
                    found.update(_ticked(table.missing, answers.get(f"ticked-{number}", "")))
                elif _is_withdrawn(answer, f"{subject}: say whether the missing records are"):
                    found.update(table.missing)
            if answers.get(f"carried-{number}") == WITHDRAWN:
                found.update(table.carried)
        for number, unread in enumerate(self.unread_earlier):
            question = f"{unread.place}: say whether what could not be read is"
            if _is_withdrawn(answers.get(f"unread-{number}"), question):
                found.add(unread)
        return found

    def summary(self, withdrawn: set[Record | Unread]) -> str:
        """Return one sentence on the round, for the case's history."""
        tables = self.tables
        counts = {
            "changed": sum(len(each.changed) for each in tables),
            "added": sum(len(each.added) for each in tables),
            "withdrawn": sum(isinstance(each, Record) for each in withdrawn),
            "sent unchanged": sum(each.unchanged for each in tables),
            "kept although missing": sum(r not in withdrawn for t in tables for r in t.missing),
            "carried over": sum(r not in withdrawn for t in tables for r in t.carried),
        }
        parts = [f"{counted(n, 'record')} {what}" for what, n in counts.items() if n]
        if unread := sum(isinstance(each, Unread) for each in withdrawn):
            parts.append(f"{counted(unread, 'unread part')} withdrawn")
        return f"It has {listed(parts) or 'no record'}."


def _order(table: TableChanges) -> tuple[object, ...]:
    """Those that ask a question come first, and those that were not sent come last."""
    is_quiet = not (table.changed or table.added)
    return not table.missing, is_quiet, not table.unchanged, table.kind, sorted(table.manufacturers)


def _is_nobodys(record: Record) -> bool:
    return not (record.owners or record.layout.common or record.layout.published)


def _is_withdrawn(answer: str | None, question: str) -> bool:
    if answer not in (KEPT, WITHDRAWN):
        raise InputError(f"{question} kept or withdrawn.")
    return answer == WITHDRAWN


def _ticked(records: Sequence[Record], ticks: str) -> list[Record]:
    """`ticks` has a 1 or a 0 for each record, since a form cannot hold thousands of fields."""
    if len(ticks) != len(records) or "1" not in ticks:
        raise InputError("Tick the records that are withdrawn, or keep them all.")
    return [record for record, tick in zip(records, ticks, strict=True) if tick == "1"]


def _listed(names: set[str] | set[int]) -> str:
    return listed(sorted(map(str, names)))


def _title(name: str, column: Column | None) -> str:
    """A measurement's help is its title. Another column's says how to fill it in."""
    words = title_of(name.rpartition(CLAIM)[2])
    if isinstance(column, Reported):
        words = f"reported {words}"
    elif column and column.unit and (column.symbol or column.pollutant):
        words = re.split(r"[,;.] ", column.help)[0].removeprefix("The ")
    if column and column.unit not in ("", "ratio"):
        words += f" ({column.unit})"
    return capitalized(words)


def _shown(value: object) -> str:
    if isinstance(value, Obstacle):
        return "unusable" if value.cell is None else f"{value.cell} (unusable)"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return plain(value)
    return "" if value is None else str(value)
