"""A test with only the rows that it rests on, so that it can be put together without a claim.

An edition, aged parts or a plugin's own claim decides which equations a test has. That is settled
when it is assembled, so a test cannot ask about such a claim later, as other rules do.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

import attrs

from ..._engine.reliance import remembered, stands, watched
from ..._engine.topics import Audit
from ..._model.rows import Cell, Obstacle, Row, Table
from ..._submission.submission import Submission
from ..fuel_batches.batches import FuelBatches
from .assembly import all_tests
from .confirmatory import CHOOSING
from .emission_data import DONOR, place_in_group
from .record import EmissionTest

_TABLES = ("tests", "fuel_batches", "bags")


class Excerpts:
    def __init__(self, audit: Audit) -> None:
        self._audit, self.of = audit, remembered(self._excerpt)
        self._claimed: dict[tuple[Table, int], list[str]] = defaultdict(list)
        """The columns in which each row makes a claim."""
        for table, number, column in sorted(watched(), key=lambda cell: cell.column):
            if table.kind in _TABLES and column not in CHOOSING:
                self._claimed[table, number].append(column)
        self.claims: dict[EmissionTest, list[Cell]] = {}
        """Each whole test that rests on any claims, with their cells."""
        self._bags: dict[str, list[Row]] = defaultdict(list)
        self._donors: dict[object, list[EmissionTest]] = defaultdict(list)
        if self._claimed:
            self._index()

    def current(self, test: EmissionTest) -> EmissionTest:
        """Return the test as it is without the claims that are withheld."""
        withheld = [cell for cell in self.claims.get(test, ()) if not stands(*cell)]
        if not withheld:
            return test
        return next(each for each in self.of(test)[all_tests] if each.id == test.id)

    def own_rows(self, test: EmissionTest) -> list[Row]:
        """Return its rows of `tests` and of `bags`, and that of its batch."""
        rows = [part.row for part in _listed_parts(test)]
        return list(dict.fromkeys([*rows, *self._bags.get(test.id, ()), *self._batch_row(test)]))

    def _index(self) -> None:
        for row in self._audit.submission.rows("bags"):
            self._bags[row.get("test_id")].append(row)
        tests = [test for test in self._audit[all_tests] if not test.phase]
        for test in tests:
            if test.get(DONOR) and test.get("test_group"):
                self._donors[place_in_group(test)].append(test)
        for test in tests:
            if not isinstance(test.calculation, Obstacle) and (cells := self._claims_of(test)):
                self.claims[test] = cells

    def _with_donors(self, test: EmissionTest) -> list[EmissionTest]:
        return list(dict.fromkeys([*self._donors.get(place_in_group(test), ()), test]))

    def _batch_row(self, test: EmissionTest) -> Sequence[Row]:
        listed = self._audit[FuelBatches].listed.get(test.get("fuel_batch"))
        return [listed[0]] if listed else []

    def _first_user(self, test: EmissionTest) -> Sequence[Row]:
        """Return the row whose edition its batch follows."""
        row = self._audit[FuelBatches].first_users.get(test.get("fuel_batch"))
        return [row] if row and self._batch_row(test) else []

    def _claims_in(self, rows: Iterable[Row]) -> list[Cell]:
        return [
            Cell(row, column)
            for row in rows
            for column in self._claimed.get((row.table, row.number), ())
        ]

    def _claims_of(self, test: EmissionTest) -> list[Cell]:
        rows = (row for each in self._with_donors(test) for row in self.own_rows(each))
        of_the_batch = self._claims_in(self._first_user(test))
        return [*self._claims_in(rows), *(c for c in of_the_batch if c.column == "edition")]

    def _excerpt(self, test: EmissionTest) -> Audit:
        withheld = {cell for cell in self.claims[test] if not stands(*cell)}
        cells = {row: row.values for row in self._first_user(test)}
        for each in self._with_donors(test):
            rows = self.own_rows(each)
            cells |= {row: row.values for row in rows}
            # A test keeps the cells that it took from others, but each claim goes back to its row.
            claimed = {cell.column for cell in self._claims_in(rows)}
            for part in _listed_parts(each):
                taken = {name: v for name, v in part.values.items() if name not in claimed}
                cells[part.row] = {**part.row.values, **taken}
        tables: dict[str, list[Row]] = defaultdict(list)
        for row, values in cells.items():
            kept = {name: v for name, v in values.items() if (row, name) not in withheld}
            tables[row.table.kind].append(attrs.evolve(row, values=kept))
        return self._audit.of_other_rows(Submission(tables))


def _listed_parts(test: EmissionTest) -> list[EmissionTest]:
    """A phase that only its bags tell of has no row of `tests`."""
    return [part for part in test.with_phases if part.row.table.kind == "tests"]
