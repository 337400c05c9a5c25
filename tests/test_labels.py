"""Averaging by sales, labels and the gas guzzler tax."""

from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import explain
from support import APPENDIX, cells, checks, notices, run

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
    for gears, weight, mpg, sold, label in CONFIGURATIONS:
        base = f"{gears} {weight}"
        in_base = sum(each[3] for each in CONFIGURATIONS if each[:2] == (gears, weight))
        place = {"base_level": base, "configuration": mpg}
        labels.append(place | {"method": "full", "reported_label_city": label})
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
            "reported_label_city": label,
        }
        for name, (_, mpg, label) in MODEL_TYPES.items()
    ]
    reported = [check for check in run(sales=sales, labels=labels).checks if check.reported]
    assert [check.status for check in reported] == ["match"] * 18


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
    assert (found["H", "mpg"].status, found["V", "combined_mpg"].status) == ("match", "match")


def diesel(name, vehicle, cycle, co2, **more):
    row = cells(
        "fuel=diesel model_year=2022 hc=0 co=0",
        test_id=name,
        vehicle_id=vehicle,
        cycle=cycle,
        co2=f"{co2}.00",
    )
    return row | {"reported_mpg": mpg_at(co2)} | more


def mpg_at(co2):
    return oracle.rounded(2778 / F("0.273") / co2, 1)


CO2 = {"ftp": (480, 500, 560, 610, 700), "hfet": (330, 340, 380, 410, 470)}
TESTS = [
    diesel(f"{cycle}{n}", vehicle, cycle, grams[n])
    for cycle, grams in CO2.items()
    for n, vehicle in enumerate("AABCD")
]
SALES = [
    cells(
        "model_type=M base_level=light configuration=c1 subconfiguration=s1 sales=1000 vehicle_id=A"
    ),
    cells(
        "model_type=M base_level=light configuration=c1 subconfiguration=s2 sales=2000 vehicle_id=B"
    ),
    cells("model_type=M base_level=light configuration=c1 subconfiguration=untested sales=500"),
    cells("model_type=N base_level=light configuration=c2 sales=1500 vehicle_id=C"),
    cells("model_type=M base_level=heavy configuration=c3 sales=7000 vehicle_id=D"),
]


def average(values, places, harmonic, last=None):
    """Model type M, level by level, with sales fractions to 0.0001."""

    def mean(*pairs, places=places):
        total = oracle.harmonic(*pairs) if harmonic else sum(F(s) * F(v) for s, v in pairs)
        return round(total, places)

    a = mean(("0.5", values[0]), ("0.5", values[1]))
    c1 = mean(("0.3333", a), ("0.6667", values[2]))
    light = mean(("0.7", c1), ("0.3", values[3]))
    return mean(("0.3333", light), ("0.6667", values[4]), places=places if last is None else last)


FTP, HFET = (average([mpg_at(grams) for grams in CO2[cycle]], 4, True) for cycle in CO2)
CITY, HIGHWAY = round(oracle.derived("city", FTP), 4), round(oracle.derived("highway", HFET), 4)
COMBINED = round(oracle.combined(CITY, HIGHWAY), 4)


def label(tests=TESTS, sales=SALES, **reported):
    row = cells("model_type=M method=derived") | {
        f"reported_{q}": str(v) for q, v in reported.items()
    }
    found = checks(*tests, sales=sales, labels=[row])
    return found["M", next(iter(reported))] if len(reported) == 1 else found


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


def test_a_test_left_out_is_named():
    kept = average([mpg_at(grams) for grams in (480, 480, 560, 610, 700)], 4, True)
    check = label(ftp_mpg=oracle.rounded(kept, 4))
    assert (check.status, check.causes) == ("discrepancy", ("test-omitted",))
    assert "ftp1" in check.message


def test_a_configuration_left_out_is_named():
    alone = label(sales=[*SALES[:3], SALES[4]], ftp_mpg="").recomputed
    check = label(ftp_mpg=alone)
    assert "configuration-omitted" in check.causes
    assert "light/c2" in check.message


def test_a_test_that_epa_repeated_may_be_left_out():
    tests = [TESTS[0] | cells("confirms=ftp1 originator=epa"), *TESTS[1:]]
    kept = average([mpg_at(grams) for grams in (480, 480, 560, 610, 700)], 4, True)
    assert label(tests, ftp_mpg=oracle.rounded(kept, 4)).status == "permitted"


def test_findings_that_change_a_label_come_first():
    tests = [*TESTS]
    tests[0] = tests[0] | {"reported_mpg": "21.6"}
    tests[4] = tests[4] | {"reported_mpg": "13.0"}
    first, second = run(*tests, sales=SALES, labels=[cells("model_type=M method=derived")]).findings
    assert (first.id, first.impact.changes_label, first.favours_manufacturer) == (
        "ftp4",
        True,
        False,
    )
    assert (second.id, second.impact.changes_label) == ("ftp0", False)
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
    assert (check.status, words in check.message) == ("not_checked", True)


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


def guzzler(*bases, quantity="guzzler_mpg"):
    sales = [
        cells(text, model_type="M", base_level=n, configuration="c") for n, text in enumerate(bases)
    ]
    return label([], sales, **{quantity: ""})


def test_the_gas_guzzler_value():
    check = guzzler("sales=1 inertia_weight=4500 ftp_mpg=16.9 hfet_mpg=26.1")
    expected = oracle.guzzler(round(oracle.combined("16.9", "26.1"), 4), "16.9", "26.1")
    assert float(check.trail.formula.raw(check.trail.scope)) == pytest.approx(
        float(expected), rel=1e-12
    )
    assert str(check.recomputed) == oracle.rounded(expected, 1)
    assert "needs inertia_weight" in guzzler("sales=1 ftp_mpg=16.9 hfet_mpg=26.1").message


@pytest.mark.parametrize(("light", "etw"), [(6, 4000), (6, 4250), (1, 4000)])
def test_the_inertia_weight_adjustment(light, etw):
    check = guzzler(
        f"sales={light} inertia_weight=3000 ftp_mpg=20 hfet_mpg=20",
        f"sales={10 - light} inertia_weight=4000 test_weight={etw} ftp_mpg=20 hfet_mpg=20",
    )
    credit = (F("0.0092917") * light - F("0.0035123") * (10 - light) * (etw == 4000)) * 2
    expected = oracle.guzzler(20, 20, 20) + max(credit, 0)
    assert float(check.trail.formula.raw(check.trail.scope)) == pytest.approx(
        float(expected), rel=1e-12
    )


def test_the_tax_brackets():
    """The table of 600.513-08(b)(2), at each bracket's first value and just below it."""
    from decimal import Decimal as D

    from fuelecon_audit._regulation.labels.guzzler import guzzler_tax

    taxes = [0, 1000, 1300, 1700, 2100, 2600, 3000, 3700, 4500, 5400, 6400, 7700]
    for step in range(11):
        edge = D("22.5") - step
        assert [guzzler_tax.function(mpg) for mpg in (edge, edge - D("0.1"))] == taxes[
            step : step + 2
        ]
    check = guzzler(
        "sales=1 inertia_weight=4500 ftp_mpg=16.9 hfet_mpg=26.1", quantity="guzzler_tax"
    )
    assert check.recomputed == 1700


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
    assert (check.status, words in check.message) == ("not_checked", True)


def test_each_confirmation_series_is_its_own_choice():
    again = diesel("again", "B", "ftp", 565, confirms="ftp2")
    tests = [TESTS[0] | cells("confirms=ftp1 originator=epa"), *TESTS[1:], again]
    b = round(oracle.harmonic(("0.5", mpg_at(560)), ("0.5", mpg_at(565))), 4)
    kept = average([mpg_at(480), mpg_at(480), b, mpg_at(610), mpg_at(700)], 4, True)
    assert label(tests, ftp_mpg=oracle.rounded(kept, 4)).status == "permitted"


@pytest.mark.parametrize("fuel", ["electricity", "hydrogen"])
def test_an_electric_label_may_be_seven_tenths_of_the_test(fuel):
    test = cells("test_id=T model_year=2022 vehicle_id=A cycle=ftp energy_wh_mi=225", fuel=fuel)
    statuses = [label([test], SALES[:1], label_city=mpge).status for mpge in (105, 106)]
    assert statuses == ["permitted", "discrepancy"]  # 0.7 x 149.8


def test_a_label_may_use_new_coefficients_a_year_early():
    assert (
        label(
            [test | {"model_year": 2016} for test in TESTS], city_mpg=oracle.rounded(CITY, 4)
        ).status
        == "permitted"
    )


def test_the_gas_guzzler_value_is_to_a_tenth():
    # 1.0063 x 21 = 21.13
    assert str(guzzler("sales=1 inertia_weight=4500 ftp_mpg=21 hfet_mpg=21").recomputed) == "21.1"


def test_the_inertia_weight_adjustment_needs_one_base_level_at_each_weight():
    light = "sales=5 inertia_weight=3000 ftp_mpg=20 hfet_mpg=20"
    assert "more than one base level at 3000 lb" in guzzler(light, light).message
    heavy = "sales=5 inertia_weight=4000 test_weight=4000 ftp_mpg=20 hfet_mpg=20"
    assert "more than one base level at 4000 lb" in guzzler(light, heavy, heavy).message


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


def test_a_tested_vehicle_that_no_average_counts_is_said():
    assert not notices(run(*TESTS, sales=SALES), "FE514")
    assert not notices(run(*TESTS), "FE514")
    extra = diesel("x", "E", "ftp", 900), diesel("y", "", "ftp", 900)
    (message,) = notices(run(*TESTS, *extra, sales=SALES), "FE514")
    assert "names E and the vehicle of test y," in message
