"""A label against itself. These screens serve a submission and EPA's Guide alike.

The limits are ours. They pass all but a few rows of the Guides of 2016, 2022 and 2024.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal as D
from functools import partial

import attrs

from ..._engine.reliance import stands
from ..._engine.screens import Screen, screened
from ..._model.checks import Check, Status
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Applied, Figure, Fixed, Formula, Settled, apply
from ..._model.numbers import ONE, TENTH, round_to
from ..._model.quantities import Quantity
from ..five_cycle.derived import COEFFICIENTS, co2_per_gallon, derived
from ..measures import (
    CITY,
    CO2,
    HIGHWAY,
    MPG,
    SIDES,
    TEN_THOUSANDTH,
    Rate,
    Side,
    combined_emission,
    combined_mpg,
)
from .bounds import least_co2, longest_range
from .equations import gallons_per_100mi, implied_co2, on_label
from .guzzler import guzzler_tax, predates_the_brackets
from .printed import PrintedLabel
from .quantities import (
    COMPOSITE,
    ECONOMY_RATING,
    ELECTRIC_RANGE,
    GALLONS,
    GHG_RATING,
    GUZZLER_MPG,
    GUZZLER_TAX,
    PRINTED,
    PRINTED_CO2,
    RANGE,
    TESTED,
    TOTAL_RANGE,
    UNROUNDED,
)

_CARBON = D("0.04")
_COMBINED_CO2 = D("0.05")
# How far below and above the derived value a vehicle's own may lie. A whole number may be lowered.
FROM_DERIVED = {CITY: (D("0.13"), D("0.13")), HIGHWAY: (D("0.2"), D("0.26"))}
_LOWERED = D("0.3")
_UNVERIFIED = (Status.NOT_CHECKED, Status.PLAUSIBLE)


@equation("40 CFR 600.210-12(c)", symbol="Lesser", unit="mpg", step="1")
def _lesser(city: D, highway: D) -> D:
    """The lesser of city and highway"""
    return min(city, highway)


def in_screening_order(checks: Iterable[Check]) -> list[Check]:
    """Return them with each after those that it is set against."""
    return sorted(checks, key=lambda check: _ORDER.get(check.quantity, -1))


def screen(label: PrintedLabel, check: Check) -> Check:
    """Set a value against those of its label whose final verdicts do not question them."""
    screens = _SCREENS.get(check.quantity)
    return screens(label, check) if screens else check


def _unrounded(label: PrintedLabel, check: Check, side: Side | None) -> Check:
    if check.status not in _UNVERIFIED:
        return check
    if side is None:
        return _apply(check, _from_unrounded_sides(label), _from_printed_sides(label))
    return _apply(check, _near_its_test(label, side, UNROUNDED[side]))


def _printed(label: PrintedLabel, check: Check, side: Side | None) -> Check:
    if side and check.status in _UNVERIFIED:
        check = _apply(check, _near_its_test(label, side, PRINTED[side]))
    if check.status in _UNVERIFIED:
        check = _apply(check, _no_higher_than_unrounded(label, side))
    if side is None and _is_in_doubt(label, check):
        check = _apply(check, _between_the_sides(label), _from_printed_sides(label))
    return check


def _tax(label: PrintedLabel, check: Check) -> Check:
    return _apply(check, _tax_from_its_mpg(label)) if check.status in _UNVERIFIED else check


def _range(label: PrintedLabel, check: Check, side: Side | None = None) -> Check:
    if check.status not in _UNVERIFIED:
        return check
    return _apply(check, longest_range(label, check.trail.quantity, side))


def _gallons(label: PrintedLabel, check: Check) -> Check:
    if label.is_plug_in or not _is_in_doubt(label, check):
        return check
    return _apply(check, _gallons_from_mpg(label))


def _composite(label: PrintedLabel, check: Check, side: Side | None, rate: Rate = MPG) -> Check:
    """Without the phases of its tests, a composite is set against the shortcut of its modes."""
    if label.modes is None or check.status not in _UNVERIFIED:
        return check
    return _apply(check, *label.modes().screens(side, rate))


def _rating(label: PrintedLabel, check: Check, rate: Rate) -> Check:
    """Without its composite, a plug-in is rated no higher than the best that its modes allow."""
    if label.modes is None or label.from_tests is None or check.status not in _UNVERIFIED:
        return check
    rating, best = label.from_tests(check.trail.quantity), label.modes().best_composite(rate)
    if best is None or not isinstance(rating, Applied):
        return check
    _, *edges = rating.inputs
    earned = attrs.evolve(rating, inputs=(Fixed(number=best, symbol="Best composite"), *edges))
    what = f"a composite of {best} {rate.unit} earns, which is the best that its tests allow"
    return _apply(check, Screen(earned, NOWHERE, what, below=None, weak=True))


def _co2(label: PrintedLabel, check: Check, side: Side | None) -> Check:
    if label.is_plug_in:
        return _co2_of_a_plug_in(label, check, side)
    if not _is_in_doubt(label, check):
        return check
    return _apply(check, _co2_from_mpg(label, side) if side else _combined_co2(label))


def _co2_of_a_plug_in(label: PrintedLabel, check: Check, side: Side | None) -> Check:
    """It is a composite, which the mpg of neither mode implies."""
    check = _composite(label, check, side, CO2)
    # The Guide's own cells may hold either mode's CO2.
    if check.status in _UNVERIFIED and not label.row.table.published:
        return _apply(check, least_co2(label, side))
    return check


# A value is set only against those above it here, and against those that have no screen.
_SCREENS: dict[str, Callable[[PrintedLabel, Check], Check]] = {
    UNROUNDED[CITY].name: partial(_unrounded, side=CITY),
    PRINTED[CITY].name: partial(_printed, side=CITY),
    UNROUNDED[HIGHWAY].name: partial(_unrounded, side=HIGHWAY),
    PRINTED[HIGHWAY].name: partial(_printed, side=HIGHWAY),
    UNROUNDED[None].name: partial(_unrounded, side=None),
    PRINTED[None].name: partial(_printed, side=None),
    GUZZLER_TAX.name: _tax,
    **{RANGE[side].name: partial(_range, side=side) for side in RANGE},
    ELECTRIC_RANGE.name: _range,
    TOTAL_RANGE.name: _range,
    GALLONS.name: _gallons,
    **{COMPOSITE[side].name: partial(_composite, side=side) for side in COMPOSITE},
    **{PRINTED_CO2[side].name: partial(_co2, side=side) for side in PRINTED_CO2},
    ECONOMY_RATING.name: partial(_rating, rate=MPG),
    GHG_RATING.name: partial(_rating, rate=CO2),
}
_ORDER = {name: place for place, name in enumerate(_SCREENS)}


def _is_in_doubt(label: PrintedLabel, check: Check) -> bool:
    """A value that follows from tests needs no screen, unless another was lowered around it."""
    return check.status in _UNVERIFIED or label.row.table.published or label.has_lowered


def _apply(check: Check, *screens: Screen | None) -> Check:
    # Where naming the method would have it recomputed, a screen can only fail it.
    if any(obstacle.missing == "method" for obstacle in check.trail.doubt.obstacles):
        screens = tuple(each._replace(weak=True) for each in screens if each)
    return screened(check, screens)


def _reported_or_tested(label: PrintedLabel, quantity: Quantity, step: D = ONE) -> Formula | None:
    if quantity.column in label.cells.values or label.from_tests is None:
        return label.unquestioned(quantity, step)
    formula = Figure(formula=label.from_tests(quantity), symbol=quantity.title)
    return None if formula.attempt() is None else formula


def _near_its_test(label: PrintedLabel, side: Side, quantity: Quantity) -> Screen | None:
    """A vehicle's own 5-cycle value lies near the one that is derived from its FTP or HFET."""
    value = label.reported(quantity)
    if value is None:
        return None
    tested = _reported_or_tested(label, TESTED[side], TENTH)
    if tested is None or (label.fuel and label.fuel.label_factor):
        return None
    below, above = FROM_DERIVED[side]
    if value == round_to(value, ONE):
        below = _LOWERED
    # A Guide whose year is unknown may be of any, so it gets the coefficients that suit it best.
    is_any_year = label.model_year is None and label.row.table.published
    years: Iterable[int | None] = COEFFICIENTS if is_any_year else [label.model_year]
    estimates = (attrs.evolve(derived(side, year, tested), step=None) for year in years)
    estimate = min(estimates, key=lambda each: abs((each.attempt(label.cells) or 0) - value))
    return Screen(estimate, label.cells, f"its {TESTED[side].title} suggests", below, above)


def _no_higher_than_unrounded(label: PrintedLabel, side: Side | None) -> Screen | None:
    unrounded = label.unquestioned(UNROUNDED[side], TENTH)
    if unrounded is None:
        return None
    return Screen(on_label(unrounded), label.cells, "its unrounded value allows", None, weak=True)


def _from_unrounded_sides(label: PrintedLabel) -> Screen | None:
    city, highway = (_reported_or_tested(label, UNROUNDED[side]) for side in SIDES)
    if city is None or highway is None:
        return None
    # A whole number among unrounded values was lowered, perhaps after they were combined.
    if any(side.value(label.cells) % 1 == 0 for side in (city, highway)):
        return None
    estimate = apply(combined_mpg, city, highway, step=ONE)
    return Screen(estimate, label.cells, "its city and highway values give", 2 * _CARBON)


def _from_printed_sides(label: PrintedLabel) -> Screen | None:
    """The sides are taken as printed, so the combined value must follow a lowered one."""
    city, highway = (_side_as_combined(label, side) for side in SIDES)
    if city is None or highway is None:
        return None
    estimate = apply(combined_mpg, city, highway, step=ONE)
    return Screen(estimate, label.cells, "its city and highway labels give", 2 * _CARBON)


def _side_as_combined(label: PrintedLabel, side: Side) -> Formula | None:
    """A label that its tests give was combined as printed or unrounded, and no other way."""
    check = label.checks.get(PRINTED[side].name)
    if not (label.from_tests and check and check.status is Status.MATCH and check.reported):
        return _reported_or_tested(label, PRINTED[side])
    ends = (check.reported, label.from_tests(UNROUNDED[side]).value(NOWHERE))
    return Fixed(number=check.reported, within=(min(ends), max(ends)), symbol=PRINTED[side].title)


def _between_the_sides(label: PrintedLabel) -> Screen | None:
    city, highway = (label.unquestioned(PRINTED[side], TEN_THOUSANDTH) for side in SIDES)
    combined = label.reported(PRINTED[None])
    if city is None or highway is None or combined is None:
        return None
    lesser = apply(_lesser, city, highway)
    if combined >= lesser.value(label.cells):
        return None
    return Screen(lesser, label.cells, "is the lesser of its city and highway labels")


def _gallons_from_mpg(label: PrintedLabel) -> Screen | None:
    if PRINTED[None].column in label.cells.values:
        printed = label.unquestioned(PRINTED[None])
        mpg = printed and Settled(formula=printed, scope=label.cells, symbol=printed.symbol)
    else:
        sides = _from_printed_sides(label)
        mpg = sides and Figure(formula=sides.estimate, scope=label.cells, symbol="combined label")
    if not mpg:
        return None
    estimate = apply(gallons_per_100mi, mpg)
    return Screen(estimate, label.cells, "its printed mpg gives", _CARBON, None, weak=True)


def _tax_from_its_mpg(label: PrintedLabel) -> Screen | None:
    mpg = label.unquestioned(GUZZLER_MPG, TENTH)
    if mpg is None or predates_the_brackets(label.model_year):
        return None
    if label.row.values.get("guzzler_exempt") and stands(label.row, "guzzler_exempt"):
        return None
    return Screen(apply(guzzler_tax, mpg), label.cells, "its mpg for the tax gives")


def _co2_from_mpg(label: PrintedLabel, side: Side | None) -> Screen | None:
    fuel, economy = label.fuel, _finest_mpg(label, side)
    # An engine on a fuel without carbon may still burn oil or a pilot fuel.
    if economy is None or fuel is None or not (fuel.co2_per_gallon or fuel.no_tailpipe):
        return None
    estimate = apply(implied_co2, co2_per_gallon(fuel), economy)
    return Screen(estimate, label.cells, f"its mpg implies on {fuel.name}", _CARBON, _CARBON)


def _finest_mpg(label: PrintedLabel, side: Side | None) -> Formula | None:
    """Return the unrounded value, unless the label was lowered from it."""
    printed = label.unquestioned(PRINTED[side])
    unrounded = label.unquestioned(UNROUNDED[side], TENTH)
    if printed is None or unrounded is None:
        return unrounded or printed
    whole, exact = printed.value(label.cells), unrounded.value(label.cells)
    is_coarse = all((label.reported(each) or 0) % 1 == 0 for each in UNROUNDED.values())
    if is_coarse or whole < round_to(exact, ONE):
        return printed
    if whole < exact and _shows_lowering(label):
        # It may have been lowered to the label that it had anyway, and its CO2 raised in step.
        return Fixed(number=exact, within=(whole, exact), symbol=unrounded.symbol, unit="mpg")
    return unrounded


def _shows_lowering(label: PrintedLabel) -> bool:
    values = filter(None, map(label.reported, UNROUNDED.values()))
    return label.has_lowered or any(value % 1 == 0 for value in values)


def _combined_co2(label: PrintedLabel) -> Screen | None:
    city, highway = (label.unquestioned(PRINTED_CO2[side]) for side in SIDES)
    by_mpg = _co2_from_mpg(label, None)
    if city is None or highway is None:
        return by_mpg
    estimate = apply(combined_emission, city, highway, step=ONE, citation=combined_mpg.citation)
    # It may be raised beyond them, to follow a combined mpg that was lowered alone.
    raised = (label.reported(PRINTED_CO2[None]) or 0) > estimate.value(label.cells) + 1
    if raised and by_mpg:
        return by_mpg._replace(below=None)
    above = _LOWERED if label.has_lowered else _COMBINED_CO2
    return Screen(estimate, label.cells, "its city and highway CO2 give", _COMBINED_CO2, above)
