"""Writing a copied sheet's cells, so that each looks and reads as it did."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from itertools import zip_longest
from typing import Any

from xlsxwriter.exceptions import OverlappingRange

from .._model.copies import SheetCopy
from .._submission.carried_faults import unusable_cell
from .._submission.cells import as_text
from .._submission.numbers import decimal_marks
from .._submission.recognition import is_figure
from .._submission.sheets import Formatted, Spanning, Unreadable
from ..errors import OutputError
from .spreadsheets import without_markup

# A spreadsheet's number keeps no leading or trailing zero.
_SURVIVES_AS_A_NUMBER = re.compile(r"0|-?(?!0$)(0|[1-9][0-9]{0,8})(\.[0-9]{0,5}[1-9])?").fullmatch
_SHOWN = re.compile(r"-?([0-9]+)(?:\.([0-9]+))?(%?) ?(.*)").fullmatch
_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)").match
_MOST_ROWS, _WIDEST = 1_048_576, 24


class CellWriter:
    def __init__(self, book: Any) -> None:
        self._book = book
        self.format = cache(self._new_format)

    def _new_format(self, digits: str, fill: str = "", **more: object) -> Any:
        colored = {"bg_color": fill} if fill else {}
        return self._book.add_format({"num_format": digits, **colored, **more})

    def write_sheet(
        self, sheet: Any, copy: SheetCopy, fills: Mapping[tuple[int, int], str]
    ) -> None:
        if len(copy.rows) > _MOST_ROWS:
            raise OutputError(f"{copy.place.file} has too many rows for a sheet. Split it up.")
        for first, last in copy.merges:
            with suppress(OverlappingRange):  # a web page may have such cells
                sheet.merge_range(*first, *last, "", self.format("General"))
        for place, fill in fills.items():
            sheet.write_blank(*place, None, self.format("General", fill))
        columns = list(zip_longest(*copy.rows, fillvalue=""))
        has_commas = "," in decimal_marks(c for cells in columns for c in cells if type(c) is str)
        # A title may run on into the empty cells beside it.
        table_rows = {at for at, cells in enumerate(copy.rows) if len(cells) - cells.count("") > 1}
        for column, cells in enumerate(columns):
            # A column of numbers among text would be added up wrongly, so it is one or the other.
            figures = (cell for cell in cells if type(cell) is str and is_figure(cell))
            as_numbers = not has_commas and all(map(_SURVIVES_AS_A_NUMBER, figures))
            # A header stands over its figures, which are at the right.
            has_figures = any(is_figure(as_text(cells[row])) for row in table_rows)
            for row, cell in enumerate(cells):
                if as_numbers and type(cell) is str and _SURVIVES_AS_A_NUMBER(cell):
                    cell = float(cell)
                if cell != "":
                    fill = fills.get((row, column), "")
                    align = "right" if has_figures and row in table_rows else "left"
                    self.write(sheet, (row, column), cell, fill, align)
            width = max((len(as_text(cells[row])) for row in table_rows), default=8)
            sheet.set_column(column, column, min(width, _WIDEST) + 2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.freeze_panes(1 if copy.is_transposed else min(copy.header_row, 5) + 1, 1)

    def write(
        self, sheet: Any, place: tuple[int, int], cell: object, fill: str, align: str = "left"
    ) -> None:
        def shown(digits: str) -> Any:
            return self.format(digits, fill, align=align)

        cell = cell.value if isinstance(cell, Spanning) else cell
        if isinstance(cell, Unreadable) and (error := _ERROR(cell.problem)):
            # A workbook can hold an error only as a formula. It is one of a fixed few.
            sheet.write_formula(*place, f"={error[0]}", shown("General"), error[0])
        elif isinstance(cell, Unreadable):
            self.write(sheet, place, unusable_cell("", cell.problem), fill, align)
        elif isinstance(cell, Formatted):
            sheet.write_number(*place, cell.number, shown(_digits_of(cell)))
        elif isinstance(cell, float | int) and abs(cell) < 1e300:
            sheet.write_number(*place, cell, shown("General"))
        elif isinstance(cell, datetime.date) and cell.year > 1900:
            is_timed = isinstance(cell, datetime.datetime)
            digits = "yyyy-mm-dd hh:mm" if is_timed else "yyyy-mm-dd"
            sheet.write_datetime(*place, _without_zone(cell), shown(digits))
        else:
            sheet.write_string(*place, _as_typed(str(cell)), shown("@"))


def _digits_of(cell: Formatted) -> str:
    """Return a number format that shows it so."""
    if not (shown := _SHOWN(cell.shown)):
        return "General"
    whole, places, percent, unit = shown.groups("")
    padded = "0" * len(whole) if whole.startswith("0") else "0"
    return f"{padded}.{'0' * len(places)}".rstrip(".") + percent + (f' "{unit}"' if unit else "")


def _without_zone(day: datetime.date) -> datetime.date:
    return day.replace(tzinfo=None) if isinstance(day, datetime.datetime) else day


def _as_typed(text: str) -> str:
    """Even a tab stays."""
    return without_markup(text.encode(errors="replace").decode())
