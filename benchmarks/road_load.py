"""How many sets of coefficients the screen flags in EPA's lists, and how many slips it catches.

Usage: python benchmarks/road_load.py LIST...
"""

import sys
from decimal import Decimal

from fuelecon_audit import audit

COLUMNS = ("test_weight", "target_a", "target_b", "target_c", "set_a", "set_b", "set_c")


def flagged(rows):
    tests = [{"test_id": f"T{n}", "fuel": "diesel", **row} for n, row in enumerate(rows)]
    findings = audit(tables={"tests": tests}).findings
    return sum(check.quantity == "road_load" for check in findings)


def scaled(rows, factor, *columns):
    return [row | {name: row[name] * Decimal(factor) for name in columns} for row in rows]


for path in sys.argv[1:]:
    tests = {check.trail.row for check in audit(path).checks if check.quantity == "mpg"}
    sets = {tuple(row.get(name) for name in COLUMNS) for row in tests if row.get("target_a")}
    rows = [dict(zip(COLUMNS, each, strict=True)) for each in sets]
    slips = [row for by in ("10", "0.1") for c in COLUMNS[1:4:2] for row in scaled(rows, by, c)]
    light = scaled(rows, "0.9", *COLUMNS[1:4])
    print(
        f"{path}: {flagged(rows) / len(rows):.2%} of {len(rows):,} sets are flagged, "
        f"{flagged(slips) / len(slips):.2%} with a decimal slip in A or C, "
        f"and {flagged(light) / len(rows):.2%} with a load that is 10% light"
    )
