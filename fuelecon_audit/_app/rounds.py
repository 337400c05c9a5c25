"""Adding a round of files to a case's folder. The caller holds the case's lock."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO, NamedTuple

from .._store.cases import CaseFolder
from .._submission import limits
from ..errors import InputError

_NUMBERED = re.compile(r"^[0-9]+-")


class Upload(NamedTuple):
    name: str
    stream: IO[bytes]


def add_round(case: CaseFolder, uploads: Sequence[Upload], keep_others: bool) -> None:
    if not uploads:
        raise InputError("No file was chosen. Drop the submission's files, or choose them.")
    if len(uploads) > limits.FILES:
        raise limits.exceeded("The upload", "files", limits.FILES)
    with tempfile.TemporaryDirectory(prefix=".", dir=case.folder) as draft:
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


def _harmless(name: str) -> str:
    """Return letters and digits that recall the name. With a number before them, they are safe."""
    last = re.split(r"[/\\]", name)[-1]
    stem, suffix = re.sub(r"[^A-Za-z0-9._-]+", "_", last)[-80:].strip("."), ""
    if "." in stem:
        stem, _, suffix = stem.rpartition(".")
    return f"{stem or 'file'}.{suffix.lower()}".rstrip(".")
