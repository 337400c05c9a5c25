"""Deterioration factors, and where N2O and CH4 come from."""

import pytest

from fuelecon_audit import explain
from support import DIESEL, cells, checks, one, value

OPTION = DIESEL | cells("nmhc=0 ch4=0 model_year=2016 cycle=ftp")


@pytest.mark.parametrize(
    ("factors", "cree"),
    [
        ("co2_df_add=4.6", "305"),
        ("co2_df_mult=1.02", "306"),
        ("co2=300.4 co2_df_add=0.2", "301"),  # the factor first, then the rounding
        ("co=2 co_df_mult=1.5", "305"),
        ("co2_df_add=-5", "300"),
        ("co2_df_mult=0.9", "300"),
        ("co2_df_add=0 co2_df_mult=1.02", "306"),
        ("co2_df_add=3 co2_df_mult=1", "303"),
        ("co2_df_add=4.6 aged_components=yes", "300"),
        ("co2_df_add=4.6 aged_components=no", "305"),
    ],
)
def test_factors_apply_to_cree(factors, cree):
    assert value(DIESEL | cells(factors), "cree") == cree


def test_factors_never_apply_to_mpg():
    assert value(DIESEL, co2_df_add="30") == "33.9"


@pytest.mark.parametrize(
    "cell",
    ["co2_df_add=0.1 co2_df_mult=1.1", "co2_df_add=3 aged_components=perhaps", "co_standard=x"],
)
def test_factors_that_cannot_be_applied_are_invalid(cell):
    assert one(DIESEL | cells(cell), "cree").status == "invalid"


def test_the_working_says_which_pollutants_had_no_factor():
    assert "already adjusted: HC, CO." in explain(one(DIESEL, "cree", co2_df_add="1"))


def test_nmogs_factor_stands_in_for_the_alcohols():
    row = cells("test_id=T fuel=E85 cwf=0.57 hc=0 co=0 co2=300 ch3oh=0 hcho=0 c2h5oh=10 c2h4o=0")
    assert value(row, "cree") == "319"
    assert value(row, "cree", nmog_df_mult="2") == "338"
    assert value(row, "cree", nmog_df_mult="2", c2h5oh_df_mult="3") == "357"


@pytest.mark.parametrize(
    ("when", "assigned"),
    [
        ("model_year=2012", True), ("model_year=2016", True), ("model_year=2017", False),
        ("model_year=2011", False), ("model_year=2014 edition=2010", True),
        ("model_year=2015 edition=2010", False), ("cycle=us06", False), ("model_year=", False),
    ],
)  # fmt: skip
def test_assigned_n2o_is_for_its_own_years(when, assigned):
    check = one(OPTION | cells(when), "opt_cree", n2o_df_mult="5")
    # 298 x 0.010 = 2.98, with no deterioration factor
    assert check.recomputed == (303 if assigned else None)
    assert assigned or "needs n2o" in check.message


def test_the_assigned_n2o_is_permitted_beside_a_measured_one():
    assert one(OPTION, "opt_cree", n2o="0.05", reported_opt_cree="315").status == "match"
    assert one(OPTION, "opt_cree", n2o="0.05", reported_opt_cree="303").status == "permitted"


def test_the_emission_data_vehicle_serves_its_test_group():
    row = DIESEL | cells("nmhc=0 model_year=2020 cycle=ftp test_group=G reported_opt_cree=")
    found = checks(
        row | cells("test_id=EDV n2o=0.02 ch4=0.2 n2o_df_mult=2 emission_data_vehicle=yes"),
        row | cells("test_id=same"),
        row | cells("test_id=own n2o=0.01 ch4=0"),
        row | cells("test_id=highway cycle=hfet"),
        row | cells("test_id=stranger test_group=H"),
    )
    values = {name: check.recomputed for (name, _), check in found.items() if not check.claim}
    # 300 + 298 x 0.04 + 25 x 0.2 = 316.92
    assert values == {"EDV": 317, "same": 317, "own": 303, "highway": None, "stranger": None}
    assert "test EDV" in explain(found["same", "opt_cree"])


def test_an_option_that_was_not_taken_is_not_a_gap():
    assert list(checks(DIESEL | cells("reported_mpg=33.9 reported_opt_cree="))) == [("T", "mpg")]


def test_combined_cree_is_55_45_to_a_tenth():
    row = DIESEL | cells("vehicle_id=V reported_combined_cree=255.4")
    found = checks(row | cells("cycle=ftp"), row | cells("test_id=H cycle=hfet co2=201"))
    # 165 + 90.45, half to even
    assert found["V", "combined_cree"].status == "match"


@pytest.mark.parametrize(("donor", "borrower", "cree"), [("yes", "no", 306), ("no", "yes", 312)])
def test_it_is_the_donors_parts_that_are_aged(donor, borrower, cree):
    row = DIESEL | cells(
        "nmhc=0 ch4=0 model_year=2020 test_group=G n2o_df_mult=2 reported_opt_cree="
    )
    edv = row | cells("test_id=EDV n2o=0.02 edv=yes", aged_components=donor)
    assert checks(edv, row | {"aged_components": borrower})["T", "opt_cree"].recomputed == cree


def test_nmog_from_nmhc_takes_nmhcs_factor():
    row = cells("test_id=T fuel=e10 cycle=hfet cwf=0.819 nmhc=1 ch4=0 co=0 co2=300 nmhc_df_mult=2")
    assert value(row, "cree") == "306"  # 3 x 2.06
    assert value(row, "cree", nmog="1") == "303"


def test_the_assigned_n2o_is_a_hundredth_of_a_gram():
    # 300 + 298 x 0.010 + 25 x CH4 is 303.48 and 303.505.
    assert [value(OPTION, "opt_cree", ch4=ch4) for ch4 in ("0.020", "0.021")] == ["303", "304"]


def test_repeated_tests_cree_is_averaged_to_a_tenth():
    row = DIESEL | cells("vehicle_id=V cycle=ftp reported_combined_cree=")
    rows = row, row | cells("test_id=U co2=301"), row | cells("test_id=H cycle=hfet co2=200")
    # 0.55 x 300.5 + 90 = 255.275
    assert str(checks(*rows)["V", "combined_cree"].recomputed) == "255.3"


def test_two_factors_for_one_pollutant_are_named():
    message = one(DIESEL | cells("co_df_add=0.1 co_df_mult=1.1"), "cree").message
    assert "co_df_add and co_df_mult" in message
