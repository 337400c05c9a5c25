"""Each test's mpg, CREE and Opt-CREE."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._engine.verdict import judge
from ..._model.quantities import Quantity
from ..._model.results import Check, Status
from .mistakes import MistakesInTests
from .quantities import OPT_CREE, TEST_CREE, TEST_MPG, TEST_RANGE, TEST_VALUES
from .record import EmissionTest


def check_values(tests: Sequence[EmissionTest], mistakes: MistakesInTests) -> Iterator[Check]:
    table, wanted = None, list[Quantity]()
    for test in tests:
        row, values = test.row, test.values
        if row.table is not table:
            table = row.table
            wanted = [each for each in TEST_VALUES.values() if each.column in table.headers]
            wanted = wanted or [TEST_MPG, TEST_CREE]
        for quantity in wanted:
            reported = values.get(quantity.column)
            check = judge(test.id, quantity, row, test.plan(quantity), test, reported, mistakes)
            # Opt-CREE is an option. Left blank beside other values, it was simply not taken.
            declined = reported is None and quantity is OPT_CREE
            if not (
                declined
                and check.status is Status.NOT_CHECKED
                and any(other.column in values for other in wanted)
            ):
                yield check
        if (miles := values.get(TEST_RANGE.column)) is not None:
            yield judge(test.id, TEST_RANGE, row, test.plan(TEST_RANGE), test, miles)
