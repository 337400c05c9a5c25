"""Averaging from a subconfiguration to a model type, as `paragraphs` prescribes for each level.

Nothing is kept here. `AverageCache` gives out averages that find each value only once.
"""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from ..._model import rules
from ..._model.formulas import Blocked, Figure, Fixed, Formula, blocked, missing, resting_on
from ..._model.numbers import ONE, round_to
from ..._model.text import listed
from ..five_cycle.alternatives import MOST_OMITTED
from ..five_cycle.choices import LawfulChoices
from ..five_cycle.mistakes import Mistake
from ..measures import SIDES, TEN_THOUSANDTH, mean, subscripted
from .accepted import five_cycle_values, stated_values, two_cycle_values
from .paragraphs import Mean, paragraph_for
from .pool import is_on
from .sales import Node, SalesTree
from .series import Series


class Averages:
    """Every level's values, under one set of choices and at most one supposed mistake."""

    def __init__(self, tree: SalesTree, choices: LawfulChoices, mistake: Mistake) -> None:
        self._tree, self.choices, self._mistake = tree, choices, mistake

    def of(self, node: Node, series: Series) -> Formula:
        """Return the node's value, or else what it lacks."""
        return self.tested(node, series) or _untested(node, series)

    def tested(self, node: Node, series: Series) -> Formula | None:
        """Return the node's value, or None when nothing under it was tested for that."""
        if node.path == self._mistake.omitted_configuration:
            return None
        paragraph = paragraph_for(node.level, series)
        looks: dict[str, Any] = {
            "symbol": _symbol(node, series),
            "step": paragraph.step,
            "citation": f"40 CFR {paragraph.citation}",
        }
        formula = self._unusable_sales(node, series)
        formula = formula or self._mean(node, series, paragraph.mean, looks)
        return formula and Figure(
            formula=formula,
            unit=series.rate.unit,
            opaque=len(node.rows) > MOST_OMITTED and node.level != "model_type",
            usual_step=paragraph.usual_step,
            **looks,
        )

    def shares(self, node: Node, series: Series) -> dict[Node, Decimal]:
        """Return each child's sales fraction, rounded to 0.0001.

        600.208-12(b)(2) divides by all the sales of a model type. Beneath that, only what was
        tested counts: 600.206-12(a)(2)(iii) and 600.208-12(a)(4)(ii).
        """
        sales = self._tree.weights(node, series.fuel, self.choices.fleet)
        if node.level != "model_type":
            sales = {child: sold for child, sold in sales.items() if self.tested(child, series)}
        total = sum(sales.values())
        if not total:
            return dict.fromkeys(sales, ONE) if len(sales) == 1 else {}
        exact = {child: sold / total for child, sold in sales.items() if sold}
        if self._mistake.sales_ignored:
            return dict.fromkeys(exact, ONE / len(exact))
        if self._mistake.unrounded_fractions:
            return exact
        return {child: round_to(share, TEN_THOUSANDTH) for child, share in exact.items()}

    def _mean(
        self, node: Node, series: Series, kind: Mean, looks: dict[str, Any]
    ) -> Formula | None:
        title = f"{series.title} of the {node.level.replace('_', ' ')} {node.name}"
        match kind:
            case Mean.OF_TESTS:
                rule, inputs = series.rate.mean, self._accepted_values(node, series)
            case Mean.BY_SALES:
                rule, inputs = series.rate.by_sales, self._shares_and_values(node, series)
            case Mean.OF_CITY_AND_HIGHWAY:
                rule, inputs = series.rate.combined, self._city_and_highway(node, series)
                title = node.name
        if len(inputs) > 1:
            return mean(self._mistake.averaged(rule), inputs, title, **looks)
        return inputs[0] if inputs else None

    def _accepted_values(self, node: Node, series: Series) -> list[Formula]:
        vehicles = [each for each in node.vehicles if is_on(each, series.fuel)]
        if not vehicles:
            return stated_values(node, self._tree.rows(node, series.fuel), series)
        values_of = five_cycle_values if series.is_five_cycle else two_cycle_values
        return [
            value
            for vehicle in vehicles
            for value in values_of(vehicle, series, self.choices, self._mistake)
        ]

    def _shares_and_values(self, node: Node, series: Series) -> list[Formula]:
        """Return each child's sales fraction and then its value. An only child needs none."""
        shares = self.shares(node, series)
        if len(shares) < 2:
            return [self.of(child, series) for child in shares]
        sales = self._tree.weights(node, series.fuel, self.choices.fleet)
        counted_as = "built" if self.choices.fleet else "projected"
        inputs: list[Formula] = []
        for child, share in shares.items():
            fraction = Figure(
                formula=Fixed(number=share),
                symbol=subscripted("f", child.path[-1]),
                reference=f"its share of the vehicles: {sales[child]:,} {counted_as}",
            )
            inputs += [fraction, self.of(child, series)]
        return inputs

    def _city_and_highway(self, node: Node, series: Series) -> list[Formula]:
        city, highway = (self.tested(node, series._replace(side=side)) for side in SIDES)
        return [city, highway] if city and highway else []

    def _unusable_sales(self, node: Node, series: Series) -> Formula | None:
        for row in self._tree.rows(node, series.fuel):
            if fault := self._tree.faults.get(row):
                return resting_on("a row of sales that cannot be used", fault)
        return _unknown_production(node) if self.choices.fleet else None


def _unknown_production(node: Node) -> Formula | None:
    """Projected sales stand in for all of a level's production, or for none of it."""
    given = [row for row in node.rows if "actual_production" in row.values]
    for row in given:
        if fault := row.fault("actual_production"):
            return Blocked(obstacle=fault)
    if 0 < len(given) < len(node.rows):
        return missing(f"actual_production on every row of {node.name}")
    return None


def _untested(node: Node, series: Series) -> Formula:
    names = [vehicle.id for vehicle in node.vehicles if is_on(vehicle, series.fuel)]
    if series.is_five_cycle and names:  # they ran only two cycles
        cycles = "US06 test" if series.method == "modified" else "US06, SC03 and cold FTP tests"
        return missing(f"the {cycles} of {listed(names, 'or', most=3)}")
    problem = (
        f"The {node.level.replace('_', ' ')} {node.name} has no data for its "
        f"{series.title}. Name a tested vehicle in the sales table."
    )
    return blocked(rules.RESTS_ON_UNKNOWN, problem)


def _symbol(node: Node, series: Series) -> str:
    name = next(filter(None, reversed(node.path)), "")
    return subscripted(f"{series.source.upper()} {series.rate.symbol}", name)
