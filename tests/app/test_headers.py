"""The Headers page: what it shows of a laboratory's files, what it keeps, and what it recalls."""

import io
import json

import lxml.html
import pytest

from browsing import assert_accessible, sees
from fuelecon_audit import audit
from fuelecon_audit._app import headers
from fuelecon_audit._store.cases import CaseFolder
from laboratories import EXPORTS, OF_CO2, RIGHT, USUAL, table, verdicts
from support import DIESEL, workbook
from tabs import AppInProcess, RefusedError, Tab, journal_of

SORTED_OUT = {"A": "match", "B": "discrepancy"}
OURS = f"test_id,fuel,hc,co,co2,mpg\nA,diesel,0,0,300,{RIGHT}\n"
EPAS = (
    "Model Year,Vehicle Manufacturer Name,Test Number,Test Fuel Type Cd,Test Fuel Type Description,"
    "THC (g/mi),CO (g/mi),CO2 (g/mi),RND_ADJ_FE,FE_UNIT\n"
    f"2024,Acme,E,19,Federal Cert Diesel 7-15 PPM Sulfur,0,0,300,{RIGHT},MPG\n"
)


@pytest.fixture
def local(tmp_path):
    return AppInProcess(tmp_path / "cases")


def uploads(*contents):
    data = [each.encode() if isinstance(each, str) else each for each in contents]
    return [
        (io.BytesIO(each), f"lab{n}.{'xlsx' if each.startswith(b'PK') else 'csv'}")
        for n, each in enumerate(data)
    ]


def start(app, *contents):
    address = Tab(app).work("/cases", files=uploads(*contents))
    return Tab(app, "Ada", address.split("/")[2])


def choose(tab, columns, units=None):
    units = [(units or {}).get(header, "") for header in columns]
    form = {"header": list(columns), "column": list(columns.values()), "unit": units}
    follow(tab, tab.work(tab.at("headers"), **form))


def follow(tab, address):
    """Files that wait for their headers move into a case's folder once they can be audited."""
    name = address.split("/")[2]
    tab.address, tab.folder = f"/cases/{name}/", tab.app.folder / name


def shown(tab):
    return lxml.html.fromstring(tab.app.ask("GET", f"{tab.address}headers").decode())


def words(tab):
    return " ".join(shown(tab).xpath("//main//text()[not(parent::script or parent::style)]"))


def offered(tab):
    """Return each header, with what the script is told of its column and its unit."""
    return {
        row.xpath("input/@value")[0]: {each.name: each.attrib for each in row.xpath(".//select")}
        for row in shown(tab).xpath("//fieldset[@data-key]")
    }


def recalled(tab):
    entries = (each["content"] for each in journal_of(tab.folder) if each["kind"] == "headers")
    return {row[0]: row[1:] for each in entries if each.get("recalled") for row in each["chosen"]}


@pytest.mark.parametrize("name", EXPORTS)
def test_each_export_is_offered_read_and_remembered(local, name):
    text, columns = EXPORTS[name]
    tab = start(local, text)
    before = offered(tab)
    assert before.keys() >= columns.keys()
    assert {each["column"]["data-chosen"] for each in before.values()} == {""}
    (co2,) = (header for header, column in columns.items() if column == "co2")
    assert before[co2]["unit"]["data-stated"] == "g/km"
    assert headers.can_be_mapped(CaseFolder(tab.folder))

    choose(tab, columns)
    assert verdicts(audit(tab.folder)) == SORTED_OUT
    assert offered(tab).keys() == before.keys()
    assert not headers.can_be_mapped(CaseFolder(tab.folder))
    submitted = tab.folder / "round-1" / "submitted"
    assert verdicts(audit(*submitted.iterdir(), columns=tab.folder / "columns.csv")) == SORTED_OUT
    assert verdicts(audit(start(local, text).folder)) == SORTED_OUT


def test_a_workbook_with_merged_groups(local):
    rows = [["Fuel", "Diesel"], ["Lauf", "Abgas (g/km)", "", "", "Ist"], ["", "THC", "CO", "Gas"]]
    tab = start(local, workbook(("Rolle 2", [*rows, ["A", 0, 0, 186.4, float(RIGHT)]])))
    assert offered(tab)["Fuel"]["column"]["data-likely"].split()[0] == "fuel"
    assert shown(tab).xpath("//td[@class='head']/b/text()")[:2] == ["Lauf", "Abgas (g/km)"]
    choose(tab, {"Fuel": "fuel", "Lauf": "test_id", "Gas": "co2", "Ist": "reported_mpg"})
    assert verdicts(audit(tab.folder)) == {"A": "match"}


def test_a_blank_unit_stays_blank_when_another_choice_is_saved(local):
    tab = start(local, table("Abgas (g/km)"))
    choose(tab, {"Abgas (g/km)": "co2"})
    choose(tab, USUAL)
    assert "Abgas (g/km),co2,\n" in (tab.folder / "columns.csv").read_text("utf-8")


def test_it_says_what_is_lacking_and_what_is_likely(local):
    tab = start(local, table())
    assert "still lacks the test's ID, the fuel and a reported value" in words(tab)
    likely = {name: each["column"]["data-likely"].split() for name, each in offered(tab).items()}
    assert (likely["Lauf"][0], likely["Sprit"][0]) == ("test_id", "fuel")
    assert "reported_mpg" in likely["Ist"]
    choose(tab, OF_CO2)
    assert "still lacks" not in words(tab)


def test_every_option_has_a_title_of_its_own(local):
    tables = json.loads(shown(start(local, OURS)).get_element_by_id("column-options").text)
    titles = [title for _, columns in tables for _, title, *_ in columns]
    assert "Reported fuel economy" in titles
    assert [each for each in titles if "_" in each or titles.count(each) > 1] == []


def test_a_recognized_sheet_is_folded_and_epas_is_only_named(local):
    tab = start(local, OURS.replace("co2", "CO2 (g/mi)"), EPAS)
    assert [each.get("open") for each in shown(tab).xpath("//details[@class='sheet']")] == [None]
    assert "one of EPA's published files" in words(tab)
    assert "RND_ADJ_FE" not in offered(tab)
    assert not headers.can_be_mapped(CaseFolder(tab.folder))
    choose(tab, {"CO2 (g/mi)": "ignore"})
    assert verdicts(audit(tab.folder)) == {"A": "not_checked", "E": "match"}


def test_the_reviewers_own_files_are_shown(local):
    tab = start(local, OURS)
    ours = "test_id,confirms,fuel,hc,co,co2,Zelle\nC,A,diesel,0,0,300,4\n"
    tab.work(f"{tab.address}confirmatory", files=uploads(ours))
    assert "Zelle" in offered(tab)


def test_our_own_workbooks_need_no_choice(local):
    marked = start(local, OURS).download("marked.xlsx")
    for contents in ((local.ask("GET", "/blank.xlsx"), OURS), (marked,)):
        tab = start(local, *contents)
        assert shown(tab).xpath("//details[@class='sheet'][@open]//h2/text()") == []
        assert not headers.can_be_mapped(CaseFolder(tab.folder))


def test_documents_are_written_of_a_fuel_that_is_named_once(local):
    text, columns = EXPORTS["fuel in one cell"]
    choose(tab := start(local, text), columns)
    assert verdicts(audit(start(local, tab.download("marked.xlsx")).folder)) == SORTED_OUT


def test_two_tabs_keep_each_others_choices(local):
    tab = start(local, OURS.replace("mpg", "Ist,Zelle").replace(RIGHT, f"{RIGHT},4"))
    other = Tab(local, "Bo", tab.folder.name).open()
    choose(tab, {"Ist": "reported_mpg"})
    choose(other, {"Zelle": "ignore"})
    chosen = {name: each["column"]["data-chosen"] for name, each in offered(tab).items()}
    assert (chosen["Ist"], chosen["Zelle"]) == ("reported_mpg", "ignore")


def test_a_choice_that_cannot_be_read_is_refused(local):
    with pytest.raises(RefusedError, match="cannot be converted"):
        choose(start(local, table()), OF_CO2, {"Kohlendioxid": "km"})


@pytest.mark.parametrize(
    "filler", ["x", "<\"'&>" * 30, "\U000e0001" * 150], ids=["plain", "markup", "unprintable"]
)
def test_the_page_stays_small_and_users_text_stays_text(local, filler):
    header = [f"h<i>{n}{filler}" for n in range(300)]
    rows = [header, *([f"v{n}{filler}", 1.5] * 150 for n in range(8))]
    tab = start(local, "".join("\t".join(map(str, row)) + "\n" for row in rows))
    assert len(local.ask("GET", f"{tab.address}headers")) < 300_000
    assert "This is page 1 of" in words(tab)
    assert shown(tab).xpath("//i") == []


def test_only_this_cases_headers_are_recalled(local):
    first = start(local, table(value=300), OURS.replace("mpg", "Geheim"))
    choose(first, OF_CO2 | {"Geheim": "reported_mpg"})
    second = start(local, table(value=300))
    assert recalled(second).keys() == OF_CO2.keys()
    assert "Geheim" not in json.dumps(journal_of(second.folder))
    assert "4 choices were remembered" in words(second)
    choose(second, {"Ist": "ignore"})
    assert "3 choices were remembered" in words(second)


def test_the_latest_choice_is_recalled_and_a_damaged_case_is_passed_over(local):
    for column in ("reported_cree", "reported_mpg", "ignore"):
        choose(last := start(local, table()), OF_CO2 | {"Ist": column})
    (last.folder / "journal.sqlite").write_bytes(b"damaged")
    assert recalled(start(local, table()))["Ist"] == ["reported_mpg", ""]


def test_a_reassignment_is_not_recalled_for_another_header_row(local):
    text, columns = EXPORTS["reassigned"]
    choose(start(local, text), columns)
    other = start(local, OURS)
    assert (recalled(other), verdicts(audit(other.folder))) == ({}, {"A": "match"})
    assert "CO2" not in recalled(start(local, text, OURS))


@pytest.mark.parametrize(
    "stating",
    [
        {"below": ",,g/mi,g/mi,g/mi,mpg\n", "value": 300},
        {"above": "In g/mi\n", "value": 300},
        {"value": "300 g/mi"},
    ],
)
def test_a_remembered_unit_gives_way_to_the_files(local, stating):
    choose(start(local, table()), OF_CO2, {"Kohlendioxid": "g/km"})
    assert verdicts(audit(start(local, table()).folder)) == SORTED_OUT
    assert verdicts(audit(start(local, table(**stating)).folder)) == SORTED_OUT


def test_no_file_is_read_for_recall_when_no_case_has_a_mapping(local, monkeypatch):
    start(local, OURS)
    monkeypatch.delattr(headers, "survey")
    assert recalled(start(local, OURS)) == {}


def field(page, header, name):
    return page.locator(f'fieldset:has(input[value="{header}"]) [name={name}]')


def test_in_a_browser_the_files_unit_is_the_default(page, app):
    text, columns = EXPORTS["fuel in one cell"]
    tab = start(app, text)
    page.goto(f"{app.root}{tab.address}headers")
    likely = field(page, "Lauf", "column").locator("optgroup").first
    assert (likely.get_attribute("label"), likely.locator("option").first.text_content()) == (
        "Likely",
        "Test ID",
    )
    assert field(page, "Lauf", "column").input_value() == ""
    for header, column in columns.items():
        field(page, header, "column").select_option(column)
    chosen = [
        field(page, each, "unit").locator(":checked").text_content()
        for each in ("Kohlendioxid (g/km)", "Ist")
    ]
    assert chosen == ["As the file says: g/km", "The file states none: mpg is assumed"]
    assert_accessible(page)
    with page.expect_navigation():
        page.get_by_role("button", name="Save and audit again").click()
    follow(tab, page.url.removeprefix(app.root))
    assert verdicts(audit(tab.folder)) == SORTED_OUT
    assert "Kohlendioxid (g/km),co2,\n" in (tab.folder / "columns.csv").read_text("utf-8")


def test_in_a_browser_a_choice_reaches_the_same_header_in_a_closed_table(page, app):
    tab = Tab(app).start(
        {"tests": [DIESEL], "fuel_batches": [{"fuel_batch": "B", "fuel": "diesel"}]}
    )
    page.goto(f"{app.root}{tab.address}headers")
    first, second = page.locator(".sheet summary").all()
    lists = page.locator("[data-key=fuel] [name=column]")
    assert page.locator("option").count() == 0
    first.click()
    lists.first.select_option("ignore")
    second.click()
    assert [each.input_value() for each in lists.all()] == ["ignore", "ignore"]


def test_in_a_browser_a_recognized_column_is_given_a_unit(page, app):
    tab = start(app, OURS.replace("300", "186.4").replace("hc", "hc (g/mi)"))
    page.goto(f"{app.root}{tab.address}headers")
    page.locator(".sheet summary").click()
    field(page, "hc (g/mi)", "unit").select_option("g/km")
    sees(page, "The file says g/mi, but its numbers will be read as g/km.")
    field(page, "hc (g/mi)", "unit").select_option("")
    field(page, "co2", "unit").select_option("g/km")
    assert_accessible(page)
    with page.expect_navigation():
        page.get_by_role("button", name="Save and audit again").click()
    assert verdicts(audit(tab.folder)) == {"A": "match"}
    assert audit(tab.folder).context.options.columns == {"co2": "co2 (g/km)"}
