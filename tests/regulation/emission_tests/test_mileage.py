"""The adjustment for mileage, and the other choices that a single test has."""

from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit._model.working import work_out
from product_line import SALES, diesel, label
from support import APPENDIX, DIESEL, cells, checks, notices, one, run, value


@pytest.mark.parametrize("miles", [4000, 6200, 6201, 8000, 10000])
def test_the_adjustment_begins_above_6200_miles(miles):
    k = F("0.979") + F("5.25e-6") * miles if miles > 6200 else 1
    assert value(APPENDIX, odometer_mi=miles) == oracle.rounded(F("27.9") / k, 1)
    assert value(APPENDIX, "cree", odometer_mi=miles) == oracle.rounded(320 * k, 0)


def test_the_paragraph_is_cited_and_shown_only_where_it_applies():
    readings = {"new": 4100, "last": "6200.4", "first": "6200.6", "worn": 8000, "bad": "#REF!"}
    row = APPENDIX | {"model_year": 2025, "reported_mpg": ""}
    found = checks(*(row | {"test_id": name, "odometer_mi": n} for name, n in readings.items()))
    equation = "40 CFR 600.113-12(h)(1)"
    for name, is_adjusted in {"new": False, "last": False, "first": True, "worn": True}.items():
        check = found[name, "mpg"]
        assert check.basis.citation == equation + (", 600.006(g)(3)" if is_adjusted else "")
        steps = work_out(check.trail.formula, check.trail.scope)
        assert any("600.006" in step.citation for step in steps) == is_adjusted
    bad = found["bad", "mpg"]
    assert (bad.status, bad.recomputed, bad.basis.citation) == ("invalid", None, equation)


def test_an_older_text_is_cited_with_the_adjustment_too():
    citation = one(DIESEL, model_year=1995, odometer_mi=8000).basis.citation
    assert citation.startswith("40 CFR 600.113-93")
    assert citation.endswith(", 600.006(g)(3)")


def test_without_an_odometer_an_adjustment_is_not_guessed():
    """Some reading gives any mpg that is 1% to 3% low, so that would fit by chance."""
    # 27.9 / 1.021 = 27.3, and 320 x 1.021 = 327
    for check in (one(APPENDIX, reported_mpg="27.3"), one(APPENDIX, "cree", reported_cree="327")):
        assert (check.status, check.causes) == ("discrepancy", ())


@pytest.mark.parametrize(
    ("reported", "statuses"),
    [
        ("reported_mpg=27.9 reported_cree=320", ["match", "match"]),
        ("reported_mpg=27.3 reported_cree=327", ["not_checked", "not_checked"]),
        ("reported_mpg=27.3 reported_cree=320", ["discrepancy", "match"]),
        ("reported_mpg=26.5 reported_cree=337", ["discrepancy", "discrepancy"]),  # 14,000 miles
        ("reported_mpg=28.5 reported_cree=313", ["discrepancy", "discrepancy"]),
    ],
)
def test_a_blank_reading_is_asked_for_where_one_would_give_the_values(reported, statuses):
    other = APPENDIX | cells("test_id=U odometer_mi=4000")
    found = checks(APPENDIX | cells(reported), other)
    assert [found["T", name].status for name in ("mpg", "cree")] == statuses
    assert (found["T", "mpg"].trail.doubt.needs == ("odometer_mi",)) == ("not_checked" in statuses)


@pytest.mark.parametrize(
    ("other", "status"),
    [
        ("vehicle_id=A odometer_mi=6200", "match"),
        ("vehicle_id=A odometer_mi=6201", "not_checked"),
        ("vehicle_id=B odometer_mi=9000", "match"),
    ],
)
def test_a_blank_reading_does_not_spare_a_worn_vehicle_its_adjustment(other, status):
    rows = (
        APPENDIX | cells("vehicle_id=A reported_mpg=27.9"),
        APPENDIX | cells(f"test_id=U {other}"),
    )
    assert checks(*rows)["T", "mpg"].status == status


def test_no_average_is_accused_for_want_of_a_reading():
    worn = diesel("c", "A", "ftp", 300, reported_mpg="33.2")
    tests = [worn, diesel("h", "B", "hfet", 200, odometer_mi=4000)]
    assert "taken as reported" in label(tests, SALES[:1], ftp_mpg="33.2").basis.caveat
    assert label(tests, SALES[:1], label_city_co2="397").status in ("not_checked", "plausible")


def test_with_an_odometer_its_omission_is_a_cause():
    assert one(APPENDIX, reported_mpg="27.9", odometer_mi=8000).causes == ("mileage-omitted",)


def test_every_average_takes_the_adjusted_values():
    tests = [diesel("c", "A", "ftp", 300, odometer_mi=8000, reported_mpg="")]
    assert str(label(tests, SALES[:1], ftp_mpg="").recomputed) == "33.2000"  # 33.9 / 1.021
    # 0.004091 x 10180 + 1.1601 x 306
    assert label(tests, SALES[:1], label_city_co2="").recomputed == 397


def test_a_data_vehicle_has_at_most_10000_miles():
    within, beyond = (notices(run(APPENDIX | {"odometer_mi": n}), "FE530") for n in (10000, 10001))
    assert within == []
    assert ["ran at 10,001 miles" in message for message in beyond] == [True]


def listed(**more):
    row = {"Test Number": "T", "Test Procedure Cd": 3, "Test Fuel Type Cd": 19, "THC": 0, "CO": 0}
    return checks(list=[row | {"CO2": "300.00"} | more])


@pytest.mark.parametrize(
    ("mpg", "status"), [("33.5", "plausible"), ("33.6", "discrepancy"), ("32.8", "discrepancy")]
)
def test_epas_list_has_no_odometer(mpg, status):
    # 33.9 / 1.0116 = 33.5, and 33.9 / 1.0315 = 32.9
    assert listed(RND_ADJ_FE=mpg)["T", "mpg"].status == status


@pytest.mark.parametrize(
    ("mpg", "status"), [("34.2", "plausible"), ("38", "not_checked"), ("68", "implausible")]
)
def test_an_analytically_derived_test_is_screened(mpg, status):
    more = {"Analytically Derived FE?": "Yes", "THC": "", "CO": ""}
    assert listed(RND_ADJ_FE=mpg, **more)["T", "mpg"].status == status


@pytest.mark.parametrize(
    ("mpg", "bags", "status"),
    [
        ("29.6", (18.8, 34.5, 27.7), "not_checked"),
        ("40.0", (18.8, 34.5, 27.7), "implausible"),
        ("29.6", (18.8, 27.7, 28.5), "implausible"),
    ],
)
def test_a_cold_test_that_an_unlisted_fourth_bag_explains(mpg, bags, status):
    more = {f"FE Bag {n}": each for n, each in enumerate(bags, 1)} | {"Test Procedure Cd": 11}
    assert listed(RND_ADJ_FE=mpg, **more)["T", "phases"].status == status


def test_the_emission_data_vehicles_n2o_may_replace_a_measured_one():
    row = DIESEL | cells("nmhc=0 ch4=0 cycle=ftp test_group=G model_year=2022")
    donor = row | cells("test_id=E n2o=0.002 emission_data_vehicle=yes")
    own = row | cells("n2o=0.020 reported_opt_cree=301")
    assert checks(donor, own)["T", "opt_cree"].status == "permitted"
    assert checks(donor | {"test_group": "H"}, own)["T", "opt_cree"].status == "discrepancy"


def test_the_ftps_factor_serves_the_same_vehicles_hfet():
    ftp = diesel("c", "A", "ftp", 300, co2_df_add=2, reported_cree="")
    others = [diesel("h", "A", "hfet", 200), diesel("own", "A", "hfet", 200, co2_df_add=1)]
    found = checks(ftp, *others, diesel("x", "B", "hfet", 200))
    assert [found[name, "cree"].recomputed for name in ("h", "own", "x")] == [202, 201, 200]


def test_natural_gas_mpg_may_use_deteriorated_emissions():
    row = cells(
        "test_id=G fuel=CNG model_year=2020 ch4=0.050 nmhc=0.005 co=0.30 co2=250.0 density=20.00 "
        "cwf=0.730 cwf_hc=0.725 cwf_nmhc=0.810 wf_co2=0.018"
    )
    worn = oracle.expected("mpg", row | {"co2": "254", "fuel": "natural_gas"})
    assert one(row, co2_df_add=4, reported_mpg=worn).status == "permitted"
    assert one(DIESEL, co2_df_add=4, reported_mpg="33.5").status == "discrepancy"


@pytest.mark.parametrize(("year", "status"), [(2010, "match"), (2011, "not_checked")])
def test_a_cold_diesel_test_could_omit_hc_only_until_2010(year, status):
    assert (
        one(DIESEL, hc="", cycle="cold_ftp", model_year=year, reported_mpg="33.9").status == status
    )


@pytest.mark.parametrize("year", [2025, 2027, ""])
def test_e10_label_co2_is_adjusted_in_every_year(year):
    test = cells("test_id=T fuel=e10 vehicle_id=A cycle=ftp co2=300", model_year=year)
    assert label([test], SALES[:1], label_city_co2="").recomputed == 390  # from 305 g/mi
