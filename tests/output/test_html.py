"""The HTML report, in a real Chromium."""

import re

import pytest

from browsing import assert_accessible
from firefox import printed_by_firefox
from fuelecon_audit import audit, write_html, write_json, write_pdf
from support import APPENDIX, DIESEL, EXAMPLE, cells, pdf_pages, run

HOSTILE = "</script><img src=x onerror=\"document.title='hit'\">"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    rows = [
        APPENDIX | cells("manufacturer=A reported_mpg=27.9", test_id=f"G{n}") for n in range(4997)
    ]
    rows += [
        APPENDIX | cells("test_id=W manufacturer=B reported_mpg=29.7"),
        DIESEL | cells("test_id=D manufacturer=B reported_mpg=33.9"),
        DIESEL | {"test_id": HOSTILE, "manufacturer": HOSTILE, "reported_mpg": "100"},
    ]
    path = tmp_path_factory.mktemp("html") / "report.html"
    write_html(run(*rows), path, title=HOSTILE)
    return path


@pytest.fixture(scope="module")
def shared_tab(browser):
    """Opening a tab takes longer than most of these tests."""
    tab, events = browser.new_page(), []
    tab.on("request", lambda request: events.append(request.url))
    tab.on("pageerror", events.append)
    return tab, events


@pytest.fixture
def tab(shared_tab):
    tab, events = shared_tab
    size = tab.viewport_size
    events.clear()
    yield tab, events
    tab.evaluate("localStorage.clear()")
    tab.goto("about:blank")
    tab.set_viewport_size(size)


@pytest.fixture
def page(tab, report):
    page, events = tab
    page.goto(report.as_uri())
    yield page
    assert {str(each).split("#")[0] for each in events} == {report.as_uri()}
    assert page.title() == HOSTILE
    assert page.locator("img").count() == 0


def shown(page):
    return page.locator("#checks td > button").all_text_contents()


def test_findings_come_first_and_only_a_page_is_drawn(page):
    assert shown(page)[:2] == [HOSTILE, "W"]
    assert len(shown(page)) == 100
    assert "100 of 5,000" in page.inner_text("#shown")
    page.click("#more")
    assert len(shown(page)) == 200


def test_search_and_filters(page):
    page.fill("#search", "g4996")
    assert shown(page) == ["G4996"]
    page.fill("#search", "")
    page.select_option("#manufacturer", "B")
    assert shown(page) == ["W", "D"]
    page.select_option("#fuel", "diesel")
    assert shown(page) == ["D"]
    page.select_option("#status", "discrepancy")
    assert shown(page) == []


def test_numbers_sort_as_numbers_and_a_third_click_restores_importance(page):
    orders = []
    for _ in range(3):
        page.get_by_role("button", name="Reported").click()
        orders.append(shown(page)[:3])
    assert orders[1:] == [[HOSTILE, "D", "W"], [HOSTILE, "W", "G0"]]


def test_the_keyboard_opens_a_worked_calculation(page):
    page.focus("#search")
    page.keyboard.type("digits transposed")
    for _ in range(14):  # four lists, a button, eight headers, then the record
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert "27.89838, rounded to 27.9" in page.inner_text(".detail")
    assert "divided by" in page.text_content(".detail .frac")
    page.keyboard.press("Space")
    assert page.locator(".detail").count() == 0


def test_a_match_in_a_large_audit_has_its_inputs_and_equation(page, report):
    page.goto(f"{report.as_uri()}#id=G4000&quantity=mpg")
    assert all(words in page.inner_text(".detail") for words in ("CO2 = 317", "0.429 × CO"))


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    path = tmp_path_factory.mktemp("html") / "example.html"
    write_html(audit(*EXAMPLE), path, marking="Invented")
    return path


@pytest.fixture
def small(tab, example):
    page, _ = tab
    page.goto(example.as_uri())
    return page


def open_item(page, number):
    page.locator(f"#item-{number} > .title").click()
    return page.locator(f"#item-{number}")


def is_in_view(page, selector):
    return 0 <= page.locator(selector).first.bounding_box()["y"] < page.viewport_size["height"]


def test_the_first_screen_links_to_the_finding_that_matters_most(small):
    assert is_in_view(small, "#item-1")
    open_item(small, 1)
    small.reload()
    assert "two digits being transposed" in small.inner_text("#item-1")
    assert small.locator("#item-1 form").count() == 1


def test_a_link_moves_the_reader_to_what_it_opens_each_time(small):
    for _ in range(2):
        open_item(small, 1).get_by_role("link", name="Alder 2.0 A8, city label").click()
        assert is_in_view(small, ".detail")
        assert small.evaluate("document.activeElement.textContent") == "Alder 2.0 A8"
        small.get_by_role("link", name="It is part of item 1.").click()
        assert is_in_view(small, "#item-1")
    small.click(".counts li[data-status=match] a")
    assert is_in_view(small, "#shown")


def test_sorting_keeps_the_filter(small):
    small.goto(f"{small.url}#item=1")
    before = shown(small)
    small.get_by_role("button", name="Reported").click()
    assert (len(before), sorted(shown(small))) == (3, sorted(before))


def test_the_view_survives_a_reload_and_back(small):
    small.click(".counts li[data-status=discrepancy] a")
    small.select_option("#fuel", "diesel")
    small.reload()
    assert (shown(small), small.input_value("#status")) == (["IM-301"], "discrepancy")
    assert "hide: 5" in small.inner_text("#hidden")
    small.go_back()
    assert (len(shown(small)), small.input_value("#fuel")) == (4, "")
    small.click("#clear")
    assert (len(shown(small)), small.inner_text("#hidden")) == (100, "")


@pytest.mark.parametrize("field", ["status", "fuel", "manufacturer"])
def test_every_check_is_under_some_choice_of_each_filter(small, field):
    counts = {}
    for option in small.locator(f"#{field} option").all():
        small.select_option(f"#{field}", option.get_attribute("value"))
        counts[option.get_attribute("value")] = int(small.inner_text("#shown").split()[3])
    for group in ("findings", "claims"):
        counts.pop(group, None)
    assert counts.pop("") == sum(counts.values())


def test_off_by_sorts_by_size_and_search_takes_phrases(small):
    small.get_by_role("button", name="Off by").click()
    sizes = small.locator("#checks td:nth-child(8)").all_text_contents()
    sizes = [abs(float(size.rstrip("%"))) for size in sizes if size]
    assert sizes == sorted(sizes, reverse=True)
    small.fill("#search", '"city label" carried-from-test')
    assert shown(small) == ["Alder 2.0 A8"]


@pytest.mark.parametrize("width", [390, 700, 960, 1100, 1600])
def test_nothing_runs_off_the_screen(small, width):
    small.set_viewport_size({"width": width, "height": 800})
    small.evaluate("document.querySelectorAll('details').forEach((each) => { each.open = true; })")
    small.locator("#checks td > button").first.click()
    assert small.evaluate("document.documentElement.scrollWidth") <= width
    assert small.locator("#checks td.number").first.is_visible()


def saved(page, tmp_path):
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "d.json")
    return tmp_path / "d.json"


def decide(page, number, reason):
    item = open_item(page, number)
    item.get_by_label("Accept:").check()
    item.get_by_label("Reason").fill(reason)


def test_decisions_go_round(page, tmp_path):
    decide(page, 1, "")
    page.click("#save")
    assert "Give a reason" in page.inner_text("#decided")
    decide(page, 1, "=1+1, <b>on file</b>")
    page.reload()
    row = DIESEL | {"test_id": HOSTILE, "reported_mpg": "100"}
    result = run(row, options={"dispositions": saved(page, tmp_path)})
    assert (result.exit_status, result.checks[0].disposition.reason) == (0, "=1+1, <b>on file</b>")


def test_it_says_at_once_and_beside_the_form_when_decisions_cannot_be_kept(small, tmp_path):
    small.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    decide(small, 2, "On file")
    assert "save them before you leave" in small.inner_text("#item-2 [role=alert]")
    assert audit(*EXAMPLE, dispositions=saved(small, tmp_path)).items[1].accepted


def test_a_saved_file_can_be_loaded_again_but_not_onto_other_values(browser, small, tmp_path):
    small.fill("#reviewer", "One")
    decide(small, 1, "Refiled")
    decide(small, 2, "On file")
    path = saved(small, tmp_path)
    path.write_text(path.read_text().replace('"352"', '"353"'))
    page = browser.new_page()
    page.goto(small.url)
    page.set_input_files("#load", path)
    page.get_by_text("Items loaded: 1. Decisions that were left out").wait_for()
    assert page.locator(".decided").all_inner_texts()[:2] == ["Accepted by One: Refiled", ""]
    page.set_input_files("#load", EXAMPLE[0])
    page.get_by_text("That file holds no decisions").wait_for()


def test_axe_finds_nothing_serious(small):
    open_item(small, 1)
    small.locator("#checks td > button").first.click()
    assert_accessible(small)


def test_two_tabs_keep_each_others_decisions_and_each_keeps_its_reviewer(
    browser, example, tmp_path
):
    context = browser.new_context()
    first, second = context.new_page(), context.new_page()
    for tab in (first, second):
        tab.goto(example.as_uri())
    first.fill("#reviewer", "One")
    decide(first, 2, "N/A")
    second.fill("#reviewer", "Two")
    decide(second, 1, "Line one\nLine two")
    first.get_by_text("Accepted by Two: Line one Line two").wait_for()
    result = audit(*EXAMPLE, dispositions=saved(first, tmp_path))
    made = {(c.disposition.reviewer, c.disposition.reason) for c in result.checks if c.accepted}
    assert made == {("One", "N/A"), ("Two", "Line one\nLine two")}
    write_html(result, tmp_path / "again.html")
    first.goto((tmp_path / "again.html").as_uri())
    assert first.input_value("#item-1 [name=reason-0]") == "Line one\nLine two"
    context.close()


@pytest.mark.parametrize("number", [1, 4])
def test_a_whole_problem_or_gap_is_decided_at_once(small, tmp_path, number):
    decide(small, number, "Seen")
    assert small.inner_text("#decided") == "Items decided so far: 1."
    result = audit(*EXAMPLE, dispositions=saved(small, tmp_path))
    assert [item.number for item in result.items if item.accepted] == [number]


def test_a_withdrawn_finding_and_a_claim_can_be_decided(browser, tmp_path):
    write_json(run(DIESEL | cells("test_id=GONE mpg=99")), tmp_path / "1.json")
    row = APPENDIX | cells("edition=1978 model_year=2024 mpg=")
    options = {"previous": tmp_path / "1.json"}
    write_html(run(row, options=options), tmp_path / "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    decide(page, 1, "Void")
    decide(page, 2, "On file")
    assert (
        run(row, options=options | {"dispositions": saved(page, tmp_path)}).outcome == "calculated"
    )


def test_a_test_links_to_what_it_feeds_and_back(small):
    small.locator("#checks td > button", has_text="IM-101").first.click()
    assert "Invented Motors 2024 domestic cars" in small.inner_text(".links")
    small.locator(".links a", has_text="Alder 2.0 A8").click()
    small.locator("#checks td > button").first.click()
    assert "IM-104" in small.inner_text(".links")


def test_one_reason_has_one_count(browser, tmp_path):
    # Each mpg needs all three of the fuel's properties, and each CREE only one of them.
    test = cells("fuel=gasoline hc=0.1 co=1 co2=300 reported_mpg=29.5 reported_cree=302")
    result = run(*(test | {"test_id": id} for id in "ABC"))
    write_pdf(result, tmp_path / "report.pdf")
    write_html(result, tmp_path / "report.html")
    (page := browser.new_page()).goto((tmp_path / "report.html").as_uri())
    for text in (page.inner_text("body"), " ".join(pdf_pages(tmp_path / "report.pdf"))):
        assert set(re.findall(r"\b([0-9]+) values", text)) == {"6"}


def test_leads_and_road_loads_lead_to_their_vehicles(browser, epa, tmp_path):
    lists = (epa / "11tstcar.csv", epa / "12tstcar.csv")
    write_html(audit(*lists, manufacturers="Kia"), tmp_path / "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    page.get_by_role("link", name="Kia RIO", exact=True).click()
    assert all("rio" in row.lower() for row in page.locator("#checks tbody tr").all_inner_texts())
    page.get_by_text("Trace the points of Kia").click()
    point = page.locator(".loads circle").last
    test = point.text_content().partition("): ")[0].rpartition("(")[2]
    point.click()
    assert shown(page)
    assert all(test in name for name in shown(page))
    assert_accessible(page)


def test_a_listed_electric_test_has_its_fuel_make_and_model(browser, epa, tmp_path):
    write_html(audit(epa / "24tstcar.xlsx", manufacturers="TSL"), tmp_path / "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    page.select_option("#fuel", "electricity")
    assert "Model" in page.inner_text("#checks tbody tr")


@pytest.fixture(scope="module")
def long_report(tmp_path_factory):
    """It has 70 problems, each of another manufacturer, so that none is joined to another."""
    rows = [DIESEL | cells(f"test_id=T{n} manufacturer=M{n} reported_mpg=40") for n in range(70)]
    path = tmp_path_factory.mktemp("html") / "long.html"
    write_html(run(*rows), path, marking="Business secret")
    return path


def assert_is_printed_whole(path):
    pages = pdf_pages(path)
    assert 1 < len(pages) < 6
    assert [page.count("Business secret") for page in pages] == [1] * len(pages)
    text = " ".join(pages)
    assert [n for n in range(70) if f"T{n}: " not in text] == []
    assert [words for words in ("Clear filters", "Not decided yet") if words in text] == []
    return text


def test_a_print_holds_every_item_and_decision_and_no_more(browser, long_report, tmp_path):
    page = browser.new_page()
    page.goto(f"{long_report.as_uri()}#item-60")
    decide(page, 60, "Seen on site")
    page.fill("#search", "T1")
    page.pdf(path=tmp_path / "printed.pdf", format="Letter")
    assert "Accepted: Seen on site" in assert_is_printed_whole(tmp_path / "printed.pdf")


def test_firefox_prints_the_marking_on_every_page_too(long_report, tmp_path):
    (tmp_path / "printed.pdf").write_bytes(printed_by_firefox(long_report, tmp_path / "profile"))
    assert_is_printed_whole(tmp_path / "printed.pdf")
