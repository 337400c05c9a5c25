"""Choosing the columns and the rows of a template."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import localcontext
from importlib.resources import files

from .._host.registry import Owner, Registry
from .._model.columns import POLLUTANTS, Reported
from .._model.numbers import CONTEXT
from .._model.results import Options
from .._output.blank import Form
from .._regulation.columns import COMMENT
from .._regulation.emission_tests import emissions
from .._run.run import Run
from .._submission.files import File, open_files
from .._topics import own_layouts
from ..errors import InputError
from .fuel_inputs import inputs_of


def forms_for(registry: Registry, fuels: Sequence[str], example: bool) -> list[Form]:
    """A form for each table. With `fuels`, the columns that only others use are left out."""
    owners = [registry.owner(fuel) for fuel in fuels]
    for fuel, owner in zip(fuels, owners, strict=True):
        if owner is None:
            raise InputError(registry.why_unknown(fuel).message)
    chosen = [owner for owner in owners if owner]
    needed = {name for owner in chosen for name in inputs_of(owner)}
    unwanted = _only_for_others(registry, chosen, needed) if chosen else set()
    filled_in = _example(registry, chosen) if example else {}
    forms = []
    for layout in own_layouts(registry):
        rows = filled_in.get(layout.kind, [])
        given = {name for row in rows for name in row}
        columns = [c for c in layout.columns if c.name not in unwanted or c.name in given]
        # A test names its batch, so its fuel's properties are usual only in the batch's table.
        names_batch = any(column.name in POLLUTANTS for column in columns)
        usual = {c.name for c in columns if c.name in needed and not (c.batch and names_batch)}
        usual |= {*given, *(layout.usual or (column.name for column in columns))}
        first = [column for column in columns if column.name in usual]
        first.sort(key=lambda column: (column is COMMENT, isinstance(column, Reported)))
        forms.append(Form(layout.kind, first, [c for c in columns if c.name not in usual], rows))
    return forms


def _only_for_others(registry: Registry, chosen: Sequence[Owner], needed: set[str]) -> set[str]:
    used = needed.union(*(inputs_of(owner, optional=True) for owner in chosen))
    used |= {column.name for owner in chosen for column in owner.fuel.columns}
    used |= {
        other for o in chosen for name, other in o.fuel.stand_in_factors.items() if name in used
    }
    unwanted = registry.columns().keys() - used
    for name in POLLUTANTS.keys() - used:
        unwanted |= {name, f"{name}_g", f"{name}_standard", *emissions.factors_of(name)}
    return unwanted


def _example(registry: Registry, chosen: Sequence[Owner]) -> dict[str, list[Mapping[str, object]]]:
    """Our own small product line or, for chosen fuels, their plugins' known answers."""
    ours = File("example", (files("fuelecon_templates") / "example.json").read_bytes())
    sources = {} if chosen else {"": ours}
    for fuel in (owner.fuel for owner in chosen):
        if fuel.known_answers is None:
            raise InputError(f"The plugin gives no example of {fuel.name}. Leave out --example.")
        (sources[f"{fuel.name}-"],) = open_files([fuel.known_answers])
    tables: dict[str, list[Mapping[str, object]]] = defaultdict(list)
    for prefix, source in sources.items():
        with localcontext(CONTEXT):
            audits = Run([source], {}, registry, Options()).audits
        for kind, rows in audits[0].everyone.submission.tables.items():
            for row in rows:
                # Two plugins may give their tests the same names.
                names = {n: prefix + row.get(n) for n in ("test_id", "fuel_batch") if row.get(n)}
                tables[kind].append({name: row.get(name) for name in row.values} | names)
    return tables
