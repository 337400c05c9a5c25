"""Confirmatory tests and the retest rule."""

import pytest

from support import cells, checks, run


def series(*mpgs, **more):
    first = cells("test_id=T0 fuel=gasoline cycle=ftp", reported_mpg=mpgs[0])
    rest = [
        first | {"test_id": f"T{n}", "confirms": "T0", "reported_mpg": mpg} | more
        for n, mpg in enumerate(mpgs[1:], 1)
    ]
    return checks(first, *rest)[f"T{len(mpgs) - 1}", "confirmation"]


@pytest.mark.parametrize(
    ("mpgs", "code", "words"),
    [
        (("30.0", "30.8"), "FE206", "No retest is due"),
        (("30.0", "30.9"), "FE205", "lower result, 30.0 mpg (T0)"),
        (("30.0", "30.9"), "FE205", "would reverse that"),
        (("30.0", "29.1"), "FE205", "lower result, 29.1 mpg (T1)"),
        (("30.0", "28.0", "28.4"), "FE206", "No retest is due"),
        (("30.0", "28.0", "32.0"), "FE205", "second retest is due, unless the lowest result, 28.0"),
        (("30.0", "28.0", "32.0", "35.0"), "FE206", "no third retest"),
    ],
)
def test_the_three_percent_retest_rule(mpgs, code, words):
    check = series(*mpgs)
    assert check.code == code
    assert words in check.message
    assert all(mpg in check.message for mpg in mpgs)


def test_no_threshold_is_claimed_for_epas_own_test():
    check = series("30.0", "27.0", originator="EPA")
    assert check.code == "FE206"
    assert check.status == "computed"
    assert "-10.0%" in check.message
    assert "no threshold" in check.message


@pytest.mark.parametrize("change", ["confirms=T9", "confirms=T1", "cycle=hfet"])
def test_a_confirmation_needs_its_original(change):
    assert series("30.0", "30.1", **cells(change)).status == "invalid"


def test_a_test_that_repeats_epas_is_set_beside_epas():
    first = cells("test_id=A fuel=gasoline cycle=ftp reported_mpg=33.9")
    by_epa = first | cells("test_id=B confirms=A originator=epa reported_mpg=30.8")
    check = checks(first, by_epa, first | cells("test_id=C confirms=B reported_mpg=30.7"))[
        "C", "confirmation"
    ]
    assert check.code == "FE206"
    assert "30.8 for B" in check.message


def test_a_retest_that_is_due_is_an_item():
    first = cells("test_id=A fuel=gasoline cycle=ftp reported_mpg=30.0")
    for mpg, due in (("30.8", 0), ("30.9", 1)):
        result = run(first, first | cells("test_id=B confirms=A", reported_mpg=mpg))
        assert sum(item.kind == "confirmation" for item in result.items) == due


def test_exactly_three_percent_of_the_later_result_is_pointed_out():
    assert "No retest is due. Taking the 3% of the later" in series("30.9", "30.0").message


def test_an_unreadable_originator_is_not_taken_for_the_manufacturer():
    assert series("30.0", "27.0", originator="Ann Arbor").status == "invalid"
    assert series("30.0", "27.0", originator="U.S. EPA").code == "FE206"
