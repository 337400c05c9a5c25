"""What comparing two rounds costs: the command on a resubmission, with --previous and without."""

import csv
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import lawful

COMMAND = Path(sys.executable).with_name("fuelecon-audit")
USUAL, RUNS = 4, 3
"""Each generated product line has about 100 tests, with their labels and fleets."""


def product_lines(count):
    """They are of as many manufacturers, so that their ids need not differ."""
    tables = {}
    for line in range(count):
        for name, rows in lawful.generate(0, maker=f"Maker {line:03}").items():
            if line == 0 or "manufacturer" in rows[0]:
                tables.setdefault(name, []).extend(rows)
    return tables


def write(tables, folder):
    folder.mkdir()
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as stream:
            writer = csv.DictWriter(stream, list({column: None for row in rows for column in row}))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def seconds(*arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([COMMAND, "audit", *arguments], capture_output=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def bare_tests(count):
    """Nothing is cheaper to audit, so nothing shows the comparison more."""
    rows = []
    for number in range(count):
        co2, cycle = 200 + number % 200, ("ftp", "hfet")[number % 2]
        row = {"test_id": f"T{number}", "vehicle_id": f"V{number // 2}", "cycle": cycle}
        row |= {"fuel": "diesel", "hc": 0, "co": 0, "co2": co2}
        rows.append(row | {"reported_mpg": f"{2778 / 0.273 / co2:.1f}"})
    return {"tests": rows}


def measure(title, tables, folder):
    earlier = folder / "first.json"
    seconds(write(tables, folder / "first"), "--json", earlier)
    measured = [row for row in tables["tests"] if "co2" in row]
    for row in measured[::100]:
        row["co2"] = f"{float(row['co2']) * 0.97:.1f}"
    second = [write(tables, folder / "second"), "--json", os.devnull]
    runs = [(seconds(*second), seconds(*second, "--previous", earlier)) for _ in range(RUNS)]
    alone, compared = map(min, zip(*runs, strict=True))
    rows = sum(map(len, tables.values()))
    print(f"{title}, {rows:,} rows: {compared:.2f} s against {alone:.2f} s")


if __name__ == "__main__":
    for times in (1, 10):
        for make, usual in ((product_lines, USUAL), (bare_tests, 2000)):
            with tempfile.TemporaryDirectory() as folder:
                measure(make.__name__.replace("_", " "), make(times * usual), Path(folder))
