"""The status of a reported value that is not plainly equal to the recomputed one."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from .._model.checks import Status
from .._model.formulas import Formula, Scope
from .._model.numbers import TENTH, last_digit, round_to, significant_digit
from .._model.quantities import Quantity
from .alternatives import alternatives_beneath
from .band import Band
from .binding import IfFilled, Plan, UnlawfulWay


class Difference(NamedTuple):
    """A reported value beside the recomputed one."""

    quantity: Quantity
    plan: Plan
    scope: Scope
    reported: Decimal
    recomputed: Decimal
    step: Decimal
    """What the result is rounded to."""
    coarsest: Decimal
    """The coarsest digit that the reported value may be taken to end in."""

    @classmethod
    def of(cls, quantity: Quantity, plan: Plan, scope: Scope, reported: Decimal) -> Difference:
        formula, digit = plan.formula, last_digit(reported)
        if kept := formula.step or formula.usual_step:
            digit = max(digit, min(significant_digit(reported), kept))  # further zeros are padding
        # Where the regulation prescribes no rounding, the reported digits are the ones compared.
        step = formula.step or min(digit, formula.usual_step or digit)
        # 21.9000 may be 21.9 in a wide column, but only 22 claims to be a whole number.
        claimed = min(last_digit(reported.normalize()), max(digit, TENTH))
        coarsest = max(step, min(claimed, quantity.coarsest or step))
        recomputed = round_to(formula.raw(scope), step)
        return cls(quantity, plan, scope, reported, recomputed, step, coarsest)

    @property
    def formula(self) -> Formula:
        return self.plan.formula

    @property
    def is_possible(self) -> bool:
        """A tax, for one, can only be an amount that the regulation sets."""
        return not self.quantity.only or self.reported in self.quantity.only

    def is_in_band_of(self, formula: Formula, step: Decimal) -> bool:
        if not self.is_possible or formula.attempt(self.scope) is None:
            return False
        return self.reported in Band.of(formula, self.scope, step)


class Ruling(NamedTuple):
    """A status, with the facts that decided it."""

    status: Status
    band: Band
    reason: str = ""
    """Why the value is permitted."""
    roundings: tuple[str, ...] = ()
    """The other ways of rounding that widened the band, each by its cause."""
    unlawful: tuple[UnlawfulWay, ...] = ()
    """The ways that give it so exactly that the band is no excuse."""
    blanks: tuple[IfFilled, ...] = ()


def rule_on(d: Difference) -> Ruling:
    """Decide the status, from the plan alone. No supposed mistake has a say in it."""
    band = Band.of(d.formula, d.scope, d.step)
    inside = d.is_possible and d.reported in band

    # Some quantities may be reported to fewer digits than they are calculated to.
    if not inside and d.coarsest > d.step and d.is_in_band_of(d.formula, d.coarsest):
        inside, band = True, band.reaching(d.reported)

    # A lawful alternative counts if it gives the value exactly, or if nothing else gives it at all.
    for other, reason in d.plan.permitted:
        is_exact = other.attempt(d.scope) == d.reported
        if is_exact or (not inside and d.is_in_band_of(other, d.coarsest)):
            return Ruling(Status.PERMITTED, band, reason)

    if not inside:
        for other, reason in alternatives_beneath(d.formula, d.scope):
            if d.is_in_band_of(other, d.coarsest):
                return Ruling(Status.PERMITTED, band, reason)

    roundings: tuple[str, ...] = ()
    if not inside:
        roundings = tuple(why for way, why in d.plan.roundings if d.is_in_band_of(way, d.step))
    if roundings:
        inside, band = True, band.reaching(d.reported)

    # Only several decimals can show that a value in the band was reached in an unlawful way.
    unlawful: tuple[UnlawfulWay, ...] = ()
    if inside and significant_digit(d.reported) < TENTH:
        ways = d.plan.unlawful()
        unlawful = tuple(way for way in ways if way.formula.attempt(d.scope) == d.reported)

    blanks = tuple(d.plan.blanks(d.scope))
    if inside and not unlawful:
        status = Status.WITHIN_ROUNDING
    elif any(blank.value == d.reported for blank in blanks):
        status = Status.NOT_CHECKED  # it is right for something that a blank cell could hold
    else:
        status = Status.DISCREPANCY
    return Ruling(status, band, "", roundings, unlawful, blanks)
