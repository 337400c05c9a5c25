"""One rule says whether a value is in a band."""

from decimal import Decimal as D

import pytest

from fuelecon_audit._engine.band import Band
from support import DIESEL, one


@pytest.mark.parametrize(
    ("low", "high", "step", "inside", "outside"),
    [
        # Half to even would take 27.85 to 27.8 and 27.95 to 28.0. Half up would lose the second.
        ("27.9", "27.9", "0.1", "27.85 27.9 27.95", "27.8499 27.9501 27.8 28"),
        ("27.8", "28.0", "0.1", "27.75 28.05", "27.7499 28.0501"),
        ("-3", "-1", "1", "-3.5 -0.5", "-3.51 -0.49 0"),
        ("0", "0", "1", "-0.5 0.5", "-0.51 0.51"),
        ("1750", "1750", "50", "1725 1775", "1724 1776"),
    ],
)
def test_a_tie_goes_either_way_and_nothing_beyond_it_does(low, high, step, inside, outside):
    band = Band(D(low), D(high), D(step))
    assert [value for value in inside.split() if D(value) not in band] == []
    assert [value for value in outside.split() if D(value) in band] == []


@pytest.mark.parametrize(
    ("reported", "status"),
    [
        ("33.85", "within_rounding"),
        ("33.95", "within_rounding"),
        ("33.849", "discrepancy"),
        ("33.951", "discrepancy"),
    ],
)
def test_a_reported_tie_is_not_accused_on_either_side(reported, status):
    """2778 / 0.273 / 300 is 33.92, and both ties may be rounded to 33.9."""
    row = DIESEL | {"hc": "0.000", "co": "0.00", "co2": "300.01"}
    assert one(row, reported_mpg=reported).status == status
