"""Causes."""

from fractions import Fraction

import pytest

import oracle
from support import APPENDIX, DIESEL, cells, checks, one, without


@pytest.mark.parametrize(
    ("row", "quantity", "reported", "cause"),
    [
        (DIESEL | cells("co2=150.4"), "mpg", "67.7", "co2-not-rounded"),
        (DIESEL | cells("co=0.3183 co_standard=4"), "cree", "301", "inputs-not-rounded"),
        (APPENDIX, "mpg", "27.898", "result-not-rounded"),
        (DIESEL | cells("co2=300.5"), "cree", "301", "rounded-half-up"),
        (APPENDIX | cells("cwf=0.875 hc=0.156 co=0 co2=300"), "cree", "301", "rounded-half-up"),
        (APPENDIX, "mpg", "27.8", "truncated"),
        (APPENDIX, "mpg", "29.7", "digits-transposed"),
        (APPENDIX, "mpg", "72.9", "digits-transposed"),
        (APPENDIX, "cree", "302", "digits-transposed"),
        (APPENDIX, "mpg", "279", "decimal-slip"),
        (APPENDIX, "mpg", "2.79", "decimal-slip"),
        (DIESEL | cells("co2=186.4"), "mpg", "33.9", "wrong-unit"),
        (DIESEL | cells("co2=1077 distance_mi=3.59"), "mpg", "33.9", "wrong-unit"),
        (APPENDIX, "mpg", oracle.expected("mpg", APPENDIX | {"fuel": "diesel"}), "wrong-equation"),
        (DIESEL | cells("co2_df_add=6"), "cree", "300", "deterioration-omitted"),
        (DIESEL | cells("nmhc=0 ch4=0 n2o=0.02"), "cree", "306", "cree-option-swapped"),
        (DIESEL | cells("nmhc=0 ch4=0 n2o=0.02"), "opt_cree", "300", "cree-option-swapped"),
    ],
)
def test_a_cause_is_named_when_it_gives_the_reported_value(row, quantity, reported, cause):
    check = one(row, quantity, **{f"reported_{quantity}": reported})
    assert cause in check.causes
    assert "consistent with" in check.message


def test_an_unrounded_result_from_unrounded_co2_has_both_causes():
    check = one(DIESEL, co2="150.4", reported_mpg="67.658")
    assert check.causes == ("co2-not-rounded", "result-not-rounded")


def test_no_cause_is_named_for_a_near_miss():
    assert one(APPENDIX, reported_mpg="29.6").causes == ()


def test_the_wrong_equation_is_named():
    as_diesel = oracle.expected("mpg", APPENDIX | {"fuel": "diesel"})
    assert "diesel, 2012 edition" in one(APPENDIX, model_year=2020, reported_mpg=as_diesel).message


def by_the_1978_equation(co2):
    """600.113-78(d), which has no fuel properties."""
    carbon = sum(
        Fraction(share) * Fraction(grams)
        for share, grams in (("0.866", "0.139"), ("0.429", "1.59"), ("0.273", co2))
    )
    mpg = f"{float(round(2421 / carbon, 1)):.1f}"
    return APPENDIX | {"test_id": f"T{co2}", "co2": str(co2), "reported_mpg": mpg}


def test_an_equation_that_gives_nearly_the_same_is_named_only_when_several_tests_follow_it():
    """27.7 for 27.9 is one of the two nearest wrong values, so alone it shows nothing."""
    rows = [by_the_1978_equation(co2) for co2 in (317, 200, 250)]
    assert checks(rows[0])["T317", "mpg"].causes == ()
    assert "gasoline, 1978 edition" in checks(*rows)["T317", "mpg"].message


@pytest.mark.parametrize(("quantity", "right", "digits"), [("mpg", 279, 1), ("cree", 320, 0)])
def test_at_most_a_tenth_of_the_nearest_wrong_values_get_a_cause(quantity, right, digits):
    steps = sorted((step for step in range(-60, 61) if step), key=abs)
    values = [f"{(right + step) / 10**digits:.{digits}f}" for step in steps]
    found = [one(APPENDIX, quantity, **{f"reported_{quantity}": value}) for value in values]
    named = [bool(check.causes) for check in found if check.status == "discrepancy"]
    assert any(named)
    for count in range(2, len(named) + 1, 2):
        assert sum(named[:count]) <= count / 10


def test_causes_that_need_another_row():
    light = cells("sg=0.720 cwf=0.855 nhv=18700")
    test = without(APPENDIX, "sg", "cwf", "nhv") | cells("fuel_batch=A vehicle_id=V")
    highway = oracle.expected("mpg", APPENDIX | {"co2": "200"})
    found = checks(
        test | {"test_id": "batch", "reported_mpg": oracle.expected("mpg", APPENDIX | light)},
        test | cells("test_id=city cycle=ftp", reported_mpg=highway),
        test | cells("test_id=highway cycle=hfet co2=200 reported_mpg=27.9"),
        test | cells("test_id=stranger vehicle_id=W cycle=ftp", reported_mpg=highway),
        test | cells("test_id=P vehicle_id=X cycle=us06 phase=city", reported_mpg=highway),
        test | cells("test_id=P vehicle_id=X cycle=us06 phase=highway co2=200 reported_mpg=27.9"),
        fuel_batches=[
            cells("fuel_batch=A fuel=gasoline sg=0.745 cwf=0.868 nhv=18478"),
            cells("fuel_batch=B fuel=gasoline") | light,
        ],
    )
    names = ("batch", "city", "highway", "stranger", "P/city")
    assert [found[name, "mpg"].causes for name in names] == [
        ("wrong-fuel-batch",),
        ("cycles-swapped",),
        ("cycles-swapped",),
        (),
        ("phases-swapped",),
    ]


def test_another_fuels_equation_is_not_blamed_for_a_missing_decimal():
    assert one(APPENDIX, reported_mpg="28", model_year=2020).causes == ("fewer-digits",)


@pytest.mark.parametrize(
    ("grams", "reported"), [("303.00", "34"), ("300.30", "33.8"), ("150.4", "68")]
)
def test_no_message_both_denies_and_names_rounding(grams, reported):
    check = one(DIESEL, co2=grams, reported_mpg=reported)
    assert not (
        {"fewer-digits", "truncated"} & set(check.causes) and "rounding cannot" in check.message
    )
    assert check.status == "discrepancy"


@pytest.mark.parametrize("other", [0, 7, 14])
def test_among_many_batches_one_would_fit_by_chance_so_none_is_named(other):
    batches = [
        {"sg": f"0.{720 + 3 * n}", "cwf": f"0.{850 + 2 * n}", "nhv": str(18_700 - 20 * n)}
        for n in range(15)
    ]
    test = without(APPENDIX, "sg", "cwf", "nhv") | cells("fuel_batch=B3")
    found = checks(
        test | {"reported_mpg": oracle.expected("mpg", APPENDIX | batches[other])},
        fuel_batches=[cells(f"fuel_batch=B{n} fuel=gasoline") | b for n, b in enumerate(batches)],
    )
    assert (found["T", "mpg"].status, found["T", "mpg"].causes) == ("discrepancy", ())
