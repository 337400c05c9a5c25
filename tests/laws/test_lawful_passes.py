"""Whatever lawful choices the generator makes, nothing is flagged."""

import pytest
from changes import COLUMNS

import lawful
from fuelecon_audit import audit


def test_the_generator_fills_every_column_of_every_table():
    declared = {(table, column.name) for table, column in COLUMNS}
    assert lawful.smallest().keys() == declared


@pytest.mark.parametrize("seed", range(3 * len(lawful.SEEDS)))
def test_lawful_passes(seed):
    result = audit(tables=lawful.generate(seed))
    assert [(check.id, check.message) for check in result.findings] == []
    # Passing by checking nothing would be no pass.
    judged = {c.trail.cell for c in result.checks if c.status != "not_checked"}
    for row in {check.trail.row for check in result.checks}:
        assert {(row, name) for name in row.values if name.startswith("reported_")} <= judged
