"""A blank submission for the installed fuels."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from typing import IO, Any

from .._model.columns import Column
from .._submission.cells import limits_of
from .._submission.headers import Layout
from .._submission.submission import HELP_SHEET

_ROWS = 5000
_ABOUT = (
    "Fill in the sheets that you need, a record to a row, and leave the others empty.",
    "Unused columns may be left blank or deleted. Selecting a cell shows its column's help.",
    "Then run: fuelecon-audit audit THIS_FILE.xlsx --pdf report.pdf",
)


def header_of(column: Column) -> str:
    return column.name if column.unit in ("", "ratio") else f"{column.name} ({column.unit})"


def write_blank_csv(layout: Layout, stream: IO[bytes]) -> None:
    text = io.StringIO()
    csv.writer(text).writerow(map(header_of, layout.columns))
    # ASCII reads the same in every program, whatever encoding it guesses.
    stream.write(text.getvalue().replace("°", "").encode())


def write_blank_workbook(
    layouts: Sequence[Layout], fuels: Sequence[str], stream: IO[bytes]
) -> None:
    import xlsxwriter

    from .workbook import HEADER

    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        header = book.add_format(HEADER)
        # As text, a cell keeps an id's leading zeros and a standard's trailing ones.
        text, date = (book.add_format({"num_format": each}) for each in ("@", "yyyy-mm-dd"))
        for layout in layouts:
            sheet = book.add_worksheet(layout.kind)
            sheet.freeze_panes(1, 1)
            for at, column in enumerate(layout.columns):
                as_text = column.kind == "text" or (column.selects and not column.batch)
                cell_format = text if as_text else date if column.kind == "date" else None
                sheet.set_column(at, at, max(len(header_of(column)) + 3, 12), cell_format)
                sheet.write_string(0, at, header_of(column), header)
                sheet.data_validation(1, at, _ROWS, at, _validation(column, len(fuels)))
        about = book.add_worksheet(HELP_SHEET)
        for at, width in enumerate((14, 28, 14, 80, 4, 16)):
            about.set_column(at, at, width)
        for number, line in enumerate(_ABOUT):
            about.write_string(number, 0, line)
        rows = [(layout.kind, c.name, c.unit, c.help) for layout in layouts for c in layout.columns]
        top = len(_ABOUT) + 1
        for number, row in enumerate([("Sheet", "Column", "Unit", "Meaning"), *rows], top):
            for at, cell in enumerate(row):
                about.write_string(number, at, cell, header if number == top else None)
        for number, fuel in enumerate(("Installed fuels", *fuels)):
            about.write_string(number, 5, fuel, None if number else header)


def _validation(column: Column, fuels: int) -> dict[str, Any]:
    limited = column.minimum is not None or column.maximum is not None
    message = f"{column.help}. {limits_of(column) if limited else ''}"
    prompt = {"input_title": column.name[:32], "input_message": message.strip()[:255]}
    choices = ["yes", "no"] if column.kind == "flag" else list(filter(None, column.choices))
    source = f"='{HELP_SHEET}'!$F$2:$F${fuels + 1}" if column.name == "fuel" else choices
    if not source:
        return {"validate": "any", **prompt}
    # Other spellings are accepted too, so the list only warns.
    return {"validate": "list", "source": source, "error_type": "warning", **prompt}
