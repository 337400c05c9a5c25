"""Table 1 of 1066.805, the screen of the coefficients, and the leads."""

import json

import pytest

from fuelecon_audit import audit, to_json, write_html, write_letter
from support import DIESEL, cells, checks, notices, pdf_pages, run, write_csv

LOAD = cells(
    "test_weight=3500 target_a=30.1 target_b=0.27 target_c=0.0198 set_a=9.4 set_b=0.11 set_c=0.0195"
)
TEST = DIESEL | LOAD | cells("reported_mpg=33.9 vehicle_id=V cycle=hfet model_year=2023")


def leads(result, kind=None):
    return [lead for lead in json.loads(to_json(result))["leads"] if kind in (None, lead["kind"])]


@pytest.mark.parametrize(
    ("loaded", "weight"),
    [
        (1062, 1000), (1063, 1125), (1187, 1125), (3562, 3500), (3563, 3625), (3937, 3875),
        (3938, 4000), (4125, 4000), (4126, 4250), (4375, 4250), (5375, 5250), (5376, 5500),
        (5750, 5500), (5751, 6000), (14000, 14000),
    ],
)  # fmt: skip
def test_the_edges_of_the_table(loaded, weight):
    row = DIESEL | {"curb_weight": loaded - 300}
    assert checks(row | {"test_weight": weight})["T", "test_weight"].status == "match"
    lighter = checks(row | {"test_weight": weight - 125})["T", "test_weight"]
    assert (lighter.status, lighter.favours_manufacturer) == ("discrepancy", True)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ("curb_weight=3250 test_weight=3625", "permitted"),
        ("curb_weight=3250 test_weight=3550", "discrepancy"),
        ("test_weight=3625", "plausible"),
        ("test_weight=3938", "implausible"),
    ],
)
def test_a_weight_must_be_on_the_table(changes, status):
    assert checks(DIESEL | cells(changes))["T", "test_weight"].status == status


@pytest.mark.parametrize(
    ("weight", "right"),
    [
        (2875, 2750),
        (3250, 3000),
        (3375, 3500),
        (3750, 3500),
        (3875, 4000),
        (5250, 5000),
        (6000, 6000),
    ],
)
def test_an_inertia_weight_class_must_hold_its_test_weight(weight, right):
    row = cells("model_type=M base_level=B configuration=1 sales=10", test_weight=weight)
    assert not run(sales=[row | {"inertia_weight": right}]).findings
    (finding,) = run(sales=[row | {"inertia_weight": right + 500}]).findings
    assert (finding.quantity, finding.recomputed) == ("inertia_weight", right)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ("", "plausible"),
        ("target_a=27.1 target_b=0.243 target_c=0.0178", "plausible"),
        ("set_a=99.999 set_b=9.99999 set_c=9.999999", "plausible"),
        ("set_a=0 set_b=0 set_c=0", "plausible"),
        ("set_a=1 set_b=1 set_c=1", "plausible"),
        ("set_a=-12.5", "plausible"),
        ("target_a=3.01", "implausible"),
        ("target_a=301", "implausible"),
        ("target_b=2.7", "implausible"),
        ("target_c=0.00198", "implausible"),
        ("set_c=0.195", "implausible"),
        ("target_a=133.9 target_b=0.746 target_c=0.034", "implausible"),  # newtons and km/h
    ],
)
def test_the_screen(changes, status):
    assert checks(TEST | cells(changes))["T", "road_load"].status == status


def test_a_pass_is_no_verification_and_holds_up_nothing():
    result = run(TEST)
    assert "does not verify" in result.find("T", "road_load")[0].message
    assert result.outcome == "verified"


def test_coefficients_in_newtons_are_converted_when_the_header_says_so():
    headers = {"target_a (N)": "133.9", "target_b (N/kph)": "0.746", "target_c (N/kph^2)": "0.034"}
    assert checks(DIESEL | headers | {"test_weight": 3500})["T", "road_load"].status == "plausible"


def test_one_slip_in_all_of_a_vehicles_tests_is_one_problem_below_a_wrong_mpg():
    tests = [TEST | {"test_id": n, "target_c": "0.198"} for n in "ABC"]
    result = run(*tests, TEST | {"reported_mpg": "33.0"})
    assert [len(problem.checks) for problem in result.problems] == [1, 3]


def test_an_ftp_and_an_hfet_on_different_loads_are_worth_a_word():
    city = TEST | cells("test_id=U cycle=ftp")
    assert not notices(run(TEST, city), "FE530")
    assert "33.3" in notices(run(TEST, city | {"target_a": "33.3"}), "FE530")[0]


def test_a_load_that_falls_is_a_lead_and_nothing_more(tmp_path):
    later = TEST | cells("test_id=U model_year=2024 target_a=22.1")
    result = run(TEST, later)
    # (30.1 + 13.5 + 49.5) and (22.1 + 13.5 + 49.5) lbf, times 50 / 375
    assert "by 9%, from 12.41 hp in 2023 to 11.35 hp in 2024" in leads(result)[0]["message"]
    assert result.outcome == "verified"
    write_letter(result, tmp_path / "letter.pdf")
    assert "road load" not in " ".join(pdf_pages(tmp_path / "letter.pdf"))
    assert not leads(run(TEST, later | {"target_a": "23.1"}))


def test_leads_under_previous(tmp_path):
    (tmp_path / "first.json").write_text(to_json(run(TEST)))
    assert not leads(run(TEST, options={"previous": tmp_path / "first.json"}))
    changed = TEST | cells("target_a=20.1 test_weight=3375")
    found = leads(run(changed, options={"previous": tmp_path / "first.json"}))
    assert [lead["kind"] for lead in found] == ["road_load_fell", "test_changed"]
    assert "test weight from 3500 to 3375 lb" in found[1]["message"]


def test_a_test_that_epa_lists_again_with_other_figures_is_a_lead(tmp_path):
    row = {
        "Model Year": 2023, "Test Number": "T", "Test Fuel Type Cd": 19, "Test Procedure Cd": 3,
        "THC (g/mi)": 0, "CO (g/mi)": 0, "CO2 (g/mi)": 300, "RND_ADJ_FE": "33.9",
        "Equivalent Test Weight (lbs.)": 3500,
    }  # fmt: skip
    later = row | {"Model Year": 2024, "CO2 (g/mi)": 290, "RND_ADJ_FE": "35.1"}
    result = audit(write_csv(tmp_path / "a.csv", [row]), write_csv(tmp_path / "b.csv", [later]))
    assert result.summary == {"match": 2}
    assert "result from 33.9 to 35.1 mpg" in leads(result, "test_changed")[0]["message"]


@pytest.mark.parametrize(("city", "is_lead"), [("24.5100", True), ("24.6000", False)])
def test_a_label_that_clears_its_threshold_by_a_hair_is_a_lead(city, is_lead):
    sales = cells(
        "model_type=M base_level=B configuration=1 sales=10 highway_mpg=33", city_mpg=city
    )
    result = run(
        sales=[sales], labels=[cells("model_type=M method=vehicle_specific reported_label_city=25")]
    )
    assert any("city label of 25" in lead["message"] for lead in leads(result)) == is_lead


# 600.513-08(a)(2) makes these 22.4 × 1.0056 = 22.5 mpg, and at 22.4 mpg the tax is $1,000.
UNTAXED = cells(
    "model_type=M base_level=b configuration=c sales=1 inertia_weight=4500 ftp_mpg=22.4 "
    "hfet_mpg=22.4 category=car"
)
WITH_ITS_VALUE = cells("model_type=M method=derived guzzler_mpg=22.5")


@pytest.mark.parametrize(
    ("category", "exempt", "is_lead"),
    [("car", "", True), ("truck", "", False), ("car", "yes", False)],
)
def test_only_a_vehicle_that_can_be_taxed_is_near_a_tax(category, exempt, is_lead):
    label = WITH_ITS_VALUE | {"guzzler_exempt": exempt}
    result = run(sales=[UNTAXED | {"category": category}], labels=[label])
    assert any("$1,000 higher" in each["message"] for each in leads(result)) == is_lead


def test_leads_say_when_they_are_cut_short(tmp_path):
    names = [{"model_type": f"M{n}", "base_level": f"b{n}", "configuration": n} for n in range(13)]
    labels = [WITH_ITS_VALUE | {"model_type": each["model_type"]} for each in names]
    write_html(run(sales=[UNTAXED | each for each in names], labels=labels), tmp_path / "r.html")
    assert "3 weaker leads" in (tmp_path / "r.html").read_text()


HEAVY = DIESEL | cells("vehicle_id=V cycle=ftp model_year=1996 curb_weight=5900 test_weight=5500")


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ("", "permitted"),
        ("model_year=2001", "permitted"),
        ("curb_weight=5451", "permitted"),
        ("curb_weight=5450", "match"),
        ("test_weight=6000", "match"),
        ("test_weight=5250", "discrepancy"),
        ("curb_weight=7000 test_weight=6000", "discrepancy"),
        ("model_year=2002", "discrepancy"),
        ("model_year=", "discrepancy"),
    ],
)
def test_a_heavy_car_was_tested_at_5500_lb_before_single_rolls(changes, status):
    assert checks(HEAVY | cells(changes))["T", "test_weight"].status == status


@pytest.mark.parametrize(
    ("category", "status"), [("", "permitted"), ("import", "permitted"), ("truck", "discrepancy")]
)
def test_a_heavy_truck_never_was(category, status):
    sold = cells("model_type=M base_level=b configuration=c sales=1 vehicle_id=V")
    built = cells("model_type=M model_year=1996 production=1", category=category or "car")
    by_sales = checks(HEAVY, sales=[sold | {"category": category}])
    by_production = checks(HEAVY, sales=[sold], production=[built])
    assert [each["T", "test_weight"].status for each in (by_sales, by_production)] == [status] * 2


def test_a_heavy_car_is_not_accused_for_a_blank_year_that_may_be_early():
    found = checks(HEAVY | {"model_year": ""}, HEAVY | {"test_id": "U"})
    assert found["T", "test_weight"].status == "not_checked"
