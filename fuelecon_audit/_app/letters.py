"""The letters in a case's journal: to whom each was written, and whether it was sent."""

from __future__ import annotations

from typing import NamedTuple

from .._store.cases import CaseFolder
from .._store.journal import Entry, Kind
from .._submission.makers import bare_name
from ..errors import InputError
from .audited_case import AuditedCase
from .visits import Visit


class Address(NamedTuple):
    """What belongs to one letter, and not to its case."""

    addressee: str = ""
    reply_by: str = ""


def covered_by(audited: AuditedCase) -> list[str]:
    """Return the manufacturers that a letter would be about."""
    return list(audited.report.options.manufacturers) or audited.manufacturers


def letters_of(audited: AuditedCase, kind: Kind, in_any_round: bool = False) -> list[Entry]:
    """Return those that were written, or sent, to the one manufacturer that this audit is of."""
    covered, state = covered_by(audited), audited.state
    names = {"", *map(bare_name, covered)} if len(covered) < 2 else set()
    since, number = state.rounds[-1].entry, state.rounds[-1].number
    return [
        entry
        for entry in state.entries
        if entry.kind is kind and "reply_by" in entry.content
        if bare_name(entry.content["manufacturer"]) in names
        if in_any_round or (entry.number > since and entry.round == number)
    ]


def last_letter(audited: AuditedCase) -> Entry | None:
    """Return the last one of this round, unless it has been marked as sent."""
    written, sent = letters_of(audited, Kind.DOCUMENT), letters_of(audited, Kind.LETTER_SENT)
    is_sent = written and sent and sent[-1].number > written[-1].number
    return written[-1] if written and not is_sent else None


def usual_address(audited: AuditedCase) -> Address:
    """The addressee stays from letter to letter. A date for a reply is only for its own round."""
    state = audited.state
    if earlier := letters_of(audited, Kind.DOCUMENT, in_any_round=True):
        is_of_this_round = earlier[-1] in letters_of(audited, Kind.DOCUMENT)
        content = earlier[-1].content
        return Address(content["addressee"], content["reply_by"] if is_of_this_round else "")
    if len(audited.manufacturers) > 1:
        return Address()
    # Format 1 kept both among the case's details.
    reply_by = state.details.get("reply_by", "") if state.rounds[-1].is_migrated else ""
    return Address(state.details.get("addressee", ""), reply_by)


def mark_as_sent(case: CaseFolder, audited: AuditedCase, number: int, visit: Visit) -> None:
    letter = last_letter(audited)
    if letter is None or letter.number != number:
        raise InputError("Another letter was written or sent since this page opened. Reload it.")
    sent = {name: letter.content[name] for name in ("name", "manufacturer", "reply_by")}
    with case.writing() as (state, journal):
        visit.require_last_round(state, audited.state.rounds[-1].number)
        journal.add(Kind.LETTER_SENT, visit.who, letter.round, sent)


def stop_waiting(case: CaseFolder, manufacturer: str, visit: Visit) -> None:
    with case.writing() as (state, journal):
        content = {"manufacturer": manufacturer}
        journal.add(Kind.LETTER_ANSWERED, visit.who, state.rounds[-1].number, content)
