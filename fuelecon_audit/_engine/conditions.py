"""The check of a condition that is not met. One that is met needs no check."""

from __future__ import annotations

from collections.abc import Iterable

import attrs

from .._model import rules
from .._model.checks import Basis, Check, OutOfRange, Status, Trail, Unmet, name_of
from .._model.notices import Background, Notice
from .._model.quantities import Condition
from .._model.rows import Cell, Row
from .._model.text import capitalized


def unmet(
    condition: Condition,
    id: str,
    cell: Cell,
    finding: str,
    status: Status = Status.NOT_CHECKED,
    about: Iterable[object] = (),
    outside: Iterable[OutOfRange] = (),
) -> Check:
    """Return a gap or, with a status that is flagged, a problem.

    A decision on it lapses when the cell changes, or whatever else it is `about`.
    """
    content = " ".join(str(each) for each in (cell.value, *about) if each is not None)
    quantity = attrs.evolve(condition, column=cell.column)
    trail = Trail(quantity, cell.row, finding=finding, detail=Unmet(content, tuple(outside)))
    return Check(id, trail, status, Basis(citation=condition.citation), code=condition.code)


def reports_a_value(row: Row) -> bool:
    return any(name.startswith("reported_") for name in row.values)


def where_it_matters(check: Check, matters: bool) -> Check | Notice:
    """It is only background if no reported value rests on it, or if EPA has accepted the data."""
    if matters and not check.trail.row.table.published:
        return check
    message = f"{name_of(check)}: {check.trail.finding}"
    of_many = capitalized(check.trail.quantity.fails)
    return Background(rules.BACKGROUND, message, of_many, check.id, check)
