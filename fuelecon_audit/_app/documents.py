"""Writing a case's documents. Each manufacturer's are kept apart from the others'."""

from __future__ import annotations

import datetime
import hashlib
import tempfile
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from .._api.writing import write_letter, write_marked, write_pdf
from .._store.cases import CaseFolder
from .._store.journal import Entry, Kind
from .._store.replacing import may_replace
from .._submission.makers import bare_name
from ..errors import InputError, OutputError
from .audited_case import AuditedCase
from .visits import Visit

DOCUMENTS = ("report.pdf", "letter.docx", "letter.pdf", "marked.xlsx")
_SUFFIXES = {Path(name).suffix for name in DOCUMENTS}


class Address(NamedTuple):
    """What belongs to one letter, and not to its case."""

    addressee: str = ""
    reply_by: str = ""


class Documents:
    def __init__(self) -> None:
        self._unfiled: dict[Path, bytes] = {}
        """Those of read-only cases, which are only downloaded."""

    def write(
        self, case: CaseFolder, audited: AuditedCase, document: str, address: Address, visit: Visit
    ) -> str:
        """Return its name. One that was edited in the folder, or sent, stays as it is."""
        result, round = audited.report.result, audited.state.rounds[-1].number
        usual = case.round(round).documents(chosen_in(audited)) / document
        if not case.is_writable:
            with tempfile.TemporaryDirectory() as folder:
                _write(audited, document, path := Path(folder, document), address, visit)
                self._unfiled[usual] = path.read_bytes()
            return document
        self._unfiled.pop(usual, None)
        try:
            usual.parent.mkdir(exist_ok=True)
        except OSError as error:
            raise OutputError(f"{usual.parent}: {error.strerror}.") from None
        sent = {each.content["name"] for each in _letters(audited, Kind.LETTER_SENT)}
        names = (usual.with_stem(f"{usual.stem}-{n}") if n > 1 else usual for n in count(1))
        path = next(each for each in names if each.name not in sent and may_replace(each, result))
        _write(audited, document, path, address, visit)
        written: dict[str, object] = {
            "name": path.name,
            "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
            "manufacturers": list(result.context.options.manufacturers),
        }
        if document.startswith("letter"):
            written |= {"manufacturer": "".join(_covered(audited)), **address._asdict()}
            written |= {"numbered": audited.numbering, "open_items": audited.open_items}
        with case.writing() as (state, journal):
            if state.rounds[-1].entry != audited.state.rounds[-1].entry:
                written.pop("numbered", None)  # those are not the numbers of the round that came
            journal.add(Kind.DOCUMENT, visit.who, round, written)
        return path.name

    def read(self, folder: Path, name: str) -> bytes | None:
        """The name is only ever compared with those of the files that exist."""
        if unfiled := self._unfiled.get(folder / name):
            return unfiled
        return next((path.read_bytes() for path in written_in(folder) if path.name == name), None)


def written_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("[!.~]*") if path.suffix in _SUFFIXES)


def chosen_in(audited: AuditedCase) -> str:
    return "".join(audited.report.options.manufacturers)


def _covered(audited: AuditedCase) -> list[str]:
    return list(audited.report.options.manufacturers) or audited.manufacturers


def _letters(audited: AuditedCase, kind: Kind, in_any_round: bool = False) -> list[Entry]:
    """Return those that were written, or sent, to the one manufacturer that this audit is of."""
    covered, state = _covered(audited), audited.state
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
    written, sent = _letters(audited, Kind.DOCUMENT), _letters(audited, Kind.LETTER_SENT)
    is_sent = written and sent and sent[-1].number > written[-1].number
    return written[-1] if written and not is_sent else None


def usual_address(audited: AuditedCase) -> Address:
    """The addressee stays from letter to letter. A date for a reply is only for its own round."""
    state = audited.state
    if earlier := _letters(audited, Kind.DOCUMENT, in_any_round=True):
        is_of_this_round = earlier[-1] in _letters(audited, Kind.DOCUMENT)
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


def _write(audited: AuditedCase, document: str, path: Path, address: Address, visit: Visit) -> None:
    result, cover = audited.report.result, audited.report.cover
    about: dict[str, Any] = {
        "reviewer": cover.reviewer or visit.who or None,
        "case": cover.case,
        "marking": cover.marking,
    }
    if document == "report.pdf":
        write_pdf(result, path, title=cover.title, **about)
    elif document == "marked.xlsx":
        write_marked(result, path, marking=cover.marking)
    else:
        day = datetime.date.fromisoformat(address.reply_by) if address.reply_by else None
        write_letter(result, path, addressee=address.addressee or None, reply_by=day, **about)
