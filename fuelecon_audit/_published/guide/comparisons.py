"""The Guide's costs, savings and ratings, against figures that are given or else inferred."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal as D
from itertools import chain, starmap
from typing import NamedTuple

from ..._engine.screens import Screen
from ..._model.checks import FLAGGED, Check, Status
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Assumed, Formula, apply, missing
from ..._model.fuels import Fuel
from ..._model.notices import Notice
from ..._model.numbers import plain_range
from ..._model.quantities import Quantity
from ..._regulation.columns import is_battery, is_metered
from ..._regulation.labels.comparisons import has_one_rating
from ..._regulation.labels.equations import miles_per_unit
from ..._regulation.labels.quantities import (
    COST,
    ECONOMY_RATING,
    GHG_RATING,
    PRINTED,
    SAVING,
    UNROUNDED,
)
from ..._regulation.prices.announced import Announced
from ..._regulation.prices.equations import (
    annual_cost,
    co2_rating,
    economy_rating,
    five_year_saving,
)
from ..._regulation.prices.table import RATINGS
from . import codes, inference
from .conventional import ConventionalRow
from .electric import ElectricRow
from .inference import Cost, Vote
from .plug_ins import PlugIn
from .rows import GuideRow

_GRADES = {"GM": "midgrade", "GMR": "midgrade", "GP": "premium", "GPR": "premium"}
_NOT_GIVEN = "EPA's figures for the year were not given."
_NO_CODE = missing("Fuel Usage - Conventional Fuel")
_WHAT = "the figures inferred from this Guide give"


class RatedRow(NamedTuple):
    """An entry of the Guide, with the mpg and the CO2 that it is rated by."""

    entry: ConventionalRow
    mpg: Formula
    co2: Formula
    plug_in: PlugIn | None = None


def _sold_as(entry: GuideRow) -> tuple[Fuel | None, str]:
    """Without its code, the mpg and the CO2 may show a fuel, but not which grade of it."""
    code, fuel = entry.row.get("fuel_usage"), entry.fuel
    if code is None and not is_metered(fuel):
        return None, ""
    return fuel, _GRADES.get(code, "regular")


def _economies(entry: GuideRow) -> list[Formula]:
    """Return the miles for each unit that is sold, in each way that the Guides calculate them."""
    if not isinstance(entry, ElectricRow):
        return [entry.exactly(PRINTED[None])]
    metering, stages = entry.metering, entry.stages
    mpges = (entry.cell(stage[None]) for stage in (UNROUNDED, PRINTED))
    ways = [miles_per_unit(metering, mpge, metering.step) for mpge in mpges]
    if stages and is_battery(entry.fuel):
        own = (entry.cell(stage[None]) for stage in (stages.unrounded, stages.printed))
        return [*(apply(_miles_per_kwh, kwh) for kwh in own), *ways]
    return [entry.exactly(stages.printed[None]), *ways] if stages else ways


@equation("40 CFR 600.210-12(c)(1)(iii)", symbol="Economy", unit="mi/kWh")
def _miles_per_kwh(kwh_per_100mi: D) -> D:
    """Miles per kWh"""
    return 100 / kwh_per_100mi


class Year:
    """One model year's entries or, where their year is unknown, one file's."""

    def __init__(self, rated: Sequence[RatedRow], announced: Announced) -> None:
        year, file = rated[0].entry.year, rated[0].entry.row.table.file
        self._name = f"the {year} Guide" if year else f"the Guide in {file}"
        self._rows, self._miles = rated, announced.miles(year)
        self._inferred: list[str] = []
        self._doubts: dict[object, str] = {}
        """For a kind of fuel, or a rating and an mpg: why what was inferred for it is in doubt."""
        self._prices = {
            kind: self._price(kind, announced.price(year, *kind)) if kind[1] else _NO_CODE
            for kind in dict.fromkeys(_sold_as(e) for each in rated for e in _entries(each))
        }
        self._average = self._find_average(announced.average_cost(year))
        self._edges = self._find_edges(announced.edges(year))

    def checks(self, rated: RatedRow) -> Iterator[Check]:
        entry = rated.entry
        cost = None
        if entry.reports(COST):
            cost = self._unless_in_doubt(entry, self._cost(rated), *map(_sold_as, _entries(rated)))
            yield cost
        if entry.reports(SAVING):
            yield self._saving(rated, cost)
        for quantity, rating, mpg in _ratings(rated, self._edges):
            yield self._unless_in_doubt(entry, _verdict(entry, quantity, rating), (quantity, mpg))

    def _unless_in_doubt(self, entry: GuideRow, check: Check, *figures: object) -> Check:
        doubts = (self._doubts[each] for each in figures if each in self._doubts)
        doubt = next(doubts, None) if check.status is Status.IMPLAUSIBLE else None
        return entry.unknown(check, doubt) if doubt else check

    def notices(self) -> Iterator[Notice]:
        if self._inferred:
            figures = "; ".join(self._inferred)
            yield Notice(codes.INFERRED, f"Inferred from {self._name}: {figures}.")
        for doubt in self._doubts.values():
            yield Notice(codes.IN_DOUBT, f"In {self._name}: {doubt}")

    def _cost(self, rated: RatedRow) -> Check:
        """600.311-12(e)."""
        entry, price = rated.entry, self._prices[_sold_as(rated.entry)]
        if plug_in := rated.plug_in:
            prices = (self._prices[_sold_as(plug_in.battery)], price, self._miles)
            why = "The Guide does not give the tests that a plug-in's cost rests on."
            return entry.bounded(COST, why, plug_in.modes.cost_screen(*prices))
        ways = (apply(annual_cost, price, economy, self._miles) for economy in _economies(entry))
        return _verdict(entry, COST, *ways)

    def _saving(self, rated: RatedRow, cost: Check | None) -> Check:
        """600.311-12(f). One that follows from the right cost is not blamed for a wrong cost."""
        costs = [rated.entry.exactly(COST)]
        if cost and cost.status in FLAGGED and cost.trail.formula:
            costs.append(cost.trail.formula)
        ways = (apply(five_year_saving, self._average, each) for each in costs)
        return _verdict(rated.entry, SAVING, *ways)

    def _price(self, kind: tuple[Fuel | None, str], given: Formula) -> Formula:
        """Return the price that is given, or else the one that most of the costs agree on."""
        (fuel, grade), miles = kind, self._miles.attempt()
        if not _is_absent(given) or fuel is None or miles is None:
            return given
        own = (x.entry for x in self._rows if not x.plug_in and _sold_as(x.entry) == kind)
        rows = ((e.row.get(COST.column), _economies(e)[0].attempt(e.cells), e.row) for e in own)
        costs = [Cost(cost, miles / mpg, row.owner) for cost, mpg, row in rows if cost and mpg]
        found = inference.price(costs)
        if found is None:
            return given
        name = f"{grade} {fuel.name}".removeprefix("regular ")
        unit = fuel.metering.unit if fuel.metering else "gallon"
        self._inferred.append(f"{name} at ${plain_range(*found)} a {unit}")
        if against := inference.against_price(costs, found):
            self._doubts[kind] = (
                f"The price inferred for {name} is in doubt, because {against} contradict it."
            )
        what = f"the price of {fuel.name}" if fuel.metering else "the fuel price"
        return Assumed(name=what, number=found[0], within=found, symbol="Price")

    def _find_average(self, given: Formula) -> Formula:
        """Return the average five-year cost that is given, or that most savings agree on."""
        rows = (each.entry.row for each in self._rows)
        pairs = ((row.get(SAVING.column), row.get(COST.column)) for row in rows)
        totals = [saving + 5 * cost for saving, cost in pairs if cost and saving is not None]
        if not _is_absent(given) or (found := inference.commonest(totals)) is None:
            return given
        self._inferred.append(f"an average five-year cost of ${found:,}")
        return Assumed(name="the average five-year cost", number=found, symbol="Average")

    def _find_edges(self, given: list[Formula]) -> list[Formula]:
        """Return the lowest mpg of each rating: as given, or as the ratings themselves show."""
        if not _is_absent(given[0]):
            return given
        ratings = []
        for entry, mpg, co2, plug_in in self._rows:
            ratings.append((mpg.attempt(entry.cells), entry.row.get(ECONOMY_RATING.column)))
            if plug_in and (grams := co2.attempt(entry.cells)):
                ratings.append((inference.as_mpg(grams), entry.row.get(GHG_RATING.column)))
        found = inference.edges([(mpg, rating) for mpg, rating in ratings if mpg and rating])
        if found is None:
            return given
        self._inferred.append(f"ratings 2 to 10 from {', '.join(starmap(plain_range, found))} mpg")
        edges: list[Formula] = [
            Assumed(
                name="the rating scale", number=ends[0], within=ends, symbol=f"Rating_{{{rating}}}"
            )
            for rating, ends in zip(RATINGS, found, strict=True)
        ]
        self._doubt_edges(edges)
        return edges

    def _doubt_edges(self, edges: list[Formula]) -> None:
        votes: dict[tuple[Quantity, D | None], list[Vote]] = defaultdict(list)
        for rated in self._rows:
            row, cells = rated.entry.row, rated.entry.cells
            for quantity, rating, mpg in _ratings(rated, edges):
                agrees = rating.attempt(cells) in (None, row.get(quantity.column))
                votes[quantity, mpg].append(Vote(agrees, row.owner))
        for (quantity, mpg), own in votes.items():
            if against := inference.against_edge(own):
                self._doubts[quantity, mpg] = (
                    f"The {quantity.title} inferred for {mpg} mpg is in doubt, because "
                    f"{against} contradict it."
                )


def _ratings(rated: RatedRow, edges: list[Formula]) -> Iterator[tuple[Quantity, Formula, D | None]]:
    """Yield each rating that is reported, its formula, and the mpg that it is rated as."""
    entry = rated.entry
    rating, mpg = apply(economy_rating, rated.mpg, *edges), rated.mpg.attempt(entry.cells)
    if entry.reports(ECONOMY_RATING):
        yield ECONOMY_RATING, rating, mpg
    if entry.reports(GHG_RATING):
        if rated.plug_in or not has_one_rating(entry.fuel):
            rating, grams = apply(co2_rating, rated.co2, *edges), rated.co2.attempt(entry.cells)
            mpg = grams and inference.as_mpg(grams)
        yield GHG_RATING, rating, mpg


def _entries(rated: RatedRow) -> list[GuideRow]:
    return [rated.entry, rated.plug_in.battery] if rated.plug_in else [rated.entry]


def _is_absent(given: Formula) -> bool:
    return any(obstacle.missing for obstacle in given.obstacles(NOWHERE))


def _verdict(entry: GuideRow, quantity: Quantity, usual: Formula, *others: Formula) -> Check:
    """Judge it by any of these formulas. One that rests on an inferred figure can only screen."""
    if not usual.facts(entry.cells).assumed:
        reason = "it is calculated from another of the row's values, as others in the Guides are"
        return entry.judge(quantity, usual, [(other, reason) for other in others])
    checks = (
        entry.bounded(quantity, _NOT_GIVEN, Screen(formula, entry.cells, _WHAT))
        for formula in (usual, *others, entry.printed.corrected(usual))
        if formula
    )
    first = next(checks)
    passing = (check for check in chain([first], checks) if check.status is Status.PLAUSIBLE)
    return next(passing, first)
