"""Limits on what a fleet may claim: each is tried just inside, and just outside."""

from fractions import Fraction as F

import pytest

import fleet_oracle
from fuelecon_audit._words.outcome import premises
from one_fleet import FORMER, MILES, TRUCK, audited, claim, with_tests
from support import cells, index, notices, of, run

CARS = ("domestic_car", "import_car")


@pytest.mark.parametrize(
    ("column", "category", "year", "cap", "beyond"),
    [
        ("ac_efficiency_credits", "light_truck", 2016, "5.7", "discrepancy"),
        ("ac_efficiency_credits", "light_truck", 2024, "7.2", "discrepancy"),
        ("ac_efficiency_credits", "domestic_car", 2024, "5.0", "discrepancy"),
        ("ac_leakage_credits", "light_truck", 2024, "17.2", "discrepancy"),
        ("ac_leakage_credits", "domestic_car", 2028, "8.3", "discrepancy"),
        ("pickup_credits", "light_truck", 2024, "20", "discrepancy"),
        ("off_cycle_credits", "light_truck", 2024, "15", "implausible"),
        ("off_cycle_credits", "light_truck", 2031, "8.0", "discrepancy"),
    ],
)
def test_a_credit_is_shown_beside_its_cap(column, category, year, cap, beyond):
    def at(grams):
        megagrams = round(grams * MILES[category] / 10)
        return claim(column, f"{column}={megagrams}", year=year, category=category)

    assert at(F(cap)).status == "plausible"
    assert f"{float(cap):.1f} g/mi" in at(F(cap)).message
    assert at(F(cap) + F("0.1")).status == beyond


@pytest.mark.parametrize(
    ("pef", "status"), [(73844, "plausible"), (120000, "implausible"), (79989, "implausible")]
)
def test_an_equivalency_factor_must_have_been_published(pef, status):
    row = "fuel=EV two_cycle_mpg=120 combined_cree=0"
    assert claim("pef", f"pef={pef}", row).status == status


@pytest.mark.parametrize(("built", "status"), [(4999, "plausible"), (5000, "implausible")])
def test_an_approved_co2_standard_is_for_a_small_manufacturer(built, status):
    column = "approved_co2_standard"
    assert claim(column, f"{column}=400", built=built).status == status


@pytest.mark.parametrize(
    ("category", "built", "status"),
    [
        ("import_car", 9999, "plausible"),
        ("import_car", 10_000, "implausible"),
        ("light_truck", 100, "implausible"),
    ],
)
def test_an_approved_cafe_standard_is_for_a_few_cars(category, built, status):
    column = "approved_cafe_standard"
    assert claim(column, f"{column}=20", category=category, built=built).status == status


@pytest.mark.parametrize(
    ("second", "status"),
    [
        ("alt_fuel=E85 alt_mpg=22 alt_cree=280 alt_share=0.14", "plausible"),
        ("alt_fuel=E85 alt_mpg=22 alt_cree=280 alt_share=0.9", "implausible"),
        ("alt_fuel=CNG alt_mpg=28 alt_cree=235 alt_range=20 alt_share=0.5", "plausible"),
        ("alt_fuel=CNG alt_mpg=28 alt_cree=235 alt_range=20 alt_share=0.6", "discrepancy"),
        ("alt_fuel=EV alt_mpg=90 alt_range=20 alt_share=0.5", "plausible"),
        ("alt_fuel=EV alt_mpg=90 alt_range=20 alt_share=0.85", "implausible"),
    ],
)
def test_a_share_of_driving_needs_the_range_for_it(second, status):
    assert claim("alt_share", row=second).status == status


@pytest.mark.parametrize(("built", "status"), [(5000, "plausible"), (100_000, "implausible")])
def test_emergency_vehicles_are_few(built, status):
    police = cells(TRUCK, model_type="P", production=built, emergency_vehicle="yes")
    police |= {"model_year": 2024, "two_cycle_mpg": 15, "combined_cree": 592}
    assert claim("emergency_vehicle", others=[police]).status == status


@pytest.mark.parametrize(("cree", "problems"), [(296, 0), (310, 0), (200, 1)])
def test_a_stated_cree_must_fit_its_mpg(cree, problems):
    assert len(audited(row=f"combined_cree={cree}").problems) == problems


def test_an_mpge_that_holds_the_factor_is_not_multiplied_again():
    result = audited("cafe=292.1", "fuel=EV two_cycle_mpg=292.1 combined_cree=0")
    assert "already hold" in result.problems[0].checks[0].message
    assert of(result, "cafe")[0].recomputed is None


def test_a_shortfall_is_said_though_no_credits_are_reported():
    short, ample = (audited(row=f"two_cycle_mpg={mpg}", year=2021) for mpg in (30, 60))
    assert "short of their fuel economy standard: 30.0 against" in premises(short)[0]
    assert not any("short of" in each for each in premises(ample))


def test_another_curve_is_a_claim():
    curve = cells("model_year=2024 category=light_truck a=40 b=25 c=0.0005 d=0.005")
    result = audited("cafe_standard=33.3", target_curves=[curve])  # 1 / (0.0005 x 50 + 0.005)
    assert of(result, "cafe_standard")[0].status == "match"
    assert (result.outcome, of(result, "target_curves")[0].claim) == ("incomplete", True)


def test_undivided_cars_do_not_escape_the_minimum_in_silence():
    def claims(area):
        row = f"footprint={area}"
        result = audited("cafe_standard=1", row, category="passenger_car", options=FORMER)
        return [check.message for check in result.checks if check.claim]

    assert "44.3 mpg" in claims(56)[0]
    assert claims(41) == []


@pytest.mark.parametrize(("built", "status"), [(900, "match"), (899, "discrepancy")])
def test_nine_tenths_of_production_need_test_data(built, status):
    fleets = [cells("category=light_truck model_year=2024 cafe=33.9")]
    check = index(run(**with_tests(built, ""), fleets=fleets))["2024 light_truck", "coverage"]
    assert (check.status, F(check.recomputed)) == (status, F(built, 10))


def test_production_that_is_far_from_its_sales_is_said():
    tables = with_tests(900, "")
    assert not notices(run(**tables), "FE530")
    tables["production"][0]["production"] = 5000
    assert "5,000" in notices(run(**tables), "FE530")[0]


def test_a_model_type_is_not_both_a_car_and_a_truck():
    tables = with_tests(900, "")
    tables["sales"][0]["category"] = "domestic_car"
    assert "M is a truck here, and a car in" in run(**tables).problems[0].checks[0].message


def target(year):
    return round(fleet_oracle.target_co2(F(50), year, True))


@pytest.mark.parametrize(
    ("year", "built", "most", "beyond"),
    [
        (2015, 799_999, round(target(2015) * F("1.25")), "implausible"),
        (2016, 99_999, round(target(2016) * F("1.25")), "implausible"),
        (2019, 99_999, target(2018), "implausible"),
        (2028, 4999, target(2025), "discrepancy"),
    ],
)
def test_an_allowance_gives_so_much_and_only_to_a_manufacturer_of_its_size(
    year, built, most, beyond
):
    def status(standard, built):
        column = "approved_co2_standard"
        return claim(column, f"{column}={standard}", year=year, built=built).status

    assert status(most, built) == "plausible"
    assert status(most + 1, built) == beyond
    assert status(most, built + 1) == "implausible"


def test_the_allowance_of_a_quarter_ends_with_2016():
    column, standard = "approved_co2_standard", target(2021) + 1
    assert claim(column, f"{column}={standard}", year=2021, built=9000).status == "implausible"


@pytest.mark.parametrize(("reported", "status"), [("cafe=30", "discrepancy"), ("", "plausible")])
def test_credits_that_raise_a_cafe_are_capped_by_its_own_cars(reported, status):
    """They are 8 g/mi on the domestic cars, and 4 on all cars. The cap is 5."""
    cars = [cells(TRUCK, model_type=c, category=c, production=100_000) for c in CARS]
    report = cells(f"category=domestic_car model_year=2024 ac_efficiency_credits=156211 {reported}")
    (check,) = of(run(production=cars, fleets=[report]), "ac_efficiency_credits")
    assert check.status == status


@pytest.mark.parametrize(("police", "status"), [(25_000, "plausible"), (26_000, "implausible")])
def test_emergency_vehicles_may_be_a_fifth(police, status):
    row = cells(TRUCK, model_type="P", production=police, emergency_vehicle="yes", model_year=2024)
    assert claim("emergency_vehicle", others=[row]).status == status


@pytest.mark.parametrize(("other", "statuses"), [("yes", set()), ("no", {"implausible"})])
def test_averaging_n2o_holds_for_cars_and_trucks_alike(other, statuses):
    rows = [cells(TRUCK, model_type=c, category=c, production=9) for c in ("light_truck", *CARS)]
    fleets = [
        cells(f"model_year=2024 category={category} n2o_ch4_option={option}")
        for category, option in (("light_truck", "yes"), ("import_car", other))
    ]
    assert {c.status for c in of(run(production=rows, fleets=fleets), "n2o_ch4_option")} == statuses


@pytest.mark.parametrize(("year", "status"), [(2015, "discrepancy"), (2016, "plausible")])
def test_the_utility_factor_may_be_named_from_2016(year, status):
    row = "alt_fuel=EV alt_mpg=100 alt_share=0.7 plug_in_method=utility_factor"
    assert claim("plug_in_method", row=row, year=year).status == status


@pytest.mark.parametrize(
    ("fuel", "cree", "problems"),
    [
        ("fuel=gasoline", 325, 0),  # 8887 / 30 is 296.2
        ("fuel=gasoline", 339, 1),
        ("", 339, 0),  # a diesel's 10180 / 30
        ("", 370, 1),
        ("fuel=CNG", 220, 0),
        ("fuel=CNG", 100, 1),
    ],
)
def test_a_stated_cree_is_screened_by_its_own_fuel(fuel, cree, problems):
    assert len(audited(row=f"{fuel} combined_cree={cree}").problems) == problems


@pytest.mark.parametrize(("category", "most"), [("light_truck", 220), ("import_car", 240)])
def test_the_highest_mpge_that_is_taken_as_stated(category, most):
    def cafe(mpge):
        row = f"fuel=EV two_cycle_mpg={mpge} combined_cree=0"
        return of(audited("cafe=99", row, category=category), "cafe")[0].status

    assert cafe(most) != "not_checked"
    assert cafe(most + 1) == "not_checked"


def test_a_configuration_needs_both_cycles_to_count_as_tested():
    tables = with_tests(600, "W")
    tables["tests"].append(tables["tests"][0] | {"test_id": "w", "vehicle_id": "W"})
    tables["tests"].append(tables["tests"][1] | {"test_id": "x", "vehicle_id": "W"})
    assert of(run(**tables), "coverage")[0].recomputed == 100
    tables = with_tests(600, "")
    tables["sales"][1]["ftp_mpg"] = "30"
    assert of(run(**tables), "coverage") == []


def test_a_fleet_from_tests_does_not_say_that_it_rests_on_stated_values():
    def says_so(**tables):
        return any("stated model type values" in each for each in premises(run(**tables)))

    tested = with_tests(1000, "")
    tested["production"][0] |= cells("two_cycle_mpg=33.9 combined_cree=300")
    assert not says_so(**tested)
    assert says_so(**tested | {"tests": [tested["tests"][0]]})
