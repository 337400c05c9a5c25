"""The app as a reviewer uses it, in a real Chromium."""

import re
import shutil

import openpyxl

from browsing import assert_accessible, downloaded, go_to, sees, sign, text_of
from fuelecon_audit import audit, verify
from product_line import diesel
from support import DIESEL, EXAMPLE, ROOT, write_csv
from tabs import in_its_own_process

FILES = ".drop [name=files]"


def press(page, words):
    page.get_by_role("button", name=words, exact=True).click()


def accept(page, reason):
    page.get_by_label("Accept:").first.check()
    page.get_by_label("Reason").first.fill(reason)
    with page.expect_navigation():
        press(page, "Save and go on")


def make_official(page, test):
    ours = page.get_by_role("group", name=f"Test {test}").last
    ours.get_by_label("Accept: it is official").check()
    ours.get_by_label("Reason").fill("No disparity")
    press(page, "Save and go on")


def resubmit(page, files):
    go_to(page, "Rounds")
    page.set_input_files(FILES, files)
    with page.expect_navigation(url=re.compile(r"/case-001/$")):
        press(page, "Add the round")


@in_its_own_process
def test_a_case_from_its_files_to_its_closing_across_a_restart(page, app, tmp_path):
    assert_accessible(page)
    page.fill("[name=name]", "<b>Invented</b> 2024")
    page.set_input_files(".drop [name=folder]", EXAMPLE[0].parent)
    sees(page, "3 problems need action.")
    assert page.locator("[data-item='1']").bounding_box()["y"] < 600
    page.get_by_role("link", name="IM-301").click()
    assert page.locator("form.deciding").count() == 1
    page.get_by_label("Accept:").check()
    page.get_by_label("Reason").fill("Tested with aged components")
    press(page, "Save")
    assert_accessible(page)
    sign(page, "Ada")
    sees(page, "2 problems need action.")
    app.kill()
    app.start()
    page.goto(app.address)
    sees(page, "2 problems need action.")
    page.get_by_role("link", name="<b>Invented</b> 2024").click()
    sees(page, "Reviewing as Ada")

    go_to(page, "Details")
    page.fill("[name=number]", "24-017")
    press(page, "Save")
    page.get_by_role("link", name="Write the letter").click()
    page.fill("[name=reply_by]", "2099-03-14")
    letter = text_of(downloaded(page, "Letter for Word", tmp_path))
    said = ("case 24-017", "March 14, 2099", "IM-101", "IM-301")
    assert [words in letter for words in said] == [True, True, True, False]
    assert downloaded(page, "Marked workbook", tmp_path).name == "24-017-round-1-marked.xlsx"
    press(page, "Mark the letter as sent")
    sees(page, "Waiting for Invented Motors")

    second = shutil.copytree(EXAMPLE[0].parent, tmp_path / "second")
    edits = {",28.6,": ",26.8,", "O.14": "0.14", "derived,22,29": "derived,21,29"}
    changed = [second / f"{name}.csv" for name in ("tests", "labels", "fleets")]
    for path in changed:
        for old, new in (edits | {",37.8,": ",36.8,"}).items():
            path.write_text(path.read_text().replace(old, new))
    resubmit(page, changed)
    sees(page, "5 corrected")
    page.get_by_role("link", name="Start with item").click()
    for reason in ("The certificate is on file", "The analysis was seen", "The lower one is used"):
        accept(page, reason)
    sees(page, "values are verified")
    press(page, "Close the case")
    sees(page, "Closed on")
    go_to(page, "Documents")
    assert "closes the case" in text_of(downloaded(page, "Letter for Word", tmp_path))

    copy = shutil.copytree(app.folder / "case-001", tmp_path / "elsewhere")
    assert audit(copy).outcome == "verified"
    assert verify(downloaded(page, "Report", tmp_path), copy).agrees
    first_round = sorted((copy / "round-1" / "submitted").iterdir())
    assert {path.read_bytes() for path in first_round} == {path.read_bytes() for path in EXAMPLE}


def test_every_view_is_accessible_wide_and_narrow(page):
    page.set_input_files(FILES, EXAMPLE)
    sees(page, "3 problems need action.")
    for view in page.get_by_label("This case").get_by_role("link").all_text_contents():
        go_to(page, view)
        assert_accessible(page)
    for link in ("IM-101: ", "Decide several at once"):
        go_to(page, "Items")
        page.get_by_role("link", name=link).click()
        page.locator(".deciding").wait_for()
        assert_accessible(page)


def test_an_amendment_and_a_retest_of_ours_are_decided_and_the_case_is_closed(page, tmp_path):
    # 300 g/mi of diesel is 33.9 mpg, and 280 g/mi is 36.3 mpg.
    test = diesel("T", "V", "ftp", 300, reported_mpg="36.3")
    page.set_input_files(FILES, write_csv(tmp_path / "tests.csv", [test]))
    sees(page, "1 problem needs action.")
    go_to(page, "Rounds")
    page.set_input_files(FILES, write_csv(tmp_path / "rev2.csv", [test | {"co2": 280}]))
    press(page, "Add the round")
    sign(page, "Ada")
    sees(page, "1 amendment needs your acceptance")
    sees(page, "accept any that may stand")
    go_to(page, "Our tests")
    page.set_input_files(FILES, write_csv(tmp_path / "ours.csv", [diesel("LAB", "V", "ftp", 281)]))
    sees(page, "1 comparison needs an official result")

    page.locator("h2:text('Amendments') + ol a").click()
    sees(page, "was 300.00 g/mi and is now 280 g/mi")
    accept(page, "The laboratory's record was seen")
    sees(page, "What is compared")
    assert_accessible(page)
    page.goto(page.url.partition("/items/")[0] + "/")
    sees(page, "decide which tests are official")
    page.get_by_role("link", name="Start with item").click()
    make_official(page, "LAB")
    press(page, "Close the case")
    sees(page, "Closed on")
    page.get_by_role("link", name="Cases").click()
    sees(page, "by Ada")
    assert_accessible(page)


def test_a_partial_resubmission_is_asked_about_and_can_be_taken_back(page, app, tmp_path):
    rows = [DIESEL | {"test_id": id, "reported_mpg": "99"} for id in "ABC"]
    page.set_input_files(FILES, write_csv(tmp_path / "tests.csv", rows))
    corrected = write_csv(tmp_path / "tests_rev2.csv", [rows[0] | {"reported_mpg": "33.9"}])
    go_to(page, "Rounds")
    page.set_input_files(FILES, corrected)
    press(page, "Cancel")
    sees(page, "Your turn")
    go_to(page, "Rounds")
    page.set_input_files(FILES, corrected)
    sees(page, "2 records are missing")
    assert_accessible(page)
    page.get_by_role("checkbox", name="B 01-tests.csv").check()
    press(page, "Add the round")
    sign(page, "Ada")
    sees(page, "1 withdrawn")
    assert {check.id for check in audit(app.folder / "case-001").checks} == {"A", "C"}
    go_to(page, "Rounds")
    press(page, "Take back round 2")
    page.get_by_text("Round 1", exact=True).wait_for()


def drop(page, *paths):
    """Drop them as from a file manager, so that the browser itself reads a folder."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 200, "y": 300, "data": data})


def test_a_folder_can_be_dropped_and_a_drop_during_other_work_is_queued(page, app, tmp_path):
    folder = tmp_path / "sent"
    shutil.copytree(EXAMPLE[0].parent, folder / "tables")
    (folder / ".DS_Store").write_bytes(b"\0")
    held = []
    page.route("**/jobs/0", lambda route: held.append(route), times=1)
    with page.expect_request("**/jobs/0"):
        drop(page, folder)
    drop(page, write_csv(tmp_path / "tests.csv", [DIESEL | {"test_id": "A", "reported_mpg": "99"}]))
    page.wait_for_function("() => queue.length === 2")
    held[0].continue_()
    page.wait_for_url("**/case-002/")
    assert len(audit(app.folder / "case-001").checks) == len(audit(*EXAMPLE).checks)


def test_the_reviewers_tutorial(page, tmp_path):
    """Each of the page's bold words is pressed, or seen, in turn."""
    tutorial = (ROOT / "docs" / "first-case.md").read_text("utf-8")
    bold = iter(re.findall(r"\*\*(.+?)\*\*", tutorial.partition("## Next")[0].replace("\n", " ")))
    press(page, next(bold))
    sees(page, next(bold))
    page.get_by_role("link", name=next(bold)).click()
    page.get_by_label(next(bold)).check()
    press(page, next(bold))
    sign(page, "Ada")
    sees(page, "You have been through")
    go_to(page, next(bold))
    page.fill("[name=number]", "24-017")
    press(page, next(bold))
    page.get_by_role("link", name=next(bold)).click()
    _, marked, _ = (downloaded(page, next(bold), tmp_path) for _ in range(3))
    press(page, next(bold))
    book = openpyxl.load_workbook(marked)
    for sheet, wrong, right in (("tests", "29.7", 27.9), ("labels", "23", 22)):
        (cell,) = (cell for row in book[sheet].iter_rows() for cell in row if cell.comment)
        assert str(cell.value) == wrong
        cell.value = right
    book.save(marked)
    page.get_by_role("link", name=next(bold)).click()
    page.set_input_files(FILES, marked)
    press(page, next(bold))
    sees(page, next(bold))
    press(page, next(bold))
    sees(page, "Closed on")
    go_to(page, next(bold))
    assert "closes the case" in text_of(downloaded(page, next(bold), tmp_path))


def test_the_tutorial_of_a_retest(page, tmp_path):
    example = ROOT / "examples" / "retest"
    page.set_input_files(FILES, sorted((example / "submission").iterdir()))
    go_to(page, "Leads")
    sees(page, "would be $1,000 higher")
    go_to(page, "Our tests")
    page.set_input_files(FILES, example / "our-tests.csv")
    sees(page, "1 comparison needs an official result")
    page.get_by_role("link", name="Start with item 1").click()
    make_official(page, "LAB-1")
    sign(page, "Ada")
    sees(page, "the official results revise 3 values")
    go_to(page, "Documents")
    assert "September 27, 2023" in text_of(downloaded(page, "Letter for Word", tmp_path))
