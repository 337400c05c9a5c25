"""A reviewer's decisions."""

import json
from pathlib import Path

import openpyxl
import pytest

from support import APPENDIX, cells, write_csv

GOOD = APPENDIX | {"reported_mpg": "27.9"}
WRONG = GOOD | cells("test_id=W reported_mpg=29.7")


DECISION = cells("id=W quantity=mpg reported=29.70 decision=Accept reason=Refiled reviewer=R1")


def test_an_accepted_finding_stays_and_no_longer_fails(cli):
    done = cli(
        "audit",
        write_csv("t.csv", [WRONG]),
        "--dispositions",
        write_csv("d.csv", [DECISION]),
        "--json",
        "r.json",
    )
    assert done.status == 0
    assert "Accepted by R1: Refiled" in done.words
    (check,) = json.loads(Path("r.json").read_text())["checks"]
    assert check["status"] == "discrepancy"
    assert check["disposition"]["reason"] == "Refiled"


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ("reported=29.8", 1, "has lapsed: the reported value was 29.8 and is now 29.7"),
        ("recomputed=29.5", 1, "has lapsed: the recomputed value"),
        ("id=X", 1, "matches no check"),
        ("id=T reported=27.9", 1, "the value agrees"),
        ("decision=rejected", 1, "Rejected by R1"),
        ("decision=maybe", 2, "is not one of"),
        ("reason=", 2, "reason is blank"),
    ],
)
def test_a_decision_that_does_not_clear_the_finding(cli, change, status, words):
    done = cli(
        "audit",
        write_csv("t.csv", [GOOD, WRONG]),
        "--dispositions",
        write_csv("d.csv", [DECISION | cells(change)]),
    )
    assert done.status == status
    assert words in done.words + done.err


def test_the_workbook_is_filled_in_and_passed_back(cli):
    bad = WRONG | {"test_id": "0\n07", "co2": "x"}
    write_csv("t.csv", [GOOD, WRONG | {"test_id": "=1+1"}, bad])
    assert cli("audit", "t.csv", "--xlsx", "r.xlsx").status == 1
    book = openpyxl.load_workbook("r.xlsx")
    sheet = book["Checks"]
    at = {cell.value: cell.column for cell in sheet[1]}
    assert sheet.freeze_panes == "C2"
    assert sheet.auto_filter.ref == sheet.dimensions
    assert sheet.max_row == 4
    assert sheet["A2"].value == "=1+1"
    assert sheet["A2"].data_type == "s"
    assert sheet.cell(2, at["reported"]).value == 29.7
    for row in (2, 3):
        sheet.cell(row, at["decision"], "accepted")
        sheet.cell(row, at["reason"], "Seen")
    book.save("decided.xlsx")
    assert cli("audit", "t.csv", "--dispositions", "decided.xlsx").status == 0
    refused = cli("audit", "t.csv", "--xlsx", "decided.xlsx")
    assert refused.status == 2
    assert "edited or signed" in refused.err
    Path("t.csv").write_text(Path("t.csv").read_text().replace(",x,", ",y,"))
    assert (
        'has lapsed: it was about "x"'
        in cli("audit", "t.csv", "--dispositions", "decided.xlsx").words
    )
