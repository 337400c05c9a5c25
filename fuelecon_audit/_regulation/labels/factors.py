"""An adjustment factor of the manufacturer's own, in place of 0.7: 40 CFR 600.210-12(d)(3)."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal as D

from ..._engine.claims import Limit
from ..._model.checks import Status
from ..._model.numbers import plain, round_to
from ..._model.rows import Cell
from .label import Label

# How far below and above the usual factor another may lie. Those of three Guides lie between 0.66
# and 0.80, where a label was not lowered.
USUAL_SPREAD = (D("0.25"), D("0.15"))


def check_factor(label: Label) -> Iterator[Limit]:
    """Every value of the label takes the factor as stated, so it is bounded."""
    own, cell = label.battery or label, Cell(label.row, "adjustment_factor")
    stated, usual = cell.value, own.fuel and own.fuel.label_factor
    if not stated or not usual or stated == usual:
        return
    most = round_to(usual * (1 + USUAL_SPREAD[1]), D("0.001"))
    sentence = (
        f"The usual factor is {plain(usual)}, and EPA's Guides show none above {plain(most)}."
    )
    status = Status.IMPLAUSIBLE if round_to(stated, D("0.001")) > most else Status.PLAUSIBLE
    yield Limit(cell, sentence, status, "40 CFR 600.210-12(d)(3)", D("0.000"), most)
