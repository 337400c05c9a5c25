"""The folder of cases: starting one, and adding a round of files to it."""

from __future__ import annotations

import datetime
import json
import os
import re
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from .._model.text import clipped
from .._store.atomic import whole_or_nothing
from .._store.case_files import rounds_in
from .._store.case_views import set_aside_others
from .._store.cases import CaseFolder, another_case, case_at
from .._store.journal import Kind
from ..errors import AuditError, InputError, OutputError
from .rounds import NewRound, add_round, first_round
from .uploads import Upload
from .visits import Visit

_NUMBERED = re.compile(r"case-([0-9]{1,9})")
_LAST_NUMBER, _DRAFT = ".last-case", ".draft-"
_SECONDS_A_DRAFT_WAITS = 24 * 60 * 60


class CaseStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def cases(self) -> list[CaseFolder]:
        """Return them all, damaged or not, the one that was last worked on first."""
        paths = sorted(filter(_is_a_case, self.folder.iterdir()), key=_worked_on, reverse=True)
        return list(map(CaseFolder, paths))

    def find(self, name: str, visit: Visit) -> CaseFolder | None:
        """Return it with its id, which a case of format 1 is given now, if it can be written to.

        The name is only ever compared with those of the folders that exist. A page that was left
        open cannot reach another case that has taken it.
        """
        path = next((each for each in self.folder.iterdir() if each.name == name), None)
        if path is None or not (_is_a_case(path) or is_draft(CaseFolder(path))):
            return None
        case = CaseFolder(path)
        id = case.stored_id()
        if not id and case.is_writable:
            with case.writing() as (state, _):
                id = state.id
        if visit.case_id not in (None, id):
            raise another_case()
        return CaseFolder(path, id)

    def draft(self, title: str, uploads: Sequence[Upload], visit: Visit) -> CaseFolder:
        """Return a case that is hidden, until its files turn out to be a submission."""
        self._discard_old_drafts()
        # A temporary folder would pass on its own permissions, which let nobody else in.
        draft = CaseFolder(self.folder / f"{_DRAFT}{os.urandom(8).hex()}")
        try:
            draft.folder.mkdir()
            name = clipped(title.strip(), 120)
            draft.begin(visit.who, {"name": name, "started": datetime.date.today().isoformat()})
            with first_round(draft, uploads) as first:
                self.add_round(draft, first, visit)
            return CaseFolder(draft.folder, draft.stored_id())
        except OSError as error:
            discard(draft)
            raise self._not_started(error) from None
        except AuditError:
            discard(draft)
            raise

    def start(self, draft: CaseFolder) -> CaseFolder:
        """A case appears whole or not at all."""
        try:
            return CaseFolder(self._numbered(draft.folder), draft.id)
        except OSError as error:
            discard(draft)
            raise self._not_started(error) from None

    def _not_started(self, error: OSError) -> OutputError:
        return OutputError(f"{self.folder}: {error.strerror}. No case was started.")

    def _discard_old_drafts(self) -> None:
        for path in self.folder.glob(f"{_DRAFT}*"):
            worked_on = _worked_on(path)  # 0 for an empty folder, which is still being made
            if worked_on and time.time() - worked_on > _SECONDS_A_DRAFT_WAITS:
                discard(CaseFolder(path))

    def _numbered(self, draft: Path) -> Path:
        """Rename it to a number that no case here has had, not even one that was deleted."""
        record = self.folder / _LAST_NUMBER
        names = [path.name for path in self.folder.iterdir()]
        with suppress(OSError):
            names.append(record.read_text("ascii", errors="replace").strip())
        number = max((int(m[1]) for m in map(_NUMBERED.fullmatch, names) if m), default=0)
        while True:
            number += 1
            place = self.folder / f"case-{number:03}"
            try:
                draft.rename(place)
                break
            except OSError:
                if not place.exists():  # or else another process has just taken that number
                    raise
        with suppress(OutputError), whole_or_nothing(record) as stream:
            stream.write(f"{place.name}\n".encode())
        return place

    def add_round(self, case: CaseFolder, new: NewRound, visit: Visit) -> None:
        """A decision is saved either before this, and then counts in the new round, or never."""
        with case.reviewing() as (state, journal):
            if state.rounds:
                visit.require_last_round(state, state.rounds[-1].number)
            set_aside_others(case.folder, state)
            add_round(case, new)
            added = rounds_in(case.folder)[-1]
            names = sorted(path.name for path in added.submitted.iterdir())
            content = {"files": names, "summary": new.summary, "senders": new.senders}
            journal.add(Kind.ROUND_ADDED, visit.who, added.number, content)

    def set_aside(self, case: CaseFolder, number: int, visit: Visit) -> None:
        """Take back the last round. Nothing is deleted."""
        with case.reviewing() as (state, journal):
            visit.require_last_round(state, number)
            if len(state.rounds) == 1:
                raise InputError("The first round cannot be taken back. Start another case.")
            journal.add(Kind.ROUND_TAKEN_BACK, visit.who, number, {})


def is_draft(case: CaseFolder) -> bool:
    return case.folder.name.startswith(_DRAFT)


def discard(draft: CaseFolder) -> None:
    shutil.rmtree(draft.folder, ignore_errors=True)


def _is_a_case(path: Path) -> bool:
    """One that has lost some of its files is still listed, with what is wrong."""
    if path.name.startswith("."):
        return False
    try:
        if _NUMBERED.fullmatch(path.name) and path.is_dir():
            return True
        return bool(case_at([path])) or CaseFolder(path).round(1).submitted.is_dir()
    except OSError:
        return False


def _worked_on(folder: Path) -> float:
    try:
        return max(path.stat().st_mtime for path in folder.iterdir())
    except (OSError, ValueError):
        return 0


def example() -> bytes:
    """Return the template's example, with a slip that a label has carried forward."""
    tables = json.loads((files("fuelecon_templates") / "example.json").read_bytes())
    tables["tests"][0]["reported_mpg"] = "29.7"
    tables["labels"][0]["reported_label_city"] = 23
    return json.dumps(tables, indent=1).encode()
