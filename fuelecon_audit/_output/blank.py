"""A submission to fill in, blank or with an example."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import IO, Any, NamedTuple

from .._model.columns import Column
from .._submission.cells import limits_of
from .._submission.routing import HELP_SHEET

_ROWS = 5000
_ABOUT = (
    "Fill in the sheets that you need, a record to a row, and leave the others empty.",
    "The usual columns come first. The + above the last of them unfolds the others.",
    "Unused columns may be left blank or deleted. Selecting a cell shows its column's help.",
    "Then run: fuelecon-audit audit THIS_FILE.xlsx --pdf report.pdf",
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
    from .workbook import HEADER, new_workbook

    with new_workbook(stream, seal=False, in_memory=True) as book:
        header = book.add_format(HEADER)
        # As text, a cell keeps an id's leading zeros and a standard's trailing ones.
        text, date = (book.add_format({"num_format": each}) for each in ("@", "yyyy-mm-dd"))
        for form in forms:
            sheet = book.add_worksheet(form.kind)
            sheet.freeze_panes(1, 1)
            sheet.outline_settings(symbols_right=False)
            for at, column in enumerate(form.columns):
                as_text = column.kind == "text" or (column.selects and not column.batch)
                cell_format = text if as_text else date if column.kind == "date" else None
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
        about = book.add_worksheet(HELP_SHEET)
        for at, width in enumerate((14, 28, 14, 80, 4, 16)):
            about.set_column(at, at, width)
        for number, line in enumerate(_ABOUT):
            about.write_string(number, 0, line)
        rows = [(form.kind, c.name, c.unit, c.help) for form in forms for c in form.columns]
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
