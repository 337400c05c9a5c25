"""Sorting production into fleets, and finding the model types that are missing or repeated."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..._engine.topics import Audit
from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.checks import Check, Notice
from ..._model.rows import Obstacle, Row
from ..._model.text import NearMisses, loose
from ..measures import CREE, MPG, Rate
from . import codes
from .fleet import Fleet
from .model_types import Built
from .quantities import PRODUCTION
from .table import CARS, DOMESTIC, IMPORTED, TRUCKS

_CAR_CATEGORIES = (DOMESTIC, IMPORTED, CARS)


class Place(NamedTuple):
    maker: str | None
    year: int | None
    category: str | None

    @property
    def name(self) -> str:
        return " ".join(str(part) for part in self if part)

    def under(self, rate: Rate) -> Place:
        """CO2 has one category of cars."""
        together = rate is CREE and self.category in _CAR_CATEGORIES
        return self._replace(category=CARS) if together else self

    def holds(self, other: Place) -> bool:
        """A cell that is blank or bad may be this fleet's, so its row is never left out."""
        categories = _CAR_CATEGORIES if self.category == CARS else (self.category,)
        return other.year in (None, self.year) and other.category in (None, *categories)


def place_of(row: Row) -> Place:
    return Place(*map(row.get, ("manufacturer", "model_year", "category")))


class Fleets:
    def __init__(self, audit: Audit) -> None:
        self._audit, self.rows = audit, audit.submission.rows("fleets")
        production = audit.submission.rows("production")
        _fill_in([*production, *self.rows])
        for row in self.rows:
            if row.get("pickup_credits") and row.get("category") in _CAR_CATEGORIES:
                row.mark_invalid("pickup_credits", rules.CONFLICT, "only trucks can earn these.")
        self.built = [Built(row, audit) for row in production]
        self._by_place: dict[Place, list[Built]] = defaultdict(list)
        for built in self.built:
            self._by_place[place_of(built.row)].append(built)
        self.at = cache(self._fleet)

    @property
    def places(self) -> list[tuple[Place, Row]]:
        """Each row of `fleets`, and the first row of production of each fleet that has none."""
        found = [(place_of(row), row) for row in self.rows]
        for place, members in self._by_place.items():
            if place.year and place.category and not any(each.holds(place) for each, _ in found):
                found.append((place, members[0].row))
        return found

    def _fleet(self, place: Place) -> Fleet | None:
        groups = (members for own, members in self._by_place.items() if place.holds(own))
        members = sorted((b for group in groups for b in group), key=lambda built: not built.year)
        rows = [row for row in self.rows if place.holds(place_of(row))]
        return Fleet(members, rows, place.category == TRUCKS) if members else None

    def completeness(self) -> Iterator[Check | Notice]:
        yield from self._left_out()
        seen: dict[object, Row] = {}
        for built in (each for each in self.built if each.count(MPG) and not each.fault):
            row, (maker, year, category) = built.row, place_of(built.row)
            first = seen.setdefault((maker, year, loose(built.id), built.footprint.attempt()), row)
            if first is not row and not row.table.published:
                where = "twice" if first.get("category") == category else "in two categories"
                yield Notice(
                    codes.INCOMPLETE,
                    f"{built.id} is counted {where} at one footprint: {first.source()}, and "
                    f"{row.source()}. Both rows were used.",
                )

    def _left_out(self) -> Iterator[Check | Notice]:
        own = [built for built in self.built if not built.row.table.published]
        years, produced = {built.year for built in own}, {built.id for built in own}
        near = NearMisses(built.id for built in own)
        absent: dict[str, Row | None] = {}
        submission = self._audit.submission
        for row in (*submission.rows("labels"), *submission.rows("sales")):
            name = row.get("model_type")
            due = years and row.get("model_year") in (None, *years)
            if name and name not in produced:
                absent.setdefault(name, row if due else None)
        for name, first in absent.items():
            if first:
                problem = (
                    f"{name} has a label or sales, but no row of production.{near.sentence(name)}"
                )
                yield Notice(codes.INCOMPLETE, f"{problem} No fleet's average counts it.")
                yield obstructed(name, PRODUCTION, first, [Obstacle(rules.MISSING_INPUT, problem)])


def _fill_in(rows: Sequence[Row]) -> None:
    """A blank manufacturer or year is the one that all the other rows have, if there is one."""
    for name in ("manufacturer", "model_year"):
        stated = {row.get(name) for row in rows} - {None}
        for row in rows if len(stated) == 1 else ():
            row.values.setdefault(name, *stated)
