"""The app's pages, and what its forms do."""

from __future__ import annotations

import io
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Flask, Response, abort, jsonify, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.utils import secure_filename

from .._api.auditing import audit
from .._api.templates import forms_for
from .._api.writing import write_marked
from .._output.blank import write_blank_workbook
from .._output.explanation import has_working
from .._output.report import Cover, Report
from .._output.templating import render
from .._store.cases import CaseFolder
from .._submission import limits
from .._topics import load_registry
from ..errors import AuditError, InputError
from . import confirmatory, decisions, details, headers
from .case_store import CaseStore, example
from .casework import Casework, Say
from .documents import DOCUMENTS, Documents
from .header_pages import HeaderPages
from .jobs import Jobs, Work
from .privacy import keep_private
from .round_pages import RoundPages
from .rounds import Upload
from .vehicle import VehicleForm
from .visits import Visit

_TROUBLES = {
    404: "There is no such page. The case may have been moved.",
    413: f"The files are over the limit of {limits.UNPACKED_BYTES:,} bytes. Split them up.",
}


def create_app(folder: Path, token: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = limits.UNPACKED_BYTES
    app.config["MAX_FORM_PARTS"] = 3 * limits.FILES
    keep_private(app, token)
    pages = _Pages(CaseStore(folder))
    for methods, rule, view in (
        ("GET", "/", pages.cases),
        ("GET", "/blank.xlsx", _blank_workbook),
        ("GET POST", "/vehicle", pages.vehicle),
        ("GET", "/jobs/<int:number>", pages.job),
        ("POST", "/cases", pages.start),
        ("POST", "/example", pages.start_example),
        ("GET", "/cases/<name>/", pages.case),
        ("POST", "/cases/<name>/audit", pages.audit_again),
        ("GET POST", "/cases/<name>/rounds/<int:number>/decisions", pages.decisions),
        ("POST", "/cases/<name>/rounds/<int:number>/set-aside", pages.set_aside),
        ("GET POST", "/cases/<name>/details", pages.details),
        ("GET POST", "/cases/<name>/confirmatory", pages.confirmatory),
        ("GET POST", "/cases/<name>/documents/<document>", pages.document),
    ):
        app.add_url_rule(rule, view_func=view, methods=methods.split())
    pages.rounds.register(app)
    pages.headers.register(app)
    app.register_error_handler(AuditError, lambda error: _trouble(error.in_the_app, 400))
    app.register_error_handler(HTTPException, _http_trouble)
    return app


def _show(name: str, **context: object) -> str:
    return render(f"app/{name}.html", None, **context)


def _http_trouble(error: HTTPException) -> ResponseReturnValue:
    return _trouble(_TROUBLES.get(error.code or 0, error.description or ""), error.code or 500)


def _trouble(message: str, status: int) -> ResponseReturnValue:
    if request.accept_mimetypes.best == "application/json":
        return jsonify(error=message), status
    return _show("trouble", message=message), status


def _blank_workbook() -> Response:
    registry, stream = load_registry(), io.BytesIO()
    fuels = [owner.fuel.name for owner in registry.owners]
    write_blank_workbook(forms_for(registry, (), example=False), fuels, stream)
    stream.seek(0)
    return send_file(stream, download_name="submission.xlsx", as_attachment=True)


def _uploads() -> list[Upload]:
    given = request.files.getlist("files")
    return [Upload(each.filename, each.stream) for each in given if each.filename]


def _address(case: CaseFolder) -> str:
    return f"/cases/{quote(case.folder.name)}/"


class _Pages:
    def __init__(self, store: CaseStore) -> None:
        self._store, self._casework, self._jobs = store, Casework(), Jobs()
        self._documents = Documents()
        self.rounds = RoundPages(store, self._casework, self._jobs, self._find)
        self.headers = HeaderPages(self._find, self._audit)

    def _find(self, name: str) -> CaseFolder:
        return self._store.find(name, Visit.of_request()) or abort(404)

    def _begin(self, work: Work) -> Response:
        return jsonify(job=f"/jobs/{self._jobs.start(work)}")

    def _audit(self, case: CaseFolder) -> Response:
        def work(say: Say) -> str:
            self._casework.audit(case, say)
            return _address(case)

        return self._begin(work)

    def job(self, number: int) -> Response:
        return jsonify(self._jobs.state(number))

    def cases(self) -> str:
        listed: list[tuple[CaseFolder, dict[str, str]]] = []
        for case in self._store.cases():
            try:
                listed.append((case, self._casework.listing(case)))
            except (AuditError, OSError) as error:
                trouble = f"It cannot be opened. {error}"
                listed.append((case, {"headline": trouble, "outcome": "refused"}))
        return _show("cases", cases=listed, folder=self._store.folder)

    def start(self) -> Response:
        name, visit = request.form.get("name", ""), Visit.of_request()
        case = self._store.start(name, _uploads(), visit)
        headers.recall(case, self._store.cases(), visit)
        return self._audit(case)

    def start_example(self) -> Response:
        upload = Upload("example.json", io.BytesIO(example()))
        return self._audit(self._store.start("An invented example", [upload], Visit.of_request()))

    def case(self, name: str) -> str:
        case = self._find(name)
        audited = self._casework.current(case)
        if audited and audited.result:
            return self._casework.page(case, audited.state, audited.result)
        return _show("case", case=case, refusal=audited and audited.refusal)

    def audit_again(self, name: str) -> Response:
        return self._audit(self._find(name))

    def set_aside(self, name: str, number: int) -> Response:
        case = self._find(name)
        self._store.set_aside(case, number, Visit.of_request())
        return self._audit(case)

    def decisions(self, name: str, number: int) -> Response:
        case, visit = self._find(name), Visit.of_request()
        if request.method == "GET":
            return jsonify(decisions.load(case, number, visit))
        try:
            decisions.save(case, number, request.get_json(), visit)
        except (KeyError, TypeError, ValueError):
            abort(400)
        return jsonify(saved=True)

    def details(self, name: str) -> ResponseReturnValue:
        case = self._find(name)
        if request.method == "GET":
            last = self._casework.last(case)
            checks = last.result.checks if last and last.result else ()
            makers = sorted(filter(None, {check.manufacturer for check in checks}))
            return _show(
                "details", case=case, details=case.details(), fields=details.DETAILS, makers=makers
            )
        details.save(case, request.form, Visit.of_request())
        return self._audit(case)

    def confirmatory(self, name: str) -> ResponseReturnValue:
        case, visit = self._find(name), Visit.of_request()
        if request.method == "GET":
            return _show("confirmatory", case=case, names=case.state().confirmatory)
        if "take_out" in request.form:
            confirmatory.take_out(case, request.form["take_out"], visit)
        else:
            confirmatory.add(case, _uploads(), visit)
        return self._audit(case)

    def document(self, name: str, document: str) -> Response:
        case, visit = self._find(name), Visit.of_request()

        def work(say: Say) -> str:
            audited = self._casework.audit(case, say)
            if audited.result is None:
                raise InputError(audited.refusal)
            say(f"Writing {document}")
            written = self._documents.write(case, audited.state, audited.result, document, visit)
            return f"{_address(case)}documents/{written}"

        if request.method == "POST" and document in DOCUMENTS:
            return self._begin(work)
        content = self._documents.read(case, document) or abort(404)
        title = secure_filename(case.details().get("number") or case.folder.name)
        saved_as = f"{title}-{case.rounds[-1].folder.name}-{document}"
        return send_file(io.BytesIO(content), download_name=saved_as, as_attachment=True)

    def vehicle(self) -> ResponseReturnValue:
        form, action = VehicleForm(load_registry(), request.form), request.form.get("do")
        context: dict[str, Any] = {"form": form, "report": None, "error": ""}
        if action not in ("calculate", "save"):
            return _show("vehicle", **context)
        if not form.tables()["tests"]:
            return _show("vehicle", **context | {"error": "Fill in at least one test."})
        result = audit(form.tables())
        if action == "calculate":
            report = Report(result, Cover(None, None, None, None))
            return _show("vehicle", **context | {"report": report}, has_working=has_working)
        with tempfile.TemporaryDirectory() as folder:
            write_marked(result, path := Path(folder, "submission.xlsx"))
            stream = io.BytesIO(path.read_bytes())
        return send_file(stream, download_name=path.name, as_attachment=True)
