"""An output replaces only a file that we wrote, and that nobody has added to."""

from __future__ import annotations

import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import localcontext
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Any

from .._model.checks import Disposition
from .._model.numbers import CONTEXT
from .._model.text import printable
from .._submission import limits
from .._submission.files import read_bytes
from .._submission.pdfs import attachments_of
from ..errors import InputError, OutputError
from .atomic import refuse_bad_target
from .earlier import UNREADABLE
from .json_results import RESULTS_NAME
from .ownership import is_our_pdf, is_our_workbook
from .seals import is_intact

_OUR_JSON = re.compile(rb'\{\n"format": [0-9]+,\n"version": ')
_JSON_FIELDS = {
    "format", "version", "outcome", "problems", "needs", "leads", "options", "inputs", "plugins",
    "ledger", "summary", "notices", "history",
}  # fmt: skip
_CHECKS_BEGIN, _CHECKS_END = b'"checks": [\n', b"\n]\n}\n"
_OLD_PAGE = re.compile(rb'name="generator" content="fuelecon-audit 0\.[12]\.0"')


def refuse_to_replace(
    path: Path, inputs: Iterable[Path], decisions: Callable[[], Iterable[Disposition]]
) -> None:
    """`decisions` gives those of the audit whose output would take the file's place."""
    refuse_bad_target(path, inputs)
    try:
        if not path.is_file() or not path.stat().st_size:
            return
        with localcontext(CONTEXT):
            held = _decisions_in(path)
    except OSError as error:
        raise OutputError(f"{path}: {error.strerror}. Choose another name.") from None
    if held is None:
        raise OutputError(
            f"{path} holds a submission or other work, and is not overwritten: this program did "
            "not write it, or it was edited or signed since. Give the output a name of its own, "
            "straight after its option, or move that file."
        )
    if held and not held <= {(printable(each.id), each.quantity) for each in decisions()}:
        option = "--dispositions" if path.suffix.lower() == ".xlsx" else "--previous"
        raise OutputError(
            f"{path} holds decisions that this audit was not given, and is not overwritten. "
            f"Give it with {option}, and write the results under another name."
        )


def may_replace(path: Path, decisions: Iterable[Disposition] = ()) -> bool:
    try:
        refuse_to_replace(path, (), lambda: decisions)
    except OutputError:
        return False
    return True


def _decisions_in(path: Path) -> set[tuple[str, str]] | None:
    """Return the checks on which it holds decisions, or None if it is not ours as we wrote it."""
    with path.open("rb") as stream, suppress(InputError, *UNREADABLE):
        start = stream.read(500)
        if _OUR_JSON.match(start):
            stream.seek(-len(_CHECKS_END), io.SEEK_END)
            is_whole = stream.read() == _CHECKS_END
            stream.seek(0)
            return _decisions_in_results(stream) if is_whole else None
        if not start.lstrip().lower().startswith((b"%pdf", b"pk", b"<")):
            return None
        data = read_bytes(path, limits.RESULTS_BYTES)
        if not (is_intact(data) or _is_untouched_from_before_seals(data)):
            return None
        if data.startswith(b"%PDF"):
            return _decisions_in_pdf(data, path)
        return _decisions_in_workbook(data) if is_our_workbook(data) else set()
    return None


@lru_cache(maxsize=1)
def _decisions_in_pdf(data: bytes, path: Path) -> set[tuple[str, str]] | None:
    """It is asked before the audit and again before the writing, and is slow to open."""
    results = attachments_of(data, path).get(RESULTS_NAME)
    return _decisions_in_results(io.BytesIO(results)) if results else set()


def _decisions_in_results(lines: Iterable[bytes]) -> set[tuple[str, str]] | None:
    """All that matters stands above the checks, which may be millions."""
    above = takewhile(lambda line: line != _CHECKS_BEGIN, lines)
    head = b"".join(line for line in above if not line.startswith(b'"loads": '))
    fields: dict[str, Any] = json.loads(head.rstrip(b",\n") + b"}")
    if not fields.keys() <= _JSON_FIELDS:
        return None
    return {(printable(each["id"]), each["quantity"]) for each in fields["options"]["decisions"]}


def _decisions_in_workbook(data: bytes) -> set[tuple[str, str]]:
    from python_calamine import CalamineWorkbook

    book, found = CalamineWorkbook.from_filelike(io.BytesIO(data)), set()
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).iter_rows()
        headers = next(rows, [])
        if "decision" in headers:
            at = headers.index("decision")
            found |= {(str(row[0]), str(row[1])) for row in rows if row[at]}
    return found


def _is_untouched_from_before_seals(data: bytes) -> bool:
    """0.1.0 and 0.2.0 wrote no seal, but their libraries leave signs that no editor keeps."""
    if data.startswith(b"%PDF"):
        is_as_written = data.count(b"startxref") == 1 and b"/Type /XRef" in data[-200_000:]
        return is_as_written and b"fuelecon-audit-seal" not in data and is_our_pdf(data)
    if is_our_workbook(data):
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = archive.namelist()
        about = archive.read("docProps/app.xml") if "docProps/app.xml" in names else b""
        return b"<AppVersion>12.0000" in about and "xl/sharedStrings.xml" not in names
    return bool(_OLD_PAGE.search(data[:500])) and data.rstrip().endswith(b"</html>")
