"""Every check as a row of texts, for the table of all values in the app and the HTML report."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

from .._model.checks import Check, importance, name_of
from .._model.numbers import plain
from .._model.results import Result
from .._model.text import key, printable
from .._words.checks import unit_of
from .feeds import Feeds

_VEHICLE = ("division", "carline", "vehicle_id")


class ValueTable:
    def __init__(self, result: Result) -> None:
        self._result = result
        self.checks = sorted(result.checks, key=importance)

    @cached_property
    def feeds(self) -> Feeds:
        return Feeds(self.checks)

    def fuel_of(self, check: Check) -> str:
        names, stated = self._result.context.fuel_names, str(check.trail.row.get("fuel") or "")
        return (check.basis.fuel or names.get(key(stated)) or "").replace("_", " ")

    def row(self, check: Check) -> dict[str, str]:
        item = self._result.context.conclusion.item_of.get(check.key)
        decision = check.disposition.decision if check.disposition else ""
        cells = {
            "status": check.status,
            "id": check.id,
            "name": name_of(check),
            "quantity": check.quantity,
            "title": check.trail.quantity.title,
            "unit": unit_of(check),
            "fuel": self.fuel_of(check),
            "manufacturer": check.manufacturer,
            "vehicle": " ".join(filter(None, map(check.trail.row.get, _VEHICLE))),
            "reported": check.reported,
            "recomputed": check.recomputed,
            "difference": check.difference_percent,
            "code": check.code,
            "causes": " ".join(check.causes),
            "message": check.message,
            "source": check.source,
            "citation": check.basis.citation,
            "kind": item and item.kind,
            "item": item and item.number,
            "decision": "" if decision == "pending" else decision,
        }
        return {name: _text(cell) for name, cell in cells.items()}


def _text(cell: object) -> str:
    return plain(cell) if isinstance(cell, Decimal) else printable(str(cell or ""))
