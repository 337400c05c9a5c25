"""The `labels` table: each average and label value, from the tests up."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..._engine.claims import Limit
from ..._engine.topics import Audit
from ..._model.checks import Check
from ..._model.notices import Notice, Repeated
from ..five_cycle.litmus import Litmus
from ..model_types.checks import unaveraged
from ..model_types.codes import NOT_AVERAGED
from ..model_types.sales import SalesTree
from .chains import chains_of
from .coverage import check_coverage
from .factors import check_factor
from .judging import LabelJudge
from .label import Label
from .placing import Labels
from .selection import selections
from .tax import tax_conditions


def check(audit: Audit) -> Iterator[object]:
    placed = audit[Labels].placed
    yield from _check_labels(audit)
    yield from tax_conditions(placed, audit)
    yield from check_coverage(placed, audit)
    yield from unaveraged(audit)
    yield from selections(placed, audit)
    yield from chains_of(placed, audit.checks)


def _check_labels(audit: Audit) -> Iterator[Check | Notice | Limit]:
    labels = audit[Labels]
    # A plug-in's two rows read each other's verdicts, so all are set up before any is judged.
    judges = {label: LabelJudge(label, labels.unplaced.get(label)) for label in labels.all}
    for label, judge in judges.items():
        yield from audit.judged(judge.checks, again=partial(_judged_afresh, label, labels))
        if label in labels.unplaced:
            continue
        yield from check_factor(label)
        if method := label.method:
            pool, year = label.pool, label.model_year
            litmus = partial(
                audit[Litmus].check, label.id, label.row, pool.vehicles, label.fuel, method, year
            )
            yield from audit.judged(litmus)
    labeled = {label.node for label in labels.placed}
    for name, node in audit[SalesTree].model_types.items():
        if name and node not in labeled:
            message = f"The model type {name} has sales, but no row in a labels table."
            many = "These model types have sales, but no row in a labels table"
            yield Repeated(NOT_AVERAGED, message, many, name)


def _judged_afresh(label: Label, labels: Labels) -> list[Check]:
    """Judging fills a label's printed record, so a second time needs a copy of it."""
    copies = labels.copies_with_siblings(label)
    judges = {own: LabelJudge(copy, labels.unplaced.get(own)) for own, copy in copies.items()}
    return judges[label].checks()
