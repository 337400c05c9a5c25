"""An .xlsx file's errors, formulas and formats, which calamine leaves out.

Parsing a sheet takes longer than calamine takes to read it. So a sheet is parsed only if a search
of its bytes cannot rule out what we would look for.
"""

from __future__ import annotations

import io
import string
import zipfile
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from ..._model.text import column_letter, column_position
from .. import limits
from ..sheets import error_cell
from .formats import BUILT_IN, PLACES, Meaning, meaning_of
from .grid import UNSAVED, Details, Grid, ShowPlaces
from .parts import part_as_xml, read_part, related_parts, stream_elements

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_SIGNS_OF_A_FORMULA = (b"<f>", b"<f ", b"<f/")
_SIGN_OF_AN_ERROR = b'"e"'
_SIGNS_OF_HIDING = (b'hidden="1"', b'hidden="true"', b' ht="0"')
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class _Signs(NamedTuple):
    """What a sheet may hold, by a search of its bytes."""

    formulas: bool
    errors: bool
    styles: bool
    strays: bool
    """Some exporters put an inline string in <v>, where calamine does not look for it."""
    hiding: bool


class Xlsx(Details):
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
        styles = _styles(part_as_xml(archive, "xl/styles.xml"))
        self._places = {style: each for style, each in styles.items() if each.kind == PLACES}
        self._other_styles = {style: each for style, each in styles.items() if each.kind != PLACES}
        self._superscripts = _superscripts(archive)

    def cells_at_least(self, sheet: str) -> int:
        """calamine takes 32 bytes for each cell up to the last value, before it can be asked."""
        path = self._paths.get(sheet, "")
        if path not in self._archive.namelist():
            return 0
        with self._archive.open(path) as part:
            first = next(stream_elements(part, "{*}dimension", "{*}row"), None)
            stated = "" if first is None else first.get("ref", "")
        if not stated:
            return 0
        bottom, right = _position(stated.rpartition(":")[2])
        if (bottom + 1) * (right + 1) <= limits.WORKBOOK_CELLS:
            return 0
        # The stated size also counts cells that only have a format.
        height = width = 0
        for number, line in _rows(read_part(self._archive, path)):
            for value in line.iter("{*}v", "{*}is"):
                if value.text or len(value):
                    row, column = _place(value.getparent(), number)
                    height, width = max(height, row + 1), max(width, column + 1)
        return height * width

    def of_sheet(self, sheet: str) -> Callable[[Grid], ShowPlaces]:
        xml = read_part(self._archive, self._paths[sheet])
        signs = _Signs(
            formulas=_may_hold(xml, _SIGNS_OF_A_FORMULA),
            errors=_may_hold(xml, [_SIGN_OF_AN_ERROR]),
            styles=_may_hold(xml, _signs_of(self._other_styles)),
            strays=_holds(xml, b"inlineStr") and xml.count(b"inlineStr") > xml.count(b"<is>"),
            hiding=_may_hold(xml, _SIGNS_OF_HIDING),
        )
        return partial(self._apply, xml, signs)

    def _apply(self, xml: bytes, signs: _Signs, grid: Grid) -> ShowPlaces:
        if any(signs):
            for number, line in _rows(xml):
                if line.get("hidden") in ("1", "true") or line.get("ht") == "0":
                    grid.hidden_rows.add(number - 1)
                if signs.strays:
                    for cell in line.iterfind("{*}c[@t='inlineStr']"):
                        if cell.find("{*}is") is None and (text := cell.findtext("{*}v")):
                            grid.put(*_place(cell, number), text)
                for formula in line.iter("{*}f"):
                    if self._is_unsaved(cell := formula.getparent()):
                        grid.put(*_place(cell, number), UNSAVED)
                if signs.errors:
                    for cell in line.iterfind("{*}c[@t='e']"):
                        grid.put(*_place(cell, number), error_cell(cell.findtext("{*}v", "")))
                if signs.styles:
                    for row, column, meaning in _styled(line, number, self._other_styles):
                        grid.show(row, column, meaning)
        grid.spell_out_booleans()
        if self._superscripts:
            for cells in grid.rows:
                cells[:] = [self._superscripts.get(cell, cell) for cell in cells]
        return partial(self._show_places, xml, grid)

    def _is_unsaved(self, cell: Element) -> bool:
        """Whether a cell with a formula lacks its result."""
        for result in cell.iterchildren("{*}v", "{*}is"):
            if result.text or len(result):
                return self._uncalculated and result.text == "0"
        # A formula that gives "" is saved as an empty string, of type "str".
        return bool(cell.get("t") != "str")

    def _show_places(self, xml: bytes, grid: Grid, columns: Collection[int] | None) -> None:
        if columns is not None and not any(map(grid.has_number_in, columns)):
            return
        if not _may_hold(xml, _signs_of(self._places)):
            return
        for number, line in _rows(xml):
            for row, column, meaning in _styled(line, number, self._places):
                if columns is None or column in columns:
                    grid.show(row, column, meaning)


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
    for shared in part_as_xml(archive, "xl/sharedStrings.xml"):
        runs = [
            (
                run.findtext("{*}t") or "",
                run.find(".//{*}vertAlign[@val='superscript']") is not None,
            )
            for run in shared.iterfind("{*}r")
        ]
        if runs and runs[0][0][:1].isdigit():
            raised = (text.translate(RAISED) if is_raised else text for text, is_raised in runs)
            found["".join(text for text, _ in runs)] = "".join(raised)
    return found


def _signs_of(styles: Collection[str]) -> list[bytes]:
    return [f's="{style}"'.encode() for style in styles]


def _may_hold(xml: bytes, signs: Collection[bytes]) -> bool:
    """The signs are as Excel writes them, so a sheet that is written otherwise may hold any."""
    if not signs:
        return False
    is_usual = b"<sheetData>" in xml and b'<c r="' in xml
    return not is_usual or any(_holds(xml, sign) for sign in signs)


def _holds(xml: bytes, sign: bytes) -> bool:
    """One byte is found ten times as fast as several, and most rows lack one of a sign's."""
    start, end = xml.find(b"<sheetData>"), xml.rfind(b"</sheetData>")
    if start < 0 or end < 0:
        return sign in xml
    return (
        all(xml.find(byte, start + len("<sheetData>"), end) >= 0 for byte in sign) and sign in xml
    )


def _rows(xml: bytes) -> Iterator[tuple[int, Element]]:
    """Yield each row with its number, from 1. One that states none follows the last."""
    number = 0
    for line in stream_elements(io.BytesIO(xml), "{*}row"):
        number = int(line.get("r", number + 1))
        yield number, line


def _styled(
    line: Element, number: int, styles: Mapping[str, Meaning]
) -> Iterator[tuple[int, int, Meaning]]:
    for cell in line:
        if meaning := styles.get(cell.get("s")):
            yield *_place(cell, number), meaning


def _place(cell: Element, number: int) -> tuple[int, int]:
    """Return a cell's row and column, from 0, given the number of its row."""
    if cell.get("r") is None:
        _place_cells(cell.getparent(), number)
    return _position(cell.get("r"))


def _place_cells(line: Element, number: int) -> None:
    """A cell that states no place follows the last."""
    column = -1
    for cell in line:
        if cell.get("r") is None:
            cell.set("r", f"{column_letter(column + 1)}{number}")
        _, column = _position(cell.get("r"))


def _position(reference: str) -> tuple[int, int]:
    """`C2` is (1, 2). The row of a whole column, such as `C`, is -1."""
    letters = reference.rstrip(string.digits)
    return int(reference[len(letters) :] or 0) - 1, _column(letters)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return column_position(letters.upper())
