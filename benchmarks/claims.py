"""What claims cost: each generated submission, against the same one without its claims."""

import sys
import time
from pathlib import Path

from fuelecon_audit import audit

TESTS = Path(__file__).parents[1] / "tests"
sys.path[:0] = [str(TESTS), str(TESTS / "laws")]

from changes import COLUMNS, refiled  # noqa: E402

import lawful  # noqa: E402

CLAIMS = {(table, column.name) for table, column in COLUMNS if column.claim}


def without_claims(tables):
    """Its reported values are corrected too, since a finding costs more than a match."""
    bare = {
        table: [{name: v for name, v in row.items() if (table, name) not in CLAIMS} for row in rows]
        for table, rows in tables.items()
        if table != "target_curves"
    }
    refiled(bare)
    return bare


def seconds(tables):
    start = time.process_time()
    audit(tables=tables)
    return time.process_time() - start


if __name__ == "__main__":
    for seed in lawful.SEEDS:
        tables = lawful.generate(seed)
        bare = without_claims(tables)
        runs = [(seconds(tables), seconds(bare)) for _ in range(7)]
        claimed, unclaimed = map(min, zip(*runs, strict=True))
        claims = sum(check.claim for check in audit(tables=tables).checks)
        ratio = claimed / unclaimed
        print(f"{claims} claims: {claimed:.2f} s against {unclaimed:.2f} s, × {ratio:.1f}")
