"""If a cell that is no measurement or count turns a finding into a pass, a claim names it."""

import copy
from decimal import Decimal

import pytest
from changes import COLUMNS, each_column, submission_with

import lawful
from fuelecon_audit import audit
from fuelecon_audit._model.columns import Count
from support import write_csv

# These say which record a row is. Changing one makes it another record, with another right value.
IDENTITY = {
    "manufacturer", "model_year", "fuel", "comment", "test_id", "vehicle_id", "configuration",
    "cycle", "phase", "fuel_batch", "confirms", "test_group", "test_date", "sample_date",
    "model_type", "base_level", "subconfiguration", "category", "fuel_grade", "plug_in",
}  # fmt: skip
# The litmus test checks this one, and a notice says so where it cannot.
CHECKED = {"method"}
# Numbers that nobody measures on the vehicle.
GRANTED = ("credits", "approved_", "pef", "alt_share", "alt_range", "adjustment_factor")


def is_a_lever(column):
    if column.kind == "number" or isinstance(column, Count):
        return any(word in column.name for word in GRANTED) and "reported" not in column.name
    return column.name not in IDENTITY | CHECKED


def test_every_lever_is_declared_as_a_claim():
    assert [c.name for _, c in COLUMNS if is_a_lever(c) != bool(c.claim)] == []


def other_contents(column, cell):
    if column.kind == "flag":
        return ["yes"]
    if column.kind == "text":
        return [*column.choices] or [cell]
    return [cell, str(Decimal(cell) * Decimal("1.05"))]


def results(tables):
    return {(c.id, c.quantity): c.recomputed for c in audit(tables=tables).checks if not c.claim}


@each_column(is_a_lever)
def test_no_hidden_lever(table, column):
    """Put it on row after row. Wherever it moves a result, a check must name that very cell."""
    tables, example = submission_with(table, column)
    cell = example[column.name]
    for row in tables[table]:
        row.pop(column.name, None)
    without = results(tables)
    for at in range(len(tables[table])):
        for content in other_contents(column, cell):
            changed = copy.deepcopy(tables)
            changed[table][at][column.name] = content
            result = audit(tables=changed)
            moved = any(
                c.recomputed != without.get((c.id, c.quantity), c.recomputed) for c in result.checks
            )
            named = {c.trail.cell.source for c in result.checks if c.claim}
            places = {(each.sheet, each.row) for each in named if each}
            assert not moved or result.findings or (table, at + 1) in places, (at, content)
            assert not moved or result.outcome != "verified"


@pytest.mark.parametrize("seed", lawful.SEEDS)
def test_the_claims_of_a_lawful_submission_are_all_that_keep_it_from_verified(seed, tmp_path):
    tables = lawful.generate(seed)
    result = audit(tables=tables)
    assert (result.outcome, {item.kind for item in result.items}) == ("incomplete", {"claim"})
    decisions = [
        {"id": c.id, "quantity": c.quantity, "reported": c.reported, "decision": "accepted"}
        | {"reason": "The document is on file"}
        for c in result.checks
        if c.claim
    ]
    accepted = audit(tables=tables, dispositions=write_csv(tmp_path / "d.csv", decisions))
    assert accepted.outcome == "verified"
