"""The HTML report, in a real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from fuelecon_audit import write_html
from support import APPENDIX, DIESEL, cells, run

HOSTILE = "</script><img src=x onerror=\"document.title='hit'\">"


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path and not os.environ.get("CI"):
        pytest.skip("install Chromium to test the HTML report")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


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
    assert events == [report.as_uri()]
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


def test_numbers_sort_as_numbers(page):
    for _ in range(2):
        page.get_by_role("button", name="Reported").click()
    assert shown(page)[:3] == [HOSTILE, "D", "W"]


def test_the_keyboard_opens_a_worked_calculation(page):
    page.keyboard.press("Tab")
    page.keyboard.type("transposed")
    for _ in range(12):  # three lists, eight headers, then the record
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert "27.89838, rounded to 27.9" in page.inner_text(".detail")
    assert page.locator(".detail .frac").count() == 2
    page.keyboard.press("Space")
    assert page.locator(".detail").count() == 0


@pytest.mark.parametrize("width", [400, 1000, 1600])
def test_every_column_has_room_for_its_heading(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    for heading in page.locator("#checks > thead th").all():
        assert heading.bounding_box()["width"] > heading.locator("button").bounding_box()["width"]
