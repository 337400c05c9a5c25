"""What we write for an office program opens in one, and loses nothing when it is saved again."""

import os
import shutil
import subprocess

import docx
import openpyxl
import pytest

from fuelecon_audit import audit, write_letter, write_marked
from fuelecon_audit._cli import run
from support import DIESEL, EXAMPLE, as_csv, story, workbook

MERGED = [[*DIESEL, "mpg"], ["A", "diesel", 0.01, 0, 300, 33.9], ["B", None, None, 0, 310, 32.8]]


@pytest.fixture(scope="module")
def convert(tmp_path_factory):
    if not shutil.which("soffice") and not os.environ.get("CI"):
        pytest.skip("install LibreOffice to test the letter and the workbooks in it")
    profile = tmp_path_factory.mktemp("profile")

    def converted(files, to):
        """Each start takes seconds, so it is given all files at once."""
        folder = tmp_path_factory.mktemp("converted")
        command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
        command += ["--convert-to", to, "--outdir", folder, *files]
        subprocess.run(command, check=True, capture_output=True, timeout=180)
        return folder

    return converted


def awkward_submission(folder):
    """It has a title, decimal commas, a row that is too long, a merged cell and an error."""
    folder.mkdir()
    rows = [DIESEL | {"test_id": id, "co2": "186,4", "mpg": "33,90"} for id in ("007", "=1+1")]
    text = f"CO2 in g/km\n{as_csv(rows, delimiter=';')}L;diesel;0;0;186;4;33,9\n"
    (folder / "History.csv").write_text(text)
    (folder / "more.xlsx").write_bytes(
        workbook(("more", [*MERGED, ["C", "diesel", "#REF!", 0, 1]]))
    )
    book = openpyxl.load_workbook(folder / "more.xlsx")
    for cells in ("B2:B3", "C2:C3"):
        book["more"].merge_cells(cells)
    book.save(folder / "more.xlsx")
    return folder


@pytest.fixture(scope="module")
def workbooks(convert, tmp_path_factory):
    """The audit that each workbook should give, and the folder of them as saved again."""
    folder = tmp_path_factory.mktemp("written")
    results = {"example": audit(*EXAMPLE), "awkward": audit(awkward_submission(folder / "sent"))}
    for name, result in results.items():
        write_marked(result, folder / f"{name}.xlsx")
    assert run(["template", "--example", str(folder / "template.xlsx")]) == 0
    results["template"] = audit(folder / "template.xlsx")
    return results, convert(sorted(folder.glob("*.xlsx")), "xlsx")


@pytest.mark.parametrize("name", ["example", "awkward", "template"])
def test_a_workbook_that_it_saves_again_audits_the_same(name, workbooks):
    results, saved = workbooks
    assert len(results[name].checks) > 5
    assert story(audit(saved / f"{name}.xlsx")) == story(results[name])


def test_it_shows_all_the_text_of_the_word_letter(convert, tmp_path):
    write_letter(audit(*EXAMPLE), tmp_path / "letter.docx")
    folder = convert([tmp_path / "letter.docx"], "txt:Text (encoded):UTF8")
    shown = " ".join((folder / "letter.txt").read_text("utf-8-sig").split())
    letter = docx.Document(tmp_path / "letter.docx")
    cells = (cell for table in letter.tables for row in table.rows for cell in row.cells)
    texts = [" ".join(each.text.split()) for each in (*letter.paragraphs, *cells)]
    assert len(texts) > 10
    assert [text for text in texts if text not in shown] == []
