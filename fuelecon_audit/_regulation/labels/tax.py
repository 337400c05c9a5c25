"""A label's gas guzzler value and its tax: 40 CFR 600.513-08."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import partial

from ..._engine.claims import Limit, unusual
from ..._engine.conditions import unmet, where_it_matters
from ..._engine.reliance import claim_in
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, Impact, Status, reworded
from ..._model.formulas import NOWHERE, Blocked, Fixed, Formula, apply, blocked, missing
from ..._model.notices import Notice
from ..._model.numbers import ONE, ZERO, plain, round_to
from ..._model.quantities import Quantity, Stake
from ..._model.rows import Cell, Row
from ..columns import CARS, TRUCKS, cars_or_trucks
from ..measures import CITY, MPG, SIDES, TEN_THOUSANDTH
from ..model_types.sales import SalesTree, sales_of
from ..model_types.series import Series
from . import codes
from .guzzler import (
    FIRST_YEAR_OF_THE_BRACKETS,
    FIRST_YEAR_OF_THE_CONSTANT,
    guzzler_mpg,
    guzzler_tax,
    predates_the_brackets,
    weight_credit,
)
from .label import Label
from .quantities import GUZZLER_TAX, PRINTED, TAX_REPORTED

# The tax ends at 22.5 mpg before adjustment, which is about this on a label.
_HIGHEST_TAXED_LABEL = 18
NO_TAX = Fixed(number=ZERO, symbol="Tax", unit="dollars", step=ONE)
"""Of a vehicle that is exempt."""


def guzzler_value(label: Label) -> Formula:
    if label.node.level != "model_type":
        return blocked(rules.NO_EQUATION, "The gas guzzler value belongs to a model type.")
    if label.model_year and label.model_year < FIRST_YEAR_OF_THE_CONSTANT:
        problem = f"The gas guzzler value is covered from model year {FIRST_YEAR_OF_THE_CONSTANT}."
        return blocked(rules.NO_EQUATION, problem)
    label = label.conventional
    combined, city, highway = (label.two_cycle(side, MPG) for side in (None, *SIDES))
    return guzzler_mpg(combined, city, highway, _weight_credit(label))


def tax_of(label: Label) -> Formula:
    if fault := label.row.fault("guzzler_exempt"):
        return Blocked(obstacle=fault)
    # A light truck of the fleet is a truck for the tax too, though the reverse does not hold.
    is_truck = label.row.get(GUZZLER_TAX.column) == 0 and _counted_as(label) == {TRUCKS}
    if is_truck or claim_in(label.row, "guzzler_exempt"):
        return NO_TAX
    return tax_of_a_car(label)


def tax_of_a_car(label: Label) -> Formula:
    """600.513-08(b)(2), whether or not it is exempt."""
    if predates_the_brackets(label.model_year):
        problem = f"The gas guzzler tax is covered from model year {FIRST_YEAR_OF_THE_BRACKETS}."
        return blocked(rules.NO_EQUATION, problem)
    return apply(guzzler_tax, guzzler_value(label))


def unreported_tax(label: Label, verdict: Callable[[Quantity], Check]) -> Check | None:
    """Return the check of a tax that is due and is not reported. A blank cell is a finding."""
    row = label.row
    if GUZZLER_TAX.column in row.values or not _tax_due(label):
        return None
    check = verdict(GUZZLER_TAX)
    if not _must_be_reported(label):
        return check
    finding = (
        f"Its {guzzler_value(label).value(NOWHERE)} mpg for the gas guzzler tax makes "
        f"${check.recomputed:,} due, and none is reported. For a truck, set guzzler_exempt."
    )
    impact = Impact(True, "", stake=Stake.TAX)
    status, code = Status.DISCREPANCY, codes.TAX_LEFT_OUT
    return reworded(check, finding, status=status, code=code, impact=impact)


def _must_be_reported(label: Label) -> bool:
    """A blank cell says that no tax is due. With no such column, only a car is known to owe one."""
    has_column, kinds = GUZZLER_TAX.column in label.row.table.headers, _counted_as(label)
    return label.reports_anything and kinds != {TRUCKS} and (has_column or CARS in kinds)


def _tax_due(label: Label) -> Decimal | None:
    """The tax follows the mpg on gasoline or diesel, and not that on an alternative fuel."""
    return tax_of(label).attempt() if label.fuel is None or label.fuel.conventional else None


def tax_owed(label: Label) -> Decimal | None:
    """Return None for a truck, and where it cannot be had."""
    return None if _counted_as(label) == {TRUCKS} else _tax_due(label)


def _counted_as(label: Label) -> set[str]:
    """Return whether it is a car, a truck or both, by `production` or else by `sales`."""
    sold_as = (cars_or_trucks(row.get("category")) for row in label.node.rows)
    return label.audit[SalesTree].built_as.get(label.node.name) or set(filter(None, sold_as))


def tax_conditions(labels: Iterable[Label], audit: Audit) -> Iterator[Check | Notice | Limit]:
    """Yield what keeps a model type that would be taxed as a car from reporting a tax."""
    production = {row.get("model_type"): row for row in audit.submission.rows("production")}
    for label in labels:
        if label.row.get("guzzler_exempt") and CARS in _counted_as(label):
            # The tax has its own definition of a truck, so some SUVs are lawfully both.
            sentence = "It is exempt as a truck here, and is counted as a car in its fleet."
            yield Limit(Cell(label.row, "guzzler_exempt"), sentence, citation=guzzler_tax.citation)
        if label.node.level == "model_type" and (label.fuel is None or label.fuel.conventional):
            yield from audit.judged(partial(_untaxed, label, production.get(label.node.name)))


def _untaxed(label: Label, production: Row | None) -> Iterator[Check | Notice]:
    row, reported = label.row, label.row.get(GUZZLER_TAX.column)
    if reported or not (as_a_car := _as_a_car(label)):
        return
    is_truck = _counted_as(label) == {TRUCKS}
    if reported is None and claim_in(row, "guzzler_exempt"):
        return
    if is_truck and label.reports_anything:
        own = production or next(each for each in label.node.rows if each.get("category"))
        document, title = "its classification under 49 CFR 523.5", "classification as a truck"
        effect = f"As a truck, it pays no gas guzzler tax. {as_a_car}"
        yield unusual(label.id, Cell(own, "category"), title, effect, document, Stake.TAX)
    elif reported is None and not is_truck and not (_tax_due(label) and _must_be_reported(label)):
        check = unmet(TAX_REPORTED, label.id, Cell(row, GUZZLER_TAX.column), as_a_car)
        yield where_it_matters(check, label.reports_anything)


def _as_a_car(label: Label) -> str:
    """Return a sentence on the tax that it would pay as a car, or "" if it would pay none."""
    if predates_the_brackets(label.model_year):
        return ""
    value, owes = guzzler_value(label).attempt(), "would owe"
    if value is None:
        # The credit for weight can only raise the value, so this is the most that it could owe.
        combined, city, highway = (label.two_cycle(side, MPG) for side in (None, *SIDES))
        value = guzzler_mpg(combined, city, highway, Fixed(number=ZERO)).attempt()
        owes = "may owe up to"
    if value is not None:
        tax = guzzler_tax.function(value)
        return f"A car with its {plain(value)} mpg for the tax {owes} ${tax:,}." if tax else ""
    printed = label.printed.reported(PRINTED[None]) or label.printed.reported(PRINTED[CITY])
    if printed and printed <= _HIGHEST_TAXED_LABEL:
        return f"A car with its label of {plain(printed)} mpg may owe a gas guzzler tax."
    return ""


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
