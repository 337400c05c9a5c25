"""Electric, fuel cell and dual-fuel labels. The ZDX and the Silverado are in EPA's 2024 Guide."""

from decimal import Decimal
from fractions import Fraction as F

import pytest

from support import cells, checks, one, run

SALES = [cells("model_type=M base_level=B configuration=1 sales=100 vehicle_id=V")]
PRICES = [
    cells(f"model_year=2024 fuel={fuel} price={price}")
    for fuel, price in (("electricity", 0.15), ("hydrogen", 5.55), ("E85", 3.15), ("gasoline", 3.6))
]
EDGES = dict(zip(range(2, 11), (14, 16, 18, 22, 28, 34, 43, 60, 92), strict=True))
YEARS = [
    cells("model_year=2024 average_five_year_cost=9750")
    | {f"rating_{n}_mpg": mpg for n, mpg in EDGES.items()}
]


def pair(fuel, city, highway):
    return [
        cells(f"test_id={fuel}-{cycle} model_year=2024 vehicle_id=V cycle={cycle} {own}", fuel=fuel)
        for cycle, own in (("ftp", city), ("hfet", highway))
    ]


# 134.1 and 114.8 MPGe, and adjusted ranges of 325 and 278 miles.
ZDX = pair(
    "EV", "energy_wh_mi=251.32 tested_range_mi=464.3", "energy_wh_mi=293.6 tested_range_mi=397.1"
)


def label(tests, text, sales=SALES):
    row = cells(f"model_type=M model_year=2024 {text}")
    found = checks(*tests, sales=sales, labels=[row], fuel_prices=PRICES, label_years=YEARS)
    return {quantity: check for (name, quantity), check in found.items() if name == "M"}


def statuses(tests, text):
    return {quantity: check.status for quantity, check in label(tests, text).items()}


ZDX_LABEL = (
    "city_mpg=93.87 highway_mpg=80.36 combined_mpg=87.2679 label_city=94 label_highway=80 "
    "label_combined=87 kwh_per_100mi=39 city_kwh_per_100mi=36 city_range=325 highway_range=278 "
    "range=304 label_combined_co2=0 annual_cost=850 five_year_saving=5500 fe_rating=9 ghg_rating=10"
)


@pytest.mark.parametrize("method", ["two_cycle", "2-cycle", "derived"])
def test_an_electric_label_from_its_tests(method):
    assert set(statuses(ZDX, f"method={method} {ZDX_LABEL}").values()) == {"match"}


@pytest.mark.parametrize(
    "wrong",
    [
        "label_city=95", "kwh_per_100mi=38", "range=306", "annual_cost=800", "fe_rating=10",
        "five_year_saving=5550", "label_combined_co2=40", "combined_mpg=87.8",
    ],
)  # fmt: skip
def test_each_electric_value_is_held_to_its_own_equation(wrong):
    found = statuses(ZDX, f"method=two_cycle {ZDX_LABEL} {wrong}")
    flagged = [q for q, status in found.items() if status in ("discrepancy", "implausible")]
    assert flagged == [wrong.split("=")[0]]


def test_an_approved_factor_serves_range_too_and_is_said_to_be_unverified():
    found = label(ZDX, "method=full adjustment_factor=0.75 label_city=101 city_range=348")
    assert found.pop("adjustment_factor").claim
    assert [check.status for check in found.values()] == ["match", "match"]
    assert "not verified: adjustment_factor" in found["label_city"].message


def test_five_cycle_data_adjusts_the_range_as_it_does_the_mpge():
    names = "ftp_bag1 ftp_bag2 ftp_bag3 cold_bag1 cold_bag2 cold_bag3 us06_city us06_highway sc03"
    row = cells("vehicle_id=V method=full") | {f"{name}_mpg": 110 for name in names.split()}
    own = cells("model_type=M method=full city_mpg= city_range=")
    found = checks(*ZDX, five_cycle=[row], sales=SALES, labels=[own])
    city = found["M", "city_mpg"].recomputed
    assert abs(city - Decimal("0.905") * 110) < Decimal("0.001")  # every cycle alike: 600.114(a)
    assert found["M", "city_range"].recomputed == round(F("464.3") * F(city) / F("134.1"))


def test_lowering_the_mpge_requires_the_kwh_to_rise_and_the_cost_to_follow():
    lowered = "method=two_cycle label_city=86 label_highway=74 label_combined=80"
    kept = statuses(ZDX, f"{lowered} kwh_per_100mi=39 annual_cost=850")
    assert {kept[q] for q in ("kwh_per_100mi", "annual_cost")} == {"discrepancy"}
    assert kept["label_combined"] == "permitted"
    revised = statuses(ZDX, f"{lowered} kwh_per_100mi=42 annual_cost=950 range=290")
    assert set(revised.values()) == {"permitted", "match"}


def test_a_lowered_mpge_whose_kwh_stayed_is_one_problem_of_the_kwh():
    row = "model_type=M method=two_cycle label_city=86 label_highway=74 label_combined=80"
    (problem,) = run(*ZDX, sales=SALES, labels=[cells(f"{row} kwh_per_100mi=39")]).problems
    assert problem.title == (
        "M: the combined label was lowered to 80 MPGe, so its consumption must be raised to match"
    )
    assert problem.root.cell.column == "reported_kwh_per_100mi"
    assert problem.checks[0].recomputed == round(3370.5 / 80)


def test_two_cycle_is_no_method_for_gasoline():
    tests = pair("diesel", "hc=0 co=0 co2=300", "hc=0 co=0 co2=200")
    found = label(tests, "method=two_cycle adjustment_factor=0.95 label_city=32")
    assert found["label_city"].status == "invalid"


def test_a_single_cycle_test_gives_energy_from_its_recharge():
    check = one(cells("test_id=T fuel=EV recharge_kwh=96.4 range_mi=401.7"))
    assert check.recomputed == round(Decimal(33705) * Decimal("401.7") / 96400, 1)
    assert "unconfirmed" in check.message


@pytest.mark.parametrize("cycle", ["ftp", "hfet"])
def test_a_multi_cycle_test(cycle):
    watts = {"udds1": 1710, "udds2": 1490, "udds3": 1452, "udds4": 1461, "hfet1": 2301}
    watts["hfet2"] = 2264
    miles = {name: F("7.45") if "udds" in name else F("10.26") for name in watts}
    rate, k = {name: watts[name] / miles[name] for name in watts}, F(1710, 77400)
    city = k * rate["udds1"] + (1 - k) * sum(rate[f"udds{n}"] for n in "234") / 3
    direct = city if cycle == "ftp" else (rate["hfet1"] + rate["hfet2"]) / 2
    row = cells(f"test_id=T fuel=EV cycle={cycle} ube=77.4 recharge_kwh=88.1")
    row |= {f"{n}_dc_wh": wh for n, wh in watts.items()} | {
        f"{n}_mi": float(miles[n]) for n in miles
    }
    mpge = 33705 / (direct * F("88.1") / F("77.4"))
    found = checks(row | {"mpg": float(round(mpge, 1)), "range": round(77400 / direct)})
    assert [found["T", q].status for q in ("mpg", "range")] == ["match", "match"]


def test_a_fuel_cell_label():
    """The 2022 Mirai's tests: 106.951 and 100.062 miles a kilogram, with 5.58 kg on board."""
    tests = pair("hydrogen", "miles_per_kg=106.951", "miles_per_kg=100.062")
    found = label(
        tests,
        "method=two_cycle tank_capacity=5.58 label_city=76 label_highway=71 label_combined=74 "
        "miles_per_kg=73 kg_per_100mi=1 range=407 annual_cost=1150 label_city_co2=0",
    )
    assert {check.status for check in found.values()} == {"match"}
    assert "1.02 kg" in found["label_city"].message


def dual_fuel(*rows):
    sales = [
        cells(f"model_type=M base_level=B configuration=1 sales=1 {own}")
        for own in ("fuel=gasoline ftp_mpg=20.5 hfet_mpg=32", "fuel=E85 ftp_mpg=14.9 hfet_mpg=24.7")
    ]
    labels = [cells(f"model_type=M model_year=2024 {row}") for row in rows]
    return checks(sales=sales, labels=labels, fuel_prices=PRICES, label_years=YEARS)


@pytest.mark.parametrize(
    ("city", "status"), [("11.9779", "match"), ("12.2026", "permitted"), ("12.4", "discrepancy")]
)
def test_the_alternative_fuel_is_adjusted_as_the_gasoline_was(city, status):
    found = dual_fuel("fuel=gasoline method=derived city_mpg=16.4796", f"fuel=E85 city_mpg={city}")
    assert found["M", "city_mpg"].status == "match"
    # 12.2026 is 14.9 in the derived equation, which is open only to a row that names that method.
    expected = "discrepancy" if status == "permitted" else status
    assert found["M (ethanol)", "city_mpg"].status == expected
    alone = dual_fuel(f"fuel=E85 method=derived city_mpg={city}")
    assert alone["M", "city_mpg"].status == status


def test_a_dual_fuel_vehicle_costs_what_its_gasoline_does():
    # 16.48 and 22.91 mpg combine to 19, and 3.60 x 15,000 / 19 is 2,842.
    found = dual_fuel("fuel=E85 method=derived annual_cost=2850 five_year_saving=-4500 fe_rating=4")
    assert {check.status for (name, _), check in found.items() if name == "M"} == {"match"}


@pytest.mark.parametrize(("rating", "status"), [(5, "match"), (4, "permitted"), (6, "discrepancy")])
def test_the_alternative_fuels_row_may_repeat_the_labels_single_rating(rating, status):
    """600.311-12(d)(1) rates it by its 19 mpg on gasoline. 400 g/mi alone would be rated 5."""
    found = dual_fuel(f"fuel=E85 method=derived label_combined_co2=400 ghg_rating={rating}")
    assert found["M", "ghg_rating"].status == status


@pytest.mark.parametrize(("mpg", "cost"), [(16, 3400), (48, 1100), (30, 1800)])
def test_a_cost_follows_the_printed_mpg_and_a_tie_goes_to_even(mpg, cost):
    """$3,375 is 67.5 fifties, and $1,125 is 22.5. Neither needs tests to be checked."""
    row = cells(f"model_type=M model_year=2024 fuel=gasoline label_combined={mpg}")
    for reported, status in ((cost, "match"), (cost - 100, "discrepancy")):
        found = checks(labels=[row | {"annual_cost": reported}], fuel_prices=PRICES)
        assert found["M", "annual_cost"].status == status


def test_no_price_is_built_in():
    row = cells("model_type=M method=two_cycle annual_cost=850 fe_rating=9")
    found = checks(*ZDX, sales=SALES, labels=[row])
    assert "fuel_prices for electricity in 2024" in found["M", "annual_cost"].message
    assert {found["M", q].status for q in ("annual_cost", "fe_rating")} == {"not_checked"}


def test_a_diesel_has_a_rating_for_its_co2():
    """28 mpg is rated 6, but its 361 g/mi is above that rating's 323."""
    row = "model_type=M model_year=2024 fuel=diesel label_combined=28 label_combined_co2=361"
    found = checks(labels=[cells(f"{row} fe_rating=6 ghg_rating=6")], label_years=YEARS)
    assert (found["M", "fe_rating"].status, found["M", "ghg_rating"].recomputed) == ("match", 5)


def test_what_follows_from_lowered_sides_is_revised_without_a_combined_value():
    lowered = "method=two_cycle label_city=85 label_highway=72 city_range=300 highway_range=250"
    stale = statuses(ZDX, f"{lowered} kwh_per_100mi=39 annual_cost=850 range=304")
    assert {stale[q] for q in ("kwh_per_100mi", "annual_cost", "range")} == {"discrepancy"}
    revised = statuses(ZDX, f"{lowered} kwh_per_100mi=43 annual_cost=950 range=278")
    assert set(revised.values()) == {"permitted", "match"}


def test_a_battery_cannot_give_more_than_it_was_charged_with():
    row = cells("test_id=T fuel=EV cycle=hfet ube=120 recharge_kwh=90 mpg=180")
    row |= cells("hfet1_dc_wh=2300 hfet1_mi=10.26 hfet2_dc_wh=2260 hfet2_mi=10.26")
    assert one(row).status == "invalid"


def test_a_lowered_label_may_have_been_anything_that_rounds_to_it():
    """3370.5 over 81.4 is 41.4 kWh, where over 81 it is 41.6."""
    found = statuses(ZDX, "method=two_cycle label_city=81 city_kwh_per_100mi=41")
    assert found == {"label_city": "permitted", "city_kwh_per_100mi": "within_rounding"}


def test_a_fuel_cells_range_follows_its_lowered_miles_per_kilogram():
    tests = pair("hydrogen", "miles_per_kg=106.951", "miles_per_kg=100.062")
    found = statuses(tests, "method=two_cycle tank_capacity=5.58 miles_per_kg=70 range=391")
    assert found == {"miles_per_kg": "permitted", "range": "match"}


@pytest.mark.parametrize(
    ("factor", "said", "status"), [("0.7", 0, 0), ("0.805", 1, 3), ("0.81", 1, 1), ("1", 1, 1)]
)
def test_a_factor_is_named_and_one_beyond_the_guides_is_implausible(factor, said, status):
    row = cells(f"model_type=M method=two_cycle adjustment_factor={factor}")
    result = run(*ZDX, sales=SALES, labels=[row])
    assert [check.quantity for check in result.checks if check.claim] == [
        "adjustment_factor"
    ] * said
    assert result.exit_status == status


def test_a_few_grams_of_co2_are_no_slip_of_the_decimal_point():
    assert label(ZDX, "method=two_cycle label_combined_co2=5")["label_combined_co2"].causes == ()


@pytest.mark.parametrize(("year", "hinted"), [(2024, True), (2026, False)])
def test_a_blank_cree_is_told_when_zero_would_do(year, hinted):
    check = one(ZDX[0], "cree", model_year=year, edition="2012")
    assert check.status == "not_checked"
    assert ("A reported 0 would be permitted" in check.message) is hinted


def costed(fuel, prices, cost, saving):
    """A label of 30 mpg, so that a year takes 500 gallons."""
    row = cells(f"model_type=M model_year=2024 fuel={fuel} label_combined=30")
    row |= {"annual_cost": cost, "five_year_saving": saving}
    rows = [cells(f"model_year=2024 fuel={fuel} fuel_grade={g} price={p}") for g, p in prices]
    found = checks(labels=[row], fuel_prices=rows, label_years=YEARS)
    return found["M", "annual_cost"], found["M", "five_year_saving"]


@pytest.mark.parametrize(
    ("fuel", "prices"),
    [
        ("diesel", [("regular", 4)]),
        ("diesel", [("regular", 4), ("premium", 3)]),
        ("gasoline", [("regular", 4)]),
        ("gasoline", [("regular", 4), ("premium", 5)]),
    ],
)
def test_a_blank_grade_excuses_nothing_that_no_other_grades_price_gives(fuel, prices):
    # 500 gallons at $4 cost $2,000, and five years cost $250 more than the average of $9,750.
    cost, saving = costed(fuel, prices, 1500, 9750 - 5 * 1500)
    assert (cost.status, cost.recomputed) == ("discrepancy", 2000)
    assert (saving.status, saving.recomputed) == ("discrepancy", -250)


def test_a_blank_grade_names_only_the_grade_whose_price_gives_the_value():
    for check in costed("gasoline", [("regular", 4), ("premium", 5)], 2500, 9750 - 5 * 2500):
        assert check.status == "not_checked"
        assert "With premium there, the reported value follows" in check.message


def test_a_wrong_mpg_does_not_stand_in_for_tests_that_are_supposed_away():
    """Without its only FTP the label has no mpg, so that omission gives no cost either."""
    tests = pair("diesel", "hc=0 co=0 co2=300", "hc=0 co=0 co2=200")
    # 33.9 and 50.9 mpg give a label of 29, and 4 x 15,000 / 29 is 2,069. A label of 40 gives 1,500.
    row = cells("model_type=M model_year=2024 method=derived label_combined=40 annual_cost=1500")
    prices = [cells("model_year=2024 fuel=diesel price=4")]
    cost = checks(*tests, sales=SALES, labels=[row], fuel_prices=prices)["M", "annual_cost"]
    assert (cost.status, cost.recomputed) == ("discrepancy", 2050)
    assert cost.causes == ("carried-forward",)
