"""What users stored with a release, or wrote against it, still works."""

import hashlib
import json
from pathlib import Path

import jsonschema
import pytest

from fuelecon_audit import audit, to_json, verify
from support import SCHEMA, shell

RELEASE = Path(__file__).with_name("0.1.0")
SUBMISSION = sorted((RELEASE / "submission").iterdir())
THEN = json.loads((RELEASE / "results.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def now():
    return json.loads(to_json(audit(*SUBMISSION, dispositions=RELEASE / "decided.xlsx")))


def test_the_pinned_files_are_untouched():
    files = [path for path in RELEASE.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    in_order = sorted(files, key=Path.as_posix)
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in in_order)).hexdigest()
    assert digest == "7f3fd5a3076ead37ec143b4b049f86ea106791f5a4451c9cc53f9fc64a30d178"


@pytest.mark.parametrize("then", THEN["checks"], ids=lambda c: f"{c['id']} {c['quantity']}")
def test_a_stored_check_keeps_every_field_but_its_wording(now, then):
    (check,) = (
        c for c in now["checks"] if (c["id"], c["quantity"]) == (then["id"], then["quantity"])
    )
    assert {name: check.get(name) for name in then if name != "message"} == {
        name: value for name, value in then.items() if name != "message"
    }


def test_the_results_keep_their_fields(now):
    assert now.keys() >= THEN.keys()
    assert now["format"] == 1
    assert now["inputs"] == THEN["inputs"]


def test_the_stored_workbook_gives_the_same_decisions(now):
    for decision, then in zip(
        now["options"]["decisions"], THEN["options"]["decisions"], strict=True
    ):
        assert decision.items() >= then.items()


def test_the_stored_results_fit_the_schema():
    jsonschema.validate(THEN, SCHEMA)


@pytest.mark.parametrize("files", [[], SUBMISSION], ids=["attached", "given"])
def test_the_stored_report_verifies(files):
    assert verify(RELEASE / "report.pdf", *files).differences == ()


def test_the_program_and_its_plugin_run(tmp_path):
    assert "All of the API works." in shell(f"python -B '{RELEASE}/program.py'", tmp_path)


def test_the_commands_run(tmp_path):
    assert "All of the commands work." in shell(f"bash -e '{RELEASE}/commands.sh'", tmp_path)
