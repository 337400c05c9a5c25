"""The notices of an audit as a whole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from .._model import rules
from .._model.checks import Check, Notice, Repeated
from .._model.rows import Obstacle
from .._model.text import listed


def unused_faults(faults: Sequence[Obstacle], checks: Sequence[Check]) -> Iterator[Notice]:
    """A bad cell that no check has named is still said."""
    if not faults:
        return
    named = {each for check in checks for each in check.trail.doubt.obstacles}
    for fault in faults:
        # A vehicle that burns nothing has no CO2, and its equations do not ask for any.
        harmless = fault.code in (rules.PLACEHOLDER, rules.NOT_READ) or fault.cell == 0
        if not harmless and fault not in named:
            yield Notice(rules.UNUSED_BAD_CELL, fault.message)


def each_once(notices: Iterable[Notice]) -> Iterator[Notice]:
    """What is said of many records is said once, with all of their names."""
    alike: dict[object, list[Notice]] = {}
    for notice in dict.fromkeys(notices):
        key = (notice.code, notice.of_many) if isinstance(notice, Repeated) else notice
        alike.setdefault(key, []).append(notice)
    for first, *others in alike.values():
        if not isinstance(first, Repeated):
            yield first
        elif not others:
            yield Notice(first.code, first.message)
        else:
            names = [each.name for each in (first, *others) if isinstance(each, Repeated)]
            yield Notice(first.code, f"{first.of_many}: {listed(names, most=len(names))}.")
