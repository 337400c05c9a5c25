"""Writing a result. Each format's libraries are imported only when it is asked for."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from decimal import localcontext
from pathlib import Path
from typing import IO

from .._model.checks import Check
from .._model.numbers import CONTEXT
from .._model.results import Result
from .._store.atomic import whole_or_nothing
from .._store.json_results import json_pieces
from .._store.replacing import refuse_to_replace
from .._store.seals import BLANK_SEAL, sealed
from .._submission.files import StrPath


@contextmanager
def _in_our_context() -> Iterator[None]:
    """The caller's decimal context may keep fewer digits."""
    with localcontext(CONTEXT):
        yield


def _open(result: Result, path: StrPath) -> AbstractContextManager[IO[bytes]]:
    refuse_to_replace(Path(path), result)
    return whole_or_nothing(Path(path))


@_in_our_context()
def explain(check: Check, steps: int | None = None) -> str:
    """The check's verdict and worked calculation, as plain text. `steps` keeps the top ones."""
    from .._output.explanation import explanation

    return "\n".join(explanation(check, steps))


@_in_our_context()
def to_json(result: Result) -> str:
    """The results in the format of `results.schema.json`."""
    return "".join(json_pieces(result))


@_in_our_context()
def write_json(result: Result, path: StrPath) -> None:
    """Write what `to_json` gives, without holding it all in memory."""
    with _open(result, path) as stream:
        stream.writelines(piece.encode() for piece in json_pieces(result))


@_in_our_context()
def write_xlsx(
    result: Result, path: StrPath, *, case: str | None = None, marking: str | None = None
) -> None:
    """A workbook of every check, with columns for a reviewer's decisions."""
    from .._output.workbook import write_workbook

    with _open(result, path) as stream:
        write_workbook(result, stream, " · ".join(filter(None, (marking, case and f"Case {case}"))))


@_in_our_context()
def write_html(
    result: Result,
    path: StrPath,
    *,
    title: str | None = None,
    reviewer: str | None = None,
    case: str | None = None,
    marking: str | None = None,
    templates: StrPath | None = None,
) -> None:
    """One self-contained page. The keywords are the command's options."""
    from .._output.html import render_html
    from .._output.report import Cover, Report

    page = render_html(Report(result, Cover(title, reviewer, case, marking)), templates)
    with _open(result, path) as stream:
        stream.write(sealed(page.encode() + b"\n<!-- " + BLANK_SEAL + b" -->\n"))


@_in_our_context()
def write_pdf(
    result: Result,
    path: StrPath,
    *,
    title: str | None = None,
    reviewer: str | None = None,
    case: str | None = None,
    marking: str | None = None,
    templates: StrPath | None = None,
    attach_inputs: bool = False,
    sign: StrPath | None = None,
    passphrase: str | None = None,
) -> None:
    """A PDF/A-3a report with the JSON results attached. The keywords are the command's options."""
    from .._output.pdf import render_pdf
    from .._output.report import Cover, Report

    report = Report(result, Cover(title, reviewer, case, marking))
    signed = _signer(sign, passphrase)
    with _open(result, path) as stream:
        stream.write(signed(render_pdf(report, templates, attach_inputs)))


@_in_our_context()
def write_letter(
    result: Result,
    path: StrPath,
    *,
    addressee: str | None = None,
    reply_by: datetime.date | None = None,
    reviewer: str | None = None,
    case: str | None = None,
    marking: str | None = None,
    templates: StrPath | None = None,
    sign: StrPath | None = None,
    passphrase: str | None = None,
) -> None:
    """The notice to the manufacturer: for Word if the name ends in .docx, and otherwise a PDF."""
    from .._output.letter import Letter
    from .._output.report import Cover, Report

    letter = Letter(Report(result, Cover(None, reviewer, case, marking)), addressee, reply_by)
    with _open(result, path) as stream:
        if Path(path).suffix.lower() == ".docx":
            from .._output.word import render_word

            stream.write(render_word(letter))
        else:
            from .._output.pdf import render_letter

            stream.write(_signer(sign, passphrase)(render_letter(letter, templates)))


@_in_our_context()
def write_marked(result: Result, path: StrPath, *, marking: str | None = None) -> None:
    """The submitted tables as a workbook, with each cell in question colored and commented."""
    from .._output.marked import write_marked_tables

    with _open(result, path) as stream:
        write_marked_tables(result, stream, marking or "")


def _signer(key: StrPath | None, passphrase: str | None) -> Callable[[bytes], bytes]:
    from .._output.signing import signer_from

    return signer_from(key, passphrase) if key else bytes
