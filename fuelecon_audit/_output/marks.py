"""Which cells of the marked workbook get which color and which comment, and what its key says.

The manufacturer reads all of it, so it holds nothing of the reviewer's own tests or reasons.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from enum import Enum
from typing import NamedTuple

from .._model.checks import Check, Status
from .._model.items import Item, Kind, Problem
from .._model.results import Result
from .._model.rows import Source
from .._model.titles import Titles
from .._words.items import as_sentence
from .._words.values import of_value

_MOST_LISTED = 1000


class Color(Enum):
    """Each with its line in the key. A cell that has several marks takes the first color."""

    TO_CORRECT = "#f6b9b4", "Red is a cell to correct. Its comment says how."
    FOLLOWS = "#fde3b8", "Orange is a value that follows from another, or that shares its mistake."
    CLAIM = "#cfe2f3", "Blue is a claim that needs a document."
    AMENDMENT = "#dfd0ee", "Purple is a record that was changed after it was submitted."
    GAP = "#fff59d", "Yellow is a cell that is wanted, or a value that could not be verified."

    def __init__(self, fill: str, meaning: str) -> None:
        self.fill, self.meaning = fill, meaning


class Mark(NamedTuple):
    place: Source
    """Without a row it is a column's header, and without a column it is a row's first cell."""
    color: Color
    comment: str


def marks_of(result: Result) -> Iterator[Mark]:
    """Yield them in the order of their colors' kinds: problems, claims, amendments and gaps."""
    conclusion = result.context.conclusion
    for problem in conclusion.open_problems:
        yield from _of_problem(problem, result.context.titles)
    for claim in conclusion.open_of_kind(Kind.CLAIM):
        (check,) = claim.checks
        assert check.trail.claim is not None
        request = f"Send {check.trail.claim.document}."
        yield Mark(_place(check), Color.CLAIM, f"{_line(claim)} {request}")
    for amendment in conclusion.open_of_kind(Kind.AMENDMENT):
        for check in amendment.checks:
            yield Mark(check.trail.row.source(), Color.AMENDMENT, _line(amendment))
    unread = _unread_places(result)
    for gap in conclusion.open_of_kind(Kind.GAP):
        for check in (each for each in gap.checks if not each.accepted):
            yield from (Mark(place, Color.GAP, _line(gap)) for place in _wanted(check, unread))


def listed_items(result: Result) -> list[str]:
    lines = list(map(_line, result.context.conclusion.open_items))
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = ["The rest are marked, but are not listed here."]
    return lines


def _name(item: Item) -> str:
    return f"{item.kind.title()} {item.number}."


def _line(item: Item) -> str:
    is_ours = any(check.trail.row.table.is_ours for check in item.checks)
    if is_ours or item.kind is Kind.CONFIRMATION:
        return f"{_name(item)} This is for the reviewer to settle."
    return f"{_name(item)} {as_sentence(item)}"


def _of_problem(problem: Problem, titles: Titles) -> Iterator[Mark]:
    root = _place_of_root(problem)
    if root:
        for place in (root, *(cell.source for cell in problem.root.inputs)):
            yield Mark(place, Color.TO_CORRECT, f"{_line(problem)} {problem.root.cure}")
    for check in problem.checks:
        place = _place(check)
        is_judged = check.status not in (Status.INVALID, Status.NOT_CHECKED)
        if is_judged and place != root and not check.accepted:
            color = Color.FOLLOWS if root else Color.TO_CORRECT
            yield Mark(place, color, f"{_name(problem)} {of_value(check, titles).fact}")


def _place_of_root(problem: Problem) -> Source | None:
    first = problem.checks[0]
    if first.status is Status.INVALID and first.trail.doubt.obstacles:
        return first.trail.doubt.obstacles[0].root.source or first.source
    cell = problem.root.cell
    if cell is None:
        return None
    return _place(first) if cell == first.trail.cell else cell.source


def _place(check: Check) -> Source:
    row, column = check.trail.row, check.trail.quantity.column
    if column not in row.table.headers:
        row = check.trail.cell.row
    return row.source(column if column in row.table.headers else None)


def _wanted(check: Check, unread: Mapping[str, Source]) -> list[Source]:
    """Return the blank or unusable cells that a check waits for, or else its own value."""
    if check.id in unread:
        return [unread[check.id]]
    row, doubt = check.trail.row, check.trail.doubt
    blank = (name for name in doubt.needs if name in row.table.headers and name not in row.values)
    faults = (each.root for each in doubt.obstacles if not each.root.missing)
    unusable = (each.source for each in faults if each.source and each.source.column)
    return [*map(row.source, blank), *unusable] or [_place(check)]


def _unread_places(result: Result) -> dict[str, Source]:
    """Return each row and column that was not read, by the id of its check."""
    found: dict[str, Source] = {}
    for account in result.context.ledger:
        found |= {part.place: part.source for part in account.parts}
        for place, header in account.unknown_columns:
            found[f"{place} ({header})" if header else str(place)] = place
    return found
