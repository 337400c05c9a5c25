"""What correcting a value would do, and what the working shows."""

from fuelecon_audit import explain
from product_line import LITMUS, SALES, diesel
from support import cells, checks, notices, of, run

CAR = [diesel("c", "A", "ftp", 300), diesel("h", "A", "hfet", 200)]


def test_a_wrong_label_changes_a_label_and_leads():
    other = diesel("x", "", "ftp", 300, reported_mpg="60")
    label = cells("model_type=M method=derived label_city=30")
    first = run(*CAR, other, sales=SALES[:1], labels=[label]).findings[0]
    assert first.id == "M"
    assert first.impact.changes_label is True
    assert "changes the city label from 30 to 26 mpg" in first.message


def test_an_effect_that_cannot_be_computed_is_unknown():
    tests = [CAR[0] | {"reported_mpg": "53.9"}, CAR[1]]
    check = checks(*tests, sales=SALES[:1], labels=[cells("model_type=M label_city=39")])[
        "c", "mpg"
    ]
    assert check.impact.changes_label is None
    assert "Its effect on M is unknown" in check.message


def test_many_wrong_tests_are_given_their_effect_together():
    tests = [diesel(n, "A", "ftp", 300, reported_mpg=36 + n / 10) for n in range(30)]
    found = checks(
        *tests, sales=SALES[:1], labels=[cells("model_type=M method=derived label_city=")]
    )
    assert "Correcting it and the other wrong tests changes the city" in found["0", "mpg"].message


def test_the_working_of_an_average_of_one_test_shows_the_test():
    found = checks(*CAR, sales=SALES[:1], labels=[cells("model_type=M ftp_mpg=35")])
    working = explain(found["M", "ftp_mpg"])
    assert "rounded to 33.9 mpg" in working
    assert "test c" in working


def taxed(**label):
    # 18.8 and 29.0 mpg give 22.5, which is not taxed, and 14.3 and 22.2 give 17.1.
    sales = cells("model_type=M base_level=b configuration=c sales=1 inertia_weight=4500")
    sales |= {"ftp_mpg": label.pop("ftp", "14.3"), "hfet_mpg": label.pop("hfet", "22.2")}
    row = cells("model_type=M model_year=2022 method=derived test_group=G guzzler_tax=") | label
    return run(sales=[sales], labels=[row], five_cycle=[LITMUS])


def test_a_tax_that_is_due_is_said_unless_the_vehicle_is_exempt():
    assert "would owe $3,000" in notices(taxed(), "FE530")[0]
    assert notices(taxed(guzzler_exempt="yes"), "FE530") == []
    (due,) = taxed(label_city=12).findings
    assert "$3,000 due, and none is reported" in due.message
    assert not taxed(label_city=12, guzzler_exempt="yes").findings
    assert of(taxed(guzzler_exempt="yes", guzzler_tax=0), "guzzler_tax")[0].status == "match"


def test_a_tax_is_one_of_the_brackets():
    (check,) = taxed(ftp="18.8", hfet="29.0", guzzler_tax=500).findings
    assert "not one of the amounts" in check.message
