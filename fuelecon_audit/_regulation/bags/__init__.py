"""From an analyzer's readings to each phase's grams: 40 CFR 86.144-94 and Part 1066."""

from __future__ import annotations

from ..._engine.topics import Topic, when_given
from .codes import CODES
from .table import BAGS, DILUTION_FACTOR, MASSES, VMIX

TOPIC = Topic(
    tables=lambda fuel_columns: [BAGS],
    quantities=[VMIX, DILUTION_FACTOR, *MASSES.values()],
    codes=CODES,
    check=when_given(["bags"], f"{__name__}.checks:check"),
)
