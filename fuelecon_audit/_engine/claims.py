"""The check of one claim, and what a topic can say about its limits."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

import attrs

from .._model import rules
from .._model.checks import Basis, Check, Claim, Status, Trail
from .._model.numbers import ZERO
from .._model.quantities import Quantity, Stake
from .._model.rows import Cell


class Limit(NamedTuple):
    """A topic gives one for a claim that the law, or a screen of ours, bounds."""

    cell: Cell
    sentence: str
    status: Status = Status.PLAUSIBLE
    """`discrepancy` beyond the law's limit, and `implausible` beyond ours."""
    citation: str | None = None
    low: Decimal | None = None
    high: Decimal | None = None
    always_listed: bool = False
    """The cell is a value that was reported, so it is a claim even if it changes no result."""


def unusual(id: str, cell: Cell, title: str, what: str, document: str, stake: Stake) -> Check:
    """Return the claim of a cell that is lawful in itself, but is at odds with other rows."""
    claim = Claim(str(cell.value), document, what, rank=(stake, ZERO))
    check = claim_check(id, cell, title, claim)
    return attrs.evolve(check, reported=None)


def claim_check(
    id: str, cell: Cell, title: str, claim: Claim, limit: Limit | None = None, unit: str = ""
) -> Check:
    limit = limit or Limit(cell, "")
    claim = claim._replace(limit=limit.sentence)
    number = cell.value if isinstance(cell.value, Decimal) else None
    sentences = (claim.limit, claim.effect, f"To confirm it, obtain {claim.document}.")
    quantity = Quantity(cell.column, title, column=cell.column, since="0.3.0")
    trail = Trail(quantity, cell.row, finding=" ".join(filter(None, sentences)), detail=claim)
    code = rules.CLAIM if limit.status is Status.PLAUSIBLE else rules.CLAIM_BEYOND_LIMIT
    basis = Basis(citation=limit.citation, unit=unit or None)
    return Check(id, trail, limit.status, basis, number, None, code, limit.low, limit.high)
