"""A seeded submission: gasoline tests on 40 batches of fuel, 1% of them with a wrong mpg.

python benchmarks/synthetic.py FOLDER TESTS
"""

import csv
import json
import random
import sys
from pathlib import Path

BATCHES = 40


def generate(folder, tests, seed=600):
    """Returns the two files. Reported values come from floats, as a manufacturer's would."""
    draw = random.Random(seed)
    batches = {
        f"B{n:02}": (
            draw.randint(735, 750) / 1000,
            draw.randint(860, 870) / 1000,
            draw.randint(18350, 18550),
        )
        for n in range(BATCHES)
    }
    paths = [Path(folder) / "tests.csv", Path(folder) / "fuel_batches.csv"]
    with paths[1].open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["fuel_batch", "fuel", "sg", "cwf", "nhv"])
        writer.writerows([name, "gasoline", *values] for name, values in batches.items())
    names = list(batches)
    with paths[0].open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(
            [
                "test_id",
                "fuel",
                "model_year",
                "cycle",
                "fuel_batch",
                "hc",
                "co",
                "co2",
                "reported_mpg",
                "reported_cree",
            ]
        )
        for number in range(tests):
            batch = draw.choice(names)
            sg, cwf, nhv = batches[batch]
            hc, co = draw.randint(1, 150) / 1000, draw.randint(1, 200) / 100
            co2 = draw.randint(15000, 60000) / 100
            carbon = cwf * hc + 0.429 * co + 0.273 * round(co2)
            mpg = 5174e4 * cwf * sg / (carbon * (0.6 * sg * nhv + 5471))
            cree = cwf / 0.273 * hc + 1.571 * co + round(co2)
            if draw.random() < 0.01:
                mpg *= draw.uniform(1.02, 1.10)
            cycle = draw.choice(["ftp", "hfet"])
            writer.writerow(
                [
                    f"T{number:06}",
                    "gasoline",
                    2022,
                    cycle,
                    batch,
                    hc,
                    co,
                    co2,
                    f"{mpg:.1f}",
                    round(cree),
                ]
            )
    return paths


def fleet(folder, model_types, seed=510):
    """Trucks with stated values, under a report whose CAFE is wrong."""
    generator, path = random.Random(seed), Path(folder, f"fleet-{model_types}.json")
    place = {"manufacturer": "Invented Motors", "model_year": 2024, "category": "light_truck"}
    production = [
        place
        | {
            "model_type": f"Truck {n}",
            "production": generator.randint(100, 50_000),
            "two_cycle_mpg": f"{(mpg := generator.uniform(18, 45)):.1f}",
            "combined_cree": round(8887 / mpg),
            "wheelbase_in": f"{generator.uniform(100, 150):.1f}",
            "front_track_in": f"{generator.uniform(60, 70):.1f}",
            "rear_track_in": f"{generator.uniform(60, 70):.1f}",
        }
        for n in range(model_types)
    ]
    report = place | {"reported_cafe": "35.0", "reported_fleet_cree": 250}
    path.write_text(json.dumps({"production": production, "fleets": [report]}), "utf-8")
    return path


if __name__ == "__main__":
    generate(sys.argv[1], int(sys.argv[2]))
