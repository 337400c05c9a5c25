"""Every row ends as a record, a repeat, a header or a skipped part."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fuelecon_audit import InputError, to_json
from support import checks, index, notices, workbook

HEADER = ["test_id", "fuel", "hc", "co", "co2", "reported_mpg"]
# 2778 / (0.866 x 0.05 + 0.429 x 0.2 + 0.273 x 300) = 33.87
RIGHT = ["T-1", "diesel", 0.05, 0.2, 300, 33.9]
WRONG = ["W-1", *RIGHT[1:-1], 43.9]


def text(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def record(row):
    return dict(zip(HEADER, row, strict=True))


def test_the_counts_add_up(read):
    rows = [["Diesel tests"], HEADER, ["", "", "g/mi"], RIGHT, [], RIGHT, WRONG, ["* a footnote"]]
    result = read(text(*rows, ["Total", "", "", "", 900]))
    (account,) = json.loads(to_json(result))["ledger"]
    counts = {name: account[name] for name in ("rows", "records", "repeats", "headers", "skipped")}
    assert counts == {"rows": 8, "records": 2, "repeats": 1, "headers": 3, "skipped": 2}
    assert [(p["source"]["row"], p["holds_numbers"]) for p in account["parts"]] == [
        (8, False),
        (9, True),
    ]
    assert index(result)["tests.csv, row 9", "table"].status == "not_checked"


def test_each_output_gives_the_counts(cli, read, tmp_path):
    read(text(HEADER, RIGHT, RIGHT))
    counts = "3 rows: 1 record, 1 header row and 1 repeat"
    assert counts in cli("audit", "tests.csv", "--html", "r.html").words
    assert counts in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("above the header.csv", text(WRONG, HEADER, RIGHT)),
        ("a second table.csv", text(["batch", "fuel", "sg"], ["B", "E0", 0.745], HEADER, WRONG)),
        ("far down.xlsx", workbook(("a", [HEADER, RIGHT]), ("b", [[]] * 100 + [HEADER, WRONG]))),
        ("far down.csv", "Notes\n" * 150 + text(HEADER, WRONG)),
        ("an object.json", json.dumps({"tests": [record(RIGHT)], "more": record(WRONG)})),
        ("nested.json", json.dumps({"report": {"year": 2024, "tests": [record(WRONG)]}})),
        ("lists.json", json.dumps({"tests": [HEADER, WRONG]})),
        ("a column each.xlsx", workbook(("tests", zip(HEADER, RIGHT, WRONG, strict=True)))),
        ("a column each.csv", text(*zip(HEADER, RIGHT, WRONG, strict=True))),
        ("help.xlsx", workbook(("t", [HEADER, RIGHT]), ("About this template", [HEADER, WRONG]))),
    ],
    ids=lambda each: each if len(each) < 25 else "",
)
def test_a_row_in_an_odd_place_is_audited(read, name, content):
    assert index(read(content, name))["W-1", "mpg"].status == "discrepancy"


@pytest.mark.parametrize("name", ["Total", "Average", "Note 1", "* 12", "Source A"])
def test_a_row_that_has_its_inputs_is_data_whatever_it_is_called(read, name):
    assert index(read(text(HEADER, RIGHT, [name, *WRONG[1:]])))[name, "mpg"].status == "discrepancy"


def test_a_model_type_named_note_in_a_wide_table(read, tmp_path):
    blank = ["subconfiguration", "manufacturer", "vehicle_id", "comment", "city_mpg", "test_weight"]
    sales = [["model_type", "base_level", "configuration", "sales", "ftp_mpg", *blank]]
    labels = [["model_type", "method", "label_city", *blank[:2], "comment", "model_year"]]
    sales.append(["Note 1.6", "b", "c", 1, 30])
    labels.append(["Note 1.6", "derived", 45])
    result = read(workbook(("sales", sales), ("labels", labels)), "a.xlsx")
    assert index(result)["Note 1.6", "label_city"].recomputed == 23  # 1 / (0.004091 + 1.1601 / 30)


def test_a_block_that_lacks_a_column_is_not_checked_and_says_the_cure(read):
    lacking = [HEADER[:1] + HEADER[2:], WRONG[:1] + WRONG[2:]]
    for rows, place in (
        ([*lacking, HEADER, RIGHT], "1 to 2"),
        ([HEADER, RIGHT, *lacking], "3 to 4"),
    ):
        check = index(read(text(*rows)))[f"tests.csv, rows {place}", "table"]
        assert check.status == "not_checked"
        assert "has no column fuel. Add it" in check.message


def test_words_and_years_fail_nothing(read):
    rows = [["Model year", 2024], ["Printed 2024-03-05"], HEADER, RIGHT, ["Page 1 of 1"]]
    assert read(text(*rows), strict=True).exit_status == 0


def test_only_a_column_of_numbers_is_not_checked(read):
    assert read(text([*HEADER, "NOx"], [*RIGHT, 0.02]), strict=True).exit_status == 1
    assert read(text([*HEADER, "reportd cree"], [*RIGHT, ""]), strict=True).exit_status == 0
    (check,) = read(text([*HEADER, "reportd cree"], [*RIGHT, 250]), strict=True).findings
    assert "Name it reported_cree" in check.message


def test_a_cell_in_a_turned_table_is_named_by_its_real_place(read):
    rows = zip(HEADER, RIGHT, [*WRONG[:4], "x", 33.9], strict=True)
    result = read(workbook(("t", rows)), "a.xlsx")
    assert str(index(result)["W-1", "mpg"].source) == "a.xlsx, sheet t, row 5, column C"
    assert "one record to a column" in notices(result, "FE503")[0]


def test_a_blank_year_is_named_where_it_changed_the_rules():
    sales = [
        {"model_type": "B", "base_level": "b", "configuration": "c", "sales": 1, "hfet_mpg": 40}
    ]
    # 1 / (0.001376 + 1.3466 / 40) = 28.54, and 1 / (0.003191 + 1.2945 / 40) = 28.13
    label = {"model_type": "B", "method": "derived", "label_highway": 29}
    check = checks(record(RIGHT) | {"model_year": 2015}, record(WRONG), sales=sales, labels=[label])
    assert "model_year is blank" in check["B", "label_highway"].message
    assert "With 2015 there, the reported value follows" in check["B", "label_highway"].message
    assert "blank" not in check["W-1", "mpg"].message


NAMES = st.sampled_from(
    ["W-1", "Total", "Note", "Sum:", "* see note", "Source", "", "T-1", "a b c"]
)
TITLES = st.sampled_from(["Notes", "Summary", "About this template", "EVs", "old", "tests2"])


@st.composite
def hiding_places(draw):
    wrong = [draw(NAMES), *WRONG[1:]]
    hidden = draw(
        st.sampled_from(
            [
                [wrong],
                [HEADER, wrong],
                [["", "", *wrong]],
                [[*[""] * 7, *wrong]],
                [wrong[:1] + wrong[2:]],
                [[wrong[0], "", *wrong[2:]]],
                [HEADER[1:], wrong[1:]],
                [["a", "b", "c", "d", "e", "f"], wrong],
                [[*HEADER[:-1], "final mpg value"], wrong],
                [[";".join(map(str, wrong))]],
                [[" ".join(map(str, wrong))]],
                [list(pair) for pair in zip(HEADER, wrong, strict=True)],
            ]
        )
    )
    hidden = [[]] * draw(st.sampled_from([0, 1, 120])) + hidden
    valid = [HEADER, RIGHT, ["T-2", *RIGHT[1:]]]
    at = draw(st.integers(0, len(valid)))
    moved = [*valid[:at], *hidden, *valid[at:]]
    sheets = draw(st.permutations([("tests", valid), (draw(TITLES), hidden)]))
    records = [record(row) for row in valid[1:]]
    other = draw(
        st.sampled_from([record(wrong), [record(wrong)], {"a": [record(wrong)]}, hidden, wrong])
    )
    return draw(
        st.sampled_from(
            [
                ("a.csv", lambda: text(*moved)),
                ("a.xlsx", lambda: workbook(("tests", moved))),
                ("a.xlsx", lambda: workbook(*sheets)),
                ("a.json", lambda: json.dumps({"tests": records, sheets[0][0] + "_": other})),
                ("a.json", lambda: json.dumps({"tests": [*records, other]})),
                ("a.json", lambda: json.dumps({"tests": [records[0] | {"retest": other}]})),
            ]
        )
    )


@settings(max_examples=400)
@given(hiding_places())
def test_a_hidden_wrong_row_never_passes(read, place):
    name, make = place
    try:
        status = read(make(), name, strict=True).exit_status
    except InputError:
        status = 2
    assert status != 0
