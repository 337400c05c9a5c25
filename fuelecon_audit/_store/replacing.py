"""An output replaces only a file that we wrote, and that nobody has added to."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import IO

from .._model.results import Result
from .._model.text import printable
from .._submission import limits
from .._submission.files import read_bytes
from .._submission.pdfs import attachments_of
from ..errors import InputError, OutputError
from .atomic import refuse_bad_target
from .authorship import Authorship, authorship, head_of_results
from .earlier import UNREADABLE
from .json_results import RESULTS_NAME
from .migration import Name


def refuse_others_work(path: Path, inputs: Iterable[Path]) -> None:
    """This much is known before the audit."""
    refuse_bad_target(path, inputs)
    try:
        if not _holds_anything(path):
            return
        with path.open("rb") as stream:
            is_ours = authorship(stream) is Authorship.AS_WRITTEN
    except OSError as error:
        raise OutputError(f"{path}: {error.strerror}. Choose another name.") from None
    if not is_ours:
        raise _not_ours(path)


def refuse_to_replace(path: Path, result: Result) -> None:
    """Refuse also a file of ours that holds a decision which the result lacks."""
    refuse_others_work(path, result.context.paths)
    try:
        held = _decisions_in(path) if _holds_anything(path) else set()
    except (InputError, OSError, *UNREADABLE):
        raise _not_ours(path) from None
    if held and not held <= _decisions_of(result):
        option = "--dispositions" if path.suffix.lower() == ".xlsx" else "--previous"
        raise OutputError(
            f"{path} holds decisions that this audit was not given, and is not overwritten. "
            f"Give it with {option}, and write the results under another name."
        )


def may_replace(path: Path, result: Result) -> bool:
    try:
        refuse_to_replace(path, result)
    except OutputError:
        return False
    return True


def _holds_anything(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def _not_ours(path: Path) -> OutputError:
    return OutputError(
        f"{path} holds a submission or other work, and is not overwritten: this program did "
        "not write it, or it was edited or signed since. Give the output a name of its own, "
        "straight after its option, or move that file."
    )


def _decisions_of(result: Result) -> set[Name]:
    on_record = (entry.disposition for entry in result.history or ())
    decisions = [*result.context.options.decisions, *filter(None, on_record)]
    return {(printable(each.id), each.quantity) for each in decisions}


def _decisions_in(path: Path) -> set[Name]:
    """Return the values on which a file of ours holds decisions."""
    with path.open("rb") as stream:
        start = stream.read(4)
        stream.seek(0)
        if start.startswith(b"{"):
            return _decisions_in_results(stream)
    if start == b"%PDF":
        return _decisions_in_pdf(read_bytes(path, limits.RESULTS_BYTES), path)
    return _decisions_in_workbook(path) if start.startswith(b"PK") else set()


@lru_cache(maxsize=1)
def _decisions_in_pdf(data: bytes, path: Path) -> set[Name]:
    """It is asked before any output is written and again before this one, and is slow to open."""
    results = attachments_of(data, path).get(RESULTS_NAME)
    return _decisions_in_results(io.BytesIO(results)) if results else set()


def _decisions_in_results(stream: IO[bytes]) -> set[Name]:
    decisions = head_of_results(stream)["options"]["decisions"]
    return {(printable(each["id"]), each["quantity"]) for each in decisions}


def _decisions_in_workbook(path: Path) -> set[Name]:
    from python_calamine import CalamineWorkbook

    data, found = io.BytesIO(read_bytes(path, limits.RESULTS_BYTES)), set()
    if "xl/workbook.xml" not in zipfile.ZipFile(data).namelist():  # a letter for Word
        return set()
    data.seek(0)
    book = CalamineWorkbook.from_filelike(data)
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name, load_merged_cells=False).iter_rows()
        headers = next(rows, [])
        if headers[:2] == ["id", "quantity"] and "decision" in headers:
            at = headers.index("decision")
            found |= {(str(row[0]), str(row[1])) for row in rows if row[at]}
    return found
