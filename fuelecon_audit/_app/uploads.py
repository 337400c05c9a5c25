"""Saving the files that were dropped, under names that are safe and apart."""

from __future__ import annotations

import os
import re
import shutil
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import IO, NamedTuple

from .._store.case_files import unnumbered
from .._submission import limits
from ..errors import InputError

_LONGEST_NAME = 60  # a name holds 255 bytes, and a letter may take four


class Upload(NamedTuple):
    name: str
    stream: IO[bytes]


def require_files(uploads: Sequence[Upload], whose: str) -> None:
    if not uploads:
        raise InputError(f"No file was chosen. Drop {whose} files, or choose them.")
    if len(uploads) > limits.FILES:
        raise limits.exceeded("The upload", "files", limits.FILES)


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
