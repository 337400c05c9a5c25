"""What an output may replace, and what happens when it cannot be written."""

import errno
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pypdf
import pytest
from pypdf.generic import NameObject

from fuelecon_audit._store.seals import BLANK_SEAL, is_intact, sealed
from fuelecon_audit._submission.pdfs import attachments_of
from support import APPENDIX, EXAMPLE, ROOT, as_csv, cells, workbook, write_csv

GOOD = APPENDIX | {"reported_mpg": "27.9"}
KINDS = ["json", "xlsx", "html", "pdf"]


def command(*arguments, **options):
    line = [sys.executable, "-m", "fuelecon_audit", *arguments]
    return subprocess.run(line, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "content",
    [
        as_csv([GOOD]).encode(),
        as_csv([GOOD]).replace("test_id", "run").encode("utf-16"),
        json.dumps({"tests": [GOOD]}).encode(),
        json.dumps({"tests": [GOOD]}).encode()[:-9],
        workbook(("t", [list(GOOD), list(GOOD.values())])),
        b"id,quantity,reported,decision\nT,mpg,1,pending\n",
    ],
    ids=["csv", "nearly", "json", "cut off", "xlsx", "decisions"],
)
def test_a_submission_is_never_replaced(cli, kind, content):
    Path("first").write_bytes(content)
    done = cli("audit", f"--{kind}", "first", write_csv("second.csv", [GOOD]))
    assert done.status == 2
    assert "holds a submission" in done.err
    assert Path("first").read_bytes() == content


def test_an_archive_of_a_submission_is_never_replaced(cli):
    Path("sub").mkdir()
    shutil.make_archive("sent", "zip", Path(write_csv("sub/t.csv", [GOOD])).parent)
    assert "holds a submission" in cli("audit", "sub", "--json", "sent.zip").err


def test_our_own_output_is_replaced_unless_it_is_read_only(cli):
    outputs = [each for kind in KINDS for each in (f"--{kind}", f"r.{kind}")]
    assert [cli("audit", write_csv("t.csv", [GOOD]), *outputs).status for _ in "12"] == [0, 0]
    Path("r.json").chmod(0o444)
    assert "r.json is read-only" in cli("audit", "t.csv", *outputs).err


@pytest.mark.parametrize("kind", KINDS)
def test_a_full_disk_gives_one_line_and_leaves_nothing(tmp_path, kind):
    resource = pytest.importorskip("resource")
    write_csv(tmp_path / "t.csv", [GOOD | {"test_id": n} for n in range(200)])
    done = command(
        "audit", "t.csv", f"--{kind}", "out",
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)),
    )  # fmt: skip
    assert done.returncode == 2
    (line,) = done.stderr.decode().splitlines()
    assert "out could not be written" in line
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
@pytest.mark.parametrize("options", [[], ["--json", "-"]])
def test_a_full_standard_output(tmp_path, options):
    with Path("/dev/full").open("w") as full:
        done = command("audit", write_csv(tmp_path / "t.csv", [GOOD]), *options, stdout=full)
    assert done.returncode == 2
    (line,) = done.stderr.decode().splitlines()
    assert "Standard output could not be written" in line


def test_a_cp1252_console_prints_readable_text(tmp_path):
    row = {
        "test_id": "Dvořák₂",
        "fuel": "EV",
        "model_year": 2020,
        "energy_wh_mi": 300,
        "target_co2": 200,
    }
    path = write_csv(tmp_path / "t.csv", [row])
    done = command("explain", row["test_id"], path, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Dvorák2, CREE" in done.stdout.decode("cp1252")
    assert "CREE = CREE_UP - CREE_GAS" in done.stdout.decode("cp1252")


def test_every_sheet_of_the_workbook_is_marked(cli):
    cli("audit", *EXAMPLE, "--xlsx", "r.xlsx", "--marking", "R&D only", "--case", "C-9")
    for sheet in openpyxl.load_workbook("r.xlsx"):
        assert "R&D only · Case C-9" in [cell.value for cell in sheet[1]]
        assert sheet.oddHeader.center.text == sheet.oddFooter.center.text == "R&&D only · Case C-9"


def with_a_note(path):
    book = openpyxl.load_workbook(path)
    book["Checks"]["AZ2"] = "Ask about this"
    book.save(path)


def with_a_page(path):
    writer = pypdf.PdfWriter(clone_from=path)
    writer.add_blank_page()
    writer.write(path)


def with_a_remark(path):
    text = path.read_text("utf-8")
    path.write_text(text.replace('"summary":', '"mine": 1,\n"summary":').replace("<h1>", "<h1>My "))


@pytest.mark.parametrize(
    ("kind", "edit"),
    [("xlsx", with_a_note), ("pdf", with_a_page), ("json", with_a_remark), ("html", with_a_remark)],
)
def test_an_output_that_was_added_to_is_not_replaced(cli, kind, edit):
    arguments = ("audit", write_csv("t.csv", [GOOD]), f"--{kind}", path := Path(f"r.{kind}"))
    cli(*arguments)
    edit(path)
    before, done = path.read_bytes(), cli(*arguments)
    assert (done.status, done.out, path.read_bytes()) == (2, "", before)


@pytest.mark.parametrize("kind", ["json", "xlsx", "pdf"])
def test_the_only_copy_of_a_decision_is_not_replaced(cli, kind):
    write_csv("d.csv", [cells("id=T quantity=mpg reported=29.7 decision=pending")])
    arguments = ("audit", write_csv("t.csv", [GOOD | {"reported_mpg": "29.7"}]), f"--{kind}", "r")
    assert [cli(*arguments, "--dispositions", "d.csv").status for _ in "12"] == [1, 1]
    done = cli(*arguments)
    assert (done.status, done.out, "holds decisions" in done.err) == (2, "", True)


@pytest.mark.parametrize(("name", "status"), [("report.pdf", 0), ("signed.pdf", 2)])
def test_an_earlier_releases_report_is_replaced_unless_it_is_signed(cli, name, status):
    shutil.copy(old := ROOT / "tests" / "release" / "0.2.0" / name, "r.pdf")
    Path("r.pdf").chmod(0o644)
    arguments = ("--pdf", "r.pdf", "--previous", old)
    assert (cli("audit", write_csv("t.csv", [GOOD]), *arguments).status == 2) == bool(status)


def test_an_attachment_past_pypdfs_own_limit_is_read_back():
    writer, results = pypdf.PdfWriter(), bytes(80_000_000)
    attachment = writer.add_attachment("results.json", results)
    streams = attachment.pdf_object["/EF"]
    streams[NameObject("/F")] = writer._add_object(streams["/F"].flate_encode())
    writer.write(stream := io.BytesIO())
    assert attachments_of(stream.getvalue(), "r.pdf")["results.json"] == results


def test_a_closed_pipe_on_windows_is_no_crash(cli, monkeypatch):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("fuelecon_audit._cli._discard_output", lambda: None)
    monkeypatch.setattr("fuelecon_audit._output.terminal.summary", closed)
    done = cli("audit", write_csv("t.csv", [GOOD]))
    assert (done.status, done.err) == (2, "")


def test_a_seal_is_found_however_much_follows_it():
    # In a long PDF, a table of thousands of objects stands between the seal and the end.
    document = sealed(b"%PDF " + BLANK_SEAL + b"x" * 100_000)
    assert (is_intact(document), is_intact(document + b" ")) == (True, False)
