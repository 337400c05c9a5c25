"""A table's layout, and matching a row of headers to it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import attrs

from .._model.columns import Column, Reported
from .._model.rows import DraftRow, Row
from .._model.text import clipped, column_letter, counted, key, one_slip_apart, quoted
from . import units

CLAIM = ":"

_FOOTNOTE = re.compile(r"(?:\s*(?:[⁰¹²³⁴-⁹ᵃ-ᵛᶜᶠ*†‡§]|[(\[](?:[0-9]|[a-e]|note ?[0-9]?)[)\]]))+\s*$")
_BRACKETED = re.compile(r"(.*)[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)


class Heading(NamedTuple):
    """A header that names a known column."""

    position: int
    column: Column
    unit: str
    label: str
    doubt: str = ""
    """Why its unit, or else its column, is not known."""
    guessed: bool = False
    """The header only nearly names the column, so its cells are neither used nor taken as blank."""

    @property
    def refusal(self) -> str:
        if self.doubt:
            return self.doubt
        if self.column.kind != "number" or _fits(self.unit, self.column):
            return ""
        wanted = self.column.unit or "a plain number"
        return f'the header\'s unit "{clipped(self.unit)}" cannot be converted to {wanted}.'


class Reference(NamedTuple):
    """A column that names a record, its own row's or another."""

    column: str
    kind: str
    split: Callable[[str], Sequence[str]] | None = None
    """Gives the names in a cell that may hold several."""


@attrs.define(eq=False, slots=False)
class Layout:
    """A table that we can recognize. `kind` is the table of the submission that its rows join."""

    kind: str
    columns: Sequence[Column]
    required: tuple[str | tuple[str, ...], ...]
    """The columns that a header must have. Of those in a tuple, any one will do."""
    identify: Callable[[DraftRow], Hashable] | None = attrs.field(default=None, kw_only=True)
    """What tells one record from another. A row that gets None repeats no other."""
    apart: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    """Columns that make two such rows different records, where both are filled in and differ."""
    correctable: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    """The columns of that key which describe a record, so that a resubmission may correct them."""
    references: Sequence[Reference] = attrs.field(default=(), kw_only=True)
    """The one that tells the most of a row's owner is first."""
    common: bool = attrs.field(default=False, kw_only=True)
    """Its rows describe a model year, so they are every manufacturer's."""
    as_claim: Column | None = attrs.field(default=None, kw_only=True)
    """Each of its rows is one claim as a whole. This column, which no table has, stands for it."""
    shareable: bool = attrs.field(default=False, kw_only=True)
    """A row that states no manufacturer serves all who name it."""
    summed: bool = attrs.field(default=False, kw_only=True)
    """A row counts in its manufacturer's totals, even if nothing names it."""
    usual: Collection[str] = attrs.field(default=(), kw_only=True)
    """The columns that a blank template puts first. It folds the others, unless this is empty."""
    describe: Callable[[Sequence[Row]], str] | None = attrs.field(default=None, kw_only=True)
    """Says in a few words what these rows are."""
    essential: bool = attrs.field(default=False, kw_only=True)
    """A workbook is refused when its only sheet of this kind cannot be read."""
    refusal: str = attrs.field(default="", kw_only=True)
    """Why such a table cannot be part of a submission."""
    published: bool = attrs.field(default=False, kw_only=True)
    """It is EPA's, so its other columns are not worth a notice."""
    conventions: frozenset[str] = attrs.field(default=frozenset(), kw_only=True)
    """What is unusual in how it gives its values. The topic that reads its rows names each."""
    may_differ: frozenset[str] = attrs.field(default=frozenset(), kw_only=True)
    """The columns on which repeats of a record need not agree."""
    adapt: Callable[[DraftRow], None] | None = attrs.field(default=None, kw_only=True)
    adapt_all: Callable[[list[DraftRow]], None] | None = attrs.field(default=None, kw_only=True)
    """As `adapt`, for what a row takes from those around it."""
    rename: Callable[[Sequence[str]], Sequence[str]] | None = attrs.field(
        default=None, kw_only=True
    )
    """Gives the names of headers whose wording varies, or whose meaning depends on their place."""
    is_remark: Callable[[Row], bool] | None = attrs.field(default=None, kw_only=True)
    """Tells a banner or a note from a record that lacks a cell."""
    takes: Callable[[Column], bool] | None = attrs.field(default=None, kw_only=True)
    """Which of a third party's columns may stand in it."""
    claims: Mapping[str, Layout] = attrs.field(factory=dict, kw_only=True)
    """For each third party's fuel, the columns that its own rows are read by."""
    _by_key: dict[str, list[Column]] = attrs.field(init=False, factory=dict)

    def __attrs_post_init__(self) -> None:
        named = [(column.name, column) for column in self.columns]
        named += [(synonym, column) for column in self.columns for synonym in column.synonyms]
        for name, column in named:
            self._by_key.setdefault(key(name), []).append(column)
        self._column = lru_cache(maxsize=4096)(self._find_column)
        self._match = lru_cache(maxsize=256)(self._find_headings)

    def names(self, row: Row) -> list[tuple[str, str]]:
        """Return the records that a row names, each after its kind."""
        return [
            (kind, name)
            for column, kind, split in self.references
            if (cell := row.get(column))
            for name in (split(cell) if split else (cell,))
        ]

    def claimed_by(self, fuels: Mapping[str, Sequence[Column]]) -> Layout:
        if self.takes is None or not fuels:
            return self
        usual = {column.name: column.synonyms for column in self.columns}

        def own(columns: Sequence[Column]) -> Layout:
            taken = {c.name: c for c in filter(self.takes, columns)}.values()
            named = [attrs.evolve(c, synonyms=(*c.synonyms, *usual.get(c.name, ()))) for c in taken]
            return Layout(self.kind, named, ())

        return attrs.evolve(self, claims={fuel: own(columns) for fuel, columns in fuels.items()})

    def claimed(self, headers: Sequence[str], units_row: Sequence[str] = ()) -> list[Heading]:
        """The third parties' headings, each named FUEL:COLUMN so that it displaces no other."""
        return [
            each._replace(column=attrs.evolve(each.column, name=fuel + CLAIM + each.column.name))
            for fuel, own in self.claims.items()
            for each in own.match(headers, units_row)
        ]

    def knows(self, header: str) -> bool:
        return len(header) < 200 and self._column(header, "") is not None

    def match(self, headers: Sequence[str], units_row: Sequence[str] = ()) -> list[Heading]:
        return list(self._match(tuple(headers), tuple(units_row)))

    def _find_headings(self, headers: Sequence[str], units_row: Sequence[str]) -> list[Heading]:
        headings = []
        names = self.rename(headers) if self.rename else headers
        for position, (header, name) in enumerate(zip(headers, names, strict=True)):
            below = units_row[position] if position < len(units_row) else ""
            if name and len(name) < 200 and (found := self._column(name, below)):
                headings.append(Heading(position, *found, _label(position, header)))
        # "CO2 (corrected)" beside "CO2" is another column, not a CO2 in a strange unit.
        usable = {heading.column.name for heading in headings if not heading.refusal}
        return [h for h in headings if not h.refusal or h.column.name not in usable]

    def near_misses(self, headers: Sequence[str], known: Sequence[Heading]) -> list[Heading]:
        """Return each other header that is one slip away from an input that the table lacks."""
        taken, present = {each.position for each in known}, {each.column.name for each in known}
        absent = [
            (name, c)
            for name, own in self._by_key.items()
            for c in own
            if c.name not in present and not isinstance(c, Reported)
        ]
        found = []
        for position, header in enumerate(headers):
            name = key(header[:200]) if position not in taken else ""
            column = next((c for other, c in absent if name and one_slip_apart(name, other)), None)
            if column and column.name not in present:
                present.add(column.name)
                doubt = f"its header {quoted(header)} was not read. Did you mean {column.name}?"
                found.append(Heading(position, column, "", _label(position, header), doubt, True))
        return found

    def lacks(self, names: Collection[str]) -> list[str]:
        groups = ((each,) if isinstance(each, str) else each for each in self.required)
        claimed = any(CLAIM in name for name in names) if self.claims else False
        wanting = (group for group in groups if not any(name in names for name in group))
        return [group[0] for group in wanting if not (claimed and len(group) > 1)]

    def spelling(self, name: str) -> str:
        """What this layout's files call a column."""
        column = next(column for column in self.columns if column.name == name)
        return column.synonyms[0] if self.published and column.synonyms else name

    @cached_property
    def _by_words(self) -> dict[tuple[str, ...], str]:
        """The names of several words, for a header that has them in another order: City Label."""
        names = (name for column in self.columns for name in (column.name, *column.synonyms))
        return {} if self.published else {_words(name): key(name) for name in names}

    def _find_column(self, header: str, below: str) -> tuple[Column, str] | None:
        found = self._column_as_written(header, below)
        if (found is None or not _fits(found[1], found[0])) and _FOOTNOTE.search(header):
            return self._column_as_written(_FOOTNOTE.sub("", header), below) or found
        return found

    def _column_as_written(self, header: str, below: str) -> tuple[Column, str] | None:
        name, unit = self._name(header), below if key(below) else ""
        if not name:
            name, unit = self._split(header, unit)
        candidates = self._by_key.get(name)
        if not candidates:
            return None
        # One name may stand for several columns, and then the unit chooses: CO2 (g) is co2_g.
        best = max(candidates, key=lambda c: (units.same(unit, c.unit), _fits(unit, c)))
        chosen = best if unit else candidates[0]
        return chosen, unit if chosen.kind == "number" else ""

    def _name(self, text: str) -> str:
        name = key(text)
        return name if name in self._by_key else self._by_words.get(_words(text), "")

    def _split(self, header: str, unit: str) -> tuple[str, str]:
        """The name and unit in `CO2 (g/mi)` or `co2_g_mi`."""
        if bracketed := _BRACKETED.fullmatch(unicodedata.normalize("NFKC", header)):
            return self._name(bracketed[1]), bracketed[2].strip() if key(bracketed[2]) else unit
        whole = key(header)
        for length in range(min(len(whole) - 1, 14), 0, -1):
            name, suffix = whole[:-length], whole[-length:]
            if suffix in units.BY_KEY and any(_fits(suffix, c) for c in self._by_key.get(name, ())):
                return name, units.BY_KEY[suffix].name
        start, _, last = header.rpartition(" ")
        name = self._name(start) if key(last) in units.BY_KEY else ""
        return (name, last) if any(_fits(last, c) for c in self._by_key.get(name, ())) else ("", "")


def keyed_by(lead: str, *others: str) -> Callable[[Row], Hashable]:
    """Rows are one record when these columns agree. One without the first stands alone."""

    def identify(row: Row) -> Hashable:
        values = row.values
        for name in others:
            if name in values and lead in values:
                return values[lead], *map(values.get, others)
        return values.get(lead)

    return identify


def naming(**kinds: str) -> tuple[Reference, ...]:
    """Each keyword is a column, and its value is the kind of record that the column names."""
    return tuple(Reference(column, kind) for column, kind in kinds.items())


def counting(noun: str, plural: str = "") -> Callable[[Sequence[Row]], str]:
    return lambda rows: counted(len(rows), noun, plural)


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    return tuple(sorted(filter(None, map(key, re.split(r"[\s_,-]+", name)))))


def _label(position: int, header: str) -> str:
    return f"{column_letter(position)} ({clipped(' '.join(header.split()), 40)})"


def _fits(unit: str, column: Column) -> bool:
    return not unit or units.conversion(unit, column.unit) is not None
