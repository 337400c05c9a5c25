"""What the letter asks of a manufacturer, and what it leaves out."""

import pytest

from fuelecon_audit import write_json, write_letter
from product_line import diesel
from support import APPENDIX, cells, pdf_pages, run, without, write_csv

# 33.9 and 50.9 mpg give a city value of 26.1021, and 390 g/mi.
CAR = [diesel("c", "A", "ftp", 300), diesel("h", "A", "hfet", 200)]
WRONG = diesel("w", "B", "ftp", 300, reported_mpg="35.0")
SALES = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=A")]


@pytest.fixture
def letter(tmp_path):
    def text_of(*tests, **tables):
        write_letter(run(*tests, **tables), tmp_path / "letter.pdf")
        return " ".join(pdf_pages(tmp_path / "letter.pdf"))

    return text_of


def test_a_submission_without_fault_is_asked_nothing(letter):
    assert "no reply is needed" in letter(*CAR)


def test_a_screened_value_is_asked_for_its_inputs(letter):
    text = letter(without(APPENDIX, "sg") | {"reported_mpg": "27.9"})
    assert "We could not recalculate this value. Supply sg to have it recomputed." in text


@pytest.mark.parametrize(
    ("values", "lower"),
    [
        ("label_city=28", "M 28 mpg 26 mpg"),
        ("city_mpg=27.2 label_city=28", "M 28 mpg 26 mpg"),
        ("city_mpg=27.2", "M 27 mpg 26 mpg"),
        ("city_mpg=26.4", None),
        ("label_city_co2=300", None),
    ],
)
def test_a_label_is_listed_once_if_its_printed_value_would_be_lower(letter, values, lower):
    text = letter(*CAR, sales=SALES, labels=[cells(f"model_type=M method=derived {values}")])
    assert "Values in question" in text
    assert text.count("City label") == (1 if lower else 0)
    assert lower is None or f"{lower} City label" in text


def test_a_lowered_label_is_told_the_condition_that_it_lacks(letter):
    label = cells("model_type=M method=derived label_city=24 label_city_co2=390")
    assert "only if the CO2 is raised too" in letter(*CAR, sales=SALES, labels=[label])


@pytest.mark.parametrize(
    ("again", "decision", "asked"),
    [([], "rejected", True), ([], "accepted", False), ([WRONG], "rejected", False)],
)
def test_only_a_withdrawal_that_is_not_accepted_is_asked_why(
    letter, tmp_path, again, decision, asked
):
    write_json(run(*CAR, WRONG), tmp_path / "1.json")
    row = cells(f"id=w quantity=mpg reported=35.0 decision={decision} reason=Void")
    options = {
        "previous": tmp_path / "1.json",
        "dispositions": write_csv(tmp_path / "d.csv", [row]),
    }
    assert ("We asked about this value before" in letter(*CAR, *again, options=options)) is asked
