"""The app: its pages put together, and what it says when a request cannot be met."""

from __future__ import annotations

import io
from pathlib import Path

from flask import Flask, Response, jsonify, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, NotFound

from .._api.templates import forms_for
from .._output.blank import write_blank_workbook
from .._submission import limits
from .._topics import load_registry
from ..errors import AuditError
from . import vehicle_pages, view_pages
from .case_pages import CasePages
from .document_pages import DocumentPages
from .header_pages import HeaderPages
from .item_pages import ItemPages
from .privacy import keep_private
from .round_pages import RoundPages
from .workspace import Workspace, show


def create_app(folder: Path, token: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = limits.UNPACKED_BYTES
    app.config["MAX_FORM_PARTS"] = 3 * limits.FILES
    keep_private(app, token)
    workspace = Workspace(folder)
    for pages in (CasePages, ItemPages, RoundPages, DocumentPages, HeaderPages):
        pages(workspace).register(app)
    view_pages.register(app, workspace)
    vehicle_pages.register(app)
    app.get("/blank.xlsx")(_blank_workbook)
    app.get("/jobs/<int:number>")(lambda number: jsonify(workspace.jobs.state(number)))
    app.register_error_handler(AuditError, lambda error: _trouble(error.in_the_app, 400))
    app.register_error_handler(HTTPException, _http_trouble)
    return app


def _http_trouble(error: HTTPException) -> ResponseReturnValue:
    message = error.description or ""
    if message == NotFound.description:
        message = "There is no such page. The case may have been moved."
    if error.code == 413:
        message = f"The files are over the limit of {limits.UNPACKED_BYTES:,} bytes. Split them up."
    return _trouble(message, error.code or 500)


def _trouble(message: str, status: int) -> ResponseReturnValue:
    if request.accept_mimetypes.best == "application/json":
        return jsonify(error=message), status
    return show("trouble", message=message), status


def _blank_workbook() -> Response:
    registry, stream = load_registry(), io.BytesIO()
    fuels = [owner.fuel.name for owner in registry.owners]
    write_blank_workbook(forms_for(registry, (), example=False), fuels, stream)
    stream.seek(0)
    return send_file(stream, download_name="submission.xlsx", as_attachment=True)
