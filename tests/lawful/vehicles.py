"""Vehicles with 5-cycle values, by each way of sampling the FTP, and with confirmatory tests."""

from fractions import Fraction as F

import oracle
from oracle import rounded

from .draft import reported
from .single_tests import burned, emissions

# Each result as a share of the FTP's mpg. With these, a vehicle passes the litmus test.
_SHARES = {
    "ftp": 1, "cold_bag1": 0.80, "cold_bag2": 0.86, "cold_bag3": 1.02, "us06": 1.02,
    "us06_city": 0.66, "us06_highway": 1.21, "hfet": 1.48, "sc03": 0.85,
}  # fmt: skip
_BAGS = {
    3: {"ftp_bag1": 0.98, "ftp_bag2": 0.96, "ftp_bag3": 1.12},
    4: {"ftp_bag1": 0.94, "ftp_bag2": 1.0, "ftp_bag3": 1.06, "ftp_bag4": 1.03},
    2: {"ftp_bag12": 0.96, "ftp_bag34": 1.04},
}


def five_cycle_vehicle(draft, name, sampling=3, **more):
    """Add its row, and return it. Four bags may lawfully be taken as three."""
    usual = draft.random.uniform(26, 34)
    mpg = {n: rounded(usual * share, 1) for n, share in (_SHARES | _BAGS[sampling]).items()}
    row = {"vehicle_id": name, "fuel": "gasoline", "method": "full", **more}
    row |= {f"{each}_mpg": value for each, value in mpg.items()}
    way = draft.either(4, 3) if sampling == 4 else sampling
    city, highway, _ = oracle.five_cycle({n: 1 / F(value) for n, value in mpg.items()}, way)
    row |= reported(4, city_mpg=F("0.905") / city, highway_mpg=F("0.905") / highway)
    for rate, per_gallon in (("co2", 8887), ("cree", 8900)):
        grams = {each: round(per_gallon / F(value), 1) for each, value in mpg.items()}
        row |= {f"{each}_{rate}": rounded(value, 1) for each, value in grams.items()}
        city, highway, _ = (each / F("0.905") for each in oracle.five_cycle(grams, way))
        row |= reported(1, **{f"city_{rate}": city, f"highway_{rate}": highway})
    return draft.add("five_cycle", row)


def litmus_tests(draft):
    """Give each derived label a test group, with a vehicle that passes the litmus test."""
    tests = draft.tables.get("tests", ())
    diesels = {test.get("vehicle_id") for test in tests if test.get("fuel") == "diesel"} - {None}
    tested = {row["model_type"]: row.get("vehicle_id") for row in draft.tables.get("sales", ())}
    for label in draft.tables.get("labels", ()):
        name = label["model_type"]
        if label.get("method") == "derived" and label.get("fuel") != "ethanol":
            is_diesel = label.get("vehicle_id", tested.get(name)) in diesels
            label["test_group"] = group = f"TG-{name.upper()}"
            fuel = "diesel" if is_diesel else "gasoline"
            five_cycle_vehicle(draft, f"LITMUS-{name.upper()}", fuel=fuel, test_group=group)


def three_bags(draft):
    five_cycle_vehicle(draft, "V3", configuration="0", test_group="TG-V3")


def four_bags(draft):
    five_cycle_vehicle(draft, "V4", 4)


def two_bags(draft):
    five_cycle_vehicle(draft, "V2", 2, litmus_exempt="yes")


def confirmed(draft):
    """EPA's test replaces the manufacturer's, unless EPA selects the manufacturer's."""
    own = {"vehicle_id": "CONFIRMED", "configuration": "1", "cycle": "ftp"}
    first = burned(draft, "C-1", "diesel", emissions(draft, 330) | own)
    repeat = emissions(draft, 350) | own | {"confirms": "C-1", "originator": "epa"}
    city = burned(draft, "C-2", "diesel", repeat)
    if draft.either(True, False):
        city, first["epa_selected"] = first, "yes"
    highway = burned(draft, "C-3", "diesel", emissions(draft, 230) | own | {"cycle": "hfet"})
    mpg, cree = (
        [F(t[column]) for t in (city, highway)] for column in ("reported_mpg", "reported_cree")
    )
    highway |= reported(4, combined_mpg=oracle.combined(*mpg))
    highway |= reported(1, combined_cree=F("0.55") * cree[0] + F("0.45") * cree[1])


PARTS = (three_bags, four_bags, two_bags, confirmed)
