"""Putting a round's folder together, out of sight, and then giving it its place in the case."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from .._model.text import counted
from .._store.case_files import Round
from .._store.cases import CaseFolder
from .._store.digests import digest_of
from ..errors import InputError, OutputError
from .uploads import Upload, harmless, numbered, require_files, save_durably

OUTDATED = "The case's last round changed after this preview was made. Drop the files again."


class NewRound(NamedTuple):
    """One that is complete, in a hidden folder of its case."""

    hidden: Round
    follows: str
    """The `last_round_digest` of the case when the round was made."""
    summary: str
    """One sentence on what it changes."""
    senders: Sequence[str] = ()
    """The manufacturers that its new files name."""


def add_round(case: CaseFolder, new: NewRound) -> None:
    """The caller holds the case's lock."""
    if new.follows != last_round_digest(case):
        raise InputError(OUTDATED)
    number = case.rounds[-1].number + 1 if case.rounds else 1
    new.hidden.folder.rename(case.folder / f"round-{number}")


def last_round_digest(case: CaseFolder) -> str:
    """A round that is taken back gives its number to the next, so the number is not enough."""
    if not case.rounds:
        return ""
    last = case.rounds[-1]
    files = stamps(sorted(last.submitted.rglob("*")))
    return digest_of((last.number, files), 16)


def stamps(paths: Iterable[Path]) -> list[tuple[str, int, int]]:
    """Return what shows that a file has changed, without reading it."""
    stats = ((path.name, path.stat()) for path in paths)
    return [(name, stat.st_size, stat.st_mtime_ns) for name, stat in stats]


@contextmanager
def first_round(case: CaseFolder, uploads: Sequence[Upload]) -> Iterator[NewRound]:
    with hidden_round(case) as round:
        save_uploads(round, uploads, numbered([harmless(each.name) for each in uploads]))
        yield NewRound(round, "", f"It has {counted(len(uploads), 'file')}.")


@contextmanager
def hidden_round(case: CaseFolder) -> Iterator[Round]:
    """Yield an empty round, which is removed unless it has been given another name.

    It is no temporary folder, since only its owner could then open it.
    """
    round = Round(case.folder / f".new-{os.urandom(8).hex()}")
    try:
        round.submitted.mkdir(parents=True)
        yield round
    except OSError as error:
        problem = f"The files could not be saved in the case's folder: {error.strerror or error}"
        raise OutputError(f"{problem}. Check that it has space and is not read-only.") from None
    finally:
        shutil.rmtree(round.folder, ignore_errors=True)


def save_uploads(round: Round, uploads: Sequence[Upload], names: Sequence[str]) -> None:
    require_files(uploads, "the submission's")
    for upload, name in zip(uploads, names, strict=True):
        save_durably(upload.stream, round.submitted / name)
