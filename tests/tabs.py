"""The app, in this process or its own, and a tab that asks it what a page's script would."""

import http.client
import io
import json
import re
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing
from urllib.parse import quote, urlencode, urlsplit

import pytest
from lxml import html
from werkzeug.serving import make_server
from werkzeug.test import EnvironBuilder

from fuelecon_audit._app.routes import create_app


class _Listening:
    def __init__(self, folder):
        self.folder = folder
        self.start()

    @property
    def root(self):
        return self.address.partition("/?")[0]

    def ask(self, method, path, **more):
        address = urlsplit(self.address)
        request = EnvironBuilder(method=method, base_url=self.root, **more).get_request()
        with closing(http.client.HTTPConnection(address.netloc)) as connection:
            body, headers = request.get_data(), dict(request.headers)
            connection.request(method, _with(path, address.query), body, headers)
            return connection.getresponse().read()


class App(_Listening):
    """The real command, in a process of its own."""

    def start(self):
        command = [sys.executable, "-m", "fuelecon_audit", "app", self.folder, "--no-browser"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


class AppInThread(_Listening):
    """For a browser. It shares our imports and compiled templates, so it starts at once."""

    def start(self):
        self.folder.mkdir(exist_ok=True)
        self._server = make_server("127.0.0.1", 0, create_app(self.folder, "t"), threaded=True)
        self.address = f"http://127.0.0.1:{self._server.port}/?token=t"
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def kill(self):
        self._server.shutdown()


in_its_own_process = pytest.mark.parametrize("app", [App], indirect=True, ids=["command"])
"""For a test of the `app` fixture that is about the command, or that stops it."""


class AppInProcess:
    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        self.folder, self._app = folder, create_app(folder, "t")

    def ask(self, method, path, **more):
        client = self._app.test_client()
        return client.open(_with(path, "token=t"), "http://127.0.0.1:1", method=method, **more).data


def _with(path, query):
    return f"{path}{'&' if '?' in path else '?'}{query}"


class RefusedError(Exception):
    """The app said that it did not do it."""


class Tab:
    """`of` is the manufacturer that it has chosen."""

    def __init__(self, app, who="", name="case-001", of=""):
        self.app, self.who, self.address, self.of = app, who, f"/cases/{name}/", of
        self.folder, self._shown = app.folder / name, {}

    def at(self, view="", **query):
        asked = urlencode({name: text for name, text in {"of": self.of, **query}.items() if text})
        return f"{self.address}{view}?{asked}".removesuffix("?")

    def ask(self, method, path, **more):
        headers = {"Accept": "application/json", "Reviewer": quote(self.who), **self._shown}
        answer = json.loads(self.app.ask(method, path, headers=headers, **more))
        if "error" in answer:
            raise RefusedError(answer["error"])
        return answer

    def work(self, path, **form):
        """Return where the page goes next."""
        state = self.ask("POST", path, data=form)
        job = state.get("job")
        while job and "go" not in (state := self.ask("GET", job)):
            time.sleep(0.04)
        return state["go"]

    def view(self, view="", **query):
        return html.fromstring(self.app.ask("GET", self.at(view, **query)).decode() or "<p></p>")

    def text(self, view="", **query):
        """Return what a reader sees there."""
        return words_in(self.view(view, **query))

    def open(self):
        self._shown = {}
        self.work(self.at("audit"))
        self.page = self.app.ask("GET", self.at()).decode()
        id, seen = re.search(r'data-case="(\w*)" data-seen="([0-9]+)"', self.page).groups()
        self._shown = {"Case-Id": id, "Case-Seen": seen}
        self.round = int(re.search(r'"kicker">Round ([0-9]+)', self.page)[1])
        return self

    def start(self, tables):
        self._shown = {}
        self.address = self.work("/cases", files=_upload(tables))
        self.folder = self.app.folder / self.address.split("/")[2]
        return self.open()

    def add_round(self, tables):
        """The tables are sent whole, so a record that they lack is withdrawn."""
        draft = self.work(self.at("rounds"), files=_upload(tables))
        preview = self.app.ask("GET", draft).decode()
        answers = dict.fromkeys(re.findall(r'name="(missing-[0-9]+)"', preview), "withdrawn")
        if not (headers := re.search(r'name="headers" value="(\w+)"', preview)):
            raise RefusedError(preview)
        self.work(draft, headers=headers[1], belongs="on", **answers)
        return self.open()

    def confirm(self, tables):
        self.work(self.at("confirmatory"), files=_upload(tables))
        return self.open()

    def take_back(self):
        self.work(self.at(f"rounds/{self.round}/set-aside"))
        return self.open()

    def item_of(self, id, quantity="mpg"):
        links = self.view("value", id=id, quantity=quantity).xpath("//main//a/@href")
        if not (found := re.search(r"/items/([0-9]+)", " ".join(links))):
            raise RefusedError(f"{id} is part of no item")
        return int(found[1])

    def form(self, number):
        """Return the address and the fields of an item's form, and the tests that it asks about."""
        forms = self.view(f"items/{number}").xpath("//form[@data-guarded]")
        if not forms:
            raise RefusedError(f"Item {number} has no form")
        tests = [each.removeprefix("Test ") for each in forms[0].xpath(".//legend/text()")]
        # lxml takes a blank value for none, where a browser sends it.
        blank = dict.fromkeys(forms[0].xpath(".//input[@checked][@value='']/@name"), "")
        return forms[0].action, dict(forms[0].form_values()) | blank, tests

    def submit(self, form, test=None, **parts):
        address, fields, tests = form
        at = tests.index(test) if test in tests else 0
        typed = {part if part == "response" else f"{part}-{at}": t for part, t in parts.items()}
        return self.work(address, **fields | typed)

    def decide(self, id, quantity="mpg", **parts):
        """Decide the item of this value, or the item with this number."""
        number = id if isinstance(id, int) else self.item_of(id, quantity)
        return self.submit(self.form(number), id, **parts)

    def details(self, **typed):
        self.work(self.at("details"), **typed)

    def download(self, document, **typed):
        return self.app.ask("GET", self.work(self.at(f"documents/{document}"), **typed))

    def press(self, words, view=""):
        (form,) = self.view(view).xpath(f"//form[button[.='{words}']]")
        return self.work(form.action, **dict(form.form_values()))

    def listing(self, path="/"):
        """Return the list of cases, once it has worked out every outcome."""
        while "being worked out" in (page := self.app.ask("GET", path).decode()):
            time.sleep(0.04)
        return html.fromstring(page)


def words_in(page):
    texts = page.xpath("//body//text()[not(ancestor::script or ancestor::style)]")
    return " ".join("".join(texts).split())


def _upload(tables):
    return [(io.BytesIO(json.dumps(tables).encode()), "submission.json")]


def journal_of(folder):
    """Return its entries as any program would read them."""
    with closing(sqlite3.connect(folder / "journal.sqlite", timeout=30)) as connection:
        connection.row_factory = sqlite3.Row
        rows = connection.execute("SELECT * FROM entries ORDER BY number").fetchall()
    return [dict(row) | {"content": json.loads(row["content"])} for row in rows]
