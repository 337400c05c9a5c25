"""How time and memory grow when a review is ten times as large, in each awkward way.

Arguments choose among the reviews by the start of their names.
"""

import json
import os
import random
import sys
import tempfile
from pathlib import Path

from speed import COMMAND, alternately
from synthetic import fleet, generate

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from tabs import AppInProcess, Tab

SMALL, RUNS = 100, int(os.environ.get("RUNS", "3"))


def pair_of(vehicle, generator, wrong=False, repeat=""):
    for cycle, co2 in (("ftp", generator.randint(250, 350)), ("hfet", generator.randint(170, 240))):
        mpg = 2778 / (0.273 * co2) + wrong
        yield {
            "test_id": f"{vehicle} {cycle}{repeat}", "fuel": "diesel", "model_year": 2024,
            "vehicle_id": vehicle, "cycle": cycle, "hc": 0, "co": 0, "co2": co2,
            "reported_mpg": f"{mpg:.1f}",
        }  # fmt: skip


def line(size, model_types, wrong_tests=False, one_vehicle=False):
    """One base level. Its labels are too high, so that every cause is looked for."""
    generator, tests, sales = random.Random(size), [], []
    for n in range(size):
        vehicle = "V" if one_vehicle else f"V{n}"
        tests += pair_of(vehicle, generator, wrong_tests, n)
        row = {"model_type": f"M{n % model_types}", "base_level": "B", "configuration": n}
        sales.append(row | {"sales": generator.randint(100, 9000), "vehicle_id": vehicle})
    label = {"model_year": 2024, "method": "derived", "label_city": 45, "label_highway": 55}
    labels = [{"model_type": f"M{n}"} | label for n in range(model_types)]
    return {"tests": tests, "sales": sales[:1] if one_vehicle else sales, "labels": labels}


def claims(size):
    """Each vehicle's tests claim aged components, and each has a label."""
    tables = line(size, size)
    for row in tables["tests"]:
        row |= {"aged_components": "yes", "co2_df_add": 4}
    for number, row in enumerate(tables["sales"]):
        row["base_level"] = f"B{number}"
    return tables


def bags(size):
    """Three phases for each test, with a tenth of the masses wrong."""
    generator, rows = random.Random(size), []
    for number in range(3 * size):
        co2 = generator.randint(1200, 1600) / 1000
        grams = 2595 * 0.5181 * (co2 - 0.04 * (1 - co2 / 13.4)) * (1.1 if number % 10 == 0 else 1)
        rows.append({
            "test_id": f"T{number // 3}", "phase": number % 3 + 1, "distance_mi": 3.7,
            "vmix": 2595, "hc_exhaust": 9, "hc_air": 2, "co_exhaust": 20, "co_air": 1,
            "co2_exhaust": co2, "co2_air": 0.04, "reported_co2_g": round(grams),
        })  # fmt: skip
    tests = [{"test_id": f"T{n}", "fuel": "diesel", "cycle": "ftp"} for n in range(size)]
    return {"tests": tests, "bags": rows}


def saved(tables, path):
    path.write_text(json.dumps(tables), "utf-8")
    return path


def of_tables(shape):
    return lambda folder, times: [saved(shape(SMALL * times), folder / "submission.json")]


def manufacturers(size):
    """Each has a line of ten configurations, under the same ids as the others."""
    tables = {}
    for number in range(size // 10):
        for name, rows in line(10, 2).items():
            own = [row | {"manufacturer": f"Maker {number:03}"} for row in rows]
            tables.setdefault(name, []).extend(own)
    return tables


def retests(folder, times):
    """We retest one vehicle in five, and every other retest is made official."""
    tables = claims(SMALL * times)
    ours = [
        test | {"test_id": f"Ours {n}", "co2": test["co2"] + 9, "reported_mpg": None}
        for n, test in enumerate(tables["tests"][::10])
    ]
    official = {"quantity": "confirmation", "decision": "accepted", "reason": "No disparity"}
    decisions = [official | {"id": test["test_id"], "reported": ""} for test in ours[::2]]
    return [
        saved(tables, folder / "submission.json"),
        *("--confirmatory", saved({"tests": ours}, folder / "ours.json")),
        *("--dispositions", saved({"dispositions": decisions}, folder / "decisions.json")),
    ]


def rounds(folder, times):
    """A case in which each round changes one more test. It has kept no earlier results."""
    tables = line(SMALL // 2, 1)
    tab = Tab(AppInProcess(folder / "cases"), "Reviewer 1").start(tables)
    for test in tables["tests"][: 3 * times - 1]:
        test["co2"] -= 5
        tab.add_round(tables)
    for kept in tab.folder.glob("round-*/audits/*"):
        kept.unlink()
    return [tab.folder]


SHAPES = {
    "5,000 tests": lambda folder, times: generate(folder, 5_000 * times),
    "3 rounds of a case": rounds,
    "20 retests of ours": retests,
    "10 manufacturers": of_tables(manufacturers),
    "A wrong label over 100 configurations": of_tables(lambda size: line(size, 1)),
    "100 wrong labels that share a base level": of_tables(lambda size: line(size, size)),
    "The same, with every test wrong": of_tables(lambda size: line(size, size, wrong_tests=True)),
    "200 tests of one vehicle": of_tables(lambda size: line(size, 1, True, one_vehicle=True)),
    "200 tests with a claim each": of_tables(claims),
    "100 tests with three bags each": of_tables(bags),
    "A fleet of 100 model types": lambda folder, times: [fleet(folder, SMALL * times)],
}


def main(scratch):
    print("| Review | As named | Ten times that | Time | Memory |\n|---|---|---|---|---|")
    output = scratch / "results.json"
    for name, shape in SHAPES.items():
        if not name.startswith(tuple(sys.argv[1:]) or ""):
            continue
        given = (shape(Path(tempfile.mkdtemp(dir=scratch)), times) for times in (1, 10))
        commands = ([COMMAND, "audit", *each, "--json", output] for each in given)
        (seconds, megabytes), (longer, more) = alternately(RUNS, *commands, output=output)
        cells = f"{seconds:.1f} s, {megabytes:.0f} MB | {longer:.1f} s, {more:.0f} MB"
        growth = f"× {longer / seconds:.1f} | × {more / megabytes:.1f}"
        print(f"| {name} | {cells} | {growth} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
