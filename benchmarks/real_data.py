"""The screens and the label chain on EPA's published files, found through FUELECON_EPA_DATA."""

import csv
import os
import sys
from pathlib import Path

import openpyxl

from fuelecon_audit import audit

# Planted tests stand this far apart, so that none is another's neighbor.
SPACING = 17
KEPT = (
    "Test Number", "Vehicle Manufacturer Name", "Test Originator", "Analytically Derived FE?",
    "Test Procedure Cd", "Test Fuel Type Cd", "THC (g/mi)", "CO (g/mi)", "CO2 (g/mi)", "RND_ADJ_FE",
)  # fmt: skip
FLAGGED = ("implausible", "discrepancy")


def tier_2_rows(path):
    if path.suffix == ".csv":
        header, *rows = csv.reader(path.read_text("cp1252").splitlines())
    else:
        header, *rows = openpyxl.load_workbook(path, read_only=True).worksheets[0].values
    records = ({name: row[header.index(name)] for name in KEPT} for row in rows)
    measured = (r for r in records if r["Analytically Derived FE?"] == "No")
    return {r["Test Number"]: r for r in measured if str(r["Test Fuel Type Cd"]) == "61"}


def flagged(rows):
    checks = audit(tables={"list": rows.values()}).checks
    return {check.id: check.status in FLAGGED for check in checks if check.status != "not_checked"}


def overstatements(path):
    """The measured Tier 2 tests: how many, the share flagged as they are, and the share caught."""
    rows = tier_2_rows(path)
    untouched = flagged(rows)
    order = sorted(untouched, key=lambda name: (rows[name][KEPT[1]], rows[name][KEPT[2]], name[4:]))
    caught = 0
    for start in range(SPACING):
        planted = {
            name: rows[name] | {"RND_ADJ_FE": f"{float(rows[name]['RND_ADJ_FE']) * 1.02:.1f}"}
            for name in order[start::SPACING]
        }
        found = flagged(rows | planted)
        caught += sum(found[name] for name in planted)
    return len(order), sum(untouched.values()) / len(order), caught / len(order)


def city_and_highway(result, side):
    found = {(check.id, check.quantity): getattr(check, side) for check in result.checks}
    cities = ((name, value) for (name, quantity), value in found.items() if quantity == "city_mpg")
    return [(city, found.get((name, "highway_mpg"))) for name, city in cities]


def main(folder):
    print(
        "| List | Measured Tier 2 tests | Flagged untouched | 2% overstatements "
        "caught | `phases` findings, of all screened tests |"
    )
    print("|---|---|---|---|---|")
    lists = {path.name[:2]: audit(path) for path in sorted(folder.glob("[12]?tstcar.*"))}
    for year, result in lists.items():
        count, false, caught = overstatements(folder / result.inputs[0].name)
        measured = sum(c.quantity == "mpg" and c.status != "not_checked" for c in result.checks)
        phases = sum(check.quantity == "phases" for check in result.findings) / measured
        print(f"| 20{year} | {count:,} | {false:.2%} | {caught:.1%} | {phases:.2%} |")
    print("\n| Guide | Test vehicles reproduced |\n|---|---|")
    for path in sorted(folder.glob("*-fe-guide.xlsx")):
        published = set(city_and_highway(audit(path), "reported"))
        vehicles = city_and_highway(lists[path.name[2:4]], "recomputed")
        same = sum(pair in published for pair in vehicles)
        print(f"| {path.name[:4]} | {same} of {len(vehicles)} |")


if __name__ == "__main__":
    main(Path(os.environ.get("FUELECON_EPA_DATA") or sys.exit("Set FUELECON_EPA_DATA.")))
