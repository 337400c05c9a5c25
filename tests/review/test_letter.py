"""What the letter asks of a manufacturer, and what it leaves out."""

import re
from collections import Counter

import docx
import pytest

from fuelecon_audit import audit, write_json, write_letter
from letters import asked_in, words_of
from one_fleet import FORMER, audited
from product_line import LITMUS, diesel
from support import APPENDIX, EXAMPLE, cells, pdf_pages, run, without, write_csv

# 33.9 and 50.9 mpg give a city value of 26.1021, and 390 g/mi.
CAR = [diesel("c", "A", "ftp", 300), diesel("h", "A", "hfet", 200)]
WRONG = diesel("w", "B", "ftp", 300, reported_mpg="35.0")
SALES = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=A")]


@pytest.fixture
def letter(tmp_path):
    def text_of(*tests, **tables):
        write_letter(run(*tests, **tables), tmp_path / "letter.docx")
        return words_of(tmp_path / "letter.docx")

    return text_of


def repeated_sentences(text):
    sentences = Counter(re.split(r"(?<=[.:])\s+(?=[A-Z])|\n", text))
    return [each for each, count in sentences.items() if count > 1 and each.endswith(".")]


def test_the_examples_letter_is_short_and_says_the_same_in_both_forms(tmp_path):
    result = audit(*EXAMPLE)
    for name in ("l.pdf", "l.docx"):
        write_letter(result, tmp_path / name, case="24-017")
    pages, word = pdf_pages(tmp_path / "l.pdf"), words_of(tmp_path / "l.docx")
    assert len(pages) <= 2
    printed = "".join(pages).replace(" ", "")
    assert [line for line in word.splitlines() if line.replace(" ", "") not in printed] == []
    assert "Invented Motors, model year 2024 (case 24-017)" in word
    assert asked_in(tmp_path / "l.docx") == set(range(1, 7))
    # The CREE changes no label, so it is in the table of corrections, after the rest.
    assert word.index("3. IM-702") < word.index(
        "2 IM-301 CREE 352 g/mi 356 g/mi 600.113-12(i)(2)(i)"
    )
    assert "28.6 mpg, and we calculate 26.8 mpg under 40 CFR 600.113-12(h)(1)" in word
    assert not re.search(r"\.csv|fuelecon|FE[0-9]{3}|domestic_car|ours", word)
    assert repeated_sentences(word) == []


def test_many_values_with_one_cause_are_one_item(epa, tmp_path):
    result = audit(epa / "2024-fe-guide.xlsx", manufacturers="FMX")
    for name in ("l.pdf", "l.docx"):
        write_letter(result, tmp_path / name)
    assert len(pdf_pages(tmp_path / "l.pdf")) <= 3
    assert repeated_sentences(words_of(tmp_path / "l.docx")) == []


def test_the_word_file_has_real_styles_and_keeps_text_as_text(letter, tmp_path):
    name = "</w:t><b>&\x07{{7*7}}"
    assert "</w:t><b>&\\x07{{7*7}}" in letter(WRONG | {"test_id": name})
    styles = {each.style.name for each in docx.Document(tmp_path / "letter.docx").paragraphs}
    assert styles == {"Normal", "Heading 1", "Heading 2", "Heading 3"}


def test_a_submission_without_fault_is_asked_nothing(letter):
    assert "no reply is needed" in letter(*CAR)


def test_a_screened_value_is_asked_for_its_inputs(letter):
    text = letter(without(APPENDIX, "sg") | {"reported_mpg": "27.9"})
    assert f"Please send the specific gravity of the fuel for test {APPENDIX['test_id']}." in text


@pytest.mark.parametrize(
    ("values", "lower"),
    [
        ("label_city=28", "M City 28 mpg 26 mpg"),
        ("city_mpg=27.2 label_city=28", "M City 28 mpg 26 mpg"),
        ("city_mpg=27.2", "M City 27 mpg 26 mpg"),
        ("city_mpg=26.4", None),
        ("label_city_co2=300", None),
    ],
)
def test_a_label_is_listed_once_if_its_printed_value_would_be_lower(letter, values, lower):
    text = letter(*CAR, sales=SALES, labels=[cells(f"model_type=M method=derived {values}")])
    assert "Please correct" in text
    assert re.findall("M City.*", text) == ([lower] if lower else [])


def test_a_lowered_label_is_told_the_condition_that_it_lacks(letter):
    label = cells("model_type=M method=derived label_city=24 label_city_co2=390")
    assert "so its CO2 must be raised to match" in letter(*CAR, sales=SALES, labels=[label])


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
    assert ("We asked before" in letter(*CAR, *again, options=options)) is asked


def test_a_case_through_three_rounds(letter, tmp_path):
    def test(name, mpg):
        return diesel(name, name, "ftp", 300, reported_mpg=mpg)

    def round_of(number, mpgs, **options):
        if number > 1:
            options["previous"] = tmp_path / f"{number - 1}.json"
        tests = list(map(test, "ABC", mpgs))
        write_json(run(*tests, options=options), tmp_path / f"{number}.json")
        return letter(*tests, options=options)

    first = round_of(1, ("39.0", "37.0", "35.0"))
    assert re.findall(r"(?m)^([0-9]) (.) fuel", first) == [("1", "A"), ("2", "B"), ("3", "C")]
    accepted = [cells("id=B quantity=mpg reported=37.0 decision=accepted reason=Private")]
    second = round_of(
        2, ("33.9", "37.0", "35.0"), dispositions=write_csv(tmp_path / "d.csv", accepted)
    )
    assert re.search("(?m)^1 A: .* Corrected\n2 B: .* Accepted$", second)
    assert (re.findall(r"(?m)^[0-9]\. .:", second), "Private" in second) == (["3. C:"], False)
    third = round_of(3, ("33.9", "37.0", "33.9"))
    assert re.search("(?m)^3 C: .* Corrected$", third)
    assert "This letter closes the case" in third


@pytest.mark.parametrize("is_supplied", [True, False])
def test_a_settled_gap_is_not_told_in_the_names_of_columns(letter, tmp_path, is_supplied):
    whole = APPENDIX | {"reported_mpg": "27.9"}
    write_json(run(without(whole, "nhv")), tmp_path / "1.json")
    accepted = cells("quantity=mpg reported=27.9 decision=accepted reason=Seen")
    decisions = write_csv(tmp_path / "d.csv", [accepted | {"id": whole["test_id"]}])
    options = {"previous": tmp_path / "1.json", "dispositions": decisions}
    text = letter(whole if is_supplied else without(whole, "nhv"), options=options)
    assert f"1 Information was missing for {whole['test_id']}" in text
    assert "nhv" not in text


def test_an_item_that_split_off_says_where_it_came_from(letter, tmp_path):
    # 39.3 mpg would give these labels. 33.9 gives 26 and 30.
    labels = [cells("model_type=M method=derived test_group=G label_city=30 label_combined=32")]
    wrong = [CAR[0] | {"reported_mpg": "39.3"}, CAR[1]]
    also_wrong = [labels[0] | {"model_type": "N"}]
    tables = {"sales": [*SALES, SALES[0] | {"model_type": "N"}], "labels": labels + also_wrong}
    tables["five_cycle"] = [LITMUS]
    first = run(*wrong, **tables)
    assert len(first.items) == 1
    write_json(first, tmp_path / "1.json")
    right = [CAR[0] | {"reported_mpg": "33.9"}, CAR[1]]
    text = letter(*right, **tables, options={"previous": tmp_path / "1.json"})
    assert "Item 2 was part of item 1." in text
    assert "Item 1 was" not in text


def letter_of(result, tmp_path):
    write_letter(result, tmp_path / "letter.docx")
    return words_of(tmp_path / "letter.docx")


def test_a_label_that_may_be_lowered_is_not_to_be_raised(letter):
    text = letter(*CAR, sales=SALES, labels=[cells("model_type=M method=derived label_city=16")])
    assert "Please confirm that you chose this value" in text
    assert not re.search("should be|correct it to", text)


@pytest.mark.parametrize(("standard", "is_asked"), [("30.0", True), ("45.0", False)])
def test_only_a_standard_that_is_too_easy_is_to_be_corrected(tmp_path, standard, is_asked):
    # At 50 square feet, the truck curve of 2024 gives 1 / (0.000452 × 50 + 0.00395), or 37.7 mpg.
    text = letter_of(audited(f"cafe_standard={standard}", options=FORMER), tmp_path)
    assert ("Please correct it to 37.7 mpg." in text) is is_asked
    assert ("stricter" in text) is not is_asked


def test_a_footprint_and_its_wheelbase_disagree(tmp_path):
    # 120 × 63 / 144 is 52.5 square feet.
    result = audited(row="wheelbase_in=120 front_track_in=63 rear_track_in=63")
    text = letter_of(result, tmp_path)
    assert re.search("footprint of 50 ft2 does not agree with its .*wheelbase", text)
    assert "correct whichever is wrong" in text
    (problem,) = result.problems
    assert "wheelbase_in" in {cell.column for cell in problem.root.inputs}


def test_a_part_of_an_item_that_was_corrected_is_acknowledged(letter, tmp_path):
    tables = {"sales": SALES, "labels": [cells("model_type=M method=derived label_city=30")]}
    write_json(run(CAR[0] | {"reported_mpg": "39.3"}, CAR[1], **tables), tmp_path / "1.json")
    options = {"previous": tmp_path / "1.json"}
    text = letter(CAR[0] | {"reported_mpg": "33.9"}, CAR[1], **tables, options=options)
    assert "Thank you for correcting the fuel economy of c. The rest of item 1 remains." in text


def test_a_correction_that_rests_on_an_open_amendment_says_so(letter, tmp_path):
    # 300 g/mi gives 33.9 mpg, and 280 gives 36.3.
    test = diesel("t", "A", "ftp", 300, reported_mpg="33.9", reported_cree="280")
    write_json(run(test, WRONG), tmp_path / "1.json")
    text = letter(test | {"co2": 280}, WRONG, options={"previous": tmp_path / "1.json"})
    assert re.search(r"holds only if the change in item [0-9] stands. You reported 33.9", text)
    assert re.search(r"Your reply to item [0-9] will also settle item [0-9]", text)
