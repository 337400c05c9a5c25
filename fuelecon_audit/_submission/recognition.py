"""Telling a header from other rows, and which table it heads."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from .._model.columns import Column
from .._model.text import key, listed, nearest
from . import units
from .cells import BLANKS, as_text
from .headers import Heading, Layout
from .mapping import HeaderMapping
from .numbers import readings
from .sheets import Across, Line, Spanning, Unreadable
from .stated_units import stated_unit

_ENOUGH_TO_MEAN_IT = 4
_OTHER_UNITS = ("l", "hp", "gal")  # no input has them, but they show a row to be of units
_MOST_UNKNOWN = 6  # headers for each that is known
_YEARS = range(1975, 2061)  # 2100 is a tax
_QUALIFIED = re.compile(
    r"[<>≤≥~≈=$( ]*([-−+]?[.,]?\d[\d.,]*)(?:[a-zA-Z/%)*]*|(?! CFR)(?: \S+){1,2})"
)
# Not a version, a date, a part of a name, or a section of the CFR.
_DECIMAL = re.compile(r"(?<![\w.§-])(?<!CFR )(?<!§ )(?!600\.\d{3})-?\d+\.\d+(?!\w|[.-]\d)")


class Header(NamedTuple):
    layout: Layout
    texts: list[str]
    lacking: Sequence[str] = ()
    """With any, it was surely meant for this table, and cannot be read as one."""
    height: int = 1
    written: Sequence[str] = ()
    """The texts as the file has them, before any mapping."""
    beside: Sequence[str] = ()
    """For each, what the other of its two rows adds."""

    @property
    def problem(self) -> str:
        names = listed(map(self.layout.spelling, self.lacking), "or")
        return f"it looks like a {self.layout.kind} table, but has no column {names}. Add it"


@lru_cache(maxsize=8)
def _all_columns_of(*layouts: Layout) -> Layout:
    return Layout("", [column for layout in layouts for column in layout.columns], ())


class Recognizer:
    """`own_headers` gives, for a laboratory's header, one of ours that means the same."""

    def __init__(
        self,
        layouts: Sequence[Layout],
        own_headers: Mapping[str, str] | None = None,
        fuels: Collection[str] = (),
    ) -> None:
        self.layouts = layouts
        every = self._every = _all_columns_of(*layouts)
        claimed = (c for each in layouts for own in each.claims.values() for c in own.columns)
        self.mapping = HeaderMapping(own_headers or {}, [*claimed, *every.columns], fuels)
        published = [layout for layout in layouts if layout.published]
        self._unmapped = Recognizer(published) if own_headers and published else None
        self.nearest: Header | None = None
        """The last row that had a few of a table's columns, and lacked only one that it needs."""
        self._headless: set[tuple[str, ...]] = set()
        """Rows' known words that head no table. A foreign file may have them on every row."""
        self.knows = lru_cache(4096)(lambda text: every.knows(self._translated(text)))

    def _translated(self, text: str) -> str:
        return self.mapping.translated(text) if self.mapping else text

    def heading(self, text: str, beside: str = "") -> Heading | None:
        """What one header would be, in the first table that has such a column."""
        return next(iter(self._every.match([self.mapping.translated(text, beside)])), None)

    def may_head(self, cells: Line) -> bool:
        """Two known headers, or one in a row of words."""
        texts = texts_of(cells)
        words = [text for text in texts if text[:1] and not text[0].isdigit()]
        if len(words) < 2 or (sum(map(is_figure, texts)) > len(words)):
            return False
        return sum(map(self.knows, words)) >= (2 if holds_numbers(cells) else 1)

    def names_in(self, *rows: Line) -> int:
        """How many different headers that we know stand in these rows. Any table has two."""
        return len({text for cells in rows for text in texts_of(cells) if self.knows(text)})

    def header(
        self, written: list[str], named: Collection[str] = (), beside: Sequence[str] = ()
    ) -> Header | None:
        """`named` are the columns whose values stand above it, so that it need not have them."""
        texts = written
        if self.mapping:
            # A laboratory's "CO2 (g/mi)" may be reassigned, and EPA's still means what it says.
            epas = self._unmapped.header(written) if self._unmapped else None
            if epas and not epas.lacking:
                return epas
            pairs = zip_longest(written, beside, fillvalue="")
            texts = [self.mapping.translated(*pair) for pair in pairs]
        known = [ours if self.knows(own) else "" for own, ours in zip(written, texts, strict=True)]
        found = self._header(texts, known, named)
        return found and found._replace(written=written, beside=beside)

    def header_of_two(self, upper: Line, lower: Line, named: Collection[str] = ()) -> Header | None:
        parts = self.joined(upper, lower)
        return self.header([text for text, _ in parts], named, [other for _, other in parts])

    def maps_together(self, upper: Line, lower: Line) -> bool:
        """Whether a mapped header takes both rows, so that neither may have a word that we know."""
        if not (self.mapping and filled(upper[1:])) or holds_numbers(upper):
            return False
        alone = {*texts_of(upper), *texts_of(lower)}
        return any(t not in alone and self.mapping.has(t) for t, _ in self.joined(upper, lower))

    def _header(self, texts: list[str], known: list[str], named: Collection[str]) -> Header | None:
        if (*known, *named) in self._headless:
            return None
        matches = [(each, each.match(texts if each.rename else known)) for each in self.layouts]
        matches = [each for each in matches if not _is_by_chance(*each, texts)]
        most = max((_figures(headings) for _, headings in matches), default=0)
        closest, closeness = None, (_ENOUGH_TO_MEAN_IT - 1, 0, 0)
        most_known = 1
        # EPA's layouts come first, and then the one that explains the most headers.
        for layout, headings in sorted(matches, key=lambda m: (not m[0].published, -len(m[1]))):
            names = {h.column.name for h in (*headings, *layout.claimed(texts))}
            lacking = layout.lacks(names if layout.published or not names else {*names, *named})
            # A table that lacks its id must not pass for another that has a few of its columns.
            if not lacking and (layout.published or _figures(headings) >= most - 1):
                return Header(layout, texts)
            if len(lacking) == 1 and len(headings) > most_known:
                self.nearest, most_known = Header(layout, texts, lacking), len(headings)
            fit = (len(headings), -len(lacking), -len(layout.columns))
            if lacking and fit > closeness:
                closest, closeness = Header(layout, texts, lacking), fit
        if closest is None and not any(layout.claims for layout in self.layouts):
            self._headless.add((*known, *named))
        return closest

    def joined(self, upper: Line, lower: Line) -> list[tuple[str, str]]:
        """One header from two rows. An upper cell may head the blank ones to its right.

        With each text comes the part that it may have left out, which can state a unit.
        """
        texts, group, first = [], "", ""
        for above, below in zip_longest(texts_of(upper), texts_of(lower), fillvalue=""):
            group = above or (group if below else "")
            first = below if above else first
            if self.mapping and self._ends_group(group, first, below):
                group = ""
            # As in "Emissions (g/km)" over "CO2".
            unit = re.search(r"[(\[][^()\[\]]+[)\]]|\b\w+/\w+", group)
            unit_text = f" ({unit[0].strip('()[]')})" if unit and "(" not in below else ""
            if below in ("", above):
                texts.append((above, ""))
                continue
            options = [f"{group} {below}", f"{below} {group}"]
            if above and units.BY_KEY.get(key(below)):
                options.append(f"{above} ({below.strip('()[]')})")
            options += [below + unit_text, f"{above} ({below.strip('()[]')})"]
            text = next(filter(self.knows, options), options[0])
            if self.mapping:
                alone = [below, above] if stated_unit(below) else [below]
                text = next(filter(self.mapping.has, [*options, *alone]), text)
                text = below if key(text) == key(below) else text
            texts.append((text.strip(), below if text == above else group))
        return texts

    def _ends_group(self, group: str, first: str, header: str) -> bool:
        """A group's unit does not reach a column that measures something else than its first."""
        if not (unit := stated_unit(group)):
            return False
        wanted = [each.column.unit for each in map(self.heading, (first, header)) if each]
        is_unlike = len(wanted) == 2 and wanted[0] != wanted[1]
        return is_unlike and not units.conversion(unit, wanted[1])


def explained(header: Header | None) -> int:
    """How many of its cells a complete header gives a meaning."""
    if header is None or header.lacking:
        return 0
    return sum(not each.refusal for each in header.layout.match(header.texts))


def _is_by_chance(layout: Layout, headings: Sequence[Heading], texts: Sequence[str]) -> bool:
    """Among very many headers, a few will be synonyms of ours, such as id, make and year."""
    is_few = _MOST_UNKNOWN * len(headings) < sum(map(bool, texts)) and _figures(headings) < 3
    if layout.published or not is_few:
        return False
    in_our_words = {h.column.name for h in headings if key(texts[h.position]) == key(h.column.name)}
    return bool(layout.lacks(in_our_words))


def _figures(headings: Iterable[Heading]) -> int:
    return sum(heading.column.kind == "number" for heading in headings)


def texts_of(cells: Line) -> list[str]:
    return [cell.text.strip() if type(cell) is Across else as_text(cell) for cell in cells]


def filled(cells: Line) -> list[str]:
    return [text for text in map(as_text, cells) if text.lower() not in BLANKS]


def is_empty(cells: Line) -> bool:
    return all(as_text(cell).lower() in BLANKS for cell in cells)


def is_figure(text: str) -> bool:
    """A number, with a unit or a footnote's mark if any. A year alone is no figure."""
    if not any(map(str.isdigit, text[:3])):
        return False
    found, unit = readings(text)
    if len(unit) > 1 and key(unit) not in units.BY_KEY:
        return False
    return bool(found) and not (text.isdecimal() and int(text) in _YEARS)


def holds_numbers(cells: Line) -> bool:
    """A whole row pasted into one cell counts, and a sentence with a number in it does not."""
    for cell in cells:
        if isinstance(cell, Unreadable):
            return True
        if not any(map(str.isdigit, text := as_text(cell))):
            continue
        if any(is_figure(piece.strip()) for piece in (text, *re.split(r"[;|\t]|,(?! )", text))):
            return True
        words = text.split()
        if sum(map(is_figure, words)) >= max(3, len(words) / 3):
            return True
    return False


def may_be_a_value(cell: object) -> bool:
    """Also `~29`, `29 MPGe` and `mpg=28.6`, in a cell that is no title or note."""
    text = as_text(cell)
    number = _QUALIFIED.fullmatch(text)
    return holds_numbers([cell]) or bool((number and is_figure(number[1])) or _DECIMAL.search(text))


def units_in(row: Line, layout: Layout) -> list[str]:
    """Each column's unit if this is a row of units, and otherwise nothing."""
    cells = [
        "" if isinstance(cell, Spanning) else text
        for cell, text in zip(row, texts_of(row), strict=True)
    ]
    given = [cell for cell in cells if key(cell) and cell.lower() not in BLANKS]
    known = {*units.BY_KEY, *_OTHER_UNITS, *(key(c.unit) for c in layout.columns if c.unit)}

    def is_unit(cell: str) -> bool:
        quotient = all(key(part) in known for part in re.split(r"/\s*\d*", cell, maxsplit=1))
        return quotient or key(cell) in known or cell[0] + cell[-1] in ("()", "[]")

    count = sum(map(is_unit, given))
    if not count or 2 * count < len(given) or any(re.fullmatch(r"[\d.,]+", c) for c in given):
        return []
    return [cell.strip("()[] ") if cell.lower() not in BLANKS else "" for cell in cells]


def nearest_column(header: str, layout: Layout) -> Column | None:
    """The nearest name or, failing that, a column that one of the header's words names."""
    words = (word for word in re.findall(r"\w+", header) if len(word) > 1)
    named = (heading.column.name for word in words for heading in layout.match([word]))
    columns = {column.name: column for column in layout.columns}
    return columns.get(nearest(header, columns) or next(named, ""))
