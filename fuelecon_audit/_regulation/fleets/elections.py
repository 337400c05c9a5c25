"""What a manufacturer has chosen for a whole model year, and so for each of its model types."""

from __future__ import annotations

from collections.abc import Sequence

from ..._engine.reliance import has_claim, remembered_property, stands
from ..._model.law import Law
from ..._model.rows import Obstacle, Row
from ..._submission.submission import Submission
from ..columns import DOMESTIC, TRUCKS, cars_or_trucks
from .targets import Curves


class Elections:
    def __init__(self, submission: Submission, law: Law, year: int, category: str | None) -> None:
        self.law = law
        self._submission, self._year, self._category = submission, year, category

    @remembered_property
    def curves(self) -> Curves:
        return Curves(self._year, self._category == TRUCKS, self.law, self._given_curve())

    def _given_curve(self) -> Row | None:
        """Cars have one curve. A row for their own category comes before another row of cars."""
        category = self._category
        rows = _of_the_fleet(self._submission.rows("target_curves"), self._year, category)
        ranked = sorted(
            rows, key=lambda row: (row.get("category") != category, row.get("category") != DOMESTIC)
        )
        return next((row for row in ranked if stands(row, "target_curves")), None)

    @remembered_property
    def averages_n2o_and_ch4(self) -> bool | Obstacle:
        """86.1818-12(f)(2) is for cars and trucks alike, so a blank takes the other's election."""
        year, fleets = self._year, self._submission.rows("fleets")
        of_the_year = [row for row in fleets if row.get("model_year") == year]
        rows = (*_of_the_fleet(of_the_year, year, self._category), *of_the_year)
        stated = (row.values["n2o_ch4_option"] for row in rows if has_claim(row, "n2o_ch4_option"))
        return next(stated, False)


def _of_the_fleet(rows: Sequence[Row], year: int, category: str | None) -> list[Row]:
    """A cell that is blank or bad may be this fleet's."""
    kinds = (None, cars_or_trucks(category))
    own = (row for row in rows if row.get("model_year") in (None, year))
    return [row for row in own if cars_or_trucks(row.get("category")) in kinds]
