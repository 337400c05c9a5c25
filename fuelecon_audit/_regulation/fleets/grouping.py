"""Sorting the rows of production into fleets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import chain
from typing import NamedTuple

from ..._engine.topics import Audit
from ..._model import rules
from ..._model.numbers import ZERO
from ..._model.rows import Obstacle, Row
from ..._model.text import listed
from ..columns import CARS, CATEGORY_NAMES, DOMESTIC, IMPORTED, TRUCKS
from ..measures import CREE, MPG, Rate
from .elections import Elections
from .fleet import Fleet
from .model_types import FleetModelType
from .targets import footprint_of

_CAR_CATEGORIES = (DOMESTIC, IMPORTED, CARS)


class Place(NamedTuple):
    maker: str | None
    year: int | None
    category: str | None

    @property
    def name(self) -> str:
        return " ".join(str(part) for part in self if part)

    @property
    def title(self) -> str:
        """Its name as a document gives it."""
        return self._replace(category=CATEGORY_NAMES.get(self.category or "")).name

    def under(self, rate: Rate) -> Place:
        """Return its fleet under one program. CO2 has one category of cars."""
        together = rate is CREE and self.category in _CAR_CATEGORIES
        return self._replace(category=CARS) if together else self

    def holds(self, other: Place) -> bool:
        """A cell that is blank or bad may be this fleet's, so its row is never left out."""
        categories = _CAR_CATEGORIES if self.category == CARS else (self.category,)
        return other.year in (None, self.year) and other.category in (None, *categories)


class Fleets:
    def __init__(self, audit: Audit) -> None:
        self.rows, production = audit.submission.rows("fleets"), audit.submission.rows("production")
        # A fleet is named after its manufacturer if either of the two tables states one.
        is_named = any("manufacturer" in row.values for row in (*self.rows, *production))
        self._maker = audit.manufacturer if is_named else None
        strays = _stray_years(production, self.rows)
        law = audit.options.law

        @cache
        def elections_of(year: int, category: str | None, is_published: bool) -> Elections:
            own = law.as_published(year) if is_published and year else law
            return Elections(audit.submission, own, year, category)

        self.model_types = []
        for row in production:
            year = 0 if row in strays else row.get("model_year") or 0
            elections = elections_of(year, row.get("category"), row.table.published)
            self.model_types.append(FleetModelType(row, audit, elections, strays.get(row)))
        self._by_place: dict[Place, list[FleetModelType]] = defaultdict(list)
        for model_type in self.model_types:
            place = Place(self._maker, model_type.year or None, model_type.row.get("category"))
            self._by_place[place].append(model_type)
        self.at = cache(self._fleet)

    def _place_of(self, row: Row) -> Place:
        return Place(self._maker, row.get("model_year"), row.get("category"))

    @property
    def places(self) -> list[tuple[Place, Row]]:
        """Each row of `fleets`, and the first row of production of each fleet that has none."""
        found = [(self._place_of(row), row) for row in self.rows]
        for place, members in self._by_place.items():
            if place.year and place.category and not any(each.holds(place) for each, _ in found):
                found.append((place, members[0].row))
        return sorted(found, key=lambda each: each[0].name)

    def of_year(self, year: int) -> list[FleetModelType]:
        """Return the manufacturer's cars and trucks together."""
        groups = (members for place, members in self._by_place.items() if place.year == year)
        return list(chain.from_iterable(groups))

    def rows_of_year(self, year: int) -> list[Row]:
        return [row for row in self.rows if row.get("model_year") == year]

    def production_in(self, year: int) -> Decimal:
        return sum((member.production(MPG) for member in self.of_year(year)), ZERO)

    def _fleet(self, place: Place) -> Fleet | None:
        groups = (members for own, members in self._by_place.items() if place.holds(own))
        # The fleet takes its year from its first member, so those with none go last.
        members = sorted(chain.from_iterable(groups), key=lambda member: not member.year)
        rows = [row for row in self.rows if place.holds(self._place_of(row))]
        return Fleet(members, rows, place.category == TRUCKS) if members else None


def _stray_years(production: Sequence[Row], fleets: Sequence[Row]) -> dict[Row, Obstacle]:
    """A slip in the year would take a model type out of the fleet that is reported on.

    Another year's real production is known by the model types that it has in common with it.
    """
    reported = {row.get("model_year") for row in fleets} - {None}
    by_year: dict[int | None, list[Row]] = defaultdict(list)
    for row in production:
        if not row.table.published:
            by_year[row.get("model_year")].append(row)
    known = {_vehicle(row) for year in reported for row in by_year.get(year, ())}
    if not known:
        return {}
    strays = {}
    for year, rows in by_year.items():
        if year and year not in reported and known.isdisjoint(map(_vehicle, rows)):
            problem = (
                f"no row of fleets is for {year}, so this model type would count in no reported "
                f"fleet. If it belongs to {listed(sorted(map(str, reported)), 'or')}, correct the "
                f"year. If not, add a row of fleets for {year}."
            )
            for row in rows:
                strays[row] = row.refusal("model_year", rules.BAD_REFERENCE, problem)
    return strays


def _vehicle(row: Row) -> object:
    return row.get("model_type"), footprint_of(row).attempt()
