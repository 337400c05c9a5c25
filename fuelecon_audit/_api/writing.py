"""Writing a result. Each format's libraries are imported only when it is asked for."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import IO, TYPE_CHECKING

from .._model.checks import Check
from .._model.results import Result
from .._output.atomic import refuse_bad_target, whole_or_nothing
from .._output.json_results import json_pieces
from .._review.decisions import decided_rows
from .._review.ownership import holds_tables, is_plainly_undecided
from .._submission.files import StrPath, open_files
from ..errors import InputError, OutputError

if TYPE_CHECKING:
    from contextlib import AbstractContextManager


def refuse_to_replace(path: Path, inputs: Iterable[Path]) -> None:
    refuse_bad_target(path, inputs)
    try:
        protected = holds_tables(path)
    except OSError as error:
        raise OutputError(f"{path}: {error.strerror}. Choose another name.") from None
    if protected:
        raise OutputError(
            f"{path} holds a submission or decisions, and is not overwritten. "
            "Give the output a name of its own, straight after its option."
        )


def _open(result: Result, path: StrPath) -> AbstractContextManager[IO[bytes]]:
    refuse_to_replace(Path(path), result.context.paths)
    return whole_or_nothing(Path(path))


def explain(check: Check, steps: int | None = None) -> str:
    """The check's verdict and worked calculation, as plain text. `steps` keeps the top ones."""
    from .._output.explanation import explanation

    return "\n".join(explanation(check, steps))


def to_json(result: Result) -> str:
    """The results in the format of `results.schema.json`."""
    return "".join(json_pieces(result))


def write_json(result: Result, path: StrPath) -> None:
    """Write what `to_json` gives, without holding it all in memory."""
    with _open(result, path) as stream:
        stream.writelines(piece.encode() for piece in json_pieces(result))


def write_xlsx(
    result: Result, path: StrPath, *, case: str | None = None, marking: str | None = None
) -> None:
    """A workbook of every check, with columns for a reviewer's decisions."""
    from .._output.workbook import write_workbook

    with _open(result, path) as stream:
        if _holds_other_decisions(Path(path), result):
            raise OutputError(
                f"{path} holds decisions that this audit was not given, and is not overwritten. "
                "Give it with --dispositions, and write the results under another name."
            )
        write_workbook(result, stream, " · ".join(filter(None, (marking, case and f"Case {case}"))))


def _holds_other_decisions(path: Path, result: Result) -> bool:
    try:
        files = open_files([path]) if path.is_file() else []
        rows = decided_rows(files[0]) if files and not is_plainly_undecided(files[0].data) else None
    except InputError:
        return False
    given = {(each.id, each.quantity, each.decision) for each in result.context.options.decisions}
    return any(
        tuple(map(row.get, ("id", "quantity", "decision"))) not in given for row in rows or ()
    )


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
        stream.write(page.encode())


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
    """A draft of the notice to the manufacturer, as a PDF."""
    from .._output.letter import Letter
    from .._output.pdf import render_letter
    from .._output.report import Cover, Report

    letter = Letter(Report(result, Cover(None, reviewer, case, marking)), addressee, reply_by)
    signed = _signer(sign, passphrase)
    with _open(result, path) as stream:
        stream.write(signed(render_letter(letter, templates)))


def _signer(key: StrPath | None, passphrase: str | None) -> Callable[[bytes], bytes]:
    from .._output.signing import signer_from

    return signer_from(key, passphrase) if key else bytes
