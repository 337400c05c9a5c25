"""Model type values that are stated without tests, and that cannot all be right."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal

from ..._model.checks import Notice
from ..._model.text import listed
from ..measures import CREE, MPG
from . import codes
from .model_types import FleetModelType
from .quantities import STATED

_APART = Decimal("0.1")


def at_odds(members: Iterable[FleetModelType]) -> Iterator[Notice]:
    first: dict[object, Decimal] = {}
    twofold, unlike = dict[str, None](), dict[str, None]()
    for member in (each for each in members if not each.fault):
        mpg, cree = (member.row.get(STATED[rate].column) for rate in (MPG, CREE))
        name = (member.year, member.id)
        if mpg and first.setdefault(name, mpg) != mpg:
            twofold[member.id] = None
        grams = member.fuel.co2_per_gallon if member.fuel and member.fuel.conventional else None
        if mpg and cree is not None and grams and abs(mpg * cree / grams - 1) > _APART:
            unlike[member.id] = None
    if twofold:
        message = f"The rows of production give more than one mpg for {listed(twofold)}."
        yield Notice(codes.STATED_AT_ODDS, message)
    if unlike:
        message = f"The stated CREE is over 10% from what the mpg implies for {listed(unlike)}."
        yield Notice(codes.STATED_AT_ODDS, message)
