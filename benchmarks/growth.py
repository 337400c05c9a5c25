"""How time and memory grow when a product line is ten times as large, in each awkward shape."""

import json
import random
import tempfile
from pathlib import Path

from speed import COMMAND, alternately
from synthetic import fleet

SMALL = 100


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


SHAPES = {
    "One wrong label over many configurations": lambda size: line(size, 1),
    "Wrong labels that share a base level": lambda size: line(size, size),
    "The same, with every test wrong": lambda size: line(size, size, wrong_tests=True),
    "Many tests of one vehicle": lambda size: line(size, 1, wrong_tests=True, one_vehicle=True),
    "A claim on every test": claims,
    "Three bags for every test": bags,
}


def main(folder):
    print(f"| Shape | {SMALL} | {10 * SMALL:,} | Time | Memory |\n|---|---|---|---|---|")
    files = {name: [] for name in SHAPES}
    for name, shape in SHAPES.items():
        for size in (SMALL, 10 * SMALL):
            files[name].append(folder / f"{len(name)} {size}.json")
            files[name][-1].write_text(json.dumps(shape(size)), "utf-8")
    files["A fleet"] = [fleet(folder, size) for size in (SMALL, 10 * SMALL)]
    for name, pair in files.items():
        commands = ([COMMAND, "audit", path, "--json", folder / "out.json"] for path in pair)
        (seconds, megabytes), (longer, more) = alternately(3, *commands)
        cells = f"{seconds:.1f} s, {megabytes:.0f} MB | {longer:.1f} s, {more:.0f} MB"
        print(
            f"| {name} | {cells} | × {longer / seconds:.1f} | × {more / megabytes:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
