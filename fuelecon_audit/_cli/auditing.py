"""The commands that run an audit: `audit`, `explain` and `verify`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .._model.failures import collecting_tracebacks
from .._model.text import counted, listed, printable, quoted, suggestion
from ..errors import InputError, OutputError
from .shared import (
    PATH,
    columns_option,
    echo_tracebacks,
    edition_option,
    plugin_file_option,
    plugin_options,
    terminal_width,
    working,
)

if TYPE_CHECKING:
    from .._model.results import Result

_COVER = ("title", "reviewer", "case", "marking", "templates")
_OUTPUTS = ("json", "xlsx", "html", "pdf", "letter", "marked")
_TOP_STEPS = 8
_MOST_RECORDS = 12
_STANDARD_OUTPUT = Path("-")
_MOST_DIFFERENCES = 50
_confirmatory_option = click.option(
    "--confirmatory",
    type=PATH,
    multiple=True,
    metavar="F",
    help="Your own tests, batches and bags, to compare with the manufacturer's.",
)
_dispositions_option = click.option(
    "--dispositions",
    multiple=True,
    type=PATH,
    metavar="F",
    help="Apply a reviewer's decisions. May be repeated.",
)


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@click.option("--pdf", type=PATH, metavar="F", help="Write the report as a PDF.")
@click.option("--html", type=PATH, metavar="F", help="Write a page to search and sort.")
@click.option("--json", type=PATH, metavar="F", help="Write the results; - for standard output.")
@click.option("--xlsx", type=PATH, metavar="F", help="Write a workbook, with room for decisions.")
@click.option("--letter", type=PATH, metavar="F", help="Write the letter, as a PDF or as .docx.")
@click.option("--marked", type=PATH, metavar="F", help="Write the tables with their faults marked.")
@_confirmatory_option
@click.option(
    "--manufacturer",
    "manufacturers",
    multiple=True,
    metavar="NAME",
    help="Keep only this manufacturer, by name or EPA code. May be repeated.",
)
@click.option("--previous", type=PATH, metavar="F", help="Compare with an earlier JSON or PDF.")
@columns_option
@edition_option
@click.option("--strict", is_flag=True, help="Also fail on within_rounding and not_checked.")
@click.option("--require-verified", is_flag=True, help="Exit 1 unless the outcome is verified.")
@_dispositions_option
@click.option("--all", "everything", is_flag=True, help="Print every problem, not the first 20.")
@click.option("--attach-inputs", is_flag=True, help="Attach the audited files to the PDF.")
@click.option("--title", help="The report's title.")
@click.option("--reviewer", help="The reviewer's name, for the report.")
@click.option("--case", help="The case number, for the report.")
@click.option("--marking", help="A confidentiality marking for every page.")
@click.option("--addressee", help="Whom the letter is to. It may have several lines.")
@click.option(
    "--reply-by",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="The date for a reply to the letter.",
)
@click.option("--sign", type=PATH, metavar="F", help="Sign the PDFs with this PKCS#12 file.")
@click.option("--templates", type=PATH, metavar="DIR", help="A folder of your own templates.")
@plugin_options
def audit(files: tuple[Path, ...], everything: bool, attach_inputs: bool, **options: Any) -> int:
    """Audit the files as one submission, and print a summary.

    Each FILE is CSV, TSV, JSON, a workbook, or a folder or .zip of those. It holds your own tables,
    or EPA's Test Car List or Fuel Economy Guide.

    Exit status: 0 when the outcome is verified or calculated, 1 when it is needs_action, 3 when it
    is incomplete, and 2 when the audit could not do its work.
    """
    _begin_reading(files)
    from .._api import auditing, writing
    from .._output.terminal import summary
    from .._store.json_results import json_pieces
    from .._store.replacing import refuse_to_replace

    cover = {name: options.pop(name) for name in _COVER}
    letter = {name: options.pop(name) for name in ("addressee", "reply_by")}
    outputs = {kind: path for kind in _OUTPUTS if (path := options.pop(kind))}
    key, gate = options.pop("sign"), options.pop("require_verified")
    json_alone = outputs.get("json") == _STANDARD_OUTPUT
    if json_alone:
        del outputs["json"]
    inputs = [
        *files,
        *options["plugin_files"],
        *options["dispositions"],
        *options["confirmatory"],
        *filter(None, [options["previous"], options["columns"], key]),
    ]
    _refuse_bad_outputs(list(outputs.values()), inputs)
    if attach_inputs and "pdf" not in outputs:
        raise click.UsageError("--attach-inputs needs --pdf.")
    if any(letter.values()) and "letter" not in outputs:
        raise click.UsageError("--addressee and --reply-by need --letter.")
    is_for_word = "letter" in outputs and outputs["letter"].suffix.lower() == ".docx"
    if key and "pdf" not in outputs and (is_for_word or "letter" not in outputs):
        raise click.UsageError("--sign needs --pdf or --letter, and can sign only a PDF.")
    signing = {"sign": key, "passphrase": _passphrase(key)} if key else {}
    letter |= {name: cover[name] for name in _COVER if name != "title"} | signing
    with working("Auditing"), collecting_tracebacks() as tracebacks:
        result = auditing.audit(*files, **options)
    echo_tracebacks(tracebacks if os.environ.get("FUELECON_DEBUG") else ())
    for path in outputs.values():
        refuse_to_replace(path, result)  # before any of them is written
    taken = [*inputs, *outputs.values()]
    writers: dict[str, Callable[[Result, Path], None]] = {
        "json": writing.write_json,
        "xlsx": partial(writing.write_xlsx, case=cover["case"], marking=cover["marking"]),
        "html": partial(writing.write_html, **cover),
        "pdf": partial(
            _write_pdf, cover=cover, taken=taken, attach_inputs=attach_inputs, **signing
        ),
        "letter": partial(writing.write_letter, **letter),
        "marked": partial(writing.write_marked, marking=cover["marking"]),
    }
    messages, status = [], result.exit_status
    if gate and result.outcome != "verified":
        status = 1
    for kind, path in outputs.items():
        try:
            with working(f"Writing {printable(path.name)}"):
                writers[kind](result, path)
            messages.append(f"Wrote {path}")
        except OutputError as error:
            messages.append(f"Error: {error}")
            status = 2
    if result.exit_status == 2:
        why = result.checks[0].message if result.checks else result.items[-1].title
        messages.append(f"Error: nothing could be checked. {why}")
    try:
        if json_alone:
            sys.stdout.writelines(json_pieces(result))
            sys.stdout.flush()
        else:
            click.echo("\n".join(summary(result, terminal_width(), everything)))
    finally:
        for message in messages:
            click.echo(printable(message), err=True)
    return status


def _begin_reading(files: Sequence[Path]) -> None:
    """A real year's workbook loads in about the time that the rest of the program is imported."""
    from .._submission.limits import FILE_BYTES

    workbooks = (path for path in files if path.suffix.lower() == ".xlsx" and path.is_file())
    with suppress(OSError):
        if (path := next(workbooks, None)) and path.stat().st_size <= FILE_BYTES:
            from .._submission.workbooks.loading import begin_reading

            begin_reading(path.read_bytes())


def _passphrase(key: Path) -> str | None:
    """Tried before the audit, so that a slip costs no waiting."""
    from .._output.signing import PASSPHRASE, signer_from

    secret = os.environ.get(PASSPHRASE)
    if secret is None and sys.stdin.isatty():
        question = f"Passphrase for {printable(key.name)}"
        secret = click.prompt(question, "", hide_input=True, show_default=False, err=True)
    signer_from(key, secret)
    return secret


def _refuse_bad_outputs(outputs: list[Path], inputs: list[Path]) -> None:
    """Before the audit, so that a slip in a path costs no waiting."""
    from .._store.replacing import refuse_others_work
    from .._submission.files import expanded

    for index, path in enumerate(outputs):
        if path == _STANDARD_OUTPUT:
            raise OutputError("Only --json can be written to standard output. Name a file.")
        refuse_others_work(path, expanded(inputs))
        if any(path.resolve() == other.resolve() for other in outputs[:index]):
            raise OutputError(f"{path} is named for two outputs. Give each its own name.")


def _write_pdf(
    result: Result, path: Path, cover: dict[str, Any], taken: list[Path], **more: Any
) -> None:
    from .._api.writing import write_html, write_pdf
    from .._output.pdf import NoPangoError
    from .._store.replacing import may_replace

    try:
        write_pdf(result, path, **cover, **more)
    except NoPangoError as error:
        # The user did not name this file, so it may replace only an earlier report of ours.
        names = (path.with_name(f"{path.stem}{f'-{n}' if n > 1 else ''}.html") for n in count(1))
        page = next(name for name in names if name not in taken and may_replace(name, result))
        write_html(result, page, **cover)
        raise OutputError(f"The report was written as {page} instead. {error}") from None


@click.command()
@click.argument("name", metavar="ID")
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="FILE...")
@click.option("--quantity", help="Show only this quantity, such as label_city.")
@click.option("--all", "everything", is_flag=True, help="Print every step, not only the top ones.")
@_confirmatory_option
@_dispositions_option
@columns_option
@edition_option
@plugin_options
def explain(
    name: str, files: tuple[Path, ...], quantity: str | None, everything: bool, **options: Any
) -> None:
    """Print the worked calculation of one test, batch, vehicle, model type or fleet.

    ID may be part of an id.
    """
    from .._api import auditing, writing

    with working("Auditing"):
        result = auditing.audit(*files, **options)
    record = result.find(name)
    if not record:
        hint = suggestion(name, {check.id: None for check in result.checks[:20_000]})
        raise InputError(f"No record has the id {quoted(name)}.{hint}")
    ids = list(dict.fromkeys(check.id for check in record))
    if len(ids) > _MOST_RECORDS and not (
        everything or ids[0].startswith((f"{name}/", f"{name} ["))
    ):
        raise InputError(
            f"{len(ids):,} ids contain {quoted(name)}: {listed(ids)}. Give more of it."
        )
    found = result.find(name, quantity)
    if not found:
        names = listed(dict.fromkeys(check.quantity for check in record), "or", most=40)
        raise InputError(f"{quoted(name)} has no quantity {quoted(quantity)}. Choose from {names}.")
    # The values of a label repeat the same averages, so several share the room of one.
    steps = None if everything else _TOP_STEPS if len(found) < 4 else 2
    click.echo("\n\n".join(writing.explain(check, steps) for check in found))


@click.command()
@click.argument("report", type=PATH, metavar="REPORT.pdf")
@click.argument("files", nargs=-1, type=PATH, metavar="[FILE...]")
@click.option("--all", "everything", is_flag=True, help="Print every difference, not the first 50.")
@plugin_file_option
def verify(
    report: Path, files: tuple[Path, ...], everything: bool, plugin_files: tuple[Path, ...]
) -> int:
    """Repeat a report's audit, and compare it with the results attached to the report.

    With no FILE, it uses the inputs attached to the report. It exits 0 when everything agrees,
    whatever the audit found.
    """
    from .._api import verifying

    with working("Repeating the audit"):
        outcome = verifying.verify(report, *files, plugin_files=plugin_files)
    differences = list(outcome.differences)
    if not everything and len(differences) > _MOST_DIFFERENCES:
        more = len(differences) - _MOST_DIFFERENCES
        differences[_MOST_DIFFERENCES:] = [f"... and {more:,} more, which --all lists."]
    if outcome.agrees:
        click.echo(
            f"Verified: the inputs' hashes and all {counted(outcome.checks, 'check')} agree."
        )
    else:
        click.echo(f"Not verified: {counted(len(outcome.differences), 'difference')}.")
    for line in (*differences, *outcome.remarks):
        click.echo(f"  {printable(line)}")
    if not outcome.signers:
        click.echo("This compares the results attached to the report, not its printed pages.")
    return int(not outcome.agrees)
