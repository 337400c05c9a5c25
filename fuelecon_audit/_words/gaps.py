"""What is said of information that is missing."""

from __future__ import annotations

from collections.abc import Iterable

from .._model.items import Item
from .._model.text import listed
from .._model.titles import Titles


def wanted(needs: Iterable[str], titles: Titles) -> str:
    """Each is a column's name, or else a phrase. Columns share one "the"."""
    needs = list(needs)
    columns = [titles.of(name) for name in needs if name in titles]
    phrases = [_phrase(each, titles) for each in needs if each not in titles]
    if columns:
        columns[0] = f"the {columns[0]}"
    return listed([*columns, *phrases], most=len(needs))


def _phrase(need: str, titles: Titles) -> str:
    begins_with_a_column = "_" in need.partition(" ")[0]
    return f"the {titles.within(need)}" if begins_with_a_column else titles.within(need)


def needs_of(gap: Item) -> list[str]:
    return list(dict.fromkeys(name for check in gap.checks for name in check.trail.doubt.needs))


def with_columns(gap: Item) -> str:
    """Return its title for an engineer or a program, which need the names to fill in."""
    needs = needs_of(gap)
    return f"{gap.title} (In the tables: {listed(needs, most=len(needs))}.)" if needs else gap.title
