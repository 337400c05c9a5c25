"""A case's journal in words: who decided what, and when."""

from __future__ import annotations

import datetime
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from .._model.checks import name_of
from .._model.results import Result
from .._model.text import clipped, listed
from .._store.case_state import PARTS, Subject
from .._store.journal import Entry, Kind
from .._submission.makers import Makers
from .._topics import title_of

_MOST_NAMED = 4
_DETAILS = {
    "name": "the case's name",
    "number": "the case number",
    "manufacturer": "the choice of manufacturer",
    "reviewer": "who signs",
    "marking": "the marking",
    "addressee": "the addressee",
    "reply_by": "the date for a reply",
}
_STATUSES = {
    ("closed", True): "Closed the case.",
    ("closed", False): "Reopened the case.",
    ("archived", True): "Archived the case.",
    ("archived", False): "Restored the case from the archive.",
}
_DECIDED = {
    "accepted": "Accepted",
    "rejected": "Rejected",
    "pending": "Left pending",
    "": "Removed the decision on",
}


class Event(NamedTuple):
    at: str
    who: str
    round: int | None
    what: str
    reason: str = ""
    response: str = ""

    @property
    def when(self) -> str:
        return f"{local_time(self.at):%Y-%m-%d %H:%M}" if self.at else "Not recorded"


def local_time(at: str) -> datetime.datetime:
    """Return a journal's time as this computer's clock had it."""
    return datetime.datetime.fromisoformat(at).astimezone()


class _Save(NamedTuple):
    """The same thing said of one or more checks, or else one entry of another kind."""

    entry: Entry
    checks: tuple[tuple[Subject, str], ...] = ()
    """Each with its reported value."""
    parts: dict[str, str] | None = None


def events(entries: Sequence[Entry], result: Result) -> list[Event]:
    """Return them in order, without what concerns a manufacturer that the result leaves out."""
    saves = list(_saves(_EntryFilter(result).included(entries)))
    decided = {subject.quantity for save in saves for subject, _ in save.checks}
    names = {
        Subject(check.manufacturer or "", check.key.record, check.quantity): _named(
            name_of(check), check.trail.quantity.title
        )
        for check in result.checks
        if check.quantity in decided
    }
    return [event for save in saves if (event := _event(save, names)).what]


def entries_about(entries: Iterable[Entry], subjects: Container[Subject]) -> list[Entry]:
    """Return what was said of these values, in any round, and what undid any of it."""
    found: dict[int, Entry] = {}
    for entry in entries:
        if entry.kind in (Kind.DECISION, Kind.RESPONSE):
            is_about = Subject.named_in(entry.content) in subjects
        elif entry.kind is Kind.ROUND_TAKEN_BACK:
            is_about = any(each.round == entry.round for each in found.values())
        else:
            is_about = entry.kind is Kind.UNDONE and bool(found.keys() & entry.content["entries"])
        if is_about:
            found[entry.number] = entry
    return list(found.values())


class _EntryFilter:
    """Keeps what concerns the manufacturers that a result is limited to."""

    def __init__(self, result: Result) -> None:
        self._chosen = result.context.options.manufacturers
        self._makers = Makers({(name, None): 1 for name in self._chosen})
        decisions = result.context.options.decisions
        self._counted = {(each.id, each.quantity, each.reason) for each in decisions}
        self._shown: set[int] = set()

    def included(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        for entry in filter(self._includes, entries):
            self._shown.add(entry.number)
            yield entry

    def _includes(self, entry: Entry) -> bool:
        content = entry.content
        if not self._chosen:
            return True
        if entry.kind is Kind.DOCUMENT:
            names = content["manufacturers"]
            return bool(names) and all(map(self._makers.named, names))
        if entry.kind in (Kind.LETTER_SENT, Kind.LETTER_ANSWERED):
            return self._makers.named(content["manufacturer"]) is not None
        if entry.kind is Kind.UNDONE:
            return not self._shown.isdisjoint(content["entries"])
        if entry.kind not in (Kind.DECISION, Kind.RESPONSE):
            return True
        if content["manufacturer"]:
            return self._makers.named(content["manufacturer"]) is not None
        # One that names nobody is shown only in the form in which the audit took it for theirs.
        reason = content.get("reason", "").strip()
        return bool(reason) and (content["id"], content["quantity"], reason) in self._counted


def _saves(entries: Iterable[Entry]) -> Iterator[_Save]:
    """A decision on an item is an entry for each of its checks."""

    def said(entry: Entry) -> tuple[object, ...]:
        if entry.kind not in (Kind.DECISION, Kind.RESPONSE):
            return (entry.number,)
        return entry.who, entry.round, _parts(entry), entry.at

    for _, group in groupby(entries, said):
        first, *others = group
        if parts := _parts(first):
            checks = (
                (Subject.named_in(each.content), each.content["reported"])
                for each in (first, *others)
            )
            yield _Save(first, tuple(dict.fromkeys(checks)), parts)
        else:
            yield _Save(first)


def _parts(entry: Entry) -> dict[str, str]:
    return {name: entry.content[name] for name in PARTS if name in entry.content}


def _event(save: _Save, names: dict[Subject, str]) -> Event:
    entry, parts = save.entry, save.parts
    if not parts:
        return Event(entry.at, entry.who, entry.round, _other(entry))
    values = (
        (names.get(subject) or _named(subject.id, title_of(subject.quantity)))
        + (f" ({reported})" if reported else "")
        for subject, reported in save.checks[:_MOST_NAMED]
    )
    more = len(save.checks) - _MOST_NAMED
    about = "; ".join(values) + (f"; and {more:,} more" if more > 0 else "")
    reason, response = (" ".join(parts.get(name, "").split()) for name in ("reason", "response"))
    # Format 1 stored a blank decision beside a response, where none had been removed.
    if parts.get("decision") or ("decision" in parts and entry.at):
        verb = _DECIDED[parts["decision"]]
    elif reason or response:
        verb = "Gave a reason for" if reason else "Recorded a response on"
    elif entry.at:
        verb = f"Removed the {listed(parts)} for"
    else:
        return Event(entry.at, entry.who, entry.round, "")
    return Event(entry.at, entry.who, entry.round, f"{verb} {about}.", reason, response)


def _named(record: str, quantity: str) -> str:
    return f"{clipped(record, 80)}, {quantity}"


def _other(entry: Entry) -> str:
    """Files, headers and details may name another manufacturer, so none of them is quoted."""
    match entry.kind:
        case Kind.ROUND_ADDED:
            return "Added the round's files."
        case Kind.ROUND_TAKEN_BACK:
            return "Took the round back. Its decisions no longer count."
        case Kind.CONFIRMATORY:
            return "Changed the files of confirmatory tests."
        case Kind.DOCUMENT:
            return f"Wrote {entry.content['name']}."
        case Kind.UNDONE:
            return "Undid what had been decided on several items at once."
        case Kind.LETTER_SENT:
            day = entry.content["reply_by"]
            return "Marked the letter as sent" + (f", for a reply by {day}." if day else ".")
        case Kind.LETTER_ANSWERED:
            return "Stopped waiting for a reply to the letter."
        case Kind.STATUS:
            return " ".join(_STATUSES[change] for change in entry.content.items())
        case Kind.MIGRATED:
            return "The journal began. What is above it was taken from the case's files."
        case Kind.HEADERS if entry.content.get("recalled"):
            return "Took the choices for the files' own headers from an earlier case."
        case Kind.HEADERS if entry.round:
            return "Said which columns the files' own headers are."
        case Kind.DETAIL if entry.round:
            return f"Changed {listed(_DETAILS.get(name, name) for name in entry.content)}."
    return ""
