"""A small manufacturer's trucks of 2027, with the elections that only such a fleet can make."""

from fractions import Fraction as F

import fleet_oracle
import oracle
from oracle import rounded

from .draft import reported
from .labels import SIDES, mixed, sell
from .single_tests import burned, emissions

_YEAR = 2027
_FUEL = {"sg": "0.743", "cwf": "0.866", "nhv": "18444"}
_CURVE = {"a": "41.20", "b": "25.60", "c": "0.0004600", "d": "0.0054000"}


def _vehicle(draft, name, co2):
    """Add two tests on E0. Return their mpg, and their Opt-CREE as 600.117(b) carries it over."""
    mpg, cree = {}, {}
    for (side, cycle), grams in zip(SIDES.items(), (co2, 0.7 * co2), strict=True):
        cells = emissions(draft, grams, ("hc", "co", "nmhc", "ch4", "n2o")) | _FUEL
        cells |= {"vehicle_id": name, "cycle": cycle, "model_year": _YEAR}
        cells["test_date"] = "2025-06-02"  # before E10 was required, so it is carried over
        test = burned(draft, f"{name}-{cycle}", "gasoline", cells)
        divided = test | {"co2": rounded(F(test["co2"]) / F("1.0166"), 2)}
        mpg[side] = F(test["reported_mpg"])
        cree[side] = F(oracle.expected("opt_cree", oracle.prepared(divided, full_life=True)))
    return round(oracle.combined(*mpg.values()), 4), round(mixed(*cree.values()), 1)


def _averaged_by_production(draft):
    """What was built is far from what was projected."""
    built, vehicles = (300, 900), []
    for n, count in enumerate(built):
        vehicles.append(_vehicle(draft, f"TUPELO-{n}", 380 + 60 * n))
        own = {"vehicle_id": f"TUPELO-{n}", "actual_production": count, "category": "light_truck"}
        sell(draft, "Tupelo", str(n), **own)
    pairs = [(F(count, sum(built)), *each) for count, each in zip(built, vehicles, strict=True)]
    mpg = oracle.harmonic(*((share, mpg) for share, mpg, _ in pairs))
    cree = sum(share * cree for share, _, cree in pairs)
    return {"two_cycle_mpg": round(round(mpg, 4), 1), "combined_cree": round(round(cree, 1))}


def _target(area):
    a, b, c, d = map(F, _CURVE.values())
    return round(sorted((b, 1 / (c * area + d), a))[1], 2)


def of_a_small_manufacturer(draft):
    """Opt-CREE, carried-over tests, its own curve and schedule, and halves for natural gas."""
    fleet = {"model_year": _YEAR, "category": "light_truck"}
    tested = fleet | {"model_type": "Tupelo", "production": 1200, "footprint": "54.0"}
    on_gas = fleet | {"model_type": "Umbrella", "production": 90, "footprint": "60.0"}
    on_gas |= {"two_cycle_mpg": "24.0", "combined_cree": 370, "fuel": "gasoline"}
    on_gas |= {"alt_fuel": "CNG", "alt_mpg": "22.0", "alt_cree": 300, "alt_range": 20}
    police = fleet | {"model_type": "Viburnum", "production": 30, "footprint": "66.0"}
    police |= {"two_cycle_mpg": "14.0", "combined_cree": 635, "emergency_vehicle": "yes"}
    for row in (tested, on_gas, police):
        draft.add("production", row)
    draft.add("target_curves", _CURVE | fleet)
    draft.add("target_curves", _CURVE | fleet, category="domestic_car", minimum="36.0")

    share = draft.either({"alt_share": "0.5"}, {})
    rows = [tested | _averaged_by_production(draft), on_gas | share, police]
    cafe = fleet_oracle.cafe(rows if share else rows[:2], _YEAR, truck=True)
    standard = fleet_oracle.harmonic(
        rows if share else rows[:2], lambda row: _target(F(row["footprint"]))
    )
    # 86.1818-12(g)(5): in 2027 it may meet the targets of 2025.
    year = draft.either(2025, 2025, _YEAR)
    allowed = fleet_oracle.arithmetic(
        rows[:2], lambda row: fleet_oracle.target_co2(F(row["footprint"]), year, truck=True)
    )
    values = reported(1, cafe=cafe, cafe_standard=standard)
    values |= reported(0, fleet_cree=fleet_oracle.fleet_cree(rows[:2], _YEAR), co2_standard=allowed)
    draft.add("fleets", fleet | values, n2o_ch4_option="yes")


PARTS = (of_a_small_manufacturer,)
