"""Writing a case's documents, and its page."""

from __future__ import annotations

import datetime
import hashlib
import tempfile
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

from .._api.writing import write_letter, write_marked, write_pdf
from .._model.results import Result
from .._output.html import render_html
from .._output.report import Cover, Report
from .._store.case_state import CaseState
from .._store.cases import CaseFolder
from .._store.journal import Kind
from .._store.replacing import may_replace
from .visits import Visit

DOCUMENTS = {
    "report.pdf": "Report",
    "letter.docx": "Letter for Word",
    "letter.pdf": "Letter as PDF",
    "marked.xlsx": "Marked workbook",
}


class Documents:
    def __init__(self) -> None:
        self._unfiled: dict[CaseFolder, dict[str, bytes]] = {}
        """Those of read-only cases, which are only downloaded."""

    def write(
        self, case: CaseFolder, state: CaseState, result: Result, document: str, visit: Visit
    ) -> str:
        """Return its name. One that was edited in the folder stays, and this takes another."""
        if not case.is_writable:
            with tempfile.TemporaryDirectory() as folder:
                _write(result, document, path := Path(folder, document), state.details)
                self._unfiled.setdefault(case, {})[document] = path.read_bytes()
            return document
        self._unfiled.pop(case, None)
        round = case.round(state.rounds[-1].number)
        usual = round.folder / document
        names = (usual.with_stem(f"{usual.stem}-{n}") if n > 1 else usual for n in count(1))
        path = next(name for name in names if may_replace(name, result))
        _write(result, document, path, state.details)
        written = {
            "name": path.name,
            "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
            "manufacturers": list(result.context.options.manufacturers),
        }
        with case.writing() as (_, journal):
            journal.add(Kind.DOCUMENT, visit.who, round.number, written)
        return path.name

    def read(self, case: CaseFolder, name: str) -> bytes | None:
        """The name is only ever compared with those of the files that exist."""
        if unfiled := self._unfiled.get(case, {}).get(name):
            return unfiled
        written = (path for path in case.rounds[-1].folder.iterdir() if path.is_file())
        return next((path.read_bytes() for path in written if path.name == name), None)


def _write(result: Result, document: str, path: Path, details: Mapping[str, str]) -> None:
    cover, given = _cover(details), result.context.options.decisions
    about: dict[str, Any] = {
        "reviewer": cover.reviewer or next((d.reviewer for d in given[::-1] if d.reviewer), None),
        "case": cover.case,
        "marking": cover.marking,
    }
    if document == "report.pdf":
        write_pdf(result, path, title=cover.title, **about)
    elif document == "marked.xlsx":
        write_marked(result, path, marking=cover.marking)
    else:
        day = datetime.date.fromisoformat(details["reply_by"]) if details.get("reply_by") else None
        write_letter(result, path, addressee=details.get("addressee"), reply_by=day, **about)


def name_for(result: Result) -> str:
    """Return a name for a case that was given none: its manufacturer and its model year."""
    report = Report(result, Cover(None, None, None, None))
    makers = {check.manufacturer for check in result.checks} - {None}
    name = report.submitters if len(makers) == 1 else ""
    return " ".join([name, *map(str, report.model_years[-1:])]).strip()


def page_of(case: CaseFolder, state: CaseState, result: Result) -> str:
    cover = _cover(state.details)
    report = Report(result, cover._replace(title=cover.title or name_for(result) or None))
    return render_html(report, None, "app/result.html", case=case, state=state, documents=DOCUMENTS)


def _cover(details: Mapping[str, str]) -> Cover:
    return Cover(*(details.get(name) or None for name in ("name", "reviewer", "number", "marking")))
