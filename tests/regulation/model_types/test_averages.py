"""Averaging by sales, from tests to a model type."""

from fractions import Fraction as F

import pytest

import oracle
from product_line import (
    CITY,
    CO2,
    COMBINED,
    FTP,
    HFET,
    HIGHWAY,
    SALES,
    TESTS,
    average,
    diesel,
    label,
    mpg_at,
)
from support import cells, checks, notices, run

# 40 CFR Part 600, Appendix III: transmission, weight, city mpg, sales, specific label.
CONFIGURATIONS = [
    ("M4", 3500, "16.1001", 15000, 16), ("A3", 3500, "15.9020", 35000, 16),
    ("M4", 4000, "14.2343", 10000, 14), ("M4", 4000, "15.0000", 15000, 15),
    ("A3", 4000, "13.8138", 25000, 14), ("A3", 4500, "13.2203", 20000, 13),
    ("A3", 5000, "10.6006", 40000, 11),
]  # fmt: skip
MODEL_TYPES = {
    "Ajax M4": ({"M4 3500": 40, "M4 4000": 60}, "15.2195", 15),
    "Ajax A3": ({"A3 3500": 30, "A3 4000": 70}, "14.3803", 14),
    "Boredom III M4": ({"M4 4000": 100}, "14.6840", 15),
    "Boredom III A3": ({"A3 4000": 25, "A3 4500": 75}, "13.3638", 13),
    "Castor A3": ({"A3 4500": 20, "A3 5000": 80}, "11.0381", 11),
}


def test_appendix_iii():
    sales, labels = [], [cells("method=full reported_city_mpg=14.6840", base_level="M4 4000")]
    for gears, weight, mpg, sold, printed in CONFIGURATIONS:
        base = f"{gears} {weight}"
        in_base = sum(each[3] for each in CONFIGURATIONS if each[:2] == (gears, weight))
        place = {"base_level": base, "configuration": mpg}
        labels.append(place | {"method": "full", "reported_label_city": printed})
        for name, (shares, _, _) in MODEL_TYPES.items():
            if base in shares:
                sales.append(
                    place
                    | {
                        "model_type": name,
                        "sales": shares[base] * 100 * sold // in_base,
                        "city_mpg": mpg,
                    }
                )
    labels += [
        {
            "model_type": name,
            "method": "full",
            "reported_city_mpg": mpg,
            "reported_label_city": printed,
        }
        for name, (_, mpg, printed) in MODEL_TYPES.items()
    ]
    reported = [check for check in run(sales=sales, labels=labels).checks if check.reported]
    assert [check.status for check in reported] == ["match"] * 18


def test_every_level_has_its_own_rounding():
    city_co2 = round(F("0.004091") * 10180 + F("1.1601") * average(CO2["ftp"], 1, False), 1)
    highway_co2 = round(F("0.003191") * 10180 + F("1.2945") * average(CO2["hfet"], 1, False), 1)
    expected = {
        "ftp_mpg": FTP, "hfet_mpg": HFET, "ftp_cree": average(CO2["ftp"], 1, False, last=0),
        "city_mpg": CITY, "highway_mpg": HIGHWAY, "combined_mpg": COMBINED,
        "label_city": round(CITY), "label_highway": round(HIGHWAY),
        "label_combined": round(COMBINED),
        "label_city_co2": round(city_co2), "label_highway_co2": round(highway_co2),
        "label_combined_co2": round(F("0.55") * city_co2 + F("0.45") * highway_co2),
        "gallons_per_100mi": round(F(100, round(COMBINED)), 1),
    }  # fmt: skip
    found = label(**dict.fromkeys(expected, ""))
    assert {quantity: found["M", quantity].recomputed for quantity in expected} == expected


def test_a_test_left_out_is_named():
    kept = average([mpg_at(grams) for grams in (480, 480, 560, 610, 700)], 4, True)
    check = label(ftp_mpg=oracle.rounded(kept, 4))
    assert check.status == "discrepancy"
    assert check.causes == ("test-omitted",)
    assert "ftp1" in check.message


def test_a_configuration_left_out_is_named():
    alone = label(sales=[*SALES[:3], SALES[4]], ftp_mpg="").recomputed
    check = label(ftp_mpg=alone)
    assert "configuration-omitted" in check.causes
    assert "light/c2" in check.message


def test_a_test_that_epa_repeated_is_left_out():
    tests = [TESTS[0] | cells("confirms=ftp1 originator=epa"), *TESTS[1:]]
    kept = average([mpg_at(grams) for grams in (480, 480, 560, 610, 700)], 4, True)
    assert label(tests, ftp_mpg=oracle.rounded(kept, 4)).status == "match"


def test_a_subconfiguration_averages_all_its_tests_alike():
    sales = [SALES[0] | {"vehicle_id": "A; B"}]
    mean = oracle.harmonic(*((F(1, 3), mpg_at(grams)) for grams in CO2["ftp"][:3]))
    assert label(sales=sales, ftp_mpg="").recomputed == round(mean, 4)


def test_a_blank_manufacturer_does_not_split_a_vehicle():
    tests = [TESTS[0] | {"manufacturer": "Acme"}, *TESTS[1:]]
    assert label(tests, ftp_mpg="").recomputed == FTP


@pytest.mark.parametrize(
    ("tests", "sales", "quantity", "words"),
    [
        ([TESTS[0] | {"cycle": "fpt"}, *TESTS[1:]], SALES, "ftp_mpg", "cycle of test ftp0"),
        (TESTS[:2] + TESTS[3:], SALES, "ftp_mpg", "vehicle B is tested, but"),
        (TESTS, [SALES[0], SALES[2] | {"ftp_mpg": "20"}], "ftp_cree", "c1/untested is tested, but"),
    ],
)
def test_nothing_drops_out_of_an_average_unsaid(tests, sales, quantity, words):
    check = label(tests, sales, **{quantity: 20})
    assert check.status == "not_checked"
    assert words in check.message


def test_each_confirmation_series_is_its_own_choice():
    again = diesel("again", "B", "ftp", 565, confirms="ftp2")
    tests = [TESTS[0] | cells("confirms=ftp1 originator=epa"), *TESTS[1:], again]
    b = round(oracle.harmonic(("0.5", mpg_at(560)), ("0.5", mpg_at(565))), 4)
    kept = average([mpg_at(480), mpg_at(480), b, mpg_at(610), mpg_at(700)], 4, True)
    assert label(tests, ftp_mpg=oracle.rounded(kept, 4)).status == "match"
    lowest = average([mpg_at(grams) for grams in (480, 480, 565, 610, 700)], 4, True)
    assert label(tests, ftp_mpg=oracle.rounded(lowest, 4)).status == "permitted"


def test_a_tested_vehicle_that_no_average_counts_is_said():
    labels = [cells(f"model_type={name} method=derived label_city=") for name in "MN"]
    assert not notices(run(*TESTS, sales=SALES, labels=labels), "FE514")
    assert not notices(run(*TESTS), "FE514")
    extra = diesel("x", "E", "ftp", 900), diesel("y", "", "ftp", 900)
    (message,) = notices(run(*TESTS, *extra, sales=SALES, labels=labels), "FE514")
    assert "names E and the vehicle of test y," in message


@pytest.mark.parametrize(
    ("quantity", "paragraph"),
    [
        ("ftp_mpg", "600.206-12(a)(2)(iii)"),
        ("two_cycle_mpg", "600.206-12(a)(3)(i)"),
        ("combined_cree", "600.206-12(a)(3)(ii)"),
    ],
)
def test_a_configuration_cites_the_paragraph_that_gives_its_value(quantity, paragraph):
    row = cells("base_level=light configuration=c1") | {quantity: 20}
    check = checks(*TESTS, sales=SALES, labels=[row])["light/c1", quantity]
    assert check.basis.citation == f"40 CFR {paragraph}"
