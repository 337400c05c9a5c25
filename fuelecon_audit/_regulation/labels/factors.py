"""An adjustment factor of the manufacturer's own, in place of 0.7: 40 CFR 600.210-12(d)(3)."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

from ..._engine.screens import Screen, screened
from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.checks import Check, Notice, Status
from ..._model.formulas import NOWHERE, Fixed
from ..._model.numbers import plain
from ..._model.quantities import Measure, Quantity
from ..._model.rows import Obstacle
from . import codes
from .label import Label

FACTOR = Quantity(
    "adjustment_factor", "adjustment factor", Measure("ratio", 1), column="adjustment_factor"
)
# How far below and above the usual factor another may lie. Those of three Guides lie between 0.66
# and 0.80, where a label was not lowered.
USUAL_SPREAD = (D("0.25"), D("0.15"))
_UNSEEN = Obstacle(rules.RESTS_ON_UNKNOWN, "The submission cannot show EPA's approval of it.")


def check_factor(label: Label) -> Iterator[Check | Notice]:
    """Every value of the label takes the factor as stated, so it is named, and it is bounded."""
    own = label.battery or label
    stated, usual = label.row.get(FACTOR.column), own.fuel and own.fuel.label_factor
    if not stated or not usual or stated == usual:
        return
    yield Notice(
        codes.FACTOR_TAKEN,
        f"{label.id} is adjusted by {plain(stated)} in place of {plain(usual)}. Its label was "
        "checked with that factor, whose approval was not verified.",
    )
    estimate = Fixed(number=usual, step=D("0.001"))
    check = screened(
        obstructed(label.id, FACTOR, label.row, [_UNSEEN], reported=stated),
        [Screen(estimate, NOWHERE, "EPA's Guides suggest", None, USUAL_SPREAD[1])],
    )
    if check.status is Status.IMPLAUSIBLE:
        yield check
