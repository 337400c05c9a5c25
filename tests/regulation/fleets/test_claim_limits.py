"""Limits on what a fleet may claim: each is tried just inside, and just outside."""

from fractions import Fraction as F

import docx
import pytest

from fuelecon_audit import write_letter
from fuelecon_audit._output.wording import premises
from support import cells, index, notices, of, run

TRUCK = "model_type=M category=light_truck footprint=50 two_cycle_mpg=30 combined_cree=296"
MILES = {"light_truck": 225_865, "domestic_car": 195_264}


def audited(fleet="", row="", year=2024, category="light_truck", built=100_000, **tables):
    place = {"model_year": year, "category": category}
    production = [cells(f"{TRUCK} {row}", production=built) | place, *tables.pop("others", ())]
    return run(production=production, fleets=[cells(f"cafe= {fleet}") | place], **tables)


def claim(column, *arguments, **more):
    (check,) = of(audited(*arguments, **more), column)
    assert check.claim
    return check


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
        ("off_cycle_credits", "light_truck", 2031, "8.0", "implausible"),
    ],
)
def test_a_credit_is_shown_beside_its_cap(column, category, year, cap, beyond):
    def at(grams):
        megagrams = round(grams * MILES[category] / 10)
        return claim(column, f"{column}={megagrams}", year=year, category=category)

    assert at(F(cap)).status == "plausible"
    assert f"{float(cap):.1f} g/mi" in at(F(cap)).message
    assert at(F(cap) + F("0.1")).status == beyond


@pytest.mark.parametrize(("pef", "status"), [(73844, "plausible"), (120000, "implausible")])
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
    assert "short of their fuel economy standard: 30.0 against" in premises(audited())[0]
    assert not any("short of" in each for each in premises(audited(row="two_cycle_mpg=60")))


@pytest.mark.parametrize(("year", "is_said"), [(2021, False), (2022, True), (2031, True)])
def test_a_standard_says_that_the_law_has_moved(year, is_said):
    (standard,) = of(audited(year=year), "cafe_standard")
    assert ("91 FR 61988" in standard.message) == is_said


@pytest.mark.parametrize(("year", "is_said"), [(2024, False), (2025, True)])
def test_the_conclusion_and_the_letter_name_the_rescission(year, is_said, tmp_path):
    result = audited("fleet_cree=250", year=year)
    write_letter(result, tmp_path / "letter.docx")
    letter = [paragraph.text for paragraph in docx.Document(tmp_path / "letter.docx").paragraphs]
    for sentences in (premises(result), letter):
        assert any("rescission" in each for each in sentences) == is_said


def test_another_curve_is_a_claim():
    curve = cells("model_year=2024 category=light_truck a=40 b=25 c=0.0005 d=0.005")
    result = audited("cafe_standard=33.3", target_curves=[curve])  # 1 / (0.0005 x 50 + 0.005)
    assert of(result, "cafe_standard")[0].status == "match"
    assert (result.outcome, of(result, "target_curves")[0].claim) == ("incomplete", True)


def test_undivided_cars_do_not_escape_the_minimum_in_silence():
    def claims(area):
        result = audited(row=f"footprint={area}", category="passenger_car", fleet="cafe_standard=1")
        return [check.message for check in result.checks if check.claim]

    assert "44.3 mpg" in claims(56)[0]
    assert claims(41) == []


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


@pytest.mark.parametrize(("built", "status"), [(900, "match"), (899, "discrepancy")])
def test_nine_tenths_of_production_need_test_data(built, status):
    fleets = [cells("category=light_truck model_year=2024 cafe=33.9")]
    check = index(run(**with_tests(built, ""), fleets=fleets))["2024 light_truck", "coverage"]
    assert (check.status, F(check.recomputed)) == (status, F(built, 10))


def test_production_that_is_far_from_its_sales_is_said():
    tables = with_tests(900, "")
    assert not notices(run(**tables), "FE526")
    tables["production"][0]["production"] = 5000
    assert "5,000" in notices(run(**tables), "FE526")[0]


def test_a_model_type_is_not_both_a_car_and_a_truck():
    tables = with_tests(900, "")
    tables["sales"][0]["category"] = "domestic_car"
    assert "M is a truck here, and a car in" in run(**tables).problems[0].checks[0].message
