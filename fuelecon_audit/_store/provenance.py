"""Which files a marked workbook was made from. Its document properties say."""

from __future__ import annotations

import hashlib
import io
import zipfile
from collections.abc import Iterable
from contextlib import suppress

from .._model.results import InputFile
from .._submission import limits
from .._submission.workbooks.parts import part_as_xml
from .case_files import unnumbered

_COUNT, _SOURCE = "fuelecon-audit sources", "fuelecon-audit source "
_LONGEST_NAME = 150


def signs_of(file: InputFile) -> tuple[str, str, str]:
    """A file is known by its content after it is renamed, and by its name after it is corrected.

    A name may tell of another manufacturer, so only its digest is written. Earlier workbooks hold
    the name itself.
    """
    name = unnumbered(file.name.rpartition("/")[2])[-_LONGEST_NAME:]
    return file.sha256, hashlib.sha256(name.encode()).hexdigest(), name


def as_properties(sources: Iterable[InputFile]) -> dict[str, str]:
    each = {f"{_SOURCE}{n}": " ".join(signs_of(file)[:2]) for n, file in enumerate(sources, 1)}
    return {_COUNT: str(len(each)), **each}


def signs_of_sources(data: bytes) -> set[str] | None:
    """Return None unless it is a marked workbook. One that was made from a form has no sources."""
    with suppress(Exception):  # whoever reads a damaged workbook says so
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.refuse_large_archive("", archive)
        elements = part_as_xml(archive, "docProps/custom.xml").iterfind("{*}property")
        properties = {each.get("name", ""): each.findtext("{*}lpwstr", "") for each in elements}
        if _COUNT in properties:
            sources = (text for name, text in properties.items() if name.startswith(_SOURCE))
            return {sign for text in sources for sign in text.split(" ", 1)}
    return None
