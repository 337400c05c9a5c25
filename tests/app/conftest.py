import subprocess
import sys

import pytest


class App:
    """The real command, in a process of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.start()

    def start(self):
        command = [sys.executable, "-m", "fuelecon_audit", "app", self.folder, "--no-browser"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        self.root = self.address.partition("/?")[0]

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


@pytest.fixture
def app(tmp_path):
    running = App(tmp_path / "cases")
    yield running
    running.kill()


@pytest.fixture
def page(browser, app):
    context, faults = browser.new_context(), []
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on(
        "request", lambda each: each.url.startswith("http://127.0.0.1:") or faults.append(each)
    )
    page = context.new_page()
    page.goto(app.address)
    yield page
    context.close()
    assert faults == []
