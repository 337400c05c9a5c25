"""Blank or spoil one cell, or garble one header: nothing right is accused, nothing wrong passes."""

import re

from changes import each_column, in_the_makers_favor, submission_with

from fuelecon_audit import InputError, audit

# A blank in one of these is a statement, such as "there is no deterioration factor". So the
# submission then says something else, and a value that was right may rightly be wrong.
BLANK_SAYS_SOMETHING = re.compile(
    r".*_df_add|.*_df_mult|.*_standard|mole_.*|odometer_mi|alt_range|vehicle_id"
).fullmatch


def blank(tables, table, row, name):
    del row[name]


def spoil(tables, table, row, name):
    row[name] = "#REF!"


def garble(tables, table, row, name):
    for each in tables[table]:
        if name in each:
            each[name + name[-1]] = each.pop(name)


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
    for damage in (blank, spoil, garble):
        tables, row = submission_with(table, column)
        wrong = plant_a_mistake(tables, column.name)
        damage(tables, table, row, column.name)
        try:
            result = audit(tables=tables)
        except InputError:
            continue  # a refusal accuses nobody, and passes nothing
        assert result.problems or result.context.conclusion.needs, damage.__name__
        if not (damage is blank and (column.claim or BLANK_SAYS_SOMETHING(column.name))):
            newly = [c for c in accused(result) if c.trail.cell.column != wrong]
            assert not newly, (damage.__name__, newly[0].id, newly[0].quantity, newly[0].message)
