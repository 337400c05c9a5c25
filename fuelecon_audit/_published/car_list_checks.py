"""What the Test Car List leaves out, and what can be said all the same."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal

import attrs

from .._engine.screens import Screen, screened
from .._engine.topics import Audit
from .._model import rules
from .._model.checks import Check, Status
from .._model.numbers import TENTH, ZERO, plain
from .._regulation.emission_tests.assembly import Calculations
from .._regulation.emission_tests.codes import ANALYTICALLY_DERIVED
from .._regulation.emission_tests.mileage import miles_that_fit
from .._regulation.emission_tests.quantities import MPG_OF_PHASES, TEST_MPG
from .._regulation.emission_tests.record import EmissionTest

# An analytically derived value's mpg and CO2 are derived apart, so they fit only loosely.
_ORDINARY, _FAR = Decimal("0.03"), Decimal("0.3")


def revise_for_the_list(audit: Audit) -> Iterable[Check]:
    # Only EPA's list has this column. Without it, a large submission's checks need no search.
    has_a_list = audit.submission.has("tests", "rnd_adj_fe")
    for index, check in enumerate(audit.checks if has_a_list else ()):
        if check.code and check.trail.row.table.published:
            if check.code == ANALYTICALLY_DERIVED:
                audit.checks[index] = _screen_derived(check, audit)
            elif check.status in (Status.DISCREPANCY, Status.IMPLAUSIBLE):
                audit.checks[index] = _allow_for_mileage(check)
    return ()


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
        tested = (tested[0] * Decimal("0.9965"), tested[1] * Decimal("1.0035"))  # the usual scatter
    if not (miles := miles_that_fit(reported, tested, TEST_MPG, TENTH)):
        return check
    ends = plain(check.recomputed) if check.recomputed else f"{plain(low)} to {plain(high)}"
    finding = (
        f"Reported {plain(reported)} mpg is lower than the {ends} that its other figures give. It "
        f"is consistent with the adjustment of 600.006(g)(3) for {miles}, and the list gives no "
        "odometer reading."
    )
    reason = "An adjustment for mileage gives it, and the list has no odometer reading."
    return attrs.evolve(
        check,
        trail=check.trail._replace(finding=finding, reason=reason, neighbourhood=None),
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
