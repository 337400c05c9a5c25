"""The gas guzzler value and its tax: 40 CFR 600.513-08."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal as D

import attrs

from ..._model import rules
from ..._model.checks import Notice
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Fixed, Formula, apply, blocked, missing
from ..._model.numbers import ONE, ZERO, plain, round_to
from ..measures import MPG, SIDES, TEN_THOUSANDTH
from ..model_types.averages import Series
from ..model_types.sales import sales_of
from . import codes
from .label import Label

# The lowest mpg of each bracket, and its tax in dollars: (b)(2).
_BRACKETS = (
    ("22.5", 0), ("21.5", 1000), ("20.5", 1300), ("19.5", 1700), ("18.5", 2100), ("17.5", 2600),
    ("16.5", 3000), ("15.5", 3700), ("14.5", 4500), ("13.5", 5400), ("12.5", 6400), ("0", 7700),
)  # fmt: skip

TAXES = frozenset(D(tax) for _, tax in _BRACKETS)


@equation("40 CFR 600.513-08(a)(2)", symbol="a", unit="ratio", step=TEN_THOUSANDTH)
def highway_over_city(highway: D, city: D) -> D:
    """Highway over city fuel economy"""
    return highway / city


@equation("40 CFR 600.513-08(a)(2)", symbol="IW", unit="mpg")
def weight_credit(sf3: D, fe3: D, sf4: D, fe4: D) -> D:
    """Inertia weight adjustment, which is never less than 0"""
    return max(D("0.0092917") * sf3 * fe3 - D("0.0035123") * sf4 * fe4, D(0))


@equation("40 CFR 600.513-08(a)(2)", symbol="FE_{adj}", unit="mpg", step="0.1")
def _guzzler_mpg(fe: D, a: D, iw: D, c: D) -> D:
    """Fuel economy for the gas guzzler tax"""
    above = D("0.55") * a * c + D("0.45") * c + D("0.5556") * a + D("0.4487")
    return fe * (above / (D("0.55") * a + D("0.45"))) + iw


def for_test_procedure(combined: Formula, a: Formula, credit: Formula) -> Formula:
    """A fleet of cars has the same adjustment, with another constant: 600.510-12(e)."""
    rule = attrs.evolve(_guzzler_mpg, title="The average, adjusted for changes in test procedure")
    c = Fixed(number=D("0.0014"), symbol="c")
    return apply(rule, combined, a, credit, c, step=None, citation="40 CFR 600.510-12(e)")


def guzzler_mpg(combined: Formula, city: Formula, highway: Formula, credit: Formula) -> Formula:
    ratio = apply(highway_over_city, highway, city)
    return apply(_guzzler_mpg, combined, ratio, credit, Fixed(number=D("0.0013"), symbol="c"))


@equation("40 CFR 600.513-08(b)(2)", symbol="Tax", unit="dollars", step="1")
def guzzler_tax(mpg: D) -> D:
    """Gas guzzler tax, whose brackets begin at 12.5 mpg and at each whole mpg above"""
    return next(D(tax) for lowest, tax in _BRACKETS if mpg >= D(lowest))


def guzzler_value(label: Label) -> Formula:
    if label.node.level != "model_type":
        return blocked(rules.NO_EQUATION, "The gas guzzler value belongs to a model type.")
    label = label.conventional
    combined, city, highway = (label.two_cycle(side, MPG) for side in (None, *SIDES))
    return guzzler_mpg(combined, city, highway, _weight_credit(label))


def tax_of(label: Label) -> Formula:
    if label.row.get("guzzler_exempt"):
        return Fixed(number=ZERO, symbol="Tax", unit="dollars", step=ONE)
    return apply(guzzler_tax, guzzler_value(label))


def tax_notices(labels: Iterable[Label]) -> Iterator[Notice]:
    for label in labels:
        # The tax follows the mpg on gasoline or diesel, and not that on an alternative fuel.
        conventional = label.fuel is None or label.fuel.conventional
        if conventional and (tax := tax_of(label).attempt()):
            reported = label.row.get("reported_guzzler_tax") is not None
            ending = "" if reported else ", and none is reported. For a truck, set guzzler_exempt"
            mpg = guzzler_value(label).value(NOWHERE)
            message = f"{label.id} has {plain(mpg)} mpg for the gas guzzler tax, so ${tax:,} is due"
            yield Notice(codes.TAX_DUE, f"{message}{ending}.")


def _weight_credit(label: Label) -> Formula:
    rows = label.suppositions.tree.rows(label.node, label.fuel)
    if any(row.get("inertia_weight") is None for row in rows):
        return missing("inertia_weight")
    light, heavy = ([row for row in rows if row.get("inertia_weight") == w] for w in (3000, 4000))
    if not sales_of(light):
        return Fixed(number=ZERO, symbol="IW", note="With no sales at 3000 lb, IW is 0.")
    if any(row.get("test_weight") is None for row in heavy):
        return missing("test_weight")
    inputs: list[Formula] = []
    for digit, sold in (
        ("3", light),
        ("4", [r for r in heavy if r.get("test_weight") == 4000]),
    ):
        bases = {label.node.children[row.get("base_level")] for row in sold}
        if len(bases) > 1:
            problem = f"The model type has more than one base level at {digit}000 lb."
            return blocked(rules.IMPOSSIBLE, problem)
        share = round_to(sales_of(sold) / sales_of(rows), TEN_THOUSANDTH)
        economy = label.averages.of(bases.pop(), Series(None, MPG, label.fuel)) if bases else None
        inputs += [
            Fixed(number=share, symbol=f"SF_{digit}"),
            economy or Fixed(number=ZERO, symbol=f"FE_{digit}"),
        ]
    return apply(weight_credit, *inputs)
