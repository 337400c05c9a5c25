"""What a case's entries come to: its details, its rounds, and each round's decisions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

import attrs

from .._model.checks import Disposition
from .._model.history import NumberedItem
from .._model.numbers import exact_or_none
from .._submission.makers import bare_name
from ..errors import InputError
from .earlier import numbered_item
from .journal import Entry, Kind

PARTS = ("decision", "reason", "response")


class Subject(NamedTuple):
    """The check that a decision is about."""

    manufacturer: str
    id: str
    quantity: str

    @classmethod
    def named_in(cls, fields: Mapping[str, Any]) -> Subject:
        """An id bears its manufacturer's name only while another's records are audited too."""
        manufacturer = fields.get("manufacturer", "")
        id = fields["id"].removesuffix(f" ({manufacturer})")
        return cls(manufacturer, id, fields["quantity"])


class Values(NamedTuple):
    """What that check showed when it was decided."""

    reported: str
    recomputed: str
    cells: str

    @classmethod
    def named_in(cls, fields: Mapping[str, Any]) -> Values:
        return cls(*(fields.get(name, "") for name in cls._fields))


class Saved(NamedTuple):
    """A decision as the reviewer left it, even an acceptance that has no reason yet."""

    subject: Subject
    values: Values
    entry: int
    """The number of the last one that changed it."""
    decision: str = ""
    reason: str = ""
    response: str = ""
    reviewer: str = ""

    @property
    def counts_as(self) -> str:
        """One that is not complete is pending, which also undoes a decision of an earlier round."""
        lacks_reason = self.decision == "accepted" and not self.reason.strip()
        return "pending" if lacks_reason or not self.decision else self.decision

    def as_row(self) -> dict[str, str]:
        said = {name: getattr(self, name) for name in (*PARTS, "reviewer")}
        return self.subject._asdict() | self.values._asdict() | said

    def as_disposition(self, is_migrated: bool = False) -> Disposition:
        return Disposition(
            id=self.subject.id,
            quantity=self.subject.quantity,
            reported=exact_or_none(self.values.reported or None),
            recomputed=exact_or_none(self.values.recomputed or None),
            decision=self.counts_as,
            reason=self.reason.strip(),
            reviewer=self.reviewer.strip(),
            quoted=self.values.cells,
            response=self.response.strip(),
            manufacturer=self.subject.manufacturer or None,
            saw_no_result=not (is_migrated or self.values.recomputed),
        )


@attrs.define
class RoundState:
    number: int
    entry: int
    """The number of the one that added it."""
    columns: bytes | None
    """The table of headers, as it last stood while this was the last round."""
    confirmatory: tuple[str, ...]
    """The names of the reviewer's own files, as they stood then too."""
    summary: str = ""
    senders: Sequence[str] = ()
    """The manufacturers that its new files name."""
    is_migrated: bool = False
    decisions: dict[Subject, Saved] = attrs.field(factory=dict)
    """The latest is last, since the later of two decisions on one value counts."""

    numbered: dict[str, dict[int, NumberedItem]] = attrs.field(factory=dict)
    """For each choice of manufacturers, the items whose numbers must not move."""

    @cached_property
    def dispositions(self) -> tuple[Disposition, ...]:
        return tuple(each.as_disposition(self.is_migrated) for each in self.decisions.values())

    @cached_property
    def rows(self) -> list[dict[str, str]]:
        return [each.as_row() for each in self.decisions.values()]


def scope_of(manufacturers: Sequence[str]) -> str:
    return "\n".join(sorted(map(bare_name, manufacturers)))


class CaseState:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.id = ""
        self.details: dict[str, str] = {}
        self.columns: bytes | None = None
        self.confirmatory: tuple[str, ...] = ()
        self.rounds: list[RoundState] = []
        self.last_change_of_round = 0
        """The number of the entry that last added a round or took one back."""
        self.closing: Entry | None = None
        """The entry that closed it, while it is closed."""
        self.is_archived = False
        self._letters: dict[str, Entry] = {}
        undoings = (entry for entry in entries if entry.kind is Kind.UNDONE)
        self.undone = {number for entry in undoings for number in entry.content["entries"]}
        for entry in entries:
            if entry.number not in self.undone:
                self._apply(entry)

    @property
    def last_entry(self) -> int:
        return self.entries[-1].number

    @property
    def letters_out(self) -> list[Entry]:
        """The last letter to each manufacturer, if it was sent and has had no answer."""
        return [each for each in self._letters.values() if not self._is_answered(each)]

    def require_open(self) -> None:
        if self.is_archived:
            raise InputError("This case is archived. Restore it to change it.")
        if self.closing:
            raise InputError("This case is closed. Reopen it to change it.")

    def _is_answered(self, letter: Entry) -> bool:
        """A round that names no manufacturer is taken for everybody's answer."""
        to = bare_name(letter.content["manufacturer"])
        later = (round for round in self.rounds if round.entry > letter.number)
        return any(
            not (to and each.senders) or to in map(bare_name, each.senders) for each in later
        )

    def _apply(self, entry: Entry) -> None:
        for scope, items in entry.content.get("numbered", {}).items():
            held = self.rounds[-1].numbered.setdefault(scope, {})
            held |= {each.number: each for each in map(numbered_item, items)}
        match entry.kind:
            case Kind.BEGUN:
                self.id = entry.content["id"]
            case Kind.MIGRATED:
                for round in self.rounds:
                    round.is_migrated = True
            case Kind.DETAIL:
                self.details |= entry.content
            case Kind.HEADERS:
                self.columns = entry.content["table"].encode(errors="surrogateescape")
                if self.rounds:
                    self.rounds[-1].columns = self.columns
            case Kind.CONFIRMATORY:
                # A folder from elsewhere could name any path.
                self.confirmatory = tuple(PurePath(name).name for name in entry.content["files"])
                self.rounds[-1].confirmatory = self.confirmatory
            case Kind.ROUND_ADDED:
                round = RoundState(entry.round or 0, entry.number, self.columns, self.confirmatory)
                round.summary = entry.content.get("summary", "")
                round.senders = entry.content.get("senders", ())
                self.rounds.append(round)
                self.last_change_of_round = entry.number
            case Kind.ROUND_TAKEN_BACK:
                self.rounds.pop()
                self.last_change_of_round = entry.number
                self.rounds[-1].columns = self.columns
                self.rounds[-1].confirmatory = self.confirmatory
            case Kind.DECISION | Kind.RESPONSE:
                decisions = self.rounds[-1].decisions
                subject = Subject.named_in(entry.content)
                decisions[subject] = _changed(decisions.pop(subject, None), subject, entry)
            case Kind.LETTER_SENT:
                self._letters[bare_name(entry.content["manufacturer"])] = entry
            case Kind.LETTER_ANSWERED:
                self._letters.pop(bare_name(entry.content["manufacturer"]), None)
            case Kind.STATUS:
                self.is_archived = entry.content.get("archived", self.is_archived)
                if "closed" in entry.content:
                    self.closing = entry if entry.content["closed"] else None


def _changed(before: Saved | None, subject: Subject, entry: Entry) -> Saved:
    values = Values.named_in(entry.content)
    if before is None or before.values != values:
        # What was said of other values is not carried on. What stood on these, such as an
        # earlier round's decision, is in the entry.
        before = Saved(subject, values, entry.number, **entry.content.get("standing", {}))
    parts = {name: entry.content[name] for name in PARTS if name in entry.content}
    if "decision" in parts or ("reason" in parts and not before.reviewer):
        parts["reviewer"] = entry.who
    return before._replace(entry=entry.number, **parts)
