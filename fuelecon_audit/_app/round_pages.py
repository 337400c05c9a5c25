"""The pages that take a resubmission: its upload, its preview, adding it, and taking it back."""

from __future__ import annotations

import hashlib
from functools import lru_cache

from flask import Flask, Response, request

from .._store.cases import CaseFolder
from .._store.own_headers import read_own_headers
from .._store.round_records import read_round
from .._submission.files import File
from .._submission.resubmission import Resubmission
from .._topics import load_registry, own_layouts
from ..errors import InputError
from .drafts import ComparedDraft, Draft, drafts_of, find_draft, new_draft
from .jobs import Say
from .links import links_of
from .preview import Preview
from .rounds import OUTDATED, NewRound
from .visits import Visit, uploads
from .workspace import Workspace

_GONE = (
    "These files are no longer waiting. They were added or canceled, or another round was added "
    "first. Open the case, and drop them again if it lacks them."
)


class RoundPages:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._compared = lru_cache(maxsize=1)(_compare)

    def register(self, app: Flask) -> None:
        case = "/cases/<name>/"
        app.post(f"{case}rounds")(self.upload)
        app.get(f"{case}drafts/<draft_name>")(self.preview)
        app.post(f"{case}drafts/<draft_name>")(self.add)
        app.post(f"{case}drafts/<draft_name>/cancel")(self.cancel)
        app.post(f"{case}rounds/<int:number>/set-aside")(self.set_aside)

    def upload(self, name: str) -> Response:
        case = self._workspace.find(name)
        state = case.state()
        Visit.of_request().require_last_round(state, state.rounds[-1].number)
        state.require_open()
        draft, to = new_draft(case, uploads()), links_of(case)

        def work(say: Say) -> str:
            say("Comparing the files with the last round")
            try:
                self._compared(draft, _headers_of(draft.case))
            except Exception:
                draft.remove()
                raise
            return to.view(f"drafts/{draft.name}")

        return self._workspace.begin(work)

    def preview(self, name: str, draft_name: str) -> str:
        draft = self._draft(name, draft_name)
        headers = _headers_of(draft.case)
        compared = self._compared(draft, headers)
        return self._workspace.show(
            "resubmission",
            draft.case,
            draft=draft,
            preview=_preview(compared),
            left_out=compared.sent.left_out,
            headers=_digest(headers),
        )

    def add(self, name: str, draft_name: str) -> Response:
        draft, answers = self._draft(name, draft_name), request.form.to_dict()
        case, headers, visit = draft.case, _headers_of(draft.case), Visit.of_request()
        if answers.get("headers") != _digest(headers):
            raise InputError("The case's headers changed after this preview was made. Reload it.")
        to = links_of(case)

        def work(say: Say) -> str:
            compared = self._compared(_still_waiting(draft), headers)
            preview = _preview(compared)
            withdrawn = preview.withdrawn(answers)
            with compared.as_round(withdrawn) as round:
                _, senders = compared.resubmission.manufacturers
                new = NewRound(round, draft.follows, preview.summary(withdrawn), sorted(senders))
                self._workspace.store.add_round(case, new, visit)
            for each in drafts_of(case):
                if each.is_outdated:
                    each.remove()
            self._compared.cache_clear()
            self._workspace.casework.audit(case, to.manufacturer, say)
            return to.view()

        return self._workspace.begin(work)

    def cancel(self, name: str, draft_name: str) -> Response:
        case = self._workspace.find(name)
        to = links_of(case)

        def work(say: Say) -> str:
            if draft := find_draft(case, draft_name):
                draft.remove()
            return to.view()

        return self._workspace.begin(work)

    def set_aside(self, name: str, number: int) -> Response:
        case = self._workspace.find(name)
        self._workspace.store.set_aside(case, number, Visit.of_request())
        return self._workspace.audit(case)

    def _draft(self, name: str, draft_name: str) -> Draft:
        return _still_waiting(find_draft(self._workspace.find(name), draft_name))


def _still_waiting(draft: Draft | None) -> Draft:
    if draft is None or not draft.uploads.folder.exists():
        raise InputError(_GONE)
    if draft.is_outdated:
        draft.remove()
        raise InputError(OUTDATED)
    return draft


def _compare(draft: Draft, headers: bytes) -> ComparedDraft:
    registry, last = load_registry(), draft.case.rounds[-1]
    columns = read_own_headers(File("Headers", headers), own_layouts(registry)) if headers else {}
    earlier, sent = (read_round(each, registry, columns) for each in (last, draft.uploads))
    return ComparedDraft(draft, last, earlier, sent, Resubmission(earlier.live, sent.live))


def _preview(compared: ComparedDraft) -> Preview:
    return Preview(compared.resubmission, compared.draft.case.details().get("manufacturer", ""))


def _headers_of(case: CaseFolder) -> bytes:
    return case.state().columns or b""


def _digest(headers: bytes) -> str:
    return hashlib.sha256(headers).hexdigest()
