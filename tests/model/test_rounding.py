import decimal
from decimal import Decimal as D
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuelecon_audit import audit, explain, to_json, write_html
from fuelecon_audit._model.numbers import round_to
from support import APPENDIX, DIESEL, EXAMPLE, one, value


@pytest.mark.parametrize(
    ("number", "step", "expected"),
    [
        ("1.75", "0.1", "1.8"),
        ("1.85", "0.1", "1.8"),
        ("0.90", "0.2", "0.8"),
        ("12614", "50", "12600"),
    ],
)
def test_the_regulations_own_examples(number, step, expected):
    """1065.20(e) and 600.311-12(f)."""
    assert str(round_to(D(number), D(step))) == expected


@given(st.integers(-(10**7), 10**7), st.sampled_from(["1", "0.1", "0.001", "0.2", "50"]))
def test_rounding_agrees_with_fractions_on_ties_and_between(halves, step):
    number = D(halves) * D(step) / 4
    assert F(round_to(number, D(step))) == round(F(number) / F(step)) * F(step)


def test_a_tie_behind_a_repeating_quotient_is_still_a_tie():
    # 0.875 / 0.273 x 0.156 is exactly 0.5, and 0.875 / 0.273 does not end.
    row = {**APPENDIX, "cwf": "0.875", "hc": "0.156", "co": "0"}
    assert value(row, "cree", co2="300") == "300"
    assert value(row, "cree", co2="301") == "302"


def test_the_callers_decimal_context_does_not_matter():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP):
        assert value(APPENDIX) == "27.9"


def test_nor_does_it_matter_to_what_is_written(tmp_path):
    def written(name):
        result = audit(*EXAMPLE)
        write_html(result, tmp_path / name)
        first = result.checks[0]
        page = (tmp_path / name).read_bytes()
        return to_json(result), page, explain(first), first.difference_percent

    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP):
        coarse = written("coarse.html")
    assert coarse == written("usual.html")
    assert coarse[-1] == D("6.72")  # 28.6 against 26.8


@pytest.mark.parametrize(("co2", "cree"), [("300.5", "300"), ("301.5", "302"), ("300.51", "301")])
def test_co2_goes_to_the_gram_half_to_even(co2, cree):
    assert value(DIESEL, "cree", co2=co2) == cree


@pytest.mark.parametrize(
    ("standard", "used"), [("4.2", "0.12"), ("0.070", "0.1234"), ("0.07", "0.123")]
)
def test_a_pollutant_keeps_one_place_more_than_its_standard(standard, used):
    """86.1837-01(a)."""
    from fuelecon_audit import explain

    text = explain(one(DIESEL, co="0.12344", co_standard=standard))
    assert f"0.429 × {used} +" in text


def test_a_standard_can_change_the_result():
    # 1.571 x 0.3183 = 0.50005, and 1.571 x 0.3 = 0.47.
    assert value(DIESEL, "cree", co="0.3183") == "301"
    assert value(DIESEL, "cree", co="0.3183", co_standard="4") == "300"
