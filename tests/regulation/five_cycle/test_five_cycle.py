"""600.114, 600.115 and the derived method, for one vehicle."""

from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import explain
from support import DIESEL, cells, checks, notices, of, run, without

# Inputs from EPA's 2022 Test Car List; results from its 2022 Fuel Economy Guide.
ARTEON = cells(
    "ftp_bag1=29.7 ftp_bag2=29.1 ftp_bag3=33.7 cold_bag1=24.6 "
    "cold_bag2=25.5 cold_bag3=30.5 us06_city=18.6 us06_highway=36.6 hfet=47.1 sc03=25.2"
)
SANTA_FE = cells(
    "ftp_bag1=33.7 ftp_bag2=53.7 ftp_bag3=39.9 ftp_bag4=52.8 cold_bag1=23.3 "
    "cold_bag2=42.6 cold_bag3=32.8 us06_city=23.2 us06_highway=31.9 hfet=42.5 sc03=35.4"
)
ATLAS = cells(
    "ftp_bag1=23.6 ftp_bag2=26.0 ftp_bag3=27.2 us06_city=14.4 us06_highway=25.8 us06=22.0 hfet=36.4"
)


def row_of(inputs, measure="mpg", **more):
    return cells(
        "vehicle_id=V model_year=2022",
        **{f"{name}_{measure}": value for name, value in inputs.items()},
        **more,
    )


def vehicle(inputs, city="", highway="", measure="mpg", **more):
    row = row_of(
        inputs,
        measure,
        **{f"reported_city_{measure}": city, f"reported_highway_{measure}": highway},
        **more,
    )
    found = checks(five_cycle=[row])
    return found["V", f"city_{measure}"], found.get(("V", f"highway_{measure}"))


def by_oracle(inputs, sampling):
    rates = {name: 1 / F(mpg) for name, mpg in ({"us06": 1} | inputs).items()}
    return [oracle.rounded(F("0.905") / total, 4) for total in oracle.five_cycle(rates, sampling)]


@pytest.mark.parametrize(
    ("inputs", "city", "highway"),
    [(ARTEON, "24.1741", "33.8530"), (SANTA_FE, "33.2328", "29.8515")],
)
def test_published_city_and_highway_values(inputs, city, highway):
    assert [check.status for check in vehicle(inputs, city, highway)] == ["match", "match"]


def test_the_published_modified_highway_value():
    assert vehicle(ATLAS, highway="24.2104", method="modified")[1].status == "match"


def test_two_bags_are_said_to_be_unconfirmed():
    inputs = without(ARTEON, "ftp_bag1", "ftp_bag2", "ftp_bag3") | cells(
        "ftp_bag12=29.4 ftp_bag34=31.2"
    )
    city, highway = vehicle(inputs, *by_oracle(inputs, 2)[:2])
    assert city.status == "match"
    assert highway.status == "match"
    assert "unconfirmed" in city.message


def test_four_bags_may_be_taken_either_way_but_not_both():
    inputs = SANTA_FE | {"ftp_bag4": "70.0"}
    three, four = by_oracle(inputs, 3), by_oracle(inputs, 4)
    for city, highway in (three[:2], four[:2]):
        assert {check.status for check in vehicle(inputs, city, highway)} == {"match"}
    mixed = sorted(vehicle(inputs, four[0], three[1]), key=lambda check: check.status)
    assert [(c.status, c.causes) for c in mixed] == [
        ("discrepancy", ("methods-mixed",)),
        ("match", ()),
    ]


def test_bags_are_rounded_first_and_not_doing_so_is_within_rounding():
    inputs = ARTEON | cells("ftp_bag2=29.14 ftp_bag3=33.74 us06_highway=36.64")
    assert vehicle(inputs, "24.1741")[0].status == "match"
    city, highway = vehicle(inputs, *by_oracle(inputs, 3)[:2])
    assert city.status == "within_rounding"
    assert highway.status == "within_rounding"
    assert city.causes == ("inputs-not-rounded",)


@pytest.mark.parametrize(
    ("city", "status"),
    [
        ("24.2", "within_rounding"),
        ("24", "within_rounding"),
        ("24.3", "discrepancy"),
        ("25", "discrepancy"),
        ("23", "discrepancy"),
    ],
)
def test_fewer_digits_are_within_rounding(city, status):
    assert vehicle(ARTEON, city)[0].status == status


def test_exchanged_city_and_highway():
    assert vehicle(ARTEON, "33.8530", "24.1741")[0].causes == ("cycles-swapped",)


@pytest.mark.parametrize("measure", ["co2", "cree"])
@pytest.mark.parametrize(("fuel", "a"), [("gasoline", 8887), ("e10", 8887), ("diesel", 10180)])
def test_the_emission_forms(measure, fuel, a):
    grams = {
        name: oracle.rounded(8887 / F(mpg), 1) for name, mpg in (ARTEON | {"us06": "30"}).items()
    }
    totals = oracle.five_cycle({name: F(value) for name, value in grams.items()}, 3, a)
    found = [
        *vehicle(grams, measure=measure, fuel=fuel),
        vehicle(grams, measure=measure, fuel=fuel, method="modified")[1],
    ]
    unrounded = [float(check.trail.formula.raw(check.trail.scope)) for check in found]
    assert unrounded == pytest.approx([float(total / F("0.905")) for total in totals], rel=1e-12)
    assert [str(check.recomputed) for check in found] == [
        oracle.rounded(t / F("0.905"), 1) for t in totals
    ]


@pytest.mark.parametrize("year", [2016, 2017])
def test_derived_values_use_the_model_years_coefficients(year):
    city, highway = vehicle(cells("ftp=27.7986 hfet=47.5830"), method="derived", model_year=year)
    assert str(city.recomputed) == oracle.rounded(oracle.derived("city", "27.7986", year), 4)
    assert str(highway.recomputed) == oracle.rounded(oracle.derived("highway", "47.5830", year), 4)


@pytest.mark.parametrize(
    ("year", "status"),
    [
        (2007, "not_checked"),
        (2008, "discrepancy"),
        (2015, "discrepancy"),
        (2016, "permitted"),
        (2017, "match"),
    ],
)
def test_new_coefficients_may_be_used_one_year_early(year, status):
    assert (
        vehicle(cells("ftp=27.7986"), "21.8230", method="derived", model_year=year)[0].status
        == status
    )


def test_derived_co2():
    city, _ = vehicle(cells("ftp=320.0"), measure="co2", method="derived", fuel="diesel")
    assert str(city.recomputed) == oracle.rounded(F("0.004091") * 10180 + F("1.1601") * 320, 1)


def test_missing_bags_are_named():
    city, _ = vehicle(ATLAS, "20")
    assert city.status == "not_checked"
    assert "cold_bag1_mpg" in city.message


def as_tests(inputs):
    """Diesel phases whose CO2 gives each mpg."""
    places = {
        "ftp_bag": "ftp",
        "cold_bag": "cold_ftp",
        "us06_": "us06",
        "hfet": "hfet",
        "sc03": "sc03",
    }
    for name, mpg in inputs.items():
        prefix = next(prefix for prefix in places if name.startswith(prefix))
        co2 = int(2778 / F(mpg) / F("0.273"))
        hc = oracle.rounded((2778 / F(mpg) - F("0.273") * co2) / F("0.866"), 4)
        yield DIESEL | {
            "test_id": places[prefix],
            "cycle": places[prefix],
            "phase": name.removeprefix(prefix),
            "vehicle_id": "V",
            "hc": hc,
            "co2": co2,
        }


def test_values_left_out_come_from_the_recomputed_tests():
    row = cells("vehicle_id=V reported_city_mpg=24.1741 reported_highway_mpg=33.8530")
    assert checks(*as_tests(ARTEON), five_cycle=[row])["V", "city_mpg"].status == "match"
    assert str(checks(*as_tests(ARTEON))["V", "highway_mpg"].recomputed) == "33.8530"


def test_repeat_tests_are_averaged_harmonically():
    (repeat,) = as_tests({"hfet": "41.0"})
    mean = oracle.rounded(oracle.harmonic(("0.5", "47.1"), ("0.5", "41.0")), 4)
    found = checks(
        *as_tests(ARTEON),
        repeat | {"test_id": "again"},
        five_cycle=[cells("vehicle_id=V reported_highway_mpg=33.8530")],
    )
    assert str(found["V", "highway_mpg"].recomputed) == by_oracle(ARTEON | {"hfet": mean}, 3)[1]
    assert found["V", "highway_mpg"].causes == ("test-omitted",)


def litmus(method, ftp, hfet="47.1", **more):
    return run(five_cycle=[row_of(ARTEON | {"ftp": ftp, "hfet": hfet}, method=method, **more)])


@pytest.mark.parametrize(
    ("ftp", "hfet", "allowed"),
    [
        # The city value is 24.2. Its threshold is 24.2 at 32.6 mpg on the FTP, and 24.3 at 32.7.
        ("32.6", "47.1", "full modified derived"),
        ("32.7", "47.1", "full"),
        # The highway value is 34.5 at an HFET of 53.1 or 53.3; the thresholds are 34.5 and 34.6.
        ("30.0", "53.1", "full modified derived"),
        ("30.0", "53.3", "full modified"),
    ],
)
@pytest.mark.parametrize("method", ["full", "modified", "derived"])
def test_the_litmus_test(method, ftp, hfet, allowed):
    (check,) = [check for check in litmus(method, ftp, hfet).checks if check.quantity == "method"]
    assert check.status == ("match" if method in allowed else "discrepancy")


@pytest.mark.parametrize(
    ("why", "applies"),
    [
        ("litmus_exempt=yes", False),
        ("fuel=E85", False),
        ("model_year=2010", False),
        ("model_year=2011", True),
    ],
)
def test_who_is_exempt_from_the_litmus_test(why, applies):
    assert (litmus("derived", "40", **cells(why)).exit_status == 1) == applies


def test_a_litmus_test_that_cannot_be_applied_is_said():
    row = row_of(cells("ftp=30 hfet=40"), method="derived")
    (message,) = notices(run(five_cycle=[row]), "FE530")
    assert "the litmus test could not be applied" in message
    (gap,) = of(run(five_cycle=[row | {"city_mpg": "23.3879"}]), "method")
    assert (gap.code, gap.status) == ("FE513", "not_checked")


def test_written_zeros_are_not_fewer_digits():
    assert vehicle(ARTEON, highway="34.0000")[1].status == "discrepancy"
    assert vehicle(ARTEON, highway="33.9000")[1].status == "within_rounding"


def model_type(*vehicles, city):
    sales = [
        cells(
            "model_type=M base_level=b sales=1",
            configuration=v["vehicle_id"],
            vehicle_id=v["vehicle_id"],
        )
        for v in vehicles
    ]
    labels = [cells("model_type=M method=full", reported_city_mpg=city)]
    return checks(five_cycle=vehicles, sales=sales, labels=labels)["M", "city_mpg"]


def test_a_model_type_averages_five_cycle_values():
    both = row_of(ARTEON), row_of(SANTA_FE) | {"vehicle_id": "W"}
    mean = oracle.harmonic(("0.5", "24.1741"), ("0.5", "33.2328"))
    assert model_type(*both, city=oracle.rounded(mean, 4)).status == "match"
    assert model_type(both[1], city=by_oracle(SANTA_FE, 3)[0]).status == "match"
    incomplete = model_type(both[0], without(both[1], "sc03_mpg"), city="24.1741")
    assert incomplete.status == "not_checked"
    assert "W lacks sc03_mpg" in incomplete.message


@pytest.mark.parametrize("ftp", ["", "30.4"])
def test_the_vehicles_own_city_value_may_stand_beside_a_modified_highway_value(ftp):
    assert vehicle(ARTEON | {"ftp": ftp}, "24.1741", method="modified")[0].status == "permitted"


@pytest.mark.parametrize(
    ("inputs", "method", "side", "paragraph"),
    [
        (ARTEON, "full", 0, "(a)"),
        (ARTEON, "full", 1, "(b)"),
        (ATLAS, "modified", 1, "(b)"),
        (SANTA_FE, "full", 0, "(c)"),
    ],
)
def test_each_value_cites_its_paragraph(inputs, method, side, paragraph):
    four = by_oracle(SANTA_FE, 4)[0] if inputs is SANTA_FE else ""
    check = vehicle(inputs, four, method=method)[side]
    assert check.basis.citation == f"40 CFR 600.114-12{paragraph}"


@pytest.mark.parametrize("method", ["full", "modified"])
def test_the_highway_terms_cite_the_highway_paragraph(method):
    working = explain(vehicle(ARTEON | {"us06": "30"}, method=method)[1])
    assert working.count("(40 CFR 600.114-12(b))") == 3
    assert "Highway FE = 0.905 / (Start FC + Running FC)" in working


@pytest.mark.parametrize("ftp", ["27.7600", "27.8400"])
def test_a_permitted_method_has_a_rounding_band_of_its_own(ftp):
    city = oracle.rounded(oracle.derived("city", "27.8", 2017), 4)
    assert vehicle({"ftp": ftp}, city, method="derived", model_year=2016)[0].status == "permitted"


@pytest.mark.parametrize(
    ("stated", "status"), [("33.9", "match"), ("33.92", "within_rounding"), ("40.0", "discrepancy")]
)
def test_an_input_on_the_row_must_agree_with_the_vehicles_test(stated, status):
    row = row_of({"ftp": stated, "hfet": "50"}, method="derived")
    found = checks(DIESEL | cells("vehicle_id=V cycle=ftp"), five_cycle=[row])
    assert found["V", "ftp_mpg"].status == status
    assert ("V", "hfet_mpg") not in found


def test_a_value_says_when_its_tests_were_only_screened():
    city = oracle.rounded(oracle.derived("city", "40.0"), 4)
    test = cells(
        "test_id=T fuel=gasoline vehicle_id=V cycle=ftp hc=0 co=0 co2=300 reported_mpg=40.0"
    )
    row = row_of({}, method="derived", reported_city_mpg=city)
    check = checks(test, five_cycle=[row])["V", "city_mpg"]
    assert "taken as reported, not verified: test T." in check.message
    assert "test T, as reported" in explain(check)


def test_another_model_years_test_may_be_left_out():
    test = DIESEL | cells("vehicle_id=V cycle=ftp model_year=2022")
    later = test | cells("test_id=U model_year=2023 co2=500")
    city = oracle.rounded(oracle.derived("city", "33.9"), 4)
    row = row_of({}, method="derived", reported_city_mpg=city)
    check = checks(test, later, five_cycle=[row])["V", "city_mpg"]
    assert check.status == "permitted"
    assert "only the tests of model year 2022" in check.message


def test_old_coefficients_are_named():
    old = oracle.rounded(oracle.derived("city", "30.0", 2016), 4)
    assert vehicle({"ftp": "30.0"}, old, method="derived")[0].causes == ("wrong-equation",)


def test_exchanged_us06_phases_are_named():
    inputs = ARTEON | cells("us06_city=36.6 us06_highway=18.6")
    assert {check.causes for check in vehicle(inputs, "24.1741", "33.8530")} == {
        ("phases-swapped",)
    }
