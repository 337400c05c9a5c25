"""A case's journal: what is saved stays saved, wherever the folder is and whoever else has it."""

import hashlib
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from fuelecon_audit import InputError, audit, verify
from fuelecon_audit._store import journal
from product_line import diesel
from support import ROOT, pdf_pages
from tabs import App, AppInProcess, RefusedError, Tab, journal_of, words_in

FORMAT_1 = ROOT / "tests" / "release" / "0.3.0" / "case"


def wrong(id, mpg="36.1", **more):
    return diesel(id, id, "ftp", 300, reported_mpg=mpg) | more


TABLES = {"tests": [wrong("A"), wrong("B", "30.5")]}


@pytest.fixture
def tab(tmp_path):
    return Tab(AppInProcess(tmp_path / "cases"), "Ada").start(TABLES)


@pytest.fixture
def old(tmp_path):
    app = AppInProcess(tmp_path / "cases")
    shutil.copytree(FORMAT_1, app.folder / "case-001")
    return Tab(app, "Ada")


def beside(tab, who="Bo"):
    """Return a tab on the same case, in an app that shares no memory with this one's."""
    return Tab(AppInProcess(tab.app.folder), who, tab.folder.name).open()


def decided(folder, **options):
    made = ((check.id, check.disposition) for check in audit(folder, **options).checks)
    return {id: (d.decision, d.reason, d.reviewer, d.response) for id, d in made if d}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def text_of(report, tmp_path):
    (tmp_path / "report.pdf").write_bytes(report)
    return " ".join(pdf_pages(tmp_path / "report.pdf"))


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE entries SET who = 'Bo'",
        "DELETE FROM entries",
        "INSERT OR REPLACE INTO entries VALUES (1, '', '', 'begun', NULL, '{}')",
    ],
)
def test_entries_are_only_added(tab, statement):
    connection = sqlite3.connect(tab.folder / "journal.sqlite")
    with closing(connection), pytest.raises(sqlite3.IntegrityError, match="only ever added"):
        connection.execute(statement)


def test_each_entry_has_its_author_its_time_and_only_what_changed(tab):
    tab.decide("A", decision="rejected")
    beside(tab).decide("A", response="We will refile")
    tab.details(number="24-017", marking="")
    letter = tab.download("letter.docx")
    *_, decision, response, detail, document = entries = journal_of(tab.folder)
    assert all(each["at"].endswith("+00:00") for each in entries)
    assert [each["who"] for each in entries] == ["Ada"] * 4 + ["Bo", "Ada", "Ada"]
    about = {"manufacturer": "", "id": "A", "quantity": "mpg", "cells": ""}
    about |= {"reported": "36.1", "recomputed": "33.9"}
    assert decision["content"] == about | {"decision": "rejected"}
    assert (response["kind"], response["content"]["response"]) == ("response", "We will refile")
    assert "decision" not in response["content"]
    assert detail["content"] == {"number": "24-017"}
    assert document["content"]["sha256"] == hashlib.sha256(letter).hexdigest()


def test_two_processes_keep_all_sixty_decisions(tmp_path):
    apps = [App(tmp_path / "cases"), App(tmp_path / "cases")]
    try:
        case = Tab(apps[0]).start({"tests": [wrong(f"T{n}") for n in range(60)]})
        tabs = [Tab(app, who).open() for app, who in zip(apps, ("Ada", "Bo"), strict=True)]

        def decide(n):
            tabs[n % 2].decide(f"T{n}", decision="accepted", reason=f"Reason {n}")

        with ThreadPoolExecutor(6) as pool:
            list(pool.map(decide, range(60)))
    finally:
        for app in apps:
            app.kill()
    expected = {f"T{n}": ("accepted", f"Reason {n}", tabs[n % 2].who, "") for n in range(60)}
    assert decided(case.folder) == expected
    view = json.loads((case.folder / "round-1" / "decisions.json").read_bytes())
    assert len(view["dispositions"]) == 60


def test_a_decision_counts_in_the_next_round_or_is_refused(tab):
    other = beside(tab)
    other.decide("A", decision="accepted", reason="After the round's last audit")
    form = other.form(other.item_of("B"))
    tab.add_round(TABLES)
    with pytest.raises(RefusedError, match="A round was added"):
        other.submit(form, decision="accepted", reason="Too late")
    assert decided(tab.folder) == {"A": ("accepted", "After the round's last audit", "Bo", "")}


def test_a_tab_on_a_round_that_was_taken_back_cannot_write_into_its_successor(tab):
    other = beside(tab.add_round(TABLES))
    other.decide("A", decision="accepted", reason="Set aside")
    form = other.form(other.item_of("B"))
    tab.take_back().add_round(TABLES)
    with pytest.raises(RefusedError, match="taken back"):
        other.submit(form, decision="accepted", reason="Too late")
    assert decided(tab.folder) == {}
    assert "Set aside" in (tab.folder / "set-aside-1" / "decisions.json").read_text()


def test_a_round_whose_adding_was_cut_short_is_set_aside(tab):
    shutil.copytree(tab.folder / "round-1", tab.folder / "round-2")
    assert audit(tab.folder).history is None
    assert tab.add_round(TABLES).round == 2
    assert (tab.folder / "set-aside-1" / "submitted").is_dir()


@pytest.mark.parametrize("rounds", [1, 2])
def test_a_later_response_leaves_who_decided(tab, rounds):
    tab.decide("A", decision="accepted", reason="On file")
    if rounds == 2:
        tab.add_round(TABLES)
    beside(tab).decide("A", response="Thank you")
    assert decided(tab.folder) == {"A": ("accepted", "On file", "Ada", "Thank you")}


def with_a_column_to_map(tab):
    """Mapping it changes A's recomputed CREE, so that a decision on that lapses."""
    row = diesel("A", "A", "ftp", 300, reported_cree="250") | {"Zuschlag": "5"}
    tab.start({"tests": [row]}).decide("A", "cree", decision="accepted", reason="On file")
    form = tab.form(1)
    tab.work(f"{tab.address}headers", header="Zuschlag", column="co2_df_add", unit="")
    return form


@pytest.mark.parametrize("part", ["reason", "response"])
def test_text_on_changed_values_does_not_revive_an_acceptance(tab, part):
    with_a_column_to_map(tab)
    assert decided(tab.folder) == {}
    assert "It was accepted by Ada on other values. That decision has lapsed." in tab.text(
        "items/1"
    )
    tab.open().decide("A", "cree", **{part: "x"})
    assert decided(tab.folder)["A"][0] == "pending"


def test_a_tab_with_old_values_cannot_displace_a_decision_on_the_new(tab):
    old_form = with_a_column_to_map(tab)
    beside(tab).decide("A", "cree", decision="rejected")
    with pytest.raises(RefusedError, match="has changed since this page opened"):
        tab.submit(old_form, response="x")
    assert decided(tab.folder) == {"A": ("rejected", "", "Bo", "")}


@pytest.mark.parametrize("text", ['"', "n/a", "#REF!", "a\nb"])
def test_no_text_locks_the_case(tab, text):
    tab.who = text.replace("\n", " ")
    tab.decide("A", decision="accepted", reason=text, response=text)
    assert decided(tab.folder) == {"A": ("accepted", text, tab.who, text)}
    assert "Accepted A, fuel economy" in tab.open().text("rounds")


def test_a_decision_on_a_blank_cell_is_read_back(tab):
    tab.start({"tests": [wrong("A"), wrong("B", "33.9", fuel="")]})
    (blank,) = (c for c in audit(tab.folder).checks if c.trail.contents == ('""',))
    tab.decide("B", blank.quantity, decision="accepted", reason="It was diesel")
    expected = {"B": ("accepted", "It was diesel", "Ada", "")}
    assert decided(tab.folder) == expected
    round = tab.folder / "round-1"
    assert decided(round / "submitted", dispositions=round / "decisions.json") == expected
    assert decided(tab.add_round({"tests": [wrong("B", "33.9", fuel="")]}).folder) == expected


def test_a_journal_that_another_program_holds_refuses_visibly(tab, monkeypatch):
    monkeypatch.setattr(journal, "SECONDS_TO_WAIT", 0)
    holder = journal.transaction(tab.folder / "journal.sqlite")
    with holder, pytest.raises(RefusedError, match="another program is holding it"):
        tab.decide("A", decision="rejected")


def test_the_journal_wins_over_the_files_that_show_it(tab):
    tab.decide("A", decision="accepted", reason="On file")
    tab.details(number="24-017")
    views = [tab.folder / "case.json", tab.folder / "round-1" / "decisions.json"]
    before = [json.loads(path.read_bytes()) for path in views]
    assert (before[0]["fuelecon_audit_case"], before[0]["number"]) == (2, "24-017")
    for path in views:
        path.write_text("{")
    assert decided(tab.folder) == {"A": ("accepted", "On file", "Ada", "")}
    beside(tab)
    assert [json.loads(path.read_bytes()) for path in views] == before


def test_a_deleted_cases_number_is_not_used_again(tab):
    shutil.rmtree(tab.folder)
    assert Tab(AppInProcess(tab.app.folder)).start(TABLES).folder.name == "case-002"


def test_an_old_tab_cannot_write_into_the_case_that_took_its_folder(tab):
    new, form = Tab(tab.app).start(TABLES).folder, tab.form(1)
    shutil.rmtree(tab.folder)
    before = contents(new.rename(tab.folder))
    for write in (
        lambda: tab.submit(form, decision="rejected"),
        lambda: tab.details(number="1"),
        lambda: tab.add_round(TABLES),
        lambda: tab.download("letter.docx"),
    ):
        with pytest.raises(RefusedError, match="no longer in that folder"):
            write()
    assert contents(tab.folder) == before


@pytest.mark.skipif(os.name != "posix", reason="these are POSIX's permissions")
def test_a_case_has_ordinary_permissions(tmp_path):
    usual = os.umask(0o002)
    try:
        tab = Tab(AppInProcess(tmp_path / "cases")).start(TABLES)
        tab.decide("A", decision="rejected")
        tab.add_round(TABLES)
    finally:
        os.umask(usual)
    modes = {(p.is_dir(), p.stat().st_mode & 0o777) for p in (tab.folder, *tab.folder.rglob("*"))}
    assert modes == {(True, 0o775), (False, 0o664)}


def test_a_copy_is_a_case_of_its_own(tab):
    tab.decide("A", decision="rejected")
    shutil.copytree(tab.folder, tab.folder.with_name("A copy"))
    copy = Tab(tab.app, "Bo", "A%20copy").open()
    copy.decide("B", decision="rejected")
    assert decided(tab.folder.with_name("A copy")).keys() == {"A", "B"}
    assert decided(tab.folder).keys() == {"A"}


def make_read_only(folder):
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o555 if path.is_dir() else 0o444)


@pytest.mark.parametrize("format", [1, 2])
def test_a_read_only_case_is_read_and_not_written(old, format, cli):
    if format == 2:
        old.open()
    make_read_only(old.folder)
    before = contents(old.folder)
    tab = beside(old)
    assert "This case is read-only" in tab.page
    assert "The vehicle was never built" in tab.text("rounds")
    assert "1 problem needs action" in words_in(tab.listing())
    assert tab.download("letter.docx").startswith(b"PK")
    with pytest.raises(RefusedError, match="read-only"):
        tab.details(number="1")
    assert cli("audit", old.folder).status == 1
    assert contents(old.folder) == before


def test_a_save_that_was_killed_is_undone(tab):
    tab.decide("A", decision="rejected")
    # Enough is added for SQLite to begin writing it into the file.
    script = """
import os, pathlib, sys
from fuelecon_audit._store.journal import Kind, transaction
with transaction(pathlib.Path(sys.argv[1])) as journal:
    for _ in range(50):
        journal.add(Kind.DETAIL, "", 1, {"name": "x" * 100_000})
    os._exit(0)
"""
    before = journal_of(tab.folder)
    subprocess.run([sys.executable, "-c", script, tab.folder / "journal.sqlite"], check=True)
    assert (tab.folder / "journal.sqlite").stat().st_size > 1_000_000
    assert decided(tab.folder).keys() == {"A"}
    assert journal_of(tab.folder) == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("journal.sqlite", b"Not a database, though it is long enough to have a header." * 9),
        ("journal.sqlite", b""),
        ("journal.sqlite", None),
        ("round-1/submitted", None),
    ],
)
def test_a_damaged_case_is_listed_with_what_is_wrong(tab, name, content):
    path = tab.folder / name
    Tab(tab.app).start(TABLES)
    path.rename(tab.app.folder.parent / "taken")
    if content is not None:
        path.write_bytes(content)
    before = contents(tab.folder)
    assert f"{path}: it is missing or damaged" in words_in(tab.listing())
    assert "2 problems need action" in words_in(tab.listing())
    with pytest.raises(InputError, match="missing or damaged"):
        audit(tab.folder)
    with pytest.raises(RefusedError, match="missing or damaged"):
        tab.open()
    assert contents(tab.folder) == before


@pytest.mark.parametrize("name", ["case.json", "round-2/decisions.json"])
def test_a_damaged_case_of_format_1_is_listed_and_left_alone(old, name):
    (old.folder / name).write_text("{")
    before = contents(old.folder)
    assert f"{old.folder / name}: it is missing or damaged" in words_in(old.listing())
    with pytest.raises(RefusedError, match="missing or damaged"):
        old.open()
    assert contents(old.folder) == before


def test_format_1_is_migrated_whole_and_its_files_stay(old):
    before, decisions = contents(FORMAT_1), decided(old.folder)
    assert "Invented Motors, model year 2024" in words_in(old.listing())
    assert contents(old.folder) == before
    old.open()
    after = contents(old.folder)
    assert {name for name in before if after[name] != before[name]} == {
        "case.json",
        "round-3/results.json",
    }
    about = json.loads(before["case.json"])
    del about["about"]  # the name for a case that has none, which is worked out again
    assert json.loads(after["case.json"]).items() >= (about | {"fuelecon_audit_case": 2}).items()
    assert decided(old.folder) == decisions
    timed = [each["kind"] for each in journal_of(old.folder) if each["at"]]
    assert timed == ["migrated"]
    # Its last acceptance had no reason, so one is all that it needs.
    assert "It counts once you give a reason." in old.text(f"items/{old.item_of('IM-701', 'cree')}")
    old.decide("IM-701", "cree", reason="Seen on site")
    (made,) = (check.disposition for check in audit(old.folder).find("IM-701", "cree"))
    assert (made.decision, made.reviewer) == ("accepted", "Reviewer 1")


def test_a_case_is_migrated_once_when_two_open_it(old):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(beside, [old, old]))
    assert [each["kind"] for each in journal_of(old.folder)].count("migrated") == 1


def test_stored_results_keep_their_item_numbers(old):
    path = old.folder / "round-2" / "results.json"
    stored = json.loads(path.read_bytes())
    for numbered in (*stored["problems"], *stored["needs"], *stored["checks"]):
        if "number" in numbered:
            numbered["number"] += 40
    path.write_text(json.dumps(stored))
    numbers = {item.number for item in audit(old.open().folder).items}
    assert numbers >= {problem["number"] for problem in stored["problems"]} != set()


def test_a_decision_that_format_1_kept_out_of_its_results_counts(old):
    shutil.rmtree(old.folder / "round-3")
    path = old.folder / "round-1" / "decisions.json"
    path.write_text(path.read_text().replace("Tested with aged components", "Saved late"))
    assert decided(old.folder)["IM-301"][1] == "Saved late"


def two_makers(alder="36.1", birch="30.5"):
    tests = [wrong("T", alder, manufacturer="Alder"), wrong("T", birch, manufacturer="Birch")]
    return {"tests": [*tests, wrong("Own", "41.7", manufacturer="Birch")]}


def story(folder, **options):
    result = audit(folder, **options)
    return [(item.number, item.manufacturer, item.state) for item in result.items]


def test_choosing_a_manufacturer_loses_nothing_of_the_others(tab):
    tab.start(two_makers()).decide("T (Birch)", decision="accepted", reason="Of Birch")
    everyone = {maker: number for number, maker, _ in story(tab.folder) if maker == "Alder"}
    tab.details(manufacturer="Alder")
    tab.open().add_round(two_makers(alder="33.9"))
    assert story(tab.folder) == [(1, "Alder", "settled")]
    birch = story(tab.folder, manufacturers=["Birch"])
    assert sorted(state for *_, state in birch) == ["accepted", "open"]
    for _ in range(2):
        tab.details(manufacturer="Birch")
        assert story(tab.folder) == birch
        assert {entry.state for entry in audit(tab.folder).history} == {"open"}
        tab.details(manufacturer="")
        assert (everyone["Alder"], "Alder", "settled") in story(tab.folder)
        assert decided(tab.folder) == {"T (Birch)": ("accepted", "Of Birch", "Ada", "")}
    shutil.rmtree(tab.folder / "round-1" / "audits")
    assert story(tab.folder, manufacturers=["Birch"]) == birch


def test_a_round_without_the_chosen_manufacturer_is_passed_over(tab):
    tab.start(two_makers()).add_round({"tests": two_makers()["tests"][1:]})
    tab.add_round(two_makers(alder="33.9")).details(manufacturer="Alder")
    assert [entry.state for entry in audit(tab.folder).history] == ["corrected"]


def test_the_report_has_the_history_of_the_chosen_manufacturer_alone(tab, tmp_path, cli):
    tab.start(two_makers()).decide("T (Alder)", decision="rejected", reason="<b>Two digits</b>")
    beside(tab, "Cy").decide("Own", decision="accepted", reason="A secret")
    tab.details(manufacturer="Birch")
    beside(tab, "Cy").download("letter.docx")
    tab.details(manufacturer="Alder")
    beside(tab.open().add_round(two_makers())).decide("T", decision="accepted", reason="On file")
    text = text_of(tab.download("report.pdf"), tmp_path)
    day = journal_of(tab.folder)[-1]["at"][:4]
    for words in (
        "Ada 1 Rejected T, fuel economy (36.1). Reason: <b>Two digits</b>",
        "Ada 2 Added the round's files.",
        "Bo 2 Accepted T, fuel economy (36.1). Reason: On file",
        day,
    ):
        assert words in text
    assert text.count("<b>Two") == 1
    for page in (text, tab.open().text("rounds")):
        assert [word for word in ("Birch", "secret", "Cy", "Wrote letter") if word in page] == []
    assert "<b>Two digits" in tab.text("rounds")
    assert verify(tmp_path / "report.pdf", tab.folder).agrees
    cli("audit", tab.folder, "--html", "page.html")
    assert "Wrote report.pdf." in (tmp_path / "page.html").read_text("utf-8")


def test_a_journal_that_is_restored_from_a_copy_is_read_anew(tab, tmp_path):
    copy = shutil.copy(tab.folder / "journal.sqlite", tmp_path)
    tab.decide("A", decision="rejected")
    assert decided(tab.folder).keys() == {"A"}
    shutil.copy(copy, tab.folder)
    assert decided(tab.folder) == {}


def test_a_round_keeps_one_audit_for_a_choice_of_manufacturer(tab):
    tab.decide("A", decision="accepted", reason="On file")
    tab.add_round(TABLES)
    (kept,) = (tab.folder / "round-1" / "audits").iterdir()
    assert "On file" in json.dumps(json.loads(kept.read_bytes())["checks"])


def test_another_app_has_the_item_of_a_test_of_ours_that_came_and_went(tab):
    tab.download("letter.docx")
    other = beside(tab)
    tab.confirm({"tests": [diesel("LAB", "A", "ftp", 330)]})
    number = tab.item_of("LAB", "confirmation")
    (ours,) = (tab.folder / "confirmatory").iterdir()
    tab.work(tab.at("confirmatory"), take_out=ours.name)
    assert "No longer raised" in other.open().text(f"items/{number}")
