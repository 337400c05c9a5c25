"""Our columns as a reviewer chooses among them: by title, with the likely ones first."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .._host.registry import Registry
from .._model import titles
from .._model.columns import POLLUTANTS, Column
from .._model.text import capitalized, clipped, key
from .._submission import units
from .._submission.dates import date_readings
from .._submission.named_values import may_be_named
from .._submission.survey import Field
from .._topics import own_layouts

_MOST_LIKELY = 5
_ALIKE = 0.75
_USUAL = ("co2", "reported_mpg", "hc", "co", "reported_cree")


def title(column: Column) -> str:
    if column.name in POLLUTANTS:
        return f"{column.help} ({column.name.upper()})"
    return clipped(capitalized(titles.title(column)), 80)


class Option(NamedTuple):
    """What the page's script needs to know of a column."""

    name: str
    title: str
    units: Sequence[str]
    """Ours, and then those that can be converted to it."""
    may_be_named: bool


class ColumnOptions:
    def __init__(self, registry: Registry) -> None:
        self._fuels = registry.fuel_names
        layouts = own_layouts(registry)
        self.tests = layouts[0]
        self._columns: dict[str, Column] = {}
        self.by_table: dict[str, list[Option]] = {}
        """A column that several tables have is offered with the first."""
        for layout in layouts:
            own = [column for column in layout.columns if column.name not in self._columns]
            own.sort(key=lambda column: column.name not in layout.usual)
            self._columns |= {column.name: column for column in own}
            if own:
                self.by_table[capitalized(layout.kind.replace("_", " "))] = list(map(_option, own))
        self._spellings = {
            key(spelling): column.name
            for column in reversed(self._columns.values())
            for spelling in (title(column), *column.synonyms, column.name)
        }

    def likely(self, field: Field, taken: Collection[str]) -> list[str]:
        """They are only offered, since a wrong guess would accuse. `taken` are the table's own."""
        names = dict.fromkeys((*self._by_words(field), *self._by_values(field)))
        columns = (self._columns[name] for name in names if name not in taken)
        return [each.name for each in columns if _may_be(field, each)][:_MOST_LIKELY]

    def _by_words(self, field: Field) -> Iterator[str]:
        words = [key(word) for word in re.findall(r"[^\W_]{2,}", field.header)]
        # A header that we recognize is no misspelling, and the search would slow the page.
        spellings = () if field.column else self._spellings
        near = difflib.get_close_matches(key(field.header)[:80], spellings, 3, _ALIKE)
        for spelling in (key(field.header), *words, *near):
            if spelling in self._spellings:
                yield self._spellings[spelling]

    def _by_values(self, field: Field) -> Iterator[str]:
        examples = field.examples
        if not examples:
            return
        if any(key(each) in self._fuels for each in examples) and not field.has_figures:
            yield "fuel"
        elif all(re.fullmatch(r"(19|20)\d\d", each) for each in examples):
            yield "model_year"
        elif not field.has_figures and all(map(date_readings, examples)):
            yield "test_date"
        elif not field.has_figures:
            yield from ("test_id", "vehicle_id", "cycle", "manufacturer")
        else:
            yield from _USUAL
            yield from (name for name in self.tests.usual if self._columns[name].unit)


def _option(column: Column) -> Option:
    return Option(column.name, title(column), _units_for(column.unit), may_be_named(column))


@cache
def _units_for(ours: str) -> Sequence[str]:
    others = (unit.name for unit in units.UNITS if not units.same(unit.name, ours))
    return (ours, *(name for name in others if units.conversion(name, ours))) if ours else ()


def _may_be(field: Field, column: Column) -> bool:
    if field.is_named_once and not may_be_named(column):
        return False
    if column.kind != "number":
        return True
    unit = "" if field.is_from_title else "".join(field.stated)
    fits = key(unit) not in units.BY_KEY or units.conversion(unit, column.unit) is not None
    return fits and (field.has_figures or not field.examples)
