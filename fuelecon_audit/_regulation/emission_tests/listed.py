"""What a published list of tests leaves out, and what can be said all the same."""

from __future__ import annotations

from decimal import Decimal

import attrs

from ..._engine.screens import Screen, screened
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, Status, detailed, reworded
from ..._model.numbers import TENTH, ZERO, plain
from .assembly import Calculations
from .codes import ANALYTICALLY_DERIVED
from .mileage import miles_that_fit
from .quantities import MPG_OF_PHASES, TEST_MPG
from .record import EmissionTest

AS_EPA_LISTS = "as EPA lists tests"
"""A table's convention: its mpg is adjusted for a mileage that it does not give, and its rows
include values that were derived analytically."""

# An analytically derived value's mpg and CO2 are derived apart, so they fit only loosely.
_ORDINARY, _FAR = Decimal("0.03"), Decimal("0.3")
_SCATTER_OF_BAGS = Decimal("0.0035")  # how far a test usually lies from its own bags


def as_listed(check: Check, audit: Audit) -> Check:
    """Return the verdict on a test's value, allowing for what its table leaves out."""
    if AS_EPA_LISTS not in check.trail.row.table.conventions:
        return check
    if check.code == ANALYTICALLY_DERIVED:
        return _screen_derived(check, audit)
    if check.status in (Status.DISCREPANCY, Status.IMPLAUSIBLE):
        return _allow_for_mileage(check)
    return check


def _allow_for_mileage(check: Check) -> Check:
    """The list's mpg is adjusted for mileage, and its emissions and bags are not."""
    low, high, reported = check.low, check.high, check.reported
    is_mpg = check.trail.quantity in (TEST_MPG, MPG_OF_PHASES)
    if (
        not (is_mpg and low and high and reported)
        or reported > low
        or "phases-swapped" in check.causes
    ):
        return check
    tested = (check.recomputed, check.recomputed) if check.recomputed else (low, high)
    if check.trail.quantity is MPG_OF_PHASES:
        tested = (tested[0] * (1 - _SCATTER_OF_BAGS), tested[1] * (1 + _SCATTER_OF_BAGS))
    if not (miles := miles_that_fit(reported, tested, TEST_MPG, TENTH)):
        return check
    ends = plain(check.recomputed) if check.recomputed else f"{plain(low)} to {plain(high)}"
    finding = (
        f"Reported {plain(reported)} mpg is lower than the {ends} that its other figures give. It "
        f"is consistent with the adjustment of 600.006(g)(3) for {miles}, and the list gives no "
        "odometer reading."
    )
    reason = "An adjustment for mileage gives it, and the list has no odometer reading."
    return reworded(
        detailed(check, check.trail.doubt._replace(reason=reason, neighbourhood=None)),
        finding,
        status=Status.PLAUSIBLE,
        code=rules.PLAUSIBLE,
        causes=("mileage-adjusted",),
    )


def _screen_derived(check: Check, audit: Audit) -> Check:
    """It cannot be recomputed, but where the row has a CO2 the two can be set side by side."""
    row = check.trail.row
    owner = audit.registry.owner(row.get("fuel") or "")
    if owner is None or row.get("co2") is None:
        return check
    test = EmissionTest(check.id, row, {"hc": ZERO, "co": ZERO, **row.values})
    test.calculation = audit.everyone[Calculations].of(test, owner)
    estimate, what = test.plan(TEST_MPG).formula, "its CO2 implies on this fuel"
    check = attrs.evolve(check, basis=attrs.evolve(check.basis, fuel=owner.fuel.name))
    near = screened(check, [Screen(estimate, test, what, _ORDINARY, _ORDINARY)])
    if near.status is Status.PLAUSIBLE:
        return near
    far = screened(check, [Screen(estimate, test, what, _FAR, _FAR)])
    return far if far.status is Status.IMPLAUSIBLE else check
