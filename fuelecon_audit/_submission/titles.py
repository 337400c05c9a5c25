"""Units that a table's title gives for its columns."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from .._model.text import key, listed
from . import units
from .headers import Heading, Layout

# Only units that cannot be mistaken for a word, the longest first.
_SPELLINGS = sorted(
    (
        spelling
        for unit in units.UNITS
        for spelling in (unit.name, *unit.spellings)
        if re.search(r"[a-zA-Z]/|°|per mile", spelling)
    ),
    key=len,
    reverse=True,
)
_UNIT = "|".join(re.escape(spelling).replace(r"\ ", " ?") for spelling in _SPELLINGS)
UNIT_IN_A_TITLE = rf"(?i)(?<!\w)({_UNIT})(?!\w)"


def with_title_units(
    titles: Iterable[str], layout: Layout, headings: Sequence[Heading]
) -> list[Heading]:
    """A unit is for the columns that are named before it or, if none is, for all that it fits."""
    named: dict[str, set[str]] = defaultdict(set)
    general: dict[str, set[str]] = defaultdict(set)
    for title in titles:
        pieces = re.split(UNIT_IN_A_TITLE, title)
        for before, written in zip(pieces[::2], pieces[1::2], strict=False):
            unit = units.BY_KEY[key(written)].name
            fitting = {h.column.name for h in headings if units.conversion(unit, h.column.unit)}
            words = {each.column.name for each in layout.match(re.findall(r"\w+", before))}
            for name in fitting & words or fitting:
                (named if name in words else general)[name].add(unit)
    return [_with(each, named[each.column.name] or general[each.column.name]) for each in headings]


def _with(heading: Heading, offered: set[str]) -> Heading:
    # A standard is written as the regulation has it.
    if heading.unit or not offered or heading.column.selects:
        return heading
    if len(offered) > 1:
        doubt = f"the title names {listed(sorted(offered))}. Put this column's unit in its header."
        return heading._replace(doubt=doubt)
    return heading._replace(unit=next(iter(offered)))
