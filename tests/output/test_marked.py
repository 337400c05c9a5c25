"""The submitted tables, given back with their faults marked."""

import shutil

import openpyxl

import lawful
from fuelecon_audit import audit, write_marked
from support import DIESEL, EXAMPLE, run, write_csv


def comments(path):
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
    return {(c.parent.title, c.value): c for c in cells if c.comment}


def verdicts(result):
    """A sheet drops a reported value's trailing zero, and a difference is shown to its digits."""
    return {
        (c.id, c.quantity, c.status, None if c.status == "within_rounding" else c.recomputed)
        for c in result.checks
    }


def test_each_cell_in_question_is_colored_and_says_what_it_should_be(tmp_path):
    write_marked(audit(*EXAMPLE), tmp_path / "m.xlsx")
    found = comments(tmp_path / "m.xlsx")
    assert found.keys() == {
        ("tests", 28.6), ("labels", 22), ("fleets", 37.8), ("tests", 352), ("tests", "O.14"),
    }  # fmt: skip
    assert found["tests", 28.6].comment.text.startswith("Problem 1.")
    assert "26.8 mpg" in found["tests", 28.6].comment.text
    assert "Problem 1. The city label is recomputed as 21 mpg" in found["labels", 22].comment.text
    assert found["tests", 28.6].fill.fgColor != found["labels", 22].fill.fgColor


def test_it_can_be_audited_as_it_is(tmp_path):
    for name, result in (("a", audit(*EXAMPLE)), ("b", audit(tables=lawful.generate(0)))):
        write_marked(result, tmp_path / f"{name}.xlsx")
        assert verdicts(audit(tmp_path / f"{name}.xlsx")) == verdicts(result)


def test_in_a_folder_it_is_left_out_until_it_is_corrected(tmp_path):
    folder = shutil.copytree(EXAMPLE[0].parent, tmp_path / "sub")
    write_marked(audit(folder), folder / "m.xlsx")
    assert len(audit(folder).inputs) == len(EXAMPLE)
    openpyxl.load_workbook(folder / "m.xlsx").save(folder / "m.xlsx")
    assert len(audit(folder).inputs) == len(EXAMPLE) + 1


def test_text_stays_text(tmp_path):
    name = "=HYPERLINK(1)<r>&"
    write_marked(run(DIESEL | {"test_id": name, "mpg": 99}), tmp_path / "m.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "m.xlsx")["tests"]["A2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert name in comments(tmp_path / "m.xlsx")["tests", 99].comment.text


def test_another_manufacturers_rows_are_left_out(tmp_path):
    rows = [DIESEL | {"manufacturer": name, "mpg": 99} for name in ("Strangers", "Ours")]
    result = audit(write_csv(tmp_path / "t.csv", rows), manufacturers="Ours")
    write_marked(result, tmp_path / "m.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "m.xlsx")["t"]
    assert [cell.value for cell in sheet["F"]] == ["manufacturer", None, "Ours"]


def test_it_stays_left_out_when_its_files_are_corrected_or_renamed(tmp_path):
    table = write_csv(tmp_path / "t.csv", [DIESEL | {"mpg": 99}])
    write_marked(audit(tmp_path), tmp_path / "m.xlsx")
    renamed = table.rename(tmp_path / "u.csv")
    assert [each.name for each in audit(tmp_path).inputs] == ["u.csv"]
    write_csv(renamed.rename(table), [DIESEL | {"mpg": 33.9}])
    assert audit(tmp_path).outcome == "verified"


def test_beside_other_files_than_its_own_it_is_data(tmp_path):
    (folder := tmp_path / "sub").mkdir()
    write_csv(folder / "tests.csv", [DIESEL | {"mpg": 33.9}])
    elsewhere = write_csv(tmp_path / "other.csv", [DIESEL | {"test_id": "File", "mpg": 99}])
    write_marked(audit(elsewhere), folder / "a.xlsx")
    write_marked(run(DIESEL | {"test_id": "Form", "mpg": 99}), folder / "b.xlsx")
    assert {check.id for check in audit(folder).findings} == {"File", "Form"}
