"""The work on a case: auditing its last round, and writing its documents."""

from __future__ import annotations

import datetime
import hashlib
import json
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from .._api.auditing import audit
from .._api.writing import to_json, write_letter, write_marked, write_pdf
from .._model.results import Result
from .._output.html import render_html
from .._output.report import Cover, Report
from .._output.wording import headline
from .._store.atomic import whole_or_nothing
from .._store.cases import Case
from .._store.replacing import may_replace
from ..errors import AuditError, InputError
from .shelf import Shelf

DOCUMENTS = {
    "report.pdf": "Report",
    "letter.docx": "Letter for Word",
    "letter.pdf": "Letter as PDF",
    "marked.xlsx": "Marked workbook",
}
DETAILS = ("name", "number", "manufacturer", "reviewer", "marking", "addressee", "reply_by")
_MOST_KEPT = 3
Say = Callable[[str], None]


class Audited(NamedTuple):
    """A case as it stood, with its result and its page, or else why it was refused."""

    state: str
    result: Result | None = None
    page: str = ""
    refusal: str = ""


class Desk:
    """Pages are kept in memory, since one in a folder from elsewhere could hold any script."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf
        self._audited: dict[Case, Audited] = {}

    def current(self, case: Case) -> Audited | None:
        """Return its audit, unless the case has changed since."""
        audited = self._audited.get(case)
        return audited if audited and audited.state == _state(case) else None

    def last(self, case: Case) -> Audited | None:
        return self._audited.get(case)

    def audit(self, case: Case, say: Say) -> Audited:
        if audited := self.current(case):
            return audited
        state = _state(case)
        try:
            say("Checking every value")
            result = self._audit(case)
            say("Laying out the result")
            audited = Audited(state, result, _page(case, result))
        except AuditError as error:
            audited = Audited(state, refusal=in_the_app(error))
        with self._shelf.lock:
            said = headline(audited.result) if audited.result else "The files could not be audited."
            outcome = audited.result.outcome.value if audited.result else "refused"
            about = _about(audited.result) if audited.result else ""
            case.save_details(
                case.details() | {"headline": said, "outcome": outcome, "about": about}
            )
            others = [each for each in self._audited.items() if each[0] != case]
            self._audited = dict([*others[1 - _MOST_KEPT :], (case, audited)])
        return audited

    def _audit(self, case: Case) -> Result:
        round, own = case.rounds[-1], case.arguments()
        result = audit(
            *own.files,
            dispositions=own.dispositions,
            previous=own.previous,
            columns=own.columns,
            manufacturers=own.manufacturers,
        )
        with whole_or_nothing(round.results, durably=True) as stream:
            stream.write(to_json(result).encode())
        return result

    def write(self, case: Case, document: str, say: Say) -> Path:
        """A document that was edited in the folder stays, and the new one takes another name."""
        audited, details = self.audit(case, say), case.details()
        if audited.result is None:
            raise InputError(audited.refusal)
        say(f"Writing {document}")
        usual = case.rounds[-1].folder / document
        names = (usual.with_stem(f"{usual.stem}-{n}") if n > 1 else usual for n in count(1))
        given = audited.result.context.options.decisions
        path, cover = next(name for name in names if may_replace(name, given)), _cover(details)
        about: dict[str, Any] = {
            "reviewer": cover.reviewer
            or next((d.reviewer for d in given[::-1] if d.reviewer), None),
            "case": cover.case,
            "marking": cover.marking,
        }
        if document == "report.pdf":
            write_pdf(audited.result, path, title=cover.title, **about)
        elif document == "marked.xlsx":
            write_marked(audited.result, path, marking=cover.marking)
        else:
            day = (
                datetime.date.fromisoformat(details["reply_by"])
                if details.get("reply_by")
                else None
            )
            write_letter(
                audited.result, path, addressee=details.get("addressee"), reply_by=day, **about
            )
        return path


def _state(case: Case) -> str:
    """Return a digest of all that decides its result and its page."""
    round, details = case.rounds[-1], case.details()
    digest = hashlib.sha256(json.dumps([round.number, *map(details.get, DETAILS)]).encode())
    for path in (round.decisions, case.columns):
        digest.update(path.read_bytes() if path.exists() else b"-")
    for path in sorted(round.submitted.rglob("*")):
        digest.update(f"{path.name!a} {path.stat().st_size} {path.stat().st_mtime_ns}".encode())
    return digest.hexdigest()


def _cover(details: dict[str, str]) -> Cover:
    return Cover(*(details.get(name) or None for name in ("name", "reviewer", "number", "marking")))


def _about(result: Result) -> str:
    """Return a name for a case that was given none: its manufacturer and its model year."""
    report = Report(result, Cover(None, None, None, None))
    makers = {check.manufacturer for check in result.checks} - {None}
    name = report.submitters if len(makers) == 1 else ""
    return " ".join([name, *map(str, report.model_years[-1:])]).strip()


def _page(case: Case, result: Result) -> str:
    cover = _cover(case.details())
    report = Report(result, cover._replace(title=cover.title or _about(result) or None))
    return render_html(report, None, "app/result.html", case=case, documents=DOCUMENTS)


def in_the_app(error: AuditError) -> str:
    """Return the message, with the app's own way of doing what it advises."""
    text = str(error)
    for command, page in {
        "with --manufacturer": "under Details",
        "`fuelecon-audit template` writes one, and --columns reads headers of your own": (
            "the list of cases has a blank one, and Headers lets you use your own"
        ),
    }.items():
        text = text.replace(command, page)
    return text
