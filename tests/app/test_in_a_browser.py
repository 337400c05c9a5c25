"""The app as a reviewer uses it, in a real Chromium."""

import re
import shutil

import openpyxl
import pytest

from browsing import assert_accessible, downloaded, sees, text_of
from fuelecon_audit import audit, verify
from support import DIESEL, EXAMPLE, ROOT, write_csv


def accept(page, item, reason):
    page.locator(f"[data-item='{item}'] a").click()
    together = page.locator("#together").is_visible()
    form = page.locator("#together" if together else ".detail")
    form.locator("[name=decision]").select_option("accepted")
    form.locator("[name=reason]").fill(reason)
    if together:
        form.get_by_role("button", name="Apply to all").click()
    sees(page, "All are saved")


def test_a_case_from_its_files_to_its_closing_across_a_restart(page, app, tmp_path):
    assert_accessible(page)
    page.fill("[name=name]", "<b>Invented</b> 2024")
    page.set_input_files("[type=file]", EXAMPLE)
    sees(page, "3 problems need action.")
    assert_accessible(page)
    accept(page, 2, "Tested with aged components")
    app.kill()
    app.start()
    page.goto(app.address)
    page.get_by_role("link", name="<b>Invented</b> 2024").click()
    sees(page, "2 problems need action.")

    page.get_by_role("link", name="Details").click()
    assert_accessible(page)
    page.fill("[name=number]", "24-017")
    page.get_by_role("button", name="Save").click()
    sees(page, "2 problems need action.")
    letter = text_of(downloaded(page, "Letter for Word", tmp_path))
    assert ("case 24-017" in letter, "1. IM-101" in letter, "IM-301" in letter) == (
        True,
        True,
        False,
    )
    assert downloaded(page, "Marked workbook", tmp_path).name == "24-017-round-1-marked.xlsx"

    second = shutil.copytree(EXAMPLE[0].parent, tmp_path / "second")
    edits = {
        ",28.6,": ",26.8,",
        "O.14": "0.14",
        "derived,22,29": "derived,21,29",
        ",37.8,": ",36.8,",
    }
    changed = [second / f"{name}.csv" for name in ("tests", "labels", "fleets")]
    for path in changed:
        for old, new in edits.items():
            path.write_text(path.read_text().replace(old, new))
    page.get_by_text("Add a resubmission").click()
    page.set_input_files("[type=file]", changed)
    page.get_by_role("button", name="Add the round").click()
    sees(page, "5 corrected")
    accept(page, 4, "The certificate is on file")
    accept(page, 5, "The analysis of the fuel was seen")
    page.select_option("#status", "computed")
    page.fill("#search", "retest is due")
    page.locator("#checks td > button").first.click()
    page.select_option(".detail [name=decision]", "accepted")
    page.fill(".detail [name=reason]", "The lower result is used")
    sees(page, "All are saved")
    sees(page, "from before your latest decisions")
    page.get_by_role("button", name="Update the conclusion").click()
    sees(page, "values are verified")
    assert "The case can be closed" in page.inner_text(".outcome")
    assert "closes the case" in text_of(downloaded(page, "Letter for Word", tmp_path))

    copy = shutil.copytree(app.folder / "case-001", tmp_path / "elsewhere")
    assert audit(copy).outcome == "verified"
    assert verify(downloaded(page, "Report", tmp_path), copy).agrees
    first_round = sorted((copy / "round-1" / "submitted").iterdir())
    assert [path.read_bytes() for path in first_round] == [path.read_bytes() for path in EXAMPLE]


def test_two_tabs_keep_each_others_work(page, app):
    page.get_by_role("button", name="Try an example").click()
    sees(page, "1 problem needs action.")
    other = page.context.new_page()
    other.goto(page.url + "#id=T-1&quantity=mpg")
    page.goto(page.url + "#id=T-1&quantity=mpg")
    page.select_option(".detail [name=decision]", "rejected")
    sees(page, "All are saved")
    other.fill(".detail [name=response]", "We will refile")
    sees(other, "All are saved")
    decision = audit(app.folder / "case-001").findings[0].disposition
    assert (decision.decision, decision.response) == ("rejected", "We will refile")


def test_a_decision_that_was_not_saved_is_not_shown_as_saved(page, app):
    page.get_by_role("button", name="Try an example").click()
    sees(page, "1 problem needs action.")
    page.locator(".leading a").click()
    app.kill()
    page.select_option(".detail [name=decision]", "rejected")
    sees(page, "Not saved. The app is not running.")


def test_headers_of_a_laboratorys_own_are_mapped_once(page, app, tmp_path):
    row = {"Lauf": "A", "Kraftstoff": "diesel", "THC": 0, "CO": 0, "Kohlendioxid": "186.4"}
    page.set_input_files(
        "[type=file]", write_csv(tmp_path / "lab.csv", [row | {"Ist": "33.9", "Zelle": 4}])
    )
    sees(page, "could not be audited")
    assert_accessible(page)
    page.get_by_role("link", name="say which column").click()
    chosen = {"Lauf": "test_id", "Kraftstoff": "fuel", "Kohlendioxid": "co2", "Ist": "reported_mpg"}
    for header, column in (chosen | {"Zelle": "ignore"}).items():
        page.locator(f"fieldset:has([value={header}]) [name=column]").select_option(column)
    page.locator("fieldset:has([value=Kohlendioxid]) [name=unit]").select_option("g/km")
    assert_accessible(page)
    page.get_by_role("button", name="Save and audit again").click()
    sees(page, "The one reported value is verified.")
    columns = app.folder / "case-001" / "columns.csv"
    assert audit(tmp_path / "lab.csv", columns=columns).outcome == "verified"


@pytest.mark.parametrize(("label", "outcome"), [("", "calculated"), ("28", "needs_action")])
def test_one_vehicle(page, tmp_path, label, outcome):
    page.get_by_role("link", name="One vehicle", exact=True).click()
    with page.expect_navigation():
        page.select_option("[name=fuel]", "diesel")
    page.fill("[name=model_year]", "2024")
    for number, co2 in ((1, "300"), (2, "200")):
        for name, value in (("hc", "0"), ("co", "0"), ("co2", co2)):
            page.fill(f"[name={name}-{number}]", value)
    page.fill("[name=reported_label_city]", label)
    page.keyboard.press("Enter")
    sees(page, "city label: 26 mpg")  # 33.9 mpg on the FTP gives 26.1021
    page.get_by_text("Test 1, fuel economy: 33.9 mpg").click()
    assert "rounded to 33.9" in page.inner_text("#answer")
    assert_accessible(page)
    assert audit(downloaded(page, "Save as a submission", tmp_path)).outcome == outcome


def test_a_partial_resubmission_is_asked_about_and_can_be_taken_back(page, app, tmp_path):
    rows = [DIESEL | {"test_id": id, "reported_mpg": "99"} for id in "ABC"]
    page.set_input_files("[type=file]", write_csv(tmp_path / "tests.csv", rows))
    sees(page, "Round 1")
    corrected = write_csv(tmp_path / "tests_rev2.csv", [rows[0] | {"reported_mpg": "33.9"}])
    page.set_input_files("[type=file]", corrected)
    page.get_by_role("button", name="Cancel").click()
    page.get_by_text("Round 1", exact=True).wait_for()
    page.set_input_files("[type=file]", corrected)
    sees(page, "2 records are missing")
    assert_accessible(page)
    page.get_by_role("checkbox", name="B 01-tests.csv").check()
    page.get_by_role("button", name="Add the round").click()
    sees(page, "1 withdrawn")
    assert {check.id for check in audit(app.folder / "case-001").checks} == {"A", "C"}
    page.get_by_text("Add a resubmission").click()
    page.get_by_role("button", name="Take back round 2").click()
    sees(page, "Round 1")


def test_the_reviewers_tutorial(page, tmp_path):
    """Each of the page's bold words is pressed, or seen, in turn."""
    tutorial = (ROOT / "docs" / "first-case.md").read_text("utf-8")
    bold = iter(re.findall(r"\*\*(.+?)\*\*", tutorial))
    page.get_by_role("button", name=next(bold)).click()
    sees(page, next(bold))
    page.get_by_role("link", name=next(bold), exact=True).click()
    page.fill("[name=number]", "24-017")
    page.get_by_role("button", name=next(bold)).click()
    _, marked, _ = (downloaded(page, next(bold), tmp_path) for _ in range(3))
    book = openpyxl.load_workbook(marked)
    for sheet, wrong, right in (("tests", "29.7", 27.9), ("labels", "23", 22)):
        (cell,) = (cell for row in book[sheet].iter_rows() for cell in row if cell.comment)
        assert str(cell.value) == wrong
        cell.value = right
    book.save(marked)
    page.get_by_text(next(bold)).click()
    page.set_input_files("[type=file]", marked)
    page.get_by_role("button", name=next(bold)).click()
    sees(page, next(bold))
    assert "closes the case" in text_of(downloaded(page, next(bold), tmp_path))


def test_the_tutorial_of_a_retest(page, tmp_path):
    example = ROOT / "examples" / "retest"
    page.set_input_files("[type=file]", sorted((example / "submission").iterdir()))
    sees(page, "would be $1,000 higher")
    page.get_by_role("link", name="Our tests").click()
    assert_accessible(page)
    page.set_input_files("[type=file]", example / "our-tests.csv")
    sees(page, "1 comparison needs an official result")
    assert_accessible(page)
    page.get_by_role("link", name="Decide on these tests").click()
    page.get_by_role("button", name="LAB-1").click()
    page.select_option(".detail [name=decision]", label="Accepted: it is official")
    page.fill(".detail [name=reason]", "No disparity")
    sees(page, "All are saved")
    page.get_by_role("button", name="Update the conclusion").click()
    sees(page, "the official results revise 3 values")
    assert "September 27, 2023" in text_of(downloaded(page, "Letter for Word", tmp_path))
