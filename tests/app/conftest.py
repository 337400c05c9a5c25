import pytest

from tabs import AppInThread


@pytest.fixture
def app(request, tmp_path):
    running = getattr(request, "param", AppInThread)(tmp_path / "cases")
    yield running
    running.kill()


@pytest.fixture
def page(browser, app):
    context, faults = browser.new_context(), []
    context.set_default_timeout(30_000)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on(
        "request", lambda each: each.url.startswith("http://127.0.0.1:") or faults.append(each)
    )
    page = context.new_page()
    page.goto(app.address)
    yield page
    context.close()
    assert faults == []
