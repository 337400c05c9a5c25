"""A label's gas guzzler value and its tax: 40 CFR 600.513-08."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from ..._engine.claims import Limit
from ..._engine.reliance import claim_in
from ..._model import rules
from ..._model.checks import Check, Impact, Notice, Repeated, Status, reworded
from ..._model.formulas import NOWHERE, Blocked, Fixed, Formula, apply, blocked, missing
from ..._model.numbers import ONE, ZERO, plain, round_to
from ..._model.quantities import Quantity, Stake
from ..._model.rows import Cell
from ..columns import CARS, TRUCKS
from ..measures import MPG, SIDES, TEN_THOUSANDTH
from ..model_types.sales import SalesTree, sales_of
from ..model_types.series import Series
from . import codes
from .guzzler import guzzler_mpg, guzzler_tax, weight_credit
from .label import Label
from .quantities import GUZZLER_TAX


def guzzler_value(label: Label) -> Formula:
    if label.node.level != "model_type":
        return blocked(rules.NO_EQUATION, "The gas guzzler value belongs to a model type.")
    label = label.conventional
    combined, city, highway = (label.two_cycle(side, MPG) for side in (None, *SIDES))
    return guzzler_mpg(combined, city, highway, _weight_credit(label))


def tax_of(label: Label) -> Formula:
    if fault := label.row.fault("guzzler_exempt"):
        return Blocked(obstacle=fault)
    # A light truck of the fleet is a truck for the tax too, though the reverse does not hold.
    is_truck = label.row.get(GUZZLER_TAX.column) == 0 and _counted_as(label) == {TRUCKS}
    if is_truck or claim_in(label.row, "guzzler_exempt"):
        return Fixed(number=ZERO, symbol="Tax", unit="dollars", step=ONE)
    return apply(guzzler_tax, guzzler_value(label))


def unreported_tax(label: Label, verdict: Callable[[Quantity], Check]) -> Check | None:
    """Return the check of a tax that is due and is not reported. A blank cell is a finding."""
    row = label.row
    if GUZZLER_TAX.column in row.values or not _tax_due(label):
        return None
    check = verdict(GUZZLER_TAX)
    is_blank = GUZZLER_TAX.column in row.table.headers and label.reports_anything
    if not is_blank or _counted_as(label) == {TRUCKS}:
        return check
    finding = (
        f"Its {guzzler_value(label).value(NOWHERE)} mpg for the gas guzzler tax makes "
        f"${check.recomputed:,} due, and the cell is blank. For a truck, set guzzler_exempt."
    )
    impact = Impact(True, "", stake=Stake.TAX)
    status, code = Status.DISCREPANCY, codes.TAX_LEFT_OUT
    return reworded(check, finding, status=status, code=code, impact=impact)


def _tax_due(label: Label) -> Decimal | None:
    """The tax follows the mpg on gasoline or diesel, and not that on an alternative fuel."""
    return tax_of(label).attempt() if label.fuel is None or label.fuel.conventional else None


def _counted_as(label: Label) -> set[str]:
    return label.audit[SalesTree].built_as.get(label.node.name, set())


def tax_notices(labels: Iterable[Label]) -> Iterator[Notice | Limit]:
    for label in labels:
        if label.row.get("guzzler_exempt") and CARS in _counted_as(label):
            # The tax has its own definition of a truck, so some SUVs are lawfully both.
            sentence = "It is exempt as a truck here, and is counted as a car in its fleet."
            yield Limit(Cell(label.row, "guzzler_exempt"), sentence, citation=guzzler_tax.citation)
        if tax := _tax_due(label):
            reported = label.row.get(GUZZLER_TAX.column) is not None
            ending = "" if reported else ", and none is reported. For a truck, set guzzler_exempt"
            mpg = guzzler_value(label).value(NOWHERE)
            yield Repeated(
                codes.TAX_DUE,
                f"{label.id} has {plain(mpg)} mpg for the gas guzzler tax, so ${tax:,} is due"
                f"{ending}.",
                "A gas guzzler tax is due on these"
                + ("" if reported else ", unless they are trucks, and none is reported"),
                f"{label.id} (${tax:,})",
            )


def _weight_credit(label: Label) -> Formula:
    rows = label.audit[SalesTree].rows(label.node, label.fuel)
    faults = (row.fault(name) for row in rows for name in ("inertia_weight", "test_weight"))
    if fault := next(filter(None, faults), None):
        return Blocked(obstacle=fault)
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
