"""The `labels` table: each average and label value, from the tests up."""

from __future__ import annotations

from collections.abc import Iterator

from ..._engine.claims import Limit
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Check, Notice, Repeated
from ..five_cycle.litmus import Litmus
from ..model_types.sales import SalesTree
from .factors import check_factor
from .impact import with_effect
from .judging import LabelJudge
from .placing import Labels


def check_labels(audit: Audit) -> Iterator[Check | Notice | Limit]:
    labels = audit[Labels]
    # A plug-in's two rows read each other's verdicts, so all are set up before any is judged.
    judges = {label: LabelJudge(label, labels.unplaced.get(label)) for label in labels.all}
    for label, judge in judges.items():
        yield from map(with_effect, judge.checks())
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
