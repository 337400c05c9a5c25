"""After any rounds and decisions, every output has the same open items and the same outcome."""

import json
import random
import re
from collections import Counter

import openpyxl
import pytest

import fuelecon_audit as product
from fuelecon_audit._output.terminal import summary
from letters import asked_in, words_of
from product_line import diesel
from support import cells, pdf_pages
from tabs import AppInProcess, Tab, words_in

SEEDS = range(8)
# 300 and 200 g/mi of diesel are 33.9 and 50.9 mpg, whose city label is 26.
CAR = [diesel("city", "A", "ftp", 300), diesel("highway", "A", "hfet", 200)]
# They are of the highway test. An official city test would part the label from a wrong mpg that it
# carries forward, and so begin a new item.
OUR_TESTS = [
    cells(f"test_id=ours-{co2} confirms=highway fuel=diesel hc=0 co=0 co2={co2}")
    for co2 in (201, 202, 203)
]
# Each record in each way that it may be sent. The first is right.
WAYS = {
    "wrong": ["reported_mpg=33.9", "reported_mpg=36.0", "reported_mpg=37.0", "reported_mpg="],
    "amended": ["reported_mpg=33.9", "reported_mpg=36.3 co2=280", "reported_mpg=36.3"],
    "lacking": ["reported_mpg=33.9", "reported_mpg=33.9 co2=", "reported_mpg=38.0"],
    "spoiled": ["reported_mpg=33.9 reported_cree=300", "reported_mpg=33.9 reported_cree=300 co=x"],
    "aged": [
        "reported_cree=305 co2_df_add=5",
        "reported_cree=300 co2_df_add=5",
        "reported_cree=300 co2_df_add=5 aged_components=yes",
    ],
}


def submission(draw, is_right, makes_a_claim):
    tests, label = list(CAR), 26
    if not is_right and draw.random() < 0.5:
        tests[0], label = CAR[0] | {"reported_mpg": "39.3"}, 30
    for name, ways in WAYS.items():
        if is_right or draw.random() < 0.85:
            way = ways[0] if is_right else draw.choice(ways)
            way = ways[-1] if makes_a_claim and name == "aged" else way
            tests.append(diesel(name, name, "ftp", 300) | cells(way))
    tests.append(diesel("first", "R", "ftp", 300, reported_mpg="33.9"))
    if not is_right and draw.random() < 0.5:
        tests.append(diesel("again", "R", "ftp", 330, confirms="first"))
    labels = [cells(f"model_type=M vehicle_id=A method=derived label_city={label}")]
    return {"tests": tests, "labels": labels}


class Case(Tab):
    """A case that is worked in the app."""

    def __init__(self, folder):
        super().__init__(AppInProcess(folder))
        self.round = 0

    def send(self, tables):
        self.add_round(tables) if self.round else self.start(tables)

    def decide_on(self, item, decision):
        for test in {each.id for each in item.subjects if item.kind == "confirmation"} or [None]:
            self.submit(self.form(item.number), test, decision=decision, reason="Seen")


def on_the_page(text):
    return {int(n) for n in re.findall(r'data-item="([0-9]+)" data-state="open"', text)}


def in_the_terminal(result):
    text = "\n".join(summary(result, 10_000, everything=True)).partition("\nSettled (")[0]
    text = re.sub(r"\x1b\[[0-9;]*m", "", text).partition("\nSettled (")[0]
    _, *parts = re.split(r"(?m)^ +([0-9]+)\. ", text.partition("\nCorrected values")[0])
    said = dict(zip(map(int, parts[::2]), parts[1::2], strict=True))
    return {n for n, words in said.items() if "Accepted: Seen" not in words.partition(" + ")[0]}


def in_the_documents(result, folder):
    """Return the numbers of the open items as each document gives them, and the letter's text."""
    product.write_html(result, folder / "page.html")
    product.write_xlsx(result, folder / "results.xlsx")
    product.write_marked(result, folder / "marked.xlsx")
    product.write_letter(result, folder / "letter.docx")
    listed = openpyxl.load_workbook(folder / "results.xlsx")["Summary"].values
    key = openpyxl.load_workbook(folder / "marked.xlsx").worksheets[0].values
    letter = words_of(folder / "letter.docx")
    marked = (re.match(r"[A-Z][a-z]+ ([0-9]+)\. ", row[0] or "") for row in key)
    found = {
        "page": on_the_page((folder / "page.html").read_text("utf-8")),
        "workbook": {row[1] for row in listed if str(row[0]).startswith("Open ")},
        "marked": {int(each[1]) for each in marked if each},
        "letter": asked_in(folder / "letter.docx"),
        "notebook": {int(n) for n in re.findall(r'<li value="([0-9]+)"', result._repr_html_())},
        "terminal": in_the_terminal(result),
    }
    # The letter announces an official result too, and asks nothing about it.
    found["letter"] -= {i.number for i in result.items if i.kind == "confirmation" and i.accepted}
    return found, letter


def outcome_of(items, result):
    """As the manual's table gives it."""
    still_open = [item for item in items if item["state"] == "open"]
    decisions = {(c.id, c.quantity): c.disposition for c in result.checks if c.disposition}
    rejected = {name for name, each in decisions.items() if each.decision == "rejected"}
    for item in still_open:
        names = {(check["id"], check["quantity"]) for check in item["checks"]}
        if item["kind"] == "problem" or (
            item["kind"] in ("claim", "amendment") and names & rejected
        ):
            return "needs_action"
    return "incomplete" if still_open else "verified"


def assert_one_story(case, folder):
    result = product.audit(case.folder)
    still_open = {item.number for item in result.items if item.state == "open"}
    folder.mkdir()
    found, letter = in_the_documents(result, folder)
    listing, page = case.listing(), case.app.ask("GET", case.address).decode()
    case.open()
    stored = json.loads((case.folder / f"round-{case.round}" / "results.json").read_bytes())
    found["app"] = on_the_page(page)
    found["json"] = {item["number"] for item in stored["items"] if item["state"] == "open"}
    assert found == dict.fromkeys(found, still_open)
    assert stored["items"] == json.loads(product.to_json(result))["items"]
    assert stored["outcome"] == result.outcome == outcome_of(stored["items"], result)
    assert listing.xpath("//ul[@class='cases']/li/@class") == [result.outcome]
    listing = words_in(listing)
    assert ("The case can be closed" in listing) == ("no reply is needed" in letter)
    assert ("The case can be closed" in listing) == (not still_open)
    return result


@pytest.fixture(scope="module")
def stories(tmp_path_factory):
    """Return every result of each seed, in order, once all of its outputs have agreed."""
    every = []
    for seed in SEEDS:
        draw, folder = random.Random(seed), tmp_path_factory.mktemp("story")
        (folder / "cases").mkdir()
        case, results = Case(folder / "cases"), []
        for round in range(3):
            is_right, makes_a_claim = round == 2 and seed % 2, round == 0 and seed < 4
            case.send(submission(draw, is_right, makes_a_claim))
            if round == 0 and seed % 4 < 2:
                case.confirm({"tests": OUR_TESTS[: 1 + seed // 2]})
            results.append(assert_one_story(case, folder / f"{round}-sent"))
            for item in (each for each in results[-1].items if each.state == "open"):
                decision = draw.choice(["accepted", "rejected", "", None, None])
                if item.kind == "claim":
                    decision = "rejected" if seed % 2 else "accepted"
                decision = "accepted" if round == 2 else decision
                if decision is not None:
                    case.decide_on(item, decision)
            results.append(assert_one_story(case, folder / f"{round}-decided"))
        every.append(results)
    return every


def test_the_stories_hold_every_kind_of_item_in_every_state(stories):
    items = [item for results in stories for result in results for item in result.items]
    kinds = ("problem", "claim", "gap", "amendment", "confirmation")
    states = ("open", "accepted", "settled")
    seen = {(item.kind, item.state) for item in items}
    assert seen == {(kind, state) for kind in kinds for state in states}
    assert any(item.kind == "claim" and item.needs_action for item in items)
    history = [entry for results in stories for entry in results[-1].history]
    assert any(entry.state == "withdrawn" for entry in history)


def test_accepting_every_open_item_closes_the_case(stories):
    assert {results[-1].outcome for results in stories} == {"verified"}


def test_no_number_is_lost_or_used_twice(stories):
    for results in stories:
        before = set()
        for sent in results[::2]:
            numbers = Counter(item.number for item in sent.items)
            assert (max(numbers.values(), default=1), before - numbers.keys()) == (1, set())
            before = set(numbers)


def test_a_decision_changes_no_number(stories):
    for results in stories:
        for sent, decided in zip(results[::2], results[1::2], strict=True):
            first, second = (
                {each.key: item.number for item in result.items for each in item.subjects}
                for result in (sent, decided)
            )
            assert [key for key in first.keys() & second.keys() if first[key] != second[key]] == []


def test_the_report_names_the_same_open_items(stories, tmp_path):
    decided = [results[3] for results in stories if results[3].outcome != "verified"]
    assert len(decided) > 1
    for at, result in enumerate(decided[:2]):
        product.write_pdf(result, tmp_path / f"{at}.pdf")
        text = "".join("".join(pdf_pages(tmp_path / f"{at}.pdf")).split())
        numbers = sorted(item.number for item in result.items if item.state == "open")
        said = re.search("staysopenuntilitems?([0-9,and]+?)(is|are)settled", text)
        assert list(map(int, re.findall("[0-9]+", said[1]))) == numbers
        for item in result.items:
            assert f"{item.number}{''.join(item.title.split())[:30]}" in text
