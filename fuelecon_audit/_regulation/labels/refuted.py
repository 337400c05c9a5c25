"""A mistake cannot explain a label's value if an earlier value shows that it was not made."""

from __future__ import annotations

from collections.abc import Callable

from ..._model.formulas import Formula
from ..._model.quantities import Quantity
from ..._model.rows import Row
from ..measures import SIDES
from . import quantities as q

_AVERAGES = tuple(q.TESTED[side] for side in SIDES)
_BEFORE_COMBINED = (*_AVERAGES, *q.UNROUNDED.values())
_RESTS_ON: dict[Quantity, tuple[Quantity, ...]] = {
    **{q.UNROUNDED[side]: (q.TESTED[side],) for side in SIDES},
    **{q.PRINTED[side]: (q.TESTED[side], q.UNROUNDED[side]) for side in SIDES},
    q.TWO_CYCLE_MPG: _AVERAGES,
    q.TESTED_CREE[None]: tuple(q.TESTED_CREE[side] for side in SIDES),
    q.UNROUNDED[None]: (*_AVERAGES, *(q.UNROUNDED[side] for side in SIDES)),
    q.PRINTED[None]: _BEFORE_COMBINED,
    q.GUZZLER_MPG: (*_AVERAGES, q.TWO_CYCLE_MPG),
    q.GUZZLER_TAX: (*_AVERAGES, q.TWO_CYCLE_MPG, q.GUZZLER_MPG),
    **dict.fromkeys(
        (q.GALLONS, q.COST, q.SAVING, q.ECONOMY_RATING), (*_BEFORE_COMBINED, q.PRINTED[None])
    ),
    q.GHG_RATING: (q.PRINTED_CO2[None],),
}

FormulaOf = Callable[[Quantity], Formula]


def is_refuted(row: Row, quantity: Quantity, right: FormulaOf, mistaken: FormulaOf) -> bool:
    """Return whether the mistake would have changed an earlier value that is reported rightly."""
    for earlier in _RESTS_ON.get(quantity, ()):
        reported = row.get(earlier.column)
        is_right = reported is not None and right(earlier).attempt() == reported
        if is_right and mistaken(earlier).attempt() not in (None, reported):
            return True
    return False
