"""A model year's prices and rating bins, as the submission states them."""

from __future__ import annotations

from decimal import Decimal
from itertools import pairwise

from ..._engine.topics import Audit
from ..._model import rules
from ..._model.formulas import Blocked, Fixed, Formula, missing
from ..._model.fuels import Fuel
from ..._model.rows import Cell, Obstacle, Row
from ..columns import stated_fuel
from .table import RATINGS

_EDGES = {f"rating_{n}_mpg": n for n in RATINGS}
_USUAL_MILES = Fixed(
    number=Decimal(15000), symbol="Miles", unit="mi", note="The year is taken as 15,000 miles."
)


class Announced:
    """EPA sets these outside the regulation, so none is built in."""

    def __init__(self, audit: Audit) -> None:
        self._years = {row.get("model_year"): row for row in audit.submission.rows("label_years")}
        self._prices: dict[object, Row] = {}
        self.faults: dict[Cell, Obstacle] = {}
        for row in audit.submission.rows("fuel_prices"):
            if fuel := stated_fuel(row, audit.registry):
                place = (row.get("model_year"), fuel, row.values.get("fuel_grade") or "regular")
                first = self._prices.setdefault(place, row)
                if first.get("price") != row.get("price"):
                    problem = f"{row.source()} gives another price for {fuel.name}. Keep one."
                    self._refuse(first, "price", rules.CONFLICT, problem)
            elif "fuel" not in row.values:
                self._refuse(row, "fuel", rules.BAD_CELL, "fuel is blank. Fill it in.")
        for row in self._years.values():
            edges = [(name, row.get(name)) for name in _EDGES if row.get(name)]
            for (lower, low), (name, high) in pairwise(edges):
                if high <= low:
                    self._refuse(row, name, rules.CONFLICT, f"it must be higher than {lower}.")

    def _refuse(self, row: Row, name: str, code: str, problem: str) -> None:
        self.faults.setdefault(Cell(row, name), row.refusal(name, code, problem))

    def price(self, year: int | None, fuel: Fuel | None, grade: str | None) -> Formula:
        if year is None or fuel is None:
            return missing("fuel" if year else "model_year")
        what = f"{grade} {fuel.name}" if grade not in (None, "regular") else fuel.name
        row = self._prices.get((year, fuel, grade or "regular"))
        return self._stated(row, "price", "Price", f"a row of fuel_prices for {what} in {year}")

    def miles(self, year: int | None) -> Formula:
        row = self._years.get(year)
        stated = row and "annual_miles" in row.values
        return self._of_year(year, "annual_miles", "Miles") if stated else _USUAL_MILES

    def average_cost(self, year: int | None) -> Formula:
        return self._of_year(year, "average_five_year_cost", "Average")

    def edges(self, year: int | None) -> list[Formula]:
        row = self._years.get(year)
        if row is None or row.values.keys().isdisjoint(_EDGES):
            return [missing(f"the ratings of label_years for {year}" if year else "model_year")]
        return [self._of_year(year, name, f"Rating_{{{n}}}") for name, n in _EDGES.items()]

    def _of_year(self, year: int | None, name: str, symbol: str) -> Formula:
        wanted = f"{name} in label_years for {year}" if year else "model_year"
        return self._stated(self._years.get(year), name, symbol, wanted)

    def _stated(self, row: Row | None, name: str, symbol: str, wanted: str) -> Formula:
        """An announced figure is exact, however few digits it has."""
        if row is None or name not in row.values:
            return missing(wanted)
        if fault := row.unusable or self.faults.get(Cell(row, name)) or row.fault(name):
            return Blocked(obstacle=fault)
        return Fixed(number=row.values[name], symbol=symbol)
