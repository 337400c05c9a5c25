"""The mark on each document that we write, which shows whether anyone has changed it since."""

from __future__ import annotations

import hashlib
import io
import re
import zipfile

_WORD = b"fuelecon-audit-seal-"
BLANK_SEAL = _WORD + b"0" * 64
_SEAL = re.compile(_WORD + rb"([0-9a-f]{64})")


def sealed(data: bytes) -> bytes:
    """Return the document with its last blank seal replaced by the digest of the whole."""
    before, found, after = data.rpartition(BLANK_SEAL)
    return before + _WORD + hashlib.sha256(data).hexdigest().encode() + after if found else data


def sealed_archive(data: bytes) -> bytes:
    """The seal of a workbook or a Word file is its zip comment, which no program saves again."""
    stream = io.BytesIO(data)
    with zipfile.ZipFile(stream, "a") as archive:
        archive.comment = BLANK_SEAL
    return sealed(stream.getvalue())


def is_intact(data: bytes) -> bool:
    """Return whether we wrote it, and every byte is still as it was."""
    seal = _SEAL.match(data, max(data.rfind(_WORD), 0))
    if seal is None:
        return False
    digest = hashlib.sha256(memoryview(data)[: seal.start()])
    digest.update(BLANK_SEAL + data[seal.end() :])
    return digest.hexdigest().encode() == seal[1]
