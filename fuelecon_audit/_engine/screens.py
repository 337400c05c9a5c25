"""Bounding a value that cannot be recomputed, by an estimate and limits of our own."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

import attrs

from .._model import rules
from .._model.checks import FLAGGED, Check, Kinship, Status, Trail, name_of, named
from .._model.formulas import Applied, Formula, Interval, Scope
from .._model.numbers import ZERO, brief, last_digit, plain, plain_range
from .._model.text import listed, with_unit
from .band import Band
from .binding import make_plan
from .causes import consistent_with
from .other_units import other_units


class Screen(NamedTuple):
    estimate: Formula
    scope: Scope
    what: str
    """What gives the estimate, to follow "that": "its mpg implies"."""
    below: Decimal | None = ZERO
    above: Decimal | None = ZERO
    """How far past the estimate's own rounding the value may lie, as a share. None is any way."""
    weak: bool = False
    """It is so wide that passing it shows nothing."""

    def band(self, ends: Interval, reported: Decimal) -> Band:
        """Return what passes, if the estimate lies between these ends."""
        least, most = ends
        low = ZERO if self.below is None else least * (1 - self.below)
        high = max(most, reported) if self.above is None else most * (1 + self.above)
        return Band.between((low, high), self.estimate.step or last_digit(reported))


def screened(check: Check, screens: Iterable[Screen | None]) -> Check:
    """`implausible` if it fails any of them. If it passes, what was not checked is `plausible`."""
    if check.reported is None or check.status in FLAGGED:
        return check
    reported, passed = check.reported, None
    for screen in filter(None, screens):
        if (estimate := screen.estimate.attempt(screen.scope)) is None:
            continue
        span = screen.estimate.span(screen.scope)
        band = screen.band(span, reported)
        if reported not in band:
            return _verdict(check, reported, screen, estimate, span, band)
        if not (passed or screen.weak):
            passed = screen, estimate, span, band
    is_news = check.status is Status.NOT_CHECKED
    return _verdict(check, reported, *passed) if passed and is_news else check


def _verdict(
    check: Check, reported: Decimal, screen: Screen, estimate: Decimal, span: Interval, band: Band
) -> Check:
    low, high, passes = band.low, band.high, reported in band
    unit = check.trail.quantity.unit
    where = band.where(reported)
    ends = plain_range(low, high)
    if screen.below is None or screen.above is None:
        ends = f"limit of {plain(high if screen.below is None else low)}"
    finding = (
        f"Reported {with_unit(plain(reported), unit)} is {where} the {ends} that {screen.what}. "
        f"{_limits(screen, estimate)}"
    )
    causes = {} if passes else other_units(reported, (low, high), unit)
    if causes:
        finding += f" {consistent_with(causes)}"
    if check.status is Status.NOT_CHECKED:
        finding += f" It was not recomputed. {check.trail.finding}"
    detail = check.trail.detail
    if not isinstance(detail, Kinship):  # such a value was recomputed, so it is in no doubt
        detail = check.trail.doubt._replace(reason=f"It is what {screen.what}, within our limits.")
    formula = _with_limits(screen, *span)
    trail = Trail(check.trail.quantity, check.trail.row, formula, screen.scope, finding, detail)
    plan = make_plan(
        screen.estimate, screen.scope, fuel=check.basis.fuel, unit=unit or None, screen=screen.what
    )
    status = Status.PLAUSIBLE if passes else Status.IMPLAUSIBLE
    code = rules.PLAUSIBLE if passes else rules.INCONSISTENT
    verdict = Check(
        check.id, trail, status, plan.basis, reported, None, code, low, high, tuple(causes)
    )
    return named(verdict, name_of(check))


def _with_limits(screen: Screen, least: Decimal, most: Decimal) -> Formula:
    """The estimate, whose working then also shows how its limits arise."""
    if not isinstance(screen.estimate, Applied):
        return screen.estimate
    ends = [
        f"the {name} limit is {brief(end, 6)}" + (f" × {plain(1 + sign * share)}" if share else "")
        for name, end, sign, share in (
            ("lower", least, -1, screen.below),
            ("upper", most, 1, screen.above),
        )
        if share is not None
    ]
    note = f"With the rounding of its inputs, {listed(ends)}, rounded."
    return attrs.evolve(screen.estimate, equation=screen.estimate.equation.noting(note))


def _limits(screen: Screen, estimate: Decimal) -> str:
    shares = ((screen.below, "below"), (screen.above, "above"))
    margins = [f"{plain((share * 100).normalize())}% {way}" for share, way in shares if share]
    allowed = listed([*margins, "its rounding"])
    return (
        f"This screen is ours, not EPA's. Its estimate is {brief(estimate, 6)}, and it allows for "
        f"{allowed}."
    )
