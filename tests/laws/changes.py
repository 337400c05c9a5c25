"""Ways of changing a generated submission, and of comparing the results."""

import copy
import re
from collections import Counter, defaultdict
from decimal import Decimal

import pytest

import lawful
from fuelecon_audit import audit
from fuelecon_audit._engine.explanation import verdicts_only
from fuelecon_audit._topics import TOPICS, load_registry, own_layouts

LAYOUTS = own_layouts(load_registry(third_party=False))
COLUMNS = [(layout.kind, column) for layout in LAYOUTS for column in layout.columns]
COMMON = {layout.kind for layout in LAYOUTS if layout.common}
FAVORED = {q.column: q.measure.favored for topic in TOPICS for q in topic.quantities}


def verdicts(result, maker=None):
    """Everything about each check but its place, under the id that it has with no strangers.

    Rows that share a name are numbered in the order of the file, so theirs are counted together.
    """
    found = defaultdict(Counter)
    for check in result.checks:
        if maker in (None, check.manufacturer):
            name = re.sub(r" \(\d+\)$", "", check.id).removesuffix(f" ({check.manufacturer})")
            verdict = (
                check.status, check.reported, check.recomputed, check.low, check.high,
                check.causes, check.code, bool(check.impact and check.impact.changes_label),
            )  # fmt: skip
            found[name, check.quantity][verdict] += 1
    return dict(found)


def each_column(wanted=lambda column: True):
    chosen = [(table, column) for table, column in COLUMNS if wanted(column)]
    ids = [f"{table}.{column.name}" for table, column in chosen]
    return pytest.mark.parametrize(("table", "column"), chosen, ids=ids)


def submission_with(table, column):
    """Return a copy of a small submission that fills the column, and the row that does."""
    tables = copy.deepcopy(lawful.smallest()[table, column.name])
    rows = [row for row in tables[table] if column.name in row]
    return tables, max(rows, key=lambda row: str(row[column.name]) != "0")


def blank(tables, table, row, name):
    row[name] = ""


def spoil(tables, table, row, name):
    row[name] = "#REF!"


def garble(tables, table, row, name):
    for each in tables[table]:
        if name in each:
            each[name + name[-1]] = each.pop(name)


def delete(tables, table, row, name):
    for each in tables[table]:
        each.pop(name, None)


def in_the_makers_favor(column, cell):
    """Return the value moved well beyond its band."""
    value = Decimal(cell)
    step = Decimal(1).scaleb(value.as_tuple().exponent)
    return str(value + FAVORED[column] * (2 * step + (abs(value) / 8).quantize(step)))


def with_mistakes(tables, random):
    """Return a copy in which one reported value in ten is 20% too high."""
    tables = copy.deepcopy(tables)
    for row in (row for rows in tables.values() for row in rows):
        for column, cell in row.items():
            if column.startswith("reported_") and random.random() < 0.1:
                row[column] = str((Decimal(cell) * Decimal("1.2")).quantize(Decimal(cell)))
    return tables


def refiled(tables, audited=None):
    """Set each reported value to what its inputs give, and return the audit that follows."""
    for attempt in range(4):
        with verdicts_only():  # nobody reads the causes of values that are about to be set right
            result = audited if audited and attempt == 0 else audit(tables=tables)
        wrong = [c for c in result.findings if c.recomputed is not None and c.reported is not None]
        if not wrong:
            break
        for check in wrong:
            cell = check.trail.cell
            tables[cell.source.sheet][cell.source.row - 1][cell.column] = str(check.recomputed)
    return result


def differences(first, second):
    """Of two sets of verdicts, so that a failure shows only what differs."""
    both = ((key, first.get(key), second.get(key)) for key in first | second)
    return [each for each in both if each[1] != each[2]]
