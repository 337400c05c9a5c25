"""Telling the files of a review from those of a submission."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import attrs

from .._model.ledger import Account
from .._submission.files import File, StrPath, open_files, sheets_of
from .._submission.headers import Layout
from .._submission.pdfs import open_pdf
from .._submission.recognition import Recognizer
from .._submission.routing import SheetRouter
from .._submission.workbooks import is_workbook
from .._topics import all_layouts, load_registry
from ..errors import InputError
from . import decisions

_OUR_WORKBOOK = re.compile(rb'name="Summary".*name="Checks".*name="Notices"', re.DOTALL)
_OUR_TEXT = re.compile(
    rb'\A\{\s*"format": \d+,\s*"version"|name="generator" content="fuelecon-audit'
)
_ENOUGH_HEADERS = 3


def is_our_output(data: bytes) -> bool:
    if data.startswith(b"%PDF"):
        return _pdf_is_ours(data)
    if is_workbook(data):
        with suppress(Exception), zipfile.ZipFile(io.BytesIO(data)).open("xl/workbook.xml") as book:
            return bool(_OUR_WORKBOOK.search(book.read(100_000)))
    return bool(_OUR_TEXT.search(data[:500]))


def _pdf_is_ours(data: bytes) -> bool:
    with suppress(Exception):
        about = open_pdf(data).metadata
        return bool(about and str(about.creator).startswith("fuelecon-audit"))
    return False


def submitted_files(paths: Iterable[StrPath]) -> list[File]:
    """A folder may also hold the reports and decisions of its own review, which are left out."""
    return [file for file in open_files(paths) if not (file.enclosed and _is_of_the_review(file))]


def _is_of_the_review(file: File) -> bool:
    with suppress(InputError):
        if is_our_output(file.data):
            return True
        # Decisions are few, and looking for them in a large file would read it twice.
        return len(file.data) < 200_000 and any(_first_headers(file, [decisions.LAYOUT]))
    return False


def holds_tables(path: Path) -> bool:
    """Whether replacing this file would lose a submission, or a table of decisions."""
    if not path.is_file() or not path.stat().st_size:
        return False
    with path.open("rb") as stream:
        start = stream.read(100_000)
    if _OUR_TEXT.search(start[:500]) or start.startswith(b"%PDF"):
        return False
    layouts = [decisions.LAYOUT, *all_layouts(load_registry(third_party=False))]
    try:
        files = [file for file in open_files([path]) if not is_our_output(file.data)]
        return any(any(_first_headers(file, layouts, nearly=True)) for file in files)
    except InputError:
        # A table that we cannot read is still the user's work.
        words = set(re.findall(r"\w+", start[:4000].decode("latin-1").replace("\0", "")))
        known = sum(map(Recognizer(layouts).knows, words))
        return is_workbook(start) or known >= _ENOUGH_HEADERS


def _first_headers(file: File, layouts: Sequence[Layout], nearly: bool = False) -> Iterator[Layout]:
    """The tables that begin near the top of each sheet."""
    recognizer = Recognizer(layouts)
    for sheet in sheets_of(file, recognizer.knows, []):
        top = attrs.evolve(sheet, rows=islice(sheet.rows, 1000))
        router = SheetRouter(top, recognizer, Account(file.name), []).read()
        yield from (table.layout for table in router.tables)
        yield from (header.layout for header in router.unreadable if nearly)


def is_plainly_undecided(data: bytes) -> bool:
    """Whether it is our workbook with its columns for decisions empty, by a quick look."""
    from python_calamine import CalamineWorkbook

    if not (is_workbook(data) and is_our_output(data)):
        return False
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in set(book.sheet_names) - {"Summary", "Notices"}:
        rows = book.get_sheet_by_name(name).iter_rows()
        places = [at for at, cell in enumerate(next(rows, ())) if cell in ("decision", "response")]
        if not places or any(row[at] for row in rows for at in places):
            return False
    return True
