"""Folders, archives and wildcards as the submission."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from fuelecon_audit import audit
from support import APPENDIX, EXAMPLE, cells, index, notices, workbook, write_csv

GOOD = APPENDIX | {"reported_mpg": "27.9"}


@pytest.fixture
def folder(cli):
    Path("sub/deeper").mkdir(parents=True)
    write_csv("sub/a.csv", [GOOD])
    write_csv("sub/deeper/b.csv", [GOOD | {"test_id": "U"}])
    return Path("sub")


def test_a_folder_gives_what_its_files_give():
    def verdicts(*files):
        return {key: check.status for key, check in index(audit(*files)).items()}

    assert verdicts(EXAMPLE[0].parent) == verdicts(*EXAMPLE)
    assert verdicts(EXAMPLE[0].parent / "*.csv") == verdicts(*EXAMPLE)


def test_what_else_a_folder_holds_is_accounted_for(cli, folder):
    (folder / "~$open.xlsx").write_bytes(b"lock")
    (folder / "readme.txt").write_text("Dear reviewer,\nhere are our tests.\n")
    assert cli("audit", folder, "--strict").status == 0
    (folder / "scan.pdf").write_bytes(b"%PDF-1.4")
    done = cli("audit", folder, "--strict")
    assert done.status == 1
    assert "scan.pdf, skipped data" in done.words
    (folder / "more.xlsx").write_bytes(b"PK\x03\x04 cut off")
    assert cli("audit", folder).status == 2


def test_a_folder_may_hold_its_own_review(cli, folder):
    write_csv("sub/d.csv", [cells("id=X quantity=mpg reported=1 decision=pending")])
    outputs = [
        each for kind in ("json", "xlsx", "html", "pdf") for each in (f"--{kind}", f"sub/r.{kind}")
    ]
    assert cli("audit", folder, *outputs).status == 0
    assert cli("audit", folder, "--strict", *outputs[:4]).status == 0
    assert cli("verify", "sub/r.pdf", folder).status == 0


def test_verify_takes_an_archive_or_its_folder(cli, folder):
    (folder / "readme.txt").write_text("Dear reviewer")
    shutil.make_archive("sent", "zip", folder)
    assert cli("audit", "sent.zip", "--pdf", "r.pdf", "--attach-inputs").status == 0
    assert [cli("verify", "r.pdf", *given).status for given in ([], ["sent.zip"], [folder])] == [
        0
    ] * 3
    write_csv("sub/a.csv", [GOOD | {"co2": "318"}])
    assert cli("verify", "r.pdf", folder).status == 1


@pytest.mark.parametrize("others", [["Summary", "Checks", "Notices"], ["decisions"]])
def test_a_workbook_is_not_taken_for_one_of_ours(folder, others):
    decisions = [["id", "quantity", "reported", "decision"], ["X", "mpg", 1, "pending"]]
    wrong = GOOD | {"test_id": "W", "reported_mpg": "29.7"}
    sheets = [(name, decisions if name == "decisions" else [["Hello"]]) for name in others]
    (folder / "lab.xlsx").write_bytes(workbook(*sheets, ("t", [[*wrong], [*wrong.values()]])))
    assert [check.id for check in audit(folder).findings] == ["W"]


def test_each_file_that_is_left_out_is_named(cli, folder):
    (folder / ".listing.txt").write_text("1,2,3")
    cli("audit", folder, "--xlsx", "sub/r.xlsx")
    openpyxl.load_workbook("sub/r.xlsx").save("sub/r.xlsx")
    result = audit(folder)
    assert notices(result, "FE527") == ["r.xlsx was left out: this program wrote it."]
    assert result.outcome == "verified"
