"""Lowering a label voluntarily, and what that requires: 40 CFR 600.210-12(a)."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal

import attrs

from ..._engine.causes import consistent_with
from ..._engine.rulings import difference, permit
from ..._model.checks import Check, Status, reworded
from ..._model.numbers import ONE, round_to
from ..measures import MPG, Side
from . import codes
from .equations import is_near
from .quantities import PRINTED, PRINTED_CO2, UNROUNDED

Checks = dict[str, Check]
"""One label's, by quantity."""

_CITATION = "600.210-12(a)"
_SCATTER = Decimal("0.005")
_NEAR = Decimal("0.05")


def is_voluntary(check: Check) -> bool:
    """Whether it is a whole number on the manufacturer's own worse side."""
    differs = check.status in (Status.DISCREPANCY, Status.WITHIN_ROUNDING)
    whole = check.reported is not None and check.reported == round_to(check.reported, ONE)
    return differs and whole and check.trail.quantity.voluntary and not check.favours_manufacturer


def allow_lowering(
    checks: Checks, rose: Callable[[Side | None, Check], bool | None], other: str = "CO2"
) -> Checks:
    """`rose` says whether the `other` value followed a lowered mpg, or None if that is unknown."""
    lowered = {name: check for name, check in checks.items() if is_voluntary(check)}
    revised = dict(checks)
    for side in PRINTED:
        for check in filter(None, (lowered.get(q[side].name) for q in (UNROUNDED, PRINTED))):
            assert check.recomputed is not None
            # Rounding to the label's whole number is no lowering.
            rounded = check.reported == round_to(check.recomputed, ONE)
            verdict = _decide(check, rounded or rose(side, check), other, "raised")
            trail = verdict.trail._replace(turns_on=PRINTED_CO2[side].column)
            revised[check.quantity] = attrs.evolve(verdict, trail=trail)
        if co2 := lowered.get(PRINTED_CO2[side].name):
            reported = any(
                checks[q.name].reported
                for q in (UNROUNDED[side], PRINTED[side])
                if q.name in checks
            )
            followed = any(check.trail.quantity.measure is MPG for check in lowered.values())
            followed = followed or _in_step(co2, checks.get(PRINTED[side].name))
            verdict = _decide(co2, followed or (False if reported else None), "mpg", "lowered")
            trail = verdict.trail._replace(turns_on=PRINTED[side].column)
            revised[co2.quantity] = attrs.evolve(verdict, trail=trail)
    # A range, and what follows from the mpg, may be made worse with nothing in return.
    paired = {q.name for each in (UNROUNDED, PRINTED, PRINTED_CO2) for q in each.values()}
    return revised | {name: allow_freely(c) for name, c in lowered.items() if name not in paired}


def _in_step(co2: Check, label: Check | None) -> bool:
    """A lowered mpg may round to the label that it had anyway, so that only its CO2 shows it."""
    if label is None or not (label.trail.formula and label.reported and label.recomputed):
        return False
    assert co2.reported is not None
    assert co2.recomputed is not None
    in_step = co2.recomputed * label.trail.formula.raw(label.trail.scope) / label.reported
    return in_step > co2.recomputed and abs(co2.reported - in_step) <= 1 + _SCATTER * in_step


def allow_freely(check: Check) -> Check:
    """For a value that may be made worse with nothing in return."""
    return _decide(check, True) if is_voluntary(check) else check


def _decide(check: Check, followed: bool | None, other: str = "", verb: str = "") -> Check:
    """The verdict on a voluntary value, given whether the `other` one was changed with it."""
    reported, value = check.reported, check.recomputed
    assert reported is not None
    assert value is not None
    if not is_near(reported, value):
        return _too_far(check, reported, value)
    if followed is False and check.status is Status.WITHIN_ROUNDING:
        return check  # such as a tie that was rounded down, which is no lowering
    if followed is False:
        finding = (
            f"{difference(check)}. {_CITATION} allows that only if the {other} is {verb} too, "
            "and it was not."
        )
        return reworded(check, finding, status=Status.DISCREPANCY, code=codes.CONDITION_UNMET)
    reason = f"a manufacturer may print a worse value voluntarily, by {_CITATION}"
    if followed is None:
        reason += f". The {other} must then be {verb} too, which could not be checked"
    return permit(attrs.evolve(check, causes=()), reason)


def _too_far(check: Check, reported: Decimal, value: Decimal) -> Check:
    causes = dict.fromkeys(check.causes, ())
    # A zero too many or too few may come with another slip in the last digit.
    shifted = (reported.scaleb(places) for places in (-1, 1))
    if value and any(abs(each - value) <= _NEAR * value + 5 for each in shifted):
        causes["decimal-slip"] = ()
    finding = (
        f"{difference(check)}. A label may be made worse voluntarily, but our limit for what is "
        f"likely to be meant is a quarter. {consistent_with(causes) if causes else ''}"
    )
    return reworded(
        check, finding.strip(), status=Status.IMPLAUSIBLE, code=codes.TOO_FAR, causes=tuple(causes)
    )
