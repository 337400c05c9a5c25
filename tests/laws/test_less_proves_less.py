"""Blank or spoil a cell, garble a header, delete a column: no right value is accused, and no wrong
one passes.
"""

import random
import re
from contextlib import nullcontext
from decimal import Decimal

import pytest
from changes import (
    COLUMNS,
    blank,
    delete,
    differences,
    each_column,
    garble,
    in_the_makers_favor,
    spoil,
    submission_with,
    with_mistakes,
)

import lawful
from fuelecon_audit import InputError, audit
from fuelecon_audit._engine.explanation import verdicts_only
from support import write_csv

# A blank in one of these is a statement, such as "there is no deterioration factor". So the
# submission then says something else, and a value that was right may rightly be wrong.
BLANK_SAYS_SOMETHING = re.compile(
    r".*_df_add|.*_df_mult|.*_standard|mole_.*|alt_range|vehicle_id"
    r"|exhaust_volume"  # that all of the exhaust was diluted
    r"|reported_guzzler_tax"  # that none is due
).fullmatch
# A blank cell here is missed beside the others, but with no such column a fleet is weighted by
# projected sales, and no test is adjusted for mileage.
ABSENCE_SAYS_SOMETHING = {"actual_production", "odometer_mi"}


def plant_a_mistake(tables, spared):
    """In the last value of all, which rests on the most. Return its column."""
    for rows in reversed(tables.values()):
        for row in reversed(rows):
            for name in reversed(row):
                if name.startswith("reported_") and name != spared and row[name] not in (0, "0"):
                    row[name] = in_the_makers_favor(name, row[name])
                    return name
    raise AssertionError("the submission reports nothing")


def accused(result):
    return [check for check in result.findings if check.status == "discrepancy"]


@each_column()
def test_less_proves_less(table, column):
    for damage in (blank, spoil, garble, delete):
        tables, row = submission_with(table, column)
        wrong = plant_a_mistake(tables, column.name)
        damage(tables, table, row, column.name)
        try:
            # This law reads no cause. One damage has them sought, so that the search meets a gap.
            with nullcontext() if damage is blank else verdicts_only():
                result = audit(tables=tables)
        except InputError:
            continue  # a refusal accuses nobody, and passes nothing
        assert damage is not spoil or result.outcome == "needs_action"
        assert {item.kind for item in result.items} & {"problem", "gap"}, damage.__name__
        says_something = column.claim or BLANK_SAYS_SOMETHING(column.name)
        if damage is delete and column.name in ABSENCE_SAYS_SOMETHING:
            continue
        if not (damage in (blank, delete) and says_something):
            newly = [c for c in accused(result) if c.trail.cell.column != wrong]
            assert not newly, (damage.__name__, newly[0].id, newly[0].quantity, newly[0].message)


def with_footnotes(tables):
    return {t: [{f"{n}¹": c for n, c in row.items()} for row in rows] for t, rows in tables.items()}


def with_words_reversed(tables):
    def header(name):
        return " ".join(reversed(name.split("_"))).title()

    return {t: [{header(n): c for n, c in r.items()} for r in rows] for t, rows in tables.items()}


def padded(tables):
    def pad(name, cell):
        is_number = name in MEASURED and re.fullmatch(r"-?[0-9.]+", str(cell))
        return f"{Decimal(cell):.9f}" if is_number else cell

    return {t: [{n: pad(n, c) for n, c in r.items()} for r in rows] for t, rows in tables.items()}


def with_totals(tables):
    for table, count in (("sales", "sales"), ("production", "production")):
        total = {"model_type": "Total", count: sum(row[count] for row in tables[table])}
        tables[table].append(total | {"manufacturer": tables[table][0]["manufacturer"]})
    return tables


# A standard's trailing zeros are part of it.
MEASURED = {c.name for _, c in COLUMNS if c.kind == "number" and not c.selects}


@pytest.mark.parametrize("change", [with_footnotes, with_words_reversed, padded, with_totals])
def test_how_a_table_is_written_makes_the_audit_neither_kinder_nor_harsher(change, tmp_path):
    def statuses(tables):
        files = [write_csv(tmp_path / f"{name}.csv", rows) for name, rows in tables.items()]
        return {(check.id, check.quantity): check.status for check in audit(*files).checks}

    tables = with_mistakes(lawful.generate(0), random.Random(0))
    expected = statuses(tables)
    assert not differences(statuses(change(tables)), expected)
