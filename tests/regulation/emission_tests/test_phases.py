"""From masses to g/mi, and a test against its own phases."""

from fractions import Fraction as F

import pytest

from fuelecon_audit import explain
from support import DIESEL, cells, checks, notices, of, run

FTP = cells("test_id=T fuel=diesel cycle=ftp")
D_MILES, E_MILES = ("3.598", "3.902", "3.598"), ("3.583", "3.854", "3.577")


def bags(miles, base=FTP, phases="1234", **grams):
    return [
        base
        | {"phase": phases[n], "distance_mi": distance}
        | {name: each.split()[n] for name, each in grams.items()}
        for n, distance in enumerate(miles)
    ]


EXAMPLE = bags(D_MILES, hc_g="4.027 0.62 0.51", co_g="23.96 5.98 5.01", co2_g="1886 2346 1758")


@pytest.mark.parametrize(
    ("miles", "column", "grams", "published"),
    [
        (D_MILES, "hc", "4.027 0.62 0.51", "0.352"),
        (D_MILES, "n2o", "1.389 1.27 1.38", "0.354"),  # NOx, which has no column of its own
        (D_MILES, "co", "23.96 5.98 5.01", "2.55"),
        (D_MILES, "co2", "1886 2346 1758", "555"),
        (D_MILES, "nmhc", "3.655 0.50 0.44", "0.310"),
        (E_MILES, "hc", "1.473 0.143 0.488", "0.142"),
        (E_MILES, "n2o", "1.505 0.979 1.505", "0.334"),  # NOx again; printed as 0.344
        (E_MILES, "co", "18.983 0.365 3.696", "1.43"),
        (E_MILES, "co2", "1353 1467 1179", "366"),
        (E_MILES, "nmhc", "1.386 0.113 0.426", "0.128"),
    ],
)
def test_the_examples_of_86_144_94(miles, column, grams, published):
    found = checks(FTP | {column: published}, *bags(miles, **{f"{column}_g": grams}))
    assert found["T", "phases"].status == "match"


def test_the_misprinted_nox_is_found():
    check = checks(FTP | {"n2o": "0.344"}, *bags(E_MILES, n2o_g="1.505 0.979 1.505"))["T", "phases"]
    assert check.status == "discrepancy"
    assert check.code == "FE106"
    assert str(check.recomputed) == "0.334"


def test_every_pollutant_that_disagrees_is_named():
    message = checks(FTP | cells("hc=0.352 co=3.55 co2=565"), *EXAMPLE)["T", "phases"].message
    assert ["CO2:" in message, "CO:" in message, "HC:" in message] == [True, True, False]


def test_a_test_and_each_phase_are_calculated_from_grams():
    found = checks(*EXAMPLE)
    # 2778 / (0.866 x 0.3523 + 0.429 x 2.552 + 0.273 x 555), and bag 1 at 1.119, 6.659 and 524
    assert str(found["T", "mpg"].recomputed) == "18.2"
    assert str(found["T/1", "mpg"].recomputed) == "18.9"


def test_phases_share_the_tests_fuel_and_the_test_takes_their_emissions():
    bare = [{k: v for k, v in row.items() if k not in ("fuel", "cycle")} for row in EXAMPLE]
    found = checks(FTP | {"reported_mpg": "18.2"}, *bare)
    assert found["T", "mpg"].status == "match"
    assert found["T/2", "mpg"].status == "computed"


@pytest.mark.parametrize(
    ("cycle", "phases", "miles", "grams", "expected"),
    [
        (
            "ftp",
            "1234",
            ("3.6", "3.9", "3.5", "3.8"),
            "1500 1100 1300 700",
            F("0.43") * 2600 / F("7.5") + F("0.57") * 2000 / F("7.3"),
        ),
        (
            "cold_ftp",
            "123",
            ("3.6", "3.9", "3.5"),
            "1500 1100 1300",
            F("0.43") * 2600 / F("7.5") + F("0.57") * 2400 / F("7.4"),
        ),
        (
            "ftp",
            ("1+2", "3+4"),
            ("7.5", "7.4"),
            "2600 2000",
            F("0.43") * 2600 / F("7.5") + F("0.57") * 2000 / F("7.4"),
        ),
        ("us06", ("city", "highway"), ("1.8", "6.2"), "900 1700", 325),
        ("us06", "12", ("1.8", "6.2"), "900 1700", 325),
        ("hfet", "1", ("10.25",), "2050", 200),
        ("sc03", "1", ("3.5",), "1050", 300),
    ],
)
def test_each_cycles_weighting(cycle, phases, miles, grams, expected):
    base = FTP | {"cycle": cycle}
    check = checks(base | {"co2": "1.000001"}, *bags(miles, base, phases, co2_g=grams))[
        "T", "phases"
    ]
    assert float(check.recomputed) == pytest.approx(float(expected), abs=1e-6)


def test_a_whole_test_in_grams():
    row = cells("test_id=T fuel=diesel cycle=sc03 hc_g=0 co_g=0 co2_g=1074 distance_mi=3.58")
    assert str(checks(row)["T", "mpg"].recomputed) == "33.9"
    assert "needs distance_mi" in checks(row | {"distance_mi": ""})["T", "mpg"].message
    assert checks(row | {"co2": "310"})["T", "phases"].status == "discrepancy"
    assert "cannot be weighted" in checks(row | {"cycle": "ftp"})["T", "mpg"].message


def test_the_analytic_us06_split():
    whole = DIESEL | {"cycle": "us06"}
    found = checks(
        whole,
        cells("test_id=T phase=city fuel_share=0.30"),
        cells("test_id=T phase=highway fuel_share=0.70"),
    )
    # 300 x 8.008 g, of which 30% over 1.772 mi and 70% over 6.236 mi
    assert found["T/city", "cree"].recomputed == 407
    assert found["T/highway", "cree"].recomputed == 270
    assert "600.113-12(d)(2)" in explain(found["T/city", "mpg"])


def test_exchanged_masses_are_named():
    swapped = bags(D_MILES, co2_g="1758 2346 1886")
    assert checks(FTP | {"co2": "554.54"}, *swapped)["T", "phases"].causes == ("phases-swapped",)


def test_a_missing_phase_is_said():
    assert checks(FTP | {"co2": "555"}, *EXAMPLE[:2])["T", "phases"].status == "not_checked"


@pytest.mark.parametrize(
    ("miles", "said"),
    [("10.773", False), ("10.78", True), ("9.747", False), ("9.74", True), ("16.5", True)],
)
def test_a_distance_far_from_nominal_is_a_gap(miles, said):
    row = FTP | cells("cycle=hfet hc_g=0 co_g=0 co2_g=2000 reported_mpg=52", distance_mi=miles)
    found = [(check.code, check.status) for check in of(run(row), "distance")]
    assert found == [("FE508", "not_checked")] * said


def listed(text, **more):
    return checks(FTP | cells(text), *more.values())["T", "phases"]


@pytest.mark.parametrize(
    ("mpg", "status"),
    [
        ("48.9", "implausible"),
        ("49.1", "plausible"),
        ("50.9", "plausible"),
        ("51.1", "implausible"),
    ],
)
def test_mpg_must_be_within_two_percent_of_its_bags(mpg, status):
    check = listed(f"bag1_mpg=50 bag2_mpg=50 bag3_mpg=50 reported_mpg={mpg}")
    assert check.status == status
    assert check.low == 49
    assert check.high == 51
    assert check.causes == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "bag1_mpg=20 bag2_mpg=30 bag3_mpg=40",
            F("7.45")
            / (F("0.43") * F("3.591") / 20 + F("3.859") / 30 + F("0.57") * F("3.591") / 40),
        ),
        (
            "bag1_mpg=20 bag2_mpg=30 bag3_mpg=40 bag4_mpg=60",
            F("7.45")
            / (
                F("0.43") * (F("3.591") / 20 + F("3.859") / 30)
                + F("0.57") * (F("3.591") / 40 + F("3.859") / 60)
            ),
        ),
        ("bag1_mpg=20 bag2_mpg=30", 1 / (F("0.43") / 20 + F("0.57") / 30)),
        ("cycle=us06 bag1_mpg=20 bag2_mpg=30", F("8.008") / (F("1.772") / 20 + F("6.236") / 30)),
    ],
)
def test_bags_are_weighted_by_nominal_distance(text, expected):
    check = listed(f"{text} reported_mpg=30")
    assert float(check.trail.formula.raw(check.trail.scope)) == pytest.approx(
        float(expected), rel=1e-12
    )


def test_exchanged_us06_phases_are_named():
    check = listed("cycle=us06 bag1_mpg=30 bag2_mpg=20 reported_mpg=27.0")
    assert check.status == "implausible"
    assert check.code == "FE204"
    assert check.causes == ("phases-swapped",)
    assert listed("cycle=us06 bag1_mpg=30 bag2_mpg=20 reported_mpg=27.5").causes == ()


def test_phases_in_grams_per_mile_without_distances_are_screened():
    phases = [FTP | {"phase": n, "co2": "300"} for n in "123"]
    assert checks(FTP | {"co2": "303"}, *phases)["T", "phases"].status == "plausible"
    assert checks(FTP | {"co2": "310"}, *phases)["T", "phases"].status == "implausible"


def test_a_hybrids_unlisted_fourth_bag_raises_no_alarm():
    cold = "vehicle_id=V cycle=cold_ftp bag1_mpg=30 bag2_mpg=35 bag3_mpg=40 reported_mpg=41"
    four = FTP | cells("test_id=F bag1_mpg=40 bag2_mpg=60 bag3_mpg=45 bag4_mpg=65")
    assert listed(cold, other=four | {"vehicle_id": "V"}).status == "not_checked"
    assert listed(cold, other=four | {"vehicle_id": "W"}).status == "implausible"
    assert (
        listed(cold.replace("cold_", ""), other=four | {"vehicle_id": "V"}).status == "implausible"
    )


def test_a_zero_is_not_a_coarse_figure():
    assert [
        checks(FTP | {"hc": hc}, *EXAMPLE)["T", "phases"].status for hc in ("0", "0.000", "0.35")
    ] == ["discrepancy", "discrepancy", "within_rounding"]


def test_bags_mpg_is_compared_even_where_the_masses_agree():
    phases = [row | {"reported_mpg": "40"} for row in EXAMPLE]
    assert (
        checks(FTP | cells("co2=555 reported_mpg=18.2"), *phases)["T", "phases"].status
        == "implausible"
    )


@pytest.mark.parametrize(
    ("cycle", "phase", "miles"),
    [
        ("ftp", "1+2", "7.45"), ("ftp", "3+4", "7.45"), ("hfet", "1", "10.26"),
        ("sc03", "1", "3.58"), ("sc03", "", "3.58"), ("us06", "", "8.008"),
    ],
)  # fmt: skip
def test_nominal_distances(cycle, phase, miles):
    row = FTP | cells("hc_g=0 co_g=0 co2_g=2000 distance_mi=15", cycle=cycle, phase=phase)
    assert [f"nominal {miles} mi" in text for text in notices(run(row), "FE530")] == [True]


@pytest.mark.parametrize("co2", ["294", "306"])
def test_a_gap_of_exactly_two_percent_passes(co2):
    phases = [FTP | {"phase": n, "co2": "300"} for n in ("1+2", "3+4")]
    assert checks(FTP | {"co2": co2}, *phases)["T", "phases"].status == "plausible"


@pytest.mark.parametrize("change", ["fuel=E85", "cycle=cold_ftp", "model_year=2021"])
def test_the_rows_of_a_test_must_agree_on_what_it_is(change):
    whole = FTP | cells("model_year=2020 reported_mpg=18.2")
    check = checks(whole, EXAMPLE[0] | cells(change), *EXAMPLE[1:])["T", "mpg"]
    assert check.code == "FE402"
    assert f"({change.partition('=')[0]})" in check.message


def test_the_rows_of_a_test_may_differ_in_case():
    assert (
        checks(FTP | cells("fuel=DIESEL reported_mpg=18.2"), *EXAMPLE)["T", "mpg"].status == "match"
    )
