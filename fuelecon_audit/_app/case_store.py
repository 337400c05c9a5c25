"""The folder of cases: starting one, and adding a round of files to it."""

from __future__ import annotations

import datetime
import json
import os
import re
import shutil
import tempfile
import threading
from collections.abc import Sequence
from importlib.resources import files
from itertools import count
from pathlib import Path
from typing import IO, NamedTuple

from .._model.text import clipped
from .._store.cases import CaseFolder, case_at
from .._submission import limits
from ..errors import InputError

_NUMBERED = re.compile(r"^[0-9]+-")


class Upload(NamedTuple):
    name: str
    stream: IO[bytes]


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
            self.add_round(case, uploads, keep_others=False)
            name = clipped(title.strip(), 120)
            case.save_details({"name": name, "started": datetime.date.today().isoformat()})
            places = (self.folder / f"case-{number:03}" for number in count(1))
            return CaseFolder(
                case.folder.rename(next(each for each in places if not each.exists()))
            )

    def add_round(self, case: CaseFolder, uploads: Sequence[Upload], keep_others: bool) -> None:
        if not uploads:
            raise InputError("No file was chosen. Drop the submission's files, or choose them.")
        if len(uploads) > limits.FILES:
            raise limits.exceeded("The upload", "files", limits.FILES)
        with self.lock, tempfile.TemporaryDirectory(prefix=".", dir=case.folder) as draft:
            submitted, rounds = Path(draft, "round", "submitted"), case.rounds
            submitted.mkdir(parents=True)
            names = [_harmless(upload.name) for upload in uploads]
            for number, (name, upload) in enumerate(zip(names, uploads, strict=True), 1):
                with (submitted / f"{number:02}-{name}").open("xb") as stream:
                    shutil.copyfileobj(upload.stream, stream)
                    stream.flush()
                    os.fsync(stream.fileno())
            earlier = sorted(rounds[-1].submitted.iterdir()) if rounds and keep_others else []
            others = (path for path in earlier if _NUMBERED.sub("", path.name) not in names)
            for number, path in enumerate(others, len(names) + 1):
                shutil.copyfile(path, submitted / f"{number:02}-{_NUMBERED.sub('', path.name)}")
            number = rounds[-1].number + 1 if rounds else 1
            submitted.parent.rename(case.folder / f"round-{number}")

    def set_aside(self, case: CaseFolder, number: int) -> None:
        """Take back the last round. Nothing is deleted."""
        with self.lock:
            *earlier, last = case.rounds
            if not earlier or last.number != number:
                raise InputError("That is no longer the last round. Reload the page.")
            places = (case.folder / f"set-aside-{n}" for n in count(1))
            last.folder.rename(next(each for each in places if not each.exists()))


def _harmless(name: str) -> str:
    """Return letters and digits that recall the name. With a number before them, they are safe."""
    last = re.split(r"[/\\]", name)[-1]
    stem, suffix = re.sub(r"[^A-Za-z0-9._-]+", "_", last)[-80:].strip("."), ""
    if "." in stem:
        stem, _, suffix = stem.rpartition(".")
    return f"{stem or 'file'}.{suffix.lower()}".rstrip(".")


def example() -> bytes:
    """Return the template's example, with a slip that a label has carried forward."""
    tables = json.loads((files("fuelecon_templates") / "example.json").read_bytes())
    tables["tests"][0]["reported_mpg"] = "29.7"
    tables["labels"][0]["reported_label_city"] = 23
    return json.dumps(tables, indent=1).encode()
