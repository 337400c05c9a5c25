"""Putting a round's folder together, out of sight, and then giving it its place in the case."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import IO, NamedTuple

from .._model.text import counted
from .._store.case_files import Round, unnumbered
from .._store.cases import CaseFolder
from .._submission import limits
from ..errors import InputError, OutputError

OUTDATED = "The case's last round changed after this preview was made. Drop the files again."
_LONGEST_NAME = 60  # a name holds 255 bytes, and a letter may take four


class Upload(NamedTuple):
    name: str
    stream: IO[bytes]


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
    return hashlib.sha256(ascii((last.number, files)).encode()).hexdigest()[:16]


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


def require_files(uploads: Sequence[Upload], whose: str) -> None:
    if not uploads:
        raise InputError(f"No file was chosen. Drop {whose} files, or choose them.")
    if len(uploads) > limits.FILES:
        raise limits.exceeded("The upload", "files", limits.FILES)


def save_uploads(round: Round, uploads: Sequence[Upload], names: Sequence[str]) -> None:
    require_files(uploads, "the submission's")
    for upload, name in zip(uploads, names, strict=True):
        save_durably(upload.stream, round.submitted / name)


def copy_durably(source: Path, target: Path) -> None:
    """The copy takes the permissions of its new place."""
    if source.is_dir():
        target.mkdir()
        for each in source.iterdir():
            copy_durably(each, target / each.name)
    else:
        with source.open("rb") as stream:
            save_durably(stream, target)


def save_durably(source: IO[bytes], target: Path) -> None:
    with target.open("xb") as stream:
        shutil.copyfileobj(source, stream)
        stream.flush()
        os.fsync(stream.fileno())


def numbered(
    names: Iterable[str], carried: Sequence[str] = (), gone: Sequence[str] = ()
) -> list[str]:
    """Return each name with a number before it that no earlier file has.

    One that takes the place of a file that is `gone` keeps its number, since a decision on a
    column that was not read names the file.
    """
    taken = {name.partition("-")[0] for name in (*carried, *gone)}
    free = (number for n in count(1) if (number := f"{n:02}") not in taken)
    vacant = {unnumbered(name): name for name in gone}
    return [vacant.pop(name, "") or f"{next(free)}-{name}" for name in names]


def harmless(name: str) -> str:
    """Return letters and digits that recall the name. With a number before them, they are safe."""
    last = unicodedata.normalize("NFC", re.split(r"[/\\]", name)[-1])
    kept = (c if c in "._-" or unicodedata.category(c)[0] in "LMN" else "\0" for c in last)
    stem, suffix = re.sub("\0+", "_", "".join(kept))[-_LONGEST_NAME:].strip("."), ""
    if "." in stem:
        stem, _, suffix = stem.rpartition(".")
    return f"{stem or 'file'}.{suffix.lower()}".rstrip(".")
