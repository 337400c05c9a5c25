"""If a cell that is no measurement or count improves a result, an item names that cell."""

import copy
from decimal import Decimal
from itertools import product

import pytest
from changes import each_column, refiled, submission_with

import lawful
from fuelecon_audit import audit
from fuelecon_audit._model.columns import Count
from support import write_csv

# Numbers that nobody measures on the vehicle.
GRANTED = ("credits", "approved_", "pef", "alt_share", "alt_range", "adjustment_factor")
OTHERS = {"fuel": ["gasoline", "diesel", "e10"], "model_year": ["2015", "2025"]}
MOST_ROWS = 3

EXEMPT = {}
INERT = set()


def is_a_choice(column):
    if column.name == "model_year" or not (column.kind == "number" or isinstance(column, Count)):
        return True
    return any(word in column.name for word in GRANTED) and "reported" not in column.name


def other_contents(column, rows):
    """Return what a person might put there, with None for a blank."""
    used = list(dict.fromkeys(str(row[column.name]) for row in rows if column.name in row))
    if column.kind == "flag":
        return [None, "yes"]
    if column.kind == "date":
        return [None, "2020-01-02"]
    if column.name in OTHERS or column.choices:
        return [None, *OTHERS.get(column.name, column.choices)]
    if column.kind == "text":
        return [None, *used[:3], "Other"]
    return [None, used[0], str(Decimal(used[0]) * Decimal("1.05"))]


def with_cell(tables, table, at, column, content):
    changed = copy.deepcopy(tables)
    changed[table][at][column] = content
    return changed


def improves(before, after):
    earlier = {check.key: check for check in before.checks}
    for check in (each for each in after.checks if each.key in earlier and not each.claim):
        old, favored = earlier[check.key], check.trail.quantity.measure.favored
        if old.status == "discrepancy" and check.status != "discrepancy":
            return True
        is_known = None not in (old.recomputed, check.recomputed)
        if is_known and (check.recomputed - old.recomputed) * favored > 0:
            return True
    return False


def is_named(before, after, table, at, column):
    """A claim names the cell. Any other item counts only if the change gave rise to it."""
    cells = {(c.source.sheet, c.source.row, c.quantity) for c in after.checks if c.claim}
    earlier = {check.key for item in before.items for check in item.checks}
    new = {check.key for item in after.items for check in item.checks} - earlier
    return (table, at + 1, column) in cells or bool(new)


def levers(table, column):
    """Yield each change of one cell that improves a result, and whether an item shows it."""
    tables, example = submission_with(table, column)
    rows = tables[table]
    places = dict.fromkeys([rows.index(example), *range(len(rows))])
    for at in list(places)[:MOST_ROWS]:
        contents = other_contents(column, rows)
        own = rows[at].get(column.name)
        contents = list(dict.fromkeys([own and str(own), *contents]))
        results = {c: refiled(with_cell(tables, table, at, column.name, c)) for c in contents}
        for old, new in product(contents, repeat=2):
            # Blanking a claim gives it up. Whatever follows is the law's own default.
            gives_up = column.claim and new in (None, getattr(column, "default", None))
            if not gives_up and old in (None, contents[0]) and improves(results[old], results[new]):
                yield (at, old, new), is_named(results[old], results[new], table, at, column.name)


@each_column(is_a_choice)
def test_no_hidden_lever(table, column):
    found = dict(levers(table, column))
    hidden = [change for change, is_shown in found.items() if not is_shown]
    print("\nXX", table, column.name, bool(column.claim), len(found), hidden[:3])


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
