"""Everything that a row of `labels` can report, from the averages beneath it."""

from __future__ import annotations

import attrs

from .._model import rules
from .._model.formulas import Blocked, Figure, Fixed, Formula, apply, blocked, missing
from .._model.numbers import ONE, ZERO, round_to
from .._model.rows import Obstacle, Row
from . import label_equations as eq
from .averages import Averages, Series
from .sales import Node, sales_of
from .vehicles import TWO_CYCLE

_AVERAGES = {
    "ftp_mpg": Series("ftp", "mpg"),
    "hfet_mpg": Series("hfet", "mpg"),
    "two_cycle_mpg": Series("combined", "mpg"),
    "ftp_cree": Series("ftp", "cree"),
    "hfet_cree": Series("hfet", "cree"),
    "combined_cree": Series("combined", "cree"),
}


@attrs.define(eq=False)
class Label:
    row: Row
    node: Node
    averages: Averages

    @property
    def model_year(self) -> int | None:
        years = (vehicle.model_year for vehicle in self.node.all_vehicles())
        year: int | None = self.row.get("model_year") or next(filter(None, years), None)
        return year

    def series(self, side: str, measure: str = "mpg") -> Series:
        """What is averaged for this side of the label."""
        method = self.row.get("method") or "derived"
        if self.averages.choices.is_derived(side, method):
            return Series(TWO_CYCLE[side], measure)
        return Series(side, measure, method)

    def formula(self, quantity: str) -> Formula:
        if quantity in _AVERAGES:
            return self.averages.of(self.node, _AVERAGES[quantity])
        match quantity.split("_"):
            case ["guzzler", "mpg"]:
                return self._guzzler_mpg()
            case ["guzzler", "tax"]:
                return apply(eq.guzzler_tax, self._guzzler_mpg())
            case ["label", side, *co2]:
                return eq.on_label(self._five_cycle(side, "co2" if co2 else "mpg"))
            case [side, "mpg"]:
                return self._five_cycle(side, "mpg")
            case _:
                return apply(eq.gallons_per_100mi, self._combined_as_printed())

    def _five_cycle(self, side: str, measure: str) -> Formula:
        if side == "combined":
            sides = (self._five_cycle(each, measure) for each in TWO_CYCLE)
            rule = eq.combined_mpg if measure == "mpg" else eq.combined_emission
            return apply(rule, *sides, citation=eq.combined_mpg.citation)
        for name in ("method", "model_year"):
            if isinstance(fault := self.row.values.get(name), Obstacle):
                return Blocked(obstacle=fault)
        if "method" not in self.row.values:
            return missing("method")
        series = self.series(side, measure)
        average = self.averages.of(self.node, series)
        if series.method:
            return average
        vehicles = self.node.all_vehicles()
        a = vehicles[0].co2_per_gallon if vehicles else missing("vehicle_id")
        choices = self.averages.choices
        return choices.derived(side, self.model_year, average, a if measure == "co2" else None)

    def _combined_as_printed(self) -> Formula:
        """The combined label, or the lower one that the manufacturer chose to print."""
        label = self.formula("label_combined")
        computed, printed = label.attempt(), self.row.get("reported_label_combined")
        if computed is None or printed is None or printed >= computed:
            return Figure(formula=label, symbol="Combined label", unit="mpg", step=ONE)
        return Fixed(number=printed, symbol="Combined label", note="The label was lowered.")

    def _guzzler_mpg(self) -> Formula:
        if self.node.level != "model_type":
            return blocked(rules.NO_EQUATION, "The gas guzzler value belongs to a model type.")
        combined, city, highway = map(self.formula, ("two_cycle_mpg", "ftp_mpg", "hfet_mpg"))
        return eq.guzzler_mpg(combined, city, highway, self._weight_credit())

    def _weight_credit(self) -> Formula:
        rows = self.node.rows
        if any(row.get("inertia_weight") is None for row in rows):
            return missing("inertia_weight")
        light, heavy = (
            [row for row in rows if row.get("inertia_weight") == w] for w in (3000, 4000)
        )
        if not sales_of(light):
            return Fixed(number=ZERO, symbol="IW", note="With no sales at 3000 lb, IW is 0.")
        if any(row.get("test_weight") is None for row in heavy):
            return missing("test_weight")
        inputs: list[Formula] = []
        for digit, sold in (
            ("3", light),
            ("4", [r for r in heavy if r.get("test_weight") == 4000]),
        ):
            bases = {self.node.children[row.get("base_level")] for row in sold}
            if len(bases) > 1:
                problem = f"The model type has more than one base level at {digit}000 lb."
                return blocked(rules.IMPOSSIBLE, problem)
            share = round_to(sales_of(sold) / sales_of(rows), eq.TEN_THOUSANDTH)
            economy = self.averages.of(bases.pop(), _AVERAGES["two_cycle_mpg"]) if bases else None
            inputs += [
                Fixed(number=share, symbol=f"SF_{digit}"),
                economy or Fixed(number=ZERO, symbol=f"FE_{digit}"),
            ]
        return apply(eq.weight_credit, *inputs)
