"""The one answer to "did we write this file, and has anyone changed it since?"."""

from __future__ import annotations

import io
import json
import re
import zipfile
from contextlib import suppress
from enum import Enum, auto
from itertools import takewhile
from typing import IO, Any

from .._submission import limits
from .._submission.pdfs import open_pdf
from .._submission.workbooks.parts import part_as_xml
from .json_results import CHECKS_BEGIN, CHECKS_END
from .seals import is_intact

_OUR_JSON = re.compile(rb'\{\s*"format": \d+,\s*"version"')
_JSON_FIELDS = {
    "format", "version", "outcome", "items", "problems", "needs", "leads", "options", "inputs",
    "plugins", "ledger", "summary", "notices", "history", "records",
}  # fmt: skip
_OUR_PAGE = re.compile(rb'name="generator" content="fuelecon-audit ([^"]*)')
# Earlier releases wrote Progress as History.
_OUR_SHEET = re.compile(r"Summary|Checks( [0-9]+)?|Progress|History|Notices").fullmatch
_BEFORE_SEALS = (b"0.1.0", b"0.2.0")


class Authorship(Enum):
    NOT_OURS = auto()
    AS_WRITTEN = auto()
    CHANGED = auto()
    """We wrote it, and somebody has edited or signed it since."""


def authorship(stream: IO[bytes]) -> Authorship:
    """A document has a seal. Releases before 0.3.0 wrote none, but left signs of their own."""
    start = stream.read(500)
    stream.seek(0)
    if _OUR_JSON.match(start):
        return _ours(_is_json_as_written(stream))
    if not start.lstrip().lower().startswith((b"%pdf", b"pk", b"<")):
        return Authorship.NOT_OURS
    data = stream.read(limits.RESULTS_BYTES)
    if is_intact(data):
        return Authorship.AS_WRITTEN
    if start.startswith(b"%PDF"):
        return _of_pdf(data)
    if start.startswith(b"PK"):
        return _of_workbook(data)
    if page := _OUR_PAGE.search(start):
        return _ours(page[1] in _BEFORE_SEALS and data.rstrip().endswith(b"</html>"))
    return Authorship.NOT_OURS


def _ours(is_as_written: bool) -> Authorship:
    return Authorship.AS_WRITTEN if is_as_written else Authorship.CHANGED


def head_of_results(stream: IO[bytes]) -> dict[str, Any]:
    """Return the fields that stand above the checks, which may be millions."""
    above = takewhile(lambda line: line != CHECKS_BEGIN.encode(), stream)
    head = b"".join(line for line in above if not line.startswith((b'"loads": ', b'"records": ')))
    return dict(json.loads(head.rstrip(b",\n") + b"}"))


def _is_json_as_written(stream: IO[bytes]) -> bool:
    """It has no seal, but a program that saves it again lays it out in another way."""
    stream.seek(-len(CHECKS_END), io.SEEK_END)
    is_whole = stream.read() == CHECKS_END.encode()
    stream.seek(0)
    try:
        return is_whole and head_of_results(stream).keys() <= _JSON_FIELDS
    except (ValueError, RecursionError):
        return False


def _of_pdf(data: bytes) -> Authorship:
    with suppress(Exception):  # a PDF that cannot be opened is nobody's
        about = open_pdf(data).metadata
        if about and str(about.creator).startswith("fuelecon-audit"):
            was_saved_once = data.count(b"startxref") == 1 and b"/Type /XRef" in data[-200_000:]
            return _ours(was_saved_once and b"fuelecon-audit-seal" not in data)
    return Authorship.NOT_OURS


def _of_workbook(data: bytes) -> Authorship:
    """Filling in decisions breaks its seal, but leaves its sheets and the row that names us."""
    from python_calamine import CalamineWorkbook

    with suppress(Exception):  # an archive that is no workbook is nobody's
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.refuse_large_archive("", archive, limits.RESULTS_BYTES)
        if not all(map(_OUR_SHEET, _sheet_names(archive))):
            return Authorship.NOT_OURS
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        summary = book.get_sheet_by_name("Summary", load_merged_cells=False)
        if any(row[:1] == ["fuelecon-audit"] for row in summary.iter_rows()):
            parts = archive.namelist()
            about = archive.read("docProps/app.xml") if "docProps/app.xml" in parts else b""
            return _ours(b"<AppVersion>12.0000" in about and "xl/sharedStrings.xml" not in parts)
    return Authorship.NOT_OURS


def _sheet_names(archive: zipfile.ZipFile) -> list[str]:
    """Opening it as a workbook would read all of its text, and most are somebody else's."""
    book = part_as_xml(archive, "xl/workbook.xml")
    return [sheet.get("name") for sheet in book.iterfind("{*}sheets/{*}sheet")]
