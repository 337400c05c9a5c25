"""The list of cases, and what is done to a case as a whole: from starting it to closing it."""

from __future__ import annotations

import io
from collections.abc import Sequence

from flask import Flask, Response, abort, jsonify, request

from .._output.capped import Paged
from .._store.journal import Kind
from .._words.outcome import closure
from ..errors import InputError
from . import confirmatory, details
from .audited_case import Digests
from .case_store import discard, example, is_draft
from .jobs import Say
from .links import CaseLinks, links_of
from .listing import Listing
from .recalled_headers import recall
from .uploads import Upload
from .visits import Visit, asked_page, uploads
from .workspace import Workspace, show

_STATUSES = {
    "reopen": {"closed": False},
    "archive": {"archived": True},
    "restore": {"archived": False},
}


class CasePages:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._listing = workspace, Listing(workspace.casework)

    def register(self, app: Flask) -> None:
        case = "/cases/<name>/"
        app.get("/")(self.cases)
        app.post("/cases")(self.start)
        app.post("/example")(self.start_example)
        app.post(f"{case}discard")(self.discard)
        app.post(f"{case}audit")(self.audit)
        app.post(f"{case}close")(self.close)
        app.post(f"{case}<any({', '.join(_STATUSES)}):change>")(self.change_status)
        app.route(f"{case}details", methods=["GET", "POST"])(self.details)
        app.route(f"{case}confirmatory", methods=["GET", "POST"])(self.confirmatory)

    def cases(self) -> str:
        store, archived = self._workspace.store, "archived" in request.args
        listed = self._listing.of(store.cases())
        shown = [each for each in listed if (each.turn.name == "archived") == archived]
        return show(
            "cases",
            page=Paged(shown, 50, asked_page()),
            archived=archived,
            others=len(listed) - len(shown),
            folder=store.folder,
            links=CaseLinks,
        )

    def start(self) -> Response:
        return self._start(request.form.get("name", ""), uploads())

    def start_example(self) -> Response:
        return self._start("An invented example", [Upload("example.json", io.BytesIO(example()))])

    def _start(self, title: str, files: Sequence[Upload]) -> Response:
        workspace, visit = self._workspace, Visit.of_request()
        draft = workspace.store.draft(title, files, visit)

        def work(say: Say) -> str:
            try:
                recall(draft, workspace.store.cases(), visit)
                return workspace.audited_address(CaseLinks(draft), say)
            except Exception:
                discard(draft)
                raise

        return workspace.begin(work)

    def discard(self, name: str) -> Response:
        draft = self._workspace.find(name)
        if not is_draft(draft):
            abort(404)
        discard(draft)
        return jsonify(go="/", said="No case was started.")

    def audit(self, name: str) -> Response:
        return self._workspace.audit(self._workspace.find(name))

    def close(self, name: str) -> Response:
        """It is the whole case that is closed, whichever manufacturer the tab shows."""
        case, visit = self._workspace.find(name), Visit.of_request()

        def work(say: Say) -> str:
            audited = self._workspace.casework.audit(case, "", say)
            if audited.open_for:
                raise InputError(closure(audited.result) if audited.result else audited.refusal)
            with case.reviewing() as (state, journal):
                if Digests.of(case.arguments()) != audited.digests:
                    raise InputError("The case changed meanwhile. Reload the page.")
                journal.add(Kind.STATUS, visit.who, state.rounds[-1].number, {"closed": True})
            return CaseLinks(case).view()

        return self._workspace.begin(work)

    def change_status(self, name: str, change: str) -> Response:
        case = self._workspace.find(name)
        with case.writing() as (state, journal):
            who = Visit.of_request().who
            journal.add(Kind.STATUS, who, state.rounds[-1].number, _STATUSES[change])
        if change == "archive":
            return jsonify(go="/", said="The case is archived.")
        return jsonify(go=links_of(case).view())

    def details(self, name: str) -> Response | str:
        case = self._workspace.find(name)
        if request.method == "GET":
            return self._workspace.show("details", case, fields=details.DETAILS)
        details.save(case, request.form, Visit.of_request())
        return self._workspace.audit(case)

    def confirmatory(self, name: str) -> Response | str:
        case, visit = self._workspace.find(name), Visit.of_request()
        if request.method == "GET":
            return self._workspace.show("confirmatory", case)
        numbering = self._workspace.casework.numbering(case)
        if "take_out" in request.form:
            confirmatory.take_out(case, request.form["take_out"], numbering, visit)
        else:
            confirmatory.add(case, uploads(), numbering, visit)
        return self._workspace.audit(case)
