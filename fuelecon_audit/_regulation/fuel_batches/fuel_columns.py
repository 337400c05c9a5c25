"""Giving each row the reading of a shared header that belongs to its own fuel."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cache

import attrs

from ..._host.registry import Registry
from ..._model.columns import EMITTED
from ..._model.rows import DraftRow, Table
from ..._submission.headers import CLAIM
from ..._submission.submission import Draft


def settle_fuel_columns(draft: Draft, registry: Registry) -> None:
    """A third party's columns take effect on its own fuel's rows, and leave no trace on others."""
    batches, tests = draft.get("fuel_batches", ()), draft.get("tests", ())
    tables = {row.table for row in (*batches, *tests)}
    claimed = {table for table in tables if any(CLAIM in name for name in table.headers)}
    if not claimed:
        return
    of_batch = {row.get("fuel_batch"): row.get("fuel") for row in batches}
    of_test = {row.get("test_id"): fuel for row in tests if (fuel := _fuel(row, of_batch))}
    # Only these can be displaced. The rest say what a row is, whatever its fuel.
    inputs = {*EMITTED, *registry.columns(third_party=False)}
    view = cache(lambda table, fuel: _view(table, fuel, inputs))
    for row in (row for row in (*batches, *tests) if row.table in claimed):
        owner = registry.owner(_fuel(row, of_batch) or of_test.get(row.get("test_id")) or "")
        row.table, names = view(row.table, owner.fuel.name if owner else "")
        dropped = [cell for name, cell in row.values.items() if names.get(name, name) is None]
        row.faults = tuple(f for f in row.faults if not any(f is cell for cell in dropped))
        row.values = {new: v for name, v in row.values.items() if (new := names.get(name, name))}


def _fuel(row: DraftRow, of_batch: Mapping[str, str]) -> str | None:
    fuel: str | None = row.get("fuel") or of_batch.get(row.get("fuel_batch"))
    return fuel


def _view(table: Table, fuel: str, inputs: Collection[str]) -> tuple[Table, dict[str, str | None]]:
    """The table as this fuel's rows see it, and each changed column's new name, if it has one."""
    prefix, headers = fuel + CLAIM, table.headers
    own = {name: name.removeprefix(prefix) for name in headers if name.startswith(prefix)}
    taken = {headers[name] for name in own}
    names: dict[str, str | None] = {
        name: None
        for name, label in headers.items()
        if CLAIM in name or name in own.values() or (label in taken and name in inputs)
    }
    names |= own
    kept = {new: label for name, label in headers.items() if (new := names.get(name, name))}
    rows = table.rows and {names.get(n) or n: at for n, at in table.rows.items()}
    return attrs.evolve(table, headers=kept, rows=rows), names
