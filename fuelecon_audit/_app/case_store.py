"""The folder of cases: starting one, and adding a round of files to it."""

from __future__ import annotations

import datetime
import json
import tempfile
import threading
from collections.abc import Sequence
from importlib.resources import files
from itertools import count
from pathlib import Path

from .._model.text import clipped
from .._store.cases import CaseFolder, case_at
from ..errors import InputError
from .rounds import NewRound, Upload, add_round, first_round


class CaseStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.lock = threading.RLock()
        """Held by whoever changes a file of any case."""

    def cases(self) -> list[CaseFolder]:
        """Return them all, the one that was last worked on first."""
        found = filter(None, (case_at([path]) for path in self.folder.iterdir()))
        shown = (case for case in found if not case.folder.name.startswith("."))
        return sorted(shown, key=lambda case: -(case.folder / "case.json").stat().st_mtime)

    def find(self, name: str) -> CaseFolder | None:
        """The name is only ever compared with those of the folders that exist."""
        return next((case for case in self.cases() if case.folder.name == name), None)

    def start(self, title: str, uploads: Sequence[Upload]) -> CaseFolder:
        """A case appears whole or not at all."""
        with self.lock, tempfile.TemporaryDirectory(prefix=".", dir=self.folder) as draft:
            case = CaseFolder(Path(draft, "case"))
            case.folder.mkdir()
            with first_round(case, uploads) as first:
                self.add_round(case, first)
            name = clipped(title.strip(), 120)
            case.save_details({"name": name, "started": datetime.date.today().isoformat()})
            places = (self.folder / f"case-{number:03}" for number in count(1))
            return CaseFolder(
                case.folder.rename(next(each for each in places if not each.exists()))
            )

    def add_round(self, case: CaseFolder, new: NewRound) -> None:
        with self.lock:
            add_round(case, new)

    def set_aside(self, case: CaseFolder, number: int) -> None:
        """Take back the last round. Nothing is deleted."""
        with self.lock:
            *earlier, last = case.rounds
            if not earlier or last.number != number:
                raise InputError("That is no longer the last round. Reload the page.")
            places = (case.folder / f"set-aside-{n}" for n in count(1))
            last.folder.rename(next(each for each in places if not each.exists()))


def example() -> bytes:
    """Return the template's example, with a slip that a label has carried forward."""
    tables = json.loads((files("fuelecon_templates") / "example.json").read_bytes())
    tables["tests"][0]["reported_mpg"] = "29.7"
    tables["labels"][0]["reported_label_city"] = 23
    return json.dumps(tables, indent=1).encode()
