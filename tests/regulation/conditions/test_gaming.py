"""Ways to a better label, tax or CAFE that the submission itself gives away."""

import pytest

from product_line import diesel
from support import APPENDIX, cells, run

PAIR = [diesel("city", "A", "ftp", 300), diesel("highway", "A", "hfet", 200)]
POORER = [diesel("b-city", "B", "ftp", 450), diesel("b-highway", "B", "hfet", 300)]
LABEL = cells("model_type=M method=derived label_city=26")
ELECTRIC = cells("vehicle_id=A fuel=electricity model_year=2022 recharge_ac_kwh=80")
# Cold starts and air conditioning that cost nothing.
FLAT = {
    f"{name}_mpg": "33.9"
    for name in cells("ftp_bag1= ftp_bag2= ftp_bag3= cold_bag1= cold_bag2= cold_bag3= sc03=")
} | cells("vehicle_id=A us06_city_mpg=33.9 us06_highway_mpg=50.9")


def sold(text=""):
    return cells(f"model_type=M base_level=B configuration=C sales=5000 vehicle_id=A {text}")


def electric(**more):
    ranges = {"ftp": 400, "hfet": 350}
    own = ({"test_id": c, "cycle": c, "tested_range_mi": miles} for c, miles in ranges.items())
    return [ELECTRIC | each | more for each in own]


def asked(tests=PAIR, sales=(), label=(), **tables):
    result = run(*tests, sales=sales or [sold()], labels=[LABEL | dict(label)], **tables)
    return {c.quantity for item in result.items if item.kind != "problem" for c in item.checks}


def test_the_honest_ones_lack_only_their_litmus_test():
    assert (asked(), asked(electric())) == ({"method"}, set())


ON_GASOLINE = [APPENDIX | cells(f"test_id={c} cycle={c} vehicle_id=B") for c in ("ftp", "hfet")]
EPAS = cells("test_id=E fuel=e10 cycle=ftp vehicle_id=B originator=epa reported_mpg=20.0")
SECOND = "configuration=D vehicle_id=B"
PHASE = cells("test_id=ftp depleting_phase=1 distance_mi=7.45")


@pytest.mark.parametrize(
    ("quantity", "changes"),
    [
        ("possible_result", {"tests": [diesel("city", "A", "ftp", 80), PAIR[1]]}),
        ("possible_result", {"tests": electric(recharge_ac_kwh=40)}),
        ("possible_result", {"tests": electric(recharge_ac_kwh=300, tested_range_mi=1500)}),
        ("possible_result", {"five_cycle": [FLAT], "label": {"method": "full"}}),
        ("consistent_energy", {"tests": electric(energy_wh_mi=260)}),
        ("consistent_energy", {"tests": electric(depleting_gal_100mi=1, depleting_co2=0)}),
        ("consistent_energy", {"tests": electric(), "depleting_phases": [PHASE | {"ac_kwh": 0}]}),
        ("model_type_fuel", {"tests": PAIR + ON_GASOLINE, "sales": [sold(), sold(SECOND)]}),
        ("confirmation", {"tests": [*ON_GASOLINE, EPAS], "sales": [sold("vehicle_id=B")]}),
        ("model_type", {"tests": PAIR + POORER, "sales": [sold(), sold(f"base_level=L {SECOND}")]}),
        ("base_level", {"sales": [sold(), sold("configuration=D vehicle_id= ftp_mpg=60")]}),
        ("base_level", {"label": cells("base_level=B configuration=C")}),
        ("projection", {"sales": [sold("sales=1 actual_production=3000")]}),
    ],
)
def test_it_is_asked_about(quantity, changes):
    assert quantity in asked(**changes)


@pytest.mark.parametrize(
    ("quantities", "text"),
    [
        (set(), ""),
        ({"possible_result"}, "two_cycle_mpg=200"),
        ({"possible_result"}, "footprint=199"),
        ({"divided_cars"}, "category=passenger_car"),
        ({"fuel"}, "fuel=natural_gas"),
    ],
)
def test_in_a_fleet(quantities, text):
    place = cells("model_year=2020 category=domestic_car")
    row = place | cells("model_type=M production=1000 two_cycle_mpg=30.0 footprint=45")
    production = [row, row | cells(f"model_type=N {text}")]
    items = run(production=production, fleets=[place | {"cafe_standard": "44.7"}]).items
    assert {c.quantity for i in items if i.kind != "problem" for c in i.checks} == quantities
