"""Provisions of 600.510-12 and Part 86, each on both sides of the year or the size that sets it."""

from fractions import Fraction as F

import pytest

import fleet_oracle
from one_fleet import FORMER, TRUCK, audited, with_tests
from support import cells, checks, index, of, run

NATURAL_GAS = "two_cycle_mpg=25.0 alt_fuel=CNG alt_mpg=18.0 alt_cree=300 alt_range=148"


def one(quantity, *arguments, **more):
    return of(audited(*arguments, **more), quantity)[0]


def on_two_fuels(share):
    return round(1 / (F(share) / (18 / F("0.15")) + (1 - F(share)) / 25), 1)


@pytest.mark.parametrize(("year", "cafe"), [(2016, "30.0"), (2017, "30.8")])
def test_credits_raise_a_cafe_from_2017(year, cafe):
    """They are 8 g/mi, and 1 / (1/30 - 8/8887) is 30.8."""
    assert str(one("cafe", "off_cycle_credits=180692", year=year).recomputed) == cafe


@pytest.mark.parametrize(("year", "share"), [(2016, "0.5"), (2017, "0.925")])
def test_natural_gas_counts_by_its_range_from_2017(year, share):
    assert F(one("cafe", row=NATURAL_GAS, year=year).recomputed) == on_two_fuels(share)


@pytest.mark.parametrize(
    ("year", "on_gasoline", "share"), [(2020, 74, "0.925"), (2020, 75, "0.5"), (2021, 75, "0.925")]
)
def test_through_2020_that_needs_twice_the_range_on_gasoline(year, on_gasoline, share):
    sales = [cells("model_type=M base_level=B configuration=1 sales=1")]
    labels = [cells(f"model_type=M fuel=gasoline reported_range={on_gasoline}")]
    check = one("cafe", row=NATURAL_GAS, year=year, sales=sales, labels=labels)
    assert F(check.recomputed) == on_two_fuels(share)


@pytest.mark.parametrize(
    ("year", "share", "status"),
    [
        (2020, "0.5", "match"),
        (2020, "0.228", "discrepancy"),
        (2021, "0.5", "permitted"),
        (2021, "0.228", "match"),
    ],
)
def test_a_short_range_has_half_through_2020_and_a_choice_after_it(year, share, status):
    cafe = f"cafe={float(on_two_fuels(share))}"
    assert one("cafe", cafe, f"{NATURAL_GAS} alt_range=10", year=year).status == status


def with_a_tank_of_gas(capacity="11.1"):
    """At 18.0 mpg it goes 200 miles, for which the table has 0.954. Its label shows less."""
    label = cells(f"model_type=M fuel=CNG tank_capacity={capacity} reported_range=152")
    return {
        "sales": [cells("model_type=M base_level=B configuration=1 sales=1")],
        "labels": [label],
    }


@pytest.mark.parametrize(
    ("column", "claimed", "status"),
    [
        ("alt_share", "0.954", "plausible"),
        ("alt_share", "0.958", "discrepancy"),
        ("alt_range", "200", "plausible"),
        ("alt_range", "210", "discrepancy"),
    ],
)
def test_natural_gas_goes_by_its_two_cycle_range(column, claimed, status):
    row = f"{NATURAL_GAS} alt_range= {column}={claimed}"
    assert one(column, row=row, **with_a_tank_of_gas()).status == status


@pytest.mark.parametrize(("share", "status"), [("0.954", "permitted"), ("0.958", "discrepancy")])
def test_a_capacity_is_enough_to_count_by_the_table(share, status):
    cafe, row = f"cafe={float(on_two_fuels(share))}", f"{NATURAL_GAS} alt_range="
    assert one("cafe", cafe, row, **with_a_tank_of_gas()).status == status


@pytest.mark.parametrize(
    ("second", "status"),
    [
        ("alt_fuel=E85 alt_mpg=22 alt_share=0.14", "permitted"),
        ("alt_fuel=EV alt_mpg=100 alt_share=0.5", "discrepancy"),
    ],
)
def test_only_a_vehicle_that_burns_two_fuels_may_count_on_gasoline_alone(second, status):
    assert one("cafe", "cafe=30.0", second).status == status


def test_emergency_vehicles_may_be_left_out_of_cafe_and_its_standard():
    police = cells(TRUCK, model_type="P", model_year=2024, production=20_000)
    police |= cells("two_cycle_mpg=15 combined_cree=592 footprint=70 emergency_vehicle=yes")
    standard = float(round(fleet_oracle.target_mpg(F(50), 2024, True), 1))
    result = audited(f"cafe=30.0 cafe_standard={standard}", others=[police], options=FORMER)
    assert [of(result, q)[0].status for q in ("cafe", "cafe_standard")] == ["permitted"] * 2
    assert one("cafe", "cafe=15.0", others=[police]).status == "discrepancy"


def test_one_electric_model_type_is_enough_to_name_the_equivalency_factor():
    electric = cells(TRUCK, model_type="E", model_year=2024, production=9)
    electric |= cells("fuel=EV two_cycle_mpg=120 combined_cree=0")
    assert "82,049" in one("cafe", others=[electric]).message
    assert "82,049" not in one("cafe").message


@pytest.mark.parametrize(("built", "status"), [(4999, "permitted"), (5000, "discrepancy")])
def test_a_small_manufacturer_may_meet_an_earlier_years_targets(built, status):
    earlier = fleet_oracle.target_co2(F(50), 2025, True)
    fleet, row = f"co2_standard={round(earlier)}", f"target_co2={float(earlier)}"
    result = audited(fleet, row, year=2028, built=built)
    assert [of(result, q)[0].status for q in ("co2_standard", "target_co2")] == [status] * 2


def test_a_standard_that_carries_a_wrong_target_is_part_of_its_problem():
    (problem,) = audited("co2_standard=250", "target_co2=250.0").problems
    assert [check.quantity for check in problem.checks] == ["target_co2", "co2_standard"]


@pytest.mark.parametrize(
    ("text", "status"),
    [
        # The tracks round to 60.0 and 60.1, whose mean is 60.0. Unrounded, it is 60.1.
        ("wheelbase_in=144 front_track_in=60.04 rear_track_in=60.14", "match"),
        ("wheelbase_in=144 front_track_in=60.04 rear_track_in=60.14 reported_footprint=60.1",
         "permitted"),
        ("wheelbase_in=144 front_track_in=60 rear_track_in=60 reported_footprint=61.0",
         "discrepancy"),
        ("wheelbase_in=144 footprint=60.0", "match"),
        ("wheelbase_in=144", "not_checked"),
    ],
)  # fmt: skip
def test_a_reported_footprint_is_set_against_what_the_row_gives(text, status):
    row = cells("model_type=M model_year=2024 category=truck production=1 reported_footprint=60.0")
    assert checks(production=[row | cells(text)])["M", "footprint"].status == status


@pytest.mark.parametrize(("text", "lacking"), [("", "footprint"), ("wheelbase_in=1e2", "front_")])
def test_a_target_asks_for_the_footprint_or_for_the_rest_of_its_dimensions(text, lacking):
    check = one("target_mpg", row=f"footprint= target_mpg=30 {text}", year=2021)
    assert check.trail.doubt.needs[0].startswith(lacking)


def test_a_curve_for_a_fleets_own_category_comes_before_that_of_other_cars():
    curves = [
        cells(f"model_year=2024 category={category} a={mpg} b={mpg} c=0.0005 d=0.005")
        for category, mpg in (("domestic_car", 45), ("import_car", 40))
    ]
    assert one("cafe_standard", category="import_car", target_curves=curves).recomputed == 40


def test_a_curve_of_no_category_is_not_applied():
    curve = cells("model_year=2024 a=40 b=25 c=0.0005 d=0.005", category="")
    check = one("cafe_standard", "cafe_standard=33.3", target_curves=[curve])
    assert check.recomputed is None


@pytest.mark.parametrize(("stated", "status"), [("33.9", "match"), ("33.95", "discrepancy")])
def test_a_stated_value_is_compared_to_the_digits_that_it_has(stated, status):
    tables = with_tests(1000, "")
    tables["production"][0]["two_cycle_mpg"] = stated
    check = index(run(**tables))["M", "two_cycle_mpg"]
    assert (check.status, F(check.recomputed)) == (status, F("33.9"))


def test_through_2015_only_the_carbon_of_an_alternative_fuel_is_discounted():
    """(j)(2)(ii)(A): 0.15 x 300 g/mi, and 298 x 0.1 g/mi of N2O in full."""
    test = "fuel=E85 model_year=2015 vehicle_id=V co2=300 n2o=0.1 sg=0.783 cwf=0.57 cwf_exhc=0.866"
    none = dict.fromkeys(("hc", "co", "nmhc", "ch4", "ch3oh", "hcho", "c2h5oh", "c2h4o"), 0)
    tests = [cells(f"test_id={c} cycle={c} {test}") | none for c in ("ftp", "hfet")]
    sales = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")]
    row = "two_cycle_mpg= combined_cree="
    check = one("fleet_cree", "n2o_ch4_option=yes", row, year=2015, tests=tests, sales=sales)
    assert check.recomputed == 45 + 30


def test_a_row_of_cars_may_report_its_own_share_of_the_credits():
    """Each 1,000 cars are 10 g/mi under the target of 2024, which earns 1,953 Mg."""
    cree = round(fleet_oracle.target_co2(F(50), 2024, False)) - 10
    categories = ("domestic_car", "import_car")
    cars = [
        cells(f"model_type={c} category={c} production=1000 footprint=50 combined_cree={cree}")
        for c in categories
    ]
    share = cells("model_year=2024 co2_credits=1953 ac_leakage_credits=100 total_co2_credits=2053")
    found = checks(production=cars, fleets=[share | {"category": categories[0]}])
    own = [found["2024 domestic_car", q].status for q in ("co2_credits", "total_co2_credits")]
    assert own == ["permitted", "permitted"]


def test_a_range_gives_a_utility_factor_only_to_within_a_few_hundredths():
    """About 0.62 of 250 g/mi is driven on the battery, which leaves 94."""
    tests = [
        cells(f"test_id={fuel}{cycle} fuel={fuel} vehicle_id=V cycle={cycle} {own}")
        for cycle in ("ftp", "hfet")
        for fuel, own in (("diesel", "hc=0 co=0 co2=250"), ("EV", "energy=300 range_mi=41.2"))
    ]
    sales = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")]
    statuses = [
        one("fleet_cree", f"fleet_cree={cree}", "two_cycle_mpg= combined_cree=", tests=tests,
            sales=sales).status
        for cree in (84, 89, 100, 105)
    ]  # fmt: skip
    assert statuses == ["discrepancy", "within_rounding", "within_rounding", "discrepancy"]


def test_a_fleet_is_named_in_words():
    assert audited("cafe=35.0").problems[0].title.startswith("2024 light trucks: the ")


def test_the_largest_errors_get_their_effect_on_the_fleet():
    rows = [
        cells(f"{TRUCK} model_type=M{n} model_year=2024 production=9 target_co2={300 + n}")
        for n in range(41)
    ]
    found = checks(production=rows, options=FORMER)
    assert "was not worked out" in found["M0", "target_co2"].message
    assert "correcting it changes the CO2 standard" in found["M40", "target_co2"].message


def with_a_highway_test_of_200(**changes):
    """33.9 and 50.9 mpg combine to 39.8962."""
    tables = with_tests(1000, "")
    tables["tests"][1]["co2"] = "200"
    tables["production"][0] |= changes
    return tables


def test_a_stated_value_may_be_the_one_before_rounding():
    stated = f"{1 / (0.55 / 33.9 + 0.45 / 50.9):.4f}"
    found = index(run(**with_a_highway_test_of_200(two_cycle_mpg=stated)))
    assert found["M", "two_cycle_mpg"].status == "match"


@pytest.mark.parametrize(("cafe", "sizes"), [("45.0", [1, 1]), ("50.4", [2]), ("55.0", [1, 1])])
def test_a_screened_cafe_joins_the_wrong_value_that_it_carries(cafe, sizes):
    tables = with_a_highway_test_of_200(two_cycle_mpg="50.0", category="import_car")
    result = run(**tables, fleets=[cells(f"model_year=2024 category=import_car cafe={cafe}")])
    assert of(result, "cafe")[0].status == "implausible"
    assert [len(problem.checks) for problem in result.problems] == sizes


def test_the_weight_credit_needs_the_test_weight_of_cars_of_4000_lb():
    car = cells(f"{TRUCK} model_year=2024 category=import_car production=9 ftp_mpg=26 hfet_mpg=37")
    cars = [car | {"model_type": weight, "inertia_weight": weight} for weight in (3000, 4000)]
    report = cells("model_year=2024 category=import_car cafe=30.3")
    assert of(run(production=cars, fleets=[report]), "cafe")[0].trail.doubt.needs == (
        "test_weight",
    )


def test_a_row_of_cars_with_no_production_of_its_own_is_not_checked():
    report = cells("model_year=2024 category=import_car cafe=30.0 approved_cafe_standard=20")
    cars = [cells(TRUCK, model_year=2024, category="domestic_car", production=9)]
    assert checks(production=cars, fleets=[report])["2024 import_car", "cafe"].code == "FE301"


def test_undivided_cars_claim_nothing_until_their_standard_is_reported():
    result = audited(row="footprint=56", category="passenger_car")
    assert not any(check.claim for check in result.checks)


def test_coverage_is_not_one_of_the_reported_values():
    fleets = [cells("category=light_truck model_year=2024 cafe=33.9")]
    assert run(**with_tests(1000, ""), fleets=fleets).context.conclusion.values == 1
