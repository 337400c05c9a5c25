"""Seeing that a mapped column is never silently read in another unit than the file states."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .._model.text import key, quoted
from . import units
from .headers import Heading
from .mapping import HeaderMapping
from .recognition import Header
from .stated_units import aside_in, quotients_in_title, stated_unit


def titles_in_our_words(titles: Sequence[str], header: Header, mapping: HeaderMapping) -> list[str]:
    """Return them so that `Kohlendioxid in g/km` is for CO2 alone, as `CO2 in g/km` is."""
    ours = {
        text.lower(): column.name
        for text in header.written
        if (column := mapping.column(text)) and not stated_unit(text)
    }
    if not ours:
        return list(titles)
    any_of = "|".join(map(re.escape, sorted(ours, key=len, reverse=True)))
    named = re.compile(rf"(?i)(?<![\w/])(?:{any_of})(?![\w/])")
    return [named.sub(lambda each: ours.get(each[0].lower(), each[0]), title) for title in titles]


def with_strange_title_units(
    titles: Sequence[str], header: Header, headings: Sequence[Heading], mapping: HeaderMapping
) -> list[Heading]:
    """A title's unit that we do not know is for the rates named before it, or else for all."""
    strange: dict[str, str] = {}
    rates = {h.column.name for h in headings if "/" in h.column.unit or h.column.unit == "mpg"}
    for title in titles:
        for unit, before, is_of_a_figure in quotients_in_title(title):
            named = {each.column.name for each in header.layout.match(re.findall(r"\w+", before))}
            if key(unit) not in units.BY_KEY and not is_of_a_figure:
                strange |= dict.fromkeys(named or rates, unit)
    return [
        each._replace(unit=strange.get(each.column.name, ""))
        if not each.unit and mapping.has(header.written[each.position])
        else each
        for each in headings
    ]


def remarks_on_units(
    header: Header, headings: Sequence[Heading], unit_row: Sequence[str], mapping: HeaderMapping
) -> Iterator[str]:
    for heading in headings:
        at, wanted = heading.position, heading.column.unit
        text = header.written[at]
        if not (wanted and mapping.has(text)):
            continue
        stated = stated_unit(text, wanted) or "".join(unit_row[at : at + 1])
        stated = stated or stated_unit("".join(header.beside[at : at + 1]), wanted)
        chosen = mapping.chosen_unit(text)
        if chosen and stated and not units.same(stated, chosen):
            yield f"{quoted(text)} was read in {chosen}, as chosen, though the file says {stated}."
        elif not heading.unit and (aside := aside_in(text)):
            yield f"{quoted(text)} was read in {wanted}, since {quoted(aside)} is no unit we know."
