"""What users stored with a release, or wrote against it, still works."""

import hashlib
import json
from functools import cache
from pathlib import Path

import jsonschema
import pytest

from fuelecon_audit import audit, to_json, verify
from support import SCHEMA, shell

FIRST, SECOND = (Path(__file__).with_name(version) for version in ("0.1.0", "0.2.0"))
DIGESTS = {
    FIRST: "7f3fd5a3076ead37ec143b4b049f86ea106791f5a4451c9cc53f9fc64a30d178",
    SECOND: "7dab43ca5d300a703830a645a178e1e29ba3565ecdce128f30cddaa34cb826b8",
}
OPTIONS = {
    FIRST: {"dispositions": FIRST / "decided.xlsx"},
    SECOND: {
        "dispositions": [SECOND / "decided.xlsx", SECOND / "decisions.json"],
        "previous": SECOND / "first.json",
    },
}
# Wrong results that were corrected since, as the fields that they no longer have.
CORRECTED = {
    # It was said to change no label only because another manufacturer had submitted some.
    (SECOND, "OM-1", "mpg"): {"changes_label": None},
}
each_release = pytest.mark.parametrize("release", DIGESTS, ids=lambda folder: folder.name)


def submission(release):
    return sorted((release / "submission").iterdir())


def then(release):
    return json.loads((release / "results.json").read_text("utf-8"))


@cache
def now(release):
    return json.loads(to_json(audit(*submission(release), **OPTIONS[release])))


def without_wording(record):
    return {name: value for name, value in record.items() if name != "message"}


@each_release
def test_the_pinned_files_are_untouched(release):
    files = [path for path in release.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    in_order = sorted(files, key=Path.as_posix)
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in in_order)).hexdigest()
    assert digest == DIGESTS[release]


@each_release
def test_a_stored_check_keeps_every_field_but_its_wording(release):
    checks = {(check["id"], check["quantity"]): check for check in now(release)["checks"]}
    for stored in map(without_wording, then(release)["checks"]):
        check = checks[stored["id"], stored["quantity"]]
        corrected = CORRECTED.get((release, stored["id"], stored["quantity"]), {})
        assert {name: check.get(name) for name in stored} == stored | corrected


@each_release
def test_the_results_keep_their_fields(release):
    assert now(release).keys() >= then(release).keys()
    assert now(release)["format"] == 1
    assert now(release)["inputs"] == then(release)["inputs"]


@each_release
def test_the_stored_workbook_gives_the_same_decisions(release):
    pairs = (each(release)["options"]["decisions"] for each in (now, then))
    for decision, stored in zip(*pairs, strict=True):
        assert decision.items() >= stored.items()


def test_the_stored_history_is_the_same():
    assert list(map(without_wording, now(SECOND)["history"])) == list(
        map(without_wording, then(SECOND)["history"])
    )


@each_release
def test_the_stored_results_fit_the_schema(release):
    jsonschema.validate(then(release), SCHEMA)


@pytest.mark.parametrize(
    ("report", "files"),
    [
        (FIRST / "report.pdf", []),
        (FIRST / "report.pdf", submission(FIRST)),
        (SECOND / "report.pdf", submission(SECOND)),
        (SECOND / "signed.pdf", []),
    ],
    ids=["attached", "given", "one manufacturer", "signed"],
)
def test_a_stored_report_verifies(report, files):
    assert verify(report, *files).differences == ()


@each_release
def test_the_program_and_its_plugin_run(release, tmp_path):
    assert "All of the API works." in shell(f"python -B '{release}/program.py'", tmp_path)


@each_release
def test_the_commands_run(release, tmp_path):
    assert "All of the commands work." in shell(f"bash -e '{release}/commands.sh'", tmp_path)
