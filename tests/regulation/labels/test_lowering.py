"""Labels lowered voluntarily, and labels against themselves."""

import copy
from fractions import Fraction as F
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from product_line import (
    CITY,
    CO2,
    COMBINED,
    FTP,
    HFET,
    HIGHWAY,
    LITMUS,
    SALES,
    TESTS,
    average,
    diesel,
)
from support import cells, checks, run

# 33.9 and 50.9 mpg give 26.1021 and 34.9366, and 29.4534 combined. The CO2 is 390, 291 and 346.
CAR = [diesel("c", "A", "ftp", 300), diesel("h", "A", "hfet", 200)]
RIGHT = "city=26 highway=35 combined=29 city_co2=390 highway_co2=291 combined_co2=346"


def printed(text, sales=SALES[:1]):
    row = {f"label_{name}": value for name, value in cells(text).items()}
    row |= cells("model_type=M method=derived test_group=G")
    found = checks(*CAR, sales=sales, labels=[row], five_cycle=[LITMUS])
    return {quantity.removeprefix("label_"): c for (id, quantity), c in found.items() if id == "M"}


def flagged(text, **more):
    found = printed(text, **more).items()
    return {name for name, c in found if c.status in ("discrepancy", "implausible", "invalid")}


@pytest.mark.parametrize(
    ("changes", "wrong"),
    [
        ("", ""),
        ("city=24 city_co2=424 combined=28 combined_co2=364", ""),
        ("combined=28 combined_co2=364", ""),
        ("city=24 combined=28 combined_co2=364", "city_co2"),
        ("city=24 city_co2=391 combined=28 combined_co2=364", "city_co2"),
        ("city_co2=400 combined_co2=358", "city_co2 combined_co2"),
        ("city=22 city_co2=463 combined_co2=386", "combined"),
        ("city=24 city_co2=424 combined=28", "combined_co2"),
        (
            "city=24 highway=28 combined=23 city_co2=424 highway_co2=364 combined_co2=443",
            "combined",
        ),
    ],
)
def test_lowering_requires_the_co2_to_rise_and_the_rest_to_follow(changes, wrong):
    found = flagged(f"{RIGHT} {changes}")
    assert found == set(wrong.split())


@pytest.mark.parametrize(
    ("text", "column", "due"),
    [
        ("label_city=24 label_city_co2=390", "city", 390 * 26.1021 / 24),
        ("label_combined=28 label_combined_co2=346", "combined", 346 * 29.4534 / 28),
        ("label_city=24 label_combined_co2=346", "combined", 0.55 * 424 + 0.45 * 291),
        (
            "label_city=24 label_combined=28 label_city_co2=390 label_combined_co2=346 "
            "gallons_per_100mi=3.4",
            "city",
            424,
        ),
        ("label_city=22 label_combined=29 label_city_co2=390", "city", 390 * 26.1021 / 22),
    ],
)
def test_what_stayed_behind_a_lowered_label_is_one_problem_of_the_co2(text, column, due):
    row = cells(f"model_type=M method=derived {text}")
    (problem,) = run(*CAR, sales=SALES[:1], labels=[row]).problems
    root = problem.checks[0]
    assert (root.quantity, root.recomputed) == (f"label_{column}_co2", round(due))
    assert "so its CO2 must be raised to match" in problem.title
    assert "label_city" not in {check.quantity for check in problem.checks}


def test_a_label_that_only_carries_a_wrong_test_forward_is_that_tests_problem():
    # 31.0 mpg, where the test gives 33.9, derives to 24.09.
    row = cells("model_type=M method=derived label_city=24 label_city_co2=390")
    result = run(CAR[0] | {"reported_mpg": "31.0"}, CAR[1], sales=SALES[:1], labels=[row])
    assert [problem.checks[0].id for problem in result.problems] == ["c"]


def test_combined_may_not_lie_above_both_lowered_sides():
    assert flagged("city=24 highway=28 combined=29") == {"combined"}


def test_a_condition_that_cannot_be_checked_is_said():
    check = printed("city=25")["city"]
    assert check.status == "permitted"
    assert "The CO2 must then be raised too, which could not be checked" in check.message


@pytest.mark.parametrize("slip", ["highway=3", "combined_co2=3400"])
def test_a_lowering_too_large_to_be_meant(slip):
    (name,) = cells(slip)
    found = printed(slip)
    check = found.pop(name)
    assert {name: each.status for name, each in found.items()} == {"method": "match"}
    assert check.status == "implausible"
    assert "decimal-slip" in check.causes


def test_a_quarter_is_the_most_that_is_taken_as_meant():
    assert [printed(f"highway={n}")["highway"].status for n in (27, 26)] == [
        "permitted",
        "implausible",
    ]


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        ("city=20 highway=25 combined=22 city_co2=444 highway_co2=355 combined_co2=404", ""),
        ("city=20 highway=25 combined=22 city_co2=509 highway_co2=407 combined_co2=463", ""),
        ("city=20 highway=25 combined=27", "combined"),
        ("city=20 highway=21 combined=19", "combined"),
        ("combined=14 combined_co2=100", "combined_co2"),
        ("city=20 highway=25 city_co2=444 highway_co2=355 combined_co2=370", "combined_co2"),
    ],
)
def test_a_label_that_cannot_be_recomputed_must_agree_with_itself(text, wrong):
    row = cells("model_type=M method=derived") | {f"label_{n}": v for n, v in cells(text).items()}
    found = {check.quantity.removeprefix("label_") for check in run(labels=[row]).findings}
    assert found == set(wrong.split())


@pytest.mark.parametrize(("label", "status"), [(23, "plausible"), (31, "implausible")])
def test_an_adjusted_value_must_fit_its_unadjusted_one(label, status):
    row = cells("model_type=M method=full ftp_mpg=30", label_city=label)
    assert checks(labels=[row])["M", "label_city"].status == status


def whole_line():
    city_co2 = round(F("0.004091") * 10180 + F("1.1601") * average(CO2["ftp"], 1, False), 1)
    highway_co2 = round(F("0.003191") * 10180 + F("1.2945") * average(CO2["hfet"], 1, False), 1)
    four = {"ftp_mpg": FTP, "hfet_mpg": HFET, "city_mpg": CITY, "highway_mpg": HIGHWAY}
    label = {
        name: oracle.rounded(value, 4)
        for name, value in (four | {"combined_mpg": COMBINED}).items()
    }
    label |= {
        "label_city": round(CITY), "label_highway": round(HIGHWAY),
        "label_combined": round(COMBINED), "label_city_co2": round(city_co2),
        "label_highway_co2": round(highway_co2),
        "label_combined_co2": round(round(F("0.55") * city_co2 + F("0.45") * highway_co2, 1)),
        "ftp_cree": int(average(CO2["ftp"], 1, False, last=0)),
        "gallons_per_100mi": oracle.rounded(F(100, round(COMBINED)), 1),
        "guzzler_tax": 2600,  # on 18.4 mpg, with no credit at these weights
    }  # fmt: skip
    tests = [test | {"reported_cree": test["co2"]} for test in TESTS]
    # The two tests of A are over 3% apart, which asks for nothing if one is a year older.
    tests = [t | {"model_year": 2021} if t["test_id"].endswith("0") else t for t in tests]
    weights = {"light": 4500, "heavy": 5000}
    sales = [row | {"inertia_weight": weights[row["base_level"]]} for row in SALES]
    row = cells("model_type=M model_year=2022 method=derived test_group=G")
    row |= {f"reported_{q}": v for q, v in label.items()}
    return {"tests": tests, "sales": sales, "labels": [row], "five_cycle": [LITMUS]}


@cache
def right_line():
    tables = whole_line()
    return tables, run(**tables)


@settings(max_examples=150)
@given(st.data(), st.integers(1, 40))
def test_no_value_can_be_changed_in_the_makers_favor_beyond_its_band(data, steps):
    tables, result = copy.deepcopy(right_line()[0]), right_line()[1]
    assert result.exit_status == 0
    check = data.draw(st.sampled_from([check for check in result.checks if check.reported]))
    row = tables[check.source.sheet][check.source.row - 1]
    column, sign = f"reported_{check.quantity}", 1 if check.basis.unit == "mpg" else -1
    digit = F(10) ** check.recomputed.as_tuple().exponent
    # No band here reaches past 1%, and a value of four decimals may be given as a whole number.
    reach = max(digit, F(check.recomputed) / 100, F(1, 2) if digit < F(1, 10) else 0)
    value = F(check.recomputed) + sign * (reach + steps * max(digit, F(1, 100)))
    row[column] = oracle.rounded(max(value, 0), -check.recomputed.as_tuple().exponent)
    assert run(**tables).exit_status == 1


def _printed(text, *more):
    """Diesel tests of 33.9 and 50.9 mpg, which derive to 26, 35 and 29."""
    tests = [
        cells(f"test_id={cycle} fuel=diesel model_year=2025 vehicle_id=V hc=0 co=0", cycle=cycle)
        | {"co2": co2}
        for cycle, co2 in (("ftp", 300), ("hfet", 200))
    ]
    sales = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")]
    result = run(*tests, *more, sales=sales, labels=[cells(f"model_type=M {text}")])
    return [check.quantity for check in result.findings]


@pytest.mark.parametrize(
    ("text", "flagged"),
    [
        ("method=full label_city=40", "label_city"),
        ("method=derived label_city=21 label_combined=29", "label_combined"),
        (
            "method=derived label_city=22 label_highway=30 gallons_per_100mi=3.4",
            "gallons_per_100mi",
        ),
        ("method=full city_mpg=26.1 highway_mpg=34.9 combined_mpg=33.1", "combined_mpg"),
        ("method=full city_mpg=26.1 label_city=28", "label_city"),
    ],
)
def test_a_label_is_held_to_its_tests_and_to_itself(text, flagged):
    assert _printed(text) == [flagged]


@pytest.mark.parametrize("cell", ["model_year=2024", "vehicle_id=v"])
def test_no_cell_detaches_epas_test_from_the_one_that_it_confirms(cell):
    epa = cells(f"test_id=E fuel=diesel hc=0 co=0 co2=330 confirms=ftp originator=EPA {cell}")
    assert _printed("method=derived label_city=26", epa)


@pytest.mark.parametrize(("combined", "wrong"), [(28, set()), (29, {"combined"})])
def test_combined_follows_a_lowered_side_and_the_other_side_as_tested(combined, wrong):
    # With 31.5 on the highway, 26.1021 combines to 28.3. Only a city value near 26.5 would give 29.
    assert flagged(f"city=26 highway=31 combined={combined}") == wrong


@pytest.mark.parametrize(("city", "status"), [(29, "not_checked"), (40, "implausible")])
def test_without_its_method_a_label_can_fail_a_screen_and_cannot_pass_one(city, status):
    found = checks(*CAR, sales=SALES[:1], labels=[cells(f"model_type=M label_city={city}")])
    assert found["M", "label_city"].status == status


@pytest.mark.parametrize(("gallons", "status"), [("3.6", "match"), ("3.4", "discrepancy")])
def test_gallons_follow_a_lowered_label_and_are_accused_only_when_they_do_not(gallons, status):
    """24 and 34.9366 mpg combine to 28, and 100 / 28 is 3.6. Unlowered, it would be 3.4."""
    row = cells(f"model_type=M method=derived label_city=24 gallons_per_100mi={gallons}")
    assert checks(*CAR, sales=SALES[:1], labels=[row])["M", "gallons_per_100mi"].status == status


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("range=435", "match"),
        ("range=400", "discrepancy"),
        ("label_combined=28 range=420", "match"),
    ],
)
def test_the_range_on_a_tank_falls_only_with_the_mpg(text, status):
    """600.311-12(j)(1) gives 29 mpg times 15 gallons. Only an electric range may be lowered."""
    row = cells(f"model_type=M method=derived tank_capacity=15.0 {text}")
    assert checks(*CAR, sales=SALES[:1], labels=[row])["M", "range"].status == status
