"""EPA's Test Car Lists. The tests named here are inconsistencies in public data, no more."""

import csv
from collections import Counter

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
    measured = [check for check in mpg if check.status != "not_checked"]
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
    assert result.findings == ()
    assert index(result)["1076248", "mpg"].code == "FE306"


def test_natural_gas_is_screened(audited):
    gas = [c for c in of(audited("12tstcar.csv"), "mpg") if c.basis.fuel == "natural_gas"]
    assert {check.status for check in gas} == {"plausible"}


@pytest.mark.parametrize(
    ("name", "ids", "quantity", "status"),
    [
        ("16tstcar.csv", "GJLX91002892 GJLX91002896", "mpg", "discrepancy"),
        ("16tstcar.csv", "EADX10024795 GVGA10033137", "mpg", "within_rounding"),
        ("16tstcar.csv", "GMBX10037684 GGMX10036482", "phases", "implausible"),
        ("22tstcar.xlsx", "KGMX91004188 KGMX91004189 KGMX91004192", "mpg", "discrepancy"),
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
