"""The verdict on one value. Tests, batches, vehicles and labels all come through here."""

from __future__ import annotations

from decimal import Decimal
from functools import lru_cache

import attrs

from .._model import rules
from .._model.checks import Check, Doubt, Status, Trail, matching, reworded
from .._model.formulas import ObstructedError, Scope
from .._model.numbers import brief, last_digit, plain
from .._model.quantities import Quantity
from .._model.rows import Obstacle, Row
from .._model.text import listed
from .band import Band
from .binding import Plan
from .causes import consistent_with
from .difference import Difference, Ruling, rule_on
from .explanation import Mistakes, explain
from .other_units import other_units
from .rulings import in_its_unit, obstructed, permit


def judge(
    id: str,
    quantity: Quantity,
    row: Row,
    plan: Plan,
    scope: Scope,
    reported: Decimal | Obstacle | None,
    mistakes: Mistakes | None = None,
) -> Check:
    formula = plan.formula
    trail = Trail(quantity, row, formula, scope)
    try:
        value = formula.value(scope)
        if value == reported and not plan.assumed:
            # The reader's number is shared by every cell like it, so it costs nothing to keep.
            kept = reported if type(reported) is Decimal and value.same_quantum(reported) else value
            return matching(id, trail, plan.basis, kept, kept)
        if value <= 0 and quantity.measure.positive and plan.basis.plugin:
            problem = f"The plugin {plan.basis.plugin} gave {in_its_unit(value, plan.basis)}."
            raise ObstructedError(Obstacle(rules.PLUGIN_FAILED, problem))
        if isinstance(reported, Obstacle):
            raise ObstructedError(reported)
        if plan.assumed:
            return _screen(id, trail, plan, reported)
        if reported is None:
            shown = value if formula.step else Decimal(brief(value, 6))
            finding = f"Nothing was reported. The value is {in_its_unit(shown, plan.basis)}."
            trail = Trail(quantity, row, formula, scope, finding)
            return Check(id, trail, Status.COMPUTED, plan.basis, None, shown, rules.COMPUTED)
        d = Difference.of(quantity, plan, scope, reported)
        if d.recomputed == reported:
            return matching(id, trail, plan.basis, reported, d.recomputed)
        ruling = rule_on(d)
    except ObstructedError as error:
        return _unjudged(id, trail, plan, reported, error.obstacle)
    check = _as_ruled(id, trail, d, ruling)
    if check.status is Status.PERMITTED:
        return check
    finding, causes = explain(check, d, ruling, mistakes)
    return reworded(check, finding, causes=causes)


def _as_ruled(id: str, trail: Trail, d: Difference, ruling: Ruling) -> Check:
    status, basis, band = ruling.status, d.plan.basis, ruling.band
    if status is Status.NOT_CHECKED:
        columns = (blank.column for blank in ruling.blanks if blank.value == d.reported)
        obstacles = [Obstacle(rules.MISSING_INPUT, "", missing=name) for name in columns]
        return obstructed(id, d.quantity, trail.row, obstacles, basis, d.reported)
    code = rules.WITHIN_ROUNDING if status is Status.WITHIN_ROUNDING else d.quantity.code
    check = Check(id, trail, status, basis, d.reported, d.recomputed, code, band.low, band.high)
    return permit(check, ruling.reason) if status is Status.PERMITTED else check


def _unjudged(
    id: str, trail: Trail, plan: Plan, reported: Decimal | Obstacle | None, first: Obstacle
) -> Check:
    """Name all that is in the way, unless a lawful alternative does without it."""
    obstacles = [first, *plan.formula.obstacles(trail.scope)]
    if isinstance(reported, Obstacle):
        return obstructed(id, trail.quantity, trail.row, [*obstacles, reported], plan.basis)
    check = obstructed(id, trail.quantity, trail.row, obstacles, plan.basis, reported)
    if reported is not None and check.code == rules.MISSING_INPUT:
        for other, reason in plan.permitted:
            if other.attempt(trail.scope) == reported:
                by_other = attrs.evolve(trail, formula=other)
                return permit(attrs.evolve(check, trail=by_other), reason)
    return check


def _screen(id: str, trail: Trail, plan: Plan, reported: Decimal | None) -> Check:
    if reported is None:
        obstacles = [Obstacle(rules.MISSING_INPUT, "", missing=name) for name in plan.assumed]
        return obstructed(id, trail.quantity, trail.row, obstacles, plan.basis)
    step = plan.formula.step or last_digit(reported)
    band = Band.of(plan.formula, trail.scope, step)
    low, high, inside = band.low, band.high, reported in band
    where, guess, causes = "within", "", dict[str, list[str]]()
    if not inside:
        where = band.where(reported)
        causes = other_units(reported, (low, high), plan.basis.unit or "")
        guess = f"{consistent_with(causes)} " if causes else ""
    cure, doubt = _wanting(plan.assumed)
    finding = (
        f"Reported {in_its_unit(reported, plan.basis)} is {where} the {plain(low)} to "
        f"{plain(high)} that our screening ranges give (ours, not EPA's). "
        f"{guess}This is a screen only: supply {cure}"
    )
    trail = Trail(trail.quantity, trail.row, trail.formula, trail.scope, finding, doubt)
    status = Status.PLAUSIBLE if inside else Status.IMPLAUSIBLE
    code = rules.PLAUSIBLE if inside else rules.OUT_OF_RANGE
    return Check(id, trail, status, plan.basis, reported, None, code, low, high, tuple(causes))


@lru_cache(maxsize=256)
def _wanting(inputs: tuple[str, ...]) -> tuple[str, Doubt]:
    """Thousands of tests lack the same few."""
    cure = f"{listed(inputs)} to have it recomputed."
    return cure, Doubt(f"Supply {cure}", inputs)
