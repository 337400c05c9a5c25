"""The columns of `tests` that say how the dynamometer imitated the road."""

from __future__ import annotations

from decimal import Decimal

from ..._model.columns import Column

_NOT_RECORDED = tuple(map(Decimal, ("99.999", "9.99999", "9.999999", "999.99", "999.999")))
_UNITS = {"a": "lbf", "b": "lbf/mph", "c": "lbf/mph2"}


def _coefficients(kind: str, meaning: str) -> tuple[Column, ...]:
    return tuple(
        Column(
            f"{kind}_{letter}", f"Coefficient {letter.upper()} of {meaning}", unit,
            symbol=letter.upper(),
            synonyms=(f"{kind} coef {letter}", f"{kind} coefficient {letter}"),
            minimum=-10_000, maximum=10_000, placeholders=_NOT_RECORDED, shared=True,
        )
        for letter, unit in _UNITS.items()
    )  # fmt: skip


TEST_WEIGHT = Column(
    "test_weight", "Equivalent test weight", "lb", synonyms=("etw", "equivalent test weight"),
    minimum=500, maximum=30_000, shared=True,
)  # fmt: skip
CURB_WEIGHT = Column(
    "curb_weight", "Curb weight", "lb", symbol="Curb", minimum=500, maximum=30_000, step=1,
    shared=True,
)  # fmt: skip
TARGET = _coefficients("target", "the road load, from the coastdown")
SET = _coefficients("set", "what the dynamometer was set to")
LOAD_COLUMNS = (TEST_WEIGHT, CURB_WEIGHT, *TARGET, *SET)
