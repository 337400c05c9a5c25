"""The notices of an audit as a whole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .._model.notices import Notice, Repeated
from .._model.text import listed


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
