"""The app, in this process or its own, and a tab that asks it what a page's script would."""

import html
import http.client
import io
import json
import re
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from urllib.parse import quote, urlsplit

from werkzeug.test import EnvironBuilder

from fuelecon_audit._app.routes import create_app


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

    def ask(self, method, path, **more):
        address = urlsplit(self.address)
        request = EnvironBuilder(method=method, base_url=self.root, **more).get_request()
        with closing(http.client.HTTPConnection(address.netloc)) as connection:
            body, headers = request.get_data(), dict(request.headers)
            connection.request(method, f"{path}?{address.query}", body, headers)
            return connection.getresponse().read()


class AppInProcess:
    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        self.folder, self._app = folder, create_app(folder, "t")

    def ask(self, method, path, **more):
        client = self._app.test_client()
        return client.open(f"{path}?token=t", "http://127.0.0.1:1", method=method, **more).data


class RefusedError(Exception):
    """The app said that it did not do it."""


class Tab:
    def __init__(self, app, who="", name="case-001"):
        self.app, self.who, self.address = app, who, f"/cases/{name}/"
        self.folder, self._shown = app.folder / name, {}

    def ask(self, method, path, **more):
        headers = {"Accept": "application/json", "Reviewer": quote(self.who), **self._shown}
        answer = json.loads(self.app.ask(method, path, headers=headers, **more))
        if "error" in answer:
            raise RefusedError(answer["error"])
        return answer

    def work(self, path, **form):
        job = self.ask("POST", path, data=form)["job"]
        while "go" not in (state := self.ask("GET", job)):
            time.sleep(0.01)
        return state["go"]

    def open(self):
        self._shown = {}
        self.work(f"{self.address}audit")
        self.page = self.app.ask("GET", self.address).decode()
        id, seen = re.search(r'data-case="(\w*)" data-seen="([0-9]+)"', self.page).groups()
        self._shown = {"Case-Id": id, "Case-Seen": seen}
        self.round = int(re.search(r'"kicker">Round ([0-9]+)', self.page)[1])
        return self

    def check(self, id, quantity="mpg"):
        """Return it as the page shows it."""
        data = json.loads(re.search(r'id="rows"[^>]*>(.*?)</script>', self.page)[1])
        rows = ([data["texts"][at] for at in row] for row in data["rows"])
        checks = (dict(zip(data["fields"], row, strict=True)) for row in rows)
        own = [each for each in checks if (each["id"], each["quantity"]) == (id, quantity)]
        return own[-1]  # a finding that went away uncorrected has a row after its value's

    def start(self, tables):
        self._shown = {}
        self.address = self.work("/cases", files=_upload(tables))
        self.folder = self.app.folder / self.address.split("/")[2]
        return self.open()

    def add_round(self, tables):
        """The tables are sent whole, so a record that they lack is withdrawn."""
        draft = self.work(f"{self.address}rounds", files=_upload(tables))
        preview = self.app.ask("GET", draft).decode()
        answers = dict.fromkeys(re.findall(r'name="(missing-[0-9]+)"', preview), "withdrawn")
        if not (headers := re.search(r'name="headers" value="(\w+)"', preview)):
            raise RefusedError(preview)
        self.work(draft, headers=headers[1], belongs="on", **answers)
        return self.open()

    def confirm(self, tables):
        self.work(f"{self.address}confirmatory", files=_upload(tables))
        return self.open()

    def take_back(self):
        self.work(f"{self.address}rounds/{self.round}/set-aside")
        return self.open()

    def decide(self, id, quantity="mpg", **parts):
        change = {"check": self.check(id, quantity), "parts": parts}
        self.ask("POST", f"{self.address}rounds/{self.round}/decisions", json=[change])

    def details(self, **typed):
        self.work(f"{self.address}details", **typed)

    def download(self, document):
        return self.app.ask("GET", self.work(f"{self.address}documents/{document}"))

    def listing(self):
        return html.unescape(self.app.ask("GET", "/").decode())


def _upload(tables):
    return [(io.BytesIO(json.dumps(tables).encode()), "submission.json")]


def journal_of(folder):
    """Return its entries as any program would read them."""
    with closing(sqlite3.connect(folder / "journal.sqlite", timeout=30)) as connection:
        connection.row_factory = sqlite3.Row
        rows = connection.execute("SELECT * FROM entries ORDER BY number").fetchall()
    return [dict(row) | {"content": json.loads(row["content"])} for row in rows]
