"""An .xlsx file's errors, formulas and formats, found by searching its XML."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Collection, Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from ..._model.text import column_letter, column_position
from .. import limits
from ..sheets import error_cell
from .formats import BUILT_IN, PADDED, PERCENT, PLACES, UNIT, Meaning, meaning_of
from .grid import UNSAVED, Grid, ShowPlaces
from .parts import part_as_xml, read_part, related_parts

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_CELL = re.compile(rb"<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_PLACE = re.compile(rb'\br="([A-Z]+)([0-9]+)"')
_RESULT = re.compile(rb"<v\b[^>]*>([^<]+)|<is\b")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Xlsx:
    hidden = ""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, parts = archive, related_parts(archive, "xl/_rels/workbook.xml.rels")
        book = part_as_xml(archive, "xl/workbook.xml")
        self._paths = {
            sheet.get("name"): parts.get(value, "")
            for sheet in book.iterfind(".//{*}sheet")
            for name, value in sheet.items()
            if name.endswith("}id")
        }
        # A script that saves 0 for every formula asks that they be calculated on opening.
        settings = book.iterfind("{*}calcPr")
        self._uncalculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
        self._styles = _styles(part_as_xml(archive, "xl/styles.xml"))
        self._superscripts = _superscripts(archive)

    def cells_at_least(self, sheet: str) -> int:
        """calamine takes 32 bytes for each cell up to the last value, before it can be asked."""
        path = self._paths.get(sheet, "")
        if path not in self._archive.namelist():
            return 0
        with self._archive.open(path) as part:
            stated = re.search(rb'<dimension ref="[^"]*?([A-Z]+)([0-9]+)"', part.read(2000))
        # The stated size also counts cells that only have a format.
        if not stated or (_column(stated[1]) + 1) * int(stated[2]) <= limits.WORKBOOK_CELLS:
            return 0
        height = width = 0
        for row, column, _, _ in _cells(read_part(self._archive, path), rb"<v>|<is>"):
            height, width = max(height, row + 1), max(width, column + 1)
        return height * width

    def apply(self, sheet: str, grid: Grid) -> ShowPlaces:
        xml = _regular(read_part(self._archive, self._paths[sheet]))
        for row, column, attributes, body in _cells(xml, rb"<f[ >/]"):
            # A formula that gives "" is saved as an empty string, of type "str".
            result, is_text = _RESULT.search(body), b't="str"' in attributes
            if not (result or is_text) or (result and self._uncalculated and result[1] == b"0"):
                grid.put(row, column, UNSAVED)
        for row, column, _, body in _cells(xml, rb' t="e"'):
            result = _RESULT.search(body)
            grid.put(row, column, error_cell(result[1].decode() if result and result[1] else ""))
        if b' t="b"' in xml:
            grid.spell_out_booleans()
        for cells in grid.rows if self._superscripts else ():
            cells[:] = [self._superscripts.get(cell, cell) for cell in cells]
        self._show(xml, grid, (PERCENT, UNIT, PADDED))
        return partial(self._show, xml, grid, (PLACES,))

    def _show(
        self, xml: bytes, grid: Grid, kinds: Collection[str], columns: Collection[int] | None = None
    ) -> None:
        styles = {style: each for style, each in self._styles.items() if each.kind in kinds}
        if not styles or (columns is not None and not columns):
            return
        letters = "[A-Z]+" if columns is None else "|".join(map(column_letter, columns))
        pattern = rf' r="({letters})([0-9]+)"[^>]*? s="({"|".join(styles)})"[^>/]*>'
        for letter, row, style in re.findall(pattern.encode(), xml):
            grid.show(int(row) - 1, _column(letter), styles[style.decode()])


def _styles(sheet: Element) -> dict[str, Meaning]:
    formats = {str(number): text for number, text in BUILT_IN.items()}
    for each in sheet.iterfind("{*}numFmts/{*}numFmt"):
        formats[each.get("numFmtId", "")] = each.get("formatCode", "")
    used = (formats.get(xf.get("numFmtId", ""), "") for xf in sheet.iterfind("{*}cellXfs/{*}xf"))
    return {str(at): found for at, text in enumerate(used) if (found := meaning_of(text))}


def _superscripts(archive: zipfile.ZipFile) -> dict[object, str]:
    """A number with a footnote's mark raised after it would be read as one longer number."""
    if b"superscript" not in read_part(archive, "xl/sharedStrings.xml"):
        return {}
    found: dict[object, str] = {}
    for string in part_as_xml(archive, "xl/sharedStrings.xml"):
        runs = [
            (
                run.findtext("{*}t") or "",
                run.find(".//{*}vertAlign[@val='superscript']") is not None,
            )
            for run in string.iterfind("{*}r")
        ]
        if runs and runs[0][0][:1].isdigit():
            raised = (text.translate(_RAISED) if is_raised else text for text, is_raised in runs)
            found["".join(text for text, _ in runs)] = "".join(raised)
    return found


def _cells(xml: bytes, mark: bytes) -> Iterator[tuple[int, int, bytes, bytes]]:
    """The row, column, attributes and content of each cell that holds this pattern."""
    end = xml.rfind(b"</sheetData>")
    for found in re.compile(mark).finditer(xml, 0, max(end, 0)):
        cell = _CELL.match(xml, xml.rfind(b"<c ", 0, found.start() + 1))
        if cell and cell.end() > found.start() and (place := _PLACE.search(cell[1])):
            yield int(place[2]) - 1, _column(place[1]), cell[1], cell[2] or b""


@lru_cache(maxsize=1024)
def _column(letters: bytes) -> int:
    return column_position(letters.decode())


def _regular(xml: bytes) -> bytes:
    """As Excel writes it: no prefixes, and each cell's place as its first attribute."""
    if b"<sheetData" in xml and not re.search(rb'<c(?:[>/]|\s(?!r="))', xml):
        return xml
    from defusedxml.ElementTree import fromstring

    pieces, number = [], 0
    for row in fromstring(xml).iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 1)), -1
        for cell in row.iterfind("{*}c"):
            given = _PLACE.fullmatch(f'r="{cell.get("r")}"'.encode())
            column = _column(given[1]) if given else column + 1
            formula = "" if cell.find("{*}f") is None else "<f/>"
            result = cell.findtext("{*}v") or ""
            pieces.append(
                f'<c r="{column_letter(column)}{number}" s="{cell.get("s")}" t="{cell.get("t")}">'
                f"{formula}<v>{result}</v></c>"
            )
    return "".join([*pieces, "</sheetData>"]).encode()
