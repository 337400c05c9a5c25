"""Telling a workbook by its content, and giving its sheets."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator

from ..._model import rules
from ..._model.notices import Notice
from ..carried_faults import restore_faults
from ..sheets import MARKS_SHEET, Sheet
from .loading import COMPOUND_FILE, blaming, open_workbook

_MARKS_OF_A_WORKBOOK = ("xl/", "mimetype", "[Content_Types].xml")


def is_workbook(data: bytes) -> bool:
    """A damaged archive counts as one, since that is what it most likely was."""
    if not data.startswith(b"PK"):
        return data.startswith(COMPOUND_FILE)
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:
        return data.startswith(b"PK\x03\x04")
    return any(name.startswith(_MARKS_OF_A_WORKBOOK) for name in names)


def read_workbook(
    name: str, data: bytes, notices: list[Notice], most_unpacked: int
) -> Iterator[Sheet]:
    from python_calamine import SheetVisibleEnum

    book = open_workbook(name, data, most_unpacked)
    is_marked = any(each.name == MARKS_SHEET for each in book.sheets)
    if book.details.unseen:
        message = (
            f"{name}: in this format we cannot see {book.details.unseen}. "
            "If a value depends on one, save the workbook as .xlsx."
        )
        notices.append(Notice(rules.READING, message))
    for each in book.sheets:
        with blaming(f"{name}, sheet {each.name}"):
            grid, show_places = book.read(each.name)
        hidden = "" if each.visible == SheetVisibleEnum.Visible else "hidden"
        if each.visible == SheetVisibleEnum.VeryHidden:
            hidden = "hidden so that Excel's Unhide does not list it"
        yield Sheet(
            name,
            each.name,
            grid.rows,
            show_places=show_places,
            hidden=hidden,
            hidden_rows=grid.hidden_rows,
            merges=grid.merges,
            unusable_rows=restore_faults(grid.rows) if is_marked else {},
        )
