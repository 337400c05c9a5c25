"""The gas guzzler value and its tax."""

from fractions import Fraction as F

import pytest

import oracle
from product_line import (
    label,
)
from support import cells, checks, run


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


def test_the_gas_guzzler_value_is_to_a_tenth():
    # 1.0063 x 21 = 21.13
    assert str(guzzler("sales=1 inertia_weight=4500 ftp_mpg=21 hfet_mpg=21").recomputed) == "21.1"


def test_the_inertia_weight_adjustment_needs_one_base_level_at_each_weight():
    light = "sales=5 inertia_weight=3000 ftp_mpg=20 hfet_mpg=20"
    assert "more than one base level at 3000 lb" in guzzler(light, light).message
    heavy = "sales=5 inertia_weight=4000 test_weight=4000 ftp_mpg=20 hfet_mpg=20"
    assert "more than one base level at 4000 lb" in guzzler(light, heavy, heavy).message


# 20.2 mpg for the tax, which is $1,700 by 600.513-08(b)(2).
THIRSTY = cells(
    "model_type=M base_level=b configuration=c sales=1 inertia_weight=4500 ftp_mpg=16.9 "
    "hfet_mpg=26.1 category=car"
)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("guzzler_exempt=yes guzzler_tax=0", "match"),
        ("guzzler_exempt=yes guzzler_tax=1700", "permitted"),
        ("guzzler_exempt=yes guzzler_tax=1000", "discrepancy"),
        ("model_year=1991 guzzler_tax=1700", "match"),
        ("model_year=1991 guzzler_tax=850", "discrepancy"),
        ("model_year=1990 guzzler_tax=850 guzzler_mpg=20.2", "not_checked"),
        ("model_year=1990 guzzler_tax=1700", "not_checked"),
    ],
)
def test_who_shows_the_tax_and_from_when(text, status):
    """(a)(1) lets an exempt car be labeled with the tax, and (a)(2) begins with model year 1991."""
    found = checks(sales=[THIRSTY], labels=[cells(f"model_type=M {text}")])
    assert found["M", "guzzler_tax"].status == status


@pytest.mark.parametrize(
    ("year", "outcome"), [(1985, "incomplete"), (1986, "verified"), (1991, "needs_action")]
)
def test_no_tax_of_today_is_asked_of_an_older_car(year, outcome):
    row = cells(f"model_type=M model_year={year} guzzler_mpg=20.2")
    assert run(sales=[THIRSTY], labels=[row]).outcome == outcome
