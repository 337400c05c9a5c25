"""Lowering a label voluntarily, and what that requires: 40 CFR 600.210-12(a).

The paragraph allows three things:

1. To lower the mpg and raise the CO2, "but only if the manufacturer changes both".
2. For a vehicle that plugs in, to lower the MPGe and raise the energy consumption, likewise.
3. To lower the electric range.

It also has every other affected value revised. Those are recomputed from the printed mpg, so one
that was not revised is a discrepancy of its own. The lowered mpg is never the one to correct.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

import attrs

from ..._engine.causes import consistent_with
from ..._engine.rulings import difference, permit
from ..._model.checks import Check, Kinship, Lowering, Status, detailed, is_lowered, reworded
from ..._model.numbers import ONE, plain, round_to
from ..._model.quantities import Quantity
from ..measures import MPG, Side
from . import codes
from .equations import is_near
from .quantities import PRINTED, PRINTED_CO2, UNROUNDED

Checks = Mapping[str, Check]
"""One label's, by the name of their quantity."""

_CITATION = "600.210-12(a)"
_VOLUNTARY = f"a manufacturer may print a worse value voluntarily, by {_CITATION}"
_SCATTER = Decimal("0.005")
_NEAR = Decimal("0.05")
_SIDE_OF_MPG = {stage[side].name: side for stage in (UNROUNDED, PRINTED) for side in stage}
_SIDE_OF_CO2 = {quantity.name: side for side, quantity in PRINTED_CO2.items()}


class Rise(Enum):
    """That what must change beside a worse value did so, or that this cannot be told."""

    MADE = auto()
    UNKNOWN = auto()


class Counterpart(NamedTuple):
    """What must rise when a label's mpg is lowered."""

    name: str
    """CO2, or consumption."""
    rise: Callable[[Side | None, Check], Rise | Check]
    """Tells whether it rose, given a side and the check of that side's lowered mpg. If it did not,
    this gives its own check, set beside the value that the lowered mpg calls for."""
    unit: str = "mpg"
    """That of the lowered value."""


def rise_shown_by(counterpart: Check) -> Rise | Check:
    """Return what `Counterpart.rise` does, for one that was set beside the lowered mpg's value."""
    if counterpart.reported is None or counterpart.recomputed is None:
        return Rise.UNKNOWN
    stayed = counterpart.status is Status.DISCREPANCY and counterpart.favours_manufacturer
    return counterpart if stayed else Rise.MADE


def is_voluntary(check: Check) -> bool:
    """Whether it was lowered, and has no verdict on that yet."""
    return check.status in (Status.DISCREPANCY, Status.WITHIN_ROUNDING) and is_lowered(check)


def allow_lowering(check: Check, label: Checks, counterpart: Counterpart) -> Check:
    """Return the verdict on one of a label's values, given that it may be made worse."""
    if not is_voluntary(check):
        return check
    if check.quantity in _SIDE_OF_MPG:
        return lowered_mpg(check, counterpart)
    if check.quantity in _SIDE_OF_CO2:
        return _raised_co2(check, label)
    return allow_freely(check)


def lowered_mpg(check: Check, counterpart: Counterpart) -> Check:
    """1 and 2: the mpg may be lowered, and the CO2 or the consumption must then be raised."""
    side, name = _SIDE_OF_MPG[check.quantity], counterpart.name
    if not _is_near(check):
        return _turning_on(_too_far(check), PRINTED_CO2[side])
    rise = _rise(check, counterpart)
    if isinstance(rise, Rise):
        return _permitted_if(check, rise, f"The {name} must then be raised too")
    if check.status is Status.WITHIN_ROUNDING:
        return check  # such as a tie that was rounded down, which is no lowering
    return _permitted(check, f"{_VOLUNTARY}. The {name} must then be raised too, and it was not")


def _rise(mpg: Check, counterpart: Counterpart) -> Rise | Check:
    assert mpg.recomputed is not None
    if mpg.reported == round_to(mpg.recomputed, ONE):
        return Rise.MADE  # rounding to the label's whole number is no lowering
    return counterpart.rise(_SIDE_OF_MPG[mpg.quantity], mpg)


def left_behind(label: Checks, counterpart: Counterpart) -> dict[str, Check]:
    """Return the finding on each value that had to rise with a lowered mpg, and did not.

    They are by the name of their quantity. The later ones follow the first, as one problem.
    """
    stayed: dict[str, list[tuple[Check, Check]]] = defaultdict(list)
    for mpg in label.values():
        is_lower = mpg.quantity in _SIDE_OF_MPG and mpg.status is Status.DISCREPANCY
        if is_lower and is_voluntary(mpg) and _is_near(mpg):
            rise = _rise(mpg, counterpart)
            if isinstance(rise, Check):
                stayed[rise.quantity].append((mpg, rise))
    findings: dict[str, Check] = {}
    first = ""
    for name, pairs in stayed.items():
        # A combined value may answer for each side too. Its own mpg, if lowered, is the last.
        lowered, check = tuple(mpg for mpg, _ in reversed(pairs)), pairs[-1][1]
        lowering = Lowering(lowered, counterpart.unit, counterpart.name)
        finding = f"{difference(check)}. The {what_must_follow(lowering)}, by {_CITATION}."
        unmet = reworded(check, finding, code=codes.CONDITION_UNMET, causes=())
        findings[name] = detailed(unmet, Kinship(turns_on=first, lowering=lowering))
        first = first or check.trail.quantity.column
    return findings


def what_must_follow(lowering: Lowering) -> str:
    """Return a clause that follows "the"."""
    mpg = lowering.lowered[0]
    assert mpg.reported is not None
    return (
        f"{mpg.trail.quantity.title} was lowered to {plain(mpg.reported)} {lowering.unit}, so its "
        f"{lowering.counterpart} must be raised to match"
    )


def _raised_co2(check: Check, label: Checks) -> Check:
    """1: the CO2 may be raised only if the mpg is lowered."""
    side = _SIDE_OF_CO2[check.quantity]
    if not _is_near(check):
        verdict = _too_far(check)
    elif fall := _fall_of_mpg(check, side, label):
        verdict = _permitted_if(check, fall, "The mpg must then be lowered too")
    elif check.status is Status.WITHIN_ROUNDING:
        verdict = check
    else:
        finding = (
            f"{difference(check)}. {_CITATION} allows that only if the mpg is lowered too, "
            "and it was not."
        )
        verdict = reworded(check, finding, code=codes.CONDITION_UNMET)
    return _turning_on(verdict, PRINTED[side])


def allow_freely(check: Check) -> Check:
    """3: a range may be lowered with nothing in return.

    We ask nothing either of a value that follows from the mpg, such as the consumption.
    """
    if not is_voluntary(check):
        return check
    return _permitted(check, _VOLUNTARY) if _is_near(check) else _too_far(check)


def _permitted_if(check: Check, change: Rise, condition: str) -> Check:
    if change is Rise.MADE:
        return _permitted(check, _VOLUNTARY)
    return _permitted(check, f"{_VOLUNTARY}. {condition}, which could not be checked")


def _fall_of_mpg(co2: Check, side: Side | None, label: Checks) -> Rise | None:
    """None if it did not fall. The paragraph speaks of the model type, so any of its mpg may."""
    if any(each.trail.quantity.measure is MPG and is_voluntary(each) for each in label.values()):
        return Rise.MADE
    unrounded, printed = label.get(UNROUNDED[side].name), label.get(PRINTED[side].name)
    if printed and _in_step(co2, printed):
        return Rise.MADE
    if (unrounded and unrounded.reported) or (printed and printed.reported):
        return None
    return Rise.UNKNOWN


def _in_step(co2: Check, mpg: Check) -> bool:
    """A lowered mpg may round to the label that it had anyway, so that only its CO2 shows it."""
    if not (mpg.trail.formula and mpg.reported and mpg.recomputed):
        return False
    assert co2.reported is not None
    assert co2.recomputed is not None
    in_step = co2.recomputed * mpg.trail.formula.raw(mpg.trail.scope) / mpg.reported
    return in_step > co2.recomputed and abs(co2.reported - in_step) <= 1 + _SCATTER * in_step


def _permitted(check: Check, reason: str) -> Check:
    return permit(attrs.evolve(check, causes=()), reason)


def _turning_on(check: Check, other: Quantity) -> Check:
    return detailed(check, Kinship(turns_on=other.column))


def _is_near(check: Check) -> bool:
    """The paragraph sets no limit. Ours tells a lowering from a slip."""
    assert check.reported is not None
    assert check.recomputed is not None
    return is_near(check.reported, check.recomputed)


def _too_far(check: Check) -> Check:
    reported, value = check.reported, check.recomputed
    assert reported is not None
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
