"""An HTML page, which laboratory systems save as .xls. Excel opens one as a single sheet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..errors import InputError
from . import limits
from .sheets import Sheet
from .workbooks.grid import Grid
from .workbooks.xlsx import RAISED

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_HIDDEN = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*(hidden|collapse)").search
_BREAKS = ("br", "p", "div", "li", "td", "th", "caption", "h1", "h2", "h3", "h4", "h5", "h6")


def read_web_page(name: str, markup: str) -> Sheet:
    """Text between its tables is given rows too, since it may hold a unit or a number."""
    grid = Grid([])
    taken_until: dict[int, int] = {}
    """For each column, the last row that a cell from above covers."""
    area = 0
    for row, line in enumerate(_lines(_parsed(name, markup))):
        if isinstance(line, str):
            grid.rows.append([line])
            continue
        grid.rows.append([])
        if any(map(_is_hidden, (line, *line.iterancestors()))):
            grid.hidden_rows.add(row)
        column = 0
        for cell in line.iter("td", "th"):
            while taken_until.get(column, -1) >= row:
                column += 1
            down, across = _span(cell, "rowspan"), _span(cell, "colspan")
            if column + across > limits.WORKBOOK_COLUMNS:
                raise limits.exceeded(name, "columns", limits.WORKBOOK_COLUMNS)
            grid.rows[row] += [""] * (column + across - len(grid.rows[row]))
            grid.rows[row][column] = " ".join("".join(cell.itertext()).split())
            if (down, across) != (1, 1):
                grid.merges.append(((row, column), (row + down - 1, column + across - 1)))
                taken_until |= dict.fromkeys(range(column, column + across), row + down - 1)
            column += across
        area += column
        if area > limits.WORKBOOK_CELLS:
            raise limits.exceeded(name, "cells", limits.WORKBOOK_CELLS)
        if row >= limits.ROWS:
            raise limits.exceeded(name, "rows", limits.ROWS)
    grid.spread(grid.merges)
    return Sheet(name, None, grid.rows, hidden_rows=grid.hidden_rows, merges=grid.merges)


def _parsed(name: str, markup: str) -> Element:
    from lxml import etree

    # The HTML parser knows only HTML's own entities, and loads nothing that a page refers to.
    parser = etree.HTMLParser(
        encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True
    )
    # Exporters join whole pages into one file, and the parser would stop at the first one's end.
    page = etree.fromstring(re.sub(r"(?i)</(html|body)\s*>", "", markup).encode(), parser)
    lower = markup.lower()
    is_cut_off = lower.rfind("<table") > lower.rfind("</table")
    if page is None or is_cut_off or parser.error_log.filter_from_fatals():
        raise InputError(f"{name}: it is a web page that is cut off or damaged. Export it again.")
    etree.strip_elements(page, "script", "style", "title", "xml", with_tail=False)
    for raised in page.iter("sup"):
        raised.text = (raised.text or "").translate(RAISED)
    for block in page.iter(*_BREAKS):
        block.text, block.tail = f"\n{block.text or ''}", f"\n{block.tail or ''}"
    etree.strip_tags(page, "br", "sup", "sub", "span", "font", "b", "i", "u", "a", "em", "strong")
    return page


def _lines(element: Element) -> Iterator[Element | str]:
    """Yield each innermost row of a table, and each piece of other text."""
    if element.tag == "tr" and element.find(".//tr") is None:
        yield element
        return
    yield from _words(element.text)
    for child in element:
        yield from _lines(child)
        yield from _words(child.tail)


def _words(text: str | None) -> list[str]:
    return [line.strip() for line in (text or "").splitlines() if line.strip()]


def _is_hidden(element: Element) -> bool:
    return "hidden" in element.attrib or bool(_HIDDEN(element.get("style", "")))


def _span(cell: Element, name: str) -> int:
    stated = re.match(r"\s*([0-9]{1,5})", cell.get(name, ""))
    return max(int(stated[1]), 1) if stated else 1
