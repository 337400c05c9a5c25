"""What .xls, .xlsb and .ods files hold besides their values."""

from __future__ import annotations

import io
import struct
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

from ..sheets import error_cell
from .formats import PERCENT, Meaning, meaning_of
from .grid import UNSAVED, Details, Grid
from .parts import part_as_xml, read_part, related_parts

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_FORMATS = "number formats, such as a standard's trailing zeros, an id's leading ones, or a unit"


class Xls(Details):
    unseen = "whether its formulas were ever calculated, or a raised footnote mark in a number"

    def __init__(self, data: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )

    def apply(self, sheet: str, grid: Grid) -> None:
        import xlrd

        book = self._book
        formats = (book.format_map.get(style.format_key) for style in book.xf_list)
        meanings = [each and each.format_str and meaning_of(each.format_str) for each in formats]
        own = book.sheet_by_name(sheet)
        grid.hidden_rows |= {row for row, info in own.rowinfo_map.items() if info.hidden}
        for row, cells in enumerate(own.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    grid.put(row, column, error_cell(xlrd.error_text_from_code.get(cell.value, "")))
                elif cell.ctype == xlrd.XL_CELL_NUMBER and (meaning := meanings[cell.xf_index]):
                    grid.show(row, column, meaning)
        grid.spell_out_booleans()


class Xlsb(Details):
    unseen = f"{_FORMATS}; a cell shown as 10% is read as 0.1"

    # Record types, from Microsoft's specification [MS-XLSB].
    _ROW, _ERROR, _FORMULA_ERROR, _SHEET, _MERGE = 0, 3, 11, 156, 176
    _NO_HEIGHT = 0x10  # fDyZero, in the flags of a row

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, parts = archive, related_parts(archive, "xl/_rels/workbook.bin.rels")
        self._paths = {}
        for kind, body in _records(read_part(archive, "xl/workbook.bin")):
            if kind == self._SHEET:
                id, rest = _string(body[8:])
                self._paths[_string(rest)[0]] = parts.get(id, "")

    def apply(self, sheet: str, grid: Grid) -> None:
        row = 0
        for kind, body in _records(read_part(self._archive, self._paths[sheet])):
            if kind == self._ROW:
                (row,) = struct.unpack_from("<I", body)
                if body[11] & self._NO_HEIGHT:
                    grid.hidden_rows.add(row)
            elif kind in (self._ERROR, self._FORMULA_ERROR):
                grid.put(row, struct.unpack_from("<I", body)[0], error_cell())
            elif kind == self._MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", body)
                grid.merges.append(((top, left), (bottom, right)))
        grid.spell_out_booleans()


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    stream = io.BytesIO(data)

    def number() -> int:
        """Seven bits to a byte, lowest first. The eighth says that another follows."""
        value = 0
        for shift in range(0, 28, 7):
            (byte,) = stream.read(1)
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while stream.tell() < len(data):
        yield number(), stream.read(number())


def _string(data: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * struct.unpack_from("<I", data)[0]
    return data[4:end].decode("utf-16-le"), data[end:]


class Ods(Details):
    unseen = _FORMATS

    def __init__(self, archive: zipfile.ZipFile) -> None:
        tables = part_as_xml(archive, "content.xml").iterfind(".//{*}spreadsheet/{*}table")
        self._tables = {_attributes(table).get("name"): table for table in tables}

    def apply(self, sheet: str, grid: Grid) -> None:
        top = 0
        for line in self._tables[sheet].iterfind(".//{*}table-row"):
            rows = range(top, top + int(_attributes(line).get("number-rows-repeated", 1)))
            if _attributes(line).get("visibility") in ("collapse", "filter"):
                grid.hidden_rows.update(range(top, min(rows.stop, len(grid.rows))))
            left = 0
            for cell in line:
                has = _attributes(cell)
                columns = range(left, left + int(has.get("number-columns-repeated", 1)))
                kind = has.get("value-type")
                if kind == "percentage":
                    for row, column in product(rows, columns):
                        grid.show(row, column, Meaning(PERCENT))
                elif kind == "error" or ("formula" in has and kind is None and not len(cell)):
                    fault = error_cell(cell.findtext("{*}p") or "") if kind else UNSAVED
                    for row, column in product(rows, columns):
                        grid.put(row, column, fault)
                down, across = (int(has.get(f"number-{n}-spanned", 1)) for n in ("rows", "columns"))
                if (down, across) != (1, 1):
                    grid.merges.append(((top, left), (top + down - 1, left + across - 1)))
                left = columns.stop
            top = rows.stop
        grid.spell_out_booleans()


def _attributes(element: Element) -> dict[str, str]:
    """Without their namespaces. LibreOffice's own value-type, which alone says "error", is last."""
    return {name.rpartition("}")[2]: value for name, value in element.items()}
