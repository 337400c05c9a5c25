"""What the labels, the taxes and the fleets would be under another choice of official results."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from .._engine.explanation import verdicts_only
from .._engine.reliance import ClaimCell, watching
from .._engine.topics import Audit
from .._model.checks import Basis, Check, Status, Trail
from .._model.keys import Key
from .._regulation.labels.formulas import formula_of
from .._regulation.labels.label import Label
from .._regulation.labels.placing import Labels
from .._regulation.labels.quantities import GUZZLER_TAX, PRINTED, UNROUNDED
from .._regulation.labels.tax import tax_owed
from .._regulation.measures import SIDES
from .watched import Watched

Pairs = list[tuple[Check, Check]]
"""Each value as it is, and as it would be."""


class Trials:
    """The topics must have run while `watched` was."""

    def __init__(self, audit: Audit, watched: Watched) -> None:
        self._watched, self._readers = watched, audit.readers
        with watching(watched):
            for label in audit[Labels].placed:
                if label.node.level == "model_type":
                    audit.watch(partial(_on_the_label, label))

    def supposing(self, cells: Iterable[ClaimCell]) -> Pairs:
        withheld = frozenset(cells)
        found: dict[Key, tuple[Check, Check]] = {}
        with verdicts_only(), watching(self._watched, withheld):
            for reader in self._readers:
                if not withheld.isdisjoint(reader.claims):
                    now = {check.key: check for check in reader.checks}
                    for check in reader.again():
                        if isinstance(check, Check) and check.key in now:
                            found.setdefault(check.key, (now[check.key], check))
        return list(found.values())


def _on_the_label(label: Label) -> Sequence[Check]:
    """Return what 600.314-08(e) goes by, whether or not it is reported."""
    quantities = (*PRINTED.values(), *(UNROUNDED[side] for side in SIDES))
    values = {quantity: formula_of(label, quantity).attempt() for quantity in quantities}
    values[GUZZLER_TAX] = tax_owed(label)
    return [
        Check(label.id, Trail(quantity, label.row), Status.COMPUTED, Basis(), None, value)
        for quantity, value in values.items()
    ]
