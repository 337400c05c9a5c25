"""A cell such as <0.001 is the range from zero to that limit."""

import pytest

from fuelecon_audit import explain
from product_line import SALES, TESTS
from support import APPENDIX, DIESEL, cells, index, one, run

PASSES = ("match", "within_rounding")


@pytest.mark.parametrize("cell", ["<0.001", "< 0.001", "<=0.001", "≤0.001", "<1 mg/mi", "<.001"])
def test_it_is_read(cell):
    assert run(DIESEL | {"hc": cell, "reported_mpg": "33.9"}).outcome == "verified"


@pytest.mark.parametrize("actual", ["0", "0.004", "0.01"])
def test_whatever_the_range_holds_passes(actual):
    row = APPENDIX | cells("nmhc=0.1 ch4=0.01")
    reported = one(row, "opt_cree", n2o=actual).recomputed
    assert one(row, "opt_cree", n2o="<0.01", reported_opt_cree=reported).status in PASSES


@pytest.mark.parametrize("actual", ["0", "0.5"])
def test_the_range_reaches_a_label_through_tests_that_report_nothing(actual):
    def ftp_mpg(co, reported):
        tests = [test | {"co": co, "co2": "100"} for test in TESTS]
        label = cells("model_type=M method=derived", reported_ftp_mpg=reported)
        return index(run(*tests, sales=SALES, labels=[label]))["M", "ftp_mpg"]

    right = ftp_mpg(actual, "").recomputed
    assert ftp_mpg("<0.5", right).status in PASSES
    assert ftp_mpg("<0.5", right + 2).status == "discrepancy"


def test_what_lies_beyond_either_end_fails():
    row = APPENDIX | cells("nmhc=0.1 ch4=0.01")
    low, high = (one(row, "opt_cree", n2o=end).recomputed for end in ("0", "0.01"))
    for reported in (low - 2, high + 2):
        check = one(row, "opt_cree", n2o="<0.01", reported_opt_cree=reported)
        assert check.status == "discrepancy"


@pytest.mark.parametrize(
    "change",
    [
        "co2=<300",
        "co2=<0.001",
        "reported_mpg=<40",
        "sg=<0.8",
        "hc=<0",
        "hc=<-1",
        "hc=<LOD",
        "hc=>0.1",
    ],
)
def test_it_is_invalid_where_nothing_is_a_trace(change):
    assert one(APPENDIX | {"reported_mpg": "27.9"} | cells(change)).status == "invalid"


def test_a_wide_range_neither_passes_nor_accuses():
    result = run(DIESEL | {"co": "<50", "reported_mpg": "33.9"})
    assert result.outcome == "incomplete"
    assert "too wide a range" in index(result)["T", "mpg"].message


def test_a_converted_limit_is_shown_as_typed():
    result = run(DIESEL | {"hc": "<0.001 g/km", "reported_mpg": "33.9"})
    assert "<0.001 g/km" in explain(index(result)["T", "mpg"])
