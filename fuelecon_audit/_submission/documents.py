"""Files that people send in place of a table, each known by its content."""

from __future__ import annotations

import io
import re
import zipfile
from contextlib import suppress

from ..errors import InputError
from .workbooks.loading import COMPOUND_FILE

_SEND = "If it holds data, send those tables as .xlsx or CSV"
_RESAVE = "Open it in Excel, and save it as .xlsx"
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0{4}|RIFF....WEBP|....ftyp(hei|mif1|avif)",
    re.DOTALL,
).match
_WORD_STREAM, _EXCEL_STREAM = (name.encode("utf-16-le") for name in ("WordDocument", "Workbook\0"))


class NoTableError(InputError):
    """The file is sound, and of a kind that we do not read."""

    def __init__(self, name: str, kind: str, cure: str = _SEND) -> None:
        self.reason = f"it is {kind}, which cannot be read as a table. {cure}"
        super().__init__(f"{name}: {self.reason}.")


def refuse_document(name: str, data: bytes) -> None:
    parts = _parts_of(data)
    is_old_word = data.startswith(COMPOUND_FILE) and _WORD_STREAM in data
    if data.startswith(b"%PDF"):
        raise NoTableError(name, "a PDF")
    if _PICTURE(data):
        raise NoTableError(name, "a picture")
    if "word" in parts or (is_old_word and _EXCEL_STREAM not in data) or data.startswith(rb"{\rtf"):
        raise NoTableError(name, "a Word document")
    if "ppt" in parts:
        raise NoTableError(name, "a PowerPoint presentation")
    if data.startswith(b"MIME-Version:"):
        raise NoTableError(name, "a web archive or an email")


def refuse_xml(name: str, markup: str) -> None:
    """Markup that is no web page."""
    if re.search(r"<(\w+:)?Workbook\b", markup) and "office:spreadsheet" in markup:
        raise NoTableError(name, "a workbook in Excel's XML of 2003", _RESAVE)
    if not re.search(r"(?i)<(html|tr)[\s>]", markup):
        raise NoTableError(name, "XML")


def _parts_of(data: bytes) -> set[str]:
    """The top folders of a zip archive that Office wrote."""
    with suppress(Exception):  # whoever reads a damaged one says so
        names = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
        if "[Content_Types].xml" in names:
            return {name.partition("/")[0] for name in names}
    return set()
