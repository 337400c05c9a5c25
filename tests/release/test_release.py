"""What users stored with a release, or wrote against it, still works."""

import hashlib
import json
import re
import runpy
import shutil
import time
from functools import cache
from pathlib import Path

import jsonschema
import pytest

from fuelecon_audit import audit, to_json, verify
from fuelecon_audit._app.routes import create_app
from fuelecon_audit._review.codes import RETIRED_NOTICES
from support import SCHEMA, shell

FIRST, SECOND, THIRD = (Path(__file__).with_name(each) for each in ("0.1.0", "0.2.0", "0.3.0"))
DIGESTS = {
    FIRST: "7f3fd5a3076ead37ec143b4b049f86ea106791f5a4451c9cc53f9fc64a30d178",
    SECOND: "7dab43ca5d300a703830a645a178e1e29ba3565ecdce128f30cddaa34cb826b8",
    THIRD: "b55a070f477c6aad9a4142a20f4d9a1896a7c86da02426d961dcff9c26de95c6",
}
OPTIONS = {
    FIRST: {"dispositions": FIRST / "decided.xlsx"},
    SECOND: {
        "dispositions": [SECOND / "decided.xlsx", SECOND / "decisions.json"],
        "previous": SECOND / "first.json",
    },
    THIRD: {
        "dispositions": [THIRD / "decided.xlsx", THIRD / "decisions.json"],
        "previous": THIRD / "first.json",
    },
}
# Wrong results that were corrected since, as the fields that they no longer have.
CORRECTED = {
    # It was said to change no label only because another manufacturer had submitted some.
    (SECOND, "OM-1", "mpg"): {"changes_label": None},
}
# The law has changed since. `verify` repeats these values under the law that their release knew.
OF_REPLACED_CURVES = ("target_mpg", "cafe_standard", "cafe_credits")
OF_CO2 = ("target_co2", "co2_standard", "co2_credits", "total_co2_credits")
# This rests on a claim that the stored decisions reject, and is now given without it.
WITHOUT_A_REJECTED_CLAIM = {(THIRD, "Invented Motors 2024 light_truck", "cafe")}
# Findings that had no decision, though the root of their problem had one.
FOLLOWERS = {
    THIRD: {
        ("Alder 2.0 A8", "label_city"): ("IM-101 (Invented Motors)", "mpg"),
        ("Invented Motors 2024 domestic_car", "cafe"): ("IM-101 (Invented Motors)", "mpg"),
    }
}
FOLLOWERS_IN_ROUND = {2: {("IM-702", "cree"): ("IM-702", "mpg")}}
each_release = pytest.mark.parametrize("release", DIGESTS, ids=lambda folder: folder.name)


def submission(release):
    return sorted((release / "submission").iterdir())


def read(path):
    return json.loads(path.read_text("utf-8"))


def then(release):
    return read(release / "results.json")


@cache
def now(release):
    return json.loads(to_json(audit(*submission(release), **OPTIONS[release])))


def without_wording(record):
    return {name: value for name, value in record.items() if name != "message"}


def assert_same_checks(results, stored, release):
    checks = {(check["id"], check["quantity"]): check for check in results["checks"]}
    for old in map(without_wording, stored["checks"]):
        check = checks.get((old["id"], old["quantity"]))
        if old["quantity"] in OF_REPLACED_CURVES or (old["quantity"] in OF_CO2 and not check):
            assert (check or {}).get("reported") == old.get("reported")
            continue
        if (release, old["id"], old["quantity"]) in WITHOUT_A_REJECTED_CLAIM:
            assert check.get("reported") == old.get("reported")
            continue
        corrected = CORRECTED.get((release, old["id"], old["quantity"]), {})
        assert {name: check.get(name) for name in old} == old | corrected


def assert_same_decisions(results, stored):
    pairs = (each["options"]["decisions"] for each in (results, stored))
    for decision, old in zip(*pairs, strict=True):
        assert decision.items() >= old.items()


def assert_same_history(results, stored, followers):
    """Each of the `followers` now has the decision on its problem's root, and sorts by it."""
    new, old = (
        {(entry["id"], entry["quantity"]): without_wording(entry) for entry in each["history"]}
        for each in (results, stored)
    )
    for follower, root in followers.items():
        entry = new.pop(follower)
        assert entry.pop("disposition").items() > old[root]["disposition"].items()
        assert entry == old.pop(follower)
    assert list(new.values()) == list(old.values())


def numbers(results):
    """The number of each problem, claim and need."""
    roots = [problem["checks"][0] | problem for problem in results["problems"]]
    claims = [check for check in results["checks"] if check.get("claim")]
    # A need is known by its columns, which a release before 0.4.0 named in place of their titles.
    needs = {
        re.sub(r".*\(In the tables: (.*)\)", r"Supply \1", need["what"]): need["number"]
        for need in results["needs"]
    }
    return needs | {(each["id"], each["quantity"]): each["number"] for each in (*roots, *claims)}


def assert_numbers_are_kept(results, expected):
    """A later release may have more items, which get the next numbers."""
    found = numbers(results)
    assert found.items() >= expected.items()
    assert all(found[name] > max(expected.values()) for name in found.keys() - expected.keys())


def decided(results):
    """The decision on each check that has one."""
    checks = (check for check in results["checks"] if "disposition" in check)
    return {(check["id"], check["quantity"]): check["disposition"] for check in checks}


@each_release
def test_the_pinned_files_are_untouched(release):
    files = [path for path in release.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    in_order = sorted(files, key=Path.as_posix)
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in in_order)).hexdigest()
    assert digest == DIGESTS[release]


@each_release
def test_a_stored_check_keeps_every_field_but_its_wording(release):
    assert_same_checks(now(release), then(release), release)


@each_release
def test_the_results_keep_their_fields(release):
    assert now(release).keys() >= then(release).keys()
    assert now(release)["format"] == 1
    assert now(release)["inputs"] == then(release)["inputs"]


@each_release
def test_the_stored_workbook_gives_the_same_decisions(release):
    assert_same_decisions(now(release), then(release))


@pytest.mark.parametrize("release", [SECOND, THIRD], ids=lambda folder: folder.name)
def test_the_stored_history_is_the_same(release):
    assert_same_history(now(release), then(release), FOLLOWERS.get(release, {}))


@pytest.mark.parametrize(
    "previous",
    [
        FIRST / "results.json",
        FIRST / "report.pdf",
        SECOND / "results.json",
        SECOND / "signed.pdf",
        THIRD / "results.json",
        THIRD / "report.pdf",
    ],
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_an_earlier_audit_hands_on_its_findings_and_decisions(previous):
    release = previous.parent
    results = json.loads(to_json(audit(*submission(release), previous=previous)))
    assert decided(results).items() >= decided(then(release)).items()
    assert {entry["state"] for entry in results["history"]} == {"open"}


@pytest.mark.parametrize("previous", ["first.json", "results.json", "report.pdf"])
def test_items_keep_their_numbers(previous, tmp_path):
    shutil.copytree(THIRD / "submission", tmp_path, dirs_exist_ok=True)
    # Problem 2 is corrected, so numbering afresh would move every later item.
    other = tmp_path / "second-maker.csv"
    other.write_text(other.read_text("utf-8").replace("39.3", "33.9"), "utf-8")
    expected = numbers(then(THIRD))
    assert expected.pop(("IM-101 (Other Motors)", "mpg")) == 2
    results = json.loads(to_json(audit(tmp_path, previous=THIRD / previous)))
    assert_numbers_are_kept(results, expected)


@pytest.mark.parametrize("code", sorted(RETIRED_NOTICES))
def test_a_notice_that_only_stored_reports_have_can_be_looked_up(code, cli):
    assert cli("rule", code).status == 0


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
        (THIRD / "report.pdf", []),
        (THIRD / "report.pdf", submission(THIRD)),
        (THIRD / "case/round-3/report.pdf", [THIRD / "case/round-3/submitted"]),
    ],
    ids=["attached", "given", "one manufacturer", "signed", "claims", "claims, given", "case"],
)
def test_a_stored_report_verifies(report, files):
    assert verify(report, *files).differences == ()


@pytest.fixture
def case(tmp_path):
    return shutil.copytree(THIRD / "case", tmp_path / "cases" / "case-001")


def assert_is_the_stored_round(results, number):
    stored = read(THIRD / f"case/round-{number}/results.json")
    assert_same_checks(results, stored, THIRD)
    assert_same_decisions(results, stored)
    assert results["outcome"] == stored["outcome"]
    assert_numbers_are_kept(results, numbers(stored))
    if number > 1:
        assert_same_history(results, stored, FOLLOWERS_IN_ROUND.get(number, {}))


@pytest.mark.parametrize("rounds", [1, 2, 3])
def test_a_stored_case_is_audited_as_it_was(rounds, case, cli, tmp_path):
    for later in range(rounds + 1, 4):
        shutil.rmtree(case / f"round-{later}")
    assert cli("audit", case, "--json", "results.json").status == 1
    assert_is_the_stored_round(read(tmp_path / "results.json"), rounds)


def test_a_stored_case_opens_in_the_app(case):
    client = create_app(case.parent, "secret").test_client()

    def ask(path, method="GET"):
        answer = client.open(f"{path}?token=secret", "http://127.0.0.1:8000", method=method)
        assert answer.status_code == 200, answer.text
        return answer

    assert "Invented Motors, model year 2024" in ask("/").text
    job = ask("/cases/case-001/audit", "POST").json["job"]
    while "doing" in (state := ask(job).json):
        time.sleep(0.05)
    assert state == {"go": "/cases/case-001/"}
    assert_is_the_stored_round(read(case / "round-3/results.json"), 3)

    items = (ask(f"/cases/case-001/items/{each.number}") for each in audit(case).items)
    pages = "".join(each.text for each in items)
    for reason in ("Tested with aged", "The calculation was sent", "The vehicle was never built"):
        assert reason in pages
    # The last acceptance has no reason yet. It does not count, and it is not lost.
    assert "It counts once you give a reason." in pages
    pages = "".join(ask(f"/cases/case-001/{view}").text for view in ("details", "documents"))
    for detail in ("24-017", "Reviewer 1", "Confidential", "Certification Office", "2025-03-14"):
        assert detail in pages
    report = ask("/cases/case-001/documents/3/report.pdf").data
    assert report == (THIRD / "case/round-3/report.pdf").read_bytes()


@each_release
def test_the_program_and_its_plugin_run(release, tmp_path, monkeypatch, capsys):
    if release is FIRST:  # in a process of its own, where nothing has been imported for it
        printed = shell(f"python -B '{release}/program.py'", tmp_path)
    else:
        monkeypatch.chdir(tmp_path)
        runpy.run_path(str(release / "program.py"), run_name="__main__")
        printed = capsys.readouterr().out
    assert "All of the API works." in printed


@each_release
def test_the_commands_run(release, warm_shell, tmp_path):
    # The first script has every command, so it shows that each can start in a new process.
    run = shell if release is FIRST else warm_shell
    assert "All of the commands work." in run(f"bash -e '{release}/commands.sh'", tmp_path)
