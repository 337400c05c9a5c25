"""The neighbor screen."""

import pytest

from support import cells, run


def screened(factors, **columns):
    """Which of these tests are flagged. Their mpg is near 177, so that its rounding is slight."""
    rows = [
        cells(
            "fuel=gasoline hc=0 co=0 co2=50.001",
            test_id=f"T{n}",
            reported_mpg=f"{factor / 13.65:.1f}",
        )
        | {name: values[n] for name, values in columns.items()}
        for n, factor in enumerate(factors)
    ]
    return {int(check.id[1:]): check for check in run(*rows).findings}


def test_a_test_unlike_its_neighbours_is_flagged_and_shows_them():
    found = screened([2420] * 10 + [2468] + [2420] * 10)
    assert [(n, check.code, check.direction) for n, check in found.items()] == [
        (10, "FE203", "higher")
    ]
    assert [name for name, _ in found[10].neighbourhood.factors] == [f"T{n}" for n in range(4, 17)]
    assert found[10].favours_manufacturer


@pytest.mark.parametrize(
    ("factor", "flagged"), [(2412, True), (2416, False), (2424, False), (2428, True)]
)
def test_the_margin_is_a_fifth_of_a_percent_and_the_tests_own_rounding(factor, flagged):
    assert bool(screened([2420] * 6 + [factor] + [2420] * 6)) is flagged


def test_a_change_of_batch_is_not_flagged():
    assert not screened([2390] * 5 + [2450] * 3 + [2410] * 7)


def test_one_bad_neighbour_does_not_vouch_for_another():
    assert set(screened([2420] * 6 + [2468, 2468] + [2420] * 6)) == {6, 7}
    assert set(screened([2420] * 6 + [2372, 2372] + [2420] * 6)) == {6, 7}
    assert not screened([2420] * 6 + [2444, 2444] + [2420] * 6)


def test_a_run_of_bad_tests_is_still_caught_by_the_fixed_range():
    found = screened([2420] * 4 + [2600] * 8 + [2468] + [2420] * 4)
    assert {n: check.code for n, check in found.items()} == dict.fromkeys(range(4, 12), "FE202") | {
        12: "FE203"
    }


def test_it_takes_three_neighbours():
    assert not screened([2420, 2468, 2420])
    assert set(screened([2420, 2468, 2420, 2420])) == {1}


@pytest.mark.parametrize(
    ("column", "usual", "other"),
    [
        ("manufacturer", "A", "B"),
        ("originator", "mfr", "epa"),
        ("fuel_batch", "A", "B"),
        ("cycle", "ftp", "cold_ftp"),
    ],
)
def test_neighbours_share_maker_laboratory_and_fuel(column, usual, other):
    assert not screened([2420] * 6 + [2468], **{column: [usual] * 6 + [other]})


def test_dates_order_the_tests_when_they_all_have_one():
    factors = [2460] + [2400] * 10 + [2460] * 4
    dates = ["2024-06-01"] + ["2024-01-01"] * 10 + ["2024-06-02"] * 4
    assert set(screened(factors)) == {0}
    assert not screened(factors, test_date=dates)


def test_the_finding_says_when_one_neighbour_is_as_far_out():
    assert "of its 12 neighbors" in screened([2420] * 6 + [2468] + [2420] * 6)[6].message
    message = screened([2420] * 6 + [2468, 2468] + [2420] * 6)[6].message
    assert "higher than the 2420 to 2420 of all but one of its 12 neighbors" in message
    message = screened([2420] * 6 + [2372, 2372] + [2420] * 6)[6].message
    assert "lower than the 2420 to 2420 of all but one" in message


def test_among_three_neighbours_one_may_vouch():
    assert not screened([2420, 2420, 2468, 2468])


def test_the_ftp_and_the_hfet_are_neighbours():
    assert set(screened([2420] * 6 + [2468], cycle=["ftp"] * 6 + ["hfet"])) == {6}
