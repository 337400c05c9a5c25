"""What a request says: who makes it, what their page had shown them, and what they send."""

from __future__ import annotations

from typing import NamedTuple
from urllib.parse import unquote

from flask import request

from .._model.text import clipped
from .._store.case_state import CaseState
from .._submission.files import is_litter
from ..errors import InputError
from .uploads import Upload


def uploads() -> list[Upload]:
    """A folder that was dropped may hold what its owner never sees."""
    given = ((each.filename, each.stream) for each in request.files.getlist("files"))
    return [Upload(n, stream) for n, stream in given if n and not ("/" in n and is_litter(n))]


def tidy(typed: str, longest: int = 500) -> str:
    return "\n".join(typed.strip()[:longest].splitlines())


def asked_page(name: str = "page") -> int:
    return request.args.get(name, 1, type=int)


class Visit(NamedTuple):
    who: str = ""
    case_id: str | None = None
    seen: int | None = None
    """The number of the journal's last entry when the page was made."""

    @classmethod
    def of_request(cls) -> Visit:
        """`ask`, in app.js, sends these with every request."""
        headers = request.headers
        who = clipped(unquote(headers.get("Reviewer", "")).strip(), 200)
        return cls(who, headers.get("Case-Id"), headers.get("Case-Seen", type=int))

    def has_seen(self, entry: int) -> bool:
        return self.seen is None or entry <= self.seen

    def require_last_round(self, state: CaseState, number: int) -> None:
        """A round that was taken back leaves its number to the next, so that is not enough."""
        if state.rounds[-1].number != number or not self.has_seen(state.last_change_of_round):
            raise InputError("A round was added or taken back since this page opened. Reload it.")
