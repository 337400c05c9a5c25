"""The PDF report: tagged PDF/A-3a, with the results attached."""

from __future__ import annotations

import contextlib
import datetime
import io
import mimetypes
import platform
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._model.text import listed
from .._store.json_results import RESULTS_NAME, input_attachment_name
from .._store.seals import BLANK_SEAL, sealed
from ..errors import OutputError
from .charts import draw_charts
from .fonts import FONTS, drawable, font_path
from .letter import Letter
from .report import Report
from .templating import Folder, render

_SCHEME = "asset:"


class NoPangoError(OutputError):
    """WeasyPrint's system library is missing."""


def render_pdf(report: Report, templates: Folder, attach_inputs: bool) -> bytes:
    if attach_inputs and (private := report.result.context.private):
        raise OutputError(
            f"{listed(private)} also holds rows from outside the scope, so it cannot be attached. "
            "Leave out --attach-inputs, or give this manufacturer's files alone."
        )
    weasyprint = _import_weasyprint()
    charts = draw_charts(report)
    if report.load_chart:
        charts["loads.svg"] = render("loads.svg", templates, report=report).encode()
    page = render("report.html", templates, report=report, charts=charts, attached=attach_inputs)
    result = report.result
    files = {RESULTS_NAME: report.results}
    for index, (each, data) in enumerate(zip(result.inputs, result.context.files, strict=True)):
        if attach_inputs:
            files[input_attachment_name(index, each.name)] = data
    in_utc = report.created.astimezone(datetime.UTC)
    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(data),
            name=name,
            description="The audit's results" if name == RESULTS_NAME else "An audited input",
            relationship="Data" if name == RESULTS_NAME else "Source",
            created=in_utc,
            modified=in_utc,
        )
        for name, data in files.items()
    ]
    return _typeset(page, charts, templates, attachments)


def render_letter(letter: Letter, templates: Folder) -> bytes:
    return _typeset(render("letter.html", templates, letter=letter), {}, templates, [])


def _typeset(
    page: str, charts: Mapping[str, bytes], templates: Folder, attachments: list[Any]
) -> bytes:
    weasyprint = _import_weasyprint()
    fetcher = _fetcher(weasyprint, charts, templates)
    document: bytes = weasyprint.HTML(string=drawable(page), url_fetcher=fetcher).write_pdf(
        pdf_variant="pdf/a-3a", pdf_tags=True, attachments=attachments, pdf_identifier=BLANK_SEAL
    )
    return sealed(document)


def _import_weasyprint() -> Any:
    try:
        # Without Pango, the import prints advice of its own to standard output.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise NoPangoError(f"A PDF needs the Pango library. {_how_to_install()}") from None
    return weasyprint


def _how_to_install() -> str:
    family = sys.platform
    if family == "linux":
        with contextlib.suppress(OSError):
            release = platform.freedesktop_os_release()
            family = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}"
    commands = {
        "darwin": "brew install pango",
        "win32": "pacman -S mingw-w64-x86_64-pango (in an MSYS2 shell)",
        "debian": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
        "fedora": "sudo dnf install pango",
        "alpine": "sudo apk add pango",
        "arch": "sudo pacman -S pango",
        "suse": "sudo zypper install libpango-1_0-0",
    }
    command = next((command for name, command in commands.items() if name in family), None)
    return f"Install it with: {command}" if command else "Install your system's pango package."


def _fetcher(weasyprint: Any, charts: Mapping[str, bytes], templates: Folder) -> Any:
    """Serves our fonts and charts, and the files in the agency's own folder. Nothing else."""
    files = {name: font_path(name) for name in FONTS}
    if templates is not None:
        files |= {path.name: path for path in Path(templates).iterdir() if path.is_file()}

    def fetch(url: str, headers: object = None) -> Any:
        name = url.removeprefix(_SCHEME)
        if not url.startswith(_SCHEME) or not (name in charts or name in files):
            raise ValueError(f"the report fetches nothing, so {url} was not loaded")
        body = charts[name] if name in charts else files[name].read_bytes()
        kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
        return weasyprint.urls.URLFetcherResponse(url, body, {"Content-Type": kind})

    fetcher = weasyprint.URLFetcher(allowed_protocols=())
    fetcher.fetch = fetch
    return fetcher
