"""What an output may replace, and what happens when it cannot be written."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from support import APPENDIX, EXAMPLE, as_csv, workbook, write_csv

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
