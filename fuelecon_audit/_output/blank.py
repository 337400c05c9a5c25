"""A submission to fill in, blank or with an example."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import IO, Any, NamedTuple

from .._model.columns import Column
from .._submission.cells import limits_of
from .._submission.sheets import HELP_SHEET

_ROWS = 5000
_ABOUT = (
    "Fill in only the sheets that your question needs, a record to a row.",
    "For one test: fill in a row of tests. Give the fuel's properties in fuel_batches, and name "
    "that batch on the test. With phases, give a row for each.",
    "For one label: fill in the FTP and the HFET in tests, with one vehicle_id, and a row of "
    "labels. A label that averages several vehicles also needs sales.",
    "For a year-end report: fill in production and fleets.",
    "Leave a reported value blank to have it calculated. Selecting a cell shows its column's help.",
    "The + above the last column of a sheet unfolds the rarer ones.",
    "Then drop this file on the app, or run: fuelecon-audit audit THIS_FILE.xlsx --pdf report.pdf",
)


class Form(NamedTuple):
    kind: str
    usual: Sequence[Column]
    folded: Sequence[Column]
    rows: Sequence[Mapping[str, object]]

    @property
    def columns(self) -> list[Column]:
        return [*self.usual, *self.folded]


def _typed(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def header_of(column: Column) -> str:
    # Programs fill in templates by these headers, so their spelling stays as it is.
    obvious = column.unit in ("", "ratio") or column.name.endswith(("_mpg", "_g", "_mi"))
    return column.name if obvious else f"{column.name} ({column.unit})"


def write_blank_csv(form: Form, stream: IO[bytes]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(header_of, form.columns))
    writer.writerows([_typed(row.get(each.name)) for each in form.columns] for row in form.rows)
    # ASCII reads the same in every program, whatever encoding it guesses.
    stream.write(text.getvalue().replace("°", "").encode())


def write_blank_workbook(forms: Sequence[Form], fuels: Sequence[str], stream: IO[bytes]) -> None:
    from .spreadsheets import HEADER, new_workbook

    with new_workbook(stream, seal=False, in_memory=True) as book:
        header = book.add_format(HEADER)
        _write_help(book, header, fuels)
        # As text, a cell keeps an id's leading zeros and a standard's trailing ones.
        text, date = (book.add_format({"num_format": each}) for each in ("@", "yyyy-mm-dd"))
        for form in forms:
            sheet = book.add_worksheet(form.kind)
            sheet.freeze_panes(1, 1)
            sheet.outline_settings(symbols_right=False)
            for at, column in enumerate(form.columns):
                as_text = column.kind == "text" or (column.selects and not column.batch)
                cell_format = date if column.kind == "date" else None
                if as_text:
                    cell_format = text
                fold = {"level": 1, "hidden": True}
                if at < len(form.usual):
                    fold = {"collapsed": at == len(form.usual) - 1 and bool(form.folded)}
                sheet.set_column(at, at, max(len(header_of(column)) + 3, 12), cell_format, fold)
                for number, record in enumerate(form.rows, 1):
                    value = record.get(column.name)
                    if isinstance(value, Decimal | int) and column.kind != "flag" and not as_text:
                        sheet.write_number(number, at, value)
                    elif value is not None:
                        sheet.write_string(number, at, _typed(value))
                sheet.write_string(0, at, header_of(column), header)
                sheet.data_validation(1, at, _ROWS, at, _validation(column, len(fuels)))


def _write_help(book: Any, header: Any, fuels: Sequence[str]) -> None:
    sheet = book.add_worksheet(HELP_SHEET)
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 0, 100)
    sheet.set_column(2, 2, 18)
    sheet.write_string(0, 0, "What to fill in", header)
    for number, line in enumerate(_ABOUT, 1):
        sheet.write_string(number, 0, line, wrapped)
    for number, fuel in enumerate(("Installed fuels", *fuels)):
        sheet.write_string(number, 2, fuel, wrapped if number else header)


def _validation(column: Column, fuels: int) -> dict[str, Any]:
    limited = column.minimum is not None or column.maximum is not None
    message = f"{column.help}. {f'It {limits_of(column)}' if limited else ''}"
    prompt = {"input_title": column.name[:32], "input_message": message.strip()[:255]}
    choices = ["yes", "no"] if column.kind == "flag" else list(filter(None, column.choices))
    source = f"='{HELP_SHEET}'!$C$2:$C${fuels + 1}" if column.name == "fuel" else choices
    if not source:
        return {"validate": "any", **prompt}
    # Other spellings are accepted too, so the list only warns.
    return {"validate": "list", "source": source, "error_type": "warning", **prompt}
