"""Limiting an audit that has been done to some of its manufacturers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial

import attrs

from .._engine.topics import Audit
from .._model.checks import Check, Notice, reworded
from .._model.rows import Row
from .._model.text import counted, key, listed, quoted
from .._regulation.emission_tests.assembly import all_tests
from .._regulation.five_cycle.vehicles import Vehicles
from .._regulation.makers import Makers
from .._submission.submission import Submission
from ..errors import InputError
from . import codes

# Tables that describe the model year, and the parts of a file that could not be read.
_NOBODYS = ("fuel_prices", "label_years", "")
_NAMING = ("manufacturer", "test_id", "vehicle_id", "fuel_batch", "model_type", "base_level")


class Limit:
    """`names` are the chosen manufacturers, each by the one name that its rows now have."""

    def __init__(self, audit: Audit) -> None:
        self._audit, makers = audit, audit[Makers]
        self._rows = list(audit.submission.all_rows())
        chosen = (_known(name, makers, self._rows) for name in audit.options.manufacturers)
        self.names = tuple(dict.fromkeys(chosen))
        self._alone = set(makers.names) <= set(self.names)
        # A phase, a confirmatory test and a batch of fuel belong to whoever their tests do.
        self._used: dict[Row, set[str | None]] = defaultdict(set)
        for test in audit[all_tests]:
            vehicle = audit[Vehicles].of_test.get(test)
            if maker := test.get("manufacturer") or (vehicle and vehicle.manufacturer):
                test.row.values.setdefault("manufacturer", maker)
        for column in ("test_id", "fuel_batch"):
            owners: dict[object, set[str | None]] = defaultdict(set)
            for test in audit[all_tests]:
                owners[test.get(column)].add(test.get("manufacturer"))
            for row in self._rows:
                if row.table.kind != "tests" and row.get(column):
                    self._used[row] |= owners[row.get(column)]

    def includes(self, manufacturer: str | None) -> bool:
        if manufacturer is None:
            return self._alone
        return self._audit[Makers].named(manufacturer) in self.names

    def holds(self, row: Row) -> bool:
        if row.table.kind in _NOBODYS:
            return True
        owners = {row.get("manufacturer")} - {None} or self._used.get(row) or {None}
        return any(map(self.includes, owners))

    def narrow(self, checks: Sequence[Check]) -> tuple[list[Check], list[Notice]]:
        kept = [check for check in checks if self.holds(check.trail.row)]
        rows = (check.trail.row for check in checks)
        notices = []
        if count := sum(
            not (self.holds(r) or r.get("manufacturer") or self._used.get(r)) for r in rows
        ):
            message = f"{counted(count, 'value')} of no stated manufacturer could not be included."
            notices.append(Notice(codes.OUT_OF_SCOPE, message))
        return [reworded(c, self._hide(c.trail.finding)) if c.code else c for c in kept], notices

    def submission(self) -> Submission:
        """Its own rows, with the remarks on the files that hold nobody else's."""
        whole = self._audit.submission
        tables = {kind: list(filter(self.holds, rows)) for kind, rows in whole.tables.items()}
        own = {row.table.file for rows in tables.values() for row in rows}
        foreign = {row.table.file for row in self._rows} - own
        remarks = {
            file: [attrs.evolve(notice, message=self._hide(notice.message)) for notice in notices]
            for file, notices in whole.remarks.items()
            if file not in foreign
        }
        return Submission(tables, remarks, whole.ledger)

    @property
    def private(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row.table.file for row in self._foreign))

    @cached_property
    def _foreign(self) -> list[Row]:
        return [row for row in self._rows if not (row.table.published or self.holds(row))]

    @cached_property
    def _hide(self) -> Callable[[str], str]:
        """A cause or a suggestion may name a record from anywhere in the submission."""

        def names(rows: Iterable[Row]) -> set[str]:
            return {row.get(column) for row in rows for column in _NAMING} - {None}

        foreign = names(self._foreign) - names(filter(self.holds, self._rows))
        words = sorted((n for n in foreign if any(map(str.isalpha, n))), key=len, reverse=True)
        pattern = re.compile(rf"(?<![\w-])(?:{'|'.join(map(re.escape, words))})(?![\w-])")
        return partial(pattern.sub, "[another manufacturer's]") if words else str


def _known(name: str, makers: Makers, rows: Iterable[Row]) -> str:
    if found := makers.named(name):
        return found
    from difflib import get_close_matches

    near = [each for each in makers.spellings if key(name) in key(each) or key(each) in key(name)]
    # A brand, such as Lexus, is a division in EPA's files.
    brands = {(row.get("division") or "", row.get("manufacturer")) for row in rows}
    near += sorted(maker for brand, maker in brands if maker and key(brand) == key(name))
    near = near or get_close_matches(name, makers.spellings, cutoff=0.5)
    names = list(dict.fromkeys(filter(None, map(makers.named, near)))) or makers.names
    cure = f"Choose from {listed(names, 'or', most=12)}" if names else "No row states one"
    raise InputError(f"No row has the manufacturer {quoted(name)}. {cure}.")
