"""One name that is spelled in two ways, and one row that is there twice."""

from __future__ import annotations

from collections.abc import Iterator

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model.checks import Check
from ..._model.notices import Notice
from ..._model.rows import Cell
from ..._model.text import loose, quoted
from ..model_types.table import name_of
from .quantities import COUNTED_ONCE, ONE_SPELLING
from .relied import Relied


def check(audit: Audit) -> Iterator[Check | Notice]:
    for found in (*_spelled_two_ways(audit), *_repeated_rows(audit)):
        yield where_it_matters(found, audit[Relied].has_averages)


def _spelled_two_ways(audit: Audit) -> Iterator[Check]:
    """Two spellings of one name would split what should be averaged together."""
    for kind, column in (("tests", "vehicle_id"), ("sales", "model_type"), ("sales", "base_level")):
        if not audit.submission.has(kind, column):
            continue
        rows = (row for row in audit.submission.rows(kind) if not row.table.published)
        names = {name: row for row in rows if (name := row.get(column))}
        first: dict[object, str] = {}
        for name in sorted(names):
            if (other := first.setdefault(loose(name), name)) != name:
                finding = (
                    f"{quoted(name)} and {quoted(other)} differ only by case, spacing or leading "
                    "zeros, and were kept apart."
                )
                yield unmet(ONE_SPELLING, name, Cell(names[name], column), finding)


def _repeated_rows(audit: Audit) -> Iterator[Check]:
    repeats = audit.everyone.submission.repeats
    for kind, column in (("sales", "sales"), ("production", "production")):
        for row in audit.submission.rows(kind):
            if row in repeats and not row.table.published and row.get(column):
                times = len(repeats[row]) + 1
                finding = f"Its row is there {times} times, and was counted once."
                yield unmet(COUNTED_ONCE, name_of(row), Cell(row, column), finding)
