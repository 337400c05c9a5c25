"""Opening a workbook safely, and loading its sheets. It imports little, so it can begin early."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING

from ...errors import InputError
from .. import limits
from .grid import Details, Grid, ShowPlaces
from .others import Ods, Xls, Xlsb
from .xlsx import Xlsx

if TYPE_CHECKING:
    from concurrent.futures import Future

    from python_calamine import CalamineSheet

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


class Workbook:
    """calamine lets other threads run while it loads a sheet, so that is done in one of its own."""

    def __init__(self, name: str, data: bytes, most_unpacked: int) -> None:
        import python_calamine as calamine

        self.details = _details_of(name, data, most_unpacked)
        self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        every = self._book.sheets_metadata
        self.sheets = [each for each in every if each.typ == calamine.SheetTypeEnum.WorkSheet]
        # calamine refuses to give those of an .ods file, so our own reader finds them.
        self._gives_merges = not isinstance(self.details, Ods)
        self._loading: dict[str, Future[CalamineSheet]] = {}

    def begin_loading(self, sheet: str) -> None:
        from concurrent.futures import ThreadPoolExecutor

        if sheet in self._loading:
            return
        if self.details.cells_at_least(sheet) > limits.WORKBOOK_CELLS:
            raise _TooManyCellsError
        thread = ThreadPoolExecutor(max_workers=1)
        load = partial(self._book.get_sheet_by_name, load_merged_cells=self._gives_merges)
        self._loading[sheet] = thread.submit(load, sheet)
        thread.shutdown(wait=False)

    def read(self, sheet: str) -> tuple[Grid, ShowPlaces | None]:
        self.begin_loading(sheet)
        apply_details = self.details.of_sheet(sheet)
        values = self._loading.pop(sheet).result()
        height, width = (end + 1 for end in values.end or (0, 0))
        if height * width > limits.WORKBOOK_CELLS:
            raise _TooManyCellsError
        grid = Grid(values.to_python(skip_empty_area=False))
        show_places = apply_details(grid)
        merges = values.merged_cell_ranges if self._gives_merges else []
        grid.merges = [*(merges or ()), *grid.merges]
        grid.spread(grid.merges)
        return grid, show_places


_begun: dict[tuple[bytes, int], Workbook] = {}


def begin_reading(data: bytes) -> None:
    """Load its first sheet while the caller does other work. Any fault waits until it is read."""
    with suppress(InputError), blaming(""):
        book = Workbook("", data, limits.UNPACKED_BYTES)
        book.begin_loading(book.sheets[0].name)
        _begun.clear()
        _begun[data, limits.UNPACKED_BYTES] = book


def open_workbook(name: str, data: bytes, most_unpacked: int) -> Workbook:
    with blaming(name):
        return _begun.pop((data, most_unpacked), None) or Workbook(name, data, most_unpacked)


def _details_of(name: str, data: bytes, most_unpacked: int) -> Details:
    if data.startswith(COMPOUND_FILE):
        return Xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.refuse_large_archive(name, archive, most_unpacked)
    names = archive.namelist()
    if "content.xml" in names:
        return Ods(archive)
    return Xlsb(archive) if "xl/workbook.bin" in names else Xlsx(archive)


class _TooManyCellsError(Exception):
    pass


@contextmanager
def blaming(place: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        if isinstance(error, _TooManyCellsError) or "Cell limit exceeded" in str(error):
            cure = "Delete any stray value far below or beside the table, or split it up."
            raise limits.exceeded(place, "cells", limits.WORKBOOK_CELLS, cure) from None
        raise InputError(
            f"{place}: it is cut off, damaged, encrypted, or not a workbook. "
            "Get a fresh copy, or save it as .xlsx or CSV without a password."
        ) from error
