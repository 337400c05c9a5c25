"""A case as a list of items: its first screen, its turns, and deciding several at once."""

import datetime
import io
import re
import shutil
import time

import pytest

from browsing import text_of
from fuelecon_audit import audit, verify
from product_line import diesel
from support import EXAMPLE
from tabs import AppInProcess, RefusedError, Tab, journal_of, words_in

# 300 g/mi of diesel is 33.9 mpg.
WRONG = {"A": "36.1", "B": "30.5", "C": "41.7"}


def tables(maker="", **mpgs):
    rows = [diesel(id, id, "ftp", 300, reported_mpg=mpg) for id, mpg in (WRONG | mpgs).items()]
    return {"tests": [row | {"manufacturer": maker} for row in rows]}


def of_two(*, alder=(), birch=()):
    return {
        "tests": tables("Alder", **dict(alder))["tests"] + tables("Birch", **dict(birch))["tests"]
    }


@pytest.fixture
def app(tmp_path):
    return AppInProcess(tmp_path / "cases")


@pytest.fixture
def tab(app):
    return Tab(app, "Ada").start(tables())


def decided(tab):
    made = ((check.id, check.disposition) for check in audit(tab.folder).checks)
    return {id: (d.decision, d.reason, d.reviewer, d.response) for id, d in made if d}


def turns(tab):
    return tab.listing().xpath("//span[contains(@class, 'turn')]/text()")


def in_days(count):
    return (datetime.date.today() + datetime.timedelta(count)).isoformat()


def several(tab, ids, **typed):
    numbers = {str(tab.item_of(id)) for id in ids}
    boxes = tab.view("several").xpath("//input[@name='item']/@value")
    ticked = [each for each in boxes if each.partition("-")[0] in numbers]
    return tab.ask("POST", tab.at("several"), data={"item": ticked, **typed})


def test_the_outcome_follows_a_decision_in_another_process_at_once(tab):
    other = Tab(AppInProcess(tab.app.folder), "Bo").open()
    tab.decide("A", decision="accepted", reason="On file")
    assert "2 problems need action." in other.text()
    assert "2 problems need action." in other.text("values")


def test_saving_goes_on_to_the_next_item_that_has_not_had_its_turn(tab):
    def go_on(number, **parts):
        address, fields, _ = tab.form(number)
        return tab.work(address, **fields | parts | {"next": "yes"}).removeprefix(tab.address)

    assert go_on(2, **{"decision-0": "rejected"}) == "items/3"
    assert go_on(3, **{"decision-0": "accepted", "reason-0": "Seen"}) == "items/1"
    assert go_on(1, **{"decision-0": "rejected"}) == ""
    assert "You have been through every open item." in tab.text()


def test_accepting_needs_a_reason_and_keeps_needing_it(tab):
    with pytest.raises(RefusedError, match="Give a reason for accepting it"):
        tab.decide("A", decision="accepted", reason=" ")
    tab.decide("A", decision="accepted", reason="On file")
    with pytest.raises(RefusedError, match="Give a reason"):
        tab.decide("A", reason="")
    assert decided(tab) == {"A": ("accepted", "On file", "Ada", "")}


def test_two_tabs_save_only_what_each_changed(tab):
    other = Tab(tab.app, "Bo").open()
    form = other.form(other.item_of("A"))
    tab.decide("A", decision="accepted", reason="Line one\r\nLine two")
    other.submit(form, response="Thank you")
    tab.decide("A", response="Thank you")  # the same again, and the reason as the page has it
    assert decided(tab) == {"A": ("accepted", "Line one\nLine two", "Ada", "Thank you")}
    assert [each["who"] for each in journal_of(tab.folder)[-2:]] == ["Ada", "Bo"]


def test_a_response_does_not_spread_an_acceptance_to_a_finding_that_is_new(app):
    tests = [diesel("city", "A", "ftp", 300, reported_mpg="39.3"), diesel("hwy", "A", "hfet", 200)]
    label = {"model_type": "M", "vehicle_id": "A", "method": "derived", "label_city": "30"}
    tab = Tab(app, "Ada").start({"tests": tests})
    tab.decide("city", decision="accepted", reason="On file")
    tab.add_round({"tests": tests, "labels": [label]}).decide("city", response="x")
    assert {id: made[0] for id, made in decided(tab).items()} == {
        "city": "accepted",
        "M": "pending",
    }


def test_an_items_page_has_its_own_history_through_the_rounds(tab):
    tab.decide("A", decision="rejected", reason="Transposed")
    tab.decide("B", decision="rejected", reason="Of another item")
    number = tab.item_of("A")
    text = tab.add_round(tables(A="33.9")).text(f"items/{number}")
    assert [words in text for words in ("Corrected", "Transposed", "another item")] == [1, 1, 0]


def test_deciding_several_fills_only_what_was_typed_and_asks_before_replacing(tab):
    Tab(tab.app, "Bo").open().decide("A", decision="rejected", reason="Transposed")
    several(tab, "ABC", response="Letter of May 1")
    before = decided(tab)
    assert before["A"] == ("rejected", "Transposed", "Bo", "Letter of May 1")
    accept = {"decision": "accepted", "reason": "On file"}
    question = several(tab, "ABC", **accept)["ask"]
    assert ("rejected by Bo" in question, "Transposed" in question) == (True, True)
    assert decided(tab) == before
    several(tab, "ABC", **accept, replace="none")
    accepted = ("accepted", "On file", "Ada", "Letter of May 1")
    assert decided(tab) == {"A": before["A"], "B": accepted, "C": accepted}
    token = question.split('value="')[-1].partition('"')[0]
    tab.decide("A", reason="Changed since the question")
    assert "ask" in several(tab, "ABC", **accept, replace=token)


@pytest.mark.parametrize("rounds", [1, 2])
def test_undoing_brings_back_what_was_replaced_with_its_author(tab, rounds):
    Tab(tab.app, "Bo").open().decide("A", decision="rejected", reason="Transposed")
    if rounds == 2:
        tab.add_round(tables())
    before = decided(tab)
    accept = {"decision": "accepted", "reason": "On file"}
    token = several(tab, "ABC", **accept)["ask"].split('value="')[-1].partition('"')[0]
    several(tab, "ABC", **accept, replace=token)
    assert audit(tab.folder).outcome == "verified"
    tab.press("Undo")
    assert decided(tab) == before
    assert "Undid" in tab.text("items/1")


def test_undoing_leaves_what_was_changed_since(tab):
    several(tab, "AB", decision="accepted", reason="On file")
    tab.decide("B", reason="Seen on site")
    tab.press("Undo", "several")
    assert decided(tab) == {"B": ("accepted", "Seen on site", "Ada", "")}


def test_a_letter_passes_the_turn_and_its_reply_date_goes_with_it(tab):
    assert turns(tab) == ["Your turn"]
    tab.download("letter.docx", addressee="The office", reply_by=in_days(-2))
    assert turns(tab) == ["Your turn"]
    tab.press("Mark the letter as sent")
    assert (turns(tab), "2 days overdue" in words_in(tab.listing())) == (["Overdue"], True)
    sent = (tab.folder / "round-1" / "letter.docx").read_bytes()
    tab.download("letter.docx", addressee="The office", reply_by=in_days(0))
    tab.press("Mark the letter as sent")
    assert turns(tab) == ["Waiting for the manufacturer"]
    assert (tab.folder / "round-1" / "letter.docx").read_bytes() == sent
    tab.add_round(tables(A="33.9"))
    assert turns(tab) == ["Your turn"]
    (form,) = tab.view("documents").xpath("//form[.//textarea]")
    assert dict(form.form_values()) == {"addressee": "The office", "reply_by": ""}
    tab.take_back()
    assert turns(tab) == ["Waiting for the manufacturer"]
    tab.press("Stop waiting")
    assert turns(tab) == ["Your turn"]


def test_a_case_is_closed_only_with_no_item_open_and_then_does_not_change(tab):
    with pytest.raises(RefusedError, match="stays open until items 1, 2 and 3"):
        tab.work(tab.at("close"))
    several(tab, "ABC", decision="accepted", reason="On file")
    form = tab.form(1)
    tab.press("Close the case")
    assert turns(tab)[0].startswith("Closed on ")
    for change in (
        lambda: tab.submit(form, decision="rejected"),
        lambda: tab.add_round(tables()),
        lambda: tab.confirm(tables()),
        lambda: tab.work(tab.at("headers"), header="co", column="ignore", unit=""),
    ):
        with pytest.raises(RefusedError, match="Reopen it"):
            change()
    assert tab.download("report.pdf").startswith(b"%PDF")
    tab.press("Reopen the case")
    tab.submit(form, decision="rejected")
    assert turns(tab) == ["Your turn"]


def test_an_archived_case_leaves_the_list_and_comes_back_whole(tab):
    tab.decide("A", decision="rejected")
    tab.press("Archive the case", "details")
    assert (turns(tab), "1 archived case" in words_in(tab.listing())) == ([], True)
    assert "case-001" in words_in(tab.listing("/?archived"))
    tab.press("Restore the case")
    assert (turns(tab), list(decided(tab))) == (["Your turn"], ["A"])


def test_the_list_never_gives_an_outcome_that_no_longer_holds(tab):
    several(tab, "ABC", decision="accepted", reason="On file")
    restarted = AppInProcess(tab.app.folder)
    assert "3 problems" not in restarted.ask("GET", "/").decode()
    assert "All 3 values are verified or accepted" in words_in(Tab(restarted).listing())


@pytest.mark.parametrize("content", [b"", b"Dear Sir or Madam,\nplease find attached.\n", b"\0\1"])
def test_a_refused_drop_leaves_no_case(app, content):
    with pytest.raises(RefusedError, match="No case was started"):
        Tab(app).work("/cases", files=[(io.BytesIO(content), "cover.txt")])
    assert list(app.folder.iterdir()) == []
    assert Tab(app).start(tables()).folder.name == "case-001"


def test_files_that_need_their_headers_mapped_are_no_case_until_they_are(app):
    export = b"Lauf,Kraftstoff,THC,CO,CO2,Ist\nA,diesel,0,0,300,33.9\n"
    tab = Tab(app)
    headers = tab.work("/cases", files=[(io.BytesIO(export), "lab.csv")])
    assert (headers.endswith("/headers"), turns(tab)) == (True, [])
    chosen = {"header": ["Lauf", "Kraftstoff", "Ist"], "unit": [""] * 3}
    assert tab.work(headers, **chosen, column=["test_id", "fuel", "reported_mpg"]) == tab.address
    assert "The one reported value is verified." in tab.text()


def test_a_folders_litter_is_left_out(app):
    files = [(io.BytesIO(path.read_bytes()), f"sent/{path.name}") for path in EXAMPLE]
    files += [(io.BytesIO(b"\0"), f"sent/{name}") for name in (".DS_Store", "~$tests.xlsx")]
    Tab(app).work("/cases", files=files)
    assert len(list(app.folder.glob("case-001/round-1/submitted/*"))) == len(EXAMPLE)


def test_each_manufacturer_has_its_own_items_documents_and_turn(app):
    everyone = Tab(app, "Ada").start(of_two())
    alder, birch = (Tab(app, "Ada", of=name).open() for name in ("Alder", "Birch"))
    assert "6 problems" in everyone.text()
    assert "3 problems" in alder.text()
    birch.decide("A", decision="accepted", reason="Of Birch")
    assert "5 problems" in everyone.text()
    assert "3 problems" in alder.text()
    for tab in (alder, birch):
        letter = tab.download("letter.docx", addressee=f"To {tab.of}", reply_by=in_days(5))
        assert tab.of in text_of(io.BytesIO(letter))
        assert turns(everyone) == ["Your turn"]
        tab.press("Mark the letter as sent")
    assert turns(everyone) == ["Waiting for Alder and Birch"]
    letters = sorted(everyone.folder.glob("round-1/**/letter.docx"))
    assert [("Alder" in text_of(path), "Birch" in text_of(path)) for path in letters] == [
        (True, False),
        (False, True),
    ]
    assert "To Alder" in alder.text("documents")
    assert "To Birch" not in alder.text("documents")
    everyone.open().add_round({"tests": of_two(alder={"A": "33.9"})["tests"][:3]})
    assert turns(everyone) == ["Your turn"]


def test_a_round_from_one_manufacturer_answers_only_its_letter(app):
    Tab(app).start({"tests": tables("Alder")["tests"]})
    everyone = Tab(app, "Ada").open()
    everyone.add_round(of_two())
    for name in ("Alder", "Birch"):
        tab = Tab(app, "Ada", of=name).open()
        tab.download("letter.docx")
        tab.press("Mark the letter as sent")
    draft = everyone.open().work(everyone.at("rounds"), files=[(io.BytesIO(ALDER), "a.csv")])
    (form,) = everyone.view(draft.removeprefix(everyone.address)).xpath("//form[@id='answers']")
    kept = dict.fromkeys(form.xpath(".//input[@value='kept']/@name"), "kept")
    everyone.work(draft, **dict(form.form_values()) | kept)
    turn_of = {n: Tab(app, of=n).open().view().xpath("//@data-turn") for n in ("Alder", "Birch")}
    assert turn_of == {"Alder": ["yours"], "Birch": ["theirs"]}


ALDER = b"manufacturer,test_id,fuel,hc,co,co2,reported_mpg\nAlder,A,diesel,0,0,300,33.9\n"


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be set here")
def test_dates_are_the_reviewers_local_ones(tab, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1709262000")  # 03:00 on March 1, 2024, in UTC
    monkeypatch.setenv("TZ", "PST8")
    time.tzset()
    try:
        assert "February 29, 2024" in text_of(io.BytesIO(tab.download("letter.docx")))
        in_utc = datetime.datetime.fromisoformat(journal_of(tab.folder)[-1]["at"])
        assert f"{in_utc - datetime.timedelta(hours=8):%Y-%m-%d %H:%M}" in tab.text("rounds")
    finally:
        monkeypatch.undo()
        time.tzset()


def test_every_link_of_a_case_leads_to_a_page(app):
    files = [(io.BytesIO(path.read_bytes()), path.name) for path in EXAMPLE]
    address = Tab(app).work("/cases", files=files)
    tab, seen, waiting = Tab(app), set(), [address]
    while waiting:
        link = waiting.pop()
        page = tab.view(link.removeprefix(address))
        assert "That did not work" not in words_in(page), link
        found = {each for each in page.xpath("//a/@href") if each.startswith(address)} - seen
        seen |= found
        waiting += [each for each in found if "/value?" not in each or "IM-101" in each]
    assert {f"{address}items/{item.number}" for item in audit(tab.folder).items} <= seen


def test_values_are_searched_and_paged_on_the_server(app):
    rows = [diesel(f"T{n}", f"V{n}", "ftp", 300, reported_mpg="33.9") for n in range(120)]
    tab = Tab(app).start({"tests": [*rows, diesel("Off", "W", "ftp", 300, reported_mpg="39.3")]})

    def names(**query):
        return tab.view("values", **query).xpath("//tbody/tr/td[1]/a/text()")

    pages = [names(page=number, search="mpg") for number in (1, 2, 3)]
    assert (pages[0][0], len({name for page in pages for name in page})) == ("Off", 121)
    assert names(status="discrepancy") == names(search='"digits transposed"') == ["Off"]
    assert names(page=99, search="mpg") == pages[-1]


def test_a_copied_case_is_not_shown_with_a_stale_outcome(tab):
    copy = shutil.copytree(tab.folder, tab.folder.with_name("A copy"))
    (path,) = copy.glob("round-1/submitted/*")
    path.write_text(path.read_text().replace("36.1", "33.9"))
    text = words_in(tab.listing())
    assert ("3 problems" in text, "2 problems" in text) == (True, True)


def test_an_item_keeps_its_number_when_our_own_tests_come_within_a_round(tab):
    sent = tables(A="36.3")
    sent["tests"][0]["co2"] = 280
    tab.add_round(sent)

    def numbers():
        return {item.title: item.number for item in audit(tab.folder).items if item.is_open}

    before = numbers()
    assert "A: the test was changed" in before
    tab.download("letter.docx")
    # A test of ours that cannot be used is a gap, and gaps come before amendments.
    tab.confirm({"tests": [diesel("LAB", "B", "ftp", 300) | {"co2": None}]})
    during = numbers()
    assert len(during) > len(before)
    assert during.items() >= before.items()
    assert "The open items have changed since." in tab.text()
    tab.confirm({"tests": [diesel("LAB", "B", "ftp", 300)]})
    assert numbers().items() >= before.items()
    (report := tab.folder / "copy.pdf").write_bytes(tab.download("report.pdf"))
    ours = sorted(tab.folder.glob("confirmatory/*"))[-1]
    assert verify(report, ours, *tab.folder.glob("round-2/submitted/*")).agrees


def test_the_view_of_all_manufacturers_shows_no_number_that_a_letter_lacks(app):
    everyone = Tab(app, "Ada").start(of_two())
    for view in ("", "items/5", "several", "values"):
        assert not re.search(r"(items?:?|Item) [0-9]|\b[1-6]\. [ABC]", everyone.text(view)), view
