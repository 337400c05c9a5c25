"""Whatever holds numbers and was not read keeps the outcome from verified."""

import io

import docx
import pytest

from fuelecon_audit import InputError, audit, calculate, write_letter
from support import DIESEL, as_csv, cells, notices, of, run, workbook, write_csv

RIGHT = DIESEL | {"reported_mpg": "33.9"}


def rows(header, values):
    return [{header: value} | RIGHT | {"test_id": f"T{n}"} for n, value in enumerate(values)]


@pytest.mark.parametrize("header", ["Composite", "Updated result", "Cell temp", "Run #", "X", ""])
@pytest.mark.parametrize("cell", ["29.7", "2024", "$1,300", "<0.001", "~29", "29 MPGe", "mpg=28.6"])
def test_a_column_of_numbers_is_a_gap_whatever_its_header(read, header, cell):
    result = read(as_csv(rows(header, [cell])))
    assert (result.outcome, [item.kind for item in result.items]) == ("incomplete", ["gap"])


@pytest.mark.parametrize(
    "cell", ["J. Smith", "Cell 4", "2024-03-05", "1FA6P8TH5", "40 CFR 86.113-94"]
)
def test_a_column_of_words_is_none(cell):
    assert run(RIGHT | {"Remark": cell}).outcome == "verified"


def test_a_number_far_down_or_beside_the_table_is_seen(read):
    assert read(as_csv(rows("", [""] * 400 + ["29.7"]))).outcome == "incomplete"
    sheet = [list(RIGHT), [*RIGHT.values(), None, 29.7]]
    assert read(workbook(("tests", sheet)), "a.xlsx").outcome == "incomplete"


@pytest.mark.parametrize("header", ["", "Unnamed: 0", "X", "...1"])
@pytest.mark.parametrize(
    ("values", "outcome"),
    [
        ((0, 1, 2), "verified"),
        ((1.0, 2.0, 3.0), "verified"),
        ((2, 3), "incomplete"),
        ((1, 2, 30), "incomplete"),
    ],
)
def test_only_row_numbers_hold_nothing_up(read, header, values, outcome):
    assert read(as_csv(rows(header, values))).outcome == outcome


def test_an_ignored_column_holds_nothing_up(tmp_path):
    columns = write_csv(tmp_path / "c.csv", [cells("header=NOx column=ignore")])
    assert run(RIGHT | {"NOx": "0.02"}, options={"columns": columns}).outcome == "verified"


def test_a_misspelled_column_of_dates_is_a_gap():
    assert run(RIGHT | {"test_datee": "2024-03-05"}).outcome == "incomplete"


@pytest.mark.parametrize("line", ["T2 came to 33.3 mpg in the end", "<mpg>33.3</mpg>", "Tax,2100"])
def test_a_file_with_a_number_and_no_table_is_a_gap(tmp_path, line):
    write_csv(tmp_path / "tests.csv", [RIGHT])
    (tmp_path / "more.txt").write_text(line)
    assert audit(tmp_path).outcome == "incomplete"


@pytest.mark.parametrize(
    ("column", "cell", "other", "quantity"),
    [
        ("NOx", "0.02", {"Result": "0.02"}, "column"),
        ("test_date", "03/04/2024", {"test_date": "soon"}, "cell"),
    ],
)
def test_a_decision_settles_it_and_nothing_else(tmp_path, column, cell, other, quantity):
    result = run(RIGHT | {column: cell})
    (check,) = of(result, quantity)
    assert (result.outcome, check.status) == ("incomplete", "not_checked")
    decision = cells("decision=accepted reason=seen", id=check.id, quantity=quantity)
    decision |= {"reported": "", "cells": " ".join(check.trail.contents)}
    options = {"dispositions": write_csv(tmp_path / "d.csv", [decision])}
    assert run(RIGHT | {column: cell}, options=options).outcome == "verified"
    assert run(RIGHT | other, options=options).outcome == "incomplete"


@pytest.mark.parametrize("strict", [False, True])
def test_the_letter_says_where(tmp_path, strict):
    row = RIGHT | {"test_date": "soon", "NOx": "0.02", "manufacturer": "Acme"}
    write_letter(run(row, options={"strict": strict}), tmp_path / "letter.docx")
    text = " ".join(each.text for each in docx.Document(tmp_path / "letter.docx").paragraphs)
    assert "NOx" in text
    assert "test_date" in text


def test_calculate_refuses_a_cell_that_it_cannot_use():
    with pytest.raises(InputError, match="not a date"):
        calculate("mpg", **DIESEL, test_date="soon")


def test_rows_of_nobody_are_a_gap_that_shows_nothing_of_them():
    tests = [RIGHT | {"test_id": name, "manufacturer": name} for name in ("Acme", "Zenith")]
    result = run(*tests, RIGHT | {"test_id": "Secret"}, options={"manufacturers": ["Acme"]})
    (gap,) = result.items
    assert (result.outcome, gap.kind, notices(result, "FE522")) == ("incomplete", "gap", [])
    assert "Secret" not in str([gap.title, *((c.id, c.message) for c in result.checks)])


def word():
    stream = io.BytesIO()
    docx.Document().save(stream)
    return stream.getvalue()


XML_2003 = b"""<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table><Row><Cell>
<Data>33.3</Data></Cell></Row></Table></Worksheet></Workbook>"""
DOCUMENTS = {
    "a PDF": b"%PDF-1.7\n",
    "a picture": b"\x89PNG\r\n\x1a\n\0\0",
    "a Word document": word(),
    "a workbook in Excel's XML of 2003": XML_2003,
    "XML": b"<NewDataSet><Table><co2>300</co2></Table></NewDataSet>",
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_a_document_is_named_for_what_it_is(tmp_path, kind):
    (tmp_path / "export.xls").write_bytes(DOCUMENTS[kind])
    for path in (tmp_path / "export.xls", tmp_path):
        with pytest.raises(InputError, match=rf"it is {kind}, .* as \.xlsx"):
            audit(path)
    write_csv(tmp_path / "tests.csv", [RIGHT])
    result = audit(tmp_path)
    assert result.outcome == "incomplete"
    assert f"it is {kind}," in result.items[0].title
