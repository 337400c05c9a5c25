"""The HTML report, in a real Chromium."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from fuelecon_audit import audit, write_html, write_json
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


@pytest.fixture
def page(browser, report):
    page = browser.new_page()
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", events.append)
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
def small(browser, example):
    page = browser.new_page()
    page.goto(example.as_uri())
    yield page
    page.close()


def test_the_first_screen_links_to_the_finding_that_matters_most(small):
    link = small.locator(".leading a").first
    assert link.bounding_box()["y"] < 400
    link.click()
    assert "IM-101" in small.url
    small.reload()
    assert "two digits being transposed" in small.inner_text(".detail")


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
    for group in ("findings", "claims", "undecided", "accepted", "decided"):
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
    small.locator(".leading a").first.click()
    assert small.evaluate("document.documentElement.scrollWidth") <= width
    assert small.locator("#checks td.number").first.is_visible()


def test_a_printed_page_has_its_numbers(small, tmp_path):
    small.pdf(path=tmp_path / "printed.pdf", format="Letter")
    assert "28.6 mpg 26.8 mpg 6.72%" in " ".join(pdf_pages(tmp_path / "printed.pdf"))


def test_decisions_go_round(page, tmp_path):
    page.locator("#checks td > button").first.click()
    page.select_option(".detail [name=decision]", "accepted")
    page.click("#save")
    assert "Give a reason" in page.inner_text("#decided")
    page.fill(".detail [name=reason]", "=1+1, <b>on file</b>")
    page.reload()
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "d.json")
    row = DIESEL | {"test_id": HOSTILE, "reported_mpg": "100"}
    result = run(row, options={"dispositions": tmp_path / "d.json"})
    assert (result.exit_status, result.checks[0].disposition.reason) == (0, "=1+1, <b>on file</b>")


def test_it_warns_when_decisions_cannot_be_kept(small):
    small.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    small.locator(".leading a").first.click()
    small.select_option(".detail [name=decision]", "pending")
    assert "save them before you leave" in small.inner_text("#decided")


@pytest.mark.parametrize("width", [390, 1280])
def test_axe_finds_nothing_serious(small, width):
    small.set_viewport_size({"width": width, "height": 800})
    small.locator(".leading a").first.click()
    found = Axe().run(small).response["violations"]
    assert [
        (v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")
    ] == []


def saved(page, tmp_path):
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "d.json")
    return tmp_path / "d.json"


def decide(page, view, reason):
    page.evaluate("(view) => { location.hash = view; }", view)
    page.select_option(".detail [name=decision]", "accepted")
    page.fill(".detail [name=reason]", reason)


def test_two_tabs_keep_each_others_decisions_and_each_keeps_its_reviewer(
    browser, example, tmp_path
):
    context = browser.new_context()
    first, second = context.new_page(), context.new_page()
    for tab in (first, second):
        tab.goto(example.as_uri())
    first.fill("#reviewer", "One")
    decide(first, "id=IM-301&quantity=cree", "N/A")
    second.fill("#reviewer", "Two")
    decide(second, "id=IM-101&quantity=mpg", "Line one\nLine two")
    first.get_by_text("Items decided so far: 2").wait_for()
    first.select_option("#status", "accepted")
    # The label and the fleet are part of IM-101's problem.
    whole = ["IM-101", "Alder 2.0 A8", "Invented Motors 2024 domestic cars"]
    assert shown(first) == [*whole, "IM-301"]
    result = audit(*EXAMPLE, dispositions=saved(first, tmp_path))
    made = {(c.disposition.reviewer, c.disposition.reason) for c in result.checks if c.accepted}
    assert made == {("One", "N/A"), ("Two", "Line one\nLine two")}
    write_html(result, tmp_path / "again.html")
    first.goto((tmp_path / "again.html").as_uri() + "#id=IM-101&quantity=mpg")
    assert first.input_value(".detail [name=reason]") == "Line one\nLine two"
    context.close()


def test_a_whole_problem_is_decided_at_once(small, tmp_path):
    small.locator(".leading a").first.click()
    assert small.inner_text(".detail legend") == "Decide item 1, with all 3 of its findings"
    small.select_option(".detail [name=decision]", "accepted")
    small.fill(".detail [name=reason]", "Refiled")
    assert small.inner_text("[data-item='1'] .progress") == "accepted"
    assert small.inner_text("#decided") == "Items decided so far: 1."
    result = audit(*EXAMPLE, dispositions=saved(small, tmp_path))
    assert [problem.accepted for problem in result.problems] == [False, False, True]


def test_the_values_of_a_gap_are_decided_at_once(small, tmp_path):
    small.locator(".gaps a").first.click()
    small.select_option("#together [name=decision]", "accepted")
    small.fill("#together [name=reason]", "The analysis was seen")
    small.get_by_role("button", name="Apply to all").click()
    assert small.inner_text("[data-item='4'] .progress") == "accepted"
    result = audit(*EXAMPLE, dispositions=saved(small, tmp_path))
    assert [item.number for item in result.items if item.accepted] == [4]


def test_a_withdrawn_finding_and_a_claim_can_be_decided(browser, tmp_path):
    write_json(run(DIESEL | cells("test_id=GONE mpg=99")), tmp_path / "1.json")
    row = APPENDIX | cells("edition=1978 model_year=2024 mpg=")
    options = {"previous": tmp_path / "1.json"}
    write_html(run(row, options=options), tmp_path / "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    decide(page, "id=GONE&quantity=mpg", "Void")
    decide(page, "id=T&quantity=edition", "On file")
    assert (
        run(row, options=options | {"dispositions": saved(page, tmp_path)}).outcome == "calculated"
    )


def test_a_test_links_to_what_it_feeds_and_back(small):
    small.locator(".leading a").first.click()
    assert "Invented Motors 2024 domestic cars" in small.inner_text(".links")
    small.locator(".links a", has_text="Alder 2.0 A8").click()
    small.locator("#checks td > button").first.click()
    assert "IM-104" in small.inner_text(".links")


def test_a_listed_electric_test_has_its_fuel_make_and_model(browser, epa, tmp_path):
    write_html(audit(epa / "24tstcar.xlsx", manufacturers="TSL"), tmp_path / "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    page.select_option("#fuel", "electricity")
    assert "Model" in page.inner_text("#checks tbody tr")


def test_the_marking_is_on_every_printed_page(small, tmp_path):
    small.pdf(path=tmp_path / "printed.pdf", format="Letter")
    pages = pdf_pages(tmp_path / "printed.pdf")
    assert pages[1:]
    assert all(page.startswith("Invented") or page.endswith("Invented") for page in pages)
