"""The litmus test: which label methods a vehicle may use. 40 CFR 600.115-11."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import attrs

from .._calculation import label_equations as eq
from .._calculation.vehicles import TWO_CYCLE, Choices, Vehicle
from .._model import rules
from .._model.formulas import NOWHERE, Fixed, apply
from .._model.numbers import TENTH, plain, round_to
from .._model.results import Basis, Check, Notice, Status
from .._model.rows import Row
from .._model.text import listed

_FIRST_MODEL_YEAR = 2011
_METHODS = ("full", "modified", "derived")
_BASIS = Basis(citation=eq.litmus_threshold.citation)


class Outcome(NamedTuple):
    allowed: tuple[str, ...]
    figures: str


def litmus(vehicle: Vehicle, model_year: int | None) -> Outcome | None:
    """None when the vehicle lacks one of the five tests. It may take its bags any permitted way."""
    found = [_litmus(vehicle, model_year, each) for each in vehicle.samplings]
    return max(filter(None, found), key=lambda outcome: len(outcome.allowed), default=None)


def _litmus(vehicle: Vehicle, model_year: int | None, sampling: str) -> Outcome | None:
    passed, figures = [], []
    for side, cycle in TWO_CYCLE.items():
        own = vehicle.five_cycle(side, "mpg", "full", Choices(sampling=sampling))
        tested = vehicle.value(cycle, "mpg", Choices(), for_bags=True)
        if tested is None or own.attempt() is None:
            return None
        derived = eq.derived(side, model_year, attrs.evolve(tested, step=TENTH))
        share = Fixed(number=Decimal(eq.LITMUS_SHARE[side]))
        threshold = apply(eq.litmus_threshold, share, attrs.evolve(derived, step=None)).attempt()
        if threshold is None:
            return None
        value = round_to(own.raw(NOWHERE), TENTH)
        passed.append(value >= threshold)
        figures.append(f"{side} {plain(value)} mpg against a threshold of {plain(threshold)}")
    city, highway = passed
    return Outcome(_METHODS[: 1 + city + (city and highway)], ", ".join(figures))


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
        return Check(
            id, "method", Status.COMPUTED, row, _BASIS, code=rules.COMPUTED, finding=finding
        )
    if method in allowed:
        return Check(id, "method", Status.MATCH, row, _BASIS, finding=finding)
    finding = f"The {method} method is not allowed. {finding}"
    return Check(
        id,
        "method",
        Status.DISCREPANCY,
        row,
        _BASIS,
        code=rules.METHOD_NOT_ALLOWED,
        finding=finding,
    )
