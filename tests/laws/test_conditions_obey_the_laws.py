"""A lawful submission meets every condition, so the other laws never see one that is broken."""

import random
from functools import cache

import pytest
from breaches import BREACHES, broken, unbroken
from changes import COMMON, blank, delete, differences, garble, spoil, verdicts

from fuelecon_audit import InputError, audit

each_breach = pytest.mark.parametrize("name", BREACHES)

# The equations do not need these, so a submission need not give them. Nothing is then known
# that could break the condition.
MAY_BE_LEFT_OUT = {"odometer_mi", "sample_date", "distance_mi", "target_a", "t50"}


@cache
def audited(name=None, maker="Invented Motors"):
    """The submission with that breach, or with none."""
    return audit(tables=broken(name, 0, maker) if name else unbroken(0, maker))


def conditions(result, maker=None):
    """All that a reviewer sees of each, and what an acceptance of it is tied to."""
    return sorted(
        (
            item.kind, item.title.replace(f" ({item.manufacturer})", ""),
            sorted((check.trail.finding, check.trail.detail) for check in item.checks),
        )
        for item in result.items
        if item.condition and maker in (None, item.manufacturer)
    )  # fmt: skip


def test_a_lawful_submission_breaks_none():
    assert conditions(audited()) == []


@each_breach
def test_wrong_fails(name):
    result = audited(name)
    found = [item for item in result.items if item.condition or item.kind == "problem"]
    assert [(item.kind, item.checks[0].code) for item in found] == [BREACHES[name][:2]]


@each_breach
def test_order_is_nothing(name):
    tables, chance = broken(name), random.Random(0)
    expected = audited(name)
    for order in (reversed, lambda rows: chance.sample(rows, len(rows))):
        result = audit(tables={table: list(order(rows)) for table, rows in tables.items()})
        assert not differences(verdicts(result), verdicts(expected))
        assert conditions(result) == conditions(expected)


@each_breach
def test_strangers_change_nothing(name):
    """One is at fault, one is lawful, and one has the same fault with other numbers.

    The ids of all three are the same.
    """
    at_fault, lawful = "Invented Motors", "Banyan Cars"
    own, same_fault, no_fault = broken(name), broken(name, 4, "Acacia Cars"), unbroken(0, lawful)
    tables = {
        table: rows if table in COMMON else same_fault[table] + rows + no_fault[table]
        for table, rows in own.items()
    }
    together = audit(tables=tables)
    for maker, alone in ((at_fault, audited(name)), (lawful, audited(maker=lawful))):
        assert not differences(verdicts(together, maker), verdicts(alone))
        assert conditions(together, maker) == conditions(alone)


@each_breach
def test_less_proves_less(name):
    """Whatever is done to the cell at fault, a problem or a gap is left in the item's place."""

    def wanting(result):
        return {item.title for item in result.items if item.kind in ("problem", "gap")}

    result = audited(name)
    (item,) = (each for each in result.items if each.condition)
    others, cell = wanting(result) - {item.title}, item.checks[0].trail.cell
    table = cell.row.table.kind
    for damage in (blank, spoil, garble, delete):
        if damage in (blank, delete) and cell.column in MAY_BE_LEFT_OUT:
            continue
        tables = broken(name)
        row = tables[table][cell.row.number - 1]
        if damage in (blank, delete) and cell.column not in row:
            continue  # what is wanting is already not there
        row.setdefault(cell.column, "")
        damage(tables, table, row, cell.column)
        try:
            assert wanting(audit(tables=tables)) - others, damage.__name__
        except InputError:
            continue  # a refusal passes nothing
