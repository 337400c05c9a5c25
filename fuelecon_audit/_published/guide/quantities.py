"""What the Guide publishes beyond a label: each stage of consumption, and the guzzler mark."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..._model.numbers import ONE
from ..._model.quantities import Quantity
from ..._regulation.labels.quantities import (
    KWH,
    MILES_PER_KG,
    PRINTED,
    TESTED,
    UNROUNDED,
)
from ..._regulation.measures import Side


class Stages(NamedTuple):
    """One measure as tested, as adjusted, and as printed. None is the combined value."""

    tested: Mapping[Side | None, Quantity]
    unrounded: Mapping[Side | None, Quantity]
    printed: Mapping[Side | None, Quantity]


def _before(printed: Mapping[Side | None, Quantity]) -> Stages:
    def stage(word: str, voluntary: bool) -> dict[Side | None, Quantity]:
        return {
            side: Quantity(
                f"{word}_{q.name}", f"{word} {q.title}", q.measure,
                code=q.code, coarsest=ONE, voluntary=voluntary,
            )
            for side, q in printed.items()
        }  # fmt: skip

    return Stages(stage("unadjusted", False), stage("unrounded", True), printed)


ECONOMY = Stages(TESTED, UNROUNDED, PRINTED)
BY_UNIT = {"kWh": _before(KWH), "kg": _before(MILES_PER_KG)}
NOT_EXEMPT = "N"
"""The Guide's code for a car that the gas guzzler tax applies to."""
GUZZLER_MARK = Quantity("guzzler_mark", "gas guzzler mark", column="guzzler_mark")

OWN = (
    GUZZLER_MARK,
    *(q for each in BY_UNIT.values() for stage in each[:2] for q in stage.values()),
)
