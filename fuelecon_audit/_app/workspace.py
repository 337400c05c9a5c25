"""What all of the pages share: the cases, their audits, and the work that is under way."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple

from flask import Response, abort, jsonify, make_response, request

from .._output.report import Report
from .._output.templating import render
from .._store.cases import CaseFolder
from ..errors import InputError
from . import headers
from .audited_case import AuditedCase
from .case_store import CaseStore, discard, is_draft
from .casework import Casework
from .jobs import Jobs, Say, Work
from .links import CaseLinks, links_of, with_page
from .turns import turn_of
from .visits import Visit


class Opened(NamedTuple):
    """A case that has a result, as one request sees it."""

    case: CaseFolder
    audited: AuditedCase
    to: CaseLinks

    @property
    def report(self) -> Report:
        return self.audited.report


View = Callable[..., dict[str, Any]]
"""Takes an `Opened` and the parts of the address, and returns what its template needs."""


def show(template: str, **context: object) -> str:
    return render(f"app/{template}.html", None, with_page=with_page, **{"case": None, **context})


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.store, self.casework, self.jobs = CaseStore(folder), Casework(), Jobs()

    def find(self, name: str) -> CaseFolder:
        return self.store.find(name, Visit.of_request()) or abort(404)

    def open(self, name: str) -> Opened:
        """For a request that changes something, and so cannot be sent away to wait."""
        case = self.find(name)
        to = links_of(case)
        audited = self.casework.current(case, to.manufacturer)
        audited = audited or self.casework.audit(case, to.manufacturer, lambda doing: None)
        if audited.result is None:
            raise InputError(audited.refusal)
        return Opened(case, audited, to)

    def begin(self, work: Work) -> Response:
        return jsonify(job=f"/jobs/{self.jobs.start(work)}")

    def audit(self, case: CaseFolder) -> Response:
        """Audit it, and then go to its first screen."""
        to = links_of(case)
        return self.begin(lambda say: self.audited_address(to, say))

    def audited_address(self, to: CaseLinks, say: Say) -> str:
        """A draft becomes a case once its files can be audited."""
        case = to.case
        audited = self.casework.audit(case, to.manufacturer, say)
        if not is_draft(case):
            return to.view()
        if audited.result:
            started = self.store.start(case)
            self.casework.moved(case, started)
            return CaseLinks(started).view()
        if audited.state.columns is not None or headers.can_be_mapped(case):
            return to.view("headers")
        discard(case)
        raise InputError(f"{audited.refusal} No case was started.")

    def show(self, template: str, case: CaseFolder, **context: object) -> str:
        """Return one of the case's pages that needs no result."""
        audited = self.casework.current(case, links_of(case).manufacturer)
        return _page(template, case, audited, context)

    def view(self, template: str, view: View) -> Callable[..., Response | str]:
        """Return a page of the case's result. Without one, the page waits or says why."""

        @wraps(view)
        def page(name: str, **parts: object) -> Response | str:
            case = self.find(name)
            to = links_of(case)
            audited = self.casework.current(case, to.manufacturer)
            if audited is None or audited.result is None:
                return _page("unaudited", case, audited, {})
            # An open page asks every few seconds whether it is still true.
            version = f"{audited.digests.of_all}-{audited.state.last_entry}"
            if version in request.if_none_match:
                return Response(status=304)
            context = view(Opened(case, audited, to), **parts)
            response = make_response(_page(template, case, audited, context))
            response.set_etag(version)
            return response

        return page


def _page(
    template: str, case: CaseFolder, audited: AuditedCase | None, context: dict[str, Any]
) -> str:
    state, to = audited.state if audited else case.state(), links_of(case)
    return show(
        template,
        case=case,
        state=state,
        to=to,
        audited=audited,
        report=audited.report if audited and audited.result else None,
        turn=turn_of(state, audited.open_for if audited else [""]),
        here=template,
        # Each manufacturer's letter numbers its own items, and no page may show other numbers.
        is_of_all=bool(audited and len(audited.manufacturers) > 1 and not to.manufacturer),
        is_draft=is_draft(case),
        is_locked=bool(state.closing or state.is_archived or not case.is_writable),
        **context,
    )
