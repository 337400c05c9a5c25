"""The work on a case: auditing its last round, and writing its documents."""

from __future__ import annotations

import datetime
import hashlib
from collections.abc import Callable
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from .._api.auditing import decisions_in, prepare
from .._api.writing import to_json, write_letter, write_marked, write_pdf
from .._model.results import Result
from .._model.version import __version__
from .._output.html import render_html
from .._output.report import Cover, Report
from .._output.wording import closure, headline
from .._run.run import Run
from .._store.atomic import whole_or_nothing
from .._store.cases import CaseFolder
from .._store.replacing import may_replace
from ..errors import AuditError, InputError
from .case_store import CaseStore

DOCUMENTS = {
    "report.pdf": "Report",
    "letter.docx": "Letter for Word",
    "letter.pdf": "Letter as PDF",
    "marked.xlsx": "Marked workbook",
}
DETAILS = ("name", "number", "manufacturer", "reviewer", "marking", "addressee", "reply_by")
_MOST_KEPT = 3
Say = Callable[[str], None]


class Digests(NamedTuple):
    """Of all that decides a case's result and its page."""

    round: int
    evidence: str
    """Of what is audited. While this stays the same, no new audit is needed."""
    review: str
    """Of the decisions and the details."""

    @property
    def of_all(self) -> str:
        return _digest(__version__, *self)


class Audited(NamedTuple):
    """A case as it stood, with its result, or else why it was refused."""

    digests: Digests
    run: Run | None = None
    result: Result | None = None
    refusal: str = ""


class Casework:
    """Results are kept in memory, since a page in a folder from elsewhere could hold any script."""

    def __init__(self, store: CaseStore) -> None:
        self._store = store
        self._audited: dict[CaseFolder, Audited] = {}
        self._page = lru_cache(maxsize=_MOST_KEPT)(_page)

    def current(self, case: CaseFolder) -> Audited | None:
        """Return its audit under the latest decisions, unless its files have changed since."""
        with self._store.lock:
            audited, digests = self._audited.get(case), _digests_of(case)
            if audited is None or audited.digests.evidence != digests.evidence:
                return None
            if audited.digests == digests:
                return audited
            if audited.run is None:
                return None
            return self._keep(case, self._reviewed(case, digests, audited.run))

    def last(self, case: CaseFolder) -> Audited | None:
        return self._audited.get(case)

    def page(self, case: CaseFolder, result: Result) -> str:
        return self._page(case, result)

    def listing(self, case: CaseFolder) -> dict[str, str]:
        """Return its details for the list of cases, which never says more than its page would."""
        self.current(case)
        details = case.details()
        if "headline" in details and details.get("audited") != _digests_of(case).of_all:
            headline = f"When it was last opened: {details['headline']}"
            return details | {"headline": headline, "outcome": "", "closure": ""}
        return details

    def audit(self, case: CaseFolder, say: Say) -> Audited:
        if audited := self.current(case):
            return audited
        say("Checking every value")
        audited = self._reviewed(case, _digests_of(case), None)
        if audited.result:
            say("Laying out the result")
            self.page(case, audited.result)
        with self._store.lock:
            return self._keep(case, audited)

    def _reviewed(self, case: CaseFolder, digests: Digests, run: Run | None) -> Audited:
        """Only without a `run` is anything read and audited."""
        try:
            own = case.arguments()
            run = run or prepare(
                *own.files,
                previous=own.previous,
                columns=own.columns,
                manufacturers=own.manufacturers,
            )
            return Audited(digests, run, run.result(decisions_in(own.dispositions)))
        except AuditError as error:
            return Audited(digests, refusal=error.in_the_app)

    def _keep(self, case: CaseFolder, audited: Audited) -> Audited:
        """Write its results into its folder, with what the list of cases says of it."""
        said = {"headline": "The files could not be audited.", "outcome": "refused", "closure": ""}
        if result := audited.result:
            round = next(each for each in case.rounds if each.number == audited.digests.round)
            with whole_or_nothing(round.results, durably=True) as stream:
                stream.write(to_json(result).encode())
            said = {"headline": headline(result), "outcome": result.outcome.value}
            said |= {"closure": closure(result), "about": _about(result)}
        case.save_details(case.details() | said | {"audited": audited.digests.of_all})
        others = [each for each in self._audited.items() if each[0] != case]
        self._audited = dict([*others[1 - _MOST_KEPT :], (case, audited)])
        return audited

    def write(self, case: CaseFolder, document: str, say: Say) -> Path:
        """A document that was edited in the folder stays, and the new one takes another name."""
        audited, details = self.audit(case, say), case.details()
        if audited.result is None:
            raise InputError(audited.refusal)
        say(f"Writing {document}")
        usual = case.rounds[-1].folder / document
        names = (usual.with_stem(f"{usual.stem}-{n}") if n > 1 else usual for n in count(1))
        given = audited.result.context.options.decisions
        path, cover = (
            next(name for name in names if may_replace(name, audited.result)),
            _cover(details),
        )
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


def _digests_of(case: CaseFolder) -> Digests:
    round, details = case.rounds[-1], case.details()
    stats = ((path.name, path.stat()) for path in sorted(round.submitted.rglob("*")))
    files = [(name, stat.st_size, stat.st_mtime_ns) for name, stat in stats]
    evidence = _digest(round.number, files, _content(case.columns), details.get("manufacturer", ""))
    review = _digest(_content(round.decisions), *map(details.get, DETAILS))
    return Digests(round.number, evidence, review)


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def _cover(details: dict[str, str]) -> Cover:
    return Cover(*(details.get(name) or None for name in ("name", "reviewer", "number", "marking")))


def _about(result: Result) -> str:
    """Return a name for a case that was given none: its manufacturer and its model year."""
    report = Report(result, Cover(None, None, None, None))
    makers = {check.manufacturer for check in result.checks} - {None}
    name = report.submitters if len(makers) == 1 else ""
    return " ".join([name, *map(str, report.model_years[-1:])]).strip()


def _page(case: CaseFolder, result: Result) -> str:
    cover = _cover(case.details())
    report = Report(result, cover._replace(title=cover.title or _about(result) or None))
    return render_html(report, None, "app/result.html", case=case, documents=DOCUMENTS)
