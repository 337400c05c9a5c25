"""EPA's Test Car Lists. The tests named here are inconsistencies in public data, no more."""

import csv
from collections import Counter
from decimal import Decimal

import pytest

from fuelecon_audit import audit
from support import index, of

FLAGGED = ("discrepancy", "implausible", "invalid")


@pytest.mark.parametrize(
    ("name", "tests", "diesel", "matching"),
    [
        ("12tstcar.csv", 4001, 52, 52),
        ("16tstcar.csv", 4379, 120, 116),
        ("22tstcar.xlsx", 4348, 36, 33),
        ("24tstcar.xlsx", 4156, 16, 16),
    ],
)
def test_test_car_lists(audited, name, tests, diesel, matching):
    index(audited(name))
    mpg = of(audited(name), "mpg")
    measured = [check for check in mpg if check.basis.plugin and check.status != "not_checked"]
    by_fuel = Counter(check.basis.fuel for check in measured)
    assert len(mpg) == tests
    assert by_fuel["diesel"] == diesel
    assert sum(check.status == "match" for check in mpg) == matching
    assert by_fuel["ethanol"] > 0
    assert all(check.reported < 900 for check in measured)
    assert (
        sum(c.status in FLAGGED and c.basis.fuel == "gasoline" for c in mpg)
        < 0.005 * by_fuel["gasoline"]
    )
    assert sum(check.status in FLAGGED for check in of(audited(name), "phases")) < 0.01 * len(
        measured
    )
    assert "invalid" not in audited(name).summary


def test_the_coded_layout_marks_derived_values_by_their_purpose(audited):
    result = audited("08tstcar.csv")
    assert len(of(result, "mpg")) == 2753
    assert {check.quantity for check in result.findings} == {"road_load", "test_weight"}
    assert index(result)["1076248", "mpg"].message.endswith(
        "analytically derived from another test."
    )


def test_natural_gas_is_screened(audited):
    gas = [c for c in of(audited("12tstcar.csv"), "mpg") if c.basis.fuel == "natural_gas"]
    assert {check.status for check in gas} == {"plausible"}


@pytest.mark.parametrize(
    ("name", "ids", "quantity", "status"),
    [
        ("16tstcar.csv", "GJLX91002892 GJLX91002896", "mpg", "plausible"),
        ("16tstcar.csv", "EADX10024795 GVGA10033137", "mpg", "within_rounding"),
        ("16tstcar.csv", "GMBX10037684 GGMX10036482", "phases", "implausible"),
        ("22tstcar.xlsx", "KGMX91004188 KGMX91004189 KGMX91004192", "mpg", "plausible"),
        ("24tstcar.xlsx", "RMAX10077267", "phases", "implausible"),
    ],
)
def test_known_inconsistencies(audited, name, ids, quantity, status):
    found = index(audited(name))
    for check in (found[each, quantity] for each in ids.split()):
        assert check.status == status
        assert quantity == "mpg" or check.causes == ("phases-swapped",)


def test_a_list_saved_again_with_fewer_columns(epa, audited, tmp_path):
    with (epa / "16tstcar.csv").open(newline="", encoding="utf-8") as stream:
        rows = [row[:2] + row[26:46] for row in csv.reader(stream)]
    with (tmp_path / "again.csv").open("w", newline="", encoding="utf-8-sig") as stream:
        csv.writer(stream, lineterminator="\r", delimiter=";").writerows(rows)
    again, first = (
        of(result, "mpg") for result in (audit(tmp_path / "again.csv"), audited("16tstcar.csv"))
    )
    assert [(c.id, c.status) for c in again] == [(c.id, c.status) for c in first]


@pytest.mark.parametrize(
    ("name", "quantity", "least"), [("CREE", "cree", 1010), ("OPT-CREE", "opt_cree", 162)]
)
def test_published_cree(epa, name, quantity, least):
    """EPA's certification report, joined to the lists by road load. A few pairs are not pairs."""
    with (epa / "published-cree.csv").open(newline="", encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if row["Emission Name"] == name]

    def test(number, row):
        hc, co, co2, ch4, n2o = (
            Decimal(row[f"{gas} (g/mi)"].replace("NA", "") or 0)
            for gas in ("THC", "CO", "CO2", "CH4", "N2O")
        )
        return {
            "test_id": number, "fuel": row["Test Fuel Type Cd"], "model_year": 2016, "cwf": "0.866",
            "hc": hc, "co": co, "co2": co2, "ch4": ch4, "n2o": n2o, "nmhc": max(hc - ch4, 0),
            **dict.fromkeys(("ch3oh", "c2h5oh", "c2h4o", "hcho"), 0),
            f"reported_{quantity}": row["Rounded Emission Result (g/mi)"],
        }  # fmt: skip

    result = audit(tables={"tests": [test(*each) for each in enumerate(rows)]})
    assert result.summary["match"] >= least


def test_an_electric_row_holds_nothing_to_recompute(audited):
    checks = audited("24tstcar.xlsx").checks
    said = [c for c in checks if "holds nothing to recompute" in c.message]
    assert len(said) >= 610 + 10  # its tests on electricity and on hydrogen
    assert {check.status for check in said} == {"not_checked"}


@pytest.mark.parametrize(
    ("name", "odd"),
    [
        ("22tstcar.xlsx", {"NHYX10069183", "JJLX10051714"}),
        ("16tstcar.csv", {"GFEX10037615", "GBMX10038695", "ENSX10026829"}),
        ("24tstcar.xlsx", set()),
    ],
)
def test_odd_road_loads_are_found_and_the_rest_are_not_listed(audited, name, odd):
    loads = of(audited(name), "road_load")
    assert {check.status for check in loads} == {"implausible"}
    assert odd <= {check.id for check in loads}
    assert "RTYX10078373" not in {check.id for check in loads}  # its settings are placeholders


def test_the_labels_that_were_restated_in_2012_are_among_the_leads(epa):
    leads = audit(epa / "11tstcar.csv", epa / "12tstcar.csv").context.leads().strongest
    assert {lead.kind for lead in leads} == {"road_load_fell"}
    assert {"Kia RIO", "Kia SOUL", "Hyundai Accent"} <= {lead.id for lead in leads}
    assert len(leads) <= 30
