"""Each test's mpg, CREE and Opt-CREE."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._calculation.trials import EmissionTest
from .._model import rules
from .._model.quantities import TEST_QUANTITIES
from .._model.results import Check, Status
from .._model.rows import Table
from .mistakes import MistakesInTests
from .verdict import Terms, judge

_CALCULATED = ("mpg", "cree")


def is_calculator(table: Table) -> bool:
    """A table with no `reported_` column asks for values to be computed."""
    return not any(name.startswith("reported_") for name in table.headers)


def check_values(tests: Sequence[EmissionTest], mistakes: MistakesInTests) -> Iterator[Check]:
    terms = Terms(rules.TEST_DIFFERS, mistakes)
    table, columns = None, list[tuple[str, str]]()
    for test in tests:
        row = test.row
        if row.table is not table:
            table = row.table
            wanted = [q for q in TEST_QUANTITIES if f"reported_{q}" in table.headers] or _CALCULATED
            columns = [(quantity, f"reported_{quantity}") for quantity in wanted]
        values = test.values
        for quantity, column in columns:
            reported = values.get(column)
            check = judge(test.id, quantity, row, test.plan(quantity), test, reported, terms)
            # Opt-CREE is an option. Left blank beside other values, it was simply not taken.
            declined = reported is None and quantity == "opt_cree"
            if not (
                declined
                and check.status is Status.NOT_CHECKED
                and any(other in values for _, other in columns)
            ):
                yield check
