"""The causes and the words for a difference that has its status. They cannot change it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from .._model.checks import Check, Status
from .._model.numbers import plain_range
from .._model.text import listed
from .causes import CAUSES, Candidate, consistent_with
from .difference import Difference, Ruling
from .mistakes import find_causes
from .rulings import difference, in_its_unit

Mistakes = Callable[[Any, Any], Iterable[Candidate]]
"""Given the scope and the quantity, the mistakes that only this topic's values can suffer."""

_explaining = ContextVar("explaining", default=True)


@contextmanager
def verdicts_only() -> Iterator[None]:
    """Spare the search for causes, which is most of the work, where nobody will read them.

    No status changes. Findings that only a cause or a slip in an input would join stay apart.
    """
    token = _explaining.set(False)
    try:
        yield
    finally:
        _explaining.reset(token)


def is_explaining() -> bool:
    return _explaining.get()


class Explanation(NamedTuple):
    finding: str
    causes: tuple[str, ...] = ()


def explain(check: Check, d: Difference, ruling: Ruling, mistakes: Mistakes | None) -> Explanation:
    """`check` is a discrepancy, is within rounding, or turns on a blank cell."""
    on_blanks = list(_about_blanks(d, ruling))
    if ruling.status is Status.NOT_CHECKED:
        as_it_is = f"As it stands, the value would be {in_its_unit(d.recomputed, check.basis)}."
        return Explanation(" ".join([check.trail.finding, *on_blanks, as_it_is]))

    causes: dict[str, list[str]] = {}
    if is_explaining():
        causes = find_causes(d, ruling, mistakes(d.scope, d.quantity) if mistakes else ())

    sentences = [difference(check) + _about_the_band(d, ruling, causes)]
    if ruling.status is Status.DISCREPANCY and d.quantity.measure.favored:
        verb = "favors" if check.favours_manufacturer else "does not favor"
        sentences.append(f"The difference {verb} the manufacturer.")
    if causes:
        sentences.append(consistent_with(causes))
    return Explanation(" ".join([*sentences, *on_blanks]), tuple(causes))


def _about_the_band(d: Difference, ruling: Ruling, causes: Iterable[str]) -> str:
    low, high = ruling.band.low, ruling.band.high
    ends = f" (it allows {plain_range(low, high)})" if low != high else ""
    if ruling.status is Status.WITHIN_ROUNDING:
        return f", and rounding can explain that{ends}."
    if not d.is_possible:
        return ", and it is not one of the amounts that the regulation sets."
    if ruling.unlawful or any(CAUSES[cause].of_rounding for cause in causes):
        return f", which the regulation's own way of calculating cannot give{ends}."
    return f", and rounding cannot explain that{ends}."


def _about_blanks(d: Difference, ruling: Ruling) -> Iterator[str]:
    """Yield a sentence or two for each blank that made a difference."""
    matter = [each for each in ruling.blanks if each.value not in (None, d.recomputed)]
    for column, assumed in dict.fromkeys((each.column, each.assumed) for each in matter):
        yield f"The cell {column} is blank, so {assumed}."
        fitting = [str(e.content) for e in matter if e.column == column and e.value == d.reported]
        if fitting:
            yield f"With {listed(fitting, 'or', 4)} there, the reported value follows."
