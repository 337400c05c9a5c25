"""Ways of changing a generated submission, and of comparing the results."""

import copy
from decimal import Decimal

from fuelecon_audit._topics import TOPICS, load_registry, own_layouts

LAYOUTS = own_layouts(load_registry(third_party=False))
COLUMNS = [(layout.kind, column) for layout in LAYOUTS for column in layout.columns]
FAVORED = {q.column: q.measure.favored for topic in TOPICS for q in topic.quantities}


def verdicts(result, maker=None):
    """Everything about each check but its place, under the id that it has with no strangers."""
    return {
        (check.id.removesuffix(f" ({check.manufacturer})"), check.quantity): (
            check.status, check.reported, check.recomputed, check.low, check.high, check.causes,
            check.code, bool(check.impact and check.impact.changes_label),
        )
        for check in result.checks
        if maker in (None, check.manufacturer)
    }  # fmt: skip


def with_mistakes(tables, random):
    """Return a copy in which one reported value in ten is 20% too high."""
    tables = copy.deepcopy(tables)
    for row in (row for rows in tables.values() for row in rows):
        for column, cell in row.items():
            if column.startswith("reported_") and random.random() < 0.1:
                row[column] = str((Decimal(cell) * Decimal("1.2")).quantize(Decimal(cell)))
    return tables


def differences(first, second):
    """Of two sets of verdicts, so that a failure shows only what differs."""
    both = ((key, first.get(key), second.get(key)) for key in first | second)
    return [each for each in both if each[1] != each[2]]
