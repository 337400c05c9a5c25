"""The page of a case's documents: writing them, downloading them, and sending the letter."""

from __future__ import annotations

import datetime
import io
from typing import Any

from flask import Flask, Response, abort, jsonify, request, send_file
from werkzeug.utils import secure_filename

from .._output.capped import Paged
from ..errors import InputError
from . import documents, letters
from .documents import DOCUMENTS, Documents
from .jobs import Say
from .letters import Address
from .links import links_of
from .visits import Visit, asked_page, tidy
from .workspace import Opened, Workspace


class DocumentPages:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._documents = workspace, Documents()

    def register(self, app: Flask) -> None:
        case = "/cases/<name>/"
        app.get(f"{case}documents")(self._workspace.view("documents", documents_page))
        app.post(f"{case}documents/<document>")(self.write)
        app.get(f"{case}documents/<int:round>/<document>")(self.download)
        app.post(f"{case}letters/<int:number>/sent")(self.sent)
        app.post(f"{case}letters/answered")(self.answered)

    def write(self, name: str, document: str) -> Response:
        case, visit, address = self._workspace.find(name), Visit.of_request(), _address()
        to = links_of(case)
        if document not in DOCUMENTS:
            abort(404)

        def work(say: Say) -> str:
            audited = self._workspace.casework.audit(case, to.manufacturer, say)
            if audited.result is None:
                raise InputError(audited.refusal)
            round = audited.state.rounds[-1].number
            visit.require_last_round(audited.state, round)
            say(f"Writing {document}")
            written = self._documents.write(case, audited, document, address, visit)
            return to.view(f"documents/{round}/{written}", of=documents.chosen_in(audited))

        return self._workspace.begin(work)

    def download(self, name: str, round: int, document: str) -> Response:
        case = self._workspace.find(name)
        manufacturer = links_of(case).manufacturer
        content = self._documents.read(case.round(round).documents(manufacturer), document)
        title = case.details().get("number") or case.folder.name
        start = secure_filename(f"{title} {manufacturer[:40]}").strip("_").replace("_", "-")
        stream = io.BytesIO(content or abort(404))
        return send_file(
            stream, as_attachment=True, download_name=f"{start}-round-{round}-{document}"
        )

    def sent(self, name: str, number: int) -> Response:
        opened = self._workspace.open(name)
        letters.mark_as_sent(opened.case, opened.audited, number, Visit.of_request())
        return jsonify(go=opened.to.view(), said="The letter is marked as sent.")

    def answered(self, name: str) -> Response:
        case = self._workspace.find(name)
        letters.stop_waiting(case, request.form["manufacturer"], Visit.of_request())
        return jsonify(go=links_of(case).view())


def documents_page(opened: Opened) -> dict[str, Any]:
    audited = opened.audited
    chosen = documents.chosen_in(audited)
    rounds = [opened.case.round(each.number) for each in reversed(audited.state.rounds)]
    # Format 1 kept the documents of a case that was limited to one manufacturer in the round.
    scopes = [chosen, ""] if chosen and not opened.to.manufacturer else [chosen]
    written = [
        (round.number, scope, path.name, datetime.datetime.fromtimestamp(path.stat().st_mtime))
        for round in rounds
        for scope in scopes
        for path in documents.written_in(round.documents(scope))
    ]
    return {
        "address": letters.usual_address(audited),
        "letter": letters.last_letter(audited),
        "page": Paged(written, 50, asked_page()),
    }


def _address() -> Address:
    address = Address(*(tidy(request.form.get(name, "")) for name in Address._fields))
    if address.reply_by:
        try:
            day = datetime.date.fromisoformat(address.reply_by)
        except ValueError:
            raise InputError("Write the date for a reply as YYYY-MM-DD.") from None
        return address._replace(reply_by=day.isoformat())
    return address
