"""The same tables, saved again as people and their programs do. Each gives what `audit` takes."""

import csv
import html
import io
import json
import re
from decimal import Decimal

import openpyxl
import pandas

NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?").fullmatch


def lines_of(rows):
    headers = list(dict.fromkeys(name for row in rows for name in row))
    return [headers, *([row.get(name, "") for name in headers] for row in rows)]


def as_text(change=list, delimiter=","):
    def save(tables, folder):
        for name, rows in tables.items():
            csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(change(lines_of(rows)))
            (folder / f"{name}.csv").write_text(text.getvalue(), "utf-8")
        return [folder]

    return save


def as_workbook(change=list, adorn=lambda sheet: None):
    def save(tables, folder):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in tables.items():
            sheet = book.create_sheet(name)
            for line in change(lines_of(rows)):
                sheet.append([float(cell) if NUMBER(cell) else cell or None for cell in line])
            adorn(sheet)
        book.save(folder / "Zeta and Invented.xlsx")
        return [folder]

    return save


def as_json(tables, folder):
    text = json.dumps(tables)
    (folder / "all.json").write_text(re.sub(r'"(-?(0|[1-9][0-9]*)(\.[0-9]+)?)"', r"\1", text))
    return [folder]


def as_frames(tables, folder):
    def typed(cell):
        return Decimal(cell) if NUMBER(cell) else cell or None

    return [{name: pandas.DataFrame(rows).fillna("").map(typed) for name, rows in tables.items()}]


def as_frames_apart(tables, folder):
    """Each manufacturer has frames of its own."""
    apart = {}
    for name, rows in tables.items():
        for row in rows:
            apart.setdefault(f"{row.get('manufacturer', '')} {name}", []).append(row)
    return as_frames(apart, folder)


def as_web_page(tables, folder):
    for name, rows in tables.items():
        cells = ("".join(f"<td>{html.escape(c)}</td>" for c in line) for line in lines_of(rows))
        body = "".join(f"<tr>{each}</tr>" for each in cells)
        (folder / f"{name}.xls").write_text(f"<html><h1>ZED-1</h1><table>{body}</table></html>")
    return [folder]


def each_cell(change):
    return lambda lines: [list(map(change, line)) for line in lines]


decimal_commas = each_cell(lambda cell: cell.replace(".", ",") if NUMBER(cell) else cell)
day_first = each_cell(lambda cell: re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3/\2/\1", cell))
with_tabs = each_cell(lambda cell: f"{cell}\t" if NUMBER(cell) else cell)


def grouped_thousands(lines):
    counts = [name in ("sales", "production", "nhv") for name in lines[0]]
    return [
        [
            f"{int(cell):,}".replace(",", ".") if is_count and cell.isdecimal() else cell
            for cell, is_count in zip(line, counts, strict=True)
        ]
        for line in decimal_commas(lines)
    ]


def titled(lines):
    return [["Zeta Cars and others"], ["ZED-1 and the rest: co in g/km"], [], *lines]


def _units(lines):
    return ["g/km" if name in ("hc", "co") else "" for name in lines[0]]


def units_below(lines):
    return [lines[0], _units(lines), *lines[1:]]


def units_above(lines):
    return [_units(lines), *lines]


def two_row_header(lines):
    """`reported` stands over `mpg`."""
    parts = [name.split("_", 1) if "reported_" in name else ["", name] for name in lines[0]]
    return [*map(list, zip(*parts, strict=True)), *lines[1:]]


def sideways(lines):
    return list(map(list, zip(*lines, strict=True)))


def dittos(lines):
    def is_repeated(name, cell, above):
        return cell and cell == above and name in ("model_year", "fuel", "cycle")

    return [
        lines[0],
        *(
            ['"' if is_repeated(*each) else each[1] for each in zip(lines[0], *pair, strict=True)]
            for pair in zip(lines[1:], lines, strict=False)
        ),
    ]


def shifted(lines):
    """An unquoted comma has given some rows a cell too many."""
    return [[*line, "7"] if at % 4 == 2 else line for at, line in enumerate(lines)]


def merge_equal_cells(sheet):
    for column in sheet.iter_cols(min_row=2):
        start = column[0]
        for cell, below in zip(column, [*column[1:], None], strict=True):
            if below is None or below.value != start.value:
                if cell is not start and start.value is not None:
                    sheet.merge_cells(f"{start.coordinate}:{cell.coordinate}")
                start = below


def format_and_spoil(sheet):
    formats = {"hc": '0.000 "g/km"', "reported_mpg": "0.00", "cwf": "0.0%"}
    for header, *cells in sheet.iter_cols():
        for cell in cells:
            cell.number_format = formats.get(header.value, "General")
            if header.value == "co" and cell.row % 5 == 0:
                cell.value = "#DIV/0!"


RESAVERS = {
    "csv": as_text(),
    "decimal commas": as_text(decimal_commas, ";"),
    "grouped thousands": as_text(grouped_thousands, ";"),
    "quoted decimal commas": as_text(decimal_commas),
    "day first": as_text(day_first),
    "tabs after numbers": as_text(with_tabs),
    "title": as_text(titled),
    "units below": as_text(units_below),
    "units above": as_text(units_above),
    "two-row header": as_text(two_row_header),
    "sideways": as_text(sideways),
    "dittos": as_text(dittos),
    "shifted": as_text(shifted),
    "xlsx": as_workbook(titled),
    "xlsx sideways": as_workbook(sideways),
    "merged": as_workbook(adorn=merge_equal_cells),
    "formats and errors": as_workbook(adorn=format_and_spoil),
    "json": as_json,
    "frames": as_frames,
    "frames apart": as_frames_apart,
    "web page": as_web_page,
}
