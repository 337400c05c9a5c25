"""Workbooks. calamine reads their values, and a module for each format finds what it leaves out.

calamine turns an error into a blank, and gives neither formulas nor number formats.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from ..._model import rules
from ..._model.notices import Notice
from ...errors import InputError
from .. import limits
from ..carried_faults import restore_faults
from ..sheets import MARKS_SHEET, Sheet
from .grid import Details, Grid
from .others import Ods, Xls, Xlsb
from .xlsx import Xlsx

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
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
    import python_calamine as calamine

    with _blaming(name):
        details = _details_of(name, data, most_unpacked)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    if details.unseen:
        message = (
            f"{name}: in this format we cannot see {details.unseen}. "
            "If a value depends on one, save the workbook as .xlsx."
        )
        notices.append(Notice(rules.READING, message))
    # calamine refuses to give those of an .ods file, so our own reader finds them.
    gives_merges = not isinstance(details, Ods)
    for each in book.sheets_metadata:
        if each.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        place = f"{name}, sheet {each.name}"
        with _blaming(place):
            if (
                isinstance(details, Xlsx)
                and details.cells_at_least(each.name) > limits.WORKBOOK_CELLS
            ):
                raise _too_many_cells(place)
            values = book.get_sheet_by_name(each.name, load_merged_cells=gives_merges)
            height, width = (end + 1 for end in values.end or (0, 0))
            if height * width > limits.WORKBOOK_CELLS:
                raise _too_many_cells(place)
            grid = Grid(values.to_python(skip_empty_area=False))
            show_places = details.apply(each.name, grid)
            merges = [*(values.merged_cell_ranges if gives_merges else ()), *grid.merges]
            grid.spread(merges)
        hidden = "" if each.visible == calamine.SheetVisibleEnum.Visible else "hidden"
        if each.visible == calamine.SheetVisibleEnum.VeryHidden:
            hidden = "hidden so that Excel's Unhide does not list it"
        yield Sheet(
            name,
            each.name,
            grid.rows,
            show_places=show_places,
            hidden=hidden,
            hidden_rows=grid.hidden_rows,
            merges=merges,
            unusable_rows=restore_faults(grid.rows) if MARKS_SHEET in book.sheet_names else {},
        )


def _details_of(name: str, data: bytes, most_unpacked: int) -> Details:
    if data.startswith(COMPOUND_FILE):
        return Xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.refuse_large_archive(name, archive, most_unpacked)
    names = archive.namelist()
    if "content.xml" in names:
        return Ods(archive)
    return Xlsb(archive) if "xl/workbook.bin" in names else Xlsx(archive)


def _too_many_cells(place: str) -> InputError:
    cure = "Delete any stray value far below or beside the table, or split it up."
    return limits.exceeded(place, "cells", limits.WORKBOOK_CELLS, cure)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        if "Cell limit exceeded" in str(error):
            raise _too_many_cells(place) from None
        raise InputError(
            f"{place}: it is cut off, damaged, encrypted, or not a workbook. "
            "Get a fresh copy, or save it as .xlsx or CSV without a password."
        ) from error
