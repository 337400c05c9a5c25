"""Whose turn it is in a case, which its first screen and the list of cases both say."""

from __future__ import annotations

import datetime
from collections.abc import Collection
from typing import NamedTuple

from .._model.text import listed, long_date
from .._output.case_history import local_time
from .._store.case_state import CaseState
from .._store.journal import Entry
from .._submission.makers import bare_name


class Awaited(NamedTuple):
    """A letter that was sent, and has had no answer."""

    manufacturer: str
    sent: datetime.date
    reply_by: datetime.date | None

    @classmethod
    def of(cls, entry: Entry) -> Awaited:
        day = entry.content["reply_by"]
        reply_by = datetime.date.fromisoformat(day) if day else None
        return cls(entry.content["manufacturer"], local_time(entry.at).date(), reply_by)

    @property
    def days_overdue(self) -> int:
        return max((datetime.date.today() - self.reply_by).days, 0) if self.reply_by else 0

    def is_to(self, manufacturer: str) -> bool:
        """Where either is not named, there is only one that it can be."""
        names = self.manufacturer, manufacturer
        return not all(names) or bare_name(names[0]) == bare_name(names[1])


class Turn(NamedTuple):
    name: str
    """`yours`, `theirs`, `closed` or `archived`."""
    title: str
    awaited: Collection[Awaited] = ()

    @property
    def is_overdue(self) -> bool:
        return any(letter.days_overdue for letter in self.awaited)


def turn_of(state: CaseState, open_for: Collection[str]) -> Turn:
    """It is the reviewer's, unless every manufacturer that has an open item owes a reply."""
    if state.is_archived:
        return Turn("archived", "Archived")
    if closing := state.closing:
        who = f" by {closing.who}" if closing.who else ""
        return Turn("closed", f"Closed on {long_date(local_time(closing.at))}{who}")
    letters = map(Awaited.of, state.letters_out)
    awaited = [letter for letter in letters if any(map(letter.is_to, open_for))]
    if awaited and all(any(letter.is_to(name) for letter in awaited) for name in open_for):
        names = listed((letter.manufacturer or "the manufacturer" for letter in awaited), most=3)
        return Turn("theirs", f"Waiting for {names}", awaited)
    return Turn("yours", "Your turn", awaited)
