"""The submitted tables, given back with their faults marked."""

import shutil

import openpyxl
import pytest

import lawful
from fuelecon_audit import audit, to_json, write_marked, write_xlsx
from one_fleet import audited
from support import DIESEL, EXAMPLE, ROOT, as_csv, run, story, text_in, workbook, write_csv


def comments(path):
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
    return {(c.parent.title, str(c.value)): c for c in cells if c.comment}


def marked(result, folder):
    write_marked(result, folder / "m.xlsx")
    return folder / "m.xlsx"


def marks(path):
    """Each comment, by its cell, with the line of the key that has its color."""
    key, *sheets = openpyxl.load_workbook(path)
    meanings = {cell.fill.fgColor.rgb: cell.value for (cell,) in key}
    cells = (cell for sheet in sheets for row in sheet for cell in row if cell.comment)
    return {c.coordinate: (meanings[c.fill.fgColor.rgb].split()[0], c.comment.text) for c in cells}


def test_each_cell_in_question_is_colored_and_says_what_it_should_be(tmp_path):
    write_marked(audit(*EXAMPLE), tmp_path / "m.xlsx")
    found = comments(tmp_path / "m.xlsx")
    assert {cell for cell, c in found.items() if c.comment.text.startswith("Problem")} == {
        ("tests", "28.6"), ("labels", "22"), ("fleets", "37.8"), ("tests", "352"),
        ("tests", "O.14"),
    }  # fmt: skip
    assert found["tests", "28.6"].comment.text.startswith("Problem 1.")
    assert "26.8 mpg" in found["tests", "28.6"].comment.text
    assert "You reported 22 mpg, and we calculate 21 mpg" in found["labels", "22"].comment.text
    assert found["tests", "28.6"].fill.fgColor != found["labels", "22"].fill.fgColor


def test_it_can_be_audited_as_it_is(tmp_path):
    for name, result in (("a", audit(*EXAMPLE)), ("b", audit(tables=lawful.generate(0)))):
        write_marked(result, tmp_path / f"{name}.xlsx")
        assert story(audit(tmp_path / f"{name}.xlsx")) == story(result)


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
    assert name in comments(tmp_path / "m.xlsx")["tests", "99"].comment.text


def test_another_manufacturers_rows_are_left_out(tmp_path):
    rows = [DIESEL | {"manufacturer": name, "mpg": 99} for name in ("Strangers", "Ours")]
    result = audit(write_csv(tmp_path / "t.csv", rows), manufacturers="Ours")
    write_marked(result, tmp_path / "m.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "m.xlsx")["tests"]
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


def test_a_gap_marks_the_cells_that_are_wanted_or_else_its_value(read, tmp_path):
    gasoline = {"test_id": "A", "fuel": "gasoline", "hc": "0", "co": "0", "co2": "300"}
    result = read(as_csv([gasoline | {"mpg": "29.6", "sg": "", "cwf": "0.866", "nhv": ""}]))
    (gap,) = result.items
    mark = ("Yellow", f"Gap {gap.number}. {gap.title}")
    assert marks(marked(result, tmp_path)) == {"G2": mark, "I2": mark}
    assert marks(marked(read(as_csv([gasoline | {"mpg": "29.6"}])), tmp_path)).keys() == {"F2"}


def test_a_column_that_was_not_read_is_marked_at_its_header(read, tmp_path):
    result = read("Results\n" + as_csv([DIESEL | {"mpg": "33.9", "mystery": "4.5"}]))
    assert marks(marked(result, tmp_path)).keys() == {"G2"}


def test_an_amendment_marks_its_record(read, tmp_path):
    first = read(as_csv([DIESEL | {"mpg": "35.1"}]))
    (tmp_path / "first.json").write_text(to_json(first))
    result = read(
        as_csv([DIESEL | {"co2": "290", "mpg": "35.1"}]), previous=tmp_path / "first.json"
    )
    (amendment,) = (item for item in result.items if item.kind == "amendment")
    comment = f"Amendment {amendment.number}. {amendment.title}."
    assert marks(marked(result, tmp_path)) == {"A2": ("Purple", comment)}


def test_digits_stay_as_they_were_typed(read, tmp_path):
    result = read(as_csv([DIESEL | {"test_id": "007", "hc": "0.010", "mpg": "33.9"}]))
    _, row = openpyxl.load_workbook(marked(result, tmp_path))["tests"].values
    assert row == ("007", "diesel", "0.010", 0, 300, 33.9)


def test_a_number_that_the_sender_put_before_a_name_stays(read, tmp_path):
    result = read(as_csv([DIESEL]), "2024-tests.csv")
    assert openpyxl.load_workbook(marked(result, tmp_path)).sheetnames[1:] == ["2024-tests"]


@pytest.mark.parametrize("name", ["History.csv", "book.xlsx"])
def test_no_sheet_has_the_name_that_excel_reserves(name, read, tmp_path):
    book = workbook(("history", [list(DIESEL), list(DIESEL.values())]))
    result = read(as_csv([DIESEL]) if name.endswith("csv") else book, name)
    (copy,) = openpyxl.load_workbook(marked(result, tmp_path)).sheetnames[1:]
    assert copy.lower() == "history 2"


def test_a_results_workbook_is_ours_under_its_new_sheet_name_and_its_old(tmp_path):
    (folder := tmp_path / "sent").mkdir()
    write_csv(folder / "tests.csv", [DIESEL | {"mpg": 99}])
    (tmp_path / "first.json").write_text(to_json(audit(folder)))
    write_xlsx(audit(folder, previous=tmp_path / "first.json"), folder / "results.xlsx")
    book = openpyxl.load_workbook(folder / "results.xlsx")
    assert book.sheetnames == ["Summary", "Checks", "Progress", "Notices"]
    book["Progress"].title = "History"
    book.save(folder / "old.xlsx")
    assert [each.name for each in audit(folder).inputs] == ["tests.csv"]


def test_a_file_that_could_not_be_read_stays_a_gap(tmp_path):
    (folder := tmp_path / "sent").mkdir()
    write_csv(folder / "tests.csv", [DIESEL | {"mpg": 33.9}])
    (folder / "more.pdf").write_bytes(b"%PDF-1.7")
    result = audit(folder)
    assert result.outcome == "incomplete"
    assert story(audit(marked(result, tmp_path))) == story(result)


def test_a_shared_file_is_not_named_even_where_a_message_names_it(read, tmp_path):
    ours = DIESEL | {"manufacturer": "Ours", "mpg": 33.9}
    rows = [ours, ours | {"co2": 301}, ours | {"manufacturer": "Strangers"}]
    result = read(as_csv(rows), "secret.csv", manufacturers="Ours")
    assert "secret.csv" in result.findings[0].message
    assert "secret" not in text_in(marked(result, tmp_path))


def test_a_title_that_names_a_stranger_keeps_only_its_unit(tmp_path):
    ours, theirs = (DIESEL | {"manufacturer": name, "mpg": 99} for name in ("Ours", "Zeta Cars"))
    (tmp_path / "unlike Zeta.csv").write_text(f"Our year\nAs Zeta, CO2 in g/km\n{as_csv([ours])}")
    write_csv(tmp_path / "theirs.csv", [theirs])
    book = marked(audit(tmp_path, manufacturers="Ours"), tmp_path)
    titles = openpyxl.load_workbook(book)["tests"]["A"][:2]
    assert [cell.value for cell in titles] == ["Our year", "Units: CO2 g/km"]
    assert "Zeta" not in text_in(book)


def test_it_holds_nothing_of_the_reviewers_own_tests(tmp_path):
    retest = ROOT / "examples" / "retest"
    result = audit(retest / "submission", confirmatory=retest / "our-tests.csv")
    assert "confirmation" in {item.kind for item in result.items}
    text = text_in(marked(result, tmp_path))
    assert not [each for each in ("LAB-1", "498", result.inputs[0].sha256) if each in text]


def test_one_of_epas_lists_keeps_only_this_manufacturers_rows(epa, tmp_path):
    result = audit(epa / "16tstcar.csv", manufacturers="Honda")
    book = marked(result, tmp_path)
    assert story(audit(book)) == story(result)
    assert "Toyota" not in text_in(book)


def test_a_phase_whose_number_is_the_sum_of_those_above_it_is_no_total(read):
    rows = "T,1,7.45,1.7\nT,2,7.45,1.7\nT,3,7.45,1.7,9\n"
    (account,) = read(f"test_id,depleting_phase,distance_mi,ac_kwh\n{rows}").context.ledger
    assert (account.records, account.skipped) == (3, 0)


def test_it_holds_no_reason_of_the_reviewers(tmp_path):
    decided = {"decision": "rejected", "reason": "Between ourselves", "reviewer": "R"}
    findings = audit(*EXAMPLE).findings
    rows = [
        {"id": c.id, "quantity": c.quantity, "reported": c.reported} | decided for c in findings
    ]
    result = audit(*EXAMPLE, dispositions=write_csv(tmp_path / "decisions.csv", rows))
    assert any(check.disposition for check in result.checks)
    assert "Between ourselves" not in text_in(marked(result, tmp_path))


def test_a_footprint_and_what_it_disagrees_with_are_both_marked(tmp_path):
    result = audited(row="wheelbase_in=120 front_track_in=63 rear_track_in=64")
    marked_values = {value for _, value in comments(marked(result, tmp_path))}
    assert marked_values == {"50", "120", "63", "64"}
