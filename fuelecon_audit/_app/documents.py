"""Writing a case's documents. Each manufacturer's are kept apart from the others'."""

from __future__ import annotations

import datetime
import hashlib
import tempfile
from itertools import count
from pathlib import Path
from typing import Any

from .._api.writing import write_letter, write_marked, write_pdf
from .._store.cases import CaseFolder
from .._store.journal import Kind
from .._store.replacing import may_replace
from ..errors import OutputError
from .audited_case import AuditedCase
from .letters import Address, covered_by, letters_of
from .visits import Visit

DOCUMENTS = ("report.pdf", "letter.docx", "letter.pdf", "marked.xlsx")
_SUFFIXES = {Path(name).suffix for name in DOCUMENTS}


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
        sent = {each.content["name"] for each in letters_of(audited, Kind.LETTER_SENT)}
        names = (usual.with_stem(f"{usual.stem}-{n}") if n > 1 else usual for n in count(1))
        path = next(each for each in names if each.name not in sent and may_replace(each, result))
        _write(audited, document, path, address, visit)
        written: dict[str, object] = {
            "name": path.name,
            "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
            "manufacturers": list(result.context.options.manufacturers),
        }
        if document.startswith("letter"):
            written |= {"manufacturer": "".join(covered_by(audited)), **address._asdict()}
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
