"""Writing a file whole or not at all, and never over an input."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..errors import OutputError


def refuse_bad_target(path: Path, inputs: Iterable[Path]) -> None:
    try:
        if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
            raise OutputError(f"{path} is an input, and is not overwritten. Choose another name.")
        if path.is_dir() or not path.resolve().parent.is_dir():
            raise OutputError(f"{path} cannot be written. Name a file in a folder that exists.")
        # Replacing a file needs only the folder's permission, so the file's own must be asked.
        if path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise OutputError(f"{path} is read-only, and is not overwritten. Choose another name.")
    except OSError as error:
        raise _failed(path, error) from None


@contextmanager
def whole_or_nothing(path: Path, durably: bool = False) -> Iterator[IO[bytes]]:
    """With `durably`, the bytes are on the disk before they take the place of the old ones."""
    refuse_bad_target(path, ())
    # A device or a pipe, such as /dev/null, must be written to and not replaced.
    in_place = path.exists() and not path.is_file()
    target = path.resolve()
    draft = (
        path if in_place else target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    )
    try:
        try:
            with draft.open("wb" if in_place else "xb") as stream:
                if not in_place and target.exists():
                    draft.chmod(target.stat().st_mode)
                yield stream
                if durably:
                    stream.flush()
                    os.fsync(stream.fileno())
            if not in_place:
                draft.replace(target)
        finally:
            if not in_place:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise _failed(path, error) from None


def _failed(path: Path, error: OSError) -> OutputError:
    cure = "Close it if it is open, or choose another"
    if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        cure = "Free some space there and in the temporary folder, or write it elsewhere"
    return OutputError(f"{path} could not be written: {error.strerror or error}. {cure}.")
