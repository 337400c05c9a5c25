"""The adjustment that a fleet of cars gets for changes in test procedure: 40 CFR 600.510-12(e)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal as D
from functools import partial
from typing import NamedTuple

from ..._model.equations import equation
from ..._model.formulas import Assumed, Fixed, Formula, apply
from ..._model.numbers import ZERO, round_to
from ..labels.guzzler import for_test_procedure, highway_over_city, weight_credit
from ..measures import MPG, SIDES, TEN_THOUSANDTH, Side
from ..model_types.sales import SalesTree
from ..model_types.series import Series
from .equations import harmonic_by_production
from .fleet import Fleet, Terms
from .model_types import FleetModelType
from .mpg_terms import on_first_fuel

_CITATION = "40 CFR 600.510-12(e)"
# What a fleet is screened with when it does not give a and IW. The limits are ours.
_USUAL_RATIO, _RATIOS = D("1.4"), (D("0.9"), D("1.9"))
_GREATEST_CREDIT = D("0.012")


@equation(_CITATION, symbol="FE", unit="mpg", step=TEN_THOUSANDTH)
def _with_incentive(side: D, counted: D, combined: D) -> D:
    """A city or highway value, raised as its model type's combined value was"""
    return side * counted / combined


def adjusted_for_test_procedure(fleet: Fleet, terms: Terms, average: Formula) -> Formula:
    """Return AFE_adj, from AFE, a and IW. The equation is that of the gas guzzler value."""
    return for_test_procedure(average, _ratio(fleet, terms), _weight_credit(fleet, average))


def _ratio(fleet: Fleet, terms: Terms) -> Formula:
    """Return a, the fleet's average highway mpg over its average city mpg."""
    city, highway = (
        fleet.mean(MPG, f"{side.name} mpg", partial(_side_term, side, terms), step=TEN_THOUSANDTH)
        for side in SIDES
    )
    ratio = apply(highway_over_city, highway, city, citation=_CITATION)
    if ratio.attempt() is None:
        return Assumed(name="ftp_mpg, hfet_mpg", symbol="a", number=_USUAL_RATIO, within=_RATIOS)
    return ratio


def _side_term(side: Side, terms: Terms, model_type: FleetModelType) -> Formula:
    """The averages follow "the methodology of paragraph (c)", so a side has its incentives too."""
    mpg, fuel = model_type.side_mpg(side), model_type.fuel
    if model_type.second_fuel is None and fuel and fuel.conventional:
        return mpg
    return apply(_with_incentive, mpg, terms(model_type), on_first_fuel(model_type))


class _WeightClass(NamedTuple):
    """The vehicles of one model type at one weight."""

    vehicles: D
    inertia_weight: D | None
    test_weight: D | None
    mpg: D | None


def _weight_credit(fleet: Fleet, average: Formula) -> Formula:
    """Return IW, from the cars in the inertia weight classes of 3000 and 4000 lb."""
    classes = [each for member in fleet.members for each in _weight_classes(member)]
    light = [each for each in classes if each.inertia_weight == 3000]
    heavy = [each for each in classes if each.inertia_weight == 4000]
    all_weighed = all(each.inertia_weight for each in classes)
    if all_weighed and not light:
        return Fixed(number=ZERO, symbol="IW", note="With no cars of 3000 lb, IW is 0.")
    has_inputs = all(each.test_weight for each in heavy) and all(e.mpg for e in (*light, *heavy))
    if not (all_weighed and has_inputs):
        ends = (ZERO, _GREATEST_CREDIT * (average.attempt() or ZERO))
        lacking = "test_weight" if all_weighed else "inertia_weight"
        return Assumed(name=lacking, symbol="IW", number=ZERO, within=ends)
    tested_at_4000 = [each for each in heavy if each.test_weight == 4000]
    return apply(
        weight_credit,
        Fixed(number=_share(light, classes), symbol="SF_3"),
        Fixed(number=_mean_mpg(light), symbol="FE_3"),
        Fixed(number=_share(tested_at_4000, classes), symbol="SF_4"),
        Fixed(number=_mean_mpg(heavy), symbol="FE_4"),
        citation=_CITATION,
    )


def _share(some: Sequence[_WeightClass], whole: Sequence[_WeightClass]) -> D:
    vehicles, total = (sum((each.vehicles for each in group), ZERO) for group in (some, whole))
    return round_to(vehicles / total, TEN_THOUSANDTH)


def _mean_mpg(classes: Sequence[_WeightClass]) -> D:
    pairs = [number for each in classes for number in (each.vehicles, each.mpg)]
    return round_to(harmonic_by_production.function(*pairs) if pairs else ZERO, TEN_THOUSANDTH)


def _weight_classes(model_type: FleetModelType) -> Iterator[_WeightClass]:
    """Its production is divided among weights as its sales are, unless its own row gives one."""
    row, node, count = model_type.row, model_type.node, model_type.production(MPG)
    if not count:
        return
    sold = model_type.audit[SalesTree].rows(node, model_type.fuel) if node else []
    averages, tree = model_type.averages, model_type.audit[SalesTree]
    built = {each: tree.count(each, averages.choices.fleet) for each in sold}
    total = sum(built.values())
    if node is None or row.get("inertia_weight") or not total:
        mpg = on_first_fuel(model_type).attempt()
        yield _WeightClass(count, row.get("inertia_weight"), row.get("test_weight"), mpg)
        return
    for each in sold:
        if vehicles := count * built[each] / total:
            base_level = node.children[each.get("base_level") or ""]
            mpg = averages.of(base_level, Series(None, MPG, model_type.fuel)).attempt()
            yield _WeightClass(vehicles, each.get("inertia_weight"), each.get("test_weight"), mpg)
