"""A label's gas guzzler value and its tax: 40 CFR 600.513-08."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..._model import rules
from ..._model.checks import Notice
from ..._model.formulas import NOWHERE, Fixed, Formula, apply, blocked, missing
from ..._model.numbers import ONE, ZERO, plain, round_to
from ..measures import MPG, SIDES, TEN_THOUSANDTH
from ..model_types.averages import Series
from ..model_types.sales import sales_of
from . import codes
from .guzzler import guzzler_mpg, guzzler_tax, weight_credit
from .label import Label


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
