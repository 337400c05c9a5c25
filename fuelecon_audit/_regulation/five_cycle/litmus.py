"""The litmus test: which label methods a vehicle may use. 40 CFR 600.115-11."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from decimal import Decimal as D
from typing import NamedTuple

import attrs

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Fixed, apply
from ..._model.numbers import TENTH, plain, round_to
from ..._model.results import Basis, Check, Notice, Status, Trail
from ..._model.rows import Row
from ..._model.text import listed
from ..measures import CITY, HIGHWAY, MPG, SIDES
from . import codes
from .choices import Choices
from .derived import derived
from .quantities import LABEL_METHOD
from .vehicle import Vehicle

_FIRST_MODEL_YEAR = 2011
_SHARES = {CITY: Decimal("0.96"), HIGHWAY: Decimal("0.95")}
_BASIS = Basis(citation="40 CFR 600.115-11")


@equation("40 CFR 600.115-11", symbol="Threshold", unit="mpg", step="0.1")
def litmus_threshold(share: D, derived_mpg: D) -> D:
    """Least 5-cycle value that allows the derived method"""
    return share * derived_mpg


class Outcome(NamedTuple):
    allowed: tuple[str, ...]
    figures: str


def litmus(vehicle: Vehicle, model_year: int | None) -> Outcome | None:
    """None when the vehicle lacks one of the five tests. It may take its bags any permitted way."""
    found = [_litmus(vehicle, model_year, each) for each in vehicle.samplings]
    return max(filter(None, found), key=lambda outcome: len(outcome.allowed), default=None)


def _litmus(vehicle: Vehicle, model_year: int | None, sampling: str) -> Outcome | None:
    passed, figures = [], []
    for side in SIDES:
        own = vehicle.five_cycle(side, MPG, "full", Choices(sampling=sampling))
        tested = vehicle.value(side.cycle, MPG, Choices(), for_bags=True)
        if tested is None or own.attempt() is None:
            return None
        estimate = derived(side, model_year, attrs.evolve(tested, step=TENTH))
        share = Fixed(number=_SHARES[side])
        threshold = apply(litmus_threshold, share, attrs.evolve(estimate, step=None)).attempt()
        if threshold is None:
            return None
        value = round_to(own.raw(NOWHERE), TENTH)
        passed.append(value >= threshold)
        figures.append(f"{side.name} {plain(value)} mpg against a threshold of {plain(threshold)}")
    return Outcome(_allowed(*passed), ", ".join(figures))


def _allowed(city_passes: bool, highway_passes: bool) -> tuple[str, ...]:
    if not city_passes:
        return ("full",)
    if not highway_passes:
        return ("full", "modified")
    return ("full", "modified", "derived")


def check_method(
    id: str, row: Row, vehicles: Sequence[Vehicle], method: str | None, model_year: int | None
) -> Check | Notice | None:
    """Say which methods the vehicles allow, and whether `method` is one of them."""
    subject = [v for v in vehicles if v.fuel is None or v.fuel.litmus_test]
    early = model_year is not None and model_year < _FIRST_MODEL_YEAR
    if early or row.get("litmus_exempt") or (vehicles and not subject):
        return None
    outcomes = {v.id: outcome for v in subject if (outcome := litmus(v, model_year))}
    if not outcomes:
        if method in (None, "full"):
            return None
        return Notice(
            rules.NOT_EVALUATED,
            f"{id} uses the {method} method, but the litmus test of 600.115 could not be applied: "
            "no vehicle of it has all five tests with their phases.",
        )
    name, (allowed, figures) = min(outcomes.items(), key=lambda item: len(item[1].allowed))
    finding = f"The litmus test of {name} gives {figures}. It may use: {listed(allowed, 'or')}."
    if method is None:
        status, code = Status.COMPUTED, rules.COMPUTED
    elif method in allowed:
        status, code = Status.MATCH, None
    else:
        status, code = Status.DISCREPANCY, codes.METHOD_NOT_ALLOWED
        finding = f"The {method} method is not allowed. {finding}"
    return Check(id, Trail(LABEL_METHOD, row, finding=finding), status, _BASIS, code=code)
