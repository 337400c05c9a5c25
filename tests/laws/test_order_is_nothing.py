"""Shuffle rows, columns, sheets and files: the checks are the same."""

import random

import pytest
from changes import differences, verdicts, with_mistakes

import lawful
from fuelecon_audit import audit
from support import workbook, write_csv


def shuffled(items, chance):
    return chance.sample(list(items), len(items))


def pieces(tables, chance):
    """Each table in two, with its rows and its columns in another order."""
    for name, rows in tables.items():
        rows = [dict(shuffled(row.items(), chance)) for row in shuffled(rows, chance)]
        half = len(rows) // 2
        yield from (
            (f"{name} {n}", part) for n, part in enumerate((rows[:half], rows[half:])) if part
        )


def as_sheet(rows):
    headers = list({name: None for row in rows for name in row})
    return [headers, *([str(row.get(name, "")) for name in headers] for row in rows)]


def stated(result):
    """A column that one piece lacks is no longer asked for, so it has no `computed` value."""
    found = verdicts(result).items()
    return {
        (name, quantity): own
        for (name, quantity), own in found
        if quantity == "method" or any(reported is not None for _, reported, *_ in own)
    }


@pytest.fixture(scope="module", params=lawful.SEEDS)
def in_order(request):
    """The seed, a submission with mistakes, and its result."""
    seed = request.param
    tables = with_mistakes(lawful.generate(seed), random.Random(seed))
    return seed, tables, audit(tables=tables)


def test_order_is_nothing(in_order, tmp_path):
    seed, tables, expected = in_order
    chance = random.Random(seed)
    assert expected.findings
    parts = shuffled(list(pieces(tables, chance)), chance)
    files = [write_csv(tmp_path / f"{name}.csv", rows) for name, rows in parts[::2]]
    files.append(tmp_path / "rest.xlsx")
    files[-1].write_bytes(workbook(*((name, as_sheet(rows)) for name, rows in parts[1::2])))
    assert not differences(stated(audit(*shuffled(files, chance))), stated(expected))


def test_the_order_of_rows_changes_no_computed_value_either(in_order):
    seed, tables, expected = in_order
    chance = random.Random(seed)
    again = {name: shuffled(rows, chance) for name, rows in shuffled(tables.items(), chance)}
    assert not differences(verdicts(audit(tables=again)), verdicts(expected))
