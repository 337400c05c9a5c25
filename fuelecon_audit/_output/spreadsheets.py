"""What every workbook that we write needs: a safe beginning and end, and safe text."""

from __future__ import annotations

import io
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

import xlsxwriter

from .._model.text import printable_lines
from .._store.seals import sealed_archive

HEADER = {"bold": True, "bg_color": "#1f3349", "font_color": "white", "valign": "bottom"}
_CELL_CHARACTERS = 32_767


@contextmanager
def new_workbook(stream: IO[bytes], seal: bool = True, **options: bool) -> Iterator[Any]:
    """On a full disk, XlsxWriter would leave its temporary files and an open archive behind."""
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(packed, {"tmpdir": folder, **options})
        try:
            yield book
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
        finally:
            for draft in filter(None, (sheet.row_data_fh for sheet in book.worksheets())):
                with suppress(OSError):
                    draft.close()
    stream.write(sealed_archive(packed.getvalue()) if seal else packed.getvalue())


def printed_header(text: str) -> str:
    """An ampersand begins a code in a printed header, which holds 255 characters."""
    return "&C" + text[:120].replace("&", "&&")


def cell_text(text: str) -> str:
    return without_markup(printable_lines(text)[:_CELL_CHARACTERS])


def without_markup(text: str) -> str:
    """XlsxWriter would take <r>...</r> for markup of its own."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
