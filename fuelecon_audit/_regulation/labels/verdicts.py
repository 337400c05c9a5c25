"""The final verdicts on a printed label, whether it was submitted or stands in EPA's Guide."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import attrs

from ..._model.checks import Check, Status
from ..._model.quantities import Quantity
from .adjusted import VEHICLE_SPECIFIC
from .lowering import Counterpart, allow_lowering, left_behind
from .printed import PrintedLabel
from .screens import in_screening_order, screen


def judge_label(
    label: PrintedLabel,
    comparisons: Iterable[Check],
    counterpart: Counterpart,
    vehicle_specific: Collection[Quantity] = (),
) -> list[Check]:
    """Return each value's final verdict, in the order of `comparisons`.

    `comparisons` set each reported value beside its formula. They are taken one at a time, so a
    later one may read the earlier ones in `label.compared`. `vehicle_specific` are the values that
    600.210-12(a)(1) governs.
    """
    compared = []
    for check in comparisons:
        label.compared[check.quantity] = check
        compared.append(check)
    stayed = left_behind(label.compared, counterpart)
    allowed = [
        stayed.get(check.quantity) or allow_lowering(check, label.compared, counterpart)
        for check in compared
    ]
    label.has_lowered |= any(check.status is Status.PERMITTED for check in allowed)
    own_method = {quantity.name for quantity in vehicle_specific}
    for check in in_screening_order(allowed):
        final = screen(label, check)
        label.checks[check.quantity] = _cited(final) if check.quantity in own_method else final
    return [label.checks[check.quantity] for check in compared]


def _cited(check: Check) -> Check:
    """A screen's estimate is derived, whatever the method of the label that it screens."""
    return attrs.evolve(check, basis=attrs.evolve(check.basis, citation=VEHICLE_SPECIFIC))
