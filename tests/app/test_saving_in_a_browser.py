"""Saving from a real page: nothing that one tab or one button does erases other work."""

import json

import pytest

from fuelecon_audit import audit
from product_line import diesel
from tabs import Tab, journal_of

WRONG = {"A": "36.1", "B": "30.5", "C": "41.7"}
TESTS = [diesel(id, id, "ftp", 300, reported_mpg=mpg) for id, mpg in WRONG.items()]


def sees(page, words):
    page.get_by_text(words).first.wait_for()


def opened(page, tab, path="", who=None):
    new = page.context.new_page()
    new.goto(f"{tab.app.root}{tab.address}{path}")
    if who:
        new.fill("#reviewer", who)
    return new


def decided(tab):
    made = ((check.id, check.disposition) for check in audit(tab.folder).checks)
    return {id: (d.decision, d.reason, d.reviewer, d.response) for id, d in made if d}


@pytest.fixture
def tab(app):
    return Tab(app, "Ada").start({"tests": TESTS})


def test_apply_to_all_erases_nothing_unless_it_is_told_to(page, tab):
    page = opened(page, tab, who="Bo")
    tab.decide("A", decision="rejected", reason="Transposed")  # after the page was made
    page.locator("#together summary").click()
    form = page.locator("#together")

    def apply(words):
        form.get_by_role("button", name="Apply to all").click()
        sees(page, words)
        sees(page, "All are saved")

    form.locator("[name=response]").fill("Letter of May 1")
    apply("Applied to 3.")
    assert decided(tab)["A"] == ("rejected", "Transposed", "Ada", "Letter of May 1")
    form.locator("[name=decision]").select_option("accepted")
    form.locator("[name=reason]").fill("On file")
    apply("Applied to 2. Left as they were")
    accepted = ("accepted", "On file", "Bo", "Letter of May 1")
    assert (decided(tab)["A"][:3], decided(tab)["B"]) == (
        ("rejected", "Transposed", "Ada"),
        accepted,
    )
    form.get_by_label("Replace what was already decided").check()
    apply("Applied to 3.")
    assert decided(tab) == dict.fromkeys(WRONG, accepted)


def test_a_typed_response_leaves_who_decided_and_is_not_saved_letter_by_letter(page, tab):
    tab.decide("A", decision="accepted", reason="On file")
    page = opened(page, tab.add_round({"tests": TESTS}), "#id=A&quantity=mpg", "Bo")
    page.clock.install()
    page.clock.pause_at("2100-01-01")
    page.locator(".detail [name=response]").press_sequentially("Thank you")
    sees(page, "Saving…")
    page.clock.resume()
    sees(page, "All are saved")
    sees(page, "Decided by Ada.")
    assert decided(tab) == {"A": ("accepted", "On file", "Ada", "Thank you")}
    assert [each["who"] for each in journal_of(tab.folder) if each["kind"] == "response"] == ["Bo"]


def test_details_and_headers_in_a_second_tab_keep_the_firsts(page, app):
    tab = Tab(app).start({"tests": [TESTS[0] | {"Zelle": 4, "Fahrer": 7}]})
    tab.details(addressee="Office\r\nStreet", marking="Draft")
    tabs = [opened(page, tab, "details") for _ in range(2)]
    typed = [{"number": "24-017", "addressee": "Other\nRoad", "marking": ""}, {"reviewer": "Bo"}]
    for each, fields in zip(tabs, typed, strict=True):
        for name, text in fields.items():
            each.fill(f"[name={name}]", text)
        each.get_by_role("button", name="Save").click()
        sees(each, "needs action")
    about = json.loads((tab.folder / "case.json").read_bytes())
    assert about.items() >= (typed[0] | typed[1]).items()

    tabs = [opened(page, tab, "headers") for _ in range(2)]
    for each, header in zip(tabs, ("Zelle", "Fahrer"), strict=True):
        each.locator(f"fieldset:has([value={header}]) [name=column]").select_option("ignore")
        each.get_by_role("button", name="Save and audit again").click()
        sees(each, "needs action")
    assert audit(tab.folder).context.options.columns.keys() == {"Zelle", "Fahrer"}


def test_a_lapsed_decision_is_not_shown_as_accepted_or_revived(page, app):
    row = diesel("A", "A", "ftp", 300, reported_cree="250") | {"Zuschlag": "5"}
    tab = Tab(app, "Ada").start({"tests": [row]})
    tab.decide("A", "cree", decision="accepted", reason="On file")
    tab.work(f"{tab.address}headers", header="Zuschlag", column="co2_df_add", unit="")
    page = opened(page, tab, "#id=A&quantity=cree")
    sees(page, "It was accepted by Ada on other values. That decision has lapsed.")
    assert page.input_value(".detail [name=decision]") == ""
    assert page.inner_text("[data-item='1'] .progress") == ""
    page.locator(".detail [name=reason]").press("x")
    sees(page, "All are saved")
    assert decided(tab)["A"][:2] == ("pending", "x")


def test_a_keystroke_does_not_spread_an_acceptance_to_a_finding_that_is_new(page, app):
    city = diesel("city", "A", "ftp", 300, reported_mpg="39.3")
    tests = [city, diesel("highway", "A", "hfet", 200)]
    label = {"model_type": "M", "vehicle_id": "A", "method": "derived", "label_city": "30"}
    tab = Tab(app, "Ada").start({"tests": tests})
    tab.decide("city", decision="accepted", reason="On file")
    tab.add_round({"tests": tests, "labels": [label]})
    page = opened(page, tab, "#id=city&quantity=mpg")
    sees(page, "with all 2 of its findings")
    page.locator(".detail [name=response]").press("x")
    sees(page, "All are saved")
    assert {id: made[0] for id, made in decided(tab).items()} == {
        "city": "accepted",
        "M": "pending",
    }


def test_a_save_that_is_refused_says_so_and_holds_up_the_documents(page, tab):
    page = opened(page, tab, "#id=A&quantity=mpg")
    tab.add_round({"tests": TESTS})
    page.select_option(".detail [name=decision]", "rejected")
    sees(page, "Not saved. A round was added")
    page.get_by_role("button", name="Letter for Word").click()
    sees(page, "Your latest decisions come first")
    assert decided(tab) == {}


def test_a_save_can_be_tried_again(page, tab):
    page = opened(page, tab, "#id=A&quantity=mpg", "Bo")
    tab.folder.chmod(0o555)
    page.select_option(".detail [name=decision]", "rejected")
    sees(page, "Not saved. This case is read-only")
    tab.folder.chmod(0o755)
    page.get_by_role("button", name="Try again").click()
    sees(page, "All are saved")
    assert decided(tab) == {"A": ("rejected", "", "Bo", "")}
