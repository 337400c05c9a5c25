"""A fleet's model types follow from what was built, and from the tests that may be used."""

import pytest

from product_line import diesel
from support import cells, of, run

# 300 and 200 g/mi of diesel are 33.9 and 50.9 mpg, so 39.9 mpg and 255 g/mi combined.
GOOD = (diesel("A1", "A", "ftp", 300), diesel("A2", "A", "hfet", 200))
# 400 and 300 g/mi are 25.4 and 33.9 mpg, so 28.6 mpg and 355 g/mi combined.
POOR = (diesel("B1", "B", "ftp", 400), diesel("B2", "B", "hfet", 300))
PLACE = cells("model_year=2020 category=light_truck")


def audited(tests, sales, reported, row="", built=1000):
    return run(
        *(test | {"model_year": 2020} for test in tests),
        sales=[cells(f"model_type=M base_level=B {each}") for each in sales],
        production=[
            PLACE | cells(f"model_type=M fuel=diesel footprint=50 {row}", production=built)
        ],
        fleets=[PLACE | cells(reported)],
    )


def retested(reported, row=""):
    """330 g/mi is 30.8 mpg. With it alone, the model type has 37.5 mpg and 271.5 g/mi."""
    tests = (*GOOD, diesel("A3", "A", "ftp", 330, confirms="A1"))
    return audited(tests, ["configuration=1 vehicle_id=A sales=1000"], reported, row)


@pytest.mark.parametrize(
    ("reported", "row"),
    [("cafe=37.5 fleet_cree=272", ""), ("cafe=37.5", "two_cycle_mpg=37.5 combined_cree=272")],
)
def test_a_fleet_may_use_the_lower_of_two_results(reported, row):
    """600.008(b)(3) lets a manufacturer accept it in place of a retest."""
    assert retested(reported, row).outcome == "verified"


def test_a_fleet_may_not_use_the_higher_of_two_results():
    assert of(retested("cafe=39.9"), "cafe")[0].status == "discrepancy"


def mixed(reported, row="", built=1100, actual=("", "")):
    sales = [
        f"configuration={name} vehicle_id={name} sales=500 {more}"
        for name, more in zip("AB", actual, strict=True)
    ]
    return audited((*GOOD, *POOR), sales, reported, row, built)


# Of 1,100, 770 are A and 330 are B: 0.7 × 255 + 0.3 × 355 is 285, and the mpg is 35.7.
AS_BUILT = "cafe=35.7 fleet_cree=285"


def test_a_fleet_is_weighted_by_what_was_built():
    actual = ("actual_production=770", "actual_production=330")
    assert mixed(AS_BUILT, actual=actual).outcome == "verified"
    assert of(mixed("fleet_cree=305", actual=actual), "fleet_cree")[0].status == "discrepancy"


@pytest.mark.parametrize(
    ("reported", "row"),
    [
        (AS_BUILT, ""),
        (AS_BUILT, "two_cycle_mpg=35.7 combined_cree=285"),
        ("cafe=35.7 cafe_credits=CREDITS", ""),
        ("cafe_credits=CREDITS", ""),
    ],
)
def test_a_value_that_another_mix_would_give_asks_for_the_production(reported, row):
    """600.510-12(b)(2)(ii) replaces the projections with the actual production."""
    actual = ("actual_production=770", "actual_production=330")
    (credits,) = of(mixed("cafe_credits=", actual=actual), "cafe_credits")
    result = mixed(reported.replace("CREDITS", str(credits.recomputed)), row)
    assert (result.outcome, list(result.findings)) == ("incomplete", [])
    assert any("actual_production" in check.message for check in result.checks)


@pytest.mark.parametrize(("cree", "built"), [(254, 1100), (356, 1100), (285, 1000)])
def test_no_mix_excuses_a_value_beyond_its_tests_or_sales_that_are_the_production(cree, built):
    assert of(mixed(f"fleet_cree={cree}", built=built), "fleet_cree")[0].status == "discrepancy"
