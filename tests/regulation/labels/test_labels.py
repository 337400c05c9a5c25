"""Label values, and what a wrong test does to them."""

from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import explain
from product_line import (
    CITY,
    COMBINED,
    FTP,
    SALES,
    TESTS,
    diesel,
    label,
)
from support import APPENDIX, cells, checks, run


@pytest.mark.parametrize(
    ("year", "highway_co2", "combined"), [(1985, "238", "31.2"), (1990, "239", "31.3")]
)
def test_appendix_ii_combined(year, highway_co2, combined):
    row = APPENDIX | {"model_year": year, "vehicle_id": "V", "reported_combined_mpg": combined}
    highway = row | cells(
        "test_id=H cycle=hfet",
        co="1.1" if year < 1988 else "1.59",
        co2=highway_co2,
        reported_mpg="36.9",
    )
    found = checks(row | {"cycle": "ftp"}, highway)
    assert found["H", "mpg"].status == "match"
    assert found["V", "combined_mpg"].status == "match"


def test_a_label_may_be_lowered_but_not_raised():
    assert [label(label_city=round(CITY) + n).status for n in (-1, 0, 1)] == [
        "permitted",
        "match",
        "discrepancy",
    ]
    grams = label(label_city_co2="").recomputed
    assert [label(label_city_co2=grams + n).status for n in (-3, 3)] == ["discrepancy", "permitted"]
    assert label(city_mpg=oracle.rounded(CITY - F("0.3"), 4)).status == "discrepancy"
    assert label(ftp_mpg=int(FTP) - 1).status == "discrepancy"


def test_gallons_follow_a_lowered_label():
    lowered = round(COMBINED) - 1
    found = label(label_combined=lowered, gallons_per_100mi=oracle.rounded(F(100, lowered), 1))
    assert found["M", "gallons_per_100mi"].status == "match"


def test_findings_that_change_a_label_come_first():
    tests = [*TESTS]
    tests[0] = tests[0] | {"reported_mpg": "21.6"}
    tests[4] = tests[4] | {"reported_mpg": "13.0"}
    first, second = run(*tests, sales=SALES, labels=[cells("model_type=M method=derived")]).findings
    assert first.id == "ftp4"
    assert first.impact.changes_label is True
    assert first.favours_manufacturer is False
    assert second.id == "ftp0"
    assert second.impact.changes_label is False
    assert f"the city label of M from {round(CITY) - 1} to {round(CITY)} mpg" in first.message


@pytest.mark.parametrize(
    ("tests", "sales", "words"),
    [
        ([*TESTS[:4], TESTS[4] | {"co2": "x"}, *TESTS[5:]], SALES, "test ftp4"),
        ([*TESTS[:4], TESTS[4] | {"fuel": ""}, *TESTS[5:]], SALES, "test ftp4"),
        (TESTS, [*SALES[:4], SALES[4] | {"vehicle_id": ""}], "base level heavy has no data"),
        (TESTS, [*SALES[:4], SALES[4] | {"vehicle_id": "Z"}], "row 5"),
        (TESTS, [*SALES[:4], SALES[4] | {"sales": "many"}], "row 5"),
    ],
)
def test_a_label_that_rests_on_a_fault_is_not_checked(tests, sales, words):
    check = label(tests, sales, label_city=round(CITY))
    assert check.status == "not_checked"
    assert words in check.message


def test_a_label_needs_its_sales():
    row = cells("model_type=Q method=derived reported_label_city=20")
    assert checks(*TESTS, sales=SALES, labels=[row])["Q", "label_city"].status == "invalid"
    assert checks(*TESTS, labels=[row])["Q", "label_city"].status == "not_checked"


def test_the_working_runs_from_the_tests_to_the_label():
    text = explain(label(label_city=30))
    assert all(words in text for words in ("test ftp0", "7,000 projected", "600.210-12(a)(2)"))


def test_e10_co2_is_adjusted_on_the_label():
    test = cells("test_id=T fuel=e10 model_year=2025 vehicle_id=A cycle=ftp co2=300")
    check = label([test], [SALES[0]], label_city_co2="")
    assert check.recomputed == round(F("0.004091") * 8887 + F("1.1601") * 305)


@pytest.mark.parametrize("fuel", ["electricity", "hydrogen"])
def test_an_electric_label_may_be_seven_tenths_of_the_test(fuel):
    test = cells("test_id=T model_year=2022 vehicle_id=A cycle=ftp energy_wh_mi=225", fuel=fuel)
    statuses = [label([test], SALES[:1], label_city=mpge).status for mpge in (105, 106)]
    assert statuses == ["match", "discrepancy"]  # 0.7 x 149.8


def test_a_label_may_use_new_coefficients_a_year_early():
    assert (
        label(
            [test | {"model_year": 2016} for test in TESTS], city_mpg=oracle.rounded(CITY, 4)
        ).status
        == "permitted"
    )


def test_combined_label_co2_is_first_rounded_to_a_tenth():
    tests = [diesel("c", "A", "ftp", 300), diesel("h", "A", "hfet", 200)]
    # 0.55 x 389.7 + 0.45 x 291.4 = 345.465, which goes to 345.5 and then to 346.
    assert label(tests, SALES[:1], label_combined_co2="").recomputed == 346


def test_two_wrong_tests_may_change_a_label_only_together():
    # The derived city value is 26.72 from 35.0 mpg, 26.33 from 33.9 and 35.0, and 26.10 from 33.9.
    def impacts(*reported):
        tests = [
            diesel(n, "A", "ftp", 300, reported_mpg=mpg)
            for n, mpg in zip("ab", reported, strict=True)
        ]
        labels = [cells("model_type=M method=derived reported_label_city=")]
        found = run(*tests, sales=SALES[:1], labels=labels).findings
        return [check.impact.changes_label for check in found]

    assert impacts("35.0", "33.9") == [False]
    assert impacts("35.0", "35.0") == [True, True]


def test_e10_label_co2_is_adjusted_to_a_hundredth():
    test = cells("test_id=T fuel=e10 model_year=2025 vehicle_id=A cycle=ftp co2=302")
    assert "rounded to 307.01" in explain(label([test], [SALES[0]], label_city_co2=""))
