"""A fleet of one model type, for trying one provision at a time."""

from support import cells, of, run

TRUCK = "model_type=M category=light_truck footprint=50 two_cycle_mpg=30 combined_cree=296"
FORMER = {"edition": "2024"}
"""The options that pin the text which had both standards."""
MILES = {"light_truck": 225_865, "domestic_car": 195_264}


def audited(fleet="", row="", year=2024, category="light_truck", built=100_000, **tables):
    place = {"model_year": year, "category": category}
    production = [cells(f"{TRUCK} {row}", production=built) | place, *tables.pop("others", ())]
    return run(production=production, fleets=[cells(f"cafe= {fleet}") | place], **tables)


def claim(column, *arguments, **more):
    (check,) = of(audited(*arguments, **more), column)
    assert check.claim
    return check


def with_tests(built, vehicle):
    sold = cells("model_type=M base_level=B")
    sales = [
        sold | {"configuration": 1, "sales": built, "vehicle_id": "V"},
        sold | {"configuration": 2, "sales": 1000 - built, "vehicle_id": vehicle},
    ]
    tests = [
        cells(f"test_id={cycle} cycle={cycle} vehicle_id=V fuel=diesel hc=0 co=0 co2=300")
        for cycle in ("ftp", "hfet")
    ]
    row = cells("model_type=M category=light_truck footprint=50 production=1000 model_year=2024")
    return {"sales": sales, "tests": tests, "production": [row]}
