"""The Headers page, and what its form does."""

from __future__ import annotations

from flask import Flask, Response, request

from .._model.text import key
from .._submission.survey import ROWS_SEARCHED
from .._topics import load_registry
from . import headers
from .column_options import ColumnOptions
from .header_parts import LONGEST_HEADER, pages_of
from .recalled_headers import remembered
from .visits import Visit, asked_page
from .workspace import Workspace


class HeaderPages:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def register(self, app: Flask) -> None:
        app.get("/cases/<name>/headers")(self.show)
        app.post("/cases/<name>/headers")(self.save)

    def show(self, name: str) -> str:
        case = self._workspace.find(name)
        state = case.state()
        pages = pages_of(headers.tables_of(case, state.columns), headers.choices_in(state.columns))
        number = min(max(asked_page(), 1), len(pages))
        return self._workspace.show(
            "headers",
            case,
            tables=pages[number - 1],
            number=number,
            pages=len(pages),
            options=ColumnOptions(load_registry()),
            remembered=remembered(state),
            key=key,
            longest_header=LONGEST_HEADER,
            rows_searched=ROWS_SEARCHED,
        )

    def save(self, name: str) -> Response:
        case = self._workspace.find(name)
        fields = map(request.form.getlist, headers.Choice._fields)
        headers.keep(case, zip(*fields, strict=False), Visit.of_request())
        return self._workspace.audit(case)
