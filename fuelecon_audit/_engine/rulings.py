"""Checks and sentences that several verdicts end in: obstructed, permitted, or different."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

import attrs

from .._model import rules
from .._model.checks import NO_BASIS, Basis, Check, Doubt, Status, Trail, reworded
from .._model.numbers import (
    brief,
    percent,
    plain,
)
from .._model.quantities import Quantity
from .._model.rows import Obstacle, Row
from .._model.text import listed, with_unit


def obstructed(
    id: str,
    quantity: Quantity,
    row: Row,
    obstacles: Sequence[Obstacle],
    basis: Basis | None = None,
    reported: Decimal | None = None,
) -> Check:
    """`invalid` or `not_checked`, naming everything that is in the way."""
    obstacles = list(dict.fromkeys(obstacles))
    # A row that has no result, or is out of scope, is not at fault for its other cells.
    placeholders = [o for o in obstacles if o.code == rules.PLACEHOLDER]
    out_of_scope = [o for o in obstacles if o is row.unusable and not o.invalid]
    chosen = placeholders or out_of_scope or [o for o in obstacles if o.invalid]
    chosen = chosen or [o for o in obstacles if not o.missing] or obstacles
    first = chosen[0]
    if first.missing:
        names = list(dict.fromkeys(obstacle.missing for obstacle in chosen))
        message = reason = f"It needs {listed(names)}, which the submission does not give."
    else:
        message = " ".join(obstacle.message for obstacle in chosen)
        reason = " ".join(obstacle.problem for obstacle in chosen)
    if basis is None:
        basis = NO_BASIS
    elif basis.caveat:
        basis = attrs.evolve(basis, caveat="", unconfirmed=(), later_law="")
    needs = tuple(dict.fromkeys(filter(None, (each.root.missing for each in chosen))))
    trail = Trail(quantity, row, finding=message, detail=Doubt(reason, needs, tuple(chosen)))
    status = Status.INVALID if first.invalid else Status.NOT_CHECKED
    return Check(id, trail, status, basis, reported, code=first.code)


def permit(check: Check, reason: str) -> Check:
    assert check.reported is not None
    text = f"Reported {in_its_unit(check.reported, check.basis)}"
    if check.recomputed is not None:
        text += f" is {check.direction} than the recomputed {plain(check.recomputed)}, and"
    finding = f"{text} is permitted: {reason}."
    return reworded(check, finding, status=Status.PERMITTED, code=rules.PERMITTED)


def difference(check: Check) -> str:
    """The start of a sentence that sets the reported value beside the recomputed one."""
    reported, value = check.reported, check.recomputed
    assert reported is not None
    assert value is not None
    size = brief(abs(reported - value))
    if value:
        size += f" ({plain(abs(percent(reported, value)))}%)"
    amount = in_its_unit(reported, check.basis)
    return f"Reported {amount} is {size} {check.direction} than the recomputed {plain(value)}"


def in_its_unit(value: Decimal, basis: Basis) -> str:
    return with_unit(plain(value), basis.unit)
