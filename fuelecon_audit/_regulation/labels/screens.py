"""A label against itself. These screens serve a submission and EPA's Guide alike.

The limits are ours. They pass all but a few rows of the Guides of 2016, 2022 and 2024.
"""

from __future__ import annotations

from decimal import Decimal as D

import attrs

from ..._engine.screens import Screen, screened
from ..._model.checks import Status
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Figure, Fixed, Formula, Settled, apply
from ..._model.numbers import ONE, TENTH, round_to
from ..._model.quantities import Quantity
from ..five_cycle.derived import co2_per_gallon, derived
from ..measures import (
    CITY,
    CO2,
    HIGHWAY,
    MPG,
    SIDES,
    TEN_THOUSANDTH,
    Side,
    combined_emission,
    combined_mpg,
)
from .bounds import least_co2, longest_range
from .equations import gallons_per_100mi, on_label
from .guzzler import guzzler_tax
from .printed import PrintedLabel
from .quantities import (
    COMPOSITE,
    ELECTRIC_RANGE,
    GALLONS,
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
_ADJUSTED = {CITY: (D("0.13"), D("0.13")), HIGHWAY: (D("0.2"), D("0.26"))}
_LOWERED = D("0.3")
_UNVERIFIED = (Status.NOT_CHECKED, Status.PLAUSIBLE)


@equation("40 CFR 600.210-12(a)(2)", symbol="CO_2", unit="g/mi", step="1")
def _implied_co2(a: D, fe: D) -> D:
    """CO2 that the fuel economy implies"""
    return a / fe


@equation("40 CFR 600.210-12(c)", symbol="Lesser", unit="mpg", step="1")
def _lesser(city: D, highway: D) -> D:
    """The lesser of city and highway"""
    return min(city, highway)


def screen_label(label: PrintedLabel) -> None:
    """Revise the label's checks. Each value is set against those that are not yet in question."""
    for side in SIDES:
        for quantity in (UNROUNDED[side], PRINTED[side]):
            _if_unverified(label, quantity, _near_its_test(label, side, quantity))
    _if_unverified(label, UNROUNDED[None], _from_unrounded_sides(label), _from_printed_sides(label))
    for each, quantity in PRINTED.items():
        _if_unverified(label, quantity, _no_higher_than_unrounded(label, each))
    _if_in_doubt(label, PRINTED[None], _between_the_sides(label), _from_printed_sides(label))
    _if_unverified(label, GUZZLER_TAX, _tax_from_its_mpg(label))
    for each, quantity in (*RANGE.items(), (None, ELECTRIC_RANGE), (None, TOTAL_RANGE)):
        if quantity.name in label.checks:
            _if_unverified(label, quantity, longest_range(label, quantity, each))
    if label.is_plug_in:
        # Its CO2 is a composite, which the mpg of neither mode implies.
        _screen_composites(label)
        return
    _if_in_doubt(label, GALLONS, _gallons_from_mpg(label))
    for side in SIDES:
        _if_in_doubt(label, PRINTED_CO2[side], _co2_from_mpg(label, side))
    _if_in_doubt(label, PRINTED_CO2[None], _combined_co2(label))


def _if_unverified(label: PrintedLabel, quantity: Quantity, *screens: Screen | None) -> None:
    check = label.checks.get(quantity.name)
    if check and check.status in _UNVERIFIED:
        _apply(label, quantity, screens)


def _if_in_doubt(label: PrintedLabel, quantity: Quantity, *screens: Screen | None) -> None:
    """A value that follows from tests needs no screen, unless another was lowered around it."""
    if quantity.name in label.checks and (label.row.table.published or _has_lowered(label)):
        _apply(label, quantity, screens)
    else:
        _if_unverified(label, quantity, *screens)


def _apply(label: PrintedLabel, quantity: Quantity, screens: tuple[Screen | None, ...]) -> None:
    check = label.checks[quantity.name]
    # Where naming the method would have it recomputed, a screen can only fail it.
    if any(obstacle.missing == "method" for obstacle in check.trail.obstacles):
        screens = tuple(screen._replace(weak=True) for screen in screens if screen)
    label.add(screened(check, screens))


def _has_lowered(label: PrintedLabel) -> bool:
    return any(check.status is Status.PERMITTED for check in label.checks.values())


def _screen_composites(label: PrintedLabel) -> None:
    """Without the phases of its tests, a composite is set against the shortcut of its modes."""
    modes = label.modes() if label.modes else None
    for side in PRINTED:
        if modes:
            _if_unverified(label, COMPOSITE[side], *modes.screens(side, MPG))
            _if_unverified(label, PRINTED_CO2[side], *modes.screens(side, CO2))
        if not label.row.table.published:  # the Guide's own cells may hold either mode's CO2
            _if_unverified(label, PRINTED_CO2[side], least_co2(label, side))


def _reported_or_tested(label: PrintedLabel, quantity: Quantity, step: D = ONE) -> Formula | None:
    if quantity.column in label.cells.values or label.from_tests is None:
        return label.unquestioned(quantity, step)
    formula = Figure(formula=label.from_tests(quantity), symbol=quantity.title)
    return None if formula.attempt() is None else formula


def _near_its_test(label: PrintedLabel, side: Side, quantity: Quantity) -> Screen | None:
    """A vehicle's own 5-cycle value lies near the one that is derived from its FTP or HFET."""
    check, value = label.checks.get(quantity.name), label.reported(quantity)
    if check is None or check.status not in _UNVERIFIED or value is None:
        return None
    tested = _reported_or_tested(label, TESTED[side], TENTH)
    if tested is None or (label.fuel and label.fuel.label_factor):
        return None
    below, above = _ADJUSTED[side]
    if value == round_to(value, ONE):
        below = _LOWERED
    estimate = attrs.evolve(derived(side, label.model_year, tested), step=None)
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
    if mpg is None or label.row.values.get("guzzler_exempt"):
        return None
    return Screen(apply(guzzler_tax, mpg), label.cells, "its mpg for the tax gives")


def _co2_from_mpg(label: PrintedLabel, side: Side | None) -> Screen | None:
    fuel, economy = label.fuel, _finest_mpg(label, side)
    # An engine on a fuel without carbon may still burn oil or a pilot fuel.
    if economy is None or fuel is None or not (fuel.co2_per_gallon or fuel.no_tailpipe):
        return None
    estimate = apply(_implied_co2, co2_per_gallon(fuel), economy)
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
    return _has_lowered(label) or any(value % 1 == 0 for value in values)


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
    above = _LOWERED if _has_lowered(label) else _COMBINED_CO2
    return Screen(estimate, label.cells, "its city and highway CO2 give", _COMBINED_CO2, above)
