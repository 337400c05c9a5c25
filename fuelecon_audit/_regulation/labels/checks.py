"""The `labels` table: each average and label value, from the tests up."""

from __future__ import annotations

from collections.abc import Iterator

from ..._engine.claims import Limit
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, Notice, Repeated
from ..five_cycle.litmus import Litmus
from ..model_types.checks import unaveraged
from ..model_types.sales import SalesTree
from .chains import chains_of
from .coverage import check_coverage
from .factors import check_factor
from .judging import LabelJudge
from .placing import Labels
from .selection import selections
from .tax import tax_notices


def check(audit: Audit) -> Iterator[object]:
    placed = audit[Labels].placed
    yield from _check_labels(audit)
    yield from tax_notices(placed)
    yield from check_coverage(placed)
    yield from unaveraged(audit)
    yield from selections(placed, audit)
    yield from chains_of(placed, audit.checks)


def _check_labels(audit: Audit) -> Iterator[Check | Notice | Limit]:
    labels = audit[Labels]
    # A plug-in's two rows read each other's verdicts, so all are set up before any is judged.
    judges = {label: LabelJudge(label, labels.unplaced.get(label)) for label in labels.all}
    for label, judge in judges.items():
        yield from judge.checks()
        if label in labels.unplaced:
            continue
        yield from check_factor(label)
        if method := label.method:
            vehicles, year = label.pool.vehicles, label.model_year
            yield from audit[Litmus].check(label.id, label.row, vehicles, method, year)
    labeled = {label.node for label in labels.placed}
    for name, node in audit[SalesTree].model_types.items():
        if name and node not in labeled:
            message = f"The model type {name} has sales, but no row in a labels table."
            many = "These model types have sales, but no row in a labels table"
            yield Repeated(rules.NOT_EVALUATED, message, many, name)
