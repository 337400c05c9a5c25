"""Saving from a real page: every tab follows it, and none erases other work."""

import json

import pytest

from browsing import assert_accessible, sees, sign
from fuelecon_audit import audit
from product_line import diesel
from tabs import Tab, in_its_own_process

WRONG = {"A": "41.7", "B": "36.1", "C": "30.5"}
TESTS = [diesel(id, id, "ftp", 300, reported_mpg=mpg) for id, mpg in WRONG.items()]


@pytest.fixture
def tab(app):
    return Tab(app, "Ada").start({"tests": TESTS})


@pytest.fixture
def opened(page, tab):
    page.context.add_cookies([{"name": "fuelecon-audit-reviewer", "value": "Bo", "url": page.url}])

    def open(view=""):
        new = page.context.new_page()
        new.goto(f"{tab.app.root}{tab.address}{view}")
        return new

    return open


def decided(tab):
    made = ((check.id, check.disposition) for check in audit(tab.folder).checks)
    return {id: (d.decision, d.reason, d.reviewer, d.response) for id, d in made if d}


def save(page, button="Save"):
    page.get_by_role("button", name=button, exact=True).click()


def test_the_name_is_asked_once_and_canceling_saves_nothing(page, tab):
    page.goto(f"{tab.app.root}{tab.address}items/1")
    page.get_by_label("Reject:").check()
    save(page, "Save and go on")
    save(page, "Cancel")
    assert decided(tab) == {}
    save(page, "Save and go on")
    sign(page, "Zoë; B")
    page.wait_for_url("**/items/2")
    page.get_by_label("Reject:").check()
    save(page, "Save and go on")
    page.wait_for_url("**/items/3")
    assert [made[2] for made in decided(tab).values()] == ["Zoë; B"] * 2


def test_every_tab_follows_a_decision_and_keeps_what_is_being_typed(page, opened, tab):
    page.reload()
    first, typing, deciding = opened(), opened("items/1"), opened("items/1")
    typing.get_by_label("response").fill("We will refile")
    deciding.get_by_label("Accept:").check()
    deciding.get_by_label("Reason").fill("On file")
    save(deciding)
    for each in (page, first, typing, deciding):
        sees(each, "2 problems need action.")
    assert first.locator("[data-item]").count() == 2
    save(typing)
    sees(typing, "It is saved.")
    assert decided(tab) == {"A": ("accepted", "On file", "Bo", "We will refile")}
    tab.decide("B", decision="accepted", reason="From another computer")
    sees(first, "1 problem needs action.")


def test_deciding_several_says_what_it_replaces_and_can_be_undone(opened, tab):
    tab.decide("A", decision="rejected", reason="Transposed")
    page = opened("several")
    page.get_by_label("All of these").check()
    page.get_by_label("Accept it").check()
    page.get_by_label("Reason").fill("On file")
    save(page, "Save for these items")
    sees(page, ": rejected by Ada; the reason “Transposed”.")
    assert_accessible(page)
    save(page, "Replace it")
    sees(page, "All 3 values are verified")
    save(page, "Undo")
    sees(page, "3 problems need action.")
    assert decided(tab) == {"A": ("rejected", "Transposed", "Ada", "")}


def test_details_in_a_second_tab_keep_the_firsts(opened, tab):
    tab.details(marking="Draft")
    tabs = [opened("details") for _ in range(2)]
    typed = [{"number": "24-017", "marking": ""}, {"reviewer": "Bo"}]
    for each, fields in zip(tabs, typed, strict=True):
        for name, text in fields.items():
            each.fill(f"[name={name}]", text)
    for each in tabs:
        save(each)
        each.wait_for_url(f"**{tab.address}")
    about = json.loads((tab.folder / "case.json").read_bytes())
    assert about.items() >= (typed[0] | typed[1]).items()


@in_its_own_process
def test_a_save_that_is_refused_says_so_and_keeps_what_was_typed(opened, tab):
    page = opened("items/1")
    page.get_by_label("Reject:").check()
    page.get_by_label("Reason").fill("A long reason")
    tab.folder.chmod(0o555)
    save(page)
    sees(page, "Not saved. This case is read-only")
    tab.folder.chmod(0o755)
    tab.add_round({"tests": TESTS})
    save(page)
    sees(page, "Not saved. A round was added")
    tab.app.kill()
    save(page)
    sees(page, "Not saved. The app is not running.")
    assert (page.get_by_label("Reason").input_value(), decided(tab)) == ("A long reason", {})
