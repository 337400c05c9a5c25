"""What the tests in a real browser share."""

import docx
from axe_playwright_python.sync_playwright import Axe


def sees(page, words):
    page.get_by_text(words).locator("visible=true").first.wait_for()


def assert_accessible(page):
    for width in (390, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    found = Axe().run(page).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button, exact=True).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def text_of(path):
    return " ".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def go_to(page, view):
    """Open one of the case's views."""
    page.get_by_label("This case").get_by_role("link", name=view, exact=True).click()
    page.locator(f"[aria-current=page]:text-is('{view}')").wait_for()


def sign(page, name):
    """Give the name that the app asks for before the first decision."""
    page.get_by_role("textbox", name="Your name").fill(name)
    page.keyboard.press("Enter")
