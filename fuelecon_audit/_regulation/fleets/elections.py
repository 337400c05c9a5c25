"""What a manufacturer has chosen for a whole model year, and so for each of its model types."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..._engine.topics import Audit
from ..._model.rows import Obstacle, Row
from ..columns import DOMESTIC, TRUCKS, cars_or_trucks
from .targets import Curves


class Elections(NamedTuple):
    curves: Curves
    averages_n2o_and_ch4: bool | Obstacle


class AllElections:
    def __init__(self, audit: Audit) -> None:
        self._fleets = audit.submission.rows("fleets")
        self._curves = audit.submission.rows("target_curves")
        self.of = cache(self._find)

    def _find(self, year: int, category: str | None) -> Elections:
        curves = Curves(year, category == TRUCKS, self._given_curve(year, category))
        return Elections(curves, self._n2o_option(year, category))

    def _given_curve(self, year: int, category: str | None) -> Row | None:
        """Cars have one curve. A row for their own category comes before another row of cars."""
        rows = _of_the_fleet(self._curves, year, category)
        ranked = sorted(
            rows, key=lambda row: (row.get("category") != category, row.get("category") != DOMESTIC)
        )
        return next(iter(ranked), None)

    def _n2o_option(self, year: int, category: str | None) -> bool | Obstacle:
        """86.1818-12(f)(2) is for cars and trucks alike, so a blank takes the other's election."""
        of_the_year = [row for row in self._fleets if row.get("model_year") == year]
        rows = (*_of_the_fleet(of_the_year, year, category), *of_the_year)
        stated = (row.values["n2o_ch4_option"] for row in rows if "n2o_ch4_option" in row.values)
        return next(stated, False)


def _of_the_fleet(rows: Sequence[Row], year: int, category: str | None) -> list[Row]:
    """A cell that is blank or bad may be this fleet's."""
    kinds = (None, cars_or_trucks(category))
    own = (row for row in rows if row.get("model_year") in (None, year))
    return [row for row in own if cars_or_trucks(row.get("category")) in kinds]
