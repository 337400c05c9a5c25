"""The statuses, and where the rounding band ends."""

from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import InputError, calculate
from support import APPENDIX, DIESEL, cells, checks, one, run, value, without


def test_appendix_ii():
    assert value(APPENDIX, model_year=1987) == "27.7"
    assert value(APPENDIX, model_year=1988) == "27.9"


def test_a_discrepancy_says_everything_a_reviewer_needs():
    check = one(APPENDIX, reported_mpg="29.7")
    assert check.status == "discrepancy"
    assert check.code == "FE101"
    assert check.direction == "higher"
    assert str(check.low) == "27.8"
    assert str(check.high) == "28.0"
    assert str(check.difference_percent) == "6.45"
    assert check.favours_manufacturer is True
    assert check.basis.citation == "40 CFR 600.113-12(h)(1)"
    assert check.source.row == 1
    assert check.basis.plugin == "gasoline"


@pytest.mark.parametrize(
    ("quantity", "reported", "direction", "favours"),
    [
        ("mpg", "25.0", "lower", False),
        ("cree", "300", "lower", True),
        ("cree", "340", "higher", False),
    ],
)
def test_only_a_higher_mpg_or_a_lower_cree_favors_the_maker(quantity, reported, direction, favours):
    check = one(APPENDIX, quantity, **{f"reported_{quantity}": reported})
    assert check.direction == direction
    assert check.favours_manufacturer == favours
    assert ("does not favor" in check.message) is not favours


def test_a_match_has_no_code_and_trailing_zeros_do_not_matter():
    check = one(APPENDIX, reported_mpg="27.90")
    assert check.status == "match"
    assert check.code is None
    assert check.direction is None


@pytest.mark.parametrize(
    ("co2", "least", "most"),
    [
        ("150", "149.5", "150.5"),  # a whole number may be a rounded one
        ("150.0", "149.5", "150.5"),  # its zero is past the digit that is kept
        ("150.4", "150", "150.45"),
        ("150.62", "150.615", "151"),
        ("150.5", "150", "151"),  # it may have been 150.54
    ],
)
def test_the_band_runs_from_what_was_submitted_to_what_that_rounds_to(co2, least, most):
    def mpg(grams, hc, co):
        return F(
            oracle.rounded(
                oracle.diesel(oracle.inputs({"hc": hc, "co": co, "co2": grams}, False)), 1
            )
        )

    low, high = mpg(most, "0.0005", "0.005"), mpg(least, 0, 0)
    check = one(DIESEL, co2=co2, reported_mpg="99")
    assert check.low == low
    assert check.high == high
    for reported, inside in (
        (low, True),
        (high, True),
        (low - F("0.1"), False),
        (high + F("0.1"), False),
    ):
        status = one(DIESEL, co2=co2, reported_mpg=oracle.rounded(reported, 1)).status
        assert status in (("match", "within_rounding") if inside else ("discrepancy",))


def test_dropped_trailing_zeros_widen_nothing():
    short = one(APPENDIX, sg="0.74", cwf="0.87", co="2", hc="0.1", reported_mpg="99")
    full = one(APPENDIX, sg="0.740", cwf="0.870", co="2.00", hc="0.100", reported_mpg="99")
    assert short.low == full.low
    assert short.high == full.high


def test_a_pollutant_without_a_standard_may_have_been_rounded():
    # CO of 0.3161 gives 300.497, but rounded to 0.32 it gives 300.503.
    row = {**DIESEL, "co2": "300.00001", "hc": "0.000001", "co": "0.3161"}
    assert one(row, "cree", reported_cree="301").status == "within_rounding"
    assert one(row, "cree", reported_cree="301", co_standard="0.100").status == "discrepancy"
    # HC of 0.15755 gives 300.4997, but rounded to 0.158 it gives 300.501.
    row |= {"co": "0.000001", "hc": "0.15755"}
    assert one(row, "cree", reported_cree="301").status == "within_rounding"
    assert one(row, "cree", reported_cree="301", hc="0.15741").status == "discrepancy"


def test_an_input_above_and_below_the_line_does_not_overstate_the_band():
    # Interval arithmetic on SG would reach 0.13% each way; the true effect is 0.03%.
    row = {**APPENDIX, "co2": "100.001", "hc": "0.1391", "co": "1.5901"}
    exact = oracle.exact("mpg", row)
    check = one(row, reported_mpg="50")
    assert exact * F("0.9987") < check.low <= check.high < exact * F("1.0013")


def test_an_unrounded_formula_result_is_within_rounding():
    check = one(APPENDIX, reported_mpg=float(oracle.exact("mpg", APPENDIX)))
    assert check.status == "within_rounding"
    assert check.causes == ("result-not-rounded",)


@pytest.mark.parametrize(
    ("factor", "status", "direction"),
    [
        (2340, "implausible", "lower"),
        (2360, "plausible", None),
        (2490, "plausible", None),
        (2510, "implausible", "higher"),
    ],
)
def test_without_properties_a_test_is_screened(factor, status, direction):
    """Our ranges for gasoline give fuel factors of 2351 to 2499."""
    row = cells("test_id=T fuel=gasoline hc=0 co=0 co2=200.001")
    check = one(row, reported_mpg=f"{factor / 54.6:.1f}")
    assert check.status == status
    assert check.direction == direction
    assert check.recomputed is None
    assert str(check.low) == "43.1"
    assert str(check.high) == "45.8"
    assert "not EPA's" in check.message
    assert "sg, cwf and nhv" in check.message


@pytest.mark.parametrize(
    ("reported", "status"),
    [
        ("43.0", "implausible"),
        ("43.1", "plausible"),
        ("45.8", "plausible"),
        ("45.9", "implausible"),
    ],
)
def test_the_screens_ends_are_inside_it(reported, status):
    row = cells("test_id=T fuel=gasoline hc=0 co=0 co2=200.001")
    assert one(row, reported_mpg=reported).status == status


@pytest.mark.parametrize("column", ["hc", "co", "co2"])
def test_a_missing_input_is_never_zero(column):
    check = one(without(APPENDIX, column), reported_mpg="27.9")
    assert check.status == "not_checked"
    assert check.code == "FE301"
    assert f"needs {column}," in check.message


def test_nothing_is_computed_from_a_screening_range():
    assert one(without(APPENDIX, "nhv")).status == "not_checked"


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("co2", "-317"),
        ("co2", "0"),
        ("cwf", "86.8"),
        ("hc", "abc"),
        ("nhv", "18.478"),
        ("reported_mpg", "-1"),
        ("model_year", "24"),
        ("edition", "1999"),
    ],
)
def test_a_bad_cell_is_named_and_costs_no_other_row(column, cell):
    good = {**APPENDIX, "reported_mpg": "27.9"}
    found = checks({**good, "test_id": "bad", column: cell}, good)
    assert found["bad", "mpg"].status == "invalid"
    assert f"({column})" in found["bad", "mpg"].source.column
    assert found["T", "mpg"].status == "match"


def test_a_bad_cell_costs_only_the_checks_that_need_it():
    found = checks({**APPENDIX, "nhv": "#DIV/0!", "reported_mpg": "27.9", "reported_cree": "320"})
    assert found["T", "mpg"].status == "invalid"
    assert found["T", "cree"].status == "match"


def test_a_bad_cell_that_nothing_needs_is_a_gap():
    result = run({**APPENDIX, "n2o": "oops", "reported_mpg": "27.9"})
    assert result.outcome == "incomplete"
    assert ["oops" in item.title for item in result.items] == [True]


def test_placeholders_and_unknown_fuels_are_not_checked():
    assert one(APPENDIX, reported_mpg="9999.9999999").code == "FE302"
    check = one(APPENDIX, fuel="gasolene", reported_mpg="27.9")
    assert check.status == "not_checked"
    assert check.code == "FE303"
    assert "Did you mean gasoline?" in check.message


def test_only_reported_columns_are_audited_and_none_makes_a_calculator():
    assert list(checks({**APPENDIX, "reported_cree": ""})) == [("T", "cree")]
    found = checks(APPENDIX)
    assert {key: (c.status, str(c.recomputed)) for key, c in found.items()} == {
        ("T", "mpg"): ("computed", "27.9"),
        ("T", "cree"): ("computed", "320"),
    }


@pytest.mark.parametrize(
    ("reported", "fuel", "usual", "strict"),
    [
        ("27.9", "gasoline", 0, 0),
        ("27.8984", "gasoline", 0, 1),
        ("27.9", "coal", 3, 1),
        ("30", "gasoline", 1, 1),
        ("x", "gasoline", 1, 1),
    ],
)
def test_exit_status(reported, fuel, usual, strict):
    rows = [
        {**DIESEL, "test_id": "ok", "reported_mpg": "33.9"},
        {**APPENDIX, "fuel": fuel, "reported_mpg": reported},
    ]
    assert run(*rows).exit_status == usual
    assert run(*rows, options={"strict": True}).exit_status == strict


def test_an_audit_that_checked_nothing_has_not_passed():
    assert run({**APPENDIX, "fuel": "coal"}).exit_status == 2


def test_calculate_gives_a_value_or_the_reason():
    inputs = without(APPENDIX, "test_id")
    assert str(calculate("mpg", **inputs)) == "27.9"
    with pytest.raises(InputError, match="needs nhv"):
        calculate("mpg", **without(inputs, "nhv"))
    with pytest.raises(InputError, match="Did you mean model_year"):
        calculate("mpg", **inputs, modelyr=1980)


def test_a_placeholder_excuses_the_rows_other_cells():
    assert one(APPENDIX, co2="0", reported_mpg="9999.9999999").code == "FE302"
