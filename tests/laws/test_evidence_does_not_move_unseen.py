"""Change or remove any input in round 2, and refile the values to match: if a result improved, an
amendment names the record. If nothing changed, there is no amendment.
"""

import copy
from decimal import Decimal

import pytest
from changes import LAYOUTS, each_column, refiled, submission_with

import lawful
from fuelecon_audit import InputError, audit, to_json
from fuelecon_audit._amendments.flow import FLOWS
from fuelecon_audit._engine.explanation import verdicts_only

OTHERS = {"fuel": ["diesel"], "alt_fuel": ["CNG"], "model_year": ["2015"]}


def other_contents(column, cell):
    """Return what it might become, with None for a blank."""
    if column.kind == "number":
        number = Decimal(str(cell))
        return [None, *(str((number * Decimal(by)).quantize(number)) for by in ("0.9", "1.1"))]
    if column.kind == "text" and not column.choices:
        return [None, *OTHERS.get(column.name, ["Other"])]
    return [None, *OTHERS.get(column.name, [*column.choices][:2])]


def improved(first, second):
    before = {check.key: check.recomputed for check in first.checks}
    pairs = ((before.get(check.key), check) for check in second.checks)
    return [
        check.key
        for old, check in pairs
        if None not in (old, check.recomputed)
        and (check.recomputed - old) * check.trail.quantity.measure.favored > 0
    ]


def names_of(table, *rows):
    """A cell may be part of the record's own name, so it has one before and one after."""
    parts = ([row.get(column) for column in FLOWS[table].named_by] for row in rows)
    return {
        "/".join(str(part) for part in each if part not in (None, "")).lower() for each in parts
    }


def amended(result):
    items = (item for item in result.items if item.kind == "amendment")
    return {(check.key.table, check.key.record.lower()) for item in items for check in item.checks}


def holds(first, previous, changed, table, names):
    """Return whether a result improved, which is what puts the law to the test."""
    try:
        with verdicts_only():  # this audit only says which values to refile
            second = audit(tables=changed, previous=previous)
    except InputError:
        return False
    if not improved(first, second):
        return False
    refiled(changed, second)
    second = audit(tables=changed, previous=previous)
    if gains := improved(first, second):
        assert amended(second) & {(table, name) for name in names}, (gains, amended(second))
        assert second.outcome in ("needs_action", "incomplete")
    return bool(gains)


@pytest.fixture(scope="module")
def first_round(tmp_path_factory):
    """Gives a submission's result and its file. Many columns share one submission."""
    known = {}

    def audited(tables):
        if repr(tables) not in known:
            first, file = audit(tables=tables), tmp_path_factory.mktemp("round") / "first.json"
            file.write_text(to_json(first), "utf-8")
            assert not amended(audit(tables=tables, previous=file))
            known[repr(tables)] = first, file
        return known[repr(tables)]

    return audited


def test_every_table_says_what_rests_on_it():
    assert FLOWS.keys() == {layout.kind for layout in LAYOUTS}


@each_column(lambda c: not c.name.startswith("reported_") and c.name != "manufacturer")
def test_a_changed_cell(table, column, first_round):
    tables, row = submission_with(table, column)
    at, (first, previous) = tables[table].index(row), first_round(tables)
    for content in other_contents(column, row[column.name]):
        changed = copy.deepcopy(tables)
        changed[table][at][column.name] = content
        holds(first, previous, changed, table, names_of(table, row, changed[table][at]))


def test_a_removed_record(first_round):
    tables = lawful.generate(0, [lawful.model_types.averaged, lawful.vehicles.confirmed])
    tables["tests"].append(tables["tests"][0] | {"test_id": "POOR", "co2": "400.0"})
    refiled(tables)
    first, previous = first_round(tables)
    tested = set()
    for table, rows in tables.items():
        for at, row in enumerate(rows):
            changed = copy.deepcopy(tables)
            del changed[table][at]
            if holds(first, previous, changed, table, names_of(table, row)):
                tested.add(table)
    assert tested >= {"tests", "sales", "production"}


@pytest.mark.parametrize(
    ("table", "column", "by"),
    [("tests", "co2", "0.9"), ("fuel_batches", "sg", "1.02"), ("production", "production", "3")],
)
def test_the_law_is_put_to_the_test(table, column, by, first_round):
    tables = lawful.generate(0, [lawful.model_types.averaged])
    first, previous = first_round(tables)
    results = []
    for at, row in enumerate(tables[table][:3]):
        if column in row:
            changed, number = copy.deepcopy(tables), Decimal(str(row[column]))
            changed[table][at][column] = str((number * Decimal(by)).quantize(number))
            results.append(holds(first, previous, changed, table, names_of(table, row)))
    assert any(results)
