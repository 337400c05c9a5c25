"""What must be settled in `production` and `fleets` before any topic reads them."""

from __future__ import annotations

from ..._host.registry import Registry
from ..._submission.submission import Draft
from ..columns import known_fuels_in

_settle_fuels = known_fuels_in("production", "fuel", "alt_fuel")


def settle(draft: Draft, registry: Registry) -> None:
    _settle_fuels(draft, registry)
    _fill_in_year(draft)


def _fill_in_year(draft: Draft) -> None:
    """A blank year is the one that all the other rows have, if there is one."""
    rows = [*draft.get("production", ()), *draft.get("fleets", ())]
    stated = {row.get("model_year") for row in rows} - {None}
    if len(stated) == 1:
        for row in rows:
            row.values.setdefault("model_year", *stated)
